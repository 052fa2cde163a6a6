//! The random hyperbolic graph (RHG): its parameters, and how to estimate them.
//!
//! `Settings` are what the user chooses, a `Model` is the parameters that were used, and a `Map` is a model with a
//! place and one of its `roles.rs` for every node. `degree_tail.rs` and `finite_size.rs` estimate parameters from
//! degrees. `generator.rs` goes the other way, from parameters to a graph; `theory.rs` has the paper's formulas for
//! such graphs, and `recovery.rs` sets an inferred map beside the true one. `regions.rs` and `routes.rs` read
//! communities and greedy routes off a map.

pub mod degree_tail;
pub(crate) mod finite_size;
pub mod generator;
mod map;
pub mod recovery;
pub mod regions;
pub mod roles;
pub mod routes;
mod settings;
pub mod theory;

pub use finite_size::bisect;
pub use map::{Map, Model};
pub use settings::{GivenSettings, MOST_GROWTH, Preset, Settings, TEMPERATURE_RANGE};

/// An RHG of mean degree 10, for tests.
#[cfg(test)]
pub(crate) fn example_rhg(nodes: usize, temperature: f64, q: f64) -> generator::Rhg {
    example_with_roles(nodes, temperature, q, 0.0)
}

#[cfg(test)]
pub(crate) fn example_with_roles(nodes: usize, temperature: f64, q: f64, unlike: f64) -> generator::Rhg {
    let settings = generator::RhgSettings { nodes, mean_degree: 10.0, gamma: 2.5, temperature, q, unlike, seed: 7 };
    generator::generate(&settings, &hyperlens_graph::Silent).unwrap()
}
