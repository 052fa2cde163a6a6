//! Every result that can be written, and the writer that each goes to.

use std::sync::Arc;

use super::Study;
use crate::error::Result;
use crate::evaluate::sweep::Table;
use crate::evaluate::{Evaluation, summarise};
use crate::graph::Network;
use crate::io::{self, GraphExport, Output, Saved, Shortlist};
use crate::model::Settings;
use crate::predict::{Doubt, Method, Query, Ranking};
use crate::progress::Progress;
use crate::scene::chart::{Chart, ChartFigure};
use crate::scene::colour::Theme;
use crate::scene::disk::{Disk, DiskFigure, Marks};
use crate::scene::figure::{DEFAULT_PNG_WIDTH, write_figure};

/// What a map or predictions can be written as: a table, the whole network, or a project.
pub(super) const RESULT_EXTENSIONS: &[&str] =
    &["tsv", "csv", "json", "txt", "xlsx", "graphml", "gexf", "cyjs", "hyperlens"];

/// A result, ready to be written in whichever of its formats the output's extension names.
#[derive(Clone)]
pub(crate) enum Export {
    /// The predictions if there are any, and else the coordinates. A format that holds the whole network gets the map
    /// too, which is made if need be.
    Results(Arc<Study>, Option<Ranking>),
    /// A project that opens on the question that is `asked`, with its answer if that is ready.
    Project {
        study: Arc<Study>,
        asked: Option<(Method, Query)>,
        outlook: Settings,
        shortlist: Arc<Shortlist>,
    },
    Doubts(Arc<Network>, Vec<Doubt>),
    Shortlist(Arc<Study>, Method, Arc<Shortlist>),
    Scores(Vec<Arc<Evaluation>>),
    Rows(Table),
    Links(Arc<Network>),
    Disk {
        disk: Box<Disk>,
        marks: Marks,
        png_width: u32,
    },
    Chart(Box<Chart>, Theme),
    ChartData(Box<Chart>),
}

impl Export {
    pub fn write(&self, output: &Output, progress: &dyn Progress) -> Result<()> {
        match self {
            Self::Results(study, ranking) => write_results(output, study, ranking.as_ref(), progress),
            Self::Project { study, asked, outlook, shortlist } => {
                study.analysis.map(progress)?;
                let study = study.with_outlook_of(outlook)?;
                let ranking = asked.and_then(|(method, query)| study.known_ranking(method, query));
                let saved = Saved { shortlist: shortlist.clone(), ..study.to_save(*asked, ranking, progress)? };
                output.write(|out| io::write_project(out, study.network(), &saved))
            }
            Self::Doubts(network, rows) => io::write_doubts(output, network, rows),
            Self::Shortlist(study, method, list) => super::marking::write(output, study, *method, list, progress),
            Self::Scores(evaluations) => io::write_summaries(output, &summarise(evaluations)),
            Self::Rows(table) => io::write_rows(output, table),
            Self::Links(network) => io::write_links(output, network, network.graph().links()),
            Self::Disk { disk, marks, png_width } => {
                write_figure(output, &DiskFigure::new(Disk::clone(disk), marks.clone()), *png_width, progress)
            }
            Self::Chart(chart, theme) => {
                write_figure(output, &ChartFigure::new(Chart::clone(chart), *theme), DEFAULT_PNG_WIDTH, progress)
            }
            Self::ChartData(chart) => write_chart_data(output, chart),
        }
    }
}

fn write_results(output: &Output, study: &Study, ranking: Option<&Ranking>, progress: &dyn Progress) -> Result<()> {
    let network = study.network();
    match (output.format(RESULT_EXTENSIONS)?, ranking) {
        ("hyperlens", _) => {
            let asked = ranking.and_then(|ranking| Some((ranking.method, ranking.query?)));
            let saved = study.to_save(asked, ranking.cloned(), progress)?;
            output.write(|out| io::write_project(out, network, &saved))
        }
        (format @ ("graphml" | "gexf" | "cyjs"), _) => {
            let map = study.analysis.map(progress)?;
            let predictions = ranking.map_or(&[][..], |ranking| &ranking.predictions);
            let regions = study.regions(progress)?;
            let mut export = GraphExport::new(network, &map.points, predictions, progress);
            (export.confirmed, export.regions) = (study.confirmed(), Some(&*regions));
            output.write(|out| match format {
                "gexf" => export.write_gexf(out),
                "cyjs" => export.write_cyjs(out),
                _ => export.write_graphml(out),
            })
        }
        (_, Some(ranking)) => io::write_predictions(output, network, &ranking.predictions, study.confirmed()),
        (_, None) => io::write_coordinates(
            output,
            network,
            &study.analysis.map(progress)?.points,
            Some(&*study.regions(progress)?),
        ),
    }
}

fn write_chart_data(output: &Output, chart: &Chart) -> Result<()> {
    let last = chart.heat.as_ref().map_or("spread", |heat| &heat.name);
    io::write_table(output, &["series", &chart.x.label, &chart.y.label, last], |table| {
        for series in &chart.series {
            for (index, &[x, y]) in series.points.iter().enumerate() {
                table.row(&[(&*series.name).into(), x.into(), y.into(), series.errors.get(index).copied().into()])?;
            }
        }
        let mut cells = chart.heat.iter().flat_map(|heat| &heat.cells);
        cells.try_for_each(|&[x, y, value]| table.row(&[(&*chart.title).into(), x.into(), y.into(), value.into()]))
    })
}
