//! Tests that span several modules of this crate.

mod cancel;
mod flags;
mod projects;
mod reuse;
mod round_trip;

use hyperlens_graph::{Result, Silent};
use hyperlens_read::testing::{Folder, parse_call};

use crate::project::{Opened, Saved, open, write_project};

/// Opens `content` under the file name and with the flags of `call`.
fn opened(call: &str, content: impl AsRef<[u8]>) -> Result<Opened> {
    let (folder, (name, options)) = (Folder::default(), parse_call(call));
    open(&folder.file(name, content), &options, &Silent)
}

fn project_file(saved: &Saved) -> Vec<u8> {
    let mut file = Vec::new();
    write_project(&mut file, saved).map(|()| file).unwrap()
}
