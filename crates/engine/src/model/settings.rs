//! What the user can choose about an embedding.

use hyperlens_graph::flag::{Choice, Flag, Listed, choices};
use hyperlens_graph::{Result, require};

use super::roles::MAX_ROLES;

/// The lowest and highest T that an embedding can use.
pub const TEMPERATURE_RANGE: (f64, f64) = (0.05, 0.99);

pub const MOST_GROWTH: f64 = 10.0;

choices! {
    /// How much work an embedding does.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
    #[non_exhaustive]
    pub enum Preset: Choice {
        /// A first look, in under half the time of the default.
        Fast => Choice::new("fast", "A first look, in under half the time of the default"),
        /// Accurate, in seconds.
        #[default]
        Default => Choice::new("default", "Accurate, in seconds"),
        /// A little more accurate, in four times as long.
        Thorough => Choice::new("thorough", "A little more accurate, in four times as long"),
        /// Algorithms 1 and 2 of the paper; slower and less accurate.
        Paper => Choice::new("paper", "Algorithms 1 and 2 of the paper; slower and less accurate"),
    }
}

impl Preset {
    /// Every preset.
    pub const ALL: &[Preset] = Self::LISTED;

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.choice().name
    }
}

/// Declares the settings with one line each: the field, its default, and its flag's placeholder and help.
/// From that line a setting gets its flag, its place in a copied command, and its place in a project.
macro_rules! settings {
    ($($(#[$about:meta])* $name:ident: $kind:ty = $default:expr, $placeholder:literal, $help:literal;)*) => {
        /// The choices behind a map and its predictions. Start from `Settings::default()`.
        #[derive(Debug, Clone, Copy, PartialEq)]
        #[non_exhaustive]
        pub struct Settings {
            $($(#[$about])* pub $name: $kind,)*
            /// Nobody has chosen q, so `blend` gives its chances for a higher one if the data refutes it.
            #[doc(hidden)]
            pub is_q_open: bool,
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($name: $default,)* is_q_open: false }
            }
        }

        /// The settings that the user gives. The others are a project's own, or else the defaults.
        #[derive(Debug, Clone, Copy, PartialEq, Default)]
        pub struct GivenSettings {
            $(pub $name: Option<$kind>,)*
        }

        impl GivenSettings {
            /// Every setting but a q that nobody has chosen.
            pub fn all_of(settings: Settings) -> Self {
                let mut given = Self { $($name: Some(settings.$name),)* };
                given.q.take_if(|_| settings.is_q_open);
                given
            }

            /// Overrides `base` with the given settings. Fails if one is out of range.
            pub fn over(&self, base: Settings) -> Result<Settings> {
                let is_q_open = base.is_q_open && self.q.is_none() && self.assume.flatten().is_none();
                let settings = Settings { $($name: self.$name.unwrap_or(base.$name),)* is_q_open };
                settings.check().map(|()| settings)
            }

            pub fn flags(&mut self) -> Vec<Flag<'_>> {
                vec![$(Flag::new(stringify!($name), $placeholder, &mut self.$name, $help).under("Model"),)*]
            }
        }
    };
}

settings! {
    /// The share of the true links that the network shows, in (0, 1].
    q: f64 = 0.9, "Q",
        "The share of the true links that are seen, above 0 and at most 1 [default: 0.9, or more if the data needs it]";
    /// T, or `None` to fit it.
    temperature: Option<f64> = None, "T",
        "T, from 0.05 (links follow distance strictly) to 0.99 (loosely) [default: auto]";
    /// The exponent of the degree distribution, or `None` to estimate it.
    gamma: Option<f64> = None, "G", "The exponent of the degree distribution [default: auto]";
    /// The number of roles in the map's model, or `None` to choose it. At 1 the model is the paper's.
    roles: Option<usize> = None, "K",
        "The number of roles in the map's model, from 1 (distance alone, as in the paper) to 8 [default: auto]";
    /// How much work to do.
    preset: Preset = Preset::Default, "PRESET", "How much work to do [default: default]";
    /// The same network, settings and seed give the same result on one machine.
    seed: u64 = 1, "SEED", "The same input and seed give the same output [default: 1]";
    /// With a history, a probability is that of the link coming before the network has this share more links.
    growth: f64 = 0.25, "G",
        "With a history: give the chance that a link comes before the network has this share more links [default: 0.25]";
    /// Another q to scale the probabilities to. The map and the ranking stay those of `q`.
    assume: Option<f64> = None, "Q", "Scale the chances to this q, and keep the map and the ranking of --q";
    /// A factor on the odds of every probability, such as a record of tests suggests.
    scale: f64 = 1.0, "FACTOR", "Multiply the odds of every chance by this, as a record of tests suggests [default: 1]";
}

#[doc(hidden)]
impl Settings {
    /// The settings of a user who has chosen none.
    pub fn unchosen() -> Self {
        Self { is_q_open: true, ..Self::default() }
    }

    /// These settings, but with those of `other` that change only the probabilities.
    pub fn with_chance_settings_of(self, &Self { growth, assume, scale, is_q_open, .. }: &Self) -> Self {
        Self { growth, assume, scale, is_q_open, ..self }
    }

    /// Whether the two give the same map and the same scores.
    pub fn ranks_like(&self, other: &Self) -> bool {
        self.with_chance_settings_of(other) == *other
    }

    /// The number of roles that is asked for, or `None` if it is to be chosen.
    pub fn role_count(&self) -> Option<usize> {
        if self.preset == Preset::Paper { Some(1) } else { self.roles }
    }

    /// The q that the probabilities are for.
    pub fn assumed_q(&self) -> f64 {
        self.assume.unwrap_or(self.q)
    }

    /// How many times more links are missing at the assumed q than at `q`. `None` if none are at either.
    pub fn missing_ratio(&self) -> Option<f64> {
        let missing = |q: f64| (q < 1.0).then(|| (1.0 - q) / q);
        Some(missing(self.assumed_q())? / missing(self.q)?)
    }

    /// Fails, with the valid range, if a value is impossible.
    pub fn check(&self) -> Result<()> {
        let Self { temperature, gamma, growth, scale, .. } = *self;
        require((1e-3..=1e3).contains(&scale), || format!("the scale is {scale}, but must be from 0.001 to 1000"))?;
        for q in [self.q, self.assumed_q()] {
            require(q > 0.0 && q <= 1.0, || format!("q is {q}, but must be above 0 and at most 1"))?;
            // The nodes' weights grow as q falls, and would overflow.
            require(q >= 1e-30, || format!("q is {q:e}, but a map needs at least 1e-30"))?;
        }
        require(growth > 0.0 && growth <= MOST_GROWTH, || {
            format!(
                "the growth is {growth}, but must be above 0 and at most {MOST_GROWTH}; 0.25 is a quarter more links"
            )
        })?;
        if let Some(temperature) = temperature {
            let (low, high) = TEMPERATURE_RANGE;
            require((low..=high).contains(&temperature), || {
                format!("the temperature is {temperature}, but an embedding needs one from {low} to {high}")
            })?;
        }
        if let Some(roles) = self.roles {
            require((1..=MAX_ROLES).contains(&roles), || {
                format!("the number of roles is {roles}, but must be from 1 to {MAX_ROLES}")
            })?;
            require(roles == 1 || self.preset != Preset::Paper, || {
                format!("the paper preset has the paper's one role, and cannot have {roles}; use another preset")
            })?;
        }
        if let Some(gamma) = gamma {
            require(gamma > 1.0 && gamma <= 20.0, || format!("gamma is {gamma}, but must be above 1 and at most 20"))?;
        }
        Ok(())
    }
}
