//! Roles on the Map and in the Lab.

use egui::Key;
use hyperlens_engine::model::generator::{RhgSettings, generate};
use hyperlens_engine::predict::Method;
use hyperlens_graph::{Silent, with};

use super::User;

#[test]
fn roles_get_a_grid_that_selects_them_and_one_role_shows_nothing() {
    let rhg = generate(&with!(RhgSettings::default(), nodes = 300, unlike = 0.95), &Silent).unwrap();
    let links = String::from_iter(rhg.seen.links().map(|(a, b)| format!("n{a},n{b}\n")));
    let mut user = User::with_file("unlike.csv", &format!("source,target\n{links}"));
    user.wait_to_see("At equal distance, role 1 and role 2 link to each other");
    user.click("Role 2");
    user.wait_until(|user| user.document().selection().is_some_and(|selection| selection.group == "role=2"));
    user.wait_for_list(|question| question.inside.is_some() || question.leaving.is_some());
    assert!(user.export_and_repeat().lines().count() > 1);

    user.click("Expert settings");
    user.pick("Number of roles", "1");
    user.click("Embed with these settings");
    user.wait_until(|user| user.document().embedding.map.as_ref().is_some_and(|map| map.role_count() == 1));
    user.wait_for_list(|_| true);
    user.wait_until(|user| !user.sees("At equal distance"));
    let command = user.copied_command();
    assert!(command.contains("--roles 1"), "{command}");
}

#[test]
fn in_the_lab_the_plain_map_fails_and_the_roles_recover() {
    let mut user = User::starting_on("absent.csv", Method::Distance);
    user.click("Dismiss");
    user.press_command(Key::Num3);
    user.click("Like with unlike");
    user.wait_until(|user| {
        user.state().lab.sliders.generated.as_ref().is_some_and(|graph| graph.truth.role_count() == 2)
    });
    user.click("Embed this graph");
    user.wait_to_see("Show without roles");
    let compared = user.state().lab.sliders.recovering.as_ref().unwrap().comparison.as_ref().unwrap();
    let [with_roles, without, _, no_map] = [0, 1, 2, 3].map(|at| compared.scores.0[at].accuracy.aupr);
    assert!(
        with_roles > 2.0 * without && without > no_map && compared.right_roles > Some(0.95),
        "{with_roles} {without}"
    );
    assert!(user.copied_command().contains("--unlike 0.95"));
}
