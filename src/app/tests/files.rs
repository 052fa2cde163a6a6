use egui::Key;
use hyperlens_engine::predict::Method;

use super::User;

#[test]
fn a_bad_file_is_named_with_its_line_and_the_open_network_stays() {
    let mut user = User::with_network();
    std::fs::write(user.path("bad.graphml"), "<graphml>\n<graph>\n<node id=\"a\"></edge>").unwrap();
    user.open("bad.graphml");
    user.click("Don't save");
    user.wait_to_see("bad.graphml, line 3");
    assert_eq!(user.document().study().input.source.name(), "pairs.csv");
    user.click("Dismiss");
    assert!(!user.sees("bad.graphml") && user.sees("Prediction 1"));
}

#[test]
fn unsaved_work_is_asked_about_and_its_project_reopens_without_embedding() {
    let mut user = User::ranking_by(Method::Blend);
    let (map, rows) =
        (user.document().embedding.map.clone(), user.document().listed().unwrap().ranking.predictions.clone());
    user.press_command(Key::Q);
    user.click("Cancel");
    user.press_command(Key::O);
    user.enter("sample:us-flights");
    user.click("Save project");
    user.enter_path("work");
    user.wait_to_see("305 nodes");

    user.open_project("work.hyperlens");
    user.wait_for_predictions();
    assert_eq!((&user.document().embedding.map, &user.document().listed().unwrap().ranking.predictions), (&map, &rows));
    assert!(!user.sees("Fit to the links") && !user.document().is_unsaved());
    assert_eq!(user.state().services.preferences.recent, [user.path("work.hyperlens"), user.path("pairs.csv")]);
}

#[test]
fn a_doubtful_table_is_previewed_and_read_as_the_user_says() {
    let mut user = User::with_file("trees.csv", "ash,yew\nfir,oak\noak,elm\nelm,fir\nelm,lime\nlime,fir\n");
    user.wait_to_see("Line 1 was");
    assert!(user.state().document.is_none());
    let was_header = user.sees("taken as a header");
    user.click(if was_header { "Read it as a link" } else { "Take it as a header" });
    user.wait_until(|user| !user.sees("Line 1 was"));
    user.click("Read it this way");
    user.wait_for_predictions();
    assert_eq!(user.document().study().network().find("ash").is_some(), was_header);
    assert_eq!(user.document().study().input.source.options.header, Some(!was_header));
}

#[test]
fn a_columns_menu_changes_the_links_that_the_preview_shows() {
    let rows = "broker,buyer,seller\nal,bo,cy\nal,cy,di\nbo,di,al\nbo,al,cy\ncy,bo,di\ncy,bo,al\ndi,ed,al\n";
    let mut user = User::with_file("sales.csv", rows);
    user.wait_to_see("more than one way");
    assert!(user.sees("Link columns \"buyer\" and \"seller\"") && !user.sees("--columns"));
    user.pick("Role of seller", "other end");
    user.pick("Role of buyer", "one end");
    user.wait_to_see("This gives 5 nodes and 7 links");
    assert!(!user.sees("more than one way"));
    user.click("Read it this way");
    user.wait_for_predictions();
    assert!(user.copied_command().contains("--columns 2,3"));
}

#[test]
fn a_doubt_offers_its_remedy() {
    let mut user =
        User::with_file("trees.csv", "from,to\nfir,oak\noak,elm\nelm,lime\nfir,unknown\noak,unknown\nelm,unknown\n");
    user.wait_to_see("was read as a node");
    user.click("Leave it out");
    user.wait_until(|user| !user.sees("was read as a node"));
    user.click("Read it this way");
    user.wait_for_predictions();
    assert_eq!(user.document().study().network().graph().node_count(), 4);
    assert!(user.export_and_repeat().starts_with("source,target"));
}

#[test]
fn every_export_is_written_but_never_over_the_input_or_unasked_over_a_file() {
    let mut user = User::with_network();
    let nodes = user.document().study().network().graph().node_count();
    user.wait_to_see("Replay");
    user.click("Save picture");
    user.click("Save…");
    let picture = user.save_as("map.svg");
    assert!(picture.matches("<circle").count() > nodes && picture.contains(">predicted link<"));
    user.choose_export("Coordinates…");
    assert_eq!(user.save_as("places.tsv").lines().count(), nodes + 1);
    user.choose_export("For Gephi…");
    assert_eq!(user.save_as("network.graphml").matches("<node ").count(), nodes);

    user.press_command(Key::E);
    user.enter_path("pairs.csv");
    user.click("Replace");
    user.wait_to_see("it is an input");
}

#[test]
fn a_file_is_pasted_where_none_can_be_dropped() {
    let mut user = User::starting_on("absent.csv", Method::Distance);
    user.wait_to_see("Copy a file and paste it");
    assert!(!user.sees("Drop a file"));
    let path = user.path("ring.csv");
    std::fs::write(&path, "from,to\na,b\nb,c\nc,d\nd,a\n").unwrap();
    user.harness.input_mut().events.push(egui::Event::Paste(path.display().to_string()));
    user.wait_to_see("Read 4 nodes");
}
