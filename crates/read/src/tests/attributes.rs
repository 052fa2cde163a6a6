//! The types of node attributes, as a file gives them and as a project has saved them.

use super::companions::with_companion;
use super::opened;
use crate::project::{MAGIC, VERSION, tags};

#[test]
fn a_node_table_with_missing_values_and_decimal_commas_gives_numbers() {
    let read = with_companion("--nodes", "id;age;unasked;zip\n1;41,5;NA;02134\n2;NA;NA;10001\n3;7;NA;NA\n").unwrap();
    let [age, zip] = &read.network.attributes[..] else { panic!("{:?}", read.network.attributes) };
    assert_eq!(age.numbers, Some(vec![Some(41.5), None, Some(7.0)]));
    assert_eq!(zip.values, ["02134", "10001", ""]);
    assert_eq!(read.report.cautions().count(), 0);
}

#[test]
fn the_attributes_of_a_project_stay_as_they_were_saved() {
    let count = |count: usize| (count as u32).to_le_bytes().to_vec();
    let text = |text: &str| [count(text.len()), text.into()].concat();
    let (names, link) = ([count(2), text("a"), text("b")], [1u64.to_le_bytes().into(), count(0), count(1)]);
    let (labels, attributes) = (count(0), [count(1), text("age"), count(2), text("41,5"), text("NA")]);
    let network = [names.concat(), link.concat(), labels, attributes.concat()].concat();
    let length = (network.len() as u64).to_le_bytes();
    let mut file = [MAGIC, &VERSION.to_le_bytes(), &tags::NETWORK, &length, &network].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    let age = &opened("f.hyperlens", file).unwrap().network.attributes[0];
    assert_eq!((age.values.join("|").as_str(), &age.numbers), ("41,5|NA", &None));
}
