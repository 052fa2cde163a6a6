//! Parts of a network: groups, the table of nodes, and the names of regions.

use std::collections::HashSet;

use crate::{Folder, Row, number};

const FLIGHTS: &str = "sample:us-flights --preset fast";

fn pairs(rows: &[Row]) -> Vec<[&str; 2]> {
    rows.iter().map(|row| [&*row["source"], &*row["target"]]).collect()
}

#[test]
fn inside_and_leaving_list_what_a_filter_on_the_whole_ranking_would() {
    let folder = Folder::new();
    folder.run("generate --nodes 150 -o links.csv");
    for (reading, group) in [("", "1,2,3+neighbours"), (" --directed", "1,2,3+neighbours"), ("", "region=4")] {
        let network = format!("links.csv --preset fast{reading}");
        folder.run(&format!("embed {network} --only {group} -o part.csv"));
        folder.run(&format!("predict {network} --method distance --top 100000 -o all.csv"));
        let (part, all): (HashSet<String>, _) =
            (folder.rows("part.csv").iter().map(|row| row["node"].clone()).collect(), folder.rows("all.csv"));
        for (flag, ends) in [("inside", 2), ("leaving", 1)] {
            folder.run(&format!("predict {network} --method distance --top 20 --{flag} {group} -o some.csv"));
            let some = folder.rows("some.csv");
            let fits = |pair: [&str; 2]| pair.iter().filter(|end| part.contains(**end)).count() == ends;
            let expected = all.iter().zip(pairs(&all)).filter(|(_, pair)| fits(*pair)).take(20);
            let errors = Vec::from_iter(
                expected.zip(&some).map(|((row, _), found)| number(row, "score") - number(found, "score")),
            );
            assert!(
                errors.len() > 5 && errors.iter().all(|error| error.abs() < 1e-6),
                "{flag} {group}{reading}: {errors:?}"
            );
            assert!(pairs(&some).into_iter().all(fits));
        }
    }
}

#[test]
fn embed_lists_a_group_in_order_and_says_what_it_is_made_of() {
    let folder = Folder::new();
    let remarks =
        folder.remarks(&format!("embed {FLIGHTS} --only state=TX --attributes --sort degree --descending -o part.csv"));
    let rows = folder.rows("part.csv");
    assert!(remarks.contains(&format!("All its {} nodes have state TX", rows.len())), "{remarks}");
    assert!(
        rows.iter().all(|row| row["state"] == "TX")
            && rows.is_sorted_by(|a, b| number(a, "degree") >= number(b, "degree"))
    );
    assert!(folder.refusal(&format!("embed {FLIGHTS} --sort height")).contains("node, r, theta, degree"));
    assert!(folder.refusal(&format!("embed {FLIGHTS} --only state=TX -o part.hyperlens")).contains(".csv"));
}

#[test]
fn a_regions_name_is_saved_and_follows_its_hubs_to_another_map() {
    let folder = Folder::new();
    // Four cliques in a ring are the regions of any map. In a real network, the borders move with the processor.
    let (cliques, mut links) = (["ash", "elm", "fir", "oak"], String::from("source,target\n"));
    for (clique, next) in cliques.iter().zip(cliques.iter().cycle().skip(1)) {
        links.extend((0..12).flat_map(|a| (0..a).map(move |b| format!("{clique}{a},{clique}{b}\n"))));
        links += &format!("{clique}0,{next}1\n");
    }
    folder.write("links.csv", &links);
    folder.run("embed links.csv --name-region oak5=South -o work.hyperlens");
    let [saved, redrawn] = ["", " --seed 2"].map(|flags| {
        folder.run(&format!("embed work.hyperlens{flags} --only region=South -o south.csv"));
        folder.rows("south.csv")
    });
    assert_ne!(saved, redrawn);
    for rows in [saved, redrawn] {
        assert_eq!(rows.len(), 12);
        assert!(rows.iter().all(|row| row["region"] == "South" && row["node"].starts_with("oak")));
    }
    assert!(!folder.run("embed work.hyperlens --name-region South=").contains(",South"));
    assert!(folder.refusal("embed work.hyperlens --name-region Narnia=Far").contains("no region is called"));
}

#[test]
fn an_attribute_called_region_comes_before_the_maps_regions() {
    let folder = Folder::new();
    folder.write("links.csv", "source,target\nfir,oak\noak,elm\nelm,ash\n");
    folder.write("nodes.csv", "id,Region\nfir,North\noak,South\nelm,South\nash,South\n");
    folder.run("predict links.csv --nodes nodes.csv --method ra --from region=North -o some.csv");
    assert_eq!(pairs(&folder.rows("some.csv")), [["fir", "elm"], ["fir", "ash"]]);
}
