//! What reading found, merged and dropped.

use super::Format;
use super::fault::quoted;
use super::remedy::Remedy;

/// An account of one import.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Report {
    pub format: Format,
    /// What to call a network that came from memory, and so in no format.
    pub kind: Option<String>,
    /// Those of a table that held the ends of the links, counted from 0.
    pub end_columns: Option<[usize; 2]>,
    pub nodes: usize,
    pub links: usize,
    /// Links of a node to itself, dropped.
    pub loops: usize,
    /// Links given more than once, merged.
    pub repeats: usize,
    /// Titles, totals and rows that lack an end.
    pub skipped_rows: usize,
    /// Links that an export of ours marks as predicted, dropped.
    pub predicted_links: usize,
    /// Rows that `--where` left out, and how many of those had no value to test.
    pub filtered: usize,
    pub untested: usize,
    /// The name and the size of each side of a two-mode network.
    pub sides: Option<[(String, usize); 2]>,
    /// The user did not ask for them.
    pub sides_are_guessed: bool,
    /// One that stands for a node on each side.
    pub shared_name: Option<String>,
    /// The end columns have no name in common, though nothing says that they are sides.
    pub might_be_two_mode: bool,
    pub keeps_directions: bool,
    /// The column that the weights were taken from.
    pub weight: Option<String>,
    pub is_dated: bool,
    /// A column whose header suggests that it holds times.
    pub likely_time: Option<String>,
    /// The file says that its links have a direction.
    pub directed: bool,
    /// The links carry weights or other values.
    pub link_values: bool,
    /// How the file was taken, such as its separator and columns.
    pub reading: Vec<String>,
    /// The names of a workbook's sheets.
    pub sheets: Vec<String>,
    /// What the user should know about the content.
    pub warnings: Vec<String>,
    /// Guesses about a table's layout that may be wrong. Each names the flag that settles it.
    pub doubts: Vec<String>,
    /// Those of their flags that the window has no control for.
    pub remedies: Vec<Remedy>,
}

impl Report {
    /// One line that says what was read, merged and dropped.
    pub fn summary(&self) -> String {
        let mut line = format!(
            "Read {} and {}",
            counted(self.nodes, "node"),
            counted(self.links, if self.keeps_directions { "directed link" } else { "link" })
        );
        line += &format!(" ({}", self.kind.as_deref().unwrap_or(self.format.description()));
        self.reading.iter().for_each(|detail| line += &format!(", {detail}"));
        self.weight.iter().for_each(|column| line += &format!(", weights from {}", quoted(column)));
        line += ")";
        if self.repeats > 0 {
            line += &format!("; merged {}", counted(self.repeats, "repeated link"));
        }
        let dropped = [
            (self.loops > 0).then(|| counted(self.loops, "self-loop")),
            (self.skipped_rows > 0).then(|| format!("{} without a link", counted(self.skipped_rows, "row"))),
            (self.predicted_links > 0).then(|| counted(self.predicted_links, "predicted link")),
            (self.filtered > 0).then(|| format!("{} by --where", counted(self.filtered, "row"))),
            self.drops_directions().then(|| "directions".to_owned()),
            self.drops_values().then(|| "weights and other link values".to_owned()),
        ];
        let dropped: Vec<String> = dropped.into_iter().flatten().collect();
        if !dropped.is_empty() {
            line += &format!("; dropped {}", dropped.join(", "));
        }
        line + "."
    }

    pub fn drops_directions(&self) -> bool {
        self.directed && !self.keeps_directions && self.sides.is_none()
    }

    pub fn drops_values(&self) -> bool {
        self.link_values && self.weight.is_none() && !self.is_dated
    }

    pub fn unused_time(&self) -> Option<&str> {
        self.likely_time.as_deref().filter(|_| !self.is_dated)
    }

    /// What the links were taken to mean or could mean, each with the flag that changes it.
    pub fn notes(&self) -> Vec<String> {
        let two_mode = self.sides.as_ref().map(|[(first, size), (second, other_size)]| {
            let undo = if self.sides_are_guessed { " To read one kind of node, pass --one-mode." } else { "" };
            let sides = format!(
                "{} in {} and {} in {}",
                counted(*size, "node"),
                quoted(first),
                counted(*other_size, "node"),
                quoted(second)
            );
            format!("The network is two-mode, with {sides}, so only pairs across the two are predicted.{undo}")
        });
        let shared = self.shared_name.as_ref().zip(self.sides.as_ref()).map(|(name, sides)| {
            let [first, second] = sides.each_ref().map(|(side, _)| quoted(&crate::graph::qualified(side, name)));
            format!("A name on both sides is two nodes, such as {first} and {second}.")
        });
        let offers = [
            (
                self.might_be_two_mode,
                "No name is in both end columns. If they hold two kinds of node, pass --two-mode.",
            ),
            (self.drops_directions(), "The file gives its links a direction. To predict that too, pass --directed."),
            (
                self.drops_values() && self.filtered == 0,
                "The links carry values. To use one, pass --weight or --where.",
            ),
        ];
        two_mode
            .into_iter()
            .chain(shared)
            .chain(
                self.unused_time()
                    .map(|column| format!("To learn how links really arrive, pass --time {}.", quoted(column))),
            )
            .chain(offers.into_iter().filter(|offer| offer.0).map(|offer| offer.1.into()))
            .collect()
    }

    pub(super) fn doubt(&mut self, doubt: String, remedy: Remedy) {
        self.doubts.push(doubt);
        self.remedies.push(remedy);
    }

    /// Whether a table was read by a guess that the user should check.
    #[cfg(any(feature = "gui", test))]
    pub fn in_doubt(&self) -> bool {
        !self.doubts.is_empty()
    }

    /// The doubts, then the warnings.
    pub fn cautions(&self) -> impl Iterator<Item = &String> {
        self.doubts.iter().chain(&self.warnings)
    }
}

/// "1 node", "2,834 links".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    #[test]
    fn counts_are_grouped_and_plural() {
        let texts = [1, 999, 1000, 1_049_866].map(|count| super::counted(count, "link"));
        assert_eq!(texts, ["1 link", "999 links", "1,000 links", "1,049,866 links"]);
    }
}
