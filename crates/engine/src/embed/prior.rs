//! What is believed about a node's weight before its links are seen.

use pulp::Simd;

/// The penalty, in bits, for lying one doubling below the edge.
const STIFFNESS: f32 = 2.0;

/// A power law in the weight, with a soft lower edge.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prior {
    /// The log-weight at which the power law starts: that of a node at radius R.
    pub edge: f32,
    /// gamma - 1.
    pub slope: f32,
}

impl Prior {
    /// log2 of the density of each of `log_weights`, up to a constant.
    #[inline(always)]
    pub fn log_density<S: Simd>(&self, simd: S, log_weights: S::f32s) -> S::f32s {
        let below = simd.max_f32s(simd.sub_f32s(simd.splat_f32s(self.edge), log_weights), simd.splat_f32s(0.0));
        let wall = simd.mul_f32s(simd.splat_f32s(-STIFFNESS), simd.mul_f32s(below, below));
        simd.mul_add_e_f32s(simd.splat_f32s(-self.slope), log_weights, wall)
    }
}
