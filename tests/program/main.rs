//! The real program, run as a user runs it.

mod docs;
mod doors;
mod facts;
mod formats;
mod history;
mod kinds;
mod lab;
#[cfg(target_os = "linux")]
mod memory;
mod parts;
mod predict;
mod projects;
mod reasons;
mod render;
mod report;
mod roles;
mod steadiness;
mod tested;

use std::collections::HashMap;
use std::io::Write;
use std::process::{Command, Output, Stdio};

/// A folder to run commands in.
struct Folder(tempfile::TempDir);

type Row = HashMap<String, String>;

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn attempt(&self, line: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_hyperlens")).args(line.split(' ')).current_dir(&self.0).output().unwrap()
    }

    /// Standard output of a command that must succeed.
    fn run(&self, line: &str) -> String {
        let output = self.attempt(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Standard error of a command that must succeed.
    fn remarks(&self, line: &str) -> String {
        let output = self.attempt(line);
        let remarks = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{line}: {remarks}");
        remarks
    }

    /// Standard error of a command that must fail.
    fn refusal(&self, line: &str) -> String {
        let output = self.attempt(line);
        assert!(!output.status.success(), "{line}");
        String::from_utf8(output.stderr).unwrap()
    }

    fn write(&self, name: &str, content: &str) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    fn rows(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_reader(&self.bytes(name)[..]).deserialize().map(Result::unwrap).collect()
    }
}

fn run_with_input(arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hyperlens"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}
