//! Kinds of link and of node: which value gives them, and whether a file seems to have them.

use hyperlens_graph::{
    Attribute, Kind, MAX_KINDS, MAX_NODE_KINDS, Names, Network, NodeId, NodeKinds, flag_named, flag_set, grouped,
    quoted,
};

use crate::fault::{Parsed, fault, quoted_list};
use crate::limits;
use crate::text::cells::{composed, is_missing, is_number};
use crate::text::titles::{listed, plain, words};

/// What a link's kind is called in a format that has one and does not name it.
pub(crate) const UNNAMED_KIND: &str = "interaction";
/// The kind of the links that the file gives none.
pub(crate) const NO_KIND: &str = "untyped";
/// The last words of the titles under which links have their kinds.
const KIND_WORDS: &str = "type kind relation relationship rel predicate metaedge interaction layer edgetype linktype";
/// The attributes that give the kinds of node unasked, if the links have kinds too.
const NODE_KIND_TITLES: &str = "kind type nodetype nodekind entitytype metanode";
/// More kinds of node than this are only taken when the user asks for them.
const MOST_GUESSED_NODE_KINDS: usize = 30;
/// The values of `--node-types` that name no attribute.
const BY_PREFIX: &str = "prefix";
const NONE: &str = "none";

pub(crate) fn names_a_kind(title: &str) -> bool {
    words(title).iter().rfind(|word| !listed("id name", word)).is_some_and(|word| listed(KIND_WORDS, word))
}

/// Numbers the kinds of link as they come.
#[derive(Debug, Clone, Default)]
pub struct KindColumn {
    pub name: String,
    kinds: Names,
    /// How many links had no kind.
    pub missing: usize,
}

impl KindColumn {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub fn read(&mut self, value: &str) -> Parsed<Kind> {
        let value = &composed(value.trim());
        limits::check_name(value.len())?;
        self.missing += usize::from(value.is_empty());
        let kind = self.kinds.intern(if value.is_empty() { NO_KIND } else { value }) as usize;
        if kind >= MAX_KINDS {
            return Err(
                fault![quoted(&self.name), " has more than ", grouped(MAX_KINDS), " kinds of link, which is the limit";
                "give ", flag_named("types"), " a column with fewer, or keep some with ", flag_named("where")],
            );
        }
        Ok(kind as Kind)
    }

    pub fn names(&self) -> Vec<String> {
        (0..self.kinds.len() as NodeId).map(|kind| self.kinds.get(kind).into()).collect()
    }
}

/// Watches the values of the links for one that could give their kinds.
#[derive(Debug, Clone, Default)]
pub struct KindSpotter {
    /// Each name that has been met, with its first value if the name speaks of a kind.
    met: Vec<(String, Option<String>)>,
    /// The first such name that has had two different values.
    pub found: Option<String>,
}

impl KindSpotter {
    const MOST_NAMES: usize = 24;

    pub fn notice(&mut self, name: &str, value: &str) {
        match self.met.iter().find(|known| known.0 == name) {
            _ if self.found.is_some() || value.is_empty() => {}
            Some((_, first)) => self.found = first.as_ref().filter(|first| *first != value).map(|_| name.into()),
            None if self.met.len() < Self::MOST_NAMES => {
                // NetworkX tells the links of one pair apart by a key, which is a number unless the user has chosen it.
                let may_be_kind = names_a_kind(name) || (["key", "label"].contains(&name) && !is_number(value));
                self.met.push((name.into(), may_be_kind.then(|| value.into())));
            }
            None => {}
        }
    }
}

/// The kind and the rest of a name such as `Gene::TP53` or `drug:aspirin`.
pub(crate) fn split_prefix(name: &str) -> Option<(&str, &str)> {
    let (prefix, rest) = name.split_once("::").or_else(|| name.split_once(':'))?;
    (prefix.starts_with(char::is_alphabetic) && !rest.is_empty() && !rest.starts_with("//")).then_some((prefix, rest))
}

/// Whether `values`, one for each node, give nearly all nodes one of a few kinds.
fn look_like_kinds<'v>(values: impl Iterator<Item = &'v str> + Clone) -> bool {
    let is_complete = 10 * values.clone().filter(|value| value.is_empty()).count() < values.clone().count();
    is_complete
        && NodeKinds::named_by(values).is_some_and(|kinds| (2..=MOST_GUESSED_NODE_KINDS).contains(&kinds.names.len()))
}

/// Finds the kinds of node that `--node-types` asks for. Without it, a network whose links have kinds takes any that
/// it plainly has.
pub(crate) fn settle_node_kinds(network: &mut Network, asked: Option<&str>) -> Parsed<()> {
    let prefix = |node: NodeId| split_prefix(network.name(node)).map_or("", |split| split.0);
    let prefixes = network.graph().nodes().map(prefix);
    let values_of = |attribute: &'_ Attribute| attribute.values.clone();
    let titled = |is_wanted: &dyn Fn(&Attribute) -> bool| network.attributes.iter().find(|own| is_wanted(own));
    let may_guess = network.kinds.is_some() && network.terms.node_kind.is_empty() && !network.graph().is_two_mode();
    let attribute = match asked {
        Some(name) => titled(&|own| own.name == name).or(titled(&|own| own.name.eq_ignore_ascii_case(name))),
        None => titled(&|own| {
            may_guess
                && listed(NODE_KIND_TITLES, &plain(&own.name))
                && look_like_kinds(own.values.iter().map(String::as_str))
        }),
    };
    let (title, values) = match (attribute, asked) {
        (Some(attribute), _) => (Some(attribute.name.clone()), values_of(attribute)),
        (_, Some(NONE)) => (Some(String::new()), Vec::new()),
        (_, Some(BY_PREFIX)) if prefixes.clone().all(str::is_empty) => {
            return Err(fault!["no node's name has a prefix such as Gene::";
                "give ", flag_named("node-types"), " an attribute"]);
        }
        (_, Some(BY_PREFIX)) => (None, prefixes.map(String::from).collect()),
        (_, Some(name)) => {
            let known = quoted_list(network.attributes.iter().map(|own| &own.name), ", ");
            let known = if known.is_empty() { known } else { format!("they have {known}; ") };
            return Err(fault!["the nodes have no attribute ", quoted(name);
                "{known}for kinds such as Gene:: in their names, pass ", flag_set("node-types", BY_PREFIX)]);
        }
        (_, None) if may_guess && look_like_kinds(prefixes.clone()) => (None, prefixes.map(String::from).collect()),
        (_, None) => (Some(network.terms.node_kind.clone()), Vec::new()),
    };
    if NodeKinds::named_by(values.iter().map(String::as_str)).is_none() {
        return Err(fault!["the nodes would have more than {MAX_NODE_KINDS} kinds, which is the limit";
            "give ", flag_named("node-types"), " an attribute with fewer values"]);
    }
    network.terms.node_kind = title.unwrap_or_else(|| keep_prefixes(network, values));
    network.apply_node_kinds();
    Ok(())
}

/// Makes an attribute of the `prefixes`, and returns its name. The rest of a name becomes the node's label, unless it
/// has one.
fn keep_prefixes(network: &mut Network, prefixes: Vec<String>) -> String {
    let is_free = |title: &&str| network.attributes.iter().all(|own| own.name != *title || own.values == prefixes);
    let title = ["kind", "node kind"].into_iter().find(is_free).unwrap_or(BY_PREFIX);
    let Network { names, labels, attributes, .. } = network;
    attributes.retain(|own| own.name != title);
    attributes.push(Attribute::new(title.into(), prefixes));
    labels.resize(names.len(), String::new());
    for (node, label) in (0..).zip(labels).filter(|own| own.1.is_empty()) {
        // A bare number would say less than the whole name.
        let rest =
            split_prefix(names.get(node)).map(|split| split.1).filter(|rest| !is_number(rest) && !is_missing(rest));
        *label = rest.unwrap_or_default().into();
    }
    title.into()
}
