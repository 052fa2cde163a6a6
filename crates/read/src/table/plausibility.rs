//! Checks the names that were read from a table for signs of a misreading.
//!
//! Nothing here changes the network. Each finding is a doubt that says what to do.

use hyperlens_graph::{NodeId, counted, flag_set, message, quoted};

use crate::build::builder::Builder;
use crate::options::correction::Correction;
use crate::report::Report;
use crate::text::cells::{MISSING_WORDS, is_date};

/// What people write when they have no name, in lower case and without punctuation.
const PLACEHOLDERS: &str = "unknown unk na none null nil nan missing undefined unassigned unidentified unmapped \
    unspecified unnamed unclassified notfound notavailable notapplicable noid noname nodata blank empty other tbd \
    anonymous deleted";
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const SHOWN_NAMES: usize = 3;

/// Each node's name as the table has it, and the number of rows that it is on.
struct NodeRows<'a>(Vec<(&'a str, u32)>);

pub fn check(builder: &mut Builder) {
    let mut nodes = NodeRows((0..builder.node_count() as NodeId).map(|node| (builder.plain_name(node), 0)).collect());
    builder.links.without_loops().flat_map(<[NodeId; 2]>::from).for_each(|node| nodes.0[node as usize].1 += 1);
    let mut found = Report::default();
    nodes.placeholders(&mut found);
    nodes.mangled_by_a_spreadsheet(&mut found);
    nodes.lost_zeros(&mut found);
    nodes.swallowed_rows(&mut found);
    builder.report.add_cautions(found);
}

fn is_digits(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `name` looks like what a spreadsheet makes of names such as SEPT2 and 2310009E13.
fn is_mangled(name: &str) -> bool {
    let is_day = |part: &str| (1..=2).contains(&part.len()) && is_digits(part);
    let is_month = |part: &str| MONTHS.iter().any(|month| month.eq_ignore_ascii_case(part));
    let mut parts = name.split(['-', ' ', '/']);
    let is_day_and_month = |(a, b)| (is_day(a) && is_month(b)) || (is_month(a) && is_day(b));
    let has_month = parts.next().zip(parts.next()).is_some_and(is_day_and_month);
    let is_scientific = name.contains("E+") && name.parse::<f64>().is_ok();
    (name.len() <= 9 && has_month && parts.all(is_digits)) || (is_date(name) && !name.contains('.')) || is_scientific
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
        let are_words = self.share(is_digits) < 0.1;
        let is_placeholder = |&&(name, rows): &&(&str, u32)| {
            let is_hub = rows >= 3 && (3 * rows >= 2 * most || f64::from(rows) >= 10.0 * mean);
            let is_word = || {
                let plain: String =
                    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect();
                PLACEHOLDERS.split(' ').any(|word| word == plain) || name.bytes().all(|byte| b".-?_*".contains(&byte))
            };
            MISSING_WORDS.contains(&name) || (is_hub && (is_word() || (are_words && ["0", "-1"].contains(&name))))
        };
        for (name, rows) in self.0.iter().filter(is_placeholder).take(SHOWN_NAMES) {
            let (shown, rows) = (quoted(name), counted(*rows as usize, "row"));
            let doubt =
                message!["{shown} was read as a node, on {rows}"; "if it means none, pass ", flag_set("ignore", name)];
            found.doubt(doubt, Correction::Ignore(vec![(*name).into()]));
        }
    }

    /// Finds a few dates among the names. If there are many, the nodes really are dates.
    fn mangled_by_a_spreadsheet(&self, found: &mut Report) {
        // A date that has lost its format is the number of days since 1900.
        let is_day_number =
            |name: &str| name.len() == 5 && name.parse().is_ok_and(|days: u32| (36_526..50_000).contains(&days));
        let has_other_numbers = self.names().any(|name| is_digits(name) && !is_day_number(name));
        let starts_like_one = |name: &&str| name.len() <= 19 && name.contains(|letter: char| letter.is_ascii_digit());
        let mangled = self
            .names()
            .filter(starts_like_one)
            .filter(|name| if is_digits(name) { !has_other_numbers && is_day_number(name) } else { is_mangled(name) });
        let mangled: Vec<&str> = mangled.collect();
        if mangled.is_empty() || 3 * mangled.len() > self.0.len() {
            return;
        }
        let shown = mangled.iter().take(SHOWN_NAMES).map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
        let doubt = message!["a spreadsheet seems to have turned ", counted(mangled.len(), "name"),
            " into dates or numbers ({shown}), as it does with the gene SEPT2";
            "import the original as text, or leave them out with ", flag_set("ignore", "NAME")];
        found.doubt(doubt, Correction::Ignore(mangled.into_iter().map(String::from).collect()));
    }

    fn swallowed_rows(&self, found: &mut Report) {
        if let Some(name) =
            self.names().find(|name| name.split_once('\n').is_some_and(|(_, rest)| rest.contains(['\t', ',', ';'])))
        {
            found.doubts.push(message![quoted(name), " was read as one name";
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
            found.doubts.push(message!["\"{short}\" and \"{short:0>width$}\" were read as two nodes";
                "if a spreadsheet has dropped the zeros, restore them"]);
        }
    }
}
