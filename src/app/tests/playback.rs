//! Watching an embedding.

use egui::Key;
use egui_kittest::kittest::Queryable;

use super::User;

/// The frames that a replay takes while each caption is shown, by the start of its title.
fn frames_by_caption(user: &mut User) -> Vec<(String, usize)> {
    user.click("Replay");
    let mut titles = Vec::new();
    while let Some(caption) = user.document().embedding.timeline.caption() {
        titles.push(caption.title.replace(|letter: char| !letter.is_alphabetic(), ""));
        user.harness.step();
    }
    titles.chunk_by(String::eq).map(|run| (run[0].clone(), run.len())).collect()
}

#[test]
fn the_table_comes_first_and_the_playback_explains_each_stage_at_its_own_pace() {
    let mut user = User::start(None, tempfile::tempdir().unwrap(), Default::default());
    user.wait_for_predictions();
    assert!(user.sees("300 nodes") && user.sees("Prediction 1") && user.sees("Hold"));
    user.click("Skip");
    user.wait_until(|user| !user.harness.ctx.has_requested_repaint());

    let (titles, frames): (Vec<_>, Vec<_>) = frames_by_caption(&mut user).into_iter().unzip();
    assert_eq!(titles, ["Thehubssettle", "Layerofmore", "Themapisshaken", "Themapcools"]);
    assert!(frames[0] + frames[1] > frames[2] + frames[3], "{frames:?}");
    user.click("Replay");
    user.set("Speed", 4.0);
    user.click("Skip");
    let quick: usize = frames_by_caption(&mut user).iter().map(|stage| stage.1).sum();
    assert!(3 * quick < frames.iter().sum());
}

#[test]
fn the_plot_and_t_follow_single_steps_and_a_replay_shows_the_whole_disk() {
    let mut user = User::with_network();
    let name = user.document().study().network().name(7).to_owned();
    user.press_command(Key::F);
    user.enter(&name);
    user.wait_to_see("Home");
    user.click("Replay");
    user.wait_until(|user| !user.sees("Home"));

    user.operate(|window| window.get_by_label("Timeline").set_value_accesskit(0.0));
    let plotted = |user: &User| user.document().embedding.timeline.likelihood_chart().series[0].points.len();
    for (button, steps) in [("Next step", 1), ("Next step", 2), ("Next step", 3), ("Previous step", 2)] {
        user.click(button);
        assert_eq!(plotted(&user), steps);
    }
    let (first, fitted) =
        (user.document().embedding.timeline.step().unwrap(), user.document().embedding.map.as_ref().unwrap());
    let [first, fitted] = [first.temperature, fitted.model.temperature].map(|temperature| format!("{temperature:.2}"));
    assert!(first != fitted && user.sees(&first) && !user.sees(&fitted));
    user.click("Skip");
    assert!(user.sees(&fitted));
}
