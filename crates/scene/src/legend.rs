//! The key to a picture's colours and lines, set in centred rows under it.

use hyperlens_graph::Kind;

use super::canvas::{Anchor, Area, Canvas, Pen, Pos, TextStyle, pos};
use super::colour::{Colour, Ramp, Theme};
use super::text::width_of;

/// One thing that a legend explains.
#[derive(Debug, Clone, PartialEq)]
pub enum Entry {
    Heading(String),
    Dot(Colour, String),
    /// A node in the shape with this number.
    Shape(usize, String),
    Line(Pen, String),
    /// The line of some kinds of link, which the window lets the user switch on and off.
    Kinds {
        pen: Pen,
        title: String,
        kinds: Vec<Kind>,
        is_on: bool,
    },
    Scale {
        ramp: Ramp,
        low: String,
        high: String,
    },
    /// Dots that grow from one value to another.
    Sizes {
        low: String,
        high: String,
    },
}

/// These lengths are in units of the text size.
const ROW: f32 = 1.65;
const GAP: f32 = 1.2;
const SCALE_LENGTH: f32 = 6.0;
const SIZES_LENGTH: f32 = 2.6;

impl Entry {
    /// Its words, which a user may replace. A scale has only numbers.
    pub fn title(&mut self) -> Option<&mut String> {
        match self {
            Self::Heading(text)
            | Self::Dot(_, text)
            | Self::Shape(_, text)
            | Self::Line(_, text)
            | Self::Kinds { title: text, .. } => Some(text),
            Self::Scale { .. } | Self::Sizes { .. } => None,
        }
    }

    fn width(&self) -> f32 {
        match self {
            Self::Heading(text) => width_of(text, 1.0) - GAP / 2.0,
            Self::Dot(_, text) | Self::Shape(_, text) => 1.1 + width_of(text, 1.0),
            Self::Kinds { title, .. } => 1.5 + width_of(title, 1.0),
            Self::Line(_, text) => 2.2 + width_of(text, 1.0),
            Self::Scale { low, high, .. } => width_of(low, 1.0) + SCALE_LENGTH + 0.8 + width_of(high, 1.0),
            Self::Sizes { low, high } => width_of(low, 1.0) + SIZES_LENGTH + 0.8 + width_of(high, 1.0),
        }
    }

    fn draw(&self, canvas: &mut dyn Canvas, left: Pos, size: f32, theme: Theme) {
        let at = |along: f32| left + pos(along * size, 0.0);
        let style = TextStyle::new(size, theme.muted(), Anchor::Start);
        match self {
            Self::Heading(text) => canvas.text(left, text, TextStyle { colour: theme.ink(), ..style }),
            Self::Dot(colour, text) => {
                canvas.dot(at(0.35), 0.35 * size, *colour);
                canvas.text(at(1.1), text, style);
            }
            Self::Shape(shape, text) => {
                canvas.node(*shape, at(0.35), 0.35 * size, theme.muted());
                canvas.text(at(1.1), text, style);
            }
            Self::Kinds { pen, title, is_on, .. } => {
                let strength = if *is_on { 1.0 } else { 0.3 };
                canvas.line(&[left, at(1.1)], Pen { colour: pen.colour.faded(strength), ..*pen });
                canvas.text(at(1.5), title, TextStyle { colour: style.colour.faded(strength.sqrt()), ..style });
                if !is_on {
                    canvas.line(&[at(1.5), at(self.width())], Pen::solid(0.08 * size, style.colour));
                }
            }
            Self::Line(pen, text) => {
                canvas.line(&[left, at(1.75)], *pen);
                canvas.text(at(2.2), text, style);
            }
            Self::Sizes { low, high } => {
                let start = width_of(low, 1.0) + 0.4;
                canvas.text(at(start - 0.4), low, TextStyle { anchor: Anchor::End, ..style });
                for (along, radius) in [(0.2, 0.16), (0.95, 0.33), (2.05, 0.55)] {
                    canvas.dot(at(start + along), radius * size, theme.muted());
                }
                canvas.text(at(start + SIZES_LENGTH + 0.4), high, style);
            }
            Self::Scale { ramp, low, high } => {
                const STEPS: usize = 36;
                let start = width_of(low, 1.0) + 0.4;
                canvas.text(at(start - 0.4), low, TextStyle { anchor: Anchor::End, ..style });
                for step in 0..STEPS {
                    // Each slice reaches under the next, so that no seam shows.
                    let t = step as f32 / STEPS as f32;
                    let slice = pos((1.0 - t).min(2.0 / STEPS as f32) * SCALE_LENGTH, 0.6) * size;
                    let corner = at(start + t * SCALE_LENGTH) - pos(0.0, 0.3 * size);
                    canvas.rectangle(Area::new(corner, slice), 0.0, theme.along(*ramp, t));
                }
                canvas.text(at(start + SCALE_LENGTH + 0.4), high, style);
            }
        }
    }
}

/// Entries broken into rows that fit a width.
pub struct Legend {
    rows: Vec<Vec<Entry>>,
    size: f32,
}

impl Legend {
    pub fn new(entries: Vec<Entry>, width: f32, size: f32) -> Self {
        let mut rows: Vec<Vec<Entry>> = Vec::new();
        for entry in entries {
            match rows.last_mut() {
                Some(row) if (row_width(row) + GAP + entry.width()) * size <= width => row.push(entry),
                _ => rows.push(vec![entry]),
            }
        }
        Self { rows, size }
    }

    pub fn height(&self) -> f32 {
        self.rows.len() as f32 * ROW * self.size
    }

    /// Each entry with the area that it takes. `top` is the middle of the upper edge.
    pub fn places(&self, top: Pos) -> impl Iterator<Item = (&Entry, Area)> {
        self.rows.iter().enumerate().flat_map(move |(index, row)| {
            let mut corner = top + pos(-row_width(row) / 2.0, index as f32 * ROW) * self.size;
            row.iter().map(move |entry| {
                let area = Area::new(corner, pos(entry.width(), ROW) * self.size);
                corner.x += (entry.width() + GAP) * self.size;
                (entry, area)
            })
        })
    }

    pub fn draw(&self, canvas: &mut dyn Canvas, top: Pos, theme: Theme) {
        self.places(top)
            .for_each(|(entry, area)| entry.draw(canvas, pos(area.min.x, area.centre().y), self.size, theme));
    }
}

fn row_width(row: &[Entry]) -> f32 {
    row.iter().map(|entry| entry.width() + GAP).sum::<f32>() - GAP
}
