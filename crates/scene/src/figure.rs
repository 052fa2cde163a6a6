//! A picture as an SVG or PNG file.

use std::io::Write;

use color_quant::NeuQuant;
use hyperlens_assets::{BOLD_FONT, REGULAR_FONT};
use hyperlens_graph::{Error, Progress, Result, flag_named, message, proceed, require_memory};
use resvg::{tiny_skia, usvg};

use super::canvas::{Area, Canvas, Pos, Surface};
use super::colour::Theme;
use super::raster::Raster;
use super::svg::Svg;

pub const IMAGE_EXTENSIONS: &[&str] = &["png", "svg"];

/// Eight inches at 300 dots each.
pub const DEFAULT_PNG_WIDTH: u32 = 2400;
pub const PNG_WIDTHS: std::ops::RangeInclusive<u64> = 100..=8000;

/// Something that can be exported as a picture.
pub trait Figure {
    fn size(&self) -> Pos;

    fn theme(&self) -> Theme;

    /// Draws the lines and dots that lie underneath, of which there may be millions.
    fn draw_bulk(&self, _surface: &mut dyn Surface, _progress: &dyn Progress) -> Result<()> {
        Ok(())
    }

    /// About how many lines and dots that is.
    fn bulk_count(&self) -> usize {
        0
    }

    /// Draws the text, marks and legend on top.
    fn draw_detail(&self, canvas: &mut dyn Canvas);
}

/// The text of a line or a dot, in a string that grows by doubling.
const SVG_BYTES_PER_SHAPE: f64 = 200.0;

pub fn svg_of(figure: &dyn Figure, progress: &dyn Progress) -> Result<String> {
    let remedy = || message!["write a PNG, or pass ", flag_named("no-links")];
    require_memory(SVG_BYTES_PER_SHAPE * figure.bulk_count() as f64, "an SVG of this network", remedy)?;
    proceed(progress)?;
    let mut svg = Svg::new(figure.size());
    svg.rectangle(Area::new(Pos::default(), figure.size()), 0.0, figure.theme().page());
    figure.draw_bulk(&mut svg, progress)?;
    figure.draw_detail(&mut svg);
    Ok(svg.finish())
}

/// The raster and its copy as bytes are held at once.
const BYTES_PER_PIXEL: f64 = 17.0;

pub fn png_of(figure: &dyn Figure, width: u32, progress: &dyn Progress) -> Result<Vec<u8>> {
    // The page is opaque, so the pixels are the same with and without premultiplied alpha.
    let image = pixels_of(figure, width, progress)?;
    encoded(&image, progress, |encoder| encoder.set_color(png::ColorType::Rgba), |row| row.to_vec())
}

/// Packs `image` a row at a time. `set_up` says how the bytes are to be read that `bytes_of` gives for a row.
fn encoded(
    image: &tiny_skia::Pixmap,
    progress: &dyn Progress,
    set_up: impl FnOnce(&mut png::Encoder<&mut Vec<u8>>),
    bytes_of: impl Fn(&[u8]) -> Vec<u8>,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    set_up(&mut encoder);
    let mut writer = encoder.write_header().map_err(cannot_draw)?;
    let mut rows = writer.stream_writer_with_size(1 << 18).map_err(cannot_draw)?;
    for row in image.data().chunks(4 * image.width() as usize) {
        proceed(progress)?;
        rows.write_all(&bytes_of(row)).map_err(cannot_draw)?;
    }
    rows.finish().map_err(cannot_draw)?;
    writer.finish().map_err(cannot_draw)?;
    Ok(bytes)
}

/// A PNG of 256 colours, which has a third of the bytes.
pub fn small_png_of(figure: &dyn Figure, width: u32, progress: &dyn Progress) -> Result<Vec<u8>> {
    let image = pixels_of(figure, width, progress)?;
    proceed(progress)?;
    let palette = NeuQuant::new(10, 256, image.data());
    // The page keeps its exact colour, or the picture would show as a box on it.
    let (page, mut colours) = (&image.data()[..4], palette.color_map_rgb());
    colours[3 * palette.index_of(page)..][..3].copy_from_slice(&page[..3]);
    let set_up = |encoder: &mut png::Encoder<&mut Vec<u8>>| {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(colours);
        encoder.set_filter(png::Filter::NoFilter);
    };
    encoded(&image, progress, set_up, |row| row.chunks(4).map(|pixel| palette.index_of(pixel) as u8).collect())
}

fn cannot_draw(cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("cannot draw the PNG ({cause}); try SVG"))
}

/// The pixels that the PNG of this width has.
pub fn pixels_of(figure: &dyn Figure, width: u32, progress: &dyn Progress) -> Result<tiny_skia::Pixmap> {
    let scale = width as f32 / figure.size().x;
    let pixels = f64::from(width as f32 * figure.size().y * scale);
    let remedy = || message!["lower ", flag_named("width"), ", or write an SVG"];
    require_memory(BYTES_PER_PIXEL * pixels, "a picture of this size", remedy)?;
    proceed(progress)?;
    let mut bulk = Raster::new(Area::new(Pos::default(), figure.size()), scale, figure.theme().page());
    figure.draw_bulk(&mut bulk, progress)?;
    let mut detail = Svg::new(figure.size());
    figure.draw_detail(&mut detail);
    proceed(progress)?;
    layered(bulk, &detail.finish(), scale).map_err(cannot_draw)
}

fn layered(
    under: Raster,
    over: &str,
    scale: f32,
) -> std::result::Result<tiny_skia::Pixmap, Box<dyn std::error::Error>> {
    let size = tiny_skia::IntSize::from_wh(under.width as u32, under.height as u32);
    let mut image = size.and_then(|size| tiny_skia::Pixmap::from_vec(under.rgba(), size)).ok_or("it is too large")?;
    drop(under);
    let mut options = usvg::Options::default();
    [REGULAR_FONT, BOLD_FONT].into_iter().for_each(|font| options.fontdb_mut().load_font_data(font.to_vec()));
    // Looking through the system's fonts is slow, and only other scripts need them.
    if over.contains(|letter: char| !letter.is_ascii() && !"°…".contains(letter)) {
        options.fontdb_mut().load_system_fonts();
    }
    let tree = usvg::Tree::from_str(over, &options)?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut image.as_mut());
    Ok(image)
}
