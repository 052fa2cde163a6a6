//! Lists of names as people type and paste them, with any usual separator.

use hyperlens_graph::{Network, NodeId};

use super::lookup::Lookup;

/// Of two that find equally many names, the earlier is taken.
const SEPARATORS: [char; 5] = ['\n', '\t', ',', ';', '|'];

type Find<'f> = &'f dyn Fn(&str) -> Option<NodeId>;

/// The nodes that a list names, and the names in it that are no node's.
#[derive(Debug, Default, PartialEq)]
pub struct NameList {
    pub nodes: Vec<NodeId>,
    pub unknown: Vec<String>,
}

impl NameList {
    /// A separator or a space parts two names, unless the name is in double quotes or is found with it. Case matters
    /// only where it tells two nodes apart. A name that both sides have means the node on `side`.
    pub fn read(text: &str, side: usize, network: &Network) -> Self {
        let lookup = Lookup::new(network);
        let find = |name: &str| lookup.find_typed(side, name).or_else(|| lookup.find_typed(side, bare(name)));
        Self::of_text(text, &SEPARATORS, &find)
    }

    /// Names may hold separators too, as in `sp|P04637|P53`, so `text` is cut first by the one that finds the most.
    fn of_text(text: &str, separators: &[char], find: Find) -> Self {
        if let Some(node) = find(text) {
            return Self { nodes: vec![node], unknown: Vec::new() };
        }
        let cuts = separators.iter().rev().map(|&separator| (separator, split_outside_quotes(text, separator)));
        let found_in = |pieces: &[&str]| pieces.iter().filter(|piece| find(piece).is_some()).count();
        let Some((used, pieces)) = cuts.filter(|cut| cut.1.len() > 1).max_by_key(|cut| found_in(&cut.1)) else {
            return Self::of_words(text, find);
        };
        let (others, mut list) =
            (Vec::from_iter(separators.iter().copied().filter(|&one| one != used)), Self::default());
        for piece in pieces {
            match Self::of_text(piece, &others, find) {
                Self { nodes, unknown } if nodes.is_empty() && unknown.len() > 1 => {
                    list.unknown.push(bare(piece).into())
                }
                Self { nodes, unknown } => {
                    list.nodes.extend(nodes);
                    list.unknown.extend(unknown);
                }
            }
        }
        list
    }

    /// Reads a text with no separator, which is one name unless at least half of its words are names.
    fn of_words(text: &str, find: Find) -> Self {
        let words = || text.split_whitespace();
        match bare(text).strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(quoted) => Self::of_names([quoted.replace("\"\"", "\"").as_str()], find),
            None if 2 * words().filter_map(find).count() >= words().count() => Self::of_names(words(), find),
            None => Self::of_names([text], find),
        }
    }

    pub(super) fn of_names<'n>(names: impl IntoIterator<Item = &'n str>, find: Find) -> Self {
        let mut list = Self::default();
        for name in names {
            match find(name) {
                Some(node) => list.nodes.push(node),
                None => list.unknown.extend(Some(bare(name)).filter(|name| !name.is_empty()).map(String::from)),
            }
        }
        list
    }

    /// A list that reads back as `nodes`, also where it stands for a group.
    pub fn spell(nodes: impl Iterator<Item = NodeId>, network: &Network) -> String {
        let is_plain = |letter: char| letter.is_alphanumeric() || "_-.:".contains(letter);
        let spelled = |name: &str| match name.chars().all(is_plain) {
            true => name.to_owned(),
            false => format!("\"{}\"", name.replace('"', "\"\"")),
        };
        nodes.map(|node| spelled(network.name(node))).collect::<Vec<_>>().join(",")
    }
}

/// `name` without the brackets and single quotes of a list that is copied from code.
fn bare(name: &str) -> &str {
    name.trim_matches(|letter: char| letter.is_whitespace() || "[]{}'".contains(letter))
}

fn split_outside_quotes(text: &str, separator: char) -> Vec<&str> {
    // A lone quote, such as a mark for inches, must not swallow the rest.
    let (has_pairs, mut is_quoted) = (text.matches('"').count().is_multiple_of(2), false);
    let parts = |letter: char| {
        is_quoted ^= has_pairs && letter == '"';
        !is_quoted && letter == separator
    };
    text.split(parts).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn network() -> Network {
        Network::from_links([("TP53", "MDM2"), ("Homo_sapiens", "Li, J"), ("a \"b\"\n=c", "Mdm2")])
    }

    #[test]
    fn any_usual_separator_will_do_and_what_is_not_found_is_told() {
        let lists = [
            "TP53,MDM2,Homo_sapiens,Felis catus",
            "tp53; MDM2;homo sapiens ; Felis catus;",
            "TP53\r\nMDM2\r\n\r\nHomo sapiens\r\nFelis catus\r\n",
            "TP53 MDM2\tHomo_sapiens|Felis catus",
            "['TP53', 'MDM2', 'Homo_sapiens', 'Felis catus']",
            "[\"TP53\", \"MDM2\", \"Homo_sapiens\", \"Felis catus\"]",
        ];
        for text in lists {
            let expected = NameList { nodes: vec![0, 1, 2], unknown: vec!["Felis catus".into()] };
            assert_eq!(NameList::read(text, 0, &network()), expected, "{text}");
        }
        let read = NameList::read("Li, J\nmdm2", 0, &network());
        assert_eq!(read, NameList { nodes: vec![3], unknown: vec!["mdm2".into()] });
    }

    #[test]
    fn a_name_may_hold_another_separator_than_the_list_does() {
        let network = Network::from_links([("sp|P1|A", "sp|P2|B"), ("Li, J", "Wu, X"), ("a;b", "c;d")]);
        let read = |text| NameList::read(text, 0, &network);
        assert_eq!(read("sp|P1|A,sp|P9|Z,sp|P2|B"), NameList { nodes: vec![0, 1], unknown: vec!["sp|P9|Z".into()] });
        assert_eq!([read("Li, J; Wu, X").nodes, read("a;b,c;d").nodes], [[2, 3], [4, 5]]);
    }

    #[test]
    fn a_spelled_list_reads_back() {
        let read = NameList::read(&NameList::spell(0..6, &network()), 0, &network());
        assert_eq!(read, NameList { nodes: (0..6).collect(), unknown: Vec::new() });
    }
}
