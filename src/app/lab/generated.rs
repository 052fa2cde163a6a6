//! The graph that the sliders describe, and what is measured on it.

use std::sync::Arc;

use hyperlens_engine::evaluate::model_check::{
    DegreeProfile, DegreeProperty, DistanceBin, link_probability_by_distance,
};
use hyperlens_engine::model::Map;
use hyperlens_engine::model::degree_tail::{DegreeTail, estimate_gamma};
use hyperlens_engine::model::generator::{Rhg, RhgSettings, generate, with_angular_noise};
use hyperlens_engine::model::roles::RoleSummary;
use hyperlens_graph::statistics::mean_clustering;
use hyperlens_graph::{Network, Progress, Result, with};
use hyperlens_scene::chart::{Axis, Series, Style};
use hyperlens_scene::disk::{Atlas, Positions};
use hyperlens_scene::result_charts::Explained;
use hyperlens_scene::result_charts::model::{by_degree, link_probability};

use super::scores::{CutOff, OtherMaps, Scores};

/// Where the sliders stand.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(in crate::app) struct SliderValues {
    pub rhg: RhgSettings,
    /// The amplitude a of the noise in the angles.
    pub noise: f64,
}

pub(in crate::app) struct GeneratedGraph {
    pub values: SliderValues,
    pub atlas: Arc<Atlas>,
    pub truth: Map,
    /// The true map with noise added to its angles.
    pub noisy: Map,
    pub positions: Arc<Positions>,
}

impl GeneratedGraph {
    pub fn new(values: SliderValues, progress: &dyn Progress) -> Result<Self> {
        let Rhg { map: truth, seen, removed, .. } = generate(&values.rhg, progress)?;
        let noisy = with!(truth.clone(), points = with_angular_noise(&truth.points, values.noise, values.rhg.seed));
        let atlas = Atlas::new(Arc::new(Network::numbered(seen)), removed, None);
        let positions = Positions::finished(&noisy.points, None, RoleSummary::new(&atlas.network, &truth).as_ref());
        Ok(Self { values, atlas, positions, truth, noisy })
    }
}

pub(in crate::app) struct Measurements {
    pub values: SliderValues,
    pub clustering: f64,
    pub tail: Option<DegreeTail>,
    pub scores: Scores,
    profile: DegreeProfile,
    by_distance: Vec<DistanceBin>,
}

impl Measurements {
    pub fn new(generated: &GeneratedGraph, progress: &dyn Progress) -> Result<Self> {
        let GeneratedGraph { values, atlas, truth, noisy, .. } = generated;
        let (graph, seed) = (atlas.network.graph(), values.rhg.seed);
        let others = OtherMaps { shown: (values.noise > 0.0).then_some(("blurred map", noisy)), plain: None };
        Ok(Self {
            values: *values,
            clustering: mean_clustering(graph),
            tail: estimate_gamma(graph),
            scores: Scores::new(atlas, truth, others, seed, progress)?,
            profile: DegreeProfile::new(graph),
            by_distance: link_probability_by_distance(graph, noisy, seed, progress)?,
        })
    }

    pub fn charts(&self, cut_off: CutOff) -> Vec<Explained> {
        let points = |property| self.profile.curve(property).into_iter().map(Into::into);
        let dots = |property| Series::new("seen links", 0, Style::Dots, points(property)).unlisted();
        let degrees = dots(DegreeProperty::Share);
        let slope = self.tail.as_ref().and_then(|tail| {
            let tail_points = || degrees.points.iter().filter(|[degree, _]| *degree >= tail.min_degree as f64);
            let (&[first, share], &[last, _]) = (tail_points().next()?, tail_points().next_back()?);
            let line = [first, last].map(|degree| [degree, share * (degree / first).powf(-tail.gamma)]);
            Some(Series::new(format!("slope −{:.2}", tail.gamma), 1, Style::Dashed, line))
        });
        let mut clustering = by_degree(DegreeProperty::Clustering, vec![dots(DegreeProperty::Clustering)]);
        // A fixed axis lets the curve be seen to sink as T rises.
        clustering.0.y = Axis::share(clustering.0.y.label);
        let degrees = by_degree(DegreeProperty::Share, [degrees].into_iter().chain(slope).collect());
        let [precision_recall, roc] = self.scores.charts(cut_off);
        vec![precision_recall, roc, degrees, clustering, link_probability(&self.by_distance, false)]
    }
}
