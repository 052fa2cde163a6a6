//! `hyperlens render`.

use std::path::Path;
use std::process::Command;

/// The file that is written, or else the complaint.
fn render(folder: &Path, network: &str, output: &str, flags: &[&str]) -> Result<Vec<u8>, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hyperlens"));
    let ran = command.current_dir(folder).args(["render", network, "-o", output]).args(flags).output().unwrap();
    assert_eq!(ran.status.success(), folder.join(output).exists());
    std::fs::read(folder.join(output)).map_err(|_| String::from_utf8_lossy(&ran.stderr).into())
}

fn svg_of_sample(flags: &[&str]) -> String {
    String::from_utf8(render(tempfile::tempdir().unwrap().path(), "sample:us-flights", "map.svg", flags).unwrap())
        .unwrap()
}

#[test]
fn an_svg_holds_every_link_and_a_legend_whatever_the_threads() {
    let flags = ["--top", "7", "--method", "ra", "--colour", "state", "--no-regions"];
    let svg = svg_of_sample(&flags);
    // A predicted link lies on a band, and the legend has one line of each kind.
    assert_eq!((svg.matches("<path").count(), svg.matches("stroke-dasharray").count()), (2834 + 2 * 7 + 2, 7 + 1));
    assert!([">ATL<", ">state<", ">TX<", ">predicted link<"].iter().all(|text| svg.contains(text)));
    assert_eq!(svg, svg_of_sample(&[&flags[..], &["--threads", "1"]].concat()));
}

#[test]
fn a_part_is_drawn_alone_with_the_chosen_names_and_titles() {
    let svg = svg_of_sample(&[
        "--only",
        "state=TX",
        "--hide-rest",
        "--zoom",
        "--label",
        "AUS,ELP",
        "--legend",
        "seen link=route",
    ]);
    assert!([">AUS<", ">ELP<", ">route<"].iter().all(|text| svg.contains(text)) && !svg.contains(">DFW<"));
    assert!(svg.matches("<path").count() < 100);
}

#[test]
fn a_part_that_comes_through_a_pipe_gets_its_predictions() {
    let (folder, flags) = (super::Folder::new(), ["--top", "3", "--method", "ra", "--only"]);
    let picture = folder.0.path().join("map.svg");
    let arguments = [&["render", "sample:us-flights", "-o", picture.to_str().unwrap()], &flags[..], &["@-"]].concat();
    assert!(super::run_with_input(&arguments, b"AUS\nELP\n").status.success());
    assert!(folder.bytes("map.svg") == svg_of_sample(&[&flags[..], &["AUS,ELP"]].concat()).into_bytes());
}

#[test]
fn labels_do_not_overlap() {
    for flags in [&[][..], &["--label", "ANC,BOS+neighbours"], &["--label", "state=CA,FL", "--text-size", "1.5"]] {
        check_labels_are_apart(&svg_of_sample(flags));
    }
}

fn check_labels_are_apart(svg: &str) {
    let plates: Vec<[f32; 4]> = (svg.lines().filter(|line| line.starts_with("<rect") && !line.contains("rx=\"0.0\"")))
        .map(|line| [1, 3, 5, 7].map(|part| line.split('"').nth(part).unwrap().parse().unwrap()))
        .collect();
    assert!(plates.len() > 20);
    for (index, a) in plates.iter().enumerate() {
        let apart =
            |b: &[f32; 4]| (0..2).any(|axis| a[axis] + a[axis + 2] <= b[axis] || b[axis] + b[axis + 2] <= a[axis]);
        assert!(plates[..index].iter().all(apart));
    }
}

#[test]
fn odd_names_and_odd_networks_are_drawn() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("odd.tsv"), "source\ttarget\n<b>&\t東京\nx\ty\n").unwrap();
    let svg = String::from_utf8(render(folder.path(), "odd.tsv", "odd.svg", &[]).unwrap()).unwrap();
    assert!(svg.contains(">&lt;b&gt;&amp;<") && svg.contains(">東京<") && !svg.contains("NaN"));
    let png = render(folder.path(), "odd.tsv", "odd.png", &["--width", "300", "--spread", "0"]).unwrap();
    assert_eq!((&png[1..4], &png[16..20]), (&b"PNG"[..], &300u32.to_be_bytes()[..]));
}

#[test]
fn a_wrong_choice_is_refused_with_the_right_ones() {
    let folder = tempfile::tempdir().unwrap();
    let complaint = |output, flags| render(folder.path(), "sample:us-flights", output, flags).unwrap_err();
    assert!(complaint("map.pdf", &[]).contains(".png, .svg"));
    assert!(complaint("map.svg", &["--colour", "size"]).contains("angle, region, role, degree, layer"));
    assert!(complaint("map.svg", &["--node", "Atlantis"]).contains("Atlantis"));
    assert!(complaint("map.svg", &["--spread", "2"]).contains("from 0 to 1"));
    assert!(complaint("map.svg", &["--size", "state"]).contains("choose from degree"));
    assert!(complaint("map.svg", &["--legend", "links=routes"]).contains("angle, seen link"));
    assert!(complaint("map.svg", &["--zoom"]).contains("--only"));
}
