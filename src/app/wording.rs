//! The engine's messages in the window's terms. The window speaks of its own controls, and never of flags.

use hyperlens_graph::{Message, Progress, Reference, grouped};
use hyperlens_scene::text::shortened;
use hyperlens_study::{Listener, Severity};

/// What the window calls the control that sets a flag's value.
fn control_for(flag: &str) -> &'static str {
    match flag {
        "where" => "the \"Keep links by\" threshold",
        "weight" => "the weight",
        "time" => "the time",
        "columns" => "the choice of the two ends",
        "split" => "splitting cells into names",
        "ignore" => "leaving out a name",
        "member" => "the choice of a file inside an archive",
        "relax" => "\"Let the given coordinates move\"",
        _ => "this choice",
    }
}

/// Puts `message` in the window's terms. A remedy that needs a flag is left out, as the controls take its place.
pub(super) fn worded(message: &Message) -> String {
    let message = message.clone().without_flag_remedy();
    let pieces = message.pieces().into_iter();
    pieces
        .map(|(text, what)| if let Some(Reference::Flag(name, _)) = what { control_for(name) } else { text })
        .collect()
}

/// Says which names of a list are no node's, if there are any.
pub(super) fn not_found(names: &[String]) -> Option<String> {
    const MOST_TOLD: usize = 20;
    let told: Vec<_> = names.iter().take(MOST_TOLD).map(|name| shortened(name, 40)).collect();
    let more =
        if names.len() > MOST_TOLD { format!(" and {} more", grouped(names.len() - MOST_TOLD)) } else { String::new() };
    (!names.is_empty()).then(|| format!("Not in this network: {}{more}.", told.join(", ")))
}

/// Passes progress on to its first field, and each worded warning to its second.
pub(super) struct OnWarning<'a>(pub &'a dyn Progress, pub &'a (dyn Fn(String) + Sync));

impl Progress for OnWarning<'_> {
    fn report(&self, stage: &str, fraction: f64) {
        self.0.report(stage, fraction);
    }

    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

impl Listener for OnWarning<'_> {
    fn hear(&self, severity: Severity, message: Message) {
        if severity == Severity::Warning {
            self.1(worded(&message));
        }
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::{flag_named, message};

    #[test]
    fn no_flag_reaches_the_window_and_the_data_stays_as_it_is() {
        let refusal = message![flag_named("where"), " leaves out \"--x; y\""; "loosen the test"];
        assert_eq!(super::worded(&refusal), r#"the "Keep links by" threshold leaves out "--x; y"; loosen the test"#);
        assert_eq!(super::worded(&message!["it is unclear"; "pass ", flag_named("header")]), "it is unclear");
    }
}
