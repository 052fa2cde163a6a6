//! The links among one node's neighbours, for CRA. A neighbour is known by its position among them.

use hyperlens_graph::NodeId;

const WORD_BITS: usize = u32::BITS as usize;

/// Where one neighbour's links to the others stand in [`NeighbourLinks::links`].
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
    /// Whether the links are stored as a bit set, which is done where that is shorter than a list of positions.
    as_bits: bool,
}

#[derive(Default)]
pub(super) struct NeighbourLinks {
    /// The span of each neighbour whose links have been listed.
    spans: Vec<Option<Span>>,
    links: Vec<u32>,
    common: Vec<u32>,
    /// `common` as a bit set. It is all zeros between calls.
    common_bits: Vec<u32>,
}

fn add_to_set(bits: &mut [u32], positions: &[u32]) {
    positions.iter().for_each(|&position| bits[position as usize / WORD_BITS] |= 1 << (position % u32::BITS));
}

impl NeighbourLinks {
    /// Makes ready for another node's neighbours.
    pub fn clear(&mut self) {
        self.spans.clear();
        self.links.clear();
    }

    /// Calls `receive` with each of `neighbours` that links to `target`, and its number of links to the others that do.
    /// `list_shared` appends the positions of the neighbours that link to a node.
    #[inline]
    pub fn count_inner_links(
        &mut self,
        neighbours: &[NodeId],
        target: NodeId,
        list_shared: impl Fn(NodeId, &mut Vec<u32>),
        mut receive: impl FnMut(NodeId, u32),
    ) {
        let Self { spans, links, common, common_bits } = self;
        let words = neighbours.len().div_ceil(WORD_BITS);
        spans.resize(neighbours.len(), None);
        common_bits.resize(words, 0);
        list_shared(target, common);
        add_to_set(common_bits, common);
        for &position in common.iter() {
            let node = neighbours[position as usize];
            let span = *spans[position as usize].get_or_insert_with(|| {
                let start = links.len();
                list_shared(node, links);
                let as_bits = links.len() - start > words;
                if as_bits {
                    let positions = links.split_off(start);
                    links.resize(start + words, 0);
                    add_to_set(&mut links[start..], &positions);
                }
                Span { start, end: links.len(), as_bits }
            });
            let own = links[span.start..span.end].iter();
            let inner = if span.as_bits {
                own.zip(common_bits.iter()).map(|(own, common)| (own & common).count_ones()).sum()
            } else {
                own.map(|&other| common_bits[other as usize / WORD_BITS] >> (other % u32::BITS) & 1).sum()
            };
            receive(node, inner);
        }
        common.drain(..).for_each(|position| common_bits[position as usize / WORD_BITS] = 0);
    }
}
