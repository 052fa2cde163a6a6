//! Seeded random streams. Each piece of parallel work has its own, so results do not depend on threads.

use rand::{RngExt, SeedableRng};

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// A new seed that depends on both arguments (the SplitMix64 finaliser).
#[inline]
pub fn mix(seed: u64, salt: u64) -> u64 {
    let mut bits = seed.rotate_left(23).wrapping_add(salt.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

/// The stream numbered `salt` of `seed`.
pub fn stream(seed: u64, salt: u64) -> Random {
    Random::seed_from_u64(mix(seed, salt))
}

/// A random number in [0, 1) that depends only on the seed and the unordered pair, not on the order of visits.
#[inline]
pub fn pair_uniform(seed: u64, a: u32, b: u32) -> f64 {
    let pair = u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    (mix(mix(seed, pair), 0) >> 11) as f64 / (1u64 << 53) as f64
}

/// Each number of `range` with probability `rate`, in time proportional to how many are taken.
pub fn thinned(mut range: std::ops::Range<u32>, rate: f64, random: &mut Random) -> impl Iterator<Item = u32> {
    let log_miss = (-rate.min(1.0)).ln_1p();
    std::iter::from_fn(move || range.nth(((1.0 - random.random::<f64>()).ln() / log_miss) as usize))
}
