//! Pairs that lie close on a map.

use hyperlens_graph::NodeId;

use super::CandidateFinder;
use crate::embed::site::{HALF_RADIANS_PER_UNIT, Site};
use crate::predict::paths::Paths;

/// One map, indexed to find the pairs whose chi is below the reach, and some a little above.
pub(in crate::predict) struct NearOnMap {
    sites: Vec<Site>,
    bands: Vec<Band>,
}

/// Nodes whose weights are within a factor of 2.
struct Band {
    heaviest: f32,
    /// The angle and number of each node, sorted by angle.
    nodes: Vec<(u32, NodeId)>,
    /// Where each cell's nodes start. The circle is cut into as many cells as there are nodes.
    starts: Vec<u32>,
}

impl Band {
    fn cell_of(&self, angle: u32) -> usize {
        ((u64::from(angle) * self.nodes.len() as u64) >> 32) as usize
    }

    /// `keys` are the band, the angle and the node, ascending.
    fn new(keys: &[(i32, u32, NodeId)]) -> Self {
        let nodes = keys.iter().map(|&(_, angle, node)| (angle, node)).collect();
        let mut band = Self { heaviest: (keys[0].0 as f32).exp2(), nodes, starts: Vec::with_capacity(keys.len()) };
        for (at, &(_, angle, _)) in (0..).zip(keys) {
            band.starts.resize(band.cell_of(angle) + 1, at);
        }
        band.starts.resize(keys.len() + 1, keys.len() as u32);
        band
    }

    /// The band's nodes from `angle` on, once around the circle.
    fn from(&self, angle: u32) -> impl Iterator<Item = &(u32, NodeId)> {
        let [start, end] = [0, 1].map(|next| self.starts[self.cell_of(angle) + next] as usize);
        let (before, after) =
            self.nodes.split_at(start + self.nodes[start..end].partition_point(|node| node.0 < angle));
        after.iter().chain(before)
    }
}

impl NearOnMap {
    pub fn new(sites: Vec<Site>) -> Self {
        let key = |(node, site): (NodeId, &Site)| (site.log_weight.ceil() as i32, site.angle, node);
        let mut sorted: Vec<(i32, u32, NodeId)> = (0..).zip(&sites).map(key).collect();
        sorted.sort_unstable();
        Self { bands: sorted.chunk_by(|a, b| a.0 == b.0).map(Band::new).collect(), sites }
    }
}

/// Proposes the pairs that are near on any of several maps.
pub(in crate::predict) struct Nearby(pub Vec<NearOnMap>);

impl CandidateFinder for Nearby {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        for map in &self.0 {
            let site = map.sites[paths.source() as usize];
            let own = reach * site.log_weight.exp2();
            for band in &map.bands {
                // The polynomial is a close upper bound of the arcsine.
                let chord = own * band.heaviest;
                let half_angle = (chord * (1.0 + 0.571 * chord * chord)).min(std::f32::consts::FRAC_PI_2);
                let window = (half_angle / HALF_RADIANS_PER_UNIT) as u32;
                let low = site.angle.wrapping_sub(window);
                let inside = band.from(low).take_while(|&&(angle, _)| angle.wrapping_sub(low) / 2 <= window);
                found.extend(inside.map(|&(_, node)| node));
            }
        }
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0 / 256.0, 1e12)
    }
}
