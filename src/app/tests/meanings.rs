//! Sides, directions, and weights in the window.

use hyperlens_engine::predict::Method;

use super::User;

#[test]
fn a_two_mode_network_is_weighted_and_thinned_in_the_preview() {
    let mut user = User::starting_on("sample:bird-strikes", Method::Blend);
    user.wait_for_predictions();
    assert!(user.sees("Sort by airport") && user.sees("Sort by species") && !user.sees("Sort by Shared"));
    assert!(user.sees("Evidence used"));
    user.click("Use its links' values…");
    user.wait_to_see("Keep links by");
    user.pick("Weight", "strikes");
    user.pick("Keep links by", "strikes");
    user.slide("Least value", 2.0);
    let kept = hyperlens_assets::BIRD_STRIKES.lines().skip(1).filter(|line| !line.ends_with(",1")).count();
    user.wait_to_see(&format!("keeps {kept} of 516 links"));
    user.click("Read it this way");
    user.wait_to_see("Weighted by strikes");
    user.wait_for_predictions();
    assert_eq!(user.document().study().network().graph().link_count(), kept);
    assert!(user.copied_command().contains("--weight strikes --where 'strikes>=2'"));
    user.export_and_repeat();
}

#[test]
fn a_file_with_directions_offers_them_and_the_card_lists_in_and_out() {
    let arcs = (0..40).map(|node| format!("n{node} -> {{ n{} n{} }}\n", (node + 1) % 40, (node + 3) % 40));
    let mut user = User::with_file("ring.dot", &format!("digraph {{ {} n0 -> n9 }}", String::from_iter(arcs)));
    user.click("Use its directions…");
    user.click("Links have a direction");
    user.click("Read it this way");
    user.wait_to_see("Sort by From");
    user.wait_for_predictions();
    user.export_and_repeat();
    user.press_command(egui::Key::F);
    user.enter("n0");
    user.wait_to_see("Links to 3 nodes");
    assert!(user.sees("Linked from 2 nodes"));
}
