//! Charts that set a network beside the hyperbolic model.

use hyperlens_engine::evaluate::model_check::{DegreeProperty, DistanceBin, ModelCheck};

use super::{Explained, share_axis, with_spread};
use crate::chart::{Axis, Chart, Series, Style};

pub fn model_check(check: &ModelCheck) -> Vec<Explained> {
    let by_degree = DegreeProperty::ALL.map(|property| {
        let network = Series::new("network", 0, Style::Dots, check.network.curve(property).into_iter().map(Into::into));
        let plain = check
            .without_roles
            .iter()
            .map(|plain| with_spread("without roles", 2, Style::Dashed, plain.curve(property)));
        let model = with_spread("model", 1, Style::Line, check.redrawn.curve(property));
        by_degree(property, plain.chain([model, network]).collect())
    });
    by_degree.into_iter().chain([link_probability(&check.by_distance, true)]).collect()
}

pub fn by_degree(property: DegreeProperty, series: Vec<Series>) -> Explained {
    let (title, y, help) = match property {
        DegreeProperty::Share => {
            ("Degree distribution", "P(k)", "The share of the nodes that have k links. A straight line is a power law.")
        }
        DegreeProperty::NeighbourDegree => (
            "Neighbour degree",
            "mean degree of neighbours",
            "Falls if hubs mostly link to small nodes, and rises if they link to each other.",
        ),
        DegreeProperty::Clustering => (
            "Clustering",
            "clustering c(k)",
            "For nodes with k links, the share of their neighbours' pairs that are linked too.",
        ),
    };
    (Chart::new(title, Axis::log("degree k"), Axis::log(y), series), help)
}

pub fn link_probability(bins: &[DistanceBin], log: bool) -> Explained {
    let series = vec![
        Series::new("model, q p(x)", 1, Style::Line, bins.iter().map(|bin| [bin.distance, bin.modelled])),
        Series::new("observed", 0, Style::Dots, bins.iter().map(|bin| [bin.distance, bin.observed])),
    ];
    let least = bins.iter().map(|bin| bin.observed).filter(|&share| share > 0.0).fold(0.1, f64::min);
    let y = share_axis("share of pairs linked", log).between(if log { least / 3.0 } else { 0.0 }, 1.0);
    let help = "The share of the pairs at each distance that have a seen link. \
                It falls around R, the more gently the higher T is.";
    (Chart::new("Link probability", Axis::linear("distance x"), y, series), help)
}
