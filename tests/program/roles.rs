//! Networks in which unlike nodes link.

use crate::{Folder, number};

/// `seen.csv` has two planted roles, which `classes.csv` calls receptors and ligands.
fn planted() -> Folder {
    let folder = Folder::new();
    folder.run("generate --nodes 500 --unlike 0.95 --temperature 0.3 --q 0.8 -o seen.csv --coords truth.csv --removed lost.csv");
    let class = |role: &str| if role == "1" { "receptor" } else { "ligand" };
    let rows = folder.rows("truth.csv").into_iter().map(|row| format!("{},{}\n", row["node"], class(&row["role"])));
    folder.write("classes.csv", &format!("node,class\n{}", String::from_iter(rows)));
    folder
}

#[test]
fn roles_are_found_named_listed_saved_explained_checked_and_drawn() {
    let folder = planted();
    let said = folder.remarks("embed seen.csv --nodes classes.csv --q 0.8 -o p.hyperlens");
    assert!(said.contains("The map has 2 roles") && said.contains("(receptor)") && said.contains("(ligand)"), "{said}");
    let table = folder.run("embed p.hyperlens");
    assert!(table.starts_with("node\tr\ttheta\tdegree\tregion\trole\n"));
    assert_eq!(table, folder.run("embed seen.csv --nodes classes.csv --q 0.8"));

    folder.run("embed p.hyperlens --only role=2 --attributes -o second.csv");
    let second = folder.rows("second.csv");
    let alike = second.iter().filter(|row| row["class"] == second[0]["class"]).count();
    assert!(second.iter().all(|row| row["role"] == "2") && alike.max(second.len() - alike) * 10 > second.len() * 9);
    assert!(folder.refusal("embed p.hyperlens --only role=3").contains("the map has 2 roles"));

    let lost = &folder.rows("lost.csv")[0];
    let why = folder.run(&format!("explain p.hyperlens --method distance {} {}", lost["source"], lost["target"]));
    assert!(why.contains("They have role") && why.contains("times as readily as others"), "{why}");

    folder.run("check p.hyperlens -o check.csv");
    let rows = folder.rows("check.csv");
    let unlike = |source: &str| {
        number(rows.iter().find(|row| row["quantity"] == "unlike_links" && row["source"] == source).unwrap(), "value")
    };
    assert!((unlike("network") - unlike("model")).abs() < 0.05 && unlike("without_roles") < 0.7);

    folder.run("render p.hyperlens --method ra -o map.svg");
    assert!(String::from_utf8(folder.bytes("map.svg")).unwrap().contains(" ligand<"));
    folder.run("embed p.hyperlens -o map.graphml");
    assert!(String::from_utf8(folder.bytes("map.graphml")).unwrap().contains("map_role"));
    assert!(!folder.run("embed map.graphml --attributes --preset fast").contains("map_role"));
}

#[test]
fn roles_raise_the_posterior_where_unlike_nodes_link() {
    let folder = planted();
    let aupr = |roles: &str| {
        folder.run(&format!("evaluate seen.csv --test lost.csv --q 0.8 --methods posterior --roles {roles} -o s.csv"));
        number(&folder.rows("s.csv")[0], "aupr")
    };
    let [plain, with_roles] = ["1", "auto"].map(aupr);
    assert!(with_roles > 1.5 * plain, "{with_roles} against {plain}");
}

#[test]
fn an_attribute_that_is_called_role_keeps_its_name() {
    let folder = planted();
    folder.write("own.csv", &String::from_utf8(folder.bytes("classes.csv")).unwrap().replace("class", "role"));
    let table = folder.run("embed seen.csv --nodes own.csv --preset fast --only role=ligand --attributes");
    assert!(table.starts_with("node\tr\ttheta\tdegree\tregion\trole\tmap_role\n") && !table.contains("\treceptor\t"));
}

#[test]
fn an_impossible_number_of_roles_is_refused() {
    let folder = planted();
    for (flags, cause) in
        [("0", "from 1 to 8"), ("9", "from 1 to 8"), ("many", "or auto"), ("2 --preset paper", "paper")]
    {
        assert!(folder.refusal(&format!("embed seen.csv --roles {flags}")).contains(cause), "{flags}");
    }
    assert!(folder.refusal("render seen.csv --roles 1 --colour role -o map.svg").contains("no roles to colour by"));
}
