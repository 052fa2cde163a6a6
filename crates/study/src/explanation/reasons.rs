//! Says in a sentence or two what raised and what lowered a pair's score.

use hyperlens_engine::predict::{Evidence, Prediction};
use hyperlens_graph::{Form, Graph, Network, NodeId, counted, grouped};
use hyperlens_scene::text::{long_label, shortened};

use super::Explanation;
use super::examples::used_attributes;
use crate::study::Study;

/// A contribution that changes the odds by less than a fifth is not mentioned.
const LEAST_MENTIONED: f64 = 0.18;
/// The most neighbours of one end that are compared with the other end, so that a hub costs little.
const MOST_COMPARED: usize = 2000;

/// The reasons for the score of `row`. `contributions` must be sorted largest first, and `radius` is the map's R.
pub(crate) fn in_words(study: &Study, row: &Prediction, contributions: &[(Evidence, f64)], radius: f64) -> String {
    let (graph, pair) = (study.network().graph(), Pair { study, network: study.network(), row, radius });
    if let Some(last) = contributions.last() {
        let phrase = |&(evidence, log_odds): &(Evidence, f64)| {
            format!("{} ({})", pair.phrase(evidence, log_odds > 0.0), Explanation::factor(log_odds))
        };
        let mut raising = contributions.iter().take(2).filter(|part| part.1 > LEAST_MENTIONED);
        let raised = match raising.clone().map(phrase).collect::<Vec<_>>().join(" and ") {
            phrases if phrases.is_empty() => "Nothing raises the odds much".into(),
            phrases => format!("The odds are raised most by {phrases}"),
        };
        let lowered = match last.1 < -LEAST_MENTIONED {
            true => format!("they are lowered by {}", phrase(last)),
            false => "nothing lowers them much".into(),
        };
        let example = raising.find(|part| part.0 == Evidence::Likeness).and_then(|_| pair.likeness_example());
        return format!("{raised}, and {lowered}.{}", example.unwrap_or_default());
    }
    let opening = match (graph.has_arc(row.source, row.target), graph.can_lead((row.source, row.target))) {
        (true, _) => "The two are linked already. ",
        (_, false) if study.network().limits_pairs_by_kind() => {
            return "No such link joins nodes of these kinds in this order, so none is predicted.".into();
        }
        (_, false) => "The two are on one side, so they cannot be linked. ",
        _ if graph.is_refuted((row.source, row.target)) => "A test did not find this link. ",
        _ => "",
    };
    let is_across_sides = graph.is_two_mode() && graph.can_link(row.source, row.target);
    let shared = if is_across_sides { String::new() } else { format!("have {}, and ", pair.shared()) };
    let apart = pair.distance();
    let scale = format!("a link is likelier than not below {radius:.1}");
    let map = if graph.is_layer() { "a map of this kind alone" } else { "the map" };
    format!("{opening}They {shared}lie {apart:.1} apart on {map}, where {scale}.")
}

/// Whether this kind of evidence raises the odds enough to be mentioned.
pub(super) fn raises(contributions: &[(Evidence, f64)], evidence: Evidence) -> bool {
    contributions.iter().any(|&(kind, log_odds)| kind == evidence && log_odds > LEAST_MENTIONED)
}

struct Pair<'a> {
    study: &'a Study,
    network: &'a Network,
    row: &'a Prediction,
    radius: f64,
}

impl Pair<'_> {
    fn name(&self, node: NodeId) -> String {
        long_label(self.network, node).into()
    }

    fn distance(&self) -> f64 {
        self.row.distance.unwrap_or_default()
    }

    fn shared(&self) -> String {
        let graph = self.network.graph();
        let mut common: Vec<NodeId> = graph.common_neighbours(self.row.source, self.row.target).collect();
        common.sort_by_key(|&node| graph.degree(node));
        match common[..] {
            [] => "no shared neighbour".into(),
            [one] => format!("one shared neighbour, {}", self.name(one)),
            [first, ..] => format!("{}, such as {}", counted(common.len(), "shared neighbour"), self.name(first)),
        }
    }

    fn phrase(&self, evidence: Evidence, raises: bool) -> String {
        let (graph, ends @ [a, b]) = (self.network.graph(), [self.row.source, self.row.target]);
        let either = |good: &str, bad: &str| if raises { good } else { bad }.to_owned();
        match evidence {
            Evidence::Geometry if graph.is_layer() => {
                either("their closeness on maps of this kind of link", "their distance on maps of this kind of link")
            }
            Evidence::Geometry if self.distance() < self.radius && raises => {
                format!("their closeness on the map, at {:.1}", self.distance())
            }
            Evidence::Geometry => {
                either("their closeness on most plausible maps", "their distance on most plausible maps")
            }
            Evidence::Degrees => {
                let which = if graph.is_layer() { " of this kind" } else { "" };
                format!("their {} and {}{which}", grouped(graph.degree(a)), counted(graph.degree(b), "link"))
            }
            Evidence::Patterns => either("the paths over links of all kinds", "the lack of telling paths between them"),
            Evidence::OtherKinds => "the other kinds of link that each has".into(),
            Evidence::SharedNeighbours => format!("having {}", self.shared()),
            Evidence::Likeness if raises => "similar neighbours".into(),
            Evidence::Likeness => "the low similarity of each to the other's neighbours".into(),
            Evidence::Walks => either("the longer paths between them", "the scarcity of longer paths between them"),
            Evidence::Spectrum => {
                either("their fit to the overall link pattern", "their poor fit to the overall link pattern")
            }
            Evidence::Directions if graph.has_arc(b, a) => "the link that leads the other way".into(),
            Evidence::Directions => "the directions of the links around them".into(),
            Evidence::Weights => "the strengths of the links around them".into(),
            Evidence::Recency => {
                either("how lately links have come around them", "how long ago links came around them")
            }
            Evidence::Attributes => {
                let alike = used_attributes(self.network, self.study.analysis.cache.survey()).find(|attribute| {
                    let [one, other] = ends.map(|end| &attribute.values[end as usize]);
                    raises && attribute.form == Form::Category && one == other && !one.is_empty()
                });
                let such = |name: &str, value: &str| {
                    format!("the facts about them, such as the {} {}", shortened(name, 24), shortened(value, 40))
                };
                alike.map_or("the facts about them".into(), |alike| such(&alike.name, &alike.values[a as usize]))
            }
            other => other.title().into(),
        }
    }

    fn likeness_example(&self) -> Option<String> {
        let graph = self.network.graph();
        let nodes = most_similar_neighbour(graph, self.row.source, self.row.target)?;
        let (shared, [end, twin, other]) = (overlap(graph, nodes[0], nodes[1]).1, nodes.map(|node| self.name(node)));
        Some(format!(" {end} shares {} with {twin}, which is linked with {other}.", counted(shared, "partner")))
    }
}

/// Finds the neighbour of either end that most resembles the opposite end. Gives `[opposite end, neighbour, end]`.
pub(crate) fn most_similar_neighbour(graph: &Graph, a: NodeId, b: NodeId) -> Option<[NodeId; 3]> {
    let candidates = [(a, b), (b, a)].into_iter().flat_map(|(end, other)| {
        let neighbours = graph.neighbours(other).iter().take(MOST_COMPARED).filter(move |&&twin| twin != end);
        neighbours.map(move |&twin| (overlap(graph, end, twin).0, [end, twin, other]))
    });
    candidates.filter(|found| found.0 > 0.0).max_by(|x, y| x.0.total_cmp(&y.0)).map(|found| found.1)
}

/// The Jaccard index of two nodes, damped so that a single shared neighbour counts little, and how many they share.
fn overlap(graph: &Graph, one: NodeId, other: NodeId) -> (f64, usize) {
    let shared = graph.common_neighbours(one, other).count();
    (shared as f64 / (graph.degree(one) + graph.degree(other) - shared + 2) as f64, shared)
}
