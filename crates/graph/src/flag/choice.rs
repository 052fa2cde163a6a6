//! Values from a fixed list, such as the methods and the formats.

use clap::builder::PossibleValue;

/// One of a fixed set of values, as users know it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Choice {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

impl Choice {
    pub const fn new(name: &'static str, help: &'static str) -> Self {
        Self { name, aliases: &[], help }
    }

    pub const fn also(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    /// This choice in the form that clap takes.
    pub fn possible_value(self) -> PossibleValue {
        let value = PossibleValue::new(self.name).aliases(self.aliases);
        if self.help.is_empty() { value } else { value.help(self.help) }
    }
}

/// An enum that `choices!` declares.
pub trait Listed: Copy + 'static {
    const LISTED: &'static [Self];
    /// The choice for each of `LISTED`, in the same order.
    const CHOICES: &'static [Choice];

    fn choice(self) -> Choice;
}

/// Declares an enum whose variants users can name. Each variant is given with its definition, which is a [`Choice`] or
/// a value that holds one in the field named in brackets.
#[macro_export]
macro_rules! choices {
    (
        $(#[$about:meta])*
        $visibility:vis enum $name:ident: $definition:ty $([$field:ident])? {
            $($(#[$about_variant:meta])* $variant:ident => $value:expr,)*
        }
    ) => {
        $(#[$about])*
        $visibility enum $name {
            $($(#[$about_variant])* $variant,)*
        }

        impl $name {
            pub(crate) const fn definition(self) -> $definition {
                match self {
                    $(Self::$variant => $value,)*
                }
            }

            const fn as_choice(self) -> $crate::flag::Choice {
                self.definition()$(.$field)?
            }
        }

        impl $crate::flag::Listed for $name {
            const LISTED: &'static [Self] = &[$(Self::$variant),*];
            const CHOICES: &'static [$crate::flag::Choice] = &[$(Self::$variant.as_choice()),*];

            fn choice(self) -> $crate::flag::Choice {
                self.as_choice()
            }
        }

        // Programs that use the library take these enums as arguments of their own.
        impl $crate::flag::clap::ValueEnum for $name {
            fn value_variants<'a>() -> &'a [Self] {
                <Self as $crate::flag::Listed>::LISTED
            }

            fn to_possible_value(&self) -> Option<$crate::flag::clap::builder::PossibleValue> {
                Some(self.as_choice().possible_value())
            }
        }
    };
}
