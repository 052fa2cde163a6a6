//! Checks the names that were read from a table for signs of a misreading.
//!
//! Nothing here changes the network. Each finding is a question, or a warning that says what to do.

use hyperlens_graph::{Message, NodeId, counted, flag_set, message, quoted};

use crate::build::builder::Builder;
use crate::question::{Answer, Question};
use crate::report::Report;
use crate::text::cells::{MISSING_WORDS, is_date};
use crate::text::titles::{listed, words};

/// What people write when they have no name, in lower case and without punctuation.
const PLACEHOLDERS: &str = "unknown unk na nd none null nil nan missing undefined unassigned unidentified unmapped \
    unmatched unresolved unspecified unnamed unclassified unavailable undetermined blank empty other tbd anonymous \
    deleted";
/// What follows "no" or "not" in a placeholder such as `no:match` or `NotFound`.
const DENIED: &str = "match matches matched hit hits id name data value entry result symbol gene info record mapping \
    mapped found available applicable assigned known given listed reported specified determined identified set";
const MONTHS: &str = "jan feb mar mrz mär apr may mai jun jul aug sep sept oct okt nov dec dez";
/// A symbol or a code of up to this many letters can equal a placeholder by chance.
const LONGEST_CHANCE_NAME: usize = 5;
const SHOWN_NAMES: usize = 3;
/// Human genes have about this many names that a spreadsheet takes for dates.
const MOST_IGNORED: usize = 30;

/// Each node's name as the table has it, and the number of rows that it is on.
struct NodeRows<'a>(Vec<(&'a str, u32)>);

pub fn check(builder: &mut Builder) {
    let mut nodes = NodeRows((0..builder.node_count() as NodeId).map(|node| (builder.plain_name(node), 0)).collect());
    builder.links.without_loops().flat_map(<[NodeId; 2]>::from).for_each(|node| nodes.0[node as usize].1 += 1);
    let mut found = Report::default();
    nodes.placeholders(&mut found);
    nodes.mangled_by_a_spreadsheet(builder, &mut found);
    nodes.lost_zeros(&mut found);
    nodes.swallowed_rows(&mut found);
    builder.report.add_cautions(found);
}

fn is_digits(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `name` says that there is no name, perhaps after a prefix as in `uniprot:unknown`.
fn is_placeholder(name: &str) -> bool {
    let says_none = |text: &str| {
        let plain = words(text).concat();
        let is_denial = ["not", "no"].iter().filter_map(|no| plain.strip_prefix(no)).any(|rest| listed(DENIED, rest));
        is_denial || listed(PLACEHOLDERS, &plain) || text.bytes().all(|byte| b".-?_*".contains(&byte))
    };
    says_none(name) || name.rsplit_once(':').is_some_and(|(_, own)| says_none(own))
}

/// Whether `name` looks like what a spreadsheet makes of names such as SEPT2 and 2310009E13.
fn is_mangled(name: &str) -> bool {
    // Nearly every name is let off here, which spares a large network the tests below.
    if !name.contains(['-', ' ', '/', '.', '+']) {
        return false;
    }
    let is_number = |part: &&str| is_digits(part) && [1, 2, 4].contains(&part.len());
    let has_month = || {
        let parts: Vec<&str> = name.split(['-', ' ', '/', '.']).filter(|part| !part.is_empty()).collect();
        let has_a_month = parts.iter().take(2).any(|part| listed(MONTHS, &part.to_lowercase()));
        has_a_month
            && (2..=3).contains(&parts.len())
            && parts.iter().copied().filter(is_number).count() + 1 == parts.len()
    };
    let is_dotted = name.len() == 10 && name.split('.').map(str::len).eq([2, 2, 4]) && name.split('.').all(is_digits);
    let is_scientific = name.contains("E+") && name.parse::<f64>().is_ok();
    (name.len() <= 11 && has_month()) || (is_date(name) && name.contains(['-', '/'])) || is_dotted || is_scientific
}

/// Asks whether to keep `names` as nodes.
fn keep_or_ignore(text: Message, names: &[&str]) -> Question {
    let them = if names.len() == 1 { "it" } else { "them" };
    let leave_out = Answer::new(format!("leave {them} out"), names.iter().map(|name| flag_set("ignore", name)));
    Question::open(text, [Answer::new(format!("keep {them}"), []), leave_out])
}

impl NodeRows<'_> {
    fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|node| node.0)
    }

    fn share(&self, test: impl Fn(&str) -> bool) -> f64 {
        self.names().filter(|name| test(name)).count() as f64 / self.0.len() as f64
    }

    /// Finds a word for "no name", which becomes a false hub with the links of every unnamed node.
    fn placeholders(&self, found: &mut Report) {
        let most = self.0.iter().map(|node| node.1).max().unwrap_or(0);
        let mean = self.0.iter().map(|node| f64::from(node.1)).sum::<f64>() / self.0.len() as f64;
        let numbered = self.share(is_digits);
        let is_negative = |name: &str| name.strip_prefix('-').is_some_and(is_digits);
        let is_odd_one_out = numbered >= 0.7 && self.names().filter(|name| is_negative(name)).count() == 1;
        let may_be_a_vocabulary = self.share(|name| name.chars().all(char::is_alphabetic)) > 0.8;
        let is_suspect = |&&(name, rows): &&(&str, u32)| {
            let is_hub = rows >= 3 && (3 * rows >= 2 * most || f64::from(rows) >= 10.0 * mean);
            // One word can be a name by chance, as "unknown" is among words and UNK among genes. "No match" cannot.
            let is_telling = || {
                let is_long = !may_be_a_vocabulary && name.len() > LONGEST_CHANCE_NAME;
                rows >= 2 && name.len() < 32 && (is_long || words(name).len() > 1)
            };
            let is_numbered = name.ends_with(|letter: char| letter.is_ascii_digit());
            MISSING_WORDS.contains(&name)
                || (is_odd_one_out && is_negative(name))
                || (!is_numbered && (is_hub || is_telling()) && is_placeholder(name))
                || (is_hub && numbered < 0.1 && name == "0")
        };
        for (name, rows) in self.0.iter().filter(is_suspect).take(SHOWN_NAMES) {
            let rows = counted(*rows as usize, "row");
            found.ask(keep_or_ignore(
                message![quoted(name), " was read as a node, on {rows}, but may mean none"],
                &[name],
            ));
        }
    }

    /// Finds dates among the names. If one end of every link is a date, the nodes really are dates.
    fn mangled_by_a_spreadsheet(&self, builder: &Builder, found: &mut Report) {
        // A date that has lost its format is the number of days since 1900.
        let is_day_number =
            |name: &str| name.len() == 5 && name.parse().is_ok_and(|days: u32| (36_526..50_000).contains(&days));
        let has_other_numbers = self.names().any(|name| is_digits(name) && !is_day_number(name));
        let is_suspect = |name: &str| match is_digits(name) {
            true => !has_other_numbers && is_day_number(name),
            false => name.len() <= 24 && name.contains(|letter: char| letter.is_ascii_digit()) && is_mangled(name),
        };
        let suspects: Vec<bool> = self.names().map(is_suspect).collect();
        let mangled: Vec<&str> = self.names().zip(&suspects).filter(|node| *node.1).map(|node| node.0).collect();
        let is_all_dates =
            |end: usize| builder.links.without_loops().all(|link| suspects[<[NodeId; 2]>::from(link)[end] as usize]);
        if mangled.is_empty() || 2 * mangled.len() > self.0.len() || (0..2).any(is_all_dates) {
            return;
        }
        let shown = mangled.iter().take(SHOWN_NAMES).map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
        let text = message![
            "a spreadsheet seems to have turned ",
            counted(mangled.len(), "name"),
            " into dates or numbers ({shown}), as it does with the gene SEPT2 unless that is imported as text"
        ];
        found.ask(keep_or_ignore(text, &mangled[..mangled.len().min(MOST_IGNORED)]));
    }

    fn swallowed_rows(&self, found: &mut Report) {
        if let Some(name) =
            self.names().find(|name| name.split_once('\n').is_some_and(|(_, rest)| rest.contains(['\t', ',', ';'])))
        {
            found.warn(message![quoted(name), " was read as one name";
                "if its quotes have swallowed a row, remove them"]);
        }
    }

    /// Finds codes of one length, of which some also occur without their leading zeros.
    fn lost_zeros(&self, found: &mut Report) {
        let padded: hashbrown::HashSet<&str> =
            self.names().filter(|name| name.len() > 1 && name.starts_with('0') && is_digits(name)).collect();
        let Some(width) = padded.iter().map(|name| name.len()).max() else { return };
        let is_twin =
            |name: &&str| name.len() < width && is_digits(name) && padded.contains(format!("{name:0>width$}").as_str());
        let are_codes = padded.iter().all(|name| name.len() == width) && self.share(|name| name.len() == width) >= 0.5;
        if let Some(short) = self.names().find(is_twin).filter(|_| are_codes) {
            found.warn(message!["\"{short}\" and \"{short:0>width$}\" were read as two nodes";
                "if a spreadsheet has dropped the zeros, restore them"]);
        }
    }
}
