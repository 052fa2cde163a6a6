//! A figure as an SVG or PNG file.

use hyperlens_graph::Result;
use hyperlens_scene::figure::{Figure, IMAGE_EXTENSIONS, png_of, svg_of};

use super::Output;

/// Writes `figure` in the format that the output's extension names.
pub(crate) fn write_figure(output: &Output, figure: &dyn Figure, png_width: u32) -> Result<()> {
    let bytes = match output.format(IMAGE_EXTENSIONS)? {
        "svg" => svg_of(figure, output.progress())?.into_bytes(),
        _ => png_of(figure, png_width, output.progress())?,
    };
    output.write(|out| out.write_all(&bytes))
}
