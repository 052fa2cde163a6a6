//! Chances that follow the sliders, confirmations, and networks with a history.

use egui_kittest::kittest::Queryable;
use hyperlens_engine::predict::Method;
use hyperlens_graph::testing::growing_graph;

use super::User;

fn sum_of_chances(table: &str) -> f64 {
    table.lines().skip(1).map(|row| row.split(',').nth(3).unwrap().parse::<f64>().unwrap()).sum()
}

#[test]
fn the_chances_follow_q_with_no_new_work_and_a_refuted_q_is_told() {
    let mut user = User::starting_on("sample:us-flights-withheld", Method::Blend);
    user.wait_for_predictions();
    assert!(user.sees("withheld from this sample") && user.sees("confirmed by the withheld routes"));
    assert!(user.sees("Confirmed"));
    let at_first = user.export_and_repeat();
    assert!(at_first.lines().next().unwrap().ends_with(",confirmed") && !user.sees("refutes"));
    user.hold_jobs(true);
    user.slide("Share of links seen, q", 0.5);
    assert!(user.sees("The data refutes q = 0.5") && !user.sees("100%"));
    user.slide("Share of links seen, q", 0.98);
    assert!(!user.sees("refutes") && user.sees("2% of all links"));
    user.hold_jobs(false);
    let fewer = user.export_and_repeat();
    assert!(sum_of_chances(&fewer) < sum_of_chances(&at_first) / 3.0);

    user.save_project("work.hyperlens");
    user.open_project("work.hyperlens");
    assert_eq!(user.export_and_repeat(), fewer);
}

#[test]
fn the_stand_in_shows_no_chances_and_a_file_confirms_the_list() {
    let mut user = User::with_network();
    user.add_file("Confirm by another source…", "gone.csv");
    user.wait_to_see("confirmed by gone.csv");
    assert!(user.sees("Sort by Chance") && user.export_and_repeat().contains(",1\n"));
    user.hold_jobs(true);
    user.pick("Method", "blend");
    assert!(user.sees("Prediction 1") && !user.sees("Sort by Chance") && !user.sees("expected"));
}

#[test]
fn times_turn_the_chances_into_a_forecast_that_can_be_played_and_tested() {
    let graph = growing_graph(150, 1000, 1);
    let rows = graph.dated_arcs().map(|((a, b), time)| format!("n{a},n{b},{}\n", 1980 + time as u32 / 25));
    let mut user = User::with_file("met.csv", &format!("source,target,year\n{}", String::from_iter(rows)));
    user.click("For real chances, use the links' times…");
    user.wait_to_see("each link's weight, time or kind");
    user.pick("Role of year", "time");
    user.click("Read it this way");
    user.wait_to_see("by about 2031");
    user.wait_for_predictions();
    let soon = user.export_and_repeat();
    user.slide("Look ahead by a growth of", 0.5);
    assert!(user.sees("50% more links") && sum_of_chances(&user.export_and_repeat()) > sum_of_chances(&soon));

    user.wait_to_see("2020 · 1,000 links");
    user.operate(|window| window.get_by_label("Time").set_value_accesskit(0.5));
    user.wait_to_see("1999 · 499 links");
    user.compare_only(&[Method::Blend]);
    user.click("How far can I trust these?");
    user.wait_for_scores();
    assert!(user.sees("They came after 2006") && user.sees("came true"));
    user.export_and_repeat();
}
