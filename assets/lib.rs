//! The data that is built into the program. The notes beside each file give its source and its licence.

pub const US_FLIGHTS: &str = include_str!("us-flights.csv");
pub const US_AIRPORTS: &str = include_str!("us-flights-airports.csv");
pub const BIRD_STRIKES: &str = include_str!("bird-strikes.csv");

/// Inter, cut down to Latin, Greek and Cyrillic. Other scripts come from the system's fonts.
pub const REGULAR_FONT: &[u8] = include_bytes!("fonts/Inter-Regular.ttf");
pub const BOLD_FONT: &[u8] = include_bytes!("fonts/Inter-SemiBold.ttf");
