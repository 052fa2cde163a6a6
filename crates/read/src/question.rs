//! How one of several ways to read a file is chosen, and how that choice is put to the user.
//!
//! Every guess is scored in points, of which one is roughly a doubling of the odds. The best is taken. If another is
//! within [`CLEAR_LEAD`] of it, the choice becomes an open [`Question`].

use hyperlens_graph::{Message, Reference, message};

use crate::options::ReadOptions;

/// The lead with which a reading is beyond doubt.
const CLEAR_LEAD: f64 = 2.0;
/// What a guess has to make up for if it drops, splits or doubles data.
const CHANGE_COST: f64 = 3.0;
const MOST_ANSWERS: usize = 4;

/// One way to read a file, with the flags that ask for it.
#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    /// What it does, in words that follow "to", such as "read it as a matrix".
    pub action: String,
    flags: Vec<Reference>,
}

impl Answer {
    pub(crate) fn new(action: impl Into<String>, flags: impl IntoIterator<Item = Reference>) -> Self {
        Self { action: action.into(), flags: flags.into_iter().collect() }
    }

    fn settings(&self) -> impl Iterator<Item = (&'static str, Option<&str>)> {
        self.flags.iter().filter_map(|flag| match flag {
            Reference::Flag(name, value) => Some((*name, value.as_deref())),
            _ => None,
        })
    }

    /// The flags as the words of a command.
    pub fn words(&self) -> Vec<String> {
        let words = |(name, value): (&str, Option<&str>)| match value {
            None => vec![format!("--{name}")],
            Some(value) if value.starts_with('-') => vec![format!("--{name}={value}")],
            Some(value) => vec![format!("--{name}"), value.into()],
        };
        self.settings().flat_map(words).collect()
    }

    /// Changes `options` as the flags would.
    pub fn apply(&self, options: &mut ReadOptions) {
        for (name, value) in self.settings() {
            // These lead to another table, in which the chosen columns mean nothing.
            options.columns.take_if(|_| ["skip", "member", "sheet"].contains(&name));
            options.set(name, value);
        }
    }
}

/// A guess about a file that the user should know of.
#[derive(Debug, Clone, PartialEq)]
pub struct Question {
    /// What was found or is unclear, without any flag.
    pub text: Message,
    /// The ways to read the file, likeliest first. The first is the one that was taken.
    pub answers: Vec<Answer>,
    /// Whether the answers were too close to call. If not, the guess is told only because it changed the data.
    pub is_open: bool,
}

impl Question {
    pub(crate) fn open(text: Message, answers: impl IntoIterator<Item = Answer>) -> Self {
        Self { text, answers: answers.into_iter().collect(), is_open: true }
    }

    pub(crate) fn settled(text: Message, answers: impl IntoIterator<Item = Answer>) -> Self {
        Self { is_open: false, ..Self::open(text, answers) }
    }

    /// Whether one of the answers is to give the flag called `name`.
    pub fn offers(&self, name: &str) -> bool {
        self.answers.iter().flat_map(Answer::settings).any(|flag| flag.0 == name)
    }

    /// The text, followed by the flags of each answer that is worth giving.
    pub fn warning(&self) -> Message {
        let offer = |(place, answer): (usize, &Answer)| {
            let flags = answer.flags.iter().map(Message::from).reduce(|some, next| message![some, " ", next])?;
            Some(message![flags, " to ", if place == 0 { "confirm that" } else { &answer.action }])
        };
        let offers = self.answers.iter().enumerate().skip(usize::from(!self.is_open)).filter_map(offer);
        match offers.reduce(|some, next| message![some, ", or ", next]) {
            Some(offers) => message![&self.text; "pass ", offers],
            None => self.text.clone(),
        }
    }
}

/// One way to read something, with its score.
pub(crate) struct Candidate<T> {
    pub value: T,
    pub score: f64,
    pub answer: Answer,
}

/// The best candidate, which is the first of equals, and the answers of those that come close to it.
///
/// `differs` tells whether the winner and a rival would give different networks.
pub(crate) fn best_of<T>(
    mut candidates: Vec<Candidate<T>>,
    differs: impl Fn(&T, &T) -> bool,
) -> Option<(Candidate<T>, Vec<Answer>)> {
    candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut candidates = candidates.into_iter();
    let best = candidates.next()?;
    let rivals = candidates.filter(|rival| best.score - rival.score < CLEAR_LEAD && differs(&best.value, &rival.value));
    let rivals = rivals.take(MOST_ANSWERS - 1).map(|rival| rival.answer).collect();
    Some((best, rivals))
}

/// The evidence, in points, for a guess that would drop, split or double data.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Change(pub f64);

impl Change {
    pub const NO_SIGN: Self = Self(0.0);
    /// Worth asking about, but not making.
    pub const POSSIBLE: Self = Self(CHANGE_COST - 1.0);
    /// Worth making, and asking about.
    pub const LIKELY: Self = Self(CHANGE_COST + 1.0);
    pub const PLAIN: Self = Self(CHANGE_COST + CLEAR_LEAD);

    pub fn is_made(self) -> bool {
        self.0 > CHANGE_COST
    }

    /// What to tell the user, unless there is plainly nothing to change.
    pub fn question(self, text: Message, change: Answer, keep: Answer) -> Option<Question> {
        let is_open = (self.0 - CHANGE_COST).abs() < CLEAR_LEAD;
        let answers = if self.is_made() { vec![change, keep] } else { vec![keep, change] };
        (is_open || self.is_made()).then_some(Question { text, answers, is_open })
    }
}
