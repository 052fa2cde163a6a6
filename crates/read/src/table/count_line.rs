//! A first line that gives the numbers of nodes and links, and only looks like a link.

use hashbrown::HashSet;
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{flag_named, flag_set, message};

use super::layout::Table;
use crate::fault::{Parsed, count_line_ends};
use crate::limits::declared_count;
use crate::question::{Answer, Question};

impl Table<'_> {
    /// Passes over the first row if both of its counts match the rest of the file.
    pub(super) fn skip_count_line(&mut self) -> Parsed<()> {
        let [row, next, ..] = self.body() else { return Ok(()) };
        let counts: Option<Vec<u64>> = row.texts().map(declared_count).collect();
        let (nodes, links) = match counts.as_deref() {
            Some(&[nodes, links]) => (nodes, links),
            Some(&[nodes, again, links]) if nodes == again => (nodes, links),
            _ => return Ok(()),
        };
        let lines = count_line_ends(&self.text.as_bytes()[next.offset..]) + 1;
        if links > lines || 4 * (links + 10) < lines {
            return Ok(());
        }
        let (mut rows, mut names) = (0, HashSet::new());
        self.rows_from(self.first + 1).for_each(|row| {
            rows += 1;
            names.extend(row.cells.iter().take(2).map(|cell| cell.text.clone()));
            Ok(())
        })?;
        let is_node = |count: u64| names.contains(count.to_string().as_str());
        let within = |name: &str| declared_count(name).is_some_and(|number| number <= nodes);
        let (exact, roomy) = (names.len() as u64 == nodes, names.iter().all(|name| within(name)));
        let links_match = links == rows || (2 * links == rows && exact);
        if !links_match || names.len() as u64 > nodes || !(exact || roomy) {
            return Ok(());
        }
        let (line, narrower) = (row.line, row.cells.len() != next.cells.len());
        // Where the second count is also a node, the line is a perfectly good link.
        let could_be_link = !narrower && (is_node(links) || (!exact && is_node(nodes)));
        let as_counts = Answer::new("take it as the counts of nodes and links", [flag_set("skip", line)]);
        let as_link = Answer::new("read it as a link", [flag_named("no-header")]);
        if could_be_link && !(exact && is_node(nodes)) {
            let text = message![Line(line), " was read as a link, though it may count the nodes and links"];
            self.report.ask(Question::open(text, [as_link, as_counts]));
            return Ok(());
        }
        let could_be_leaf = rows < 10 || names.iter().any(|name| declared_count(name).is_some_and(|n| n >= links - 1));
        if could_be_link || !exact || (could_be_leaf && !narrower) {
            let text = message![Line(line), " was taken as the counts of nodes and links"];
            self.report.ask(Question::open(text, [as_counts, as_link]));
        }
        self.first += 1;
        Ok(())
    }
}
