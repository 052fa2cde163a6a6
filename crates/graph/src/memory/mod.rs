//! Checks for memory before long work starts, because a failed allocation ends the program without a useful message.
//!
//! Linux states its limits: those of the machine, of a container and of `ulimit`, which `linux.rs` reads. On any system a
//! trial allocation then shows whether the rest would be granted.

mod linux;

use std::path::Path;

use crate::{Message, Result, message, require};
pub use linux::own_memory;

/// Whether the system would grant `bytes` more.
fn is_granted(bytes: f64) -> bool {
    let mut trial: Vec<u8> = Vec::new();
    let is_granted = trial.try_reserve_exact(bytes as usize).is_ok();
    // Without this, the compiler may leave out an allocation that is never used.
    std::hint::black_box(&mut trial);
    is_granted
}

/// The allocator sets address space aside for each thread, in pieces of this size.
const ARENA_BYTES: f64 = 67e6;

/// The memory that is free, or `wanted` if that much is.
fn free_up_to(wanted: f64) -> f64 {
    let root = Path::new("/");
    // The last piece of address space is of no use unless it fits whole.
    let addressable = linux::unused_address_space(root).map(|unused| f64::max(unused - ARENA_BYTES, unused / 2.0));
    let most = addressable.into_iter().chain(linux::unused_memory(root)).fold(wanted, f64::min);
    if is_granted(most) {
        return most;
    }
    // Halving the interval finds the most that would be granted, whichever limit stands in the way.
    let halve =
        |free: f64, step: i32| Some(free + most / 2f64.powi(step)).filter(|&more| is_granted(more)).unwrap_or(free);
    (1..48).fold(0.0, halve)
}

/// Less than this is not worth the time that asking takes.
const SMALL_BYTES: f64 = 4e6;

/// Whether `bytes` more can be used.
pub fn fits_in_memory(bytes: f64) -> bool {
    bytes < SMALL_BYTES || free_up_to(bytes) >= bytes
}

/// How many of `wanted` threads to start. Under `ulimit -v`, their arenas must leave most of the address space to the work.
pub fn affordable_threads(wanted: usize) -> usize {
    let affordable = |unused: f64| ((unused / (3.0 * ARENA_BYTES)) as usize).clamp(1, wanted);
    linux::unused_address_space(Path::new("/")).map_or(wanted, affordable)
}

/// An amount of memory, such as "340 MB" or "3.2 GB".
pub fn memory_in_words(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.0} MB", bytes / 1e6) } else { format!("{:.1} GB", bytes / 1e9) }
}

/// The remedy where no other choice would fit.
pub const LAST_RESORT: &str = "take a part of the network, or allow more memory";

/// Fails unless `bytes` more can be used. `what` names the work, and `remedy` says how to need less.
pub fn require_memory<M: Into<Message>>(bytes: f64, what: &str, remedy: impl FnOnce() -> M) -> Result<()> {
    require(fits_in_memory(bytes), || {
        let [needed, free] = [bytes, free_up_to(bytes)].map(memory_in_words);
        message!["{what} needs about {needed} of memory, and {free} is free"; remedy().into()]
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_no_machine_has_is_refused_by_name() {
        assert_eq!(require_memory(1e7, "this", || "ask for less"), Ok(()));
        let refusal = require_memory(1e18, "this", || "ask for less").unwrap_err().to_string();
        assert!(refusal.starts_with("this needs about 1000000000.0 GB of memory, and "));
        assert!(refusal.ends_with("B is free; ask for less") && !refusal.contains("and 0 MB"));
    }
}
