//! Lists of names as people type and paste them, with any usual separator.

use hyperlens_graph::{Network, NodeId};

use super::lookup::Lookup;

const SEPARATORS: [char; 5] = [',', ';', '\t', '|', '\n'];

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
        let (lookup, mut list) = (Lookup::new(network), Self::default());
        // A list that is copied from code has brackets and single quotes.
        let bare = |name: &'_ str| {
            name.trim_matches(|letter: char| letter.is_whitespace() || "[]{}'".contains(letter)).to_owned()
        };
        let find = |name: &str| lookup.find_typed(side, name).or_else(|| lookup.find_typed(side, &bare(name)));
        let mut add = |name: &str| match find(name) {
            Some(node) => list.nodes.push(node),
            None => list.unknown.extend(Some(bare(name)).filter(|name| !name.is_empty())),
        };
        for line in split_outside_quotes(text, &['\n']) {
            let pieces = if find(line).is_some() { vec![line] } else { split_outside_quotes(line, &SEPARATORS) };
            for piece in pieces.into_iter().map(str::trim) {
                let words = || piece.split_whitespace();
                let are_words = || 2 * words().filter(|word| find(word).is_some()).count() >= words().count();
                match bare(piece).strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
                    Some(quoted) => add(&quoted.replace("\"\"", "\"")),
                    None if find(piece).is_none() && are_words() => words().for_each(&mut add),
                    None => add(piece),
                }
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

fn split_outside_quotes<'t>(text: &'t str, separators: &[char]) -> Vec<&'t str> {
    // A lone quote, such as a mark for inches, must not swallow the rest.
    let (has_pairs, mut is_quoted) = (text.matches('"').count().is_multiple_of(2), false);
    let parts = |letter: char| {
        is_quoted ^= has_pairs && letter == '"';
        !is_quoted && separators.contains(&letter)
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
    fn a_spelled_list_reads_back() {
        let read = NameList::read(&NameList::spell(0..6, &network()), 0, &network());
        assert_eq!(read, NameList { nodes: (0..6).collect(), unknown: Vec::new() });
    }
}
