//! The window's flows, driven through its accessibility tree with no display.

mod evaluate;
mod facts;
mod files;
mod history;
mod kinds;
mod lab;
mod map;
mod meanings;
mod parts;
mod playback;
mod reasons;
mod roles;
mod tested;
mod work;

use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use hyperlens_engine::predict::Method;
use hyperlens_study::Question;

use super::map::Document;
use super::platform::{Desktop, SystemDialog};
use super::preferences::Preferences;
use super::task::{JobControl, JobHandle};
use super::window::{Launch, State, Window};
use crate::testing::run_command;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// The jobs that the window has started, so that a test can sleep while they work, or hold them.
#[derive(Default)]
pub(super) struct Jobs {
    start_paused: bool,
    /// While this is on, the window takes in no news.
    pub news_waits: bool,
    /// Each job, with a token that its thread owns until it ends.
    started: Vec<(JobHandle, Weak<()>)>,
}

impl Jobs {
    /// Records a new job, and returns its token.
    pub fn admit(&mut self, job: JobHandle) -> Arc<()> {
        let token = Arc::new(());
        job.control(if self.start_paused { JobControl::Pause } else { JobControl::Resume });
        self.started.push((job, Arc::downgrade(&token)));
        token
    }

    fn are_working(&self) -> bool {
        self.started.iter().any(|(job, token)| token.strong_count() > 0 && !job.is_paused())
    }
}

/// Preferences that spare a test the work that it does not look at.
fn quick(method: Method) -> Preferences {
    let mut preferences = Preferences::default();
    (preferences.method, preferences.preset, preferences.look.links) = (method.name().into(), "fast".into(), false);
    preferences
}

/// The events of pressing and releasing a key.
fn keystroke(modifiers: Modifiers, key: Key) -> [Event; 2] {
    [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
}

/// A user of the window, with a folder of their own.
struct User {
    harness: Harness<'static, Window>,
    folder: tempfile::TempDir,
}

impl User {
    fn with_network() -> Self {
        Self::ranking_by(Method::Distance)
    }

    /// Starts on a small generated network, `pairs.csv`, and waits for its predictions. Its missing links are in
    /// `gone.csv`, and its true coordinates in `truth.csv`.
    fn ranking_by(method: Method) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let place = folder.path().display();
        run_command(&format!(
            "generate --nodes 120 -o '{place}/pairs.csv' --removed '{place}/gone.csv' --coords '{place}/truth.csv'"
        ));
        let mut user = Self::start(Some(folder.path().join("pairs.csv")), folder, quick(method));
        user.wait_for_predictions();
        user
    }

    /// Starts on a file of this name and text.
    fn with_file(name: &str, text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
        Self::start(Some(folder.path().join(name)), folder, quick(Method::Blend))
    }

    fn starting_on(path: &str, method: Method) -> Self {
        Self::start(Some(path.into()), tempfile::tempdir().unwrap(), quick(method))
    }

    fn start(file: Option<PathBuf>, folder: tempfile::TempDir, preferences: Preferences) -> Self {
        let desktop = Desktop { dialog: SystemDialog::Never, takes_drops: false };
        let (launch, builder) =
            (Launch { file, threads: Some(2), desktop }, Harness::builder().with_size([1280.0, 560.0]));
        let harness = builder.build_eframe(|creation| Window::new(creation.egui_ctx.clone(), preferences, launch));
        Self { harness, folder }
    }

    /// Limits the Evaluate workspace to these methods.
    fn compare_only(&mut self, methods: &[Method]) {
        self.harness.state_mut().state.evaluating.choices.methods = methods.into();
    }

    fn state(&self) -> &State {
        &self.harness.state().state
    }

    /// While this is on, new jobs wait at their first step.
    fn hold_jobs(&mut self, on: bool) {
        self.harness.state_mut().state.services.jobs.start_paused = on;
    }

    /// Lets the held jobs go on, and holds no more.
    fn release_jobs(&mut self) {
        self.hold_jobs(false);
        self.state().services.jobs.started.iter().for_each(|(job, _)| job.control(JobControl::Resume));
    }

    fn document(&self) -> &Document {
        self.state().document.as_ref().unwrap()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Draws frames until `done`. A frame costs more than most jobs, so it sleeps while any job works.
    #[track_caller]
    fn wait_until(&mut self, done: impl Fn(&Self) -> bool) {
        self.watch_until(PATIENCE, done);
    }

    /// Draws frames until `done`, at least once in each `interval`, and so can see the middle of a job.
    #[track_caller]
    fn watch_until(&mut self, interval: Duration, done: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        while !done(self) {
            assert!(began.elapsed() < PATIENCE, "still waiting; the error shown is {:?}", self.state().services.error);
            let next_frame = Instant::now() + interval;
            while self.state().services.jobs.are_working() && Instant::now() < next_frame {
                std::thread::sleep(Duration::from_millis(5));
            }
            self.harness.step();
        }
    }

    fn sees(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn wait_to_see(&mut self, text: &str) {
        self.wait_until(|user| user.sees(text));
        self.harness.check_accessibility();
    }

    #[track_caller]
    fn wait_for_predictions(&mut self) {
        self.wait_to_see("How far can I trust these?");
    }

    /// Waits until the table answers a question that passes `test`.
    #[track_caller]
    fn wait_for_list(&mut self, test: impl Fn(&Question) -> bool) {
        self.wait_until(|user| user.document().listed().is_some_and(|listing| test(&listing.question)));
        self.harness.step();
    }

    #[track_caller]
    fn wait_for_scores(&mut self) {
        self.wait_until(|user| user.state().evaluating.run.as_ref().is_some_and(|run| run.is_finished));
        self.harness.step();
    }

    /// Works a control. A job's news can give it another id, so none is taken in between finding it and working it.
    #[track_caller]
    fn operate(&mut self, action: impl FnOnce(&Harness<'static, Window>)) {
        self.harness.state_mut().state.services.jobs.news_waits = true;
        self.harness.step();
        action(&self.harness);
        self.harness.step();
        self.harness.state_mut().state.services.jobs.news_waits = false;
        self.harness.step();
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.wait_until(|user| user.harness.query_all_by_label(label).any(|node| !node.accesskit_node().is_disabled()));
        self.operate(|window| window.get_all_by_label(label).next_back().unwrap().click_accesskit());
    }

    #[track_caller]
    fn slide(&mut self, name: &str, value: f64) {
        self.operate(|window| window.get_by_label(&format!("{name} slider")).set_value_accesskit(value));
    }

    /// Sets the number field of this name.
    #[track_caller]
    fn set(&mut self, name: &str, value: f64) {
        self.operate(|window| window.get_by_role_and_label(Role::SpinButton, name).set_value_accesskit(value));
    }

    /// Picks from the drop-down list of this name.
    #[track_caller]
    fn pick(&mut self, list: &str, item: &str) {
        self.wait_until(|user| user.harness.query_by_role_and_label(Role::ComboBox, list).is_some());
        self.operate(|window| window.get_by_role_and_label(Role::ComboBox, list).click_accesskit());
        self.click(item);
    }

    /// Gives a file to the item of the File menu that asks for one, and waits until it has been read.
    #[track_caller]
    fn add_file(&mut self, item: &str, name: &str) {
        let before = self.document().study().opened.clone();
        self.click("File");
        self.click(item);
        self.enter_path(name);
        self.wait_until(|user| !Arc::ptr_eq(&user.document().study().opened, &before));
        self.harness.step();
    }

    #[track_caller]
    fn choose_export(&mut self, item: &str) {
        self.click("File");
        self.click("Export");
        self.click(item);
    }

    fn press_command(&mut self, key: Key) {
        self.harness.input_mut().events.extend(keystroke(Modifiers::COMMAND, key));
        self.harness.run_steps(2);
    }

    /// Replaces the text of the field that has the focus, and presses Enter.
    #[track_caller]
    fn enter(&mut self, text: &str) {
        self.wait_until(|user| {
            [Role::TextInput, Role::MultilineTextInput]
                .into_iter()
                .flat_map(|role| user.harness.query_all_by_role(role))
                .any(|field| field.is_focused())
        });
        // In one frame, as a quick typist's keys arrive.
        let (select_all, enter) = (keystroke(Modifiers::COMMAND, Key::A), keystroke(Modifiers::NONE, Key::Enter));
        self.harness.input_mut().events.extend(select_all.into_iter().chain([Event::Text(text.into())]).chain(enter));
        self.harness.run_steps(2);
    }

    #[track_caller]
    fn enter_path(&mut self, name: &str) {
        self.enter(self.path(name).to_str().unwrap());
    }

    fn open(&mut self, name: &str) {
        self.press_command(Key::O);
        self.enter_path(name);
    }

    /// Opens a project, and waits for its list.
    #[track_caller]
    fn open_project(&mut self, name: &str) {
        self.open(name);
        self.wait_until(|user| user.document().study().input.source.name() == name);
        self.wait_for_list(|_| true);
    }

    #[track_caller]
    fn save_project(&mut self, name: &str) {
        self.press_command(Key::S);
        self.save_as(name);
    }

    /// Answers the path field of an export, and returns what is written.
    #[track_caller]
    fn save_as(&mut self, name: &str) -> String {
        let path = self.path(name);
        self.enter_path(name);
        self.wait_to_see(&format!("Saved {}", path.display()));
        String::from_utf8_lossy(&std::fs::read(path).unwrap()).into()
    }

    /// The command that the window copies for its result.
    #[track_caller]
    fn copied_command(&mut self) -> String {
        self.press_command(Key::K);
        self.state().services.note.strip_prefix("Copied: hyperlens ").unwrap().into()
    }

    /// Exports the result shown, runs the copied command, and gives the table that both must write.
    #[track_caller]
    fn export_and_repeat(&mut self) -> String {
        let [exported, repeated] = ["exported.csv", "repeated.csv"].map(|name| self.path(name));
        self.press_command(Key::E);
        let table = self.save_as("exported.csv");
        // The command's own files, if it names any, belong in the test's folder.
        let command = self.copied_command().replace("--coords truth.csv --removed removed.csv", "");
        run_command(&format!("{command} -o '{}'", repeated.display()));
        assert_eq!(table, std::fs::read_to_string(&repeated).unwrap(), "{command}");
        [exported, repeated].iter().for_each(|path| std::fs::remove_file(path).unwrap());
        table
    }
}
