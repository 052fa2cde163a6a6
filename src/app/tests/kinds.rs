//! The menu and the legend for kinds of link.

use std::sync::Arc;

use hyperlens_engine::predict::Method;

use super::User;

/// Drugs bind genes that cause diseases, and four in five are known to treat those diseases.
fn triples() -> String {
    let treats =
        (0..60).filter(|drug| drug % 5 > 0).map(|drug| format!("Drug::d{drug},treats,Disease::x{}\n", drug / 10));
    let binds = (0..60).map(|drug| format!("Drug::d{drug},binds,Gene::g{}\n", drug / 5));
    let causes = (0..12).map(|gene| format!("Gene::g{gene},causes,Disease::x{}\n", gene / 2));
    format!("source,relation,target\n{}", String::from_iter(treats.chain(binds).chain(causes)))
}

#[test]
fn a_kind_is_picked_without_embedding_again_and_a_project_opens_on_it() {
    let mut user = User::with_file("drugs.csv", &triples());
    user.wait_for_predictions();
    assert!(!user.sees("Kind to predict") && !user.sees("Show treats"));
    user.click("Use its kinds of link");
    user.wait_to_see("Kind to predict");
    user.wait_for_list(|question| question.method == Method::Blend);
    let map = user.document().embedding.map.clone().unwrap();

    user.pick("Kind to predict", "treats (48)");
    user.wait_to_see("Patterns");
    assert!(Arc::ptr_eq(&map, user.document().embedding.map.as_ref().unwrap()));
    let table = user.export_and_repeat();
    assert!(table.lines().skip(1).all(|row| row.starts_with("\"Drug::") && row.ends_with("treats")), "{table}");
    user.click("Patterns");
    user.wait_to_see("Drug –binds– Gene –causes– Disease");

    user.save_project("drugs.hyperlens");
    user.pick("Kind to predict", "any kind of link");
    user.save_project("other.hyperlens");
    user.open_project("drugs.hyperlens");
    assert_eq!(user.document().asked_study().network().asked_kind(), Some("treats"));
}
