//! Writes a project.

use std::io::{self, Write};

use hyperlens_engine::embed::Samples;
use hyperlens_engine::model::roles::RoleTable;
use hyperlens_engine::model::{GivenSettings, Map, Settings};
use hyperlens_engine::predict::{Method, Query, Ranking};
use hyperlens_graph::{Clock, LinkKinds, Network, Reweighing, Similarity, TypedLink};
use hyperlens_read::Confirmations;
use hyperlens_read::project::{CLOCKS, MAGIC, RELEASES, Tag, VERSION, tags};

use super::{NO_NODE, Origin, Saved};
use crate::annotations::{Annotations, Mark, RegionNames, Remark, Shortlist, Test};

/// The content of one section, in little-endian.
#[derive(Default)]
struct Section(Vec<u8>);

impl Section {
    fn u32(&mut self, number: u32) {
        self.0.extend(number.to_le_bytes());
    }

    fn u64(&mut self, number: u64) {
        self.0.extend(number.to_le_bytes());
    }

    /// `None` is written as NaN.
    fn f64(&mut self, number: impl Into<Option<f64>>) {
        self.0.extend(number.into().unwrap_or(f64::NAN).to_le_bytes());
    }

    fn text(&mut self, text: &str) {
        self.u32(text.len() as u32);
        self.0.extend(text.as_bytes());
    }

    fn texts<'a>(&mut self, texts: impl ExactSizeIterator<Item = &'a str>) {
        self.u32(texts.len() as u32);
        texts.for_each(|text| self.text(text));
    }

    fn network(mut self, network: &Network) -> Self {
        let graph = network.graph();
        self.texts(graph.nodes().map(|node| network.name(node)));
        self.u64(graph.arc_count() as u64);
        graph.arcs().flat_map(|(a, b)| [a, b]).for_each(|end| self.u32(end));
        self.texts(network.labels.iter().map(String::as_str));
        self.u32(network.attributes.len() as u32);
        for attribute in &network.attributes {
            self.text(&attribute.name);
            self.texts(attribute.values.iter().map(String::as_str));
        }
        self
    }

    fn sides(mut self, network: &Network) -> Self {
        network.terms.sides.iter().for_each(|name| self.text(name));
        self.0.extend(network.graph().nodes().map(|node| network.graph().side(node) as u8));
        self
    }

    fn weights(mut self, network: &Network) -> Self {
        self.text(&network.terms.weight);
        network.graph().arcs().for_each(|(a, b)| self.f64(network.graph().weight(a, b)));
        self
    }

    fn times(mut self, network: &Network) -> Self {
        let clock = &network.terms.clock;
        self.text(CLOCKS.iter().find(|known| known.1 == *clock).map_or(RELEASES, |known| known.0));
        self.texts(if let Clock::Releases(names) = clock { &names[..] } else { &[] }.iter().map(String::as_str));
        network.graph().dated_arcs().for_each(|(_, time)| self.f64(time));
        self
    }

    fn reweighings(mut self, changes: &[Reweighing]) -> Self {
        for &Reweighing { arc: (a, b), time, before } in changes {
            [a, b].into_iter().for_each(|end| self.u32(end));
            [time, before].into_iter().for_each(|number| self.f64(number));
        }
        self
    }

    fn similarities(mut self, all: &[Similarity]) -> Self {
        for Similarity { name, scale, nearest } in all {
            self.text(name);
            scale.iter().for_each(|value| self.u32(value.to_bits()));
            for row in nearest {
                self.u32(row.len() as u32);
                row.iter().flat_map(|&(node, value)| [node, value.to_bits()]).for_each(|number| self.u32(number));
            }
        }
        self
    }

    /// `None` if there are no numbers.
    fn numbers(mut self, numbers: impl IntoIterator<Item = u32>) -> Option<Self> {
        numbers.into_iter().for_each(|number| self.u32(number));
        self.unless_empty()
    }

    fn unless_empty(self) -> Option<Self> {
        (!self.0.is_empty()).then_some(self)
    }

    fn kinds(mut self, network: &Network, kinds: &LinkKinds) -> Self {
        self.text(&network.terms.kind);
        self.texts(kinds.names.iter().map(String::as_str));
        for &TypedLink { kind, link: (a, b), weight, time } in kinds.rows() {
            [kind.into(), a, b].into_iter().for_each(|number| self.u32(number));
            let numbers = [network.graph().is_weighted().then_some(weight), network.graph().is_dated().then_some(time)];
            numbers.into_iter().flatten().for_each(|number| self.f64(number));
        }
        self
    }

    fn name(mut self, name: &str) -> Self {
        self.text(name);
        self
    }

    fn confirmed(mut self, Confirmations { title, links, .. }: &Confirmations) -> Self {
        self.text(title);
        links.arcs().flat_map(|(a, b)| [a, b]).for_each(|end| self.u32(end));
        self
    }

    fn shortlist(mut self, list: &Shortlist) -> Self {
        for ([a, b], Remark { mark, note, .. }) in &list.0 {
            [a.as_str(), b, mark.map_or("", Mark::name), note].into_iter().for_each(|text| self.text(text));
        }
        self
    }

    fn of_studied_nodes(mut self, list: &Shortlist) -> Option<Self> {
        self.0.extend(list.0.values().map(|remark| u8::from(remark.is_of_studied_nodes)));
        self.0.contains(&1).then_some(self)
    }

    fn tests(mut self, list: &Shortlist) -> Option<Self> {
        for ([a, b], test) in
            list.0.iter().flat_map(|(names, remark)| remark.tests.iter().map(move |test| (names, test)))
        {
            let Test { kind, is_found, date, chance, scale } = test;
            [a, b, kind.as_deref().unwrap_or_default(), date].into_iter().for_each(|text| self.text(text));
            self.u32((*is_found).into());
            [*chance, Some(*scale)].into_iter().for_each(|number| self.f64(number));
        }
        self.unless_empty()
    }

    fn origin(mut self, Origin { name, flags, summary }: &Origin) -> Self {
        [name, summary].into_iter().for_each(|text| self.text(text));
        for (flag, words) in flags {
            self.text(flag);
            self.texts(words.iter().map(String::as_str));
        }
        self
    }

    fn references(mut self, network: &Network) -> Option<Self> {
        for ((a, b), text) in network.references.rows() {
            [a, b].into_iter().for_each(|&end| self.u32(end));
            self.text(text);
        }
        self.unless_empty()
    }

    fn region_names(mut self, names: &RegionNames) -> Self {
        for (name, anchors) in &names.0 {
            self.text(name);
            self.texts(anchors.iter().map(String::as_str));
        }
        self
    }

    fn settings(mut self, settings: &Settings) -> Self {
        for flag in GivenSettings::all_of(*settings).flags().iter().filter(|flag| !flag.field.words().is_empty()) {
            self.text(flag.name);
            self.text(&flag.field.words().concat());
        }
        self
    }

    fn map(mut self, Map { points, model, .. }: &Map) -> Self {
        let coordinates = points.iter().flat_map(|point| [point.r, point.theta]);
        let parameters = [model.radius, model.temperature, model.gamma, model.q];
        parameters.into_iter().chain(coordinates).for_each(|number| self.f64(number));
        self
    }

    fn roles(mut self, Map { roles, plain_temperature, .. }: &Map) -> Self {
        self.f64(*plain_temperature);
        self.u32(roles.count() as u32);
        self.0.extend(&roles.groups);
        self.table(&roles.shifts);
        self.0.extend(&roles.of_node);
        self
    }

    fn table(&mut self, shifts: &RoleTable) {
        shifts.as_flattened().iter().for_each(|shift| self.u32(shift.to_bits()));
    }

    fn head_of_samples(mut self, samples: &Samples) -> Self {
        self.u32(samples.chains as u32);
        self.u32(samples.per_chain as u32);
        self.f64(samples.temperature);
        samples.shifts.iter().for_each(|shifts| self.table(shifts));
        self
    }

    fn query(&mut self, Query { top, node, nonlocal, .. }: &Query) {
        self.u64(*top as u64);
        self.u32(node.unwrap_or(NO_NODE));
        self.u32((*nonlocal).into());
    }

    fn asked(mut self, (method, query): &(Method, Query)) -> Self {
        self.text(method.name());
        self.query(query);
        self
    }

    fn ranking(mut self, Ranking { method, query, predictions, .. }: &Ranking) -> Self {
        self.text(method.name());
        self.u32(query.is_some().into());
        query.iter().for_each(|query| self.query(query));
        for row in predictions.iter() {
            [row.source, row.target, row.common_neighbours].into_iter().for_each(|number| self.u32(number));
            [Some(row.score), row.probability, row.distance, row.agreement].into_iter().for_each(|x| self.f64(x));
        }
        self
    }
}

/// Takes the bytes of a section piece by piece.
type Put<'a> = &'a mut dyn FnMut(&[u8]);

fn put_samples(samples: &Samples, put: Put) {
    put(&Section::default().head_of_samples(samples).0);
    for (at, (&angle, log_weight)) in samples.angles.iter().zip(&samples.log_weights).enumerate() {
        put(&(u64::from(log_weight.to_bits()) << 32 | u64::from(angle)).to_le_bytes());
        samples.roles.get(at).into_iter().for_each(|&role| put(&[role]));
    }
}

/// The file so far, with its checksum.
struct ProjectFile<'a> {
    out: &'a mut dyn Write,
    checksum: crc32fast::Hasher,
}

impl ProjectFile<'_> {
    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.out.write_all(bytes)
    }

    fn add(&mut self, tag: Tag, section: Option<Section>) -> io::Result<()> {
        self.add_in_pieces(tag, section.as_ref(), |section, put| put(&section.0))
    }

    /// Adds a section that may be too long to be held in memory. It is made twice, since its length comes first.
    fn add_in_pieces<T>(&mut self, tag: Tag, content: Option<&T>, make: impl Fn(&T, Put)) -> io::Result<()> {
        const PIECE_BYTES: usize = 1 << 16;
        let Some(content) = content else { return Ok(()) };
        let (mut length, mut written) = (0, Ok(()));
        make(content, &mut |bytes| length += bytes.len() as u64);
        let mut piece = [&tag[..], &length.to_le_bytes()].concat();
        make(content, &mut |bytes| {
            if piece.len() + bytes.len() <= PIECE_BYTES {
                return piece.extend_from_slice(bytes);
            }
            if written.is_ok() {
                written = self.put(&piece).and_then(|()| self.put(bytes));
            }
            piece.clear();
        });
        written.and_then(|()| self.put(&piece))
    }
}

pub fn write_project(out: &mut dyn Write, saved: &Saved) -> io::Result<()> {
    let mut file = ProjectFile { out, checksum: crc32fast::Hasher::new() };
    file.put(MAGIC)?;
    file.put(&VERSION.to_le_bytes())?;
    let (new, network, computed) = (Section::default, &*saved.network, &saved.computed);
    file.add(tags::NETWORK, Some(new().network(network)))?;
    file.add(tags::SIDES, network.graph().is_two_mode().then(|| new().sides(network)))?;
    file.add(tags::DIRECTED, network.graph().is_directed().then(new))?;
    file.add(tags::WEIGHTS, network.graph().is_weighted().then(|| new().weights(network)))?;
    file.add(tags::TIMES, network.graph().is_dated().then(|| new().times(network)))?;
    let changes = network.graph().reweighings();
    file.add(tags::REWEIGHINGS, (!changes.is_empty()).then(|| new().reweighings(changes)))?;
    file.add(tags::KINDS, network.kinds.as_ref().map(|kinds| new().kinds(network, kinds)))?;
    file.add(tags::NODE_KINDS, (!network.terms.node_kind.is_empty()).then(|| new().name(&network.terms.node_kind)))?;
    file.add(
        tags::SIMILARITIES,
        (!network.similarities.is_empty()).then(|| new().similarities(&network.similarities)),
    )?;
    file.add(tags::ADDED, new().numbers(network.added.iter()))?;
    file.add(tags::FILE_ORDER, new().numbers(network.file_order.iter().copied()))?;
    file.add(tags::REFERENCES, new().references(network))?;
    file.add(tags::ORIGIN, Some(new().origin(&saved.origin)))?;
    file.add(tags::CONFIRMED, saved.confirmed.as_ref().map(|confirmed| new().confirmed(confirmed)))?;
    let by_kind = saved.confirmed.iter().flat_map(|confirmed| &confirmed.by_kind);
    file.add(tags::CONFIRMED_KINDS, new().numbers(by_kind.flat_map(|&(kind, (a, b))| [kind.into(), a, b])))?;
    let refuted = saved.confirmed.iter().flat_map(|confirmed| confirmed.refuted.arcs());
    file.add(tags::CONFIRMED_NON_LINKS, new().numbers(refuted.flat_map(|(a, b)| [a, b])))?;
    let Annotations { shortlist, region_names } = &*saved.annotations;
    file.add(tags::SHORTLIST, (!shortlist.0.is_empty()).then(|| new().shortlist(shortlist)))?;
    file.add(tags::OF_STUDIED_NODES, new().of_studied_nodes(shortlist))?;
    file.add(tags::TESTS, new().tests(shortlist))?;
    file.add(tags::REGION_NAMES, (!region_names.0.is_empty()).then(|| new().region_names(region_names)))?;
    file.add(tags::SETTINGS, Some(new().settings(&saved.settings)))?;
    file.add(tags::IMPORTED, computed.map_is_imported.then(new))?;
    file.add(tags::ASKED_KIND, new().numbers(saved.kind.map(u32::from)))?;
    for (tags, computed) in [(tags::RESULTS, computed), (tags::RESULTS_OF_KIND, &saved.computed_for_kind)] {
        let [map, roles, samples, samples_with_roles, blend, node_features] = tags;
        file.add(map, computed.map.as_ref().map(|map| new().map(map)))?;
        file.add(roles, computed.map.as_ref().filter(|map| map.role_count() > 1).map(|map| new().roles(map)))?;
        file.add_in_pieces(samples, computed.samples.as_deref(), put_samples)?;
        file.add_in_pieces(samples_with_roles, computed.samples_with_roles.as_deref(), put_samples)?;
        file.add(blend, computed.blend.as_deref().map(serde_json::to_vec).transpose()?.map(Section))?;
        file.add_in_pieces(node_features, computed.node_features.as_deref(), |features, put| {
            features.to_words(&mut |word| put(&word.to_le_bytes()))
        })?;
    }
    file.add(tags::ASKED, saved.asked.as_ref().map(|asked| new().asked(asked)))?;
    file.add(tags::PREDICTIONS, saved.ranking.as_ref().map(|ranking| new().ranking(ranking)))?;
    file.add(tags::PREDICTED_NEW, new().numbers(saved.ranking.iter().flat_map(|ranking| ranking.new.iter())))?;
    let rows = saved.ranking.iter().flat_map(|ranking| ranking.predictions.iter());
    file.add(tags::PREDICTED_KINDS, new().numbers(rows.filter_map(|row| row.kind.map(u32::from))))?;
    file.out.write_all(&file.checksum.finalize().to_le_bytes())
}
