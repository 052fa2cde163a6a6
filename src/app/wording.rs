//! The engine's messages in the window's terms. The window speaks of its own controls, and never of flags.

use hyperlens_graph::{Message, Reference};

/// What the window calls the choice behind a flag.
fn control_for(flag: &str) -> &str {
    match flag {
        "where" => "the threshold",
        "weight" => "a weight",
        "time" => "a time",
        "coords" => "the imported map",
        "columns" => "the choice of columns",
        "nodes" => "a node table",
        other => other,
    }
}

/// A remedy that needs a flag is left out, because the controls beside the message take its place.
pub(super) fn worded(message: &Message) -> String {
    let message = message.clone().without_flag_remedy();
    let pieces = message.pieces().into_iter();
    pieces
        .map(|(text, what)| if let Some(Reference::Flag(name, _)) = what { control_for(name) } else { text })
        .collect()
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::{flag_named, message};

    #[test]
    fn no_flag_reaches_the_window_and_the_data_stays_as_it_is() {
        let refusal = message![flag_named("where"), " leaves out \"--x; y\""; "loosen the test"];
        assert_eq!(super::worded(&refusal), "the threshold leaves out \"--x; y\"; loosen the test");
        assert_eq!(super::worded(&message!["it is unclear"; "pass ", flag_named("header")]), "it is unclear");
    }
}
