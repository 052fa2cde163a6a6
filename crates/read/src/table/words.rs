//! The words that people put in headers.

use super::rows::Row;
use crate::text::titles::{listed, plain, words};

/// Headers wider than this are searched only this far for the ends.
const SEARCHED_COLUMNS: usize = 64;

/// Headers that almost surely name the ends: each first end, with the second ends that go with it.
const USUAL: &[(&str, &str)] = &[
    ("source", "target destination dest sink cible"),
    ("from", "to"),
    ("src", "dst tgt trg dest target"),
    ("origin", "destination dest"),
    ("quelle", "ziel"),
    ("origen", "destino"),
    ("origem", "destino"),
    ("来源", "目标"),
    ("源", "目标"),
    ("источник", "цель"),
];

/// Headers that may name the ends, but could also be names of nodes or parts of names.
const POSSIBLE: &[(&str, &str)] = &[
    ("head", "tail"),
    ("sender", "receiver recipient"),
    ("bait", "prey"),
    ("predator", "prey"),
    ("consumer", "resource"),
    ("parent", "child"),
    ("citing", "cited"),
    ("follower", "followee followed following"),
    ("subject", "object"),
    ("ego", "alter"),
    ("tf", "target"),
    ("regulator", "target"),
    ("ligand", "receptor"),
    ("pre", "post"),
    ("von", "nach zu"),
    ("row", "col column"),
    ("1", "2"),
    ("a", "b"),
    ("i", "j"),
    ("u", "v"),
    ("x", "y"),
    ("0", "1"),
    ("one", "two"),
    ("first", "second"),
    ("left", "right"),
    ("start", "end"),
];

const VALUES: &str = "weight weights w score value count time timestamp date year type interaction relation sign \
    distance length strength confidence probability rating frequency freq directed";
const ROW_NUMBERS: &str = "id index idx no nr n row rowid unnamed0 edge edgeid key suid";

/// Whether a column of this name holds a value of each link, such as a weight.
pub(super) fn names_a_value(header: &str) -> bool {
    words(header).last().is_some_and(|word| listed(VALUES, word))
}

pub(super) fn names_a_time(header: &str) -> bool {
    words(header).iter().any(|word| listed("time timestamp date datetime year", word))
}

/// Whether a column of this name says which node a row is about.
pub(super) fn names_a_key(header: &str) -> bool {
    listed("id node nodeid name label vertex key", &plain(header))
}

/// Whether a column of this name may only number the rows.
pub(super) fn names_row_numbers(header: &str) -> bool {
    let header = plain(header);
    header.is_empty() || listed(ROW_NUMBERS, &header)
}

/// How surely two headers name the ends of links.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Confidence {
    /// `source` and `target`.
    Certain,
    /// `Source airport` and `Target airport`.
    Likely,
    /// `gene1` and `gene2`.
    Possible,
}

fn confidence(a: &[String], b: &[String]) -> Option<Confidence> {
    let paired = |pairs: &[(&str, &str)], a: &str, b: &str| {
        pairs.iter().any(|&(first, seconds)| (first == a && listed(seconds, b)) || (first == b && listed(seconds, a)))
    };
    let mut differing = a.iter().zip(b).filter(|(a, b)| a != b);
    match (differing.next(), differing.next()) {
        (Some((x, y)), None) if a.len() == b.len() && paired(USUAL, x, y) => {
            Some(if a.len() == 1 { Confidence::Certain } else { Confidence::Likely })
        }
        (Some((x, y)), None) if a.len() == b.len() && paired(POSSIBLE, x, y) => Some(Confidence::Possible),
        _ => a.iter().any(|x| b.iter().any(|y| paired(USUAL, x, y))).then_some(Confidence::Possible),
    }
}

/// The pairs of columns whose headers go together as ends, surest first.
pub(super) fn end_pairs<'a>(headers: impl Iterator<Item = &'a str>) -> Vec<(Confidence, [usize; 2])> {
    let headers = headers.take(SEARCHED_COLUMNS).enumerate().filter(|(_, header)| !names_a_value(header));
    let headers: Vec<(usize, Vec<String>)> = headers.map(|(column, header)| (column, words(header))).collect();
    let mut pairs = Vec::new();
    for (at, (first, a)) in headers.iter().enumerate() {
        for (second, b) in &headers[at + 1..] {
            pairs.extend(confidence(a, b).map(|confidence| (confidence, [*first, *second])));
        }
    }
    pairs.sort_unstable();
    pairs
}

pub(crate) fn has_usual_ends(row: &Row) -> bool {
    let wordy = row.texts().take(SEARCHED_COLUMNS).filter(|text| text.contains(char::is_alphabetic)).count() >= 2;
    wordy && end_pairs(row.texts()).first().is_some_and(|&(confidence, _)| confidence <= Confidence::Likely)
}

/// Whether `text` is one of the usual names of an end.
pub(super) fn names_an_end(text: &str) -> bool {
    let text = plain(text);
    USUAL.iter().any(|&(first, seconds)| first == text || listed(seconds, &text))
}

/// Whether the one header names where a link starts, and the other where it ends.
pub(super) fn leads_to(start: &str, end: &str) -> bool {
    let (start, end) = (words(start), words(end));
    let has = |words: &[String], others: &[String], list: &str| {
        words.iter().any(|word| listed(list, word) && !others.contains(word))
    };
    USUAL.iter().any(|(first, seconds)| has(&start, &end, first) && has(&end, &start, seconds))
}

/// The two columns whose headers go together best as ends.
pub(crate) fn likeliest_ends<'a>(headers: impl Iterator<Item = &'a str>) -> Option<[usize; 2]> {
    end_pairs(headers).first().map(|pair| pair.1)
}

/// The two columns that say what people call the `ends`, in their order, as BioGRID's official symbols do.
pub(crate) fn label_columns(headers: &[&str], ends: [usize; 2]) -> Option<[usize; 2]> {
    let is_label = |column: &usize| {
        let words = words(headers[*column]);
        let has = |list: &str| words.iter().any(|word| listed(list, word));
        has("symbol genesymbol label") || (has("name") && (words.len() == 2 || has("preferred gene")))
    };
    let own_words = |column: usize, other: usize| {
        let others = words(headers[other]);
        words(headers[column]).into_iter().filter(|word| !others.contains(word)).collect::<Vec<_>>()
    };
    if ends.iter().any(|&end| end >= headers.len() || is_label(&end)) {
        return None;
    }
    let pairs = end_pairs(headers.iter().copied()).into_iter().flat_map(|(_, [a, b])| [[a, b], [b, a]]);
    // `Symbol A` goes with `Gene A`.
    let goes_with = |[a, b]: [usize; 2]| {
        own_words(a, b) == own_words(ends[0], ends[1]) && own_words(b, a) == own_words(ends[1], ends[0])
    };
    pairs.filter(|pair| pair.iter().all(is_label)).find(|&pair| goes_with(pair))
}
