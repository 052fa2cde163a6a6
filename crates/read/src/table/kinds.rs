//! Whether a table's two end columns hold different kinds of node, or no nodes at all.

use hyperlens_graph::{flag_named, flag_set, message, quoted};

use super::layout::Table;
use super::words;
use crate::build::builder::Builder;
use crate::build::sides::AMPLE_LINKS;
use crate::text::titles::{listed, words};

/// Kinds of node. Words in one entry can name the same nodes, and words in different entries cannot.
const KINDS: &[&str] = &[
    "user customer client member reviewer reader listener buyer student patient person author actor director player",
    "movie film item product book song track album artist game anime recipe business restaurant course question",
    "paper article publication document post page repo repository project",
    "tag genre category topic keyword term word skill",
    "group club team event board company venue order basket",
    "drug compound chemical ligand",
    "mirna microrna",
    "gene protein target",
    "disease phenotype symptom",
    "virus pathogen parasite",
    "host",
    "plant",
    "pollinator",
];
/// Words for how one node relates to another of its own kind.
const ROLES: &str =
    "friend follower followee following neighbour neighbor contact partner peer manager parent child other related";
const IDENTIFIERS: &str = "id ids no nr number key code index idx";

/// What a header says that its column holds: "user" for `userId`.
fn subject(header: &str) -> Option<String> {
    let word = words(header).into_iter().rfind(|word| !listed(IDENTIFIERS, word))?;
    let is_kind = |word: &&str| KINDS.iter().any(|kinds| listed(kinds, word));
    let bare = [word.strip_suffix("id"), word.strip_suffix('s')].into_iter().flatten().find(is_kind).map(String::from);
    bare.or(Some(word))
}

/// The entry of [`KINDS`] that holds a header's subject.
fn kind(header: &str) -> Option<usize> {
    subject(header).and_then(|word| KINDS.iter().position(|kinds| listed(kinds, &word)))
}

/// Whether `text` is just a word such as `virus` or `hosts`.
pub(super) fn is_a_kind_of_node(text: &str) -> bool {
    words(text).len() == 1 && kind(text).is_some()
}

impl Table<'_> {
    /// The only two columns that are headed by a kind of node, if their kinds differ, as `drug` and `target` do.
    pub(super) fn columns_of_two_kinds(&self) -> Option<[usize; 2]> {
        let kinds = self.header.iter().enumerate().filter_map(|(column, header)| Some((column, kind(header)?)));
        match kinds.collect::<Vec<_>>()[..] {
            [(first, one), (second, other)] if one != other => Some([first, second]),
            _ => None,
        }
    }

    fn end_headers(&self, ends: [usize; 2]) -> [&str; 2] {
        ends.map(|column| self.header.get(column).map_or("", String::as_str))
    }

    /// Whether the headers are missing, or only say which end is which.
    fn has_plain_ends(&self, ends: [usize; 2]) -> bool {
        let headers = self.end_headers(ends);
        let [first, second] = headers.map(subject);
        let is_role = |header: &&str| words(header).iter().any(|word| listed(ROLES, word));
        first.is_none()
            || second.is_none()
            || first == second
            || headers.iter().any(is_role)
            || !words::end_pairs(headers.into_iter()).is_empty()
    }

    /// Before the links are read: keeps the columns' names apart if the user says that they are sides, or if they are
    /// numbers under headers such as `userId` and `movieId`.
    pub(super) fn prepare_sides(&self, ends: [usize; 2], is_numbered: bool, builder: &mut Builder) {
        let headers = self.end_headers(ends);
        let kinds = headers.map(kind);
        let are_different =
            matches!(kinds, [Some(first), Some(second)] if first != second) && !self.has_plain_ends(ends);
        if builder.sides.asked.unwrap_or(is_numbered && are_different) {
            builder.sides.declare(headers);
            builder.sides.are_kept_apart = true;
        }
    }

    /// After the links are read: takes the columns as sides if they share no name, and that is unlikely to be chance.
    pub(super) fn judge_sides(&mut self, ends: [usize; 2], is_numbered: bool, builder: &mut Builder) {
        if builder.sides.asked.is_some() || builder.sides.are_kept_apart {
            return;
        }
        let ([first, second, both], links) = (builder.sides.mark_counts(), builder.links.rows.len());
        let (headers, is_plain) = (self.end_headers(ends), self.has_plain_ends(ends));
        let are_apart = both == 0 && first.min(second) >= 2 && links > first.max(second);
        let is_ample = are_apart && first.min(second) >= 3 && links >= AMPLE_LINKS && links >= first + second;
        let is_id = |header: &&str| {
            words(header).len() > 1 && words(header).last().is_some_and(|word| listed(IDENTIFIERS, word))
        };
        if (are_apart && !is_plain) || (is_ample && !is_numbered) {
            builder.sides.declare(headers);
        } else if is_ample {
            // Numbers may just have been sorted within each row.
            builder.report.might_be_two_mode = true;
        } else if both > 0 && is_numbered && !is_plain && headers.iter().all(is_id) {
            let [first, second] = headers.map(quoted);
            let doubt = message!["a number in {first} was taken as the same node as that number in {second}";
                "if they are two kinds of node, pass ", flag_named("two-mode"), ", and else ", flag_named("one-mode")];
            self.report.doubts.push(doubt);
        }
    }

    /// After the links are read: raises a doubt if the table has one row for each id, with attributes in place of ends.
    pub(super) fn doubt_a_table_of_nodes(&mut self, ends: [usize; 2], builder: &Builder) {
        let (rows, Some(first)) = (self.body(), self.header.first()) else { return };
        let is_key = words::names_a_key(first);
        let has_a_row_each = rows.iter().map(|row| row.get(0)).collect::<hashbrown::HashSet<_>>().len() == rows.len();
        let headers = self.end_headers(ends);
        let are_places = headers
            .iter()
            .all(|header| words(header).iter().any(|word| listed("x y lat latitude lon lng longitude", word)));
        let are_facts = ends[0] == 0
            && builder.sides.mark_counts()[2] == 0
            && !self.header_names_ends()
            && builder.sides.asked.is_none();
        if is_key && has_a_row_each && rows.len() >= 3 && (are_places || are_facts) {
            let [a, b] = headers.map(quoted);
            let doubt = message!["this looks like a table of nodes, yet {a} and {b} were read as the ends of links";
                "open the links and give this file with ", flag_named("nodes"), ", or name the ends with ",
                flag_set("columns", "A,B")];
            self.report.doubts.push(doubt);
        }
    }
}
