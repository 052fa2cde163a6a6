use std::sync::Arc;

use egui::Key;
use egui_kittest::kittest::Queryable;
use hyperlens_engine::predict::Method;

use super::User;

#[test]
fn the_export_is_what_the_copied_command_writes() {
    let mut user = User::with_network();
    user.click("Unobvious");
    user.wait_for_list(|question| question.nonlocal);
    assert_eq!(user.export_and_repeat().lines().count(), 101);

    user.click("Unobvious");
    user.pick("Method", "ra");
    user.wait_for_list(|question| question.method == Method::Ra);
    assert_eq!(user.export_and_repeat().lines().filter(|row| !row.split(',').nth(4).unwrap().is_empty()).count(), 101);

    let name = user.document().study().network().name(7).to_owned();
    user.press_command(Key::F);
    user.enter(&name);
    user.wait_for_list(|question| question.node.is_some());
    let table = user.export_and_repeat();
    assert!(table.lines().count() > 50 && table.lines().skip(1).all(|row| row.starts_with(&format!("{name},"))));
}

#[test]
fn the_copied_command_follows_an_imported_map_and_a_project_that_is_embedded_again() {
    let mut user = User::with_network();
    user.click("Expert settings");
    user.click("Fix T");
    user.click("Embed with these settings");
    user.wait_for_predictions();
    user.add_file("Use coordinates from a file…", "truth.csv");
    user.wait_for_predictions();
    let imported = user.export_and_repeat();

    user.save_project("work.hyperlens");
    user.open_project("work.hyperlens");
    assert_eq!(user.export_and_repeat(), imported);
    user.click("Embed again");
    user.wait_for_predictions();
    assert_ne!(user.export_and_repeat(), imported);
    user.click("Fix T");
    user.click("Embed with these settings");
    user.wait_for_predictions();
    assert_eq!(user.document().study().settings().temperature, None);
    user.export_and_repeat();
}

#[test]
fn menus_and_lists_close_without_a_pointer() {
    let mut user = User::with_network();
    for (menu, item) in [("View", "As the system"), ("View", "Always save pictures on white"), ("Method", "sbm-d")] {
        user.click(menu);
        user.click(item);
        assert!(!egui::Popup::is_any_open(&user.harness.ctx), "{item}");
    }
    assert!(user.state().services.preferences.white_figures && user.document().choices.method == Method::SbmD);
}

#[test]
fn a_found_node_gets_its_own_predictions_and_its_cloud() {
    let mut user = User::ranking_by(Method::Posterior);
    let name = user.document().study().network().name(7).to_owned();
    user.press_command(Key::F);
    user.enter(&name);
    user.wait_for_list(|question| question.node.as_ref() == Some(&name));
    let listing = user.document().listed().unwrap();
    let rows = &listing.ranking.predictions;
    assert!(rows.len() > 50 && rows.iter().all(|row| row.source == 7) && !listing.cloud.is_empty());

    // The search glides its hit to the centre, where a click finds it again.
    user.click("Close this node");
    user.harness.run_steps(8);
    assert_eq!(user.document().focus.node, None);
    user.harness.get_by_label("Disk").click();
    user.harness.run_steps(2);
    assert_eq!(user.document().focus.node, Some(7));
    user.harness.key_press(Key::Home);
    user.wait_until(|user| !user.sees("Home"));
}

#[test]
fn the_table_sorts_and_its_filter_narrows_the_export() {
    let mut user = User::with_network();
    user.click("Sort by #");
    assert!(user.sees("Prediction 100"));
    let document = user.document();
    let name = document.study().network().name(document.listed().unwrap().ranking.predictions[0].source).to_owned();
    user.operate(|window| window.get_by_label("Filter").focus());
    user.enter(&name);
    let exported = user.export_and_repeat();
    let names_it = |row: &str| row.split(',').take(2).any(|end| end.contains(&name));
    assert!((2..101).contains(&exported.lines().count()) && exported.lines().skip(1).all(names_it));
}

#[test]
fn a_setting_and_a_new_embedding_are_undone_and_redone() {
    let mut user = User::with_network();
    let state = |user: &User| (user.document().choices.settings.q, user.document().embedding.map.clone().unwrap());
    let (_, first) = state(&user);
    user.slide("Share of links seen, q", 0.5);
    user.click("Embed with these settings");
    user.wait_for_predictions();
    let (_, second) = state(&user);
    assert_eq!(second.model.q, 0.5);
    for (key, q, map) in [(Key::Z, 0.5, &first), (Key::Z, 0.9, &first), (Key::Y, 0.5, &first), (Key::Y, 0.5, &second)] {
        user.press_command(key);
        assert!(state(&user).0 == q && Arc::ptr_eq(&state(&user).1, map));
    }
}

#[test]
fn a_new_file_does_not_inherit_the_q_of_the_last() {
    let mut user = User::with_network();
    user.slide("Share of links seen, q", 0.5);
    user.open("gone.csv");
    user.click("Don't save");
    user.wait_to_see("gone.csv");
    assert_eq!((user.document().choices.settings.q, user.document().study().settings().q), (0.9, 0.9));
}
