//! Node tables that add up, and asking about a new node.

use egui::Key;
use egui_kittest::kittest::Queryable;
use hyperlens_engine::predict::Method;
use hyperlens_graph::angle_between;

use super::User;

impl User {
    fn fill(&mut self, field: &str, text: &str) {
        self.operate(|window| window.get_by_role_and_label(super::Role::TextInput, field).focus());
        self.enter(text);
    }
}

#[test]
fn a_new_node_is_placed_and_predicted_while_the_map_stays() {
    let mut user = User::starting_on("sample:us-flights", Method::Blend);
    user.wait_for_predictions();
    let before = user.document().embedding.map.clone().unwrap();
    user.click("Ask about a new node…");
    user.fill("Name", "Nowhere Field");
    user.fill("latitude", "north");
    user.click("Predict its links");
    user.wait_to_see("\"north\" is not a number");
    user.fill("latitude", "60.5");
    user.fill("longitude", "-150");
    user.fill("Known partners", "fa");
    user.click("FAI");
    user.click("Predict its links");
    user.wait_for_list(|question| question.new.as_deref() == Some("Nowhere Field"));

    let (document, listing) = (user.document(), user.document().listed().unwrap().clone());
    let (network, map) = (document.study().network().clone(), document.embedding.map.clone().unwrap());
    assert_eq!(map.points[..305], before.points);
    assert!(listing.ranking.predictions[..3].iter().any(|row| network.name(row.target) == "ANC"));
    let (node, place) = document.rankings.placed_new_node().unwrap();
    let fairbanks = map.points[network.find("FAI").unwrap() as usize];
    assert!(node == 305 && angle_between(place.theta, fairbanks.theta) < 0.15 && listing.cloud.len() > 50);
    assert!(user.sees("once the new node has been studied") && user.document().is_unsaved());
    assert!(user.export_and_repeat().contains("\"Nowhere Field\",ANC"));

    user.press_command(Key::Z);
    assert_eq!(user.document().study().network().graph().node_count(), 305);
}

#[test]
fn tables_add_up_and_their_unlinked_rows_can_be_left_out() {
    let mut user = User::with_network();
    assert!(!user.sees("Ask about a new node"));
    let map = user.document().embedding.map.clone().unwrap();
    let rows = |count: usize, title: &str| {
        (0..count).fold(format!("id,{title}\n"), |all, id| all + &format!("{id},k{}\n", id % 3))
    };
    std::fs::write(user.path("few.csv"), rows(120, "colour")).unwrap();
    std::fs::write(user.path("genome.csv"), rows(400, "strand")).unwrap();
    user.add_file("Add a node table…", "few.csv");
    user.add_file("Add a node table…", "genome.csv");
    user.wait_to_see("of 2 facts used");
    assert_eq!(user.document().embedding.map.as_ref().unwrap().points[..map.points.len()], map.points);
    user.click("Leave out the nodes without links");
    user.wait_to_see("Take in the nodes without links");
    assert_eq!(user.document().study().network().graph().node_count(), map.points.len());
}
