//! Decodes the sections of a project that hold settings, results and marks.

use std::sync::Arc;

use hyperlens_engine::embed::Samples;
use hyperlens_engine::model::roles::{RoleTable, Roles};
use hyperlens_engine::model::{GivenSettings, Map, Model, Preset, Settings};
use hyperlens_engine::predict::{BlendModel, Computed, Method, NodeFeatures, Prediction, Query, Ranking};
use hyperlens_graph::flag::Word;
use hyperlens_graph::{Network, Progress, message, proceed, quoted, with};
use hyperlens_read::project::{Bytes, Sections, damaged, sound, tags};
use hyperlens_read::{Fault, Parsed, Report};

use super::{NO_NODE, Origin, Saved, question_of};
use crate::annotations::{Mark, RegionNames, Remark, Shortlist, Test};

/// This is only a warning, because the rest of the project is still of use.
const UNREADABLE_BLEND: &str = "the project's trained blend cannot be read, so it will be trained again, and new \
                                lists may differ from the saved one";

pub(super) fn decode(
    sections: &Sections,
    network: Arc<Network>,
    report: &mut Report,
    progress: &dyn Progress,
) -> Parsed<Saved> {
    let (nodes, kinds, mut saved) = (network.graph().node_count(), network.kind_names().len(), Saved::new(network));
    for (tag, mut bytes) in sections.iter() {
        proceed(progress)?;
        let bytes = &mut bytes;
        let (tag, computed) = match tags::RESULTS_OF_KIND.iter().position(|&own| own == tag) {
            Some(place) => (tags::RESULTS[place], &mut saved.computed_for_kind),
            None => (tag, &mut saved.computed),
        };
        match tag {
            tags::SHORTLIST => Arc::make_mut(&mut saved.annotations).shortlist = Shortlist(bytes.rest(remark)?),
            tags::TESTS => bytes.rest(|bytes| add_test(bytes, &mut Arc::make_mut(&mut saved.annotations).shortlist))?,
            tags::OF_STUDIED_NODES => {
                let remarks = Arc::make_mut(&mut saved.annotations).shortlist.0.values_mut();
                remarks.zip(bytes.0).for_each(|(remark, &byte)| remark.is_of_studied_nodes = byte != 0);
            }
            tags::ORIGIN => saved.origin = origin(bytes)?,
            tags::REGION_NAMES => {
                Arc::make_mut(&mut saved.annotations).region_names = RegionNames(bytes.rest(named_list)?)
            }
            tags::SETTINGS => {
                let given = if sections.version == 1 { settings_of_version_1(bytes) } else { settings(bytes) }?;
                // A project that has no number of roles among its settings was made with the paper's one.
                let before_roles = with!(Settings::unchosen(), roles = Some(1));
                saved.settings = given.over(before_roles).map_err(|_| damaged("a setting is out of range"))?;
            }
            tags::MAP => computed.map = Some(Arc::new(map(bytes, nodes)?)),
            tags::ROLES => {
                let map = computed.map.as_mut().ok_or_else(|| damaged("it has roles for no map"))?;
                add_roles(bytes, Arc::make_mut(map))?
            }
            tags::SAMPLES => computed.samples = Some(Arc::new(samples(bytes, nodes, false)?)),
            tags::SAMPLES_WITH_ROLES => computed.samples_with_roles = Some(Arc::new(samples(bytes, nodes, true)?)),
            tags::IMPORTED => computed.map_is_imported = true,
            tags::BLEND => match serde_json::from_slice::<BlendModel>(bytes.0).ok().filter(BlendModel::is_sound) {
                Some(model) => computed.blend = Some(Arc::new(model)),
                None => report.warnings.push(UNREADABLE_BLEND.into()),
            },
            tags::NODE_FEATURES => {
                let features = NodeFeatures::from_words(saved.network.graph(), bytes.0.as_chunks().0);
                computed.node_features =
                    Some(Arc::new(features.ok_or_else(|| damaged("the features do not fit the network"))?));
            }
            tags::ASKED => saved.asked = Some((method(bytes)?, query(bytes, nodes)?)),
            tags::PREDICTIONS => saved.ranking = Some(ranking(bytes, nodes)?),
            tags::PREDICTED_NEW => {
                let new = Arc::new(bytes.nodes(nodes)?);
                saved.ranking.iter_mut().for_each(|ranking| ranking.new = new.clone());
            }
            tags::ASKED_KIND => saved.kind = Some(bytes.kind(kinds)?),
            tags::PREDICTED_KINDS => {
                for row in saved.ranking.iter_mut().flat_map(|ranking| Arc::make_mut(&mut ranking.predictions)) {
                    row.kind = Some(bytes.kind(kinds)?);
                }
            }
            _ => {}
        }
    }
    sound(sections.iter().any(|(tag, _)| tag == tags::SETTINGS), "it has no settings")?;
    sound(saved.kind.is_some() || saved.computed_for_kind == Computed::default(), "it has results for no kind")?;
    // Version 1 kept only the question that had been answered.
    saved.asked = saved.asked.or(saved.ranking.as_ref().and_then(question_of));
    Ok(saved)
}

fn map(bytes: &mut Bytes, nodes: usize) -> Parsed<Map> {
    let ([radius, temperature, gamma, q], points) = bytes.map(nodes)?;
    let are_shares = [temperature, q].iter().all(|&share| share > 0.0 && share <= 1.0);
    sound(are_shares && gamma > 1.0 && radius.abs() <= 1000.0, "the model is out of range")?;
    Ok(Map::new(points, Model::new(radius, temperature, gamma, q)))
}

fn add_roles(bytes: &mut Bytes, map: &mut Map) -> Parsed<()> {
    let (plain_temperature, count) = (bytes.f64()?, bytes.u32()?);
    let (groups, shifts) = (bytes.take(count.into())?.to_vec(), table(bytes)?);
    (map.roles, map.plain_temperature) = (Roles { groups, shifts, of_node: bytes.0.to_vec() }, plain_temperature);
    let is_sound = map.roles.are_sound(map.points.len()) && plain_temperature > 0.0 && plain_temperature <= 1.0;
    sound(is_sound, "the roles do not fit the map")
}

fn table(bytes: &mut Bytes) -> Parsed<RoleTable> {
    let mut shifts = RoleTable::default();
    for shift in shifts.as_flattened_mut() {
        *shift = f32::from_bits(bytes.u32()?);
    }
    Ok(shifts)
}

fn remark(bytes: &mut Bytes) -> Parsed<([String; 2], Remark)> {
    let (ends, name) = ([bytes.text()?.into(), bytes.text()?.into()], bytes.text()?);
    let mark = Mark::named(name);
    sound(mark.is_some() || name.is_empty(), "an unknown mark")?;
    Ok((ends, Remark { mark, note: bytes.text()?.into(), ..Remark::default() }))
}

fn add_test(bytes: &mut Bytes, list: &mut Shortlist) -> Parsed<()> {
    let ends: [String; 2] = [bytes.text()?.into(), bytes.text()?.into()];
    let (kind, date) = (Some(bytes.text()?).filter(|kind| !kind.is_empty()).map(String::from), bytes.text()?.into());
    let test = Test { kind, date, is_found: bytes.u32()? != 0, chance: bytes.optional()?, scale: bytes.f64()? };
    sound(
        test.chance.is_none_or(|chance| (0.0..=1.0).contains(&chance)) && test.scale > 0.0,
        "a test is out of range",
    )?;
    list.0.get_mut(&ends).map(|remark| remark.tests.push(test)).ok_or_else(|| damaged("a test is of no listed pair"))
}

fn origin(bytes: &mut Bytes) -> Parsed<Origin> {
    Ok(Origin { name: bytes.text()?.into(), summary: bytes.text()?.into(), flags: bytes.rest(named_list)? })
}

fn named_list(bytes: &mut Bytes) -> Parsed<(String, Vec<String>)> {
    Ok((bytes.text()?.into(), bytes.texts()?))
}

/// Settings are stored by name. One that the file lacks has its default, so a new setting needs no new format version.
fn settings(bytes: &mut Bytes) -> Parsed<GivenSettings> {
    let mut given = GivenSettings::default();
    while !bytes.0.is_empty() {
        let (name, value) = (bytes.text()?, bytes.text()?);
        let mut flags = given.flags();
        let flag = flags.iter_mut().find(|flag| flag.name == name).ok_or_else(|| {
            let cause = format!("the project has the setting {}, which is not known", quoted(name));
            Fault::new(message![cause; "install a newer hyperlens"])
        })?;
        flag.set(&[value.as_ref()]).map_err(|_| damaged("a setting has no such value"))?;
    }
    Ok(given)
}

fn settings_of_version_1(bytes: &mut Bytes) -> Parsed<GivenSettings> {
    let (q, temperature, gamma) = (bytes.f64()?, bytes.optional()?, bytes.optional()?);
    let preset = Preset::parse(bytes.text()?).map_err(|_| damaged("an unknown preset"))?;
    let model = with!(Settings::default(), q = q, temperature = temperature, gamma = gamma);
    Ok(GivenSettings::all_of(with!(model, roles = Some(1), preset = preset, seed = bytes.u64()?)))
}

fn method(bytes: &mut Bytes) -> Parsed<Method> {
    bytes.text()?.parse().map_err(|_| damaged("an unknown method"))
}

fn samples(bytes: &mut Bytes, nodes: usize, have_roles: bool) -> Parsed<Samples> {
    let (chains, per_chain, temperature) = (bytes.u32()? as usize, bytes.u32()? as usize, bytes.f64()?);
    let tables = if have_roles { chains.saturating_mul(per_chain) } else { 0 };
    let shifts = (0..tables).map(|_| table(bytes)).collect::<Parsed<_>>()?;
    let sites = bytes.0.chunks_exact(8 + usize::from(have_roles));
    let word = |site: &[u8], first: usize| u32::from_le_bytes(std::array::from_fn(|at| site[first + at]));
    let angles = sites.clone().map(|site| word(site, 0)).collect();
    let log_weights = sites.clone().map(|site| f32::from_bits(word(site, 4))).collect();
    let roles = sites.clone().filter_map(|site| site.get(8).copied()).collect();
    let samples = Samples { chains, per_chain, temperature, angles, log_weights, roles, shifts };
    sound(sites.remainder().is_empty() && samples.check(nodes).is_ok(), "the samples do not fit the network")
        .map(|()| samples)
}

fn ranking(bytes: &mut Bytes, nodes: usize) -> Parsed<Ranking> {
    let method = method(bytes)?;
    let query = if bytes.u32()? == 0 { None } else { Some(query(bytes, nodes)?) };
    let predictions = bytes.rest(|bytes| {
        let mut row = Prediction::new((bytes.node(nodes)?, bytes.node(nodes)?), bytes.u32()?, bytes.f64()?);
        (row.probability, row.distance, row.agreement) = (bytes.optional()?, bytes.optional()?, bytes.optional()?);
        Ok(row)
    })?;
    Ok(Ranking { query, ..Ranking::of_rows(method, predictions) })
}

fn query(bytes: &mut Bytes, nodes: usize) -> Parsed<Query> {
    let top = usize::try_from(bytes.u64()?).unwrap_or(usize::MAX);
    let node = Some(bytes.u32()?).filter(|&node| node != NO_NODE);
    sound(node.is_none_or(|node| (node as usize) < nodes), "it refers to a node that it lacks")?;
    Ok(Query::new(top, node, bytes.u32()? != 0))
}
