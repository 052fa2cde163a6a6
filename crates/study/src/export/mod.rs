//! Every result that can be written, and the writer that each goes to.

mod report;
mod settings;
mod shortlist;

use std::sync::Arc;

use hyperlens_engine::evaluate::sweep::Table;
use hyperlens_engine::evaluate::{Evaluation, summarise};
use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::{Doubt, Method, Query, Ranking};
use hyperlens_graph::{Network, NodeId, Part, Result};
use hyperlens_scene::chart::{Chart, ChartFigure};
use hyperlens_scene::colour::Theme;
use hyperlens_scene::disk::DiskFigure;
use hyperlens_scene::figure::DEFAULT_PNG_WIDTH;

use crate::annotations::Annotations;
use crate::explanation::PatternRow;
use crate::listener::Listener;
use crate::project::{question_of, write_project};
use crate::study::Study;
use crate::write::{
    GraphExport, NodeTable, Output, Value, write_doubts, write_figure, write_links, write_predictions, write_rows,
    write_summaries, write_table,
};

use settings::settings_of;
use shortlist::Entry;
pub use shortlist::{Status, shortlisted};

/// What a map or predictions can be written as: a table, the whole network, or a project.
pub(crate) const RESULT_EXTENSIONS: &[&str] =
    &["tsv", "csv", "json", "txt", "xlsx", "graphml", "gexf", "cyjs", "hyperlens"];

/// A result, ready to be written in whichever of its formats the output's extension names.
#[derive(Clone)]
pub enum Export {
    /// The predictions, or the coordinates if there is no ranking. A format that holds the whole network gets both,
    /// so writing it may embed the network.
    Results(Arc<Study>, Option<Ranking>),
    /// A project that opens on the question that is `asked`, with its answer if that is ready. Its chances are those
    /// that `settings` ask for.
    Project {
        study: Arc<Study>,
        /// The kind of link that it opens on.
        kind: Option<String>,
        asked: Option<(Method, Query)>,
        settings: Settings,
        annotations: Arc<Annotations>,
    },
    Nodes {
        study: Arc<Study>,
        rows: Arc<[NodeId]>,
        with_attributes: bool,
    },
    Doubts(Arc<Study>, Vec<Doubt>),
    Patterns(Arc<Study>, Vec<PatternRow>),
    Shortlist(Arc<Study>, Method),
    /// A page with the shortlist, or else the answer to `query`.
    Report {
        study: Arc<Study>,
        annotations: Arc<Annotations>,
        method: Method,
        query: Query,
    },
    Scores(Vec<Arc<Evaluation>>),
    Rows(Table),
    Links(Arc<Network>),
    /// A figure, and its width as a PNG.
    Disk(Arc<DiskFigure>, u32),
    Chart(Box<Chart>, Theme),
    ChartData(Box<Chart>),
}

impl Export {
    pub fn write(&self, output: &Output, listener: &dyn Listener) -> Result<()> {
        let output = &output.stopped_by(listener);
        match self {
            Self::Results(study, ranking) => write_results(output, study, ranking.as_ref(), listener),
            Self::Project { study, kind, asked, settings, annotations } => {
                let study = study.with_chance_settings_of(settings)?.for_kind(kind.as_deref())?;
                let saved = study.with_annotations(annotations.clone())?.to_save(*asked, None, listener)?;
                output.write(|out| write_project(out, &saved))
            }
            Self::Nodes { study, rows, with_attributes } => {
                write_nodes(output, study, rows.iter().copied(), *with_attributes, listener)
            }
            Self::Doubts(study, rows) => {
                write_doubts(&output.with_settings(settings_of(study, None)), study.network(), rows)
            }
            Self::Shortlist(study, method) => {
                let list = study.shortlist(&Part::new(listener, 0.0, 0.4))?;
                let entries = Entry::of_list(study, *method, &list, &Part::new(listener, 0.4, 1.0))?;
                shortlist::write(&output.with_settings(settings_of(study, Some(*method))), study, &entries)
            }
            Self::Report { study, annotations, method, query } => {
                report::write(output, &study.with_annotations(annotations.clone())?, *method, *query, listener)
            }
            Self::Patterns(study, rows) => write_patterns(&output.with_settings(settings_of(study, None)), rows),
            Self::Scores(evaluations) => write_summaries(output, &summarise(evaluations)),
            Self::Rows(table) => write_rows(output, table),
            Self::Links(network) => write_links(output, network, network.graph().links()),
            Self::Disk(figure, width) => write_figure(output, &**figure, *width),
            Self::Chart(chart, theme) => {
                write_figure(output, &ChartFigure::new(Chart::clone(chart), *theme), DEFAULT_PNG_WIDTH)
            }
            Self::ChartData(chart) => write_chart_data(output, chart),
        }
    }
}

fn write_results(output: &Output, study: &Study, ranking: Option<&Ranking>, listener: &dyn Listener) -> Result<()> {
    let (network, list) = (study.network(), &study.annotations.shortlist);
    let confirmed = study.opened.confirmations.as_deref();
    match (output.format(RESULT_EXTENSIONS)?, ranking) {
        ("hyperlens", _) => {
            let study = study.keeping_marks_in(output, listener)?;
            let saved = study.to_save(ranking.and_then(question_of), ranking.cloned(), listener)?;
            output.write(|out| write_project(out, &saved))
        }
        (format @ ("graphml" | "gexf" | "cyjs"), _) => {
            let map = study.map(listener)?;
            let predictions = ranking.map_or(&[][..], |ranking| &ranking.predictions);
            let regions = study.regions(listener)?;
            let mut export = GraphExport::new(study.whole().network(), &map.points, predictions);
            (export.confirmed, export.regions) = (confirmed, Some(&*regions));
            export.marks = Some(list).filter(|list| list.has_marks());
            export.roles = Some(&map.roles).filter(|roles| roles.have_a_table());
            output.write(|out| export.write(out, format))
        }
        (_, Some(ranking)) => {
            let output = output.with_settings(settings_of(study, Some(ranking.method)));
            write_predictions(&output, network, &ranking.predictions, confirmed, list)
        }
        (_, None) => write_nodes(output, study, network.nodes_in_file_order(), false, listener),
    }
}

fn write_nodes(
    output: &Output,
    study: &Study,
    rows: impl Iterator<Item = NodeId>,
    with_attributes: bool,
    listener: &dyn Listener,
) -> Result<()> {
    let (map, regions) = (study.map(listener)?, study.regions(listener)?);
    let output = output.with_settings(settings_of(study, None));
    NodeTable::new(study.whole().network(), &map, Some(&regions)).write(&output, rows, with_attributes)
}

fn write_patterns(output: &Output, rows: &[PatternRow]) -> Result<()> {
    write_table(output, &["pattern", "pairs", "links", "share", "lift", "example"], |table| {
        rows.iter().try_for_each(|PatternRow { words, example, pattern }| {
            let [pairs, links] = [pattern.pairs, pattern.links].map(|count| Value::Count(count.round() as u64));
            table.row(&[
                Value::Text(words),
                pairs,
                links,
                pattern.share().into(),
                pattern.lift.into(),
                Value::Text(example),
            ])
        })
    })
}

fn write_chart_data(output: &Output, chart: &Chart) -> Result<()> {
    let last = chart.heat.as_ref().map_or("spread", |heat| &heat.name);
    write_table(output, &["series", &chart.x.label, &chart.y.label, last], |table| {
        for series in &chart.series {
            for (index, &[x, y]) in series.points.iter().enumerate() {
                table.row(&[(&*series.name).into(), x.into(), y.into(), series.errors.get(index).copied().into()])?;
            }
        }
        let mut cells = chart.heat.iter().flat_map(|heat| &heat.cells);
        cells.try_for_each(|&[x, y, value]| table.row(&[(&*chart.title).into(), x.into(), y.into(), value.into()]))
    })
}
