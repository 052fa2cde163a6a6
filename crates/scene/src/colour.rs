//! Colours for a light and a dark page, chosen so that colour-blind readers can tell them apart.

use std::f64::consts::TAU;

use hyperlens_graph::flag::{Choice, choices};

/// sRGB and opacity, each from 0 to 1, not premultiplied.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Colour {
    pub rgb: [f32; 3],
    pub opacity: f32,
}

pub const fn hex(code: u32) -> Colour {
    let [_, r, g, b] = code.to_be_bytes();
    Colour { rgb: [r as f32 / 255.0, g as f32 / 255.0, b as f32 / 255.0], opacity: 1.0 }
}

impl Colour {
    #[inline]
    pub fn faded(self, factor: f32) -> Self {
        Self { opacity: self.opacity * factor, ..self }
    }

    #[inline]
    pub fn mixed(self, other: Self, share: f32) -> Self {
        let channel = |at: usize| self.rgb[at] + (other.rgb[at] - self.rgb[at]) * share;
        Self { rgb: [channel(0), channel(1), channel(2)], ..self }
    }

    pub fn bytes(self) -> [u8; 3] {
        self.rgb.map(|channel| (channel * 255.0 + 0.5) as u8)
    }

    /// Black or white, whichever reads better on this colour.
    pub fn contrasting(self) -> Self {
        let [r, g, b] = self.rgb;
        hex(if 0.3 * r + 0.6 * g + 0.1 * b > 0.55 { 0x10141c } else { 0xffffff })
    }
}

choices! {
    /// A light or a dark page.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
    pub enum Theme: Choice {
        #[default]
        Light => Choice::new("light", ""),
        Dark => Choice::new("dark", ""),
    }
}

/// A continuous scale of colours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ramp {
    /// Ends where it starts. It loops through lightness and blue against yellow, which colour-blind readers see.
    Cyclic,
    /// From low to high, ever further from the page's own lightness.
    Sequential,
    /// Blue below the middle and orange above it.
    Diverging,
}

/// How many categories have a colour of their own.
pub(crate) const CATEGORIES: usize = 7;

impl Theme {
    const fn pick(self, light: u32, dark: u32) -> Colour {
        hex(if matches!(self, Self::Light) { light } else { dark })
    }

    pub const fn page(self) -> Colour {
        self.pick(0xffffff, 0x0b0e15)
    }

    pub const fn disk(self) -> Colour {
        self.pick(0xfafbfd, 0x10151f)
    }

    /// Grid lines and borders.
    pub const fn rule(self) -> Colour {
        self.pick(0xdadfe8, 0x2a3242)
    }

    pub const fn ink(self) -> Colour {
        self.pick(0x1a2030, 0xe9edf5)
    }

    /// The colour of text and lines that matter less.
    pub const fn muted(self) -> Colour {
        self.pick(0x5d677a, 0x939eb3)
    }

    pub const fn hit(self) -> Colour {
        self.category(0)
    }

    pub const fn evidence(self) -> Colour {
        self.pick(0xd98a00, 0xf0e442)
    }

    pub const fn false_alarm(self) -> Colour {
        self.category(1)
    }

    /// Okabe and Ito's colours come first; Paul Tol's muted ones follow, for charts of many methods.
    pub const fn category(self, index: usize) -> Colour {
        const LIGHT: [u32; 14] = [
            0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x882255, 0x999933, 0x44aa99,
            0xaa4499, 0x117733, 0x7a5230, 0x5f6b7a,
        ];
        const DARK: [u32; 14] = [
            0x56b4e9, 0xf07f2e, 0x1fc496, 0xe08fbe, 0xf0e442, 0x3f7fe8, 0xc9bcff, 0xcc6677, 0xaaaa44, 0x99ddcc,
            0xbb55bb, 0x55aa55, 0xddbb99, 0xa9b4c2,
        ];
        self.pick(LIGHT[index % LIGHT.len()], DARK[index % DARK.len()])
    }

    /// The colour a share `t` of the way along `ramp`.
    #[inline]
    pub fn along(self, ramp: Ramp, t: f32) -> Colour {
        let stops: &[u32] = match (ramp, self) {
            (Ramp::Cyclic, Self::Dark) => {
                &[0x4f7df5, 0x45bdf5, 0x7fe8d2, 0xf2e06e, 0xf9a63f, 0xee6352, 0xc94f9f, 0x8657e0, 0x4f7df5]
            }
            (Ramp::Cyclic, Self::Light) => {
                &[0x2453d4, 0x1295d8, 0x1fb5a0, 0xcfae12, 0xec8313, 0xd13f30, 0x9c2378, 0x572bb0, 0x2453d4]
            }
            (Ramp::Sequential, Self::Dark) => &[0x5048b0, 0x3a76c4, 0x22a5b0, 0x5ccf7e, 0xfde725],
            (Ramp::Sequential, Self::Light) => &[0xd9c928, 0x54bd5f, 0x21918c, 0x3b528b, 0x440154],
            (Ramp::Diverging, Self::Dark) => &[0x6cc0ff, 0x2f6ba8, 0x262c38, 0xa8602a, 0xffb060],
            (Ramp::Diverging, Self::Light) => &[0x1d5fa8, 0x8dbbe0, 0xf4f4f4, 0xf3b273, 0xb8500a],
        };
        let place = t.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
        let below = (place as usize).min(stops.len() - 2);
        hex(stops[below]).mixed(hex(stops[below + 1]), place - below as f32)
    }

    #[inline]
    pub fn of_angle(self, theta: f64) -> Colour {
        let turns = (theta / TAU) as f32 + 2.0;
        self.along(Ramp::Cyclic, turns - (turns as i32) as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What a reader without green cones sees (Viénot, Brettel and Mollon, 1999): a yellow and a blue channel.
    fn deuteranope(colour: Colour) -> [f32; 2] {
        let [r, g, b] = colour.rgb.map(|channel| channel.powf(2.2));
        [0.293 * r + 0.707 * g, (0.022 * (g - r) + b).max(0.0)].map(|channel| channel.powf(1.0 / 2.2))
    }

    fn gap(a: Colour, b: Colour) -> f32 {
        let (a, b) = (deuteranope(a), deuteranope(b));
        (a[0] - b[0]).hypot(a[1] - b[1])
    }

    #[test]
    fn colour_blind_readers_can_tell_the_colours_apart() {
        for theme in [Theme::Light, Theme::Dark] {
            assert!(gap(theme.hit(), theme.false_alarm()) > 0.5 && gap(theme.evidence(), theme.muted()) > 0.5);
            for eighth in 0..8 {
                let theta = f64::from(eighth) * TAU / 8.0;
                assert!(gap(theme.of_angle(theta), theme.of_angle(theta + TAU / 4.0)) > 0.15, "{theme:?} {eighth}");
            }
            for (a, b) in (0..CATEGORIES).flat_map(|a| (0..a).map(move |b| (a, b))) {
                assert!(gap(theme.category(a), theme.category(b)) > 0.1, "{theme:?} {a} {b}");
            }
        }
    }
}
