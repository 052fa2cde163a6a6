//! A canvas that writes SVG.

use std::fmt::{Arguments, Write};

use super::canvas::{Anchor, Area, Canvas, Circle, DASH_PERIOD, DASH_SHARE, Pen, Pos, Surface, TextStyle};
use super::colour::Colour;

/// How far the baseline lies below the middle of a line, in text sizes. Drawing programs ignore `dominant-baseline`.
const BASELINE: f32 = 0.36;

fn escaped(text: &str) -> String {
    let legal = text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
    quick_xml::escape::escape(legal).into()
}

/// Text stays text, so that a figure can be edited.
pub struct Svg {
    text: String,
    /// How many elements have been given an id.
    ids: usize,
}

impl Svg {
    pub fn new(Pos { x: width, y: height }: Pos) -> Self {
        let mut svg = Self { text: String::new(), ids: 0 };
        svg.put(format_args!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Inter, Helvetica, Arial, sans-serif\" fill=\"none\" \
             stroke-linejoin=\"round\">\n<g>\n"
        ));
        svg
    }

    pub fn finish(self) -> String {
        self.text + "</g>\n</svg>\n"
    }

    fn put(&mut self, text: Arguments) {
        // Writing to a string cannot fail.
        let _ = self.text.write_fmt(text);
    }

    fn paint(&mut self, role: &str, colour: Colour) {
        let [r, g, b] = colour.bytes();
        self.put(format_args!(" {role}=\"#{r:02x}{g:02x}{b:02x}\""));
        if colour.opacity < 1.0 {
            let decimals = if colour.opacity < 0.02 { 4 } else { 3 };
            self.put(format_args!(" {role}-opacity=\"{:.decimals$}\"", colour.opacity));
        }
    }

    fn close_text_tag(&mut self, TextStyle { colour, bold, .. }: TextStyle) {
        if bold {
            self.text.push_str(" font-weight=\"600\"");
        }
        self.paint("fill", colour);
        self.text.push('>');
    }

    fn open_circle(&mut self, Pos { x, y }: Pos, radius: f32) {
        self.put(format_args!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.2}\""));
    }

    fn open_rectangle(&mut self, area: Area) {
        let (Pos { x, y }, Pos { x: width, y: height }) = (area.min, area.size());
        self.put(format_args!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\""));
    }
}

impl Surface for Svg {
    fn line(&mut self, points: &[Pos], pen: Pen) {
        self.text.push_str("<path d=\"M");
        for Pos { x, y } in points {
            self.put(format_args!(" {x:.1} {y:.1}"));
        }
        self.put(format_args!("\" stroke-width=\"{:.2}\"", pen.width));
        self.paint("stroke", pen.colour);
        if pen.dashed {
            let dash = DASH_PERIOD * DASH_SHARE;
            self.put(format_args!(" stroke-dasharray=\"{dash} {}\"", DASH_PERIOD - dash));
        }
        self.text.push_str("/>\n");
    }

    fn dot(&mut self, centre: Pos, radius: f32, fill: Colour) {
        self.open_circle(centre, radius);
        self.paint("fill", fill);
        self.text.push_str("/>\n");
    }

    fn square(&mut self, centre: Pos, reach: f32, fill: Colour) {
        self.rectangle(Area::around(centre, Pos { x: reach, y: reach } * 2.0), 0.0, fill);
    }

    fn polygon(&mut self, centre: Pos, radius: f32, corners: &[Pos], fill: Colour) {
        self.text.push_str("<path d=\"M");
        for Pos { x, y } in corners.iter().map(|&corner| centre + corner * radius) {
            self.put(format_args!(" {x:.2} {y:.2}"));
        }
        self.text.push_str("Z\"");
        self.paint("fill", fill);
        self.text.push_str("/>\n");
    }
}

impl Canvas for Svg {
    fn ring(&mut self, centre: Pos, radius: f32, width: f32, colour: Colour) {
        self.open_circle(centre, radius);
        self.paint("stroke", colour);
        self.put(format_args!(" stroke-width=\"{width:.2}\"/>\n"));
    }

    fn rectangle(&mut self, area: Area, rounding: f32, fill: Colour) {
        self.open_rectangle(area);
        self.paint("fill", fill);
        self.put(format_args!(" rx=\"{rounding:.1}\"/>\n"));
    }

    fn text(&mut self, Pos { x, y }: Pos, text: &str, style: TextStyle) {
        let TextStyle { size, anchor, .. } = style;
        let side = match anchor {
            Anchor::Start => "start",
            Anchor::Middle | Anchor::Upwards => "middle",
            Anchor::End => "end",
        };
        let baseline = y + BASELINE * size;
        self.put(format_args!("<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{size:.1}\" text-anchor=\"{side}\""));
        if anchor == Anchor::Upwards {
            self.put(format_args!(" transform=\"rotate(-90 {x:.1} {y:.1})\""));
        }
        self.close_text_tag(style);
        self.put(format_args!("{}</text>\n", escaped(text)));
    }

    fn curved_text(&mut self, circle: Circle, angle: f32, text: &str, style: TextStyle) {
        self.ids += 1;
        let (id, direction) = (self.ids, Circle::reading_direction(angle));
        let baseline = Circle { radius: circle.radius + direction * BASELINE * style.size, ..circle };
        let [from, to] = [-1.5, 1.5].map(|turn| baseline.at(angle + direction * turn));
        let (radius, is_clockwise) = (baseline.radius, u8::from(direction < 0.0));
        self.put(format_args!("<path id=\"curve{id}\" d=\"M {:.1} {:.1}", from.x, from.y));
        self.put(format_args!(" A {radius:.1} {radius:.1} 0 0 {is_clockwise} {:.1} {:.1}\"/>\n", to.x, to.y));
        self.put(format_args!("<text font-size=\"{:.1}\" text-anchor=\"middle\"", style.size));
        self.close_text_tag(style);
        self.put(format_args!("<textPath xlink:href=\"#curve{id}\" startOffset=\"50%\">"));
        self.put(format_args!("{}</textPath></text>\n", escaped(text)));
    }

    fn clip(&mut self, area: Area) {
        self.ids += 1;
        let id = self.ids;
        self.put(format_args!("</g>\n<clipPath id=\"clip{id}\">"));
        self.open_rectangle(area);
        self.put(format_args!("/></clipPath>\n<g clip-path=\"url(#clip{id})\">\n"));
    }
}
