//! How alike nodes are: a labelled matrix, or rows of two names and a number. Only each node's nearest are kept.

use hyperlens_graph::{Graph, Names, NodeId, Similarity, counted, flag_named, message, quoted};

use super::layout::Table;
use super::roster::{Roster, SideTally, find};
use super::rows::Row;
use super::words;
use crate::build::builder::Builder;
use crate::fault::{Fault, Parsed, fault};
use crate::text::cells::{is_missing, is_number, number};
use crate::text::titles::plain;

const LAYOUTS: &str =
    "a similarity is a matrix with names above its columns and before its rows, or rows of two names and a number";
const SIMILARITY_WORDS: [&str; 8] = ["sim", "score", "tanimoto", "jaccard", "cos", "ident", "corr", "weight"];
const DISTANCE_WORDS: [&str; 4] = ["distance", "dissim", "divergence", "evalue"];
/// At most about this many pairs are compared with the links, to tell a distance that nothing else gives away.
const SAMPLED_PAIRS: usize = 100_000;

/// By this many standard errors, the links tell a similarity from a distance.
const CLEAR_LEAD: f64 = 4.0;

enum Layout {
    /// The names above the second and all later columns.
    Matrix(Vec<String>),
    /// `title` heads the values.
    Pairs { ends: [usize; 2], value: usize, title: String },
}

/// Two names by their numbers, and their value.
type Entry = ([NodeId; 2], f32);

impl Layout {
    /// Also moves the table past its titles and its header.
    fn of(table: &mut Table, is_node: impl Fn(&str) -> bool) -> Parsed<Self> {
        let no_layout = || fault![LAYOUTS];
        let start = table.sample.iter().position(|row| row.filled().count() > 1).ok_or_else(no_layout)?;
        let (top, rest) = (&table.sample[start], &table.sample[start + 1..]);
        // R writes nothing above the names of the rows.
        let lacks_corner = rest.iter().map(Row::extent).max() == Some(top.cells.len() + 1);
        if let Some(labels) = matrix_labels(top, rest, lacks_corner, &is_node) {
            table.take_header(start);
            return Ok(Self::Matrix(labels));
        }
        let title = |column: usize| column.checked_sub(lacks_corner.into()).map_or("", |column| top.get(column));
        let cells =
            |column: usize| rest.iter().chain([top]).map(move |row| row.name(column)).filter(|cell| !is_missing(cell));
        let holds_numbers =
            |&column: &usize| 2 * cells(column).filter(|cell| is_number(cell)).count() >= cells(column).count();
        let is_titled =
            |&column: &usize| says(title(column), &SIMILARITY_WORDS) || says(title(column), &DISTANCE_WORDS);
        // R and pandas number the rows, in a column without a title.
        let is_used = |&column: &usize| cells(column).next().is_some() && (column > 0 || !title(column).is_empty());
        let columns: Vec<usize> = (0..table.width().max(top.extent())).filter(is_used).collect();
        let titled = columns.iter().copied().find(|column| is_titled(column) && holds_numbers(column));
        let others = Vec::from_iter(columns.into_iter().filter(|&column| Some(column) != titled));
        let [a, b, ref later @ ..] = others[..] else { return Err(no_layout()) };
        let value = titled.or(later.iter().copied().find(holds_numbers)).ok_or_else(no_layout)?;
        let has_header = lacks_corner || !(is_number(top.get(value)) || is_node(top.name(a)) || is_node(top.name(b)));
        let title = if has_header { title(value).into() } else { String::new() };
        table.first = start + usize::from(has_header);
        Ok(Self::Pairs { ends: [a, b], value, title })
    }

    /// Calls `visit` with each value that is given. `names` gains the names that are new.
    fn entries(
        &self,
        table: &Table,
        names: &mut Names,
        builder: &mut Builder,
        mut visit: impl FnMut(Entry),
    ) -> Parsed<()> {
        let mut intern = |name: &str| match name {
            "" => Err(fault!["a name is missing"]),
            name => Ok(names.intern(name)),
        };
        let mut give = |ends: [NodeId; 2], cell: &str| {
            if !is_missing(cell) {
                // An infinite distance says no more than a pair that is left out.
                let value = number(cell).or_else(|| cell.parse().ok()).ok_or_else(|| Fault::not_a_number(cell))?;
                Some(value as f32).filter(|value| value.is_finite()).into_iter().for_each(|value| visit((ends, value)));
            }
            builder.step()
        };
        match self {
            &Self::Pairs { ends: [a, b], value, .. } => table.rows().for_each(|row| match row.cells.len() > value {
                _ if words::names_a_sum(row.name(a)) && row.get(b).is_empty() => Ok(()),
                true => give([intern(row.name(a))?, intern(row.name(b))?], row.get(value)),
                false => Err(fault!["the row has no number"; "give two names and a number, or NA"]),
            }),
            Self::Matrix(labels) => {
                let is_node = |label: &&String| !label.is_empty() && !words::names_a_sum(label);
                let column = |label: &String| Some(label).filter(is_node).map(|label| intern(label)).transpose();
                let columns = labels.iter().map(column).collect::<Parsed<Vec<Option<NodeId>>>>()?;
                table.rows().for_each(|row| {
                    if words::names_a_sum(row.name(0)) {
                        return Ok(());
                    }
                    let (own, given) = (intern(row.name(0))?, row.cells.len() - 1);
                    // A lower triangle ends at the diagonal, or just before it.
                    let mut at_the_end = columns.iter().skip(given.saturating_sub(1)).take(2);
                    let is_whole = given >= columns.len() || at_the_end.any(|&name| name == Some(own));
                    if row.extent() > columns.len() + 1 || !is_whole {
                        return Err(fault![
                            "the row has ",
                            counted(given, "value"),
                            " for ",
                            columns.len(),
                            " columns"
                        ]);
                    }
                    let mut cells =
                        columns.iter().zip(row.texts().skip(1)).filter_map(|(&other, cell)| Some((other?, cell)));
                    cells.try_for_each(|(other, cell)| give([own, other], cell))
                })
            }
        }
    }
}

fn says(title: &str, words: &[&str]) -> bool {
    words.iter().any(|word| plain(title).contains(word))
}

/// The names above the columns, if `top` and the `rest` of the rows are those of a matrix.
fn matrix_labels(top: &Row, rest: &[Row], lacks_corner: bool, is_node: impl Fn(&str) -> bool) -> Option<Vec<String>> {
    let labels: Vec<&str> = (usize::from(!lacks_corner)..top.extent()).map(|column| top.name(column)).collect();
    let is_name = |label: &&&str| is_node(label) || rest.iter().any(|row| row.name(0) == **label);
    let is_labelled = 2 * labels.iter().take(100).filter(is_name).count() > labels.len().min(100);
    // In a list of pairs, the first row starts with a name and the second column holds names.
    let has_no_first_end = lacks_corner || !(is_node(top.name(0)) || is_number(top.get(0)));
    let starts_with_values = rest.iter().all(|row| is_number(row.get(1)) || is_missing(row.get(1)));
    let is_matrix = is_labelled && has_no_first_end && (starts_with_values || labels.len() > 2);
    is_matrix.then(|| labels.into_iter().map(String::from).collect())
}

/// What the values are like.
#[derive(Default)]
struct Summary {
    range: Option<[f32; 2]>,
    /// The count and the sum of the values off the diagonal, and of those on it.
    sums: [[f64; 2]; 2],
    /// Every `1 << thinned`th value off the diagonal.
    sample: Vec<Entry>,
    thinned: u32,
}

impl Summary {
    fn add(&mut self, entry @ ([a, b], value): Entry) {
        self.range = Some(self.range.map_or([value; 2], |[low, high]| [low.min(value), high.max(value)]));
        let [count, sum] = &mut self.sums[usize::from(a == b)];
        (*count, *sum) = (*count + 1.0, *sum + f64::from(value));
        self.sample.extend((a != b && (*count as u64).is_multiple_of(1 << self.thinned)).then_some(entry));
        if self.sample.len() == 2 * SAMPLED_PAIRS {
            (self.sample, self.thinned) = (self.sample.iter().copied().step_by(2).collect(), self.thinned + 1);
        }
    }

    /// The sign that the values are distances, if there is one. `titles` are the value column's and the file's.
    fn sign_of_distance(&self, titles: [&str; 2], graph: &Graph, nodes: &[Option<NodeId>]) -> Option<&'static str> {
        let [[count, sum], [on_diagonal, of_diagonal]] = self.sums;
        // Some programs blank the diagonal of a similarity with zeros, so its title and the links come first.
        let by_diagonal = (on_diagonal > 0.0).then(|| of_diagonal / on_diagonal < sum / count);
        let says = |words: &[&str]| titles.iter().any(|title| says(title, words));
        match (by_diagonal, self.lead_of_related_pairs(graph, nodes)) {
            (Some(false), _) => None,
            _ if says(&DISTANCE_WORDS) => Some("its name says so"),
            (_, lead) if lead > CLEAR_LEAD || (lead > 0.0 && says(&SIMILARITY_WORDS)) => None,
            (Some(true), _) => Some("its diagonal is lower than the rest"),
            (None, lead) => (lead < -CLEAR_LEAD).then_some("nodes that are close in the network have lower values"),
        }
    }

    /// By how many standard errors the values of pairs with a link or a common partner lie above those of the others.
    fn lead_of_related_pairs(&self, graph: &Graph, nodes: &[Option<NodeId>]) -> f64 {
        let mut groups = [Vec::new(), Vec::new()];
        for &([a, b], value) in &self.sample {
            let ends = nodes[a as usize].zip(nodes[b as usize]);
            if let Some((a, b)) = ends.filter(|&(a, b)| graph.degree(a) > 0 && graph.degree(b) > 0) {
                let is_related = graph.has_link(a, b) || graph.common_neighbours(a, b).next().is_some();
                groups[usize::from(is_related)].push(f64::from(value));
            }
        }
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let (all, [others, related]) = (groups.concat(), &groups);
        let (middle, sizes) = (mean(&all), 1.0 / others.len() as f64 + 1.0 / related.len() as f64);
        let variance = mean(&Vec::from_iter(all.iter().map(|value| (value - middle).powi(2))));
        // The pairs of one node are far from independent, so a node counts as one observation at most.
        let pairs_per_node = (all.len() as f64 / nodes.len() as f64).max(1.0);
        let lead = (mean(related) - mean(others)) / (variance * sizes * pairs_per_node.sqrt()).sqrt();
        if lead.is_nan() { 0.0 } else { lead }
    }
}

/// Gives `builder` the similarity that is called `name`. A name without a link adds a node, unless `linked_only`.
pub(crate) fn read_similarity(mut table: Table, name: String, linked_only: bool, builder: &mut Builder) -> Parsed<()> {
    let layout = Layout::of(&mut table, |name| (0..2).any(|side| find(builder, Some(side), name).is_some()))?;
    let (mut names, mut summary, mut tally) = (Names::default(), Summary::default(), SideTally::default());
    layout.entries(&table, &mut names, builder, |entry| summary.add(entry))?;
    let all = || (0..names.len() as NodeId).map(|number| names.get(number));
    all().for_each(|name| tally.add(builder, name));
    let mut roster = Roster::new(builder, tally.side(builder), linked_only);
    if !all().any(|name| find(builder, roster.side, name).is_some()) {
        let (own, theirs) = (quoted(all().next().unwrap_or_default()), quoted(builder.name(0)));
        return Err(fault!["none of its names is clearly a node's: it has {own}, and the network {theirs}";
            flag_named("similarity"), " needs the nodes' names"]);
    }
    let nodes = all().map(|name| roster.node(builder, None, name)).collect::<Parsed<Vec<Option<NodeId>>>>()?;
    let graph = Graph::from_links(builder.node_count(), &builder.links.rows);
    let title = if let Layout::Pairs { title, .. } = &layout { title.as_str() } else { "" };
    let sign = summary.sign_of_distance([title, &name], &graph, &nodes);
    let [low, high] = summary.range.unwrap_or_default();
    let scale = if sign.is_some() { [high, low.min(0.0)] } else { [low.min(0.0), high] };

    let sides: Vec<Option<usize>> = graph.nodes().map(|node| builder.side_of(node)).collect();
    let mut nearest = Nearest::new(Similarity { name, scale, nearest: vec![Vec::new(); graph.node_count()] });
    layout.entries(&table, &mut names, builder, |([a, b], value)| {
        let ends = nodes[a as usize].zip(nodes[b as usize]);
        if let Some((a, b)) = ends.filter(|&(a, b)| a != b && sides[a as usize] == sides[b as usize]) {
            let offers = [(a, b), (b, a)].into_iter().filter(|&(_, other)| graph.degree(other) > 0);
            offers.for_each(|(node, other)| nearest.offer(node, other, value));
        }
    })?;
    let similarity = nearest.finish();
    if similarity.nearest.iter().all(Vec::is_empty) {
        return Err(fault!["it likens no node to another of its kind that has a link"]);
    }
    let name = &similarity.name;
    sign.iter().for_each(|sign| {
        builder.report.warn(message!["the similarity {name} was read as distances, since {sign}";
        "if it holds similarities, give each node the greatest value with itself"])
    });
    roster.report(builder, &format!("the similarity {name}"), "give each side a file of its own to add them");
    builder.similarities.retain(|saved| saved.name != *name);
    builder.similarities.push(similarity);
    Ok(())
}

/// A similarity that is being collected. A node's list is cut back whenever it has grown to a few times its length.
struct Nearest {
    similarity: Similarity,
    /// For each node, the likeness that a pair needs to be offered.
    least: Vec<f32>,
}

impl Nearest {
    fn new(similarity: Similarity) -> Self {
        Self { least: vec![0.0; similarity.nearest.len()], similarity }
    }

    fn offer(&mut self, node: NodeId, other: NodeId, value: f32) {
        // A tie with the last that is kept is settled by the nodes' numbers, and not by the order of the rows.
        let likeness = self.similarity.likeness(value);
        if likeness > 0.0 && likeness >= self.least[node as usize] {
            self.similarity.nearest[node as usize].push((other, value));
            if self.similarity.nearest[node as usize].len() == 4 * Similarity::KEPT {
                self.cut_back(node as usize);
            }
        }
    }

    /// Of a pair that is given both ways round, the nearer value stays.
    fn cut_back(&mut self, node: usize) {
        let mut list = std::mem::take(&mut self.similarity.nearest[node]);
        let sign = if self.similarity.is_distance() { 1.0 } else { -1.0 };
        let nearer_first = |a: &(NodeId, f32), b: &(NodeId, f32)| (sign * a.1).total_cmp(&(sign * b.1));
        list.sort_by(|a, b| a.0.cmp(&b.0).then(nearer_first(a, b)));
        list.dedup_by_key(|near| near.0);
        list.sort_by(nearer_first);
        list.truncate(Similarity::KEPT);
        list.shrink_to_fit();
        self.least[node] = list.get(Similarity::KEPT - 1).map_or(0.0, |last| self.similarity.likeness(last.1));
        self.similarity.nearest[node] = list;
    }

    fn finish(mut self) -> Similarity {
        (0..self.least.len()).for_each(|node| self.cut_back(node));
        self.similarity
    }
}
