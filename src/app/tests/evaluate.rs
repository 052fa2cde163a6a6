use egui::Key;
use hyperlens_engine::model::Preset;
use hyperlens_engine::predict::Method;

use super::User;

const OUT_OF_DATE: &str = "These results are for earlier choices";

#[test]
fn results_arrive_and_match_the_command_line() {
    let mut user = User::ranking_by(Method::Blend);
    user.click("How far can I trust these?");
    user.wait_for_scores();
    let evaluations = user.state().evaluating.run.as_ref().unwrap().first_repeat().to_vec();
    let hits_of = |method: usize, top: usize| evaluations[method].top[..top].iter().filter(|(_, hit)| *hit).count();
    assert!((20.0..100.0).contains(&evaluations[0].all.hidden));
    assert!(user.sees(&format!("about {} of the top 20 blend predictions", hits_of(0, 20))));

    user.click("Show ra");
    user.slide("Cut-off: the top predictions of ra", 30.0);
    user.click("Save picture");
    user.click("Save…");
    let picture = user.save_as("hits.svg");
    // The legend has one more line of each kind.
    assert_eq!(picture.matches("stroke-dasharray").count(), 30 - hits_of(3, 30) + 1);
    assert_eq!(user.export_and_repeat().lines().count(), 1 + 2 * 5);

    user.click("Unobvious links only");
    user.click("Magnify the top");
    user.click("Save ROC curve, nonlocal");
    user.click("Data (CSV, TSV)…");
    assert!(user.save_as("roc.csv").starts_with(r#"series,"false positive rate","true positive rate""#));

    user.click("Model check");
    user.wait_to_see("Neighbour degree");
    assert!(user.export_and_repeat().contains("neighbour_degree"));
}

#[test]
fn trust_is_measured_at_the_q_of_the_map_and_for_its_method() {
    let mut user = User::with_network();
    user.compare_only(&[Method::Ra]);
    user.press_command(Key::Num2);
    user.slide("Share of links kept, q", 0.8);
    user.press_command(Key::Num1);
    user.slide("Share of links seen, q", 0.6);
    user.pick("Method", "cn");
    user.click("Embed with these settings");
    user.click("How far can I trust these?");
    user.wait_for_scores();
    let run = user.state().evaluating.run.as_ref().unwrap();
    assert_eq!(run.first_split.as_ref().unwrap().analysis.settings().q, 0.6);
    assert!(user.sees("cn predictions to be real") && !user.sees(OUT_OF_DATE));
}

#[test]
fn results_say_when_any_setting_has_changed_since() {
    let mut user = User::with_network();
    user.compare_only(&[Method::Distance]);
    user.click("Expert settings");
    user.click("How far can I trust these?");
    user.wait_for_scores();
    let changes: [fn(&mut User); 3] = [
        |user| user.set("Seed", 9.0),
        |user| user.pick("Preset", Preset::default().name()),
        |user| user.click("Fix T"),
    ];
    for change in changes {
        assert!(!user.sees(OUT_OF_DATE));
        user.press_command(Key::Num1);
        change(&mut user);
        user.press_command(Key::Num2);
        assert!(user.sees(OUT_OF_DATE));
        user.click("Run the evaluation");
        user.wait_for_scores();
    }
    user.export_and_repeat();
}

#[test]
fn the_users_own_hidden_links_and_repeats_are_offered() {
    let mut user = User::with_network();
    user.compare_only(&[Method::Distance, Method::Posterior, Method::Ra]);
    user.press_command(Key::Num2);
    user.click("More choices");
    user.set("Repeats", 2.0);
    user.click("posterior");
    user.click("Use my own hidden links…");
    user.enter_path("gone.csv");
    user.wait_for_scores();
    let run = user.state().evaluating.run.as_ref().unwrap();
    assert_eq!(run.first_split.as_ref().unwrap().analysis.network(), user.document().study().network());
    assert_eq!(run.summaries.len(), 2);
    assert!(run.summaries.iter().all(|summary| summary.repeats == 2 && summary.method != Method::Posterior));
    assert!(user.sees("Means of 2 repeats") && user.copied_command().contains("--test"));
    user.export_and_repeat();
}

#[test]
fn a_tiny_network_gets_a_message() {
    let mut user = User::with_file("tiny.txt", "1 2\n2 3\n");
    user.wait_for_predictions();
    user.press_command(Key::Num2);
    user.wait_to_see("too small to evaluate");
}
