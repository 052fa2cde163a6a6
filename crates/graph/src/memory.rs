//! Checks for memory before long work starts, because a failed allocation ends the program without a useful message.

use crate::{Message, Result, message, require};

/// Whether the system would grant `bytes` more.
fn is_granted(bytes: f64) -> bool {
    let mut trial: Vec<u8> = Vec::new();
    let is_granted = trial.try_reserve_exact(bytes as usize).is_ok();
    // Without this, the compiler may leave out an allocation that is never used.
    std::hint::black_box(&mut trial);
    is_granted
}

/// Fails unless the system would grant `bytes` more. `what` names the work, and `remedy` says how to need less.
pub fn require_memory(bytes: f64, what: &str, remedy: impl Into<Message>) -> Result<()> {
    require(is_granted(bytes), || {
        // Halving the interval finds the most that would be granted, whichever limit stands in the way.
        let halve = |free: f64, step: i32| {
            Some(free + bytes / 2f64.powi(step)).filter(|&more| is_granted(more)).unwrap_or(free)
        };
        let [needed, free] = [bytes, (1..48).fold(0.0, halve)].map(|bytes| bytes / 1e9);
        message!["{what} needs about {needed:.1} GB of memory, and {free:.1} GB is free"; remedy]
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_no_machine_has_is_refused_by_name() {
        assert_eq!(require_memory(1e6, "this", "ask for less"), Ok(()));
        let refusal = require_memory(1e18, "this", "ask for less").unwrap_err().to_string();
        assert!(refusal.starts_with("this needs about 1000000000.0 GB of memory, and "));
        assert!(refusal.ends_with(" GB is free; ask for less") && !refusal.contains("and 0.0 GB"));
    }
}
