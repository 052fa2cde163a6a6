//! Reads a project. No count in the file is trusted further than the bytes that follow it.

use std::sync::Arc;

use super::{
    ASKED, BLEND, CLOCKS, CONFIRMED, DIRECTED, IMPORTED, MAGIC, MAP, NETWORK, NO_NODE, PREDICTIONS, RELEASES,
    REWEIGHINGS, SAMPLES, SETTINGS, SHORTLIST, SIDES, Saved, TIMES, Tag, VERSION, WEIGHTS,
};
use crate::embed::Samples;
use crate::flag::Word;
use crate::geometry::Point;
use crate::graph::{Clock, Link, NodeId, Reweighing};
use crate::io::builder::Builder;
use crate::io::fault::{Fault, Parsed, quoted};
use crate::io::{Format, Mark, Remark, Shortlist, limits};
use crate::model::{GivenSettings, Map, Model, Preset, Settings};
use crate::predict::{BlendModel, Method, Prediction, Query, Ranking};

/// The rest of the project is still worth having, so this is no error.
const UNREADABLE_BLEND: &str = "the project's trained blend cannot be read, so it will be trained again, and new lists may differ from the saved one";

fn damaged(what: &str) -> Fault {
    Fault::new(format!("the project is damaged ({what}); restore it from a copy, or open the network's own file"))
}

fn sound(holds: bool, what: &str) -> Parsed<()> {
    if holds { Ok(()) } else { Err(damaged(what)) }
}

/// The bytes that are still to be read.
struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn take(&mut self, length: u64) -> Parsed<&'a [u8]> {
        let taken = usize::try_from(length).ok().and_then(|length| self.0.split_off(..length));
        taken.ok_or_else(|| damaged("a part ends early"))
    }

    fn array<const N: usize>(&mut self) -> Parsed<[u8; N]> {
        self.take(N as u64).map(|bytes| std::array::from_fn(|at| bytes[at]))
    }

    fn u32(&mut self) -> Parsed<u32> {
        self.array().map(u32::from_le_bytes)
    }

    fn u64(&mut self) -> Parsed<u64> {
        self.array().map(u64::from_le_bytes)
    }

    fn optional(&mut self) -> Parsed<Option<f64>> {
        self.array().map(|bytes| Some(f64::from_le_bytes(bytes)).filter(|number| !number.is_nan()))
    }

    fn f64(&mut self) -> Parsed<f64> {
        self.optional()?.filter(|number| number.is_finite()).ok_or_else(|| damaged("a number is not finite"))
    }

    fn text(&mut self) -> Parsed<&'a str> {
        let length = self.u32()?;
        str::from_utf8(self.take(length.into())?).map_err(|_| damaged("a text is not UTF-8"))
    }

    fn node(&mut self, nodes: usize) -> Parsed<NodeId> {
        let node = self.u32()?;
        sound((node as usize) < nodes, "it refers to a node that it lacks").map(|()| node)
    }

    /// Reads items up to the end.
    fn rest<T, C: Default + Extend<T>>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<C> {
        let mut items = C::default();
        while !self.0.is_empty() {
            items.extend([item(self)?]);
        }
        Ok(items)
    }

    /// Reads a list that is empty or has a text for each node.
    fn node_texts(&mut self, nodes: usize, mut visit: impl FnMut(NodeId, &str) -> Parsed<()>) -> Parsed<()> {
        let count = self.u32()?;
        sound(count == 0 || count as usize == nodes, "a list does not fit the network")?;
        (0..count).try_for_each(|node| visit(node, self.text()?))
    }

    fn network(&mut self, builder: &mut Builder) -> Parsed<()> {
        let count = self.u32()?;
        limits::check_nodes(count.into())?;
        for node in 0..count {
            sound(builder.node(self.text()?)? == node, "two nodes have one name")?;
        }
        let (nodes, links) = (count as usize, self.u64()?);
        limits::check_links(links)?;
        (0..links).try_for_each(|_| builder.link(self.node(nodes)?, self.node(nodes)?))?;
        self.node_texts(nodes, |node, label| builder.label(node, label))?;
        (0..self.u32()?).try_for_each(|_| {
            let name = self.text()?;
            self.node_texts(nodes, |node, value| {
                builder.attribute(node, name, value);
                builder.step()
            })
        })
    }

    fn sides(&mut self, builder: &mut Builder) -> Parsed<()> {
        builder.sides.declare([self.text()?, self.text()?]);
        let sides = self.0;
        sound(
            sides.len() == builder.node_count() && sides.iter().all(|&side| side < 2),
            "the sides do not fit the network",
        )?;
        sound(
            builder.links.rows.iter().all(|&(a, b)| sides[a as usize] != sides[b as usize]),
            "a link lies inside one side",
        )?;
        (0..).zip(sides).for_each(|(node, &side)| builder.sides.mark(node, side.into()));
        builder.sides.asked = Some(true);
        builder.settle_sides()
    }

    fn weights(&mut self, builder: &mut Builder) -> Parsed<()> {
        builder.terms.weight = self.text()?.into();
        let weights: Vec<f64> = self.rest(Self::f64)?;
        sound(weights.len() == builder.links.rows.len(), "the weights do not fit the network")?;
        builder.links.weights = Some(weights);
        Ok(())
    }

    fn link(&mut self, nodes: usize) -> Parsed<Link> {
        Ok((self.node(nodes)?, self.node(nodes)?))
    }

    fn times(&mut self, builder: &mut Builder) -> Parsed<()> {
        let kind = self.text()?;
        let names = (0..self.u32()?).map(|_| self.text().map(String::from)).collect::<Parsed<_>>()?;
        let known = CLOCKS.into_iter().chain([(RELEASES, Clock::Releases(names))]).find(|known| known.0 == kind);
        builder.terms.clock = known.ok_or_else(|| damaged("an unknown kind of time"))?.1;
        builder.links.times = self.rest(Self::f64)?;
        sound(builder.links.times.len() == builder.links.rows.len(), "the times do not fit the network")
    }

    fn reweighings(&mut self, nodes: usize) -> Parsed<Vec<Reweighing>> {
        self.rest(|bytes| Ok(Reweighing { arc: bytes.link(nodes)?, time: bytes.f64()?, before: bytes.f64()? }))
    }

    fn remark(&mut self) -> Parsed<([String; 2], Remark)> {
        let (ends, name) = ([self.text()?.into(), self.text()?.into()], self.text()?);
        let mark = Mark::ALL.into_iter().find(|mark| mark.name() == name);
        sound(mark.is_some() || name.is_empty(), "an unknown mark")?;
        Ok((ends, Remark { mark, note: self.text()?.into() }))
    }

    /// Each by name. One that the file lacks has its default, so a new setting needs no new version.
    fn settings(&mut self) -> Parsed<Settings> {
        let mut given = GivenSettings::default();
        while !self.0.is_empty() {
            let (name, value) = (self.text()?, self.text()?);
            let mut flags = given.flags();
            let flag = flags.iter_mut().find(|flag| flag.name == name).ok_or_else(|| {
                Fault::new(format!(
                    "the project has the setting {}, which is not known; install a newer hyperlens",
                    quoted(name)
                ))
            })?;
            flag.set(&[value.as_ref()]).map_err(|_| damaged("a setting has no such value"))?;
        }
        given.over(Settings::default()).map_err(|_| damaged("a setting is out of range"))
    }

    fn settings_of_version_1(&mut self) -> Parsed<Settings> {
        let (q, temperature, gamma) = (self.f64()?, self.optional()?, self.optional()?);
        let preset = Preset::parse(self.text()?).map_err(|_| damaged("an unknown preset"))?;
        let settings = Settings { q, temperature, gamma, preset, seed: self.u64()?, ..Settings::default() };
        sound(settings.check().is_ok(), "a setting is out of range").map(|()| settings)
    }

    fn method(&mut self) -> Parsed<Method> {
        self.text()?.parse().map_err(|_| damaged("an unknown method"))
    }

    fn map(&mut self, nodes: usize) -> Parsed<Map> {
        let model = Model { radius: self.f64()?, temperature: self.f64()?, gamma: self.f64()?, q: self.f64()? };
        let points: Vec<Point> = self.rest(|bytes| Ok(Point { r: bytes.f64()?, theta: bytes.f64()? }))?;
        let in_range = |point: &Point| (0.0..=300.0).contains(&point.r) && point.theta.abs() < 1e6;
        sound(points.len() == nodes && points.iter().all(in_range), "the map does not fit the network")?;
        let shares = [model.temperature, model.q].iter().all(|&share| share > 0.0 && share <= 1.0);
        sound(shares && model.gamma > 1.0 && model.radius.abs() <= 1000.0, "the model is out of range")?;
        Ok(Map { points, model })
    }

    fn samples(&mut self, nodes: usize) -> Parsed<Samples> {
        let (chains, per_chain, temperature) = (self.u32()? as usize, self.u32()? as usize, self.f64()?);
        let (angles, log_weights) = self.rest(|bytes| Ok((bytes.u32()?, f32::from_bits(bytes.u32()?))))?;
        let samples = Samples { chains, per_chain, temperature, angles, log_weights };
        sound(samples.check(nodes).is_ok(), "the samples do not fit the network").map(|()| samples)
    }

    fn ranking(&mut self, nodes: usize) -> Parsed<Ranking> {
        let method = self.method()?;
        let query = if self.u32()? == 0 { None } else { Some(self.query(nodes)?) };
        let predictions = self.rest(|bytes| {
            Ok(Prediction {
                source: bytes.node(nodes)?,
                target: bytes.node(nodes)?,
                common_neighbours: bytes.u32()?,
                score: bytes.f64()?,
                probability: bytes.optional()?,
                distance: bytes.optional()?,
                agreement: bytes.optional()?,
            })
        })?;
        Ok(Ranking { method, query, predictions: Arc::new(predictions) })
    }

    fn query(&mut self, nodes: usize) -> Parsed<Query> {
        let top = usize::try_from(self.u64()?).unwrap_or(usize::MAX);
        let node = Some(self.u32()?).filter(|&node| node != NO_NODE);
        sound(node.is_none_or(|node| (node as usize) < nodes), "it refers to a node that it lacks")?;
        Ok(Query { top, node, nonlocal: self.u32()? != 0 })
    }
}

/// The version and the sections, once the checksum has passed.
fn verified(file: &[u8]) -> Parsed<(u32, Bytes<'_>)> {
    let not_ours =
        || Fault::new("it does not start as a hyperlens project does; it is damaged, or another kind of file");
    let mut bytes = Bytes(file.strip_prefix(MAGIC).ok_or_else(not_ours)?);
    let version = bytes.u32()?;
    if version > VERSION {
        return Err(Fault::new(format!(
            "the project has format version {version}, and this hyperlens reads up to {VERSION}; install a newer one"
        )));
    }
    let (sections, checksum) = bytes.0.split_last_chunk().ok_or_else(|| damaged("it ends early"))?;
    let matches = crc32fast::hash(&file[..file.len() - 4]) == u32::from_le_bytes(*checksum);
    sound(matches && version > 0, "its checksum does not match").map(|()| (version, Bytes(sections)))
}

/// Gives the network to `builder`, and returns the rest.
pub(in crate::io) fn read(file: &[u8], builder: &mut Builder) -> Parsed<Saved> {
    let (version, mut sections) = verified(file)?;
    if !builder.values.is_idle() || builder.sides.asked.is_some() {
        return Err(Fault::new(
            "a project keeps its links as they were first read; give --two-mode, --one-mode, --directed, --weight, --time and --where with the network's own file",
        ));
    }
    let mut saved = Saved::default();
    let mut seen: Vec<Tag> = Vec::new();
    while !sections.0.is_empty() {
        let (tag, length) = (sections.array()?, sections.u64()?);
        sound((tag == NETWORK) == seen.is_empty() && !seen.contains(&tag), "its sections are out of order")?;
        let (mut bytes, nodes) = (Bytes(sections.take(length)?), builder.node_count());
        match tag {
            NETWORK => bytes.network(builder)?,
            SIDES => bytes.sides(builder)?,
            DIRECTED => builder.links.keeps_directions = true,
            WEIGHTS => bytes.weights(builder)?,
            TIMES => bytes.times(builder)?,
            REWEIGHINGS => builder.links.reweighings = bytes.reweighings(nodes)?,
            CONFIRMED => saved.confirmed = Some((bytes.text()?.into(), bytes.rest(|bytes| bytes.link(nodes))?)),
            SHORTLIST => saved.shortlist = Arc::new(Shortlist(bytes.rest(Bytes::remark)?)),
            SETTINGS if version == 1 => saved.settings = bytes.settings_of_version_1()?,
            SETTINGS => saved.settings = bytes.settings()?,
            MAP => saved.computed.map = Some(Arc::new(bytes.map(nodes)?)),
            SAMPLES => saved.computed.samples = Some(Arc::new(bytes.samples(nodes)?)),
            IMPORTED => saved.computed.map_is_imported = true,
            BLEND => match serde_json::from_slice::<BlendModel>(bytes.0).ok().filter(BlendModel::is_sound) {
                Some(model) => saved.computed.blend = Some(Arc::new(model)),
                None => builder.report.warnings.push(UNREADABLE_BLEND.into()),
            },
            ASKED => saved.asked = Some((bytes.method()?, bytes.query(nodes)?)),
            PREDICTIONS => saved.ranking = Some(bytes.ranking(nodes)?),
            _ => continue,
        }
        seen.push(tag);
    }
    sound(seen.contains(&SETTINGS), "it has no settings")?;
    sound(!seen.contains(&SIDES) || !seen.contains(&DIRECTED), "it has both sides and directions")?;
    // Version 1 kept only the question that had been answered.
    saved.asked =
        saved.asked.or_else(|| saved.ranking.as_ref().and_then(|ranking| Some((ranking.method, ranking.query?))));
    (builder.report.format, builder.attributes.are_all_kept) = (Format::Project, true);
    Ok(saved)
}
