//! Asks for memory before long work needs it, since an allocation that fails ends the program with no message of ours.

use crate::error::{Result, require};

/// Fails unless the system would grant `bytes` more. `what` needs them, and `remedy` would need fewer.
pub(crate) fn require_room(bytes: f64, what: &str, remedy: &str) -> Result<()> {
    let mut trial: Vec<u8> = Vec::new();
    let is_granted = trial.try_reserve_exact(bytes as usize).is_ok();
    // Else the compiler may leave the trial out.
    std::hint::black_box(&mut trial);
    require(is_granted, || {
        format!("{what} needs about {:.1} GB, and that much memory is not to be had; {remedy}", bytes / 1e9)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_no_machine_has_is_refused_by_name() {
        assert_eq!(require_room(1e6, "this", "ask for less"), Ok(()));
        let refusal = require_room(1e18, "this", "ask for less").unwrap_err().to_string();
        assert!(refusal.starts_with("this needs about 1000000000.0 GB") && refusal.ends_with("ask for less"));
    }
}
