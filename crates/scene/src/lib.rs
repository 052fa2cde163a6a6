//! What to draw, for both the window and SVG or PNG export. Nothing here knows the window's toolkit.
//!
//! All drawing goes to a `Canvas`, which is an `Svg` or the window's painter, or for the bulk of lines and dots to a
//! plainer `Surface` such as the `Raster`. `disk/` draws a network. `chart/` describes and draws any plot, and
//! `result_charts/` makes the plots of each kind of result. `figure.rs` writes either kind of picture to a file.
//! `census.rs` says in words what a part of the network is made of.

pub mod canvas;
pub mod census;
pub mod chart;
pub mod colour;
pub mod disk;
pub mod figure;
pub mod legend;
pub mod raster;
pub mod result_charts;
mod svg;
pub mod text;
