//! Tests that write a result and read it back.

mod projects;
mod round_trip;

use hyperlens_graph::{Result, Silent};
use hyperlens_read::testing::{Folder, parse_call};

use crate::{Opened, open};

/// Opens `content` under the file name and with the flags of `call`.
fn opened(call: &str, content: impl AsRef<[u8]>) -> Result<Opened> {
    let (folder, (name, options)) = (Folder::new(), parse_call(call));
    open(&folder.file(name, content), &options, &Silent)
}
