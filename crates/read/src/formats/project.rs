//! The container of a `.hyperlens` project, and the sections that hold its network. docs/formats.md has the layout.
//!
//! The sections with settings and results are passed on undecoded, because their types belong to the engine.
//! No count in the file is trusted further than the bytes that follow it.

use std::collections::BTreeSet;

use hashbrown::HashSet;
use hyperlens_graph::{
    Clock, Kind, Link, MAX_KINDS, NodeId, NodeSet, Point, References, Reweighing, Similarity, TypedLink, flag_named,
};

use super::definition::{Definition, Layout};
use crate::build::builder::Builder;
use crate::companions::releases::KnownLinks;
use crate::fault::{Fault, Parsed, fault};
use crate::limits;
use crate::options::Format;

pub(crate) const FORMAT: Definition = Definition {
    extensions: &["hyperlens"],
    // A true project is known by its first bytes. This is for one that has been damaged into text.
    ..Definition::new(Layout::Free, |text, _, builder| read(text.as_bytes(), builder).map(drop))
};

/// The start of every project. The first byte is not text, and the last shows a transfer that changed line ends.
pub const MAGIC: &[u8] = b"\x89HYPERLENS\r\n";
pub const VERSION: u32 = 3;

/// The four bytes that name a section.
pub type Tag = [u8; 4];

pub mod tags {
    use super::Tag;

    pub const NETWORK: Tag = *b"NETW";
    pub const SIDES: Tag = *b"SIDE";
    pub const DIRECTED: Tag = *b"DIRD";
    pub const WEIGHTS: Tag = *b"WGHT";
    pub const TIMES: Tag = *b"TIME";
    pub const REWEIGHINGS: Tag = *b"REWT";
    pub const KINDS: Tag = *b"KIND";
    pub const NODE_KINDS: Tag = *b"NKND";
    pub const SIMILARITIES: Tag = *b"SIML";
    pub const ADDED: Tag = *b"ADDD";
    pub const CONFIRMED: Tag = *b"CONF";
    pub const CONFIRMED_KINDS: Tag = *b"CKND";
    pub const CONFIRMED_NON_LINKS: Tag = *b"CNON";
    pub const FILE_ORDER: Tag = *b"ORDR";
    pub const REFERENCES: Tag = *b"REFS";
    pub const ORIGIN: Tag = *b"ORIG";
    pub const TESTS: Tag = *b"TEST";
    pub const OF_STUDIED_NODES: Tag = *b"STUD";
    pub const SHORTLIST: Tag = *b"SHRT";
    pub const REGION_NAMES: Tag = *b"RGNS";
    pub const SETTINGS: Tag = *b"SETT";
    pub const MAP: Tag = *b"MAP ";
    pub const ROLES: Tag = *b"ROLE";
    pub const IMPORTED: Tag = *b"IMPT";
    pub const SAMPLES: Tag = *b"SAMP";
    pub const SAMPLES_WITH_ROLES: Tag = *b"RSMP";
    pub const BLEND: Tag = *b"BLND";
    pub const NODE_FEATURES: Tag = *b"FEAT";
    pub const ASKED: Tag = *b"ASKD";
    pub const PREDICTIONS: Tag = *b"PRED";
    pub const PREDICTED_NEW: Tag = *b"PNEW";
    pub const ASKED_KIND: Tag = *b"AKND";
    /// The results of the whole network, and the same of the asked kind.
    pub const RESULTS: [Tag; 6] = [MAP, ROLES, SAMPLES, SAMPLES_WITH_ROLES, BLEND, NODE_FEATURES];
    pub const RESULTS_OF_KIND: [Tag; 6] = [*b"KMAP", *b"KROL", *b"KSMP", *b"KRSM", *b"KBLD", *b"KFEA"];
    pub const PREDICTED_KINDS: Tag = *b"PKND";
}

/// The clocks other than that of releases, each by its name in a file.
pub const CLOCKS: [(&str, Clock); 3] = [("numbers", Clock::Numbers), ("years", Clock::Years), ("dates", Clock::Dates)];
pub const RELEASES: &str = "releases";

/// What a project holds besides its network.
#[derive(Debug, Clone, Default)]
pub struct Sections {
    /// The format version of the file.
    pub version: u32,
    /// What another source says of the predictions.
    pub confirmed: Option<KnownLinks>,
    undecoded: Vec<(Tag, Vec<u8>)>,
}

impl Sections {
    /// The sections that this crate does not decode, in the order of the file.
    pub fn iter(&self) -> impl Iterator<Item = (Tag, Bytes<'_>)> {
        self.undecoded.iter().map(|(tag, bytes)| (*tag, Bytes(bytes)))
    }
}

pub fn damaged(what: &str) -> Fault {
    fault!["the project is damaged ({what})"; "restore it from a copy, or open the network's own file"]
}

/// Fails as a damaged project unless `holds`.
pub fn sound(holds: bool, what: &str) -> Parsed<()> {
    if holds { Ok(()) } else { Err(damaged(what)) }
}

/// The bytes that are still to be read.
pub struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    pub fn take(&mut self, length: u64) -> Parsed<&'a [u8]> {
        let taken = usize::try_from(length).ok().and_then(|length| self.0.split_off(..length));
        taken.ok_or_else(|| damaged("a part ends early"))
    }

    fn array<const N: usize>(&mut self) -> Parsed<[u8; N]> {
        self.take(N as u64).map(|bytes| std::array::from_fn(|at| bytes[at]))
    }

    pub fn u32(&mut self) -> Parsed<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> Parsed<u64> {
        self.array().map(u64::from_le_bytes)
    }

    /// Reads a number that may be absent, which is stored as NaN.
    pub fn optional(&mut self) -> Parsed<Option<f64>> {
        self.array().map(|bytes| Some(f64::from_le_bytes(bytes)).filter(|number| !number.is_nan()))
    }

    pub fn f64(&mut self) -> Parsed<f64> {
        self.optional()?.filter(|number| number.is_finite()).ok_or_else(|| damaged("a number is not finite"))
    }

    pub fn text(&mut self) -> Parsed<&'a str> {
        let length = self.u32()?;
        str::from_utf8(self.take(length.into())?).map_err(|_| damaged("a text is not UTF-8"))
    }

    /// Reads a count, and that many texts.
    pub fn texts(&mut self) -> Parsed<Vec<String>> {
        (0..self.u32()?).map(|_| self.text().map(String::from)).collect()
    }

    pub fn node(&mut self, nodes: usize) -> Parsed<NodeId> {
        let node = self.u32()?;
        sound((node as usize) < nodes, "it refers to a node that it lacks").map(|()| node)
    }

    /// Reads the number of one of `kinds` kinds of link.
    pub fn kind(&mut self, kinds: usize) -> Parsed<Kind> {
        let kind = self.u32()?;
        sound((kind as usize) < kinds, "it refers to a kind of link that it lacks").map(|()| kind as Kind)
    }

    /// Reads items up to the end.
    pub fn rest<T, C: Default + Extend<T>>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<C> {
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
        let fit = sides.len() == builder.node_count() && sides.iter().all(|&side| side < 2);
        sound(fit, "the sides do not fit the network")?;
        let all_cross = builder.links.rows.iter().all(|&(a, b)| sides[a as usize] != sides[b as usize]);
        sound(all_cross, "a link lies inside one side")?;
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

    fn links(&mut self, nodes: usize) -> Parsed<Vec<Link>> {
        self.rest(|bytes| bytes.link(nodes))
    }

    fn references(&mut self, nodes: usize) -> Parsed<References> {
        self.rest(|bytes| Ok((bytes.link(nodes)?, bytes.text()?.into()))).map(Vec::into_iter).map(References::from_iter)
    }

    fn times(&mut self, builder: &mut Builder) -> Parsed<()> {
        let kind = self.text()?;
        let names = self.texts()?;
        let known = CLOCKS.into_iter().chain([(RELEASES, Clock::Releases(names))]).find(|known| known.0 == kind);
        builder.terms.clock = known.ok_or_else(|| damaged("an unknown kind of time"))?.1;
        builder.links.times = self.rest(Self::f64)?;
        sound(builder.links.times.len() == builder.links.rows.len(), "the times do not fit the network")
    }

    fn kinds(&mut self, builder: &mut Builder) -> Parsed<()> {
        builder.terms.kind = self.text()?.into();
        let names = self.texts()?;
        sound(names.len() <= MAX_KINDS, "it has too many kinds of link")?;
        let (nodes, links) = (builder.node_count(), &mut builder.links);
        let rows: Vec<TypedLink> = self.rest(|bytes| {
            let (kind, link) = (bytes.kind(names.len())?, bytes.link(nodes)?);
            let weight = if links.weights.is_some() { bytes.f64()? } else { 1.0 };
            Ok(TypedLink { kind, link, weight, time: if links.times.is_empty() { 0.0 } else { bytes.f64()? } })
        })?;
        let canonical = |(a, b): Link| if links.keeps_directions { (a, b) } else { (a.min(b), a.max(b)) };
        let [merged, typed]: [HashSet<Link>; 2] =
            [links.without_loops().map(canonical).collect(), rows.iter().map(|row| canonical(row.link)).collect()];
        // Kinds are numbered by how common they are, and other sections refer to them by those numbers.
        let runs = rows.chunk_by(|a, b| a.kind + 1 != b.kind).count();
        let are_in_order = runs == names.len() && rows.is_sorted_by_key(|row| row.kind);
        sound(merged == typed && are_in_order, "the kinds do not fit the network")?;
        (links.kind_names, links.saved_kinds) = (names, Some(rows));
        Ok(())
    }

    fn reweighings(&mut self, nodes: usize) -> Parsed<Vec<Reweighing>> {
        self.rest(|bytes| Ok(Reweighing { arc: bytes.link(nodes)?, time: bytes.f64()?, before: bytes.f64()? }))
    }

    fn similarity(&mut self, nodes: usize) -> Parsed<Similarity> {
        let value = |bytes: &mut Self| {
            let value = f32::from_bits(bytes.u32()?);
            sound(value.is_finite(), "a number is not finite").map(|()| value)
        };
        let (name, scale) = (self.text()?.into(), [value(self)?, value(self)?]);
        let row = |_| (0..self.u32()?).map(|_| Ok((self.node(nodes)?, value(self)?))).collect();
        Ok(Similarity { name, scale, nearest: (0..nodes).map(row).collect::<Parsed<_>>()? })
    }

    /// Reads nodes up to the end.
    pub fn nodes(&mut self, nodes: usize) -> Parsed<NodeSet> {
        self.rest(|bytes| bytes.node(nodes)).map(Vec::into_iter).map(NodeSet::from_iter)
    }

    /// Reads a map: the model's R, T, gamma and q, and then a point for each node.
    pub fn map(&mut self, nodes: usize) -> Parsed<([f64; 4], Vec<Point>)> {
        let model = [self.f64()?, self.f64()?, self.f64()?, self.f64()?];
        let points: Vec<Point> = self.rest(|bytes| Ok(Point { r: bytes.f64()?, theta: bytes.f64()? }))?;
        let in_range = |point: &Point| (0.0..=300.0).contains(&point.r) && point.theta.abs() < 1e6;
        sound(points.len() == nodes && points.iter().all(in_range), "the map does not fit the network")?;
        Ok((model, points))
    }
}

/// The version and the sections, once the checksum has passed.
fn verified(file: &[u8]) -> Parsed<(u32, Bytes<'_>)> {
    let not_ours = || fault!["it does not start as a hyperlens project does"; "it is damaged, or another kind of file"];
    let mut bytes = Bytes(file.strip_prefix(MAGIC).ok_or_else(not_ours)?);
    let version = bytes.u32()?;
    if version > VERSION {
        return Err(fault!["the project has format version {version}, and this hyperlens reads up to {VERSION}";
            "install a newer one"]);
    }
    let (sections, checksum) = bytes.0.split_last_chunk().ok_or_else(|| damaged("it ends early"))?;
    let matches = crc32fast::hash(&file[..file.len() - 4]) == u32::from_le_bytes(*checksum);
    sound(matches && version > 0, "its checksum does not match").map(|()| (version, Bytes(sections)))
}

/// Gives the network to `builder`, and returns the rest.
pub fn read(file: &[u8], builder: &mut Builder) -> Parsed<Sections> {
    let (version, mut sections) = verified(file)?;
    if !builder.values.are_unused() || builder.sides.asked.is_some() {
        return Err(fault!["a project keeps its links as they were first read";
            "give ", flag_named("two-mode"), ", ", flag_named("one-mode"), ", ", flag_named("directed"), ", ",
            flag_named("weight"), ", ", flag_named("time"), ", ", flag_named("types"), " and ", flag_named("where"),
            " with the network's own file"]);
    }
    let mut rest = Sections { version, ..Sections::default() };
    let (mut seen, mut known, mut file_order) = (BTreeSet::new(), KnownLinks::default(), Vec::new());
    while !sections.0.is_empty() {
        let (tag, length) = (sections.array()?, sections.u64()?);
        sound((tag == tags::NETWORK) == seen.is_empty() && seen.insert(tag), "its sections are out of order")?;
        let (mut bytes, nodes) = (Bytes(sections.take(length)?), builder.node_count());
        // The kinds' rows have weights and times only if the network has, so those must come first.
        let shapes_kinds = [tags::DIRECTED, tags::WEIGHTS, tags::TIMES].contains(&tag);
        sound(!shapes_kinds || !seen.contains(&tags::KINDS), "its sections are out of order")?;
        match tag {
            tags::NETWORK => bytes.network(builder)?,
            tags::SIDES => bytes.sides(builder)?,
            tags::DIRECTED => builder.links.keeps_directions = true,
            tags::WEIGHTS => bytes.weights(builder)?,
            tags::TIMES => bytes.times(builder)?,
            tags::REWEIGHINGS => builder.links.reweighings = bytes.reweighings(nodes)?,
            tags::KINDS => bytes.kinds(builder)?,
            tags::NODE_KINDS => builder.terms.node_kind = bytes.text()?.into(),
            tags::CONFIRMED_KINDS => {
                let kinds = builder.links.kind_names.len();
                known.by_kind = bytes.rest(|bytes| Ok((bytes.kind(kinds)?, bytes.link(nodes)?)))?;
            }
            tags::SIMILARITIES => builder.similarities = bytes.rest(|bytes| bytes.similarity(nodes))?,
            tags::ADDED => builder.added = bytes.nodes(nodes)?,
            tags::CONFIRMED => (known.title, known.links) = (bytes.text()?.into(), bytes.links(nodes)?),
            tags::CONFIRMED_NON_LINKS => known.non_links = bytes.links(nodes)?,
            tags::FILE_ORDER => file_order = bytes.rest(|bytes| bytes.node(nodes))?,
            tags::REFERENCES => builder.references = bytes.references(nodes)?,
            _ => rest.undecoded.push((tag, bytes.0.to_vec())),
        }
    }
    let first_nodes = BTreeSet::from_iter(file_order.iter().filter(|&&node| (node as usize) < file_order.len()));
    sound(first_nodes.len() == file_order.len(), "the order of the nodes does not fit the network")?;
    builder.keep_numbers(file_order);
    rest.confirmed = seen.contains(&tags::CONFIRMED).then_some(known);
    builder.report.format = Format::Project;
    builder.attributes.mark_as_saved();
    Ok(rest)
}
