//! The compiler keeps the crates' layers. This keeps the three doors, which share the root crate, apart.

use std::path::Path;

fn source_under(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source_under(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn no_door_uses_another() {
    const DOORS: [&str; 3] = ["app", "binding", "cli"];
    for door in DOORS {
        let source = source_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(door));
        for other in DOORS.into_iter().filter(|&other| other != door) {
            assert!(!source.contains(&format!("crate::{other}")), "{door} uses {other}");
        }
    }
}
