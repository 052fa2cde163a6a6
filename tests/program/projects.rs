//! What a project keeps when it is opened and saved again.

use crate::Folder;

const SQUARE: &str = "source,target\na,b\nb,c\nc,d\nd,a\n";

fn has_predictions(folder: &Folder, project: &str) -> bool {
    folder.bytes(project).windows(4).any(|tag| tag == b"PRED")
}

#[test]
fn a_node_table_retrains_a_projects_blend_only_if_it_tells_something() {
    let folder = Folder::new();
    // People know others of about their own age, which is their number.
    let links =
        (0..150).flat_map(|a| [1 + a * 7 % 5, 6 + a * 11 % 9].map(|step| format!("{a},{}\n", (a + step) % 150)));
    folder.write("people.csv", &links.collect::<String>());
    let table = |value: fn(usize) -> String| {
        (0..150).fold("id\tage\n".to_owned(), |all, id| all + &format!("{id}\t{}\n", value(id)))
    };
    folder.write("ages.tsv", &table(|id| if id == 7 { "NA".into() } else { format!("{id},5") }));
    folder.write("useless.tsv", &table(|_| "same".into()));
    folder.run("predict people.csv --preset fast -o p.hyperlens");
    let [saved, retrained] = ["", " --nodes ages.tsv"].map(|table| folder.run(&format!("predict p.hyperlens{table}")));
    assert_ne!(retrained, saved);
    assert_eq!(retrained, folder.run("predict people.csv --preset fast --nodes ages.tsv"));
    assert!(folder.remarks("embed p.hyperlens --nodes ages.tsv -o told.hyperlens").contains("facts have changed"));
    assert!(!folder.remarks("embed p.hyperlens --nodes useless.tsv -o same.hyperlens").contains("warning: The nodes"));
    assert_eq!(["told.hyperlens", "same.hyperlens"].map(|project| has_predictions(&folder, project)), [false, true]);
}

#[test]
fn saving_again_keeps_the_predictions_however_they_were_asked_for() {
    let folder = Folder::new();
    folder.write("square.csv", SQUARE);
    for question in ["--top 1", "--from a", "--filter c"] {
        folder.run(&format!("predict square.csv --method ra {question} -o p.hyperlens"));
        folder.run("embed p.hyperlens -o again.hyperlens");
        assert_eq!(folder.bytes("again.hyperlens"), folder.bytes("p.hyperlens"), "{question}");
        folder.run("shortlist p.hyperlens --star a,c -o starred.hyperlens");
        assert!(has_predictions(&folder, "starred.hyperlens"), "{question}");
    }
}

#[test]
fn marks_outlast_saving_over_their_project() {
    let folder = Folder::new();
    folder.write("square.csv", SQUARE);
    folder.write("other.csv", "source,target\nx,y\ny,z\n");
    let marks = || folder.run("shortlist n.hyperlens --method ra");
    folder.run("shortlist square.csv --star a,c --note first -o n.hyperlens");
    assert!(folder.remarks("shortlist square.csv --reject b,d -o n.hyperlens").contains("Kept 1 pair"));
    folder.run("embed square.csv -o n.hyperlens");
    assert!(marks().contains("a\tc\tstarred\tfirst") && marks().contains("b\td\trejected"));
    folder.run("shortlist n.hyperlens --remove b,d -o n.hyperlens");
    assert!(marks().contains("a\tc\tstarred\tfirst") && !marks().contains("rejected"));
    assert!(folder.remarks("embed other.csv -o n.hyperlens").contains("had 1 pair of other nodes"));
    assert!(folder.refusal("embed square.csv --coords n.hyperlens -o n.hyperlens").contains("an input"));
}
