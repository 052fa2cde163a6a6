//! Whether the two ends of a list's links are different kinds of node, or no nodes at all.

use hyperlens_graph::{Message, NodeId, flag_named, flag_set, message, quoted};

use super::layout::Table;
use super::readings::List;
use super::words;
use crate::build::builder::Builder;
use crate::build::sides::AMPLE_LINKS;
use crate::question::{Answer, Change, Question};

/// Asks whether the same name on both sides is two nodes. `what` describes such a pair.
pub(super) fn question(what: Message, evidence: Change) -> Option<Question> {
    let text = message![what, " were read as ", if evidence.is_made() { "two nodes" } else { "one node" }];
    let two = Answer::new("read two kinds of node", [flag_named("two-mode")]);
    evidence.question(text, two, Answer::new("read one kind of node", [flag_named("one-mode")]))
}

/// The sides, if they have to be known before the links are read. They are if the user says so, or if the names are
/// numbers under titles such as `userId` and `movieId`. The columns of directed links are sides only under such titles.
pub(super) fn stated<'t>(table: &'t Table, list: Option<&List>, builder: &Builder) -> Option<[&'t str; 2]> {
    let titles = list.map_or([""; 2], |list| list.ends.map(|end| table.title(end)));
    let are_kinds = words::name_different_kinds(titles) && !words::are_plain_ends(titles);
    if builder.links.keeps_directions && list.is_some() && !are_kinds {
        return None;
    }
    builder.sides.asked.unwrap_or(are_kinds && list.is_some_and(|list| list.numbered)).then_some(titles)
}

/// Whether each end column has all numbers from 0 or 1 up to its own greatest, as two separate numberings do.
fn are_numbered_apart(builder: &Builder) -> bool {
    let numbers = |side: usize| {
        let nodes = (0..builder.node_count() as NodeId).filter(move |&node| builder.sides.is_marked(node, side));
        nodes.filter_map(|node| builder.name(node).parse::<usize>().ok())
    };
    let [first, second] = [0, 1].map(|side| (numbers(side).count(), numbers(side).max().unwrap_or(0)));
    let is_full = |(count, greatest): (usize, usize)| 10 * count >= 9 * greatest;
    is_full(first) && is_full(second) && 6 * first.1.min(second.1) <= 5 * first.1.max(second.1)
}

/// After the links are read: takes the columns as sides if they share no name, and that is unlikely to be chance.
pub(super) fn judge(table: &Table, list: &List, builder: &mut Builder) {
    let ([first, second, both], links) = (builder.sides.mark_counts(), builder.links.rows.len());
    let titles = list.ends.map(|end| table.title(end));
    let is_plain = words::are_plain_ends(titles);
    let are_apart = both == 0 && first.min(second) >= 2 && links > first.max(second);
    let is_ample = are_apart && first.min(second) >= 3 && links >= AMPLE_LINKS && links >= first + second;
    if (are_apart && !is_plain) || (is_ample && !list.numbered) {
        builder.sides.declare(titles);
    } else if is_ample {
        // Numbers may just have been sorted within each row.
        builder.report.might_be_two_mode = true;
    } else if both > 0 && list.numbered && !is_plain {
        let is_suspect = titles.into_iter().all(words::names_an_identifier) || are_numbered_apart(builder);
        let what = message!["a number in ", quoted(titles[0]), " and that number in ", quoted(titles[1])];
        builder.report.ask(question(what, if is_suspect { Change::POSSIBLE } else { Change::NO_SIGN }));
    }
}

/// After the links are read: asks if the table has one row for each id, with attributes in place of ends.
pub(super) fn suspect_a_table_of_nodes(table: &Table, list: &List, builder: &mut Builder) {
    let titles = list.ends.map(|end| table.title(end));
    let are_places = titles.iter().all(|title| words::has_word(title, "x y lat latitude lon lng longitude"));
    let has_a_row_each =
        |column: usize| table.profiles.get(column).is_some_and(|own| own.is_unique() && own.filled >= 3);
    let is_keyed = words::names_a_key(table.title(0)) && has_a_row_each(0);
    let is_wide = table.header.len() > 2 && table.body().len() >= 10 && !words::name_different_kinds(titles);
    let are_apart = builder.sides.mark_counts()[2] == 0 && builder.sides.asked.is_none() && !words::names_ends(titles);
    let are_facts = are_apart && has_a_row_each(list.ends[0]) && (is_keyed || is_wide) && list.has_one_link_a_row();
    if (is_keyed && are_places) || are_facts {
        let [a, b] = titles.map(quoted);
        let text = message!["this looks like a table of nodes, yet {a} and {b} were read as the ends of links";
            "open the links and give this file with ", flag_named("nodes"), ", or name the ends with ",
            flag_set("columns", "A,B")];
        builder.report.ask(Question::settled(text, []));
    }
}
