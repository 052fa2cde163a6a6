//! The limits on the size of the input. Each check runs before the memory is allocated.

use hyperlens_graph::{flag_named, message, own_memory, require_memory};

use crate::fault::{Fault, Parsed};

/// The most nodes that a network may have.
pub const MAX_NODES: u64 = 20_000_000;
pub(crate) const MAX_LINKS: u64 = 200_000_000;
pub(crate) const MAX_DEPTH: usize = 256;
pub(crate) const MAX_NAME_BYTES: usize = 64 << 10;
pub const MAX_BYTES: u64 = 16 << 30;
/// Content may be copied this often while it is decoded and reshaped.
pub(crate) const COPIES_OF_CONTENT: f64 = 2.0;

fn within(holds: bool, complaint: &str) -> Parsed<()> {
    if holds { Ok(()) } else { Err(Fault::limit(complaint)) }
}

pub(crate) fn check_nodes(count: u64) -> Parsed<()> {
    within(count <= MAX_NODES, "the network is past the limit of 20 million nodes")
}

pub(crate) fn check_links(count: u64) -> Parsed<()> {
    within(count <= MAX_LINKS, "the network is past the limit of 200 million links")
}

pub(crate) fn check_depth(depth: usize) -> Parsed<()> {
    within(depth <= MAX_DEPTH, "the nesting is past the limit of 256 levels")
}

pub(crate) fn check_name(bytes: usize) -> Parsed<()> {
    within(bytes <= MAX_NAME_BYTES, "a name is past the limit of 64 KiB")
}

pub fn check_size(bytes: u64) -> Parsed<()> {
    within(bytes <= MAX_BYTES, "the content is past the limit of 16 GiB")
}

/// Fails unless `bytes` more of memory can be used.
pub(crate) fn check_room(bytes: f64) -> Parsed<()> {
    let remedy = || message!["read a part of it, as ", flag_named("where"), " does, or allow more memory"];
    require_memory(bytes, "reading the rest", remedy).map_err(|error| Fault::limit(error.message()))
}

/// Follows how far the program has grown while it reads, for content whose size shows only as it goes.
#[derive(Debug, Default)]
pub(crate) struct GrowthCheck {
    steps: usize,
    at_first: Option<f64>,
    checked: f64,
}

impl GrowthCheck {
    const STEPS_BETWEEN_CHECKS: usize = 1 << 13;
    /// What has been read so far may need this many times its memory again, to grow its lists and to be put to use.
    const GROWTH_TO_FINISH: f64 = 1.4;

    /// Counts a row or a name. Fails once what has been read leaves too little memory to go on.
    #[inline]
    pub fn step(&mut self) -> Parsed<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(Self::STEPS_BETWEEN_CHECKS) { self.check() } else { Ok(()) }
    }

    fn check(&mut self) -> Parsed<()> {
        let Some(now) = own_memory() else { return Ok(()) };
        let growth = now - *self.at_first.get_or_insert(now);
        // Asking what is free takes far longer than a step, so it waits for clear growth.
        if growth > self.checked + 4e6 {
            self.checked = growth;
            check_room(Self::GROWTH_TO_FINISH * growth)?;
        }
        Ok(())
    }
}

/// Makes room for `more` items, or says that memory ran out where `reserve` would abort.
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Parsed<()> {
    if more > items.capacity() - items.len() {
        check_room((more.max(items.capacity()) * size_of::<T>()) as f64)?;
        items.reserve(more);
    }
    Ok(())
}

/// Parses a count that a file declares. One too large for 64 bits becomes `u64::MAX`, so that a limit refuses it.
pub(crate) fn declared_count(word: &str) -> Option<u64> {
    let digits = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    digits.then(|| word.parse().unwrap_or(u64::MAX))
}
