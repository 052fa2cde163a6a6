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

/// What a column is about, if its title says that it is not about nodes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// A weight, a relation or another value of each link.
    Value,
    Time,
    RowNumbers,
    /// A port, which is a number in a table of network traffic and a name in one of shipping.
    Port,
}

/// The last words of the titles that name each subject.
const SUBJECTS: [(Subject, &str); 3] = [
    (
        Subject::Value,
        "weight weights w score value count type interaction relation relationship rel predicate metaedge sign \
        distance length strength confidence probability rating frequency freq directed layer",
    ),
    (Subject::Time, "time timestamp date datetime year"),
    (Subject::Port, "port"),
];
const ROW_NUMBERS: &str = "id index idx no nr n row rowid unnamed0 edge edgeid key suid";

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
    "pollinator visitor",
    "site plot locality",
    "species taxon otu",
];
/// Words for how one node relates to another of its own kind.
const ROLES: &str =
    "friend follower followee following neighbour neighbor contact partner peer manager parent child other related";
const IDENTIFIERS: &str = "id ids no nr number key code index idx name";

/// The words of a title. Recommender tools append a type to it, as in `user_id:token`, which is left out.
fn title_words(title: &str) -> Vec<String> {
    words([":token", ":float"].iter().find_map(|kind| title.strip_suffix(kind)).unwrap_or(title))
}

pub(super) fn has_word(title: &str, list: &str) -> bool {
    title_words(title).iter().any(|word| listed(list, word))
}

/// What a title says that its column holds: "user" for `userId`.
fn noun(title: &str) -> Option<String> {
    title_words(title).into_iter().rfind(|word| !listed(IDENTIFIERS, word)).map(singular)
}

/// A kind of node without the ending of `users` or `userid`. Any other word stays as it is.
fn singular(word: String) -> String {
    let bare = [word.strip_suffix("id"), word.strip_suffix('s')].into_iter().flatten();
    bare.map(String::from).find(|bare| kind_of(bare).is_some()).unwrap_or(word.clone())
}

fn kind_of(word: &str) -> Option<usize> {
    KINDS.iter().position(|kinds| listed(kinds, word))
}

pub(super) fn subject_of(title: &str) -> Option<Subject> {
    let plain = plain(title);
    if plain.is_empty() || listed(ROW_NUMBERS, &plain) {
        return Some(Subject::RowNumbers);
    }
    let noun = noun(title)?;
    SUBJECTS.iter().find(|(_, words)| listed(words, &noun)).map(|subject| subject.0)
}

/// Whether a column of this name holds a value of each link, such as a weight or a time.
pub(super) fn names_a_value(title: &str) -> bool {
    matches!(subject_of(title), Some(Subject::Value | Subject::Time))
}

/// Whether a title is a plural such as `calls`, which heads a count more often than an id.
pub(super) fn names_an_amount(title: &str) -> bool {
    !names_an_identifier(title)
        && noun(title).is_some_and(|noun| {
            noun.len() > 3 && noun.ends_with('s') && !noun.ends_with("ss") && kind_of(&noun).is_none()
        })
}

pub(super) fn names_a_time(title: &str) -> bool {
    SUBJECTS.iter().any(|(subject, words)| *subject == Subject::Time && has_word(title, words))
}

/// Whether a column of this name says which node a row is about.
pub(super) fn names_a_key(title: &str) -> bool {
    listed("id node nodeid name label vertex key", &plain(title))
}

/// Whether a title is like `person_id`.
pub(super) fn names_an_identifier(title: &str) -> bool {
    matches!(&title_words(title)[..], [_, .., last] if listed(IDENTIFIERS, last))
}

/// Whether `name` is what a spreadsheet, R or pandas calls a row or a column of sums.
pub(super) fn names_a_sum(name: &str) -> bool {
    let sums = "total totals grandtotal sum sums all overall margin rowtotal columntotal rowsum colsum rowsums colsums \
        summe gesamt gesamtergebnis totale totaal totalgénéral totalgeneral 合计 总计 合計 итого";
    listed(sums, &plain(name))
}

/// Whether the titles are well-known kinds of node that cannot name the same things, as `drug` and `gene` are.
pub(super) fn name_different_kinds(titles: [&str; 2]) -> bool {
    let kinds = titles.map(|title| title_words(title).into_iter().map(singular).rfind(|word| kind_of(word).is_some()));
    let [Some(first), Some(second)] = &kinds else { return false };
    // Only drugs and the like have targets that are another kind of node. Elsewhere a target is just the other end.
    let is_other_end =
        |own: &str, other: &str| own == "target" && !listed("drug compound chemical ligand mirna microrna", other);
    kind_of(first) != kind_of(second) && !is_other_end(first, second) && !is_other_end(second, first)
}

/// Whether the titles are missing, or only say which end is which.
pub(super) fn are_plain_ends(titles: [&str; 2]) -> bool {
    let [first, second] = titles.map(noun);
    let is_role = |title: &&str| has_word(title, ROLES) || (has_word(title, "target") && !name_different_kinds(titles));
    first.is_none() || second.is_none() || first == second || titles.iter().any(is_role) || names_ends(titles)
}

/// Whether the two titles go together as the ends of links.
pub(crate) fn names_ends(titles: [&str; 2]) -> bool {
    !end_pairs(titles.into_iter()).is_empty()
}

/// Whether two cells of `row` are well-known titles, such as `host` and `relation`.
pub(super) fn are_usual_titles(row: &Row) -> bool {
    let is_usual = |text: &&str| {
        matches!(&title_words(text)[..], [word] if kind_of(&singular(word.clone())).is_some()) || names_a_value(text)
    };
    row.texts().take(SEARCHED_COLUMNS).filter(is_usual).count() >= 2
}

/// What the name of a sheet, or of a file in an archive, says about its holding the links.
pub(crate) fn name_points(name: &str) -> f64 {
    let has = |parts: &[&str]| f64::from(parts.iter().any(|part| plain(name).contains(part)));
    2.5 * has(&["edge", "link", "interaction"]) - 2.5 * has(&["node", "vertices"])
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

/// Whether two of `headers` name the ends with more than a hint.
pub(super) fn has_likely_ends<'a>(headers: impl Iterator<Item = &'a str>) -> bool {
    end_pairs(headers).first().is_some_and(|&(confidence, _)| confidence <= Confidence::Likely)
}

pub(super) fn has_usual_ends(row: &Row) -> bool {
    let wordy = row.texts().take(SEARCHED_COLUMNS).filter(|text| text.contains(char::is_alphabetic)).count() >= 2;
    wordy && has_likely_ends(row.texts())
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
pub(crate) fn label_columns(headers: &[impl AsRef<str>], ends: [usize; 2]) -> Option<[usize; 2]> {
    let headers: Vec<&str> = headers.iter().take(SEARCHED_COLUMNS).map(AsRef::as_ref).collect();
    let is_label = |column: &usize| {
        let words = words(headers[*column]);
        let has = |list: &str| words.iter().any(|word| listed(list, word));
        has("symbol genesymbol label") || (has("name") && (words.len() == 2 || has("preferred gene")))
    };
    let own_words = |column: usize, other: usize| {
        let others = words(headers[other]);
        words(headers[column]).into_iter().filter(|word| !others.contains(word)).collect::<Vec<_>>()
    };
    if ends.iter().any(|&end| end >= headers.len() || is_label(&end)) || !(0..headers.len()).any(|at| is_label(&at)) {
        return None;
    }
    let pairs = end_pairs(headers.iter().copied()).into_iter().flat_map(|(_, [a, b])| [[a, b], [b, a]]);
    // `Symbol A` goes with `Gene A`.
    let goes_with = |[a, b]: [usize; 2]| {
        own_words(a, b) == own_words(ends[0], ends[1]) && own_words(b, a) == own_words(ends[1], ends[0])
    };
    pairs.filter(|pair| pair.iter().all(is_label)).find(|&pair| goes_with(pair))
}
