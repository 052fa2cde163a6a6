//! Tests of reading as a whole. Their cases also seed the fuzzer.

mod attributes;
mod companions;
mod facts;
mod formats;
mod fuzz;
mod history;
mod kinds;
mod layouts;
mod limits;
mod meanings;
mod misreads;
mod random_layouts;
mod tables;
mod tested;
mod text;

use crate::Loaded;
use crate::testing::{Folder, attribute, opened, outline, parse_call};

/// The file's name and any flags, its content, and what must come of it.
///
/// The outcome is the network's [`outline`]. After ` ? ` comes part of a warning, and without one there must be no
/// warning. `! ` starts part of an error instead.
type Case = (&'static str, &'static str, &'static str);

/// The message with which a file is refused.
fn refusal(call: &str, content: impl AsRef<[u8]>) -> String {
    opened(call, content).unwrap_err().to_string()
}

/// Runs every case, and then reports all that failed.
fn check(cases: &[Case]) {
    let mut failures = Vec::new();
    for &(call, content, expected) in cases {
        let (passed, found) = match opened(call, content) {
            Err(error) => {
                (expected.strip_prefix("! ").is_some_and(|part| error.to_string().contains(part)), format!("! {error}"))
            }
            Ok(Loaded { network, report, .. }) => {
                let cautions = report.cautions().map(|caution| caution.to_string()).collect::<Vec<_>>().join("; ");
                let (links, caution) = expected.split_once(" ? ").unwrap_or((expected, ""));
                let cautioned = cautions.contains(caution) && cautions.is_empty() == caution.is_empty();
                (outline(&network) == links && cautioned, format!("{} ? {cautions}", outline(&network)))
            }
        };
        if !passed {
            failures.push(format!("{call} {content:?}\n  expected {expected}\n  found    {found}"));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
