//! Pairs that lie close on a map.

use hyperlens_graph::NodeId;

use super::CandidateFinder;
use crate::embed::lanes::exp2;
use crate::embed::site::{HALF_RADIANS_PER_UNIT, Site};
use crate::model::roles::Roles;
use crate::predict::paths::Paths;

/// One map, indexed to find the pairs whose chi is below the reach, and some a little above.
pub(in crate::predict) struct NearOnMap {
    sites: Vec<Site>,
    roles: Roles,
    bands: Vec<Band>,
}

/// Nodes of one role whose weights are within a factor of 2.
struct Band {
    heaviest: f32,
    role: usize,
    /// The angle and number of each node, sorted by angle.
    nodes: Vec<(u32, NodeId)>,
    /// Where each cell's nodes start. The circle is cut into as many cells as there are nodes.
    starts: Vec<u32>,
}

impl Band {
    fn cell_of(&self, angle: u32) -> usize {
        ((u64::from(angle) * self.nodes.len() as u64) >> 32) as usize
    }

    /// `keys` are the role and the band, the angle and the node, ascending.
    fn new(keys: &[((u8, i16), u32, NodeId)]) -> Self {
        let nodes = keys.iter().map(|&(_, angle, node)| (angle, node)).collect();
        let (role, heaviest) = (keys[0].0.0.into(), f32::from(keys[0].0.1).exp2());
        let mut band = Self { heaviest, role, nodes, starts: Vec::with_capacity(keys.len()) };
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
    pub fn new(sites: Vec<Site>, roles: Roles) -> Self {
        let key =
            |(node, site): (NodeId, &Site)| ((roles.of(node) as u8, site.log_weight.ceil() as i16), site.angle, node);
        let mut sorted: Vec<_> = (0..).zip(&sites).map(key).collect();
        sorted.sort_unstable();
        Self { bands: sorted.chunk_by(|a, b| a.0 == b.0).map(Band::new).collect(), sites, roles }
    }
}

/// Proposes the pairs that are near on any of several maps.
pub(in crate::predict) struct Nearby(pub Vec<NearOnMap>);

impl CandidateFinder for Nearby {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        for map in &self.0 {
            let site = map.sites[paths.source() as usize];
            let (role, own) = (map.roles.of(paths.source()), reach * site.log_weight.exp2());
            let shifts = &map.roles.shifts[role];
            for band in map.bands.iter().filter(|band| map.roles.can_link(role, band.role)) {
                // The polynomial is a close upper bound of the arcsine.
                let chord = own * band.heaviest * exp2(pulp::Scalar, shifts[band.role]);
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
