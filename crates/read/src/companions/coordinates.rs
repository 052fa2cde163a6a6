//! Coordinates made elsewhere: our own projects and tables, and those of Mercator, HyperLink, HyperMap and BFKL.

use std::f64::consts::{PI, TAU};
use std::path::Path;

use hyperlens_graph::{Network, NodeId, Point, Progress, message, qualified, quoted, wrap_angle};

use super::NetworkContext;
use super::lookup::Lookup;
use super::releases::same_nodes;
use crate::build::builder::Builder;
use crate::content::{Content, load_companion};
use crate::fault::{Fault, Parsed, fault};
use crate::formats::json;
use crate::formats::project::tags;
use crate::options::ReadOptions;
use crate::report::Report;
use crate::table::{Row, Table};
use crate::text::cells::number;
use crate::text::titles::plain;

const NAME_HEADERS: &[&str] = &["node", "id", "name", "vertex", "label"];
const RADIUS_HEADERS: &[&str] = &["r", "radius", "infhyprad"];
const ANGLE_HEADERS: &[&str] = &["theta", "angle", "phi", "inftheta"];

/// Where a table keeps each node's name, radius and angle.
struct Layout {
    maker: &'static str,
    columns: [usize; 3],
    radians_per_unit: f64,
}

impl Layout {
    /// Recognises the layout, and moves the table past its header.
    fn of(table: &mut Table) -> Parsed<Self> {
        let in_radians = |maker, columns| Ok(Self { maker, columns, radians_per_unit: 1.0 });
        if table.sample.len() > 1 && table.sample[0].texts().eq(["n", "R", "alpha", "T"]) {
            table.first = 2;
            return Ok(Self { maker: "BFKL's", columns: [0, 1, 2], radians_per_unit: PI / 180.0 });
        }
        if table.text.contains("Inf.Pos.") {
            return Err(fault!["these coordinates have more than two dimensions"; "embed with dimension 1"]);
        }
        let has = |row: &Row, names: &[&str]| row.texts().any(|text| names.contains(&plain(text).as_str()));
        table.find_header(None, |row| has(row, RADIUS_HEADERS) && has(row, ANGLE_HEADERS));
        if let (Some(r), Some(theta)) = (table.column_called(RADIUS_HEADERS), table.column_called(ANGLE_HEADERS)) {
            let maker = if table.column_called(&["infkappa"]).is_some() { "Mercator's" } else { "a table's" };
            return in_radians(maker, [table.column_called(NAME_HEADERS).unwrap_or(0), r, theta]);
        }
        let all =
            |column, test: fn(f64) -> bool| table.body().iter().all(|row| number(row.get(column)).is_some_and(test));
        let is_angle = |column| all(column, |angle| angle.abs() <= TAU + 1e-3);
        let has_comments = table.text.trim_start().starts_with('#');
        let are_whole = |column| all(column, |number| number.fract() == 0.0);
        match table.header.is_empty().then(|| table.width()) {
            Some(4) if is_angle(2) && (has_comments || !are_whole(1)) => in_radians("Mercator's", [0, 3, 2]),
            Some(4) if are_whole(1) => in_radians("HyperLink's", [0, 2, 3]),
            Some(3) if is_angle(2) => in_radians("a table's", [0, 1, 2]),
            Some(3) if is_angle(1) => in_radians("HyperMap's", [0, 2, 1]),
            _ => {
                Err(fault!["it is not clear which columns are coordinates"; "head them node, r and theta (in radians)"])
            }
        }
    }

    fn point(&self, row: &Row) -> Parsed<Point> {
        let [_, r, theta] = self.columns.map(|column| row.get(column));
        let parsed = |text: &str| number(text).ok_or_else(|| Fault::not_a_number(text));
        checked_point(parsed(r)?, parsed(theta)? * self.radians_per_unit)
    }
}

fn checked_point(r: f64, theta: f64) -> Parsed<Point> {
    if !(0.0..=300.0).contains(&r) {
        return Err(fault!["the radius is {r}, but must be from 0 to 300"]);
    }
    if !(-2.0 * TAU..=2.0 * TAU).contains(&theta) {
        return Err(fault!["the angle is {theta}, more than two turns"; "give angles in radians"]);
    }
    Ok(Point { r, theta: wrap_angle(theta) })
}

/// A row of the table that we write as JSON.
#[derive(serde::Deserialize)]
struct JsonRow {
    node: String,
    side: Option<String>,
    r: f64,
    theta: f64,
}

/// The point of each node of `network` that the file has.
pub fn read_coordinates(
    path: &Path,
    NetworkContext { network, in_memory, .. }: NetworkContext,
    report: &mut Report,
    progress: &dyn Progress,
) -> Parsed<Vec<Option<Point>>> {
    let (points, unknown, maker) = match load_companion(path, in_memory, report, progress)? {
        table @ (Content::Text(..) | Content::InMemory(_)) => of_table(table.companion_table()?, network)?,
        other => of_project(&other, network, progress)?,
    };
    let placed = points.iter().flatten().count();
    let missing = points.len() - placed;
    if placed <= missing.min(unknown) {
        return Err(fault!["only {placed} of its names are nodes of the network";
            "check that the two files go together"]);
    }
    report.reading.push(format!("with {maker} coordinates"));
    report.warn_of(missing, "node", |nodes| message!["{nodes} without coordinates will be placed by likelihood"]);
    report.warn_of(unknown, "node", |nodes| message!["ignored the coordinates of {nodes} not in the network"]);
    if points.iter().flatten().all(|point| point.r <= 1.0) {
        report.warn(message!["no radius is above 1"; "r must be a hyperbolic distance, not a place in the unit disk"]);
    }
    Ok(points)
}

/// The points, the number of those that belong to no node, and who made them.
type Found = (Vec<Option<Point>>, usize, &'static str);

fn of_project(content: &Content, network: &Network, progress: &dyn Progress) -> Parsed<Found> {
    let mut builder = Builder::new(progress);
    let sections = content.read(&ReadOptions::default(), &mut builder)?.unwrap_or_default();
    let (_, mut bytes) =
        sections.iter().find(|(tag, _)| *tag == tags::MAP).ok_or_else(|| Fault::new("it holds no map"))?;
    let ((_, old_points), old) = (bytes.map(builder.node_count())?, builder.finish()?.0);
    Ok(of_release(&old, &old_points, network))
}

/// The points that the map of `old`, another release, has for the nodes of `network`.
pub(crate) fn of_release(old: &Network, old_points: &[Point], network: &Network) -> Found {
    let (mut points, here) = (vec![None; network.graph().node_count()], same_nodes(old, network));
    // The old position of a node that had no link says nothing, so the node is placed anew.
    let is_newly_linked =
        |old_node: NodeId, node: NodeId| old.graph().degree(old_node) == 0 && network.graph().degree(node) > 0;
    for (old_node, node) in (0..).zip(&here).filter_map(|(old_node, node)| Some((old_node, (*node)?))) {
        points[node as usize] = Some(old_points[old_node as usize]).filter(|_| !is_newly_linked(old_node, node));
    }
    (points, here.iter().filter(|node| node.is_none()).count(), "a project's")
}

pub(crate) fn of_table(mut table: Table, network: &Network) -> Parsed<Found> {
    let (text, lookup) = (table.text, Lookup::new(network));
    let mut points: Vec<Option<Point>> = vec![None; network.graph().node_count()];
    let mut unknown = 0;
    let mut place = |name: &str, point: Point| {
        match lookup.find(name) {
            None if (0..2).all(|side| lookup.find_on(side, name).is_some()) => {
                return Err(Fault::new(lookup.complaint(name)));
            }
            None => unknown += 1,
            Some(node) if points[node as usize].replace(point).is_none() => {}
            Some(_) => return Err(fault!["the node ", quoted(name), " has coordinates already"]),
        }
        Ok(())
    };
    let is_side = |side: &&str| network.side_names().is_some_and(|sides| sides.contains(side));
    let full_name =
        |side: Option<&str>, name: &str| side.filter(is_side).map_or(name.into(), |side| qualified(side, name));
    let maker = if text.trim_start().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{')) {
        let rows: Vec<JsonRow> =
            serde_json::from_str(text).map_err(|error| json::malformed(&error).on_line(error.line() as u64))?;
        for row in rows {
            place(&full_name(row.side.as_deref(), &row.node), checked_point(row.r, row.theta)?)?;
        }
        "a table's"
    } else {
        let layout = Layout::of(&mut table)?;
        let side = table.column_called(&["side"]);
        table.rows().for_each(|row| {
            place(&full_name(side.map(|column| row.name(column)), row.name(layout.columns[0])), layout.point(row)?)
        })?;
        layout.maker
    };
    Ok((points, unknown, maker))
}
