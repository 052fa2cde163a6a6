//! What a piece of text means: a number, a missing value, a date, a title or a test of `--where`.
//!
//! Every format uses these rules, so that a value means the same in a table as in GraphML.

pub(crate) mod attribute_values;
pub(crate) mod cells;
pub(crate) mod commas;
pub(crate) mod condition;
pub(crate) mod date_order;
pub(crate) mod dates;
pub(crate) mod guard;
pub(crate) mod results;
pub(crate) mod times;
pub(crate) mod titles;
