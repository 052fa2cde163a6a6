//! The charts of each kind of result, as the window shows them and `--plots` writes them.
//!
//! Each file turns one kind of result into `Chart` values, each with a sentence that explains it. None of them draws.

pub mod accuracy;
pub mod experiments;
pub mod model;
pub mod recovery;
pub mod theory;

use hyperlens_engine::evaluate::Spread;
use hyperlens_engine::predict::Method;

use super::chart::{Axis, Chart, Series, Style};

/// A chart, and what it means in plain words.
pub type Explained = (Chart, &'static str);

/// A method has one colour everywhere. Those that are compared most often get the most distinct ones.
pub fn hue_of(method: Method) -> usize {
    const OFTEN_COMPARED: [Method; 7] =
        [Method::Blend, Method::Ra, Method::Distance, Method::Posterior, Method::L3, Method::Cn, Method::Aa];
    let others = Method::ALL.iter().filter(|other| !OFTEN_COMPARED.contains(other));
    OFTEN_COMPARED.iter().chain(others).take_while(|&&other| other != method).count()
}

/// A series of means, with their spreads as error bars.
fn with_spread(name: &str, hue: usize, style: Style, values: impl IntoIterator<Item = (f64, Spread)>) -> Series {
    let (points, errors): (Vec<_>, _) = values.into_iter().map(|(x, y)| ([x, y.mean], y.deviation)).unzip();
    Series { errors, ..Series::new(name, hue, style, points) }
}

fn share_axis(label: &str, log: bool) -> Axis {
    if log { Axis::log(label) } else { Axis::share(label) }
}
