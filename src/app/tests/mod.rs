//! The window's flows, driven through its accessibility tree with no display.

mod evaluate;
mod files;
mod history;
mod lab;
mod map;
mod meanings;
mod reasons;
mod work;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::map::Document;
use super::platform::{Desktop, SystemDialog};
use super::window::{Launch, State, Window};
use crate::testing::run_command;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// A user of the window, with a folder of their own.
struct User {
    harness: Harness<'static, Window>,
    folder: tempfile::TempDir,
}

impl User {
    /// Starts on a small generated network, `pairs.csv`, and waits for its predictions. Its missing links are in
    /// `gone.csv`, and its true coordinates in `truth.csv`.
    fn with_network() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let place = folder.path().display();
        run_command(&format!(
            "generate --nodes 200 -o '{place}/pairs.csv' --removed '{place}/gone.csv' --coords '{place}/truth.csv'"
        ));
        let mut user = Self::starting_on(Some(folder.path().join("pairs.csv")), folder);
        user.wait_for_predictions();
        user
    }

    fn starting_on(file: Option<PathBuf>, folder: tempfile::TempDir) -> Self {
        let launch =
            Launch { file, threads: Some(2), desktop: Desktop { dialog: SystemDialog::Never, takes_drops: false } };
        let harness =
            Harness::builder().with_size([1280.0, 720.0]).build_eframe(|creation| Window::new(creation, launch));
        Self { harness, folder }
    }

    fn state(&self) -> &State {
        &self.harness.state().state
    }

    /// While this is on, new jobs wait at their first step.
    fn hold_jobs(&mut self, on: bool) {
        self.harness.state_mut().state.services.holds_jobs = on;
    }

    fn document(&self) -> &Document {
        self.state().document.as_ref().unwrap()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    #[track_caller]
    fn wait_until(&mut self, done: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        self.harness.step();
        while !done(self) {
            assert!(began.elapsed() < PATIENCE, "still waiting; the error shown is {:?}", self.state().services.error);
            std::thread::sleep(Duration::from_millis(10));
            self.harness.step();
        }
        self.harness.run_steps(2);
        self.harness.check_accessibility();
    }

    fn sees(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn wait_to_see(&mut self, text: &str) {
        self.wait_until(|user| user.sees(text));
    }

    #[track_caller]
    fn wait_for_predictions(&mut self) {
        self.wait_to_see("How far can I trust these?");
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.wait_until(|user| user.harness.query_all_by_label(label).any(|node| !node.accesskit_node().is_disabled()));
        self.harness.get_all_by_label(label).next_back().unwrap().click_accesskit();
        self.harness.run_steps(3);
    }

    #[track_caller]
    fn slide(&mut self, name: &str, value: f64) {
        self.harness.get_by_label(&format!("{name} slider")).set_value_accesskit(value);
        self.harness.run_steps(3);
    }

    /// Sets the number field of this name.
    #[track_caller]
    fn set(&mut self, name: &str, value: f64) {
        self.harness.get_by_role_and_label(Role::SpinButton, name).set_value_accesskit(value);
        self.harness.run_steps(3);
    }

    /// Picks from the drop-down list of this name.
    #[track_caller]
    fn pick(&mut self, list: &str, item: &str) {
        self.harness.get_by_role_and_label(Role::ComboBox, list).click_accesskit();
        self.click(item);
    }

    /// Gives a file to the item of the File menu that asks for one, and waits until it has been read.
    #[track_caller]
    fn add_file(&mut self, item: &str, name: &str) {
        let before = self.document().study().opened.clone();
        self.click("File");
        self.click(item);
        self.enter(self.path(name).to_str().unwrap());
        self.wait_until(|user| !Arc::ptr_eq(&user.document().study().opened, &before));
    }

    fn press_command(&mut self, key: Key) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, key);
        self.harness.run_steps(4);
    }

    /// Replaces the text of the field that has the focus, and presses Enter.
    #[track_caller]
    fn enter(&mut self, text: &str) {
        self.wait_until(|user| user.harness.query_all_by_role(Role::TextInput).any(|field| field.is_focused()));
        self.press_command(Key::A);
        // In one frame, as a quick typist's keys arrive.
        let enter = |pressed| egui::Event::Key {
            key: Key::Enter,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers: Modifiers::NONE,
        };
        self.harness.input_mut().events.extend([egui::Event::Text(text.into()), enter(true), enter(false)]);
        self.harness.run_steps(4);
    }

    fn open(&mut self, path: &Path) {
        self.press_command(Key::O);
        self.enter(path.to_str().unwrap());
    }

    /// Answers the path field of an export, and returns what is written.
    #[track_caller]
    fn save_as(&mut self, name: &str) -> String {
        let path = self.path(name);
        self.enter(path.to_str().unwrap());
        self.wait_to_see(&format!("Saved {}", path.display()));
        String::from_utf8_lossy(&std::fs::read(path).unwrap()).into()
    }

    /// The command that the window copies for its result.
    #[track_caller]
    fn copied_command(&mut self) -> String {
        self.press_command(Key::K);
        self.state().services.note.strip_prefix("Copied: hyperlens ").unwrap().into()
    }

    /// Exports the result on show, runs the copied command, and gives the table that both must write.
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
