//! The three measures of accuracy, as a choice.

use super::{Metrics, Spread};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Metric {
    Auc,
    Aupr,
    Precision,
}

impl Metric {
    pub const ALL: [Self; 3] = [Self::Auc, Self::Aupr, Self::Precision];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auc => "AUC",
            Self::Aupr => "AUPR",
            Self::Precision => "Precision",
        }
    }

    /// An explanation for users who do not know the measure.
    pub fn description(self) -> &'static str {
        match self {
            Self::Auc => {
                "The chance that a hidden link is ranked above a pair that is no link. \
                 0.5 is guessing and 1 is perfect. It can be high even when the top of the list is poor."
            }
            Self::Aupr => {
                "The area under the precision-recall curve: how clean the top of the list is. \
                 Guessing scores close to 0 and 1 is perfect."
            }
            Self::Precision => "Take as many top predictions as links were hidden: this share of them is right.",
        }
    }

    pub fn of_one(self, accuracy: &super::Accuracy) -> f64 {
        match self {
            Self::Auc => accuracy.auc,
            Self::Aupr => accuracy.aupr,
            Self::Precision => accuracy.precision,
        }
    }

    pub fn of(self, metrics: &Metrics) -> Spread {
        match self {
            Self::Auc => metrics.auc,
            Self::Aupr => metrics.aupr,
            Self::Precision => metrics.precision,
        }
    }
}
