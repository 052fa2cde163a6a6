//! Newton steps on T and on the common scale of the weights, from the likelihood of a chain's positions.

use hyperlens_graph::{NodeId, Progress, Result, proceed};
use rayon::prelude::*;

use super::chain::Chain;
use super::degree_weights::link_share;
use super::field::Fields;
use super::kernel::LinkLaw;
use super::neighbourhood::{Frozen, Likelihoods};
use crate::model::TEMPERATURE_RANGE;
use crate::model::finite_size::bisect;

pub(super) const SWEEPS_PER_FIT: usize = 3;
/// The likelihood is summed over about this many nodes, different ones each time.
const SAMPLED_NODES: usize = 500;
/// A frame shows the likelihood of about this many nodes.
const NODES_OF_FRAME: usize = 6000;
/// A thread takes this many nodes at a time.
const CHUNK_NODES: usize = 3000;
/// The steps for the finite differences of the likelihood: in ln T, and in log2(w w').
const TEMPERATURE_PROBE: f64 = 0.12;
const SCALE_PROBE: f32 = 0.25;

/// Where the parabola through three evenly spaced values peaks, in spacings from the middle one.
fn peak([low, middle, high]: [f64; 3]) -> f64 {
    let bend = (2.0 * middle - low - high).max(1e-9);
    ((high - low) / (2.0 * bend)).clamp(-2.0, 2.0)
}

impl Chain {
    /// Moves the scale of the weights to its likeliest value, and T by `temperature_gain` times its Newton step. The
    /// positions were sampled at the old T and hold it back, so a gain above 1 converges sooner.
    pub fn fit(&mut self, temperature_gain: f64, progress: &dyn Progress) -> Result<()> {
        let (count, law) = (self.sites.len(), LinkLaw::new(self.temperature, self.q));
        let wanted = SAMPLED_NODES.max(count / 48);
        let (nodes, _) = self.sample_of(self.graph.nodes(), wanted);
        let at_scales = || self.likelihoods(&nodes, law, &[-SCALE_PROBE, 0.0, SCALE_PROBE], progress);
        let at_temperature = |side: f64| {
            let temperature = self.temperature * (side * TEMPERATURE_PROBE).exp();
            let law = LinkLaw::new(temperature, self.q);
            self.likelihoods(&nodes, law, &[self.shift_for(temperature)], progress).map(|sums| sums[0])
        };
        let at_temperatures =
            || (temperature_gain > 0.0).then(|| rayon::join(|| at_temperature(-1.0), || at_temperature(1.0)));
        let (here, beside) = rayon::join(at_scales, at_temperatures);
        let here = here?;
        let mut shift = SCALE_PROBE * peak([here[0], here[1], here[2]]) as f32;
        if let Some((colder, warmer)) = beside {
            let values = [colder?, here[1], warmer?];
            let step = temperature_gain * TEMPERATURE_PROBE * peak(values);
            let temperature = (self.temperature * step.exp()).clamp(TEMPERATURE_RANGE.0, TEMPERATURE_RANGE.1);
            shift += self.shift_for(temperature);
            self.temperature = temperature;
        }
        self.shift_weights(shift / 2.0);
        Ok(())
    }

    /// About `wanted` of `nodes`, evenly spaced and different ones after each sweep, and how many each stands for.
    pub fn sample_of(&self, nodes: impl ExactSizeIterator<Item = NodeId>, wanted: usize) -> (Vec<NodeId>, usize) {
        let stride = (nodes.len() / wanted).max(1);
        (nodes.skip(self.sweeps_done as usize % stride).step_by(stride).collect(), stride)
    }

    /// The mean log-likelihood of the nodes up to `last_layer`. A large network is sampled.
    pub fn mean_log_likelihood(&self, last_layer: u8, progress: &dyn Progress) -> Result<f64> {
        let mut nodes: Vec<NodeId> =
            self.graph.nodes().filter(|&node| self.layers[node as usize] <= last_layer).collect();
        nodes = nodes.iter().copied().step_by(nodes.len() / NODES_OF_FRAME + 1).collect();
        let ends: usize = nodes.iter().map(|&node| self.graph.degree(node)).sum();
        let law = LinkLaw::new(self.temperature, self.q);
        let seen = ends as f64 * f64::from(law.q.log2());
        // Each pair is counted from both ends.
        let bits = (self.likelihoods(&nodes, law, &[0.0], progress)?[0] + seen) / 2.0;
        Ok(bits * std::f64::consts::LN_2 / nodes.len().max(1) as f64)
    }

    pub fn shift_weights(&mut self, shift: f32) {
        self.sites.iter_mut().for_each(|site| site.log_weight += shift);
        self.prior.edge += shift;
    }

    /// The mean log-weight over the ends of all links.
    pub fn mean_log_weight(&self) -> f32 {
        let ends =
            (0..).zip(&self.sites).map(|(node, site)| self.graph.degree(node) as f64 * f64::from(site.log_weight));
        (ends.sum::<f64>() / (2 * self.graph.link_count()) as f64) as f32
    }

    /// The change in log2(w w') that keeps the number of links when T becomes `temperature`.
    fn shift_for(&self, temperature: f64) -> f32 {
        let typical = f64::from(2.0 * self.mean_log_weight()).min(-1.0);
        let share = link_share(typical, self.temperature);
        bisect(-3.0, 3.0, |shift| link_share(typical + shift, temperature) > share) as f32
    }

    fn likelihoods(&self, nodes: &[NodeId], law: LinkLaw, shifts: &[f32], progress: &dyn Progress) -> Result<Vec<f64>> {
        let mut fields = Fields::default();
        fields.freeze(&self.roles, &self.sites, self.prior.edge, law);
        let frozen = Frozen { graph: &self.graph, sites: &self.sites, roles: &self.roles, fields: &fields, law };
        let chunks = nodes.par_chunks(CHUNK_NODES).map(|nodes| {
            proceed(progress)?;
            Ok(pulp::Arch::new().dispatch(Likelihoods { frozen, nodes, shifts }))
        });
        let chunks: Vec<Vec<f64>> = chunks.collect::<Result<_>>()?;
        Ok((0..shifts.len()).map(|shift| chunks.iter().map(|sums| sums[shift]).sum()).collect())
    }
}
