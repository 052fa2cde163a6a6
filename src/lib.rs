//! Embeds a network in the hyperbolic disk and predicts its missing links.
//!
//! Read a [`Network`], put it in an [`Analysis`], and ask that for a [`Map`] or a [`Predictor`]:
//!
//! ```
//! use hyperlens::{Analysis, Method, Query, ReadOptions, Settings, Silent, read_network};
//!
//! let network = read_network("sample:us-flights", &ReadOptions::default())?;
//! let mut settings = Settings::default();
//! settings.q = 0.8; // One link in five is thought to be missing.
//! let analysis = Analysis::new(network, settings)?;
//!
//! let predictions = analysis.predictor(Method::Blend, &Silent)?.top(&Query::top(5), &Silent)?;
//! for pair in &predictions {
//!     let [source, target] = [pair.source, pair.target].map(|node| analysis.network().name(node));
//!     println!("{source} - {target}: {:?}", pair.probability);
//! }
//! assert!(predictions[0].probability > Some(0.5));
//! # Ok::<(), hyperlens::Error>(())
//! ```
//!
//! [`evaluate`] measures a method on a [`Split`], and [`generate`] draws random hyperbolic graphs.
//! Where links have kinds, [`Network::of_kind`] gives the network in which one of them is predicted.
//! Long work reports to a [`Progress`], which can also stop it. It runs on the current rayon pool,
//! and its result depends on the seed but never on the number of threads.
//!
//! The default feature `gui` only adds the program's window. A library needs `default-features = false`.

#![warn(missing_docs)]

#[cfg(feature = "gui")]
mod app;
#[doc(hidden)]
pub mod binding;
mod cli;
mod program;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod workloads;

pub use hyperlens_engine::embed::embed;
pub use hyperlens_engine::evaluate::{Accuracy, CalibrationBin, CurvePoint, Evaluation, Split, evaluate};
pub use hyperlens_engine::model::generator::{Rhg, RhgSettings, generate};
pub use hyperlens_engine::model::{Map, Model, Preset, Settings};
pub use hyperlens_engine::predict::{Analysis, Evidence, Method, Prediction, Predictor, Query};
pub use hyperlens_graph::{Error, Frame, Graph, Kind, Link, Network, NodeId, Point, Progress, Result, Silent};
pub use hyperlens_read::{Format, ReadOptions, read_network};

// These serve our own binary, Python package and benchmarks. Like `binding`, they are outside the public API.
#[doc(hidden)]
pub use {program::run_program, program::run_program_on, workloads::for_each_workload};
