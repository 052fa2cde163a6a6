//! One node that the user adds by hand, with its facts and any known partners.

use hashbrown::HashMap;
use hyperlens_graph::{
    Attribute, Error, Form, Message, Network, NodeId, Result, flag_named, message, qualified, quoted,
};

use super::lookup::Lookup;
use crate::build::kinds::split_prefix;
use crate::fault::{Parsed, fault, quoted_list};
use crate::limits;
use crate::table::{Dialect, Rows};
use crate::text::cells::{finite, is_missing};

const SIDE: &str = "side";

/// It is written as a row of CSV: the name, and then each `FACT=VALUE` and each partner's name.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct NewNode {
    pub name: String,
    /// Needed only if neither the facts nor the partners tell it.
    pub side: Option<String>,
    /// The name of each attribute or similarity, and its value. That of a similarity is like `A;B` or `A:0.8;B:0.5`.
    pub facts: Vec<(String, String)>,
    pub partners: Vec<String>,
}

/// Where one of a new node's facts goes.
enum Placed {
    Attribute(usize, String),
    Similarity(usize, Vec<(NodeId, f32)>),
}

impl NewNode {
    /// The value of `--add-node` that means this node.
    pub fn spelled(&self) -> String {
        let facts =
            self.side.iter().map(|side| (SIDE, side)).chain(self.facts.iter().map(|(name, value)| (&**name, value)));
        let cells = [self.name.clone()].into_iter().chain(facts.map(|(name, value)| format!("{name}={value}")));
        let escaped =
            |cell: String| if cell.contains([',', '"']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell };
        Vec::from_iter(cells.chain(self.partners.iter().cloned()).map(escaped)).join(",")
    }

    fn parse(text: &str, lookup: &Lookup) -> Parsed<Self> {
        let (mut node, mut row) = (Self::default(), Default::default());
        Rows::new(text, Dialect::without_comments(b',')).read(&mut row)?;
        node.name = row.get(0).into();
        for cell in row.texts().skip(1).filter(|cell| !cell.is_empty()) {
            match cell.split_once('=').filter(|_| lookup.find(cell).is_none()) {
                Some((name, value)) => node.facts.push((name.trim().into(), value.trim().into())),
                None => node.partners.push(cell.into()),
            }
        }
        Ok(node)
    }

    /// Why the node cannot be added to `network`, if it cannot.
    pub fn complaint(&self, network: &Network) -> Option<Message> {
        self.checked(network).err().map(|fault| fault.into_message())
    }

    /// The node's name in `network`, its side, its partners and its facts.
    fn checked(&self, network: &Network) -> Parsed<(String, usize, Vec<NodeId>, Vec<Placed>)> {
        let (graph, lookup, sides) = (network.graph(), Lookup::new(network), network.side_names());
        limits::check_name(self.name.len())?;
        if self.name.is_empty() {
            return Err(fault!["the new node needs a name"]);
        }
        let is_side = |fact: &&(String, String)| sides.is_some() && fact.0.eq_ignore_ascii_case(SIDE);
        let facts = || self.facts.iter().filter(|fact| !is_side(fact) && !is_missing(&fact.1));
        let side = match (sides, self.side.as_ref().or(self.facts.iter().find(is_side).map(|fact| &fact.1))) {
            (None, _) => 0,
            (Some(sides), stated) => {
                let by_name = |stated: &String| sides.iter().position(|side| side.eq_ignore_ascii_case(stated));
                let by_node = || lookup.find(&self.name).map(|node| graph.side(node));
                let by_partner =
                    || self.partners.iter().find_map(|name| lookup.find(name)).map(|node| 1 - graph.side(node));
                let by_fact = || facts().find_map(|(name, _)| only_side_with(network, name));
                let side = stated.map_or_else(|| by_partner().or_else(by_fact).or_else(by_node), by_name);
                let [first, second] = sides;
                side.ok_or_else(
                    || fault!["it is not clear which kind of node this is"; "add side={first} or side={second}"],
                )?
            }
        };
        let is_qualified = network.terms.names_are_qualified;
        let name = if is_qualified { qualified(&network.terms.sides[side], &self.name) } else { self.name.clone() };
        if network.find(&name).is_some_and(|node| graph.degree(node) > 0 || graph.side(node) != side) {
            return Err(fault!["the network has a node ", quoted(&name), " already"; "give the new one another name"]);
        }
        let find = |side: usize, other: &str| match lookup.find_typed(side, other) {
            Some(node) if network.name(node) == name => Err(fault![quoted(other), " is the new node itself"]),
            Some(node) if graph.side(node) != side => {
                Err(fault![quoted(other), " is not of the kind ", quoted(&network.terms.sides[side])])
            }
            found => found.ok_or_else(|| fault![lookup.complaint(other)]),
        };
        let other_side = if sides.is_some() { 1 - side } else { 0 };
        let partners = self.partners.iter().map(|partner| find(other_side, partner)).collect::<Parsed<_>>()?;
        let facts = facts().map(|(name, value)| placed(network, name, value, |other| find(side, other)));
        Ok((name.clone(), side, partners, facts.collect::<Parsed<_>>()?))
    }
}

/// The side whose nodes have the fact called `name`, if only one has it.
fn only_side_with(network: &Network, name: &str) -> Option<usize> {
    let has_it = [0, 1].map(|side| network.facts_of_side(side).any(|fact| fact.eq_ignore_ascii_case(name)));
    (has_it[0] != has_it[1]).then_some(usize::from(has_it[1]))
}

fn placed(network: &Network, name: &str, value: &str, find: impl Fn(&str) -> Parsed<NodeId>) -> Parsed<Placed> {
    if let Some(place) = network.attributes.iter().position(|attribute| attribute.name.eq_ignore_ascii_case(name)) {
        let Attribute { values, form, .. } = &network.attributes[place];
        let known = values.iter().find(|known| known.eq_ignore_ascii_case(value)).map_or(value, String::as_str);
        let complaint = || fault![quoted(value), " is not ", form.description(), ", as ", quoted(name), " needs"];
        return form.admits(known).then(|| Placed::Attribute(place, known.into())).ok_or_else(complaint);
    }
    let Some(place) = network.similarities.iter().position(|similarity| similarity.name.eq_ignore_ascii_case(name))
    else {
        let attributes = network.attributes.iter().map(|attribute| &attribute.name);
        let known = quoted_list(attributes.chain(network.similarities.iter().map(|similarity| &similarity.name)), ", ");
        let remedy = if known.is_empty() {
            message!["give facts with ", flag_named("nodes")]
        } else {
            message!["they have {known}"]
        };
        return Err(fault!["the nodes have no fact ", quoted(name); remedy]);
    };
    let similarity = &network.similarities[place];
    let near = |text: &str| match text
        .rsplit_once(':')
        .and_then(|(name, value)| Some((find(name.trim()).ok()?, finite(value.trim())?)))
    {
        Some((node, value)) => Ok((node, value.clamp(-1e30, 1e30) as f32)),
        None => Ok((find(text)?, similarity.scale[1])),
    };
    let mut nearest: Vec<(NodeId, f32)> =
        value.split(';').map(str::trim).filter(|text| !text.is_empty()).map(near).collect::<Parsed<_>>()?;
    nearest.sort_by(|a, b| similarity.likeness(b.1).total_cmp(&similarity.likeness(a.1)));
    Ok(Placed::Similarity(place, nearest))
}

/// Adds the node that `text` spells to `network`.
pub(crate) fn add_node(network: &mut Network, text: &str) -> Result<()> {
    let checked = NewNode::parse(text, &Lookup::new(network)).and_then(|node| node.checked(network));
    let (name, side, partners, facts) = checked.map_err(|fault| {
        Error::invalid(message![flag_named("add-node"), " cannot use ", quoted(text), ": ", fault.into_message()])
    })?;
    let node = network.add_node(&name, side, &partners) as usize;
    for fact in facts {
        match fact {
            Placed::Attribute(place, value) => network.attributes[place].set(node, &value),
            Placed::Similarity(place, nearest) => network.similarities[place].nearest[node] = nearest,
        }
    }
    for wider in 0..network.attributes.len() {
        let implied =
            network.attributes.iter().find_map(|narrower| implied(narrower, &network.attributes[wider], node));
        implied.map(String::from).into_iter().for_each(|value| network.attributes[wider].set(node, &value));
    }
    let kinds =
        network.attributes.iter_mut().find(|own| own.name == network.terms.node_kind && own.values[node].is_empty());
    if let Some((kinds, (prefix, rest))) =
        kinds.zip(split_prefix(&name)).filter(|(own, split)| own.values.iter().any(|kind| kind == split.0))
    {
        kinds.set(node, prefix);
        network
            .labels
            .get_mut(node)
            .filter(|label| label.is_empty())
            .into_iter()
            .for_each(|label| *label = rest.into());
    }
    network.apply_node_kinds();
    Ok(())
}

/// The category that `node` lacks in `wider`, if its `narrower` one settles it, as a genus does a family.
fn implied<'a>(narrower: &Attribute, wider: &'a Attribute, node: usize) -> Option<&'a str> {
    let are_categories = narrower.form == Form::Category && wider.form == Form::Category;
    if !are_categories || narrower.values[node].is_empty() || !wider.values[node].is_empty() {
        return None;
    }
    let (mut wider_of, mut repeats, mut exceptions) = (HashMap::new(), 0, 0);
    for (narrow, wide) in
        narrower.values.iter().zip(&wider.values).filter(|both| !both.0.is_empty() && !both.1.is_empty())
    {
        let Some(earlier) = wider_of.insert(narrow, wide) else { continue };
        if earlier != wide && *narrow == narrower.values[node] {
            return None;
        }
        (repeats, exceptions) = (repeats + 1, exceptions + usize::from(earlier != wide));
    }
    // Real tables have a slip or two.
    wider_of.get(&narrower.values[node]).filter(|_| 100 * exceptions < repeats).map(|value| value.as_str())
}
