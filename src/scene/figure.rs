//! A picture as an SVG or PNG file.

use resvg::{tiny_skia, usvg};

use super::canvas::{Area, Canvas, Pos, Surface};
use super::colour::Theme;
use super::raster::Raster;
use super::svg::Svg;
use super::text::{BOLD_FONT, REGULAR_FONT};
use crate::error::{Error, Result};
use crate::io::Output;
use crate::memory::require_room;
use crate::progress::Progress;

pub(crate) const IMAGE_EXTENSIONS: &[&str] = &["png", "svg"];

/// Eight inches at 300 dots each.
pub(crate) const DEFAULT_PNG_WIDTH: u32 = 2400;

/// Something that can be exported as a picture.
pub(crate) trait Figure {
    fn size(&self) -> Pos;

    fn theme(&self) -> Theme;

    /// The lines and dots that lie underneath, in any number.
    fn draw_bulk(&self, _surface: &mut dyn Surface, _progress: &dyn Progress) -> Result<()> {
        Ok(())
    }

    /// Everything else.
    fn draw_detail(&self, canvas: &mut dyn Canvas);
}

/// Writes `figure` in the format that the output's extension names.
pub(crate) fn write_figure(
    output: &Output,
    figure: &dyn Figure,
    png_width: u32,
    progress: &dyn Progress,
) -> Result<()> {
    let bytes = match output.format(IMAGE_EXTENSIONS)? {
        "svg" => svg_of(figure, progress)?.into_bytes(),
        _ => png_of(figure, png_width, progress)?,
    };
    output.write(|out| out.write_all(&bytes))
}

pub(super) fn svg_of(figure: &dyn Figure, progress: &dyn Progress) -> Result<String> {
    let mut svg = Svg::new(figure.size());
    svg.rectangle(Area::new(Pos::default(), figure.size()), 0.0, figure.theme().page());
    figure.draw_bulk(&mut svg, progress)?;
    figure.draw_detail(&mut svg);
    Ok(svg.finish())
}

/// The raster and its copy as bytes are held at once.
const BYTES_PER_PIXEL: f64 = 17.0;

pub(super) fn png_of(figure: &dyn Figure, width: u32, progress: &dyn Progress) -> Result<Vec<u8>> {
    let scale = width as f32 / figure.size().x;
    let pixels = f64::from(width as f32 * figure.size().y * scale);
    require_room(BYTES_PER_PIXEL * pixels, "a picture of this size", "lower --width, or write an SVG")?;
    let mut bulk = Raster::new(Area::new(Pos::default(), figure.size()), scale, figure.theme().page());
    figure.draw_bulk(&mut bulk, progress)?;
    let mut detail = Svg::new(figure.size());
    figure.draw_detail(&mut detail);
    let png = layered(bulk, &detail.finish(), scale);
    png.map_err(|cause| Error::Invalid(format!("cannot draw the PNG ({cause}); try SVG")))
}

fn layered(under: Raster, over: &str, scale: f32) -> std::result::Result<Vec<u8>, Box<dyn std::error::Error>> {
    let size = tiny_skia::IntSize::from_wh(under.width as u32, under.height as u32);
    let mut image = size.and_then(|size| tiny_skia::Pixmap::from_vec(under.rgba(), size)).ok_or("it is too large")?;
    drop(under);
    let needs_other_scripts = !over.is_ascii();
    let fonts = usvg::FontdbResolver::new(move || {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(REGULAR_FONT.to_vec());
        fonts.load_font_data(BOLD_FONT.to_vec());
        if needs_other_scripts {
            fonts.load_system_fonts();
        }
        fonts
    });
    let resolvers = usvg::Resolvers { font: &fonts, ..Default::default() };
    let tree = usvg::Tree::from_str(over, &usvg::Options::default(), &resolvers)?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut image.as_mut());
    Ok(image.encode_png()?)
}
