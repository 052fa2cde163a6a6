//! What a new release takes over from the one before it: all that is known about the nodes besides their links.

use hyperlens_graph::{Network, NodeId, Similarity, message, qualified};

use super::releases::same_nodes;
use crate::build::builder::Builder;
use crate::fault::Parsed;

/// Gives `builder` the labels, attributes and similarities of `old` that its own files lack. A node of `old` that was
/// not studied yet stays, even if the new release does not have it.
pub(crate) fn carry_facts(old: &Network, builder: &mut Builder) -> Parsed<()> {
    let mut same_node = |node: NodeId| {
        let (side, plain) = (old.graph().side(node), old.plain_name(node));
        let known = match builder.sides.are_kept_apart {
            true => builder.find(&qualified(builder.sides.name(side), plain)),
            false => builder.find(plain).filter(|&found| builder.side_of(found).is_none_or(|own| own == side)),
        };
        let stays = known.is_none() && old.is_new(node) && builder.find(plain).is_none();
        stays.then(|| builder.node_on(side, plain)).transpose().map(|added| known.or(added))
    };
    let same: Vec<Option<NodeId>> = old.graph().nodes().map(&mut same_node).collect::<Parsed<_>>()?;
    for (node, label) in same.iter().zip(&old.labels) {
        node.filter(|&node| !builder.has_label(node)).map_or(Ok(()), |node| builder.label(node, label))?;
    }
    old.attributes.iter().for_each(|attribute| builder.attributes.fill_from(attribute, &same));
    for Similarity { name, scale, nearest: old_rows } in &old.similarities {
        let mut nearest = vec![Vec::new(); builder.node_count()];
        for (node, row) in same.iter().zip(old_rows).filter_map(|(node, row)| Some(((*node)?, row))) {
            nearest[node as usize] =
                row.iter().filter_map(|&(other, value)| Some((same[other as usize]?, value))).collect();
        }
        if builder.similarities.iter().all(|own| own.name != *name) {
            builder.similarities.push(Similarity { name: name.clone(), scale: *scale, nearest });
        }
    }
    let undescribed = builder.node_count().saturating_sub(same.iter().flatten().count());
    builder.report.warn_of(if old.has_facts() { undescribed } else { 0 }, "new node", |nodes| {
        message!["the project has no facts about {nodes}"]
    });
    Ok(())
}

/// Adds again the nodes that the user added to `old`, with their partners, unless the new release has links for them.
pub(crate) fn carry_added_nodes(old: &Network, network: &mut Network) {
    if old.added.is_empty() {
        return;
    }
    let (same, graph) = (same_nodes(old, network), network.graph.clone());
    for node in old.added.iter() {
        let Some(here) = same[node as usize].filter(|&here| graph.degree(here) == 0) else { continue };
        let partners = old.graph().partners(node, false).filter_map(|partner| same[partner as usize]);
        let partners = Vec::from_iter(partners.filter(|&partner| !network.graph().has_arc(here, partner)));
        let name = network.name(here).to_owned();
        network.add_node(&name, graph.side(here), &partners);
    }
    network.apply_node_kinds();
}
