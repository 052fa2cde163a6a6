//! `predict`: the links that are probably missing.

use std::sync::Arc;

use hyperlens_engine::predict::{Method, Ranking};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Result, flag_named, flag_set, message};

use super::Request;
use super::destination::Destination;
use super::question::{Question, new_flag};
use crate::explanation::{Tally, Trust, best_patterns};
use crate::export::{Export, RESULT_EXTENSIONS};
use crate::facts::facts_in_words;
use crate::input::Input;
use crate::listener::{Listener, either_flag};
use crate::study::Study;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Predict {
    pub input: Input,
    pub question: Question,
    pub output: Destination,
}

impl Request for Predict {
    const NAME: &str = "predict";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, question, output } = self;
        let Question {
            method,
            top,
            pairs,
            node,
            nonlocal,
            groups: [from, to],
            region,
            inside,
            leaving,
            new,
            each,
            filter,
            distances,
            in_memory: _,
        } = question;
        let top = Flag::new("top", "K", top, "How many pairs to list; all unlinked ones if there are fewer");
        let pairs = Flag::new("pairs", "FILE", pairs, "Score the pairs in this file instead of listing the best");
        let from_help = "Only pairs with one end in this group: NAME,NAME,..., @FILE of names, ATTRIBUTE=VALUE, \
                         a side or a kind of node";
        let region_help = "Only pairs inside this region of the map: its name, or one of its nodes";
        let distances_help = "Give each pair's distance on the map, even if the method needs no map";
        let each_help =
            "List the best K partners of each node of --from, or else of --to or --new, or else of every node";
        let own = vec![
            Flag::new("method", "M", method, "How to rank the pairs"),
            top.within(1..=u64::MAX),
            pairs.excluding("top"),
            Flag::new("node", "NAME", node, "Only pairs with this node").placed(Placing::AnyText),
            Flag::switch("nonlocal", nonlocal, "Only pairs with no common neighbour"),
            Flag::new("from", "GROUP", from, from_help),
            Flag::new("to", "GROUP", to, "Only pairs with the other end in this group"),
            Flag::new("region", "NAME", region, region_help).placed(Placing::AnyText),
            Flag::new("inside", "GROUP", inside, "Only pairs with both ends in this group")
                .placed(Placing::AnyText)
                .excluding("region"),
            Flag::new("leaving", "GROUP", leaving, "Only pairs with just one end in this group")
                .placed(Placing::AnyText)
                .excluding("inside"),
            new_flag(new),
            Flag::new("each", "K", each, each_help).within(1..=u64::MAX).excluding("top"),
            Flag::new("filter", "TEXT", filter, "Of the listed pairs, keep those with this text in a name or a label"),
            Flag::switch("distances", distances, distances_help),
        ];
        [input.flags(), own, output.flags()].into_iter().flatten().collect()
    }
}

impl Predict {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let inputs = self.input.source.files_to_spare(self.output.path.as_deref());
        let output = self.output.checked(inputs.into_iter().chain(self.question.files()), RESULT_EXTENSIONS)?;
        let study = Arc::new(Study::open(&self.input, listener)?);
        let ranking = self.answer(&study, listener)?;
        listener.make_room();
        Export::Results(study, Some(ranking)).write(&output, listener)
    }

    /// Answers the question, and says what the answer means and how far to trust it.
    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Ranking> {
        let ranking = self.question.answer(study, listener)?;
        study.set_project_ranking(&ranking);
        if self.question.method.is_geometric() || self.question.distances {
            study.describe_map(listener);
        }
        if self.question.method.is_trained() {
            facts_in_words(study.analysis.cache.survey()).iter().for_each(|sentence| listener.note(sentence));
        }
        if self.question.method == Method::Blend {
            study.reliance(&ranking.new).iter().for_each(|reliance| listener.note(reliance));
        }
        if self.question.method.is_trained() {
            let best = best_patterns(study, listener)?.into_iter().next();
            best.iter().for_each(|best| listener.note(format!("The surest pattern is {best} `patterns` lists more.")));
        }
        if study.kind().is_none() && study.network().kind_names().len() > 1 {
            listener.note(message!["These pairs have no link of any kind, and each is given its likeliest.";
                "To rank the pairs that lack one kind, pass ", flag_named("type"), "."]);
        }
        if let Some(added) = study.network().added.iter().last().filter(|_| ranking.new.is_empty()) {
            let flag = flag_set("new", study.network().name(added));
            listener.note(message!["To list the partners of an added node, pass ", flag, "."]);
        }
        let trust = Trust::of(study, &ranking);
        trust.meaning.iter().for_each(|meaning| listener.note(meaning));
        if trust.wants_history {
            let flags = either_flag("time", "earlier");
            listener.note(message!["For real chances, give the links' history with ", flags, "."]);
        }
        trust.checks.iter().for_each(|check| listener.note(check));
        if let Some(least) = study.analysis.least_round_q().filter(|_| !trust.is_refuted && ranking.new.is_empty()) {
            listener.note(format!("The data allows any q from {least:.2} up."));
        }
        let tally = Tally::of(study, &study.annotations.shortlist, ranking.predictions.iter());
        tally.sentence(study, &trust).iter().for_each(|sentence| listener.note(sentence));
        // The chances before the tests are those of `blend`, which is not trained just for this sentence.
        match self.question.method {
            Method::Blend => study.tell_record(&study.shortlist(listener)?, listener),
            _ => study.tell_record(&study.annotations.shortlist, listener),
        }
        trust.warnings.iter().for_each(|warning| listener.warn(warning));
        if ranking.predictions.is_empty() {
            listener.warn("No unlinked pair fits the request, so the list is empty.");
        }
        Ok(ranking)
    }
}
