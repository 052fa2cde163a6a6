//! Files go in and come out through the real program.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use super::run_with_input;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn counts(output: &Output) -> [String; 2] {
    let facts: Option<serde_json::Value> = serde_json::from_slice(&output.stdout).ok();
    assert_eq!(output.status.code(), Some(if facts.is_some() { 0 } else { 1 }));
    ["nodes", "links"].map(|key| facts.as_ref().map_or("error".to_owned(), |facts| facts[key].to_string()))
}

#[test]
fn awkward_files_give_their_counts_by_name_and_gzipped_on_standard_input() {
    let expected = std::fs::read_to_string(fixture("awkward/EXPECTED.tsv")).unwrap();
    for row in expected.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let path = fixture("awkward").join(row[0]);
        let by_name = run_with_input(&["info", "--json", path.to_str().unwrap()], b"");
        assert_eq!(counts(&by_name), row[1..3], "{row:?}");
        assert!(by_name.status.success() || String::from_utf8_lossy(&by_name.stderr).contains(row[0]));

        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(&std::fs::read(path).unwrap()).unwrap();
        assert_eq!(counts(&run_with_input(&["info", "--json", "-"], &packer.finish().unwrap())), row[1..3], "{row:?}");
    }
}

#[test]
fn info_describes_the_network_and_its_reading() {
    let output = run_with_input(&["info", "-", "--json"], b"a b\nb c\nc a\nb a\nd d\n");
    let facts: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let keys = ["nodes", "links", "components", "mean_degree", "repeats_merged", "self_loops_dropped"];
    assert_eq!(keys.map(|key| facts[key].as_f64().unwrap()), [4.0, 3.0, 2.0, 1.5, 1.0, 1.0]);
}

#[test]
fn files_that_are_easy_to_misread_are_read_rightly_or_asked_about() {
    for folder in ["misread", "layouts"].map(fixture) {
        let mut rows = csv::ReaderBuilder::new().delimiter(b'\t').from_path(folder.join("EXPECTED.tsv")).unwrap();
        for row in rows.deserialize::<super::Row>().map(Result::unwrap) {
            let flags = row.get("flags").and_then(|flags| shlex::split(flags)).unwrap_or_default();
            let info = |answer: &[String]| {
                let mut command = Command::new(env!("CARGO_BIN_EXE_hyperlens"));
                command.args(["info", "--json", &row["file"]]).args(&flags).args(answer);
                command.current_dir(&folder).output().unwrap()
            };
            let is_right = |answer: &Vec<String>| counts(&info(answer)) == ["nodes", "links"].map(|key| &*row[key]);
            let facts: serde_json::Value = serde_json::from_slice(&info(&[]).stdout).unwrap();
            let answers: Vec<Vec<String>> =
                serde_json::from_value(facts["questions"][0]["answers"].clone()).unwrap_or_default();
            match &*row["need"] {
                "warn" => assert!(facts["warnings"][0].as_str().unwrap().contains(" --"), "{row:?}"),
                "read" => assert!(is_right(&Vec::new()) && answers.is_empty(), "{row:?}"),
                _ => assert!(is_right(&Vec::new()) || answers.iter().any(is_right), "{row:?}"),
            }
        }
    }
}

#[test]
fn info_shows_the_first_links_and_the_role_of_each_column() {
    let table = b"01\t_is\t02\n02\t_has\t03\n03\t_is\t01\n04\t_is\t02\n";
    let facts: serde_json::Value =
        serde_json::from_slice(&run_with_input(&["info", "-", "--json"], table).stdout).unwrap();
    assert_eq!(facts["first_links"], serde_json::json!([["01", "02"], ["02", "03"], ["03", "01"], ["04", "02"]]));
    assert_eq!([0, 1, 2].map(|column| &facts["columns"][column]["role"]), ["one end", "not used", "other end"]);
}

#[test]
fn exports_lose_nothing_that_gephi_or_cytoscape_would_drop() {
    let folder = super::Folder::new();
    folder.write("links.csv", "source,target,weight\na,b,0\nb,c,1\nc,d,2\nd,a,3\n");
    folder.write("nodes.csv", "id,label,Name,type,Type\na,A,Ann,x,p\nb,B,Bob,y,q\nc,C,Cy,x,p\nd,D,Di,y,q\n");
    folder.run("embed links.csv --weight weight -o out.gexf");
    assert!(String::from_utf8(folder.bytes("out.gexf")).unwrap().contains("weight=\"0.001\""));
    assert_eq!(counts(&folder.attempt("info out.gexf --where weight=0 --json")), ["4", "1"]);

    folder.run("embed links.csv --nodes nodes.csv -o out.cyjs");
    let graph: serde_json::Value = serde_json::from_slice(&folder.bytes("out.cyjs")).unwrap();
    let first = &graph["elements"]["nodes"][0]["data"];
    assert_eq!(["original_Name", "type", "original_Type"].map(|title| &first[title]), ["Ann", "x", "p"]);
}

#[test]
fn an_export_that_another_program_has_saved_again_holds_only_the_network() {
    let folder = super::Folder::new();
    let seen = counts(&folder.attempt("info sample:us-flights --json"));
    for format in ["graphml", "gexf", "cyjs"] {
        folder.run(&format!("predict sample:us-flights --method distance --preset fast --top 9 -o ours.{format}"));
        let ours = String::from_utf8(folder.bytes(&format!("ours.{format}"))).unwrap();
        assert!(ours.contains("\"radius\""));
        folder.write(
            "theirs",
            &ours.replace("hyperlens_", "key_").replace("true", if format == "cyjs" { "true" } else { "True" }),
        );
        let again = folder.attempt("info theirs --json");
        assert_eq!(counts(&again), seen);
        assert!(
            !["theta", "radius", "region"].iter().any(|result| String::from_utf8_lossy(&again.stdout).contains(result))
        );
    }
}

#[test]
fn tabs_alone_divide_a_tsv_and_messages_spell_out_control_codes() {
    let folder = super::Folder::new();
    folder.write("in.csv", "source,target\nRed oak,\"Fir, silver\"\nRed oak,Elm (wych)\n");
    let table = folder.run("predict in.csv --method cn");
    assert!(table.contains("\nElm (wych)\tFir, silver\t") && !table.contains('"'), "{table}");
    assert!(folder.refusal("predict in.csv --node \x1b[2J").contains("\\u{1b}[2J"));
}

#[test]
#[cfg(unix)]
fn a_file_on_standard_input_is_not_overwritten() {
    let folder = super::Folder::new();
    folder.write("m.csv", "a,b\nb,c\n");
    let mut command = Command::new(env!("CARGO_BIN_EXE_hyperlens"));
    command.args(["embed", "-", "-o", "m.csv"]).current_dir(&folder.0);
    let output = command.stdin(std::fs::File::open(folder.0.path().join("m.csv")).unwrap()).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("it is an input"));
    assert_eq!(folder.bytes("m.csv"), b"a,b\nb,c\n");
}

#[test]
#[cfg(unix)]
fn an_interrupted_write_leaves_nothing_and_an_ignored_hang_up_stops_nothing() {
    for (signal, setup) in [("INT", ""), ("HUP", ""), ("HUP", "trap '' HUP;")] {
        let (folder, line) =
            (super::Folder::new(), format!("{setup} exec \"$0\" generate --nodes 40000 --quiet -o g.tsv.gz"));
        let words = ["-c", &line, env!("CARGO_BIN_EXE_hyperlens")];
        let mut child = Command::new("sh").args(words).current_dir(&folder.0).spawn().unwrap();
        let files = || std::fs::read_dir(&folder.0).unwrap().flatten();
        while !files().any(|file| file.metadata().is_ok_and(|found| found.len() > 0)) {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        assert!(child.wait().unwrap().success() || setup.is_empty());
        // On a busy machine the whole file may be there by now.
        assert!(files().all(|file| file.file_name() == "g.tsv.gz"), "{signal}");
    }
}

#[test]
fn hidden_links_are_ranked_against_the_users_own_non_links() {
    let folder = super::Folder::new();
    // A ring in which each node knows the next two. Pairs three apart share two neighbours, and four apart one.
    let ring: String = (0..30).flat_map(|node| [1, 2].map(|step| format!("{node},{}\n", (node + step) % 30))).collect();
    folder.write("ring.csv", &ring);
    folder.write("test.csv", "source,target,label\n0,3,1\n5,8,1\n10,20,1\n0,4,0\n0,15,0\n");
    let scores: serde_json::Value =
        serde_json::from_str(&folder.run("evaluate ring.csv --test test.csv --methods cn --json")).unwrap();
    // Of the six matches of a link with a non-link, four are won, one is tied and one is lost.
    assert_eq!(scores[0]["auc"], 4.5 / 6.0);
}
