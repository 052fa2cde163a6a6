//! Pairs of nodes as a user types them.

use hyperlens_graph::{Error, Link, Network, Result, require};
use hyperlens_read::Lookup;

/// Finds two different nodes. Where both sides have a name, the first of `names` means the first side.
pub(crate) fn find_ends(network: &Network, names: [&str; 2]) -> Result<Link> {
    let lookup = Lookup::new(network);
    let find = |side: usize, name: &str| {
        let found = lookup.find(name).or_else(|| lookup.find_on(side, name));
        found.ok_or_else(|| Error::Invalid(lookup.complaint(name)))
    };
    let (a, b) = (find(0, names[0])?, find(1, names[1])?);
    require(a != b, || "give two different nodes").map(|()| (a, b))
}

/// Finds the pair that is written as `A,B`. Each comma is tried in turn, because names may hold commas too.
pub(crate) fn find_pair(network: &Network, text: &str) -> Result<Link> {
    let split_at = |(at, _): (usize, _)| find_ends(network, [text[..at].trim(), text[at + 1..].trim()]);
    let no_comma = || Error::Invalid(format!("\"{text}\" is no pair; give two names with a comma between them"));
    text.match_indices(',').map(split_at).reduce(Result::or).ok_or_else(no_comma)?
}
