use std::time::Duration;

use egui::Key;
use egui_kittest::kittest::Queryable;
use hyperlens_engine::predict::Method;

use super::User;
use crate::app::lab::Sliders;

fn in_the_lab() -> User {
    let mut user = User::starting_on("absent.csv", Method::Distance);
    user.click("Dismiss");
    user.press_command(Key::Num3);
    user.click("Size and seed");
    user
}

fn sliders(user: &User) -> &Sliders {
    &user.state().lab.sliders
}

/// Moves a slider, and returns the clustering once the curves have followed.
fn clustering_after(user: &mut User, slider: &str, value: f64) -> f64 {
    user.slide(slider, value);
    wait_for_curves(user);
    sliders(user).measurements.as_ref().unwrap().clustering
}

fn wait_for_curves(user: &mut User) {
    let values = sliders(user).values;
    user.wait_until(|user| sliders(user).measurements.as_ref().is_some_and(|measured| measured.values == values));
    user.harness.step();
}

/// The AUC and the AUPR of each ranking on the disk.
fn scores(user: &User) -> Vec<[f64; 2]> {
    sliders(user).scores_of_disk().unwrap().0.iter().map(|one| [one.accuracy.auc, one.accuracy.aupr]).collect()
}

#[test]
fn each_scene_shows_what_it_says() {
    let mut user = in_the_lab();
    let [cold, hot, hubs, half, noise] =
        ["T near 0", "T near 1", "Hubs", "Half missing", "A little noise"].map(|scene| {
            user.click(scene);
            wait_for_curves(&mut user);
            (scores(&user), sliders(&user).generated.as_ref().unwrap().atlas.network.graph().max_degree())
        });
    assert!(cold.0[0][1] > 0.95 && hot.0[0][1] < 0.3 && hubs.1 > 3 * hot.1 / 2, "{cold:?} {hot:?} {hubs:?}");
    assert!(half.0[0][0] > 0.98 && half.0[1][0] < 0.85, "{half:?}");
    let ([blurred_auc, blurred_aupr], [auc, aupr]) = (noise.0[0], noise.0[1]);
    assert!(auc - blurred_auc < 0.01 && blurred_aupr < 0.6 * aupr && user.sees("AUPR falls"), "{noise:?}");
}

#[test]
fn the_cut_off_marks_the_disk_and_the_curves_outlast_an_embedding() {
    let mut user = in_the_lab();
    clustering_after(&mut user, "Nodes N", 500.0);
    user.click("Embed this graph");
    user.wait_to_see("Show inferred map");
    user.click("Skip");
    let [inferred, truth, _] = scores(&user)[..] else { panic!() };
    assert!(user.sees("Precision-recall curve") && inferred[0] > 0.8 && inferred[1] < truth[1]);
    user.click("Show true map");
    user.slide("Cut-off: the top predictions of true map", 40.0);
    let hits = sliders(&user).scores_of_disk().unwrap().shown(sliders(&user).cut_off).unwrap().counts(40).hits as usize;
    user.click("Save picture");
    user.click("Save…");
    assert!((10..40).contains(&hits));
    // The legend has one more false alarm.
    assert_eq!(user.save_as("hits.svg").matches("stroke-dasharray").count(), 40 - hits + 1);
}

#[test]
fn the_graph_follows_the_sliders_and_can_be_embedded() {
    let mut user = in_the_lab();
    clustering_after(&mut user, "Nodes N", 500.0);
    let [cold, hot] = [0.1, 0.9].map(|temperature| clustering_after(&mut user, "Temperature T", temperature));
    assert!(cold > 1.5 * hot);
    user.press_command(Key::Z);
    assert_eq!(sliders(&user).values.rhg.temperature, 0.1);
    clustering_after(&mut user, "Share seen, q", 1.0);
    assert!(user.sees("nothing to predict"));

    user.click("Embed this graph");
    user.wait_to_see("same order");
    let comparison = sliders(&user).recovering.as_ref().unwrap().comparison.as_ref().unwrap();
    assert!(comparison.recovery.rank_correlation > 0.3);
    user.click("Back to the true coordinates");
    assert!(user.sees("Degree distribution"));
}

#[test]
fn a_slider_moves_by_the_arrow_keys() {
    let mut user = in_the_lab();
    for slider in ["Temperature T", "Noise amplitude a", "Mean degree", "Seed"] {
        let before = sliders(&user).values;
        user.operate(|window| window.get_by_label(&format!("{slider} slider")).focus());
        user.harness.key_press(Key::ArrowRight);
        user.harness.run_steps(2);
        assert_ne!(sliders(&user).values, before, "{slider}");
    }
}

#[test]
fn the_graph_and_each_experiment_export_what_their_commands_write() {
    let mut user = in_the_lab();
    clustering_after(&mut user, "Nodes N", 300.0);
    assert!(user.export_and_repeat().starts_with("source,target"));
    for experiment in ["Noise", "Temperature", "Theory", "Grid"] {
        user.click(experiment);
        user.slide("Nodes N", 100.0);
        user.set("Repeats", 1.0);
        user.click("Run");
        user.wait_to_see("Export the table…");
        assert!(user.export_and_repeat().lines().count() > 10, "{experiment}");
        assert!(!user.sees("earlier choices"));
        user.set("Seed", 4.0);
        assert!(user.sees("earlier choices"), "{experiment}");
    }
}

#[test]
fn noise_on_the_open_network_uses_the_settings_of_its_map() {
    let mut user = User::with_network();
    user.click("Expert settings");
    user.set("Seed", 7.0);
    user.press_command(Key::Num3);
    user.click("Noise");
    user.click("The map of pairs.csv");
    user.set("Repeats", 1.0);
    user.click("Run");
    user.wait_to_see("Export the table…");
    user.export_and_repeat();
    let command = user.copied_command();
    assert!(command.contains("--preset fast") && command.contains("--seed 7"), "{command}");
}

#[test]
fn a_cancelled_grid_keeps_its_cells_and_goes_on() {
    let mut user = in_the_lab();
    user.click("Grid");
    user.slide("Nodes N", 600.0);
    user.click("Run");
    user.watch_until(Duration::from_millis(100), |user| user.sees("Export the table so far…"));
    user.click("Cancel");
    user.press_command(Key::E);
    let finished = user.save_as("part.csv").matches(",all,distance,").count();
    user.hold_jobs(true);
    user.click("Go on");
    user.wait_to_see(&format!("Cell 1 of {}:", 25 - finished));
    assert!(finished > 0);
}
