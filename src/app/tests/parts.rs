//! Looking at a part: selections, the table of nodes, regions' names and figures.

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::Queryable;
use hyperlens_engine::predict::Method;
use hyperlens_graph::NodeId;
use hyperlens_scene::disk::{Disk, Lens};

use super::User;
use crate::app::painter::{area_of, pos2_of};

fn on_the_flights() -> User {
    let mut user = User::starting_on("sample:us-flights", Method::Distance);
    user.wait_for_predictions();
    user.click("Skip");
    user
}

impl User {
    fn paste(&mut self, text: &str) {
        self.harness.event(Event::Paste(text.into()));
        self.harness.run_steps(2);
    }

    fn selected(&self) -> &[NodeId] {
        self.document().selection().map_or(&[], |selection| selection.part.nodes.nodes())
    }

    /// For each listed pair, how many of its ends are selected.
    fn selected_ends(&self) -> Vec<usize> {
        let rows = self.document().listed().unwrap().ranking.predictions.iter();
        rows.map(|row| [row.source, row.target].iter().filter(|end| self.selected().contains(end)).count()).collect()
    }

    fn lens(&self) -> Lens {
        let embedding = &self.document().embedding;
        let disk = Disk::new(embedding.atlas.clone(), embedding.timeline.pose().unwrap());
        disk.lens(area_of(self.harness.get_by_label("Disk").rect()))
    }

    fn place_of(&self, node: NodeId) -> Pos2 {
        pos2_of(self.lens().spot(self.document().embedding.map.as_ref().unwrap().points[node as usize]).at)
    }

    /// Presses the button at the first place, and lets it go at the last.
    fn drag(&mut self, modifiers: Modifiers, places: &[Pos2]) {
        let button = |pos, pressed| Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers };
        let start = [Event::ModifiersChanged(modifiers), Event::PointerMoved(places[0]), button(places[0], true)];
        let moves = places[1..].iter().copied().map(Event::PointerMoved);
        let end = [button(places[places.len() - 1], false), Event::ModifiersChanged(Modifiers::NONE)];
        for event in start.into_iter().chain(moves).chain(end) {
            self.harness.input_mut().events.push(event);
            self.harness.step();
        }
    }
}

#[test]
fn a_pasted_list_tells_what_it_lacks_grows_and_limits_the_predictions() {
    let mut user = on_the_flights();
    user.paste("btv; PWM\r\nAtlantis\tALB");
    user.wait_to_see("Not in this network: Atlantis.");
    assert_eq!(user.selected().len(), 3);
    user.paste("Lemuria");
    user.wait_to_see("Not in this network: Lemuria.");
    assert_eq!(user.selected().len(), 3);

    user.click("Add neighbours");
    user.wait_for_list(|question| question.inside.as_ref().is_some_and(|group| group.ends_with("+neighbours")));
    assert!(user.selected().len() > 15 && user.selected_ends().len() > 10);
    assert!(user.selected_ends().iter().all(|&ends| ends == 2));
    user.export_and_repeat();
    user.click("Leaving it");
    user.wait_for_list(|question| question.leaving.is_some());
    assert_eq!(user.selected_ends(), [1; 100]);
    user.export_and_repeat();

    let before = user.selected().to_vec();
    user.click("Embed again");
    user.wait_for_list(|question| question.leaving.is_some());
    assert_eq!(user.selected(), before);
    user.click("Clear the selection");
    user.wait_for_list(|question| question.leaving.is_none() && question.inside.is_none());
}

#[test]
fn nodes_of_one_side_get_the_predictions_that_leave_them() {
    let mut user = User::starting_on("sample:bird-strikes", Method::Ra);
    user.wait_for_predictions();
    assert_eq!(user.document().choices.method, Method::Blend);
    user.click("Select a part…");
    user.click("From a list of names…");
    user.enter("Coyote, Mallard");
    user.click("Select");
    user.wait_for_list(|question| question.leaving.is_some());
    assert!(user.sees("2 species.") && !user.sees("Inside the selection"));
    assert!(user.export_and_repeat().lines().skip(1).all(|row| row.contains(",Coyote,") || row.contains(",Mallard,")));

    user.press_command(Key::Num2);
    user.wait_for_scores();
    let compared = &user.state().evaluating.run.as_ref().unwrap().comparison.methods;
    assert!(compared.contains(&Method::L3) && !compared.contains(&Method::Ra));
    assert!(user.harness.query_by_role_and_label(Role::CheckBox, "ra").is_none());
}

#[test]
fn shift_adds_a_node_or_a_loop_and_the_rim_picks_a_region() {
    let mut user = on_the_flights();
    let network = user.document().study().network().clone();
    let [atlanta, denver] = ["ATL", "DEN"].map(|name| network.find(name).unwrap());
    user.drag(Modifiers::NONE, &[user.place_of(atlanta)]);
    assert_eq!(user.document().focus.node, Some(atlanta));
    user.drag(Modifiers::SHIFT, &[user.place_of(denver)]);
    user.wait_until(|user| user.selected() == [atlanta.min(denver), atlanta.max(denver)]);
    user.drag(Modifiers::SHIFT, &[user.place_of(atlanta)]);
    user.wait_until(|user| user.selected() == [denver]);

    let (centre, radius) = (pos2_of(user.lens().centre), user.lens().radius);
    let is_in_quarter = |node: &NodeId| user.place_of(*node).x > centre.x && user.place_of(*node).y < centre.y;
    let expected = Vec::from_iter(network.graph().nodes().filter(|node| is_in_quarter(node) || *node == denver));
    user.drag(
        Modifiers::SHIFT,
        &[(0.0, 0.0), (1.0, 0.0), (1.0, -1.0), (0.0, -1.0)].map(|(x, y)| centre + radius * vec2(x, y)),
    );
    user.wait_until(|user| user.selected().len() > 1);
    assert!(user.selected() == expected && !user.sees("Home"));

    // The outermost node lies within reach of a click on the rim.
    let outermost =
        network.graph().nodes().max_by_key(|&node| (100.0 * user.place_of(node).distance(centre)) as u32).unwrap();
    user.drag(Modifiers::NONE, &[centre + (user.place_of(outermost) - centre).normalized() * (radius - 3.0)]);
    user.wait_to_see("Region: ");
    assert!(user.selected().contains(&outermost) && user.document().focus.node.is_none());
}

#[test]
fn the_table_of_nodes_sorts_filters_exports_and_shares_the_selection() {
    let mut user = on_the_flights();
    user.click("Nodes");
    user.wait_to_see("Select ATL");
    let table = user.export_and_repeat();
    assert!(
        table.starts_with("node,r,theta,degree,label,region,") && table.lines().nth(1).unwrap().starts_with("ATL,")
    );
    user.click("Select ATL");
    user.wait_until(|user| user.selected().len() == 1);

    user.click("Select a part…");
    user.click("By state");
    user.operate(|window| window.get_by_role_and_label(Role::Button, "TX").click_accesskit());
    user.wait_to_see("lie in the region");
    user.wait_until(|user| !user.sees("Select ATL"));
    user.click("Sort by Node");
    user.operate(|window| window.get_by_label("Filter").focus());
    user.enter("houston");
    user.wait_to_see("2 nodes");
    let names = |table: String| Vec::from_iter(table.lines().skip(1).map(|row| row[..3].to_owned()));
    assert_eq!(names(user.export_and_repeat()), ["HOU", "IAH"]);
    user.click("Select these");
    user.wait_until(|user| user.selected().len() == 2);
    user.paste("HOU IAH DFW DAL AUS SAT");
    user.wait_to_see("All its 6 nodes have state TX, against");
    user.operate(|window| window.get_by_label_contains("lie in the region").click_accesskit());
    user.wait_to_see("Region: ");
}

#[test]
fn a_region_is_renamed_and_the_project_keeps_the_name() {
    let mut user = on_the_flights();
    let name_of = |user: &User| user.document().embedding.regions.as_ref().unwrap().list[1].name.clone();
    let first_name = name_of(&user);
    user.click("Select a part…");
    user.click("A region");
    user.click(&first_name);
    user.wait_for_list(|question| question.inside.is_some());
    assert!(user.selected_ends().iter().all(|&ends| ends == 2));
    user.click("Rename");
    user.enter("The far west");
    user.wait_to_see("Region: The far west");
    assert!(user.state().has_unsaved_work());
    user.export_and_repeat();
    user.click("Nodes");
    user.wait_until(|user| user.harness.query_all_by_label("The far west").count() > 3);
    assert_eq!(user.export_and_repeat().matches("The far west").count(), user.selected().len());

    user.save_project("work.hyperlens");
    user.press_command(Key::Z);
    assert_eq!(name_of(&user), first_name);
    user.press_command(Key::Y);
    user.open_project("work.hyperlens");
    assert_eq!(name_of(&user), "The far west");
}

#[test]
fn a_figure_names_only_the_chosen_nodes_and_has_the_chosen_words() {
    let mut user = on_the_flights();
    user.paste("BTV PWM");
    user.click("Hide the rest");
    user.click("Save picture");
    user.pick("Nodes to name", "selected");
    user.operate(|window| window.get_by_label("Title for angle").focus());
    user.enter("bearing");
    user.click("Save…");
    let svg = user.save_as("part.svg");
    assert!([">BTV<", ">PWM<", ">bearing<"].iter().all(|text| svg.contains(text)) && !svg.contains(">angle<"));
    assert!(svg.matches("<circle").count() < 50);

    user.click("Clear the selection");
    user.click("Save picture");
    user.pick("Nodes to name", "listed");
    user.operate(|window| window.get_by_label("Names").focus());
    user.enter("SEA Narnia");
    user.wait_to_see("Not in this network: Narnia.");
    user.set("Width in pixels", 300.0);
    user.click("Save…");
    user.save_as("whole.png");
    assert_eq!(std::fs::read(user.path("whole.png")).unwrap()[16..20], 300u32.to_be_bytes());
}
