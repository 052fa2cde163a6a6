//! Reads networks from the files that people have. Nothing here computes a result.
//!
//! Each module uses only those listed before it:
//!
//! | module | job |
//! |---|---|
//! | `fault`, `limits` | Why a file is refused, and how large it may be |
//! | `options`, `question`, `report` | How to read a file, how a guess is made, and what was found or merged |
//! | `text` | What a cell means: a number, a date, a missing value |
//! | `build` | The one `Builder` that every reader feeds |
//! | `table` | Rows of cells: their dialect and header, what each column holds, and the layouts that they can have |
//! | `bytes` | Files, archives and encodings |
//! | `formats` | Telling the formats apart, and the reader of each |
//! | `content` | From a path to the reader of its format |
//! | `companions` | Coordinates, pairs, groups, results of tests and other releases of a network |
//! | `open`, `preview` | The two entries: read a network, or look at how it would be read |

mod build;
mod bytes;
mod companions;
mod content;
mod fault;
mod formats;
mod limits;
mod open;
mod options;
mod preview;
mod question;
mod report;
mod table;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod text;

pub use companions::NetworkContext;
pub use companions::coordinates::read_coordinates;
pub use companions::group::{group_file, read_group};
pub use companions::lookup::Lookup;
pub use companions::name_list::NameList;
pub use companions::new_node::NewNode;
pub use companions::pairs::{read_hidden_links, read_pairs};
pub use companions::releases::{Confirmations, KnownLinks, same_nodes};
pub use companions::tested::{TestRow, read_tests};
pub use fault::{Fault, Parsed, display_name};
pub use formats::project;
pub use formats::samples::{SAMPLES, Sample};
pub use limits::MAX_NODES;
pub use open::{Loaded, open, read_network};
pub use options::in_memory::{Column, Columns, InMemoryFile, InMemoryFiles, Listing};
pub use options::{Format, PreviousRelease, ReadOptions};
pub use preview::{LinkColumn, Preview, preview};
pub use question::{Answer, Question};
pub use report::{ColumnRole, Report, Role};
pub use table::needs_quotes;
pub use text::guard::{guarded, needs_guard};
pub use text::results::TestResult;
pub use text::times::time_on;
pub use text::titles::{
    BIPARTITE, OWN_PREFIX, POSITION, PREDICTED, PREDICTED_TITLE, RADIUS, REGION, ROLE, SECOND_RADIUS, SETTINGS_SHEET,
    TRUE_WEIGHT,
};
