//! The study of one kind of link.
//!
//! It is a [`Study`] like any other, of the network that `Network::of_kind` makes. It borrows from the whole network's
//! study all that is not a prediction: the map that is drawn, its regions, and what is saved or exported.

use std::sync::Arc;

use hyperlens_engine::predict::{Analysis, Ingredient, Reusable};
use hyperlens_graph::{Kind, Result};

use crate::input::Input;
use crate::project::Opened;
use crate::study::Study;

/// The work on this many kinds is kept, so that a visit to each of thousands does not fill the memory.
const KEPT_KINDS: usize = 8;

/// One kind's network and results, as the whole network's cache keeps them.
struct KeptKind {
    kind: Kind,
    whole: Arc<Opened>,
    opened: Arc<Opened>,
    analysis: Arc<Analysis>,
}

impl Reusable for KeptKind {
    fn ingredients(&self) -> &'static [Ingredient] {
        &[Ingredient::Links, Ingredient::Settings, Ingredient::Coordinates]
    }

    fn place(&self) -> usize {
        usize::from(self.kind) % KEPT_KINDS
    }
}

impl Opened {
    /// What the study of the kind called `name` opens. It is the whole network if no kind is named.
    pub fn of_kind(self: &Arc<Self>, name: Option<&str>) -> Result<Arc<Self>> {
        let Some(name) = name else { return Ok(self.clone()) };
        let (kind, network) = (self.network.find_kind(name)?.0, Arc::new(self.network.of_kind(name)?));
        let confirmations = self.confirmations.as_ref().map(|known| Arc::new(known.of_kind(kind, network.graph())));
        Ok(Arc::new(Self { network, confirmations, ..Self::clone(self) }))
    }
}

impl Study {
    /// The study of all kinds together. It is this one, unless this is the study of one kind.
    pub fn whole(&self) -> &Self {
        self.whole.as_deref().unwrap_or(self)
    }

    /// The kind that is predicted, if just one is.
    pub fn kind(&self) -> Option<Kind> {
        self.network().kinds.as_ref()?.asked
    }

    /// The study of the kind called `name`, or with `None` that of all kinds. It computes no result.
    pub fn for_kind(&self, name: Option<&str>) -> Result<Self> {
        let kind = name.map(|name| self.whole().network().find_kind(name)).transpose()?;
        self.for_numbered_kind(kind.map(|found| found.0))
    }

    pub fn for_numbered_kind(&self, kind: Option<Kind>) -> Result<Self> {
        let analysis = self.whole().analysis.with_chance_settings_of(self.settings())?.into();
        let (input, annotations) = (Input { kind: None, ..self.input.clone() }, self.annotations.clone());
        let whole = Self { input, annotations, analysis, ..self.whole().clone() };
        let Some(kind) = kind else { return Ok(whole) };
        let (name, cache) = (whole.network().kind_name(kind), &whole.analysis.cache);
        let kept = match cache.find(|kept: &KeptKind| kept.kind == kind).map(|found| found.0) {
            Some(kept) if Arc::ptr_eq(&kept.whole, &whole.opened) => kept,
            earlier => {
                let opened = whole.opened.of_kind(Some(name))?;
                let analysis =
                    Analysis::importing(opened.network.clone(), *self.settings(), whole.input.imported(&opened))?;
                earlier.iter().for_each(|earlier| analysis.cache.adopt(&earlier.analysis.cache));
                let kept = Arc::new(KeptKind { kind, whole: whole.opened.clone(), opened, analysis: analysis.into() });
                cache.keep(kept.clone(), 0.0);
                kept
            }
        };
        Ok(Self {
            input: Input { kind: Some(name.into()), ..self.input.clone() },
            opened: kept.opened.clone(),
            annotations: self.annotations.clone(),
            analysis: kept.analysis.with_chance_settings_of(self.settings())?.into(),
            whole: Some(Arc::new(whole)),
        })
    }
}
