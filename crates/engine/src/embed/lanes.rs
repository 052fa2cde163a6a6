//! Fast vector arithmetic for whichever instruction set `pulp` finds at run time.
//!
//! Everything here is `inline(always)`: only code inlined into the dispatched function is compiled
//! for the wider instructions.

use pulp::Simd;

use super::site::HALF_RADIANS_PER_UNIT;

/// Adding this rounds a small float to a whole number, which is then in the low bits.
const ROUNDER: f32 = 12_582_912.0;
const LANE_NUMBERS: [u32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Runs plain loops that the compiler can vectorise. `work` must be marked `inline(always)`. Given straight to `pulp`,
/// a closure that can be called twice would go through a shim that is not inlined.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

#[inline(always)]
pub(crate) fn add_scaled(sum: &mut [f32], vector: &[f32], scale: f32) {
    for (sum, value) in sum.iter_mut().zip(vector) {
        *sum += scale * value;
    }
}

#[inline(always)]
pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<32>(), b.as_chunks::<32>());
    let mut sums = [0.0; 32];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..32 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}

/// The vector that starts at `values[at]`.
#[inline(always)]
pub fn load<T: bytemuck::Pod, V: bytemuck::Pod>(values: &[T], at: usize) -> V {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[at..at + size_of::<V>() / size_of::<T>()]))
}

/// Puts `vector` at `values[at]` and after.
#[inline(always)]
pub(crate) fn store<T: bytemuck::Pod, V: bytemuck::Pod>(values: &mut [T], at: usize, vector: V) {
    values[at..at + size_of::<V>() / size_of::<T>()].copy_from_slice(lanes_of(&vector));
}

/// `values` in the first `count` lanes, and `filler` in the rest.
#[inline(always)]
pub(crate) fn keep_first<S: Simd>(simd: S, count: usize, values: S::f32s, filler: f32) -> S::f32s {
    let wanted = simd.less_than_i32s(load(&LANE_NUMBERS, 0), simd.splat_i32s(count as i32));
    simd.select_f32s(wanted, values, simd.splat_f32s(filler))
}

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: S::f32s, highest_first: [f32; N]) -> S::f32s {
    let mut sum = simd.splat_f32s(highest_first[0]);
    for &coefficient in &highest_first[1..] {
        sum = simd.mul_add_e_f32s(sum, x, simd.splat_f32s(coefficient));
    }
    sum
}

/// log2(1 + t) for t in [0, 1], within 2e-4, and exact at both ends.
#[inline(always)]
pub(crate) fn log2_one_plus<S: Simd>(simd: S, t: S::f32s) -> S::f32s {
    simd.mul_f32s(t, polynomial(simd, t, [-0.080_31, 0.317, -0.674_76, 1.438_07]))
}

/// The lanes of a vector, one by one.
#[inline(always)]
pub(crate) fn lanes_of<T: bytemuck::Pod, V: bytemuck::Pod>(vector: &V) -> &[T] {
    bytemuck::cast_slice(std::slice::from_ref(vector))
}

#[inline(always)]
pub(crate) fn lanes_of_mut<T: bytemuck::Pod, V: bytemuck::Pod>(vector: &mut V) -> &mut [T] {
    bytemuck::cast_slice_mut(std::slice::from_mut(vector))
}

/// Converts each lane, read as a signed integer, to a float.
#[inline(always)]
pub(crate) fn to_float<S: Simd>(simd: S, whole: S::u32s) -> S::f32s {
    let mut floats = simd.splat_f32s(0.0);
    for (float, &lane) in lanes_of_mut::<f32, _>(&mut floats).iter_mut().zip(lanes_of::<i32, _>(&whole)) {
        *float = lane as f32;
    }
    floats
}

/// Rounds a small number that is not negative to the nearest integer.
#[inline(always)]
pub fn rounded<S: Simd>(simd: S, x: S::f32s) -> S::u32s {
    simd.and_u32s(simd.transmute_u32s_f32s(simd.add_f32s(x, simd.splat_f32s(ROUNDER))), simd.splat_u32s(0xFFFF))
}

/// log2 of a number that is not negative, within 2e-4; -127 at zero.
#[inline(always)]
pub(crate) fn log2<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    let bits = simd.transmute_u32s_f32s(x);
    let exponent = simd.sub_u32s(simd.wrapping_dyn_shr_u32s(bits, simd.splat_u32s(23)), simd.splat_u32s(127));
    let fraction = to_float(simd, simd.and_u32s(bits, simd.splat_u32s(0x007F_FFFF)));
    let fraction = simd.mul_f32s(fraction, simd.splat_f32s(1.0 / 8_388_608.0));
    simd.add_f32s(to_float(simd, exponent), log2_one_plus(simd, fraction))
}

/// 2^x within a relative 2e-4, with x held between -60 and 60.
#[inline(always)]
pub(crate) fn exp2<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    let x = simd.min_f32s(simd.max_f32s(x, simd.splat_f32s(-60.0)), simd.splat_f32s(60.0));
    let rounded = simd.add_f32s(x, simd.splat_f32s(ROUNDER));
    let fraction = simd.sub_f32s(x, simd.sub_f32s(rounded, simd.splat_f32s(ROUNDER)));
    let mantissa = polynomial(simd, fraction, [0.055_008_9, 0.242_211, 0.693_282_9, 1.0]);
    let exponent = simd.wrapping_dyn_shl_u32s(simd.transmute_u32s_f32s(rounded), simd.splat_u32s(23));
    simd.transmute_f32s_u32s(simd.add_u32s(simd.transmute_u32s_f32s(mantissa), exponent))
}

/// Half the angle between sites, in radians from 0 to π/2.
#[inline(always)]
pub(crate) fn half_angle<S: Simd>(simd: S, a: S::u32s, b: S::u32s) -> S::f32s {
    simd.mul_f32s(simd.abs_f32s(to_float(simd, simd.sub_u32s(a, b))), simd.splat_f32s(HALF_RADIANS_PER_UNIT))
}

/// log2 of the odds against a link, chi^beta, given the sum of the two log-weights.
#[inline(always)]
pub fn log_odds<S: Simd>(simd: S, half_angle: S::f32s, log_weights: S::f32s, beta: S::f32s) -> S::f32s {
    let squared = simd.mul_f32s(half_angle, half_angle);
    let chord = simd.mul_f32s(half_angle, polynomial(simd, squared, [0.007_61, -0.166_05, 1.0]));
    simd.mul_f32s(beta, simd.sub_f32s(log2(simd, chord), log_weights))
}

/// Every instruction set that this machine has, by name, narrowest first.
pub(crate) fn available_levels() -> Vec<(&'static str, pulp::Arch)> {
    let levels = [
        Some(("portable", pulp::Arch::Scalar)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        pulp::x86::V3::try_new().map(|simd| ("avx2", pulp::Arch::V3(simd))),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        pulp::x86::V4::try_new().map(|simd| ("avx512", pulp::Arch::V4(simd))),
        #[cfg(target_arch = "aarch64")]
        pulp::aarch64::Neon::try_new().map(|simd| ("neon", pulp::Arch::Neon(simd))),
    ];
    levels.into_iter().flatten().collect()
}
