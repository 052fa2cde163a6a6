//! Counts the nodes of a huge edge list in a fixed 32 MiB, to refuse one that has too many before it is loaded.

use std::hash::BuildHasher;

const BITS: usize = 1 << 28;
/// From this column on, the rest of a line is ignored.
const PAST_THE_ENDS: usize = 2;

/// Counts distinct names. Each sets one bit, so the count is never too high. At the limit it is 4% too low.
pub struct NodeCounter {
    separator: u8,
    bits: Vec<u64>,
    count: u64,
    /// The bits to set for a chunk. They are gathered first, so that the cache misses overlap.
    slots: Vec<u32>,
}

impl NodeCounter {
    pub fn new(separator: u8) -> Self {
        Self { separator, bits: vec![0; BITS / 64], count: 0, slots: Vec::new() }
    }

    /// Notes the first two cells of each whole line of `chunk`, where they are plain words, and gives the count so far.
    pub fn add(&mut self, chunk: &[u8]) -> u64 {
        let hasher = foldhash::quality::FixedState::default();
        let (mut start, mut column) = (0, PAST_THE_ENDS);
        self.slots.clear();
        for (at, &byte) in chunk.iter().enumerate() {
            if byte.is_ascii_alphanumeric() || byte == b'_' {
                continue;
            }
            let ends_line = byte == b'\n' || byte == b'\r';
            let ends_cell = ends_line || byte == self.separator || (byte == b'\t' && self.separator == b' ');
            if ends_cell && column < PAST_THE_ENDS && at > start {
                self.slots.push((hasher.hash_one(&chunk[start..at]) % BITS as u64) as u32);
            }
            column = if ends_cell { column + 1 } else { PAST_THE_ENDS };
            if ends_line {
                column = 0;
            }
            start = at + 1;
        }
        for &slot in &self.slots {
            let (word, bit) = (&mut self.bits[slot as usize / 64], 1 << (slot % 64));
            self.count += u64::from(*word & bit == 0);
            *word |= bit;
        }
        self.count
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_ends_on_whole_lines_count() {
        let mut census = super::NodeCounter::new(b',');
        assert_eq!(census.add(b"cut,off\na,b,weight\r\n# x,y\nb,c\nc,hal"), 3);
        assert_eq!(census.add(b"f\na,d\n"), 4);
    }
}
