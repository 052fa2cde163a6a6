//! One run of the embedder, finished or not, with the network as it was read for it.

use std::sync::Arc;

use hyperlens_engine::embed::fit_warnings;
use hyperlens_engine::model::Map;
use hyperlens_engine::model::regions::Regions;
use hyperlens_engine::model::roles::RoleSummary;
use hyperlens_graph::{Silent, with};
use hyperlens_scene::disk::{Atlas, Positions};
use hyperlens_study::{RegionNames, Study};

use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::timeline::{Growth, Recorder, Step, Timeline};

#[derive(Clone)]
pub(in crate::app) struct Embedding {
    pub study: Arc<Study>,
    pub atlas: Arc<Atlas>,
    pub map: Option<Arc<Map>>,
    pub regions: Option<Arc<Regions>>,
    pub roles: Option<Arc<RoleSummary>>,
    /// The user's names that `regions` has. `None` if they have yet to be taken from the study.
    region_names: Option<RegionNames>,
    pub timeline: Timeline,
    pub warnings: Vec<String>,
}

pub(in crate::app) enum News {
    Step(Step),
    Done {
        map: Arc<Map>,
        positions: Arc<Positions>,
        regions: Arc<Regions>,
        roles: Option<Arc<RoleSummary>>,
        warnings: Vec<String>,
    },
}

impl Embedding {
    pub(super) fn new(study: Arc<Study>, atlas: Arc<Atlas>) -> Self {
        let (map, regions, roles, region_names, timeline, warnings) = Default::default();
        Self { study, atlas, map, regions, roles, region_names, timeline, warnings }
    }

    /// The same map for another reading of its network, whose attributes may give the regions and roles other names.
    /// `map` may have gained nodes, which the recorded steps lack, so that they cannot be played again.
    pub(super) fn for_reading(&self, study: Arc<Study>, atlas: Arc<Atlas>, map: Arc<Map>) -> Self {
        let mut timeline = self.timeline.clone();
        if self.map.as_ref().is_none_or(|own| !Arc::ptr_eq(own, &map)) {
            timeline = with!(Timeline::default(), growth = timeline.growth);
        }
        Self { study, atlas, map: Some(map), region_names: None, timeline, ..self.clone() }
    }

    pub(super) fn start(&mut self, embedder: &mut Task<News>, services: &mut Services) {
        self.timeline = Timeline::default();
        let (study, atlas) = (self.study.clone(), self.atlas.clone());
        embedder.start(services, move |reporter| {
            let map = study.analysis.map(&Recorder::new(reporter, News::Step, &atlas, None))?;
            let (warnings, regions) = (fit_warnings(study.network().graph(), &map), study.found_regions(reporter)?);
            let roles = study.roles(reporter)?;
            let positions = Positions::finished(&map.points, Some(regions.clone()), roles.as_deref());
            Ok(News::Done { map, positions, regions, roles, warnings })
        });
    }

    pub(super) fn take_in(&mut self, news: News) {
        match news {
            News::Step(step) => self.timeline.push(step),
            News::Done { map, positions, regions, roles, warnings } => {
                self.timeline.finish(positions);
                self.timeline.growth = Growth::new(&self.study.history().moments, &self.study.network().terms.clock);
                (self.map, self.regions, self.roles, self.warnings) = (Some(map), Some(regions), roles, warnings);
                self.region_names = Some(RegionNames::default());
            }
        }
    }

    /// Gives the regions of the finished map these names, unless they have them.
    pub(super) fn name_regions(&mut self, names: &RegionNames) {
        let Some(map) = self.map.as_ref().filter(|_| self.region_names.as_ref() != Some(names)) else { return };
        // The regions and the roles are known by now, so nothing is computed here.
        let (Ok(found), Ok(roles)) = (self.study.found_regions(&Silent), self.study.roles(&Silent)) else { return };
        let regions = self.regions.insert(names.applied_to(found, self.study.network()));
        self.timeline.finish(Positions::finished(&map.points, Some(regions.clone()), roles.as_deref()));
        (self.region_names, self.roles) = (Some(names.clone()), roles);
    }
}
