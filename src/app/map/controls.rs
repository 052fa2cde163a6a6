//! The Map workspace's left panel: the network, its embedding, and the picture.

use egui::{Button, DragValue, Ui};
use hyperlens_engine::model::roles::MAX_ROLES;
use hyperlens_engine::model::{Map, Preset, Settings, TEMPERATURE_RANGE};
use hyperlens_engine::predict::Method;
use hyperlens_graph::{Clock, counted, grouped};
use hyperlens_scene::text::shortened;
use hyperlens_study::{Study, facts_in_words};

use super::{Document, Pick};
use crate::app::action::{Action, FileKind};
use crate::app::command::{Command, Outbox};
use crate::app::disk_view::DiskView;
use crate::app::preferences::{Choices, Preferences};
use crate::app::widgets::{self, SliderRow, choice, field, figures, hint, main_button, section, sides, wide_button};
use crate::app::wording::worded;
use crate::app::{help, plot, role_grid};

const Q_HELP: &str = "The share of all true links that your data holds. At 0.9, one link in ten is missing. \
    The chances follow it at once. Embedding again refines them, and changes the order little.";
const GROWTH_HELP: &str =
    "How far ahead to look. At 0.25, a chance is that the link comes before the network has a quarter more links.";

pub(super) fn network(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let (study, embedding) = (document.study(), &document.embedding);
    let graph = study.network().graph();
    let title = |ui: &mut Ui| ui.heading(study.input.source.name());
    let button = sides(ui, title, |ui| ui.button("Open…").on_hover_text("Open your own network."));
    outbox.on_click(button, Action::Choose(FileKind::Network));
    let links = counted(graph.arc_count(), if graph.is_directed() { "directed link" } else { "link" });
    let about = study.input.source.sample().map_or(worded(&study.opened.report.summary()), |one| one.credit.into());
    ui.weak(format!("{}, {links}", counted(graph.node_count(), "node"))).on_hover_text(about);
    meanings(ui, outbox, study);
    facts(ui, outbox, study);
    study.opened.report.warnings.iter().for_each(|warning| widgets::warning_card(ui, &worded(warning)));
    embedding.warnings.iter().for_each(|warning| widgets::warning_card(ui, warning));
}

pub(super) fn embedding(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let (study, embedding) = (document.study(), &document.embedding);
    section(ui, "Embedding");
    widgets::progress(ui, outbox, &document.embedder);
    // Only T and R change on the way, so gamma waits for the finished map.
    let model = embedding.map.as_ref().map(|map| map.model);
    let on_the_way = embedding.timeline.step().map(|step| (step.temperature, step.radius));
    if let Some((temperature, radius)) = on_the_way.or(model.map(|model| (model.temperature, model.radius))) {
        let temperature = ("temperature T", format!("{temperature:.2}"), help::TEMPERATURE);
        let gamma = ("gamma", model.map_or("…".into(), |model| format!("{:.2}", model.gamma)), help::GAMMA);
        figures(ui, &[temperature, gamma, ("radius R", format!("{radius:.1}"), help::RADIUS)]);
    }
    let chart = embedding.timeline.likelihood_chart();
    // A card needs the room.
    let has_card = embedding.timeline.is_at_end() && (document.selection().is_some() || document.focus.node.is_some());
    if !has_card && (document.embedder.is_running() || !chart.series[0].points.is_empty()) {
        plot::show(ui, outbox, &(chart, help::LIKELIHOOD), 132.0);
    }
    let forecasts = document.forecasts();
    outbox.edit(&document.choices, Command::ChooseOnMap, |Choices { settings, .. }| {
        if forecasts {
            SliderRow::new("Look ahead by a growth of", GROWTH_HELP).show(ui, &mut settings.growth, 0.01..=1.0);
        } else {
            q_slider(ui, settings, document.asked_study().analysis.least_round_q(), document.choices.method);
        }
        ui.collapsing("Expert settings", |ui| {
            if forecasts {
                q_slider(ui, settings, None, document.choices.method);
            }
            expert_settings(ui, settings, embedding.map.as_deref());
        });
    });
    let button = if !document.choices.settings.ranks_like(study.settings()) {
        main_button("Embed with these settings")
    } else if embedding.map.is_none() && !document.embedder.is_running() {
        main_button("Embed")
    } else {
        Button::new("Embed again")
    };
    outbox.on_click(wide_button(ui, button), Action::Run);
    if study.input.source.options.coordinates.is_some() && study.input.source.can_be_read_again() {
        let (mut relaxes, help) =
            (study.input.source.options.relax, "Let every node move to fit the links. The map keeps its bearing.");
        if ui.checkbox(&mut relaxes, "Let the given coordinates move").on_hover_text(help).changed() {
            outbox.send(Action::ToggleRelaxing);
        }
    }
}

/// Shows the roles of the finished map, if it has more than one or two sides.
pub(super) fn roles(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let Some(roles) = document.embedding.roles.as_deref().filter(|_| document.embedding.timeline.is_at_end()) else {
        return;
    };
    section(ui, "Which roles link");
    if let Some(role) = role_grid::show(ui, roles, true) {
        outbox.send(Command::pick(Pick::Role(role), false));
    }
    hint(ui, roles.sentence());
}

pub(super) fn picture(
    ui: &mut Ui,
    outbox: &Outbox,
    preferences: &Preferences,
    document: &Document,
    disk: &mut DiskView,
) {
    disk.controls(ui, outbox, preferences.look, &document.embedding.atlas, |ui| {
        let help = "How many rows from the top of the table are drawn on the disk.";
        outbox.edit(&preferences.drawn_predictions, Command::DrawPredictions, |count| {
            field(ui, "Predictions drawn", help, |ui| ui.add(DragValue::new(count).range(0..=1000)))
        });
    });
}

/// Until the user moves it, the slider shows the q that the chances of `blend` start from.
fn q_slider(ui: &mut Ui, settings: &mut Settings, least: Option<f64>, method: Method) {
    let shown = least
        .filter(|_| settings.is_q_open && method == Method::Blend)
        .map_or(settings.q, |least| least.max(settings.q));
    let mut q = shown;
    SliderRow::new("Share of links seen, q", Q_HELP).refuted_below(least).show(ui, &mut q, 0.05..=1.0);
    if let Some(least) = least {
        let help = "No pair is seen more often than q, and the surest pairs of this network are seen this often.";
        let text = |ui: &mut Ui| hint(ui, format!("The data allows {least:.2} or more.")).on_hover_text(help);
        if q >= least {
            text(ui);
        } else if sides(ui, text, |ui| ui.small_button(format!("Use {least:.2}"))).clicked() {
            q = least;
        }
    }
    if q != shown {
        (settings.q, settings.is_q_open) = (q, false);
    }
}

/// Says what the links are taken to mean, and offers what else the file holds. Plain links get no line.
fn meanings(ui: &mut Ui, outbox: &Outbox, study: &Study) {
    let (report, options) = (&study.opened.report, &study.input.source.options);
    let side = |(name, nodes): &(String, usize)| format!("{} ({})", shortened(name, 16), grouped(*nodes));
    let in_use = [
        report.sides.as_ref().map(|[first, second]| format!("Two kinds of node: {} and {}", side(first), side(second))),
        (!report.link_kinds.is_empty()).then(|| match report.node_kinds.len() {
            0 => format!("{} of link", counted(report.link_kinds.len(), "kind")),
            count => format!("{} of link, and {count} of node", counted(report.link_kinds.len(), "kind")),
        }),
        report.weight.as_ref().map(|column| format!("Weighted by {}", shortened(column, 24))),
        options.time.as_ref().map(|column| format!("Dated by {}", shortened(column, 24))),
        match &study.network().terms.clock {
            Clock::Releases(all) => Some(format!("After {}", counted(all.len().saturating_sub(1), "earlier release"))),
            _ => None,
        },
        (!options.conditions.is_empty()).then(|| format!("Only {}", options.conditions.join(", "))),
    ];
    in_use.iter().flatten().for_each(|line| drop(hint(ui, line)));
    if let Some(column) = report.unused_kind().filter(|_| study.can_be_read_differently()) {
        let help = format!("“{column}” seems to give each link's kind. Each kind can then be seen and predicted.");
        outbox.on_click(ui.link("Use its kinds of link").on_hover_text(help), Action::UseKinds);
    }
    let has_other_values = report.drops_values() && options.conditions.is_empty() && report.unused_kind().is_none();
    let offer = match (report.drops_directions(), has_other_values) {
        _ if report.unused_time().is_some() => "Use its times…",
        (true, true) => "Use its directions or values…",
        (true, false) => "Use its directions…",
        (false, true) => "Use its links' values…",
        _ if report.might_be_two_mode => "Is it two kinds of node?",
        _ if in_use.iter().any(Option::is_some) || report.keeps_directions => "Change how it is read…",
        _ => return,
    };
    if study.can_be_read_differently() && ui.link(offer).clicked() {
        outbox.send(Action::ReadAgain);
    }
}

/// Says which facts about the nodes are used, and offers what they make possible. A network without any gets no line.
fn facts(ui: &mut Ui, outbox: &Outbox, study: &Study) {
    let (survey, source) = (study.analysis.cache.survey(), &study.input.source);
    if survey.findings.is_empty() {
        return;
    }
    let title = format!("{} of {} used", survey.used().count(), counted(survey.findings.len(), "fact"));
    egui::CollapsingHeader::new(widgets::small(title)).id_salt("facts").show(ui, |ui| {
        facts_in_words(survey).iter().for_each(|sentence| drop(hint(ui, sentence)));
    });
    let offer = match study.opened.report.questions.iter().find(|asked| asked.offers("linked-only")) {
        Some(swamped) => {
            widgets::warning_card(ui, &worded(&swamped.text));
            Some("Leave out the nodes without links")
        }
        None => source.options.linked_only.then_some("Take in the nodes without links"),
    };
    offer.into_iter().for_each(|offer| outbox.on_click(ui.link(offer), Action::ToggleLinkedOnly));
    if source.can_be_read_again() {
        let help = "Predict the links of a node that is not in the network, from its facts and any known partners.";
        outbox.on_click(ui.link("Ask about a new node…").on_hover_text(help), Action::AskAboutNewNode);
    }
}

fn expert_settings(ui: &mut Ui, settings: &mut Settings, map: Option<&Map>) {
    let help = "How much work to do. Fast is a first look, thorough is a little more accurate, \
                    and paper follows the paper's own slower algorithm.";
    field(ui, "Preset", help, |ui| {
        choice(ui, "Preset", &mut settings.preset, Preset::ALL.iter().map(|&preset| (preset, preset.name(), "")))
    });
    let (temperature, gamma) = map.map_or((0.5, 2.5), |map| (map.model.temperature, map.model.gamma));
    fixable_number(ui, "T", help::TEMPERATURE, &mut settings.temperature, temperature, TEMPERATURE_RANGE);
    fixable_number(ui, "gamma", help::GAMMA, &mut settings.gamma, gamma, (1.1, 20.0));
    let names = Vec::from_iter((1..=MAX_ROLES).map(|count| count.to_string()));
    let counts =
        [(None, "auto", "")].into_iter().chain((1..).zip(&names).map(|(count, name)| (Some(count), &**name, "")));
    field(ui, "Number of roles", help::ROLES, |ui| choice(ui, "Number of roles", &mut settings.roles, counts));
    field(ui, "Seed", help::SEED, |ui| ui.add(DragValue::new(&mut settings.seed).speed(0.1)));
}

/// A number that is estimated unless the user fixes it.
fn fixable_number(
    ui: &mut Ui,
    name: &str,
    help: &str,
    value: &mut Option<f64>,
    estimate: f64,
    (low, high): (f64, f64),
) {
    let (mut fixed, mut number) =
        (value.is_some(), value.unwrap_or((estimate.clamp(low, high) * 100.0).round() / 100.0));
    let enabled = fixed;
    let switch = |ui: &mut Ui| ui.checkbox(&mut fixed, format!("Fix {name}")).on_hover_text(help);
    sides(ui, switch, |ui| {
        let drag = DragValue::new(&mut number).range(low..=high).speed(0.01).fixed_decimals(2);
        ui.add_enabled(enabled, drag).accessible_name(name).on_hover_text(help);
    });
    *value = fixed.then_some(number);
}
