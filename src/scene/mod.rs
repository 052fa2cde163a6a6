//! What to draw, for both the window and SVG or PNG export. Nothing here knows the window's toolkit.
//!
//! All drawing goes to a `Canvas`, which is an `Svg` or the window's painter, or for the bulk of lines and dots to a
//! plainer `Surface` such as the `Raster`. `disk/` draws a network. `chart/` describes and draws any plot, and
//! `result_charts/` makes the plots of each kind of result. `figure.rs` writes either kind of picture to a file.

pub(crate) mod canvas;
pub(crate) mod chart;
pub(crate) mod colour;
pub(crate) mod disk;
pub(crate) mod figure;
pub(crate) mod legend;
pub(crate) mod raster;
pub(crate) mod result_charts;
mod svg;
pub(crate) mod text;
