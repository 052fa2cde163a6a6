//! Changes to the read options that settle a doubt. The window offers them as buttons.

use hyperlens_graph::quoted;

use super::ReadOptions;

/// A change to the options that has the effect of the flag which a doubt names.
#[derive(Debug, Clone, PartialEq)]
pub enum Correction {
    AllRows,
    /// Leave out the rows with a zero in this column.
    WithoutZeros(String),
    WholeCells,
    Ignore(Vec<String>),
    /// Take the ends from these columns, counted from 0.
    Columns([usize; 2]),
    OneLinkARow,
    Skip(usize),
    Member(String),
}

impl Correction {
    pub fn title(&self) -> String {
        match self {
            Self::AllRows => "Read every row as a link".into(),
            Self::WithoutZeros(_) => "Leave out the rows with 0".into(),
            Self::WholeCells => "Keep each cell as one name".into(),
            Self::Ignore(names) if names.len() == 1 => format!("Leave out {}", quoted(&names[0])),
            Self::Ignore(names) => format!("Leave out these {} names", names.len()),
            Self::Columns([a, b]) => format!("Link columns {} and {}", a + 1, b + 1),
            Self::OneLinkARow => "Read one link a row".into(),
            Self::Skip(_) => "Read the second table".into(),
            Self::Member(name) => format!("Read {}", quoted(name)),
        }
    }

    /// Makes the change. Applying it a second time has no further effect.
    pub fn apply(&self, options: &mut ReadOptions) {
        let add = |list: &mut Vec<String>, item: &String| list.extend((!list.contains(item)).then(|| item.clone()));
        match self {
            Self::AllRows => options.all_rows = true,
            Self::WithoutZeros(column) => add(&mut options.conditions, &format!("{column}!=0")),
            Self::WholeCells => options.split = Some(super::NO_SPLIT.into()),
            Self::Ignore(names) => names.iter().for_each(|name| add(&mut options.ignored, name)),
            Self::Columns(ends) => options.columns = Some(ends.map(|end| (end + 1).to_string())),
            Self::OneLinkARow => options.format = Some(super::Format::Table),
            Self::Skip(lines) => (options.skip, options.columns) = (*lines, None),
            Self::Member(name) => (options.member, options.columns) = (Some(name.clone()), None),
        }
    }
}
