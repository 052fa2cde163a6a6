//! A quick way through the commonest large table in memory: two columns of small whole numbers, as NumPy has them.
//!
//! No such row can be a remark, a footer or incomplete, so its cells need not be spelled out and looked at.

use hyperlens_graph::NodeId;

use super::layout::Table;
use super::readings::List;
use crate::build::builder::Builder;
use crate::fault::Parsed;
use crate::options::in_memory::Column;

const NOT_MET: NodeId = NodeId::MAX;

pub(super) struct NumberPairs<'a> {
    ends: [&'a [i64]; 2],
    greatest: usize,
}

impl<'a> NumberPairs<'a> {
    /// `None` unless each row of the table is just one link between numbers that are small enough to be indices.
    pub fn of(table: &Table<'a>, list: &List, builder: &Builder) -> Option<Self> {
        let [(_, Column::Wholes(first)), (_, Column::Wholes(second))] = table.columns_in_memory()? else { return None };
        let ends = list.ends.map(|end| Some(*[&first[..], &second[..]].get(end)?));
        let greatest = first.iter().chain(second).map(|&number| number as u64).max()?;
        let is_plain = list.takes_every_row_whole() && builder.values.are_unused() && table.first == 1;
        (is_plain && greatest <= 4 * first.len() as u64)
            .then_some(Self { ends: [ends[0]?, ends[1]?], greatest: greatest as usize })
    }

    pub fn add_to(&self, builder: &mut Builder) -> Parsed<()> {
        let mut nodes = vec![[NOT_MET; 2]; self.greatest + 1];
        builder.expected_steps = self.ends[0].len();
        for (&a, &b) in self.ends[0].iter().zip(self.ends[1]) {
            let mut node_of = |side: usize, number: i64| -> Parsed<NodeId> {
                let node = &mut nodes[number as usize][side];
                if *node == NOT_MET {
                    *node = builder.node_on(side, itoa::Buffer::new().format(number))?;
                }
                Ok(*node)
            };
            let (a, b) = (node_of(0, a)?, node_of(1, b)?);
            builder.link(a, b)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use hyperlens_graph::random::stream;
    use hyperlens_graph::{Silent, with};
    use rand::RngExt;

    use super::*;
    use crate::{InMemoryFile, ReadOptions, open};

    #[test]
    fn whole_numbers_give_the_network_and_the_report_that_their_texts_do() {
        let (mut random, plain) = (stream(1, 0), ReadOptions::default());
        let choices = [
            plain.clone(),
            with!(plain.clone(), directed = true),
            with!(plain.clone(), two_mode = Some(true)),
            with!(plain.clone(), columns = Some(["2".into(), "1".into()])),
            with!(plain.clone(), ignored = vec!["3".into()]),
        ];
        for titles in [["source", "target"], ["target", "source"], ["userId", "movieId"], ["", ""]] {
            for (options, least) in choices.iter().flat_map(|options| [(options, 0), (options, -1)]) {
                let numbers = [(); 2].map(|()| Vec::from_iter((0..200).map(|_| random.random_range(least..40))));
                let read = |column: fn(&Vec<i64>) -> Column| {
                    let columns = titles.iter().zip(&numbers).map(|(title, all)| (title.to_string(), column(all)));
                    let in_memory = vec![("table".into(), Arc::new(InMemoryFile::Table(columns.collect())))];
                    let loaded =
                        open("table".as_ref(), &with!(options.clone(), in_memory = in_memory), &Silent).unwrap();
                    (loaded.network, loaded.report)
                };
                let spelled =
                    |all: &Vec<i64>| Column::Texts(all.iter().map(i64::to_string).collect(), (0..200).collect());
                assert_eq!(read(|all| Column::Wholes(all.clone())), read(spelled), "{titles:?} {options:?}");
            }
        }
    }
}
