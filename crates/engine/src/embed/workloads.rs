//! The embedder's parts, set up for the benchmarks.

use std::hint::black_box;

use hyperlens_graph::statistics::triangles_by_slot;
use hyperlens_graph::{Result, Silent};

use super::chain::Chain;
use super::kernel::{LinkLaw, NonLinkSum, Probe};
use super::lanes::available_levels;
use super::moves::Sweep;
use super::problem::Problem;
use super::site::SiteList;
use super::start::Recipe;
use crate::model::Settings;
use crate::model::generator::Rhg;

/// Both sums of the kernel, from the first site to all.
struct Sums<'a>(&'a SiteList, LinkLaw);

impl pulp::WithSimd for Sums<'_> {
    type Output = f32;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, simd: S) -> f32 {
        let Self(sites, law) = self;
        let probe = Probe::new(simd, sites.get(0), law);
        let mut non_links = NonLinkSum::new(probe);
        non_links.add(sites, 0..sites.len());
        non_links.total() + probe.links(sites)
    }
}

/// Calls `time` with the name and the body of each benchmark.
pub fn offer(rhg: &Rhg, time: &mut dyn FnMut(&str, &mut dyn FnMut())) -> Result<()> {
    let (model, size) = (rhg.map.model, rhg.seen.node_count() / 1000);
    let problem =
        Problem::new(&rhg.seen, &Settings { q: model.q, ..Settings::default() }, model.temperature, model.gamma);
    let triangles = triangles_by_slot(&rhg.seen, &Silent)?;
    let start = || Chain::from_communities(&problem, &triangles, Recipe::BEST, 1, &Silent);
    let mut chain = start()?;
    let (sites, law) = (chain.sites.iter().copied().take(1024).collect(), LinkLaw::new(model.temperature, model.q));
    for (name, level) in available_levels() {
        time(&format!("kernel on 1024 pairs/{name}"), &mut || {
            _ = black_box(level.dispatch(Sums(black_box(&sites), law)))
        });
    }
    time(&format!("start of {size}k nodes"), &mut || _ = black_box(start()));
    for (kind, is_exact) in [("sweep", true), ("quick sweep", false)] {
        let sweep = Sweep::of_all(1.0, is_exact);
        time(&format!("{kind} of {size}k nodes"), &mut || _ = black_box(chain.sweep(sweep, &Silent)));
    }
    Ok(())
}
