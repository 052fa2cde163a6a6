//! Results of tests, a new release, and the report.

use egui::Key;
use hyperlens_engine::predict::Method;

use super::User;

impl User {
    fn wait_for_tests(&mut self, count: usize) {
        let tests = |user: &User| user.document().listed().map(|list| list.study.network().tested.outcomes.len());
        self.wait_until(|user| tests(user) == Some(count));
        self.wait_for_predictions();
    }
}

#[test]
fn results_on_a_card_change_the_list_but_not_the_map_and_can_be_undone() {
    let mut user = User::ranking_by(Method::Blend);
    let top = |user: &User| user.document().listed().map(|list| list.ranking.predictions[0]).unwrap();
    let (first, map) = (top(&user), user.document().embedding.map.clone().unwrap());
    let (pair, links) = ((first.source, first.target), user.document().study().network().graph().link_count());
    user.click("Prediction 1");
    user.click("Not found");
    user.wait_for_tests(1);
    user.wait_to_see("Of 1 tested, 0 were found");
    let remark = user.document().annotations.shortlist.get(user.document().study().network(), pair).unwrap();
    assert_eq!(remark.tests[0].chance, first.probability);
    assert_ne!((top(&user).source, top(&user).target), pair);
    assert_eq!(user.document().embedding.map.as_ref().unwrap().points, map.points);
    user.export_and_repeat();

    user.click("Found");
    user.wait_until(|user| user.document().study().network().graph().link_count() == links + 1);
    (0..2).for_each(|_| user.press_command(Key::Z));
    user.wait_for_tests(0);
    assert_eq!(top(&user), first);
}

#[test]
fn a_file_of_results_outlasts_an_update_which_can_be_undone() {
    let mut user = User::ranking_by(Method::Blend);
    let network = user.document().study().network().clone();
    let rows = &user.document().listed().unwrap().ranking.predictions;
    let [one, other, third] =
        [0, 1, 2].map(|at| format!("{},{}", network.name(rows[at].source), network.name(rows[at].target)));
    std::fs::write(user.path("results.csv"), format!("a,b,result\n{one},yes\n{other},no\n")).unwrap();
    let release = std::fs::read_to_string(user.path("pairs.csv")).unwrap() + &format!("{third}\nnovus,1\n");
    std::fs::write(user.path("release.csv"), release).unwrap();
    user.add_file("Add results of tests…", "results.csv");
    user.wait_for_tests(2);

    user.add_file("Update to a new release…", "release.csv");
    user.wait_to_see("Of the 100 predictions, 1 came true");
    user.click("Go on");
    user.wait_for_tests(2);
    assert!(user.document().study().network().find("novus").is_some());
    user.choose_export("A report…");
    assert!(user.save_as("page.html").contains("Of 2 tested, 1 was found"));

    user.press_command(Key::Z);
    user.wait_until(|user| user.document().study().network().find("novus").is_none());
    user.wait_for_tests(2);
}
