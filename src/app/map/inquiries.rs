//! What is worked out only when the user looks at it: a pair's evidence, the doubted links, and the shortlist's rows.

use std::sync::Arc;

use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::{Doubt, Method, Prediction};
use hyperlens_graph::Link;
use hyperlens_study::{Doubts, Explanation, Shortlist, Study, shortlisted};

use super::document::Tab;
use super::rankings::Listing;
use crate::app::follower::Follower;
use crate::app::services::Services;

#[derive(Default)]
pub(in crate::app) struct Inquiries {
    pub why: Follower<(Link, Method, Settings), Explanation>,
    /// All of them, and what they mean.
    pub doubts: Follower<(), (Arc<Vec<Doubt>>, String)>,
    /// The first so many of those.
    pub doubted: Option<(usize, Arc<Listing>)>,
    pub shortlisted: Follower<(Arc<Shortlist>, Method, Settings), Arc<Listing>>,
}

/// What is on show.
pub(super) struct Interest<'a> {
    pub tab: Tab,
    pub pair: Option<Link>,
    pub top: usize,
    pub shortlist: &'a Arc<Shortlist>,
    /// The ranking is still being worked on, and a second job would do much of its work again.
    pub is_busy: bool,
}

impl Inquiries {
    /// `overall` gives the method, which is fitted already, and the outlook.
    pub(super) fn follow(
        &mut self,
        services: &mut Services,
        study: &Arc<Study>,
        overall: &Listing,
        interest: Interest,
    ) {
        let (method, settings) = (overall.question.method, *overall.study.settings());
        if let Some(pair) = interest.pair {
            let study = overall.study.clone();
            self.why.follow(services, (pair, method, settings), move |_, reporter| {
                Explanation::new(&study, method, pair, reporter)
            });
        }
        if interest.tab == Tab::Shortlist {
            let study = overall.study.clone();
            self.shortlisted.follow(
                services,
                (interest.shortlist.clone(), method, settings),
                move |(list, ..), reporter| {
                    shortlisted(&study, method, &list, reporter).map(|rows| Listing::of_rows(study, method, rows))
                },
            );
        }
        if interest.tab == Tab::Doubted
            && (!interest.is_busy || self.doubts.task.is_running() || self.doubts.answer.is_some())
        {
            let of = study.clone();
            self.doubts.follow(services, (), move |(), reporter| {
                let all = of.analysis.doubts(reporter)?;
                let meaning = Doubts::meaning(&all);
                Ok((all, meaning))
            });
            if let Some((all, _)) = self
                .doubts
                .answer
                .as_ref()
                .filter(|_| self.doubted.as_ref().is_none_or(|known| known.0 != interest.top))
            {
                let rows = all.iter().take(interest.top).map(|doubt| as_row(study, doubt)).collect();
                self.doubted = Some((interest.top, Listing::of_rows(study.clone(), Method::Blend, rows)));
            }
        }
    }

    /// Once it is ready.
    pub fn explanation_of(&self, pair: Option<Link>) -> Option<&Explanation> {
        self.why.answer.as_ref().filter(|found| pair == Some((found.ends[0], found.ends[1])))
    }
}

fn as_row(study: &Study, &Doubt { link: (source, target), score }: &Doubt) -> Prediction {
    let distance =
        study.analysis.computed().map.map(|map| map.points[source as usize].distance(map.points[target as usize]));
    let common_neighbours = study.network().graph().common_neighbours(source, target).count() as u32;
    let mut row = Prediction::new((source, target), common_neighbours, score);
    row.distance = distance;
    row
}
