//! Reading a prediction: its reasons, the shortlist, the doubted links, and the table itself.

use egui::Key;
use egui::accesskit::Role;
use egui_kittest::kittest::Queryable;
use hyperlens_engine::predict::Method;

use super::User;

#[test]
fn a_shortlist_outlasts_a_new_embedding_and_a_project_and_can_be_undone() {
    let mut user = User::ranking_by(Method::Blend);
    user.click("Star 1");
    user.click("Prediction 2");
    user.wait_to_see("The odds are raised most by");
    user.click("Routes");
    user.wait_to_see("The greedy route");
    user.click("Reject");
    user.operate(|window| window.get_by_role_and_label(Role::MultilineTextInput, "Note").focus());
    user.harness.event(egui::Event::Text("=a lab host".into()));
    user.harness.run_steps(2);
    user.click("Close");
    user.click("Star 3");
    user.wait_to_see("Shortlist 3");
    user.press_command(Key::Z);
    assert!(user.sees("Shortlist 2"));

    user.set("Share of links seen, q", 0.8);
    user.click("Embed with these settings");
    user.wait_for_predictions();
    user.save_project("work.hyperlens");
    user.click("Star 5");
    assert!(user.state().has_unsaved_work());
    user.press_command(Key::Z);
    user.open_project("work.hyperlens");
    user.click("Shortlist 2");
    user.wait_to_see("Prediction 2");
    let table = user.export_and_repeat();
    let rows: Vec<&str> = table.lines().collect();
    assert!(rows.len() == 3 && rows[1].contains(",starred,,"), "{table}");
    assert!(rows[2].contains(",rejected,\"'=a lab host\","), "{table}");
    user.press_command(Key::E);
    assert!(user.save_as("list.xlsx").starts_with("PK"));
}

#[test]
fn any_two_nodes_can_be_asked_about_and_a_selected_one_is_not_repeated() {
    let mut user = User::with_network();
    let [one, other] = [3, 90].map(|node| user.document().study().network().name(node).to_owned());
    user.press_command(Key::F);
    user.enter(&one);
    user.wait_until(|user| user.sees("Sort by Partner") && !user.sees("Sort by Node"));
    user.click("Ask about a link to…");
    user.enter(&other);
    user.wait_until(|user| user.document().details.explanation_of(Some((3, 90))).is_some());
    assert_eq!(user.document().focus.node, Some(3));
}

#[test]
fn the_doubts_are_what_their_command_writes() {
    let mut user = User::with_network();
    user.click("Doubted");
    user.wait_to_see("Sort by Doubt");
    assert!(user.export_and_repeat().starts_with("source,target,score\n"));
    user.click("Prediction 1");
    user.wait_to_see("linked already");
}

#[test]
fn long_names_take_two_lines_and_the_lesser_columns_room_and_not_the_disks() {
    let name = |node: u32| format!("Connochaetes taurinus herd {node:03}");
    let links: String =
        (0..40).flat_map(|node| [1, 2].map(|step| format!("{},{}\n", name(node), name((node + step) % 40)))).collect();
    let mut user = User::with_file("herds.csv", &format!("source,target\n{links}"));
    user.wait_for_predictions();
    let name = user.harness.get_all_by_label_contains("Connochaetes").next_back().unwrap().rect();
    assert!(name.height() > 24.0 && user.harness.get_by_label("Disk").rect().width() > 0.39 * 1280.0, "{name}");
    assert!(!user.sees("Sort by Agree"));
    user.click("Widen");
    assert!(user.sees("Sort by Agree") && !user.sees("Embed again"));
    user.click("Columns");
    user.click("Agree");
    assert!(!user.sees("Sort by Agree"));
    user.click("Columns");
    // Only the frame of the click has the copied text.
    user.harness.get_by_label("Copy the table").click_accesskit();
    user.harness.step();
    let copied = user.harness.output().platform_output.commands.iter().find_map(|command| match command {
        egui::OutputCommand::CopyText(text) => Some(text),
        _ => None,
    });
    assert!(copied.is_some_and(|text| text.lines().count() == 101 && text.contains("\tConnochaetes taurinus herd 0")));
}

#[test]
fn the_selected_row_stays_where_it_is_when_a_better_list_comes() {
    let mut user = User::ranking_by(Method::Blend);
    let pairs = |user: &User| -> Vec<crate::Link> {
        user.document().listed().unwrap().ranking.predictions.iter().map(|row| (row.source, row.target)).collect()
    };
    let rank_by = |user: &mut User, method: &str| {
        user.pick("Method", method);
        user.wait_for_list(|question| question.method.name() == method);
        pairs(user)
    };
    let (last, first) = (pairs(&user), rank_by(&mut user, "structure"));
    let place_in_last = |place: usize| last.iter().position(|pair| *pair == first[place]);
    let place = (0..10).max_by_key(|&place| place_in_last(place).filter(|&later| later < 70)).unwrap();
    let later = place_in_last(place).unwrap();
    assert!(later > place + 5);
    let height =
        |user: &User, place: usize| user.harness.get_by_label(&format!("Prediction {}", place + 1)).rect().top();
    user.click(&format!("Prediction {}", place + 1));
    let before = height(&user, place);
    assert_eq!(rank_by(&mut user, "blend"), last);
    assert_eq!(user.document().focus.pair, Some(first[place]));
    assert!((height(&user, later) - before).abs() < 2.0, "{} from {before}", height(&user, later));
}

#[test]
fn a_large_network_is_listed_by_structure_on_the_way_to_blend() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("large.csv");
    crate::testing::run_command(&format!("generate --nodes 2600 --degree 20 --q 1 -o '{}'", file.display()));
    let mut user = User::start(Some(file), folder, super::quick(Method::Blend));
    user.wait_until(|user| user.state().document.as_ref().is_some_and(|document| document.embedding.map.is_some()));
    user.watch_until(std::time::Duration::from_millis(100), |user| {
        user.sees("Listed by structure until blend is ready.")
    });
    user.wait_for_predictions();
    assert_eq!(user.document().listed().unwrap().question.method, Method::Blend);
}
