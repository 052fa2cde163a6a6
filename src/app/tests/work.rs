//! Work is never lost unasked.

use std::sync::Arc;

use egui::Key;
use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::Method;

use super::User;

const QUESTION: &str = "Save this work first?";

#[test]
fn a_finished_map_outlives_an_embedding_that_is_cancelled() {
    let mut user = User::with_network();
    let first = user.document().embedding.map.clone().unwrap();
    user.hold_jobs(true);
    user.click("Embed again");
    user.hold_jobs(false);
    assert!(user.document().embedding.map.is_none());
    user.press_command(Key::Q);
    user.wait_to_see(QUESTION);
    user.click("Save project");
    user.harness.key_press(Key::Escape);

    user.wait_until(|user| !user.sees("Save the project"));
    user.click("Cancel");
    user.wait_for_predictions();
    assert!(Arc::ptr_eq(user.document().embedding.map.as_ref().unwrap(), &first));
    user.press_command(Key::Q);
    user.wait_to_see(QUESTION);
}

/// Starts with fixed T, gamma and seed, and gives those settings.
fn with_own_settings() -> (User, Settings) {
    let mut user = User::with_network();
    for control in ["Expert settings", "Fix T", "Fix gamma"] {
        user.click(control);
    }
    user.set("Seed", 5.0);
    user.click("Embed with these settings");
    user.wait_for_predictions();
    let settings = *user.document().study().settings();
    assert!(settings.temperature.is_some() && settings.gamma.is_some() && settings.seed == 5);
    (user, settings)
}

/// A row for each node of the open network, and `more`.
fn write_node_table(user: &User, more: &str) {
    let network = user.document().study().network();
    let rows: String = network.graph().nodes().map(|node| format!("{0},Node {0}\n", network.name(node))).collect();
    std::fs::write(user.path("nodes.csv"), format!("id,label\n{rows}{more}")).unwrap();
}

#[test]
fn a_node_table_keeps_the_map_and_the_settings() {
    let (mut user, settings) = with_own_settings();
    let map = user.document().embedding.map.clone().unwrap();
    user.save_project("work.hyperlens");
    write_node_table(&user, "");
    user.add_file("Add a node table…", "nodes.csv");
    user.wait_for_predictions();
    let document = user.document();
    assert!(Arc::ptr_eq(document.embedding.map.as_ref().unwrap(), &map) && document.is_unsaved());
    assert_eq!((document.choices.settings, *document.study().settings()), (settings, settings));
    assert!(user.export_and_repeat().contains("Node "));
}

#[test]
fn a_node_table_that_adds_nodes_keeps_the_settings_and_can_be_undone() {
    let (mut user, settings) = with_own_settings();
    let map = user.document().embedding.map.clone().unwrap();
    write_node_table(&user, "stranger,A stranger\n");
    user.add_file("Add a node table…", "nodes.csv");
    user.wait_for_predictions();
    assert_eq!(*user.document().study().settings(), settings);
    assert_eq!(user.document().embedding.map.as_ref().unwrap().points.len(), map.points.len() + 1);
    user.export_and_repeat();
    user.press_command(Key::Z);
    assert!(Arc::ptr_eq(user.document().embedding.map.as_ref().unwrap(), &map));
}

#[test]
fn a_project_saved_before_its_method_is_ready_opens_on_that_method() {
    let mut user = User::with_network();
    user.hold_jobs(true);
    user.pick("Method", "blend");
    user.hold_jobs(false);
    assert!(user.sees("Listed by distance until blend is ready"));
    user.save_project("early.hyperlens");

    user.pick("Method", "ra");
    user.open_project("early.hyperlens");
    user.wait_for_predictions();
    assert_eq!(user.document().study().opened.saved.as_ref().unwrap().ranking, None);
    assert_eq!(user.document().listed().unwrap().question.method, Method::Blend);
}

#[test]
fn a_save_is_finished_when_the_system_ends_the_program() {
    let mut user = User::with_network();
    let path = user.path("late.hyperlens");
    user.press_command(Key::S);
    user.hold_jobs(true);
    user.enter_path("late.hyperlens");
    eframe::App::on_exit(user.harness.state_mut(), None);
    let saved = hyperlens_read::read_network(&path, &Default::default()).unwrap();
    assert_eq!(saved.graph(), user.document().study().network().graph());
}

#[test]
fn work_done_while_another_file_is_read_is_asked_about() {
    let mut user = User::with_network();
    let start_reading = |user: &mut User| {
        user.open("gone.csv");
        user.hold_jobs(true);
        user.click("Don't save");
    };
    start_reading(&mut user);
    user.click("Star 1");
    user.release_jobs();
    user.wait_to_see(QUESTION);
    user.click("Cancel");
    assert!(!user.sees(QUESTION) && user.sees("pairs.csv") && user.sees("Shortlist 1"));

    start_reading(&mut user);
    user.release_jobs();
    user.wait_until(|user| user.sees(QUESTION) || user.document().study().input.source.name() == "gone.csv");
    assert!(!user.sees(QUESTION));
}

#[test]
fn a_project_keeps_its_map_and_its_list_between_groups_through_a_node_table() {
    let mut user = User::with_network();
    let [links, project] = ["pairs.csv", "few.hyperlens"].map(|name| user.path(name).display().to_string());
    let node = user.document().study().network().name(7);
    crate::testing::run_command(&format!("predict '{links}' --method distance --from {node} -o '{project}'"));
    user.save_project("work.hyperlens");
    user.open_project("few.hyperlens");
    let before = user.document().study().opened.clone();
    user.click("Star 1");
    write_node_table(&user, "");
    user.add_file("Add a node table…", "nodes.csv");
    user.save_project("more.hyperlens");
    user.open_project("more.hyperlens");
    let [old, new] = [&before, &user.document().study().opened].map(|opened| opened.saved.as_ref().unwrap());
    assert!(old.ranking.is_some() && (&new.ranking, &new.computed.map) == (&old.ranking, &old.computed.map));
    assert!(new.annotations.shortlist.0.len() == 1 && new.network.label(7).starts_with("Node "));
}
