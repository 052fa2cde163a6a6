//! Where the links are reported, such as the numbers of papers.

use std::sync::Arc;

use crate::Link;

/// The references of each link, whatever its direction and kind.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct References(Arc<[(Link, Arc<str>)]>);

fn unordered((a, b): Link) -> Link {
    (a.min(b), a.max(b))
}

impl References {
    /// Every link with each of its references, in order and without repeats.
    pub fn rows(&self) -> &[(Link, Arc<str>)] {
        &self.0
    }

    pub fn of(&self, link: Link) -> impl Iterator<Item = &str> {
        let link = unordered(link);
        let rows = &self.0[self.0.partition_point(|row| row.0 < link)..];
        rows.iter().take_while(move |row| row.0 == link).map(|row| &*row.1)
    }
}

impl FromIterator<(Link, Arc<str>)> for References {
    fn from_iter<I: IntoIterator<Item = (Link, Arc<str>)>>(rows: I) -> Self {
        let mut rows = Vec::from_iter(rows.into_iter().map(|(link, text)| (unordered(link), text)));
        rows.sort_unstable();
        rows.dedup();
        Self(rows.into())
    }
}
