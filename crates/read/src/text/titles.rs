//! The titles of columns and attributes: those that have a meaning of their own, and how any two are compared.

/// Starts the id of each attribute that our own exports add. They are results, not part of the network.
pub const OWN_PREFIX: &str = "hyperlens_";
/// The attribute that marks an exported link as predicted.
pub const PREDICTED: &str = "hyperlens_predicted";
pub const PREDICTED_TITLE: &str = "predicted";
/// In GEXF, the weight of a link that had to be written with another.
pub const TRUE_WEIGHT: &str = "true_weight";
/// The titles of the attributes that exports add to each node.
pub const POSITION: [&str; 4] = ["r", "theta", "x", "y"];
pub const REGION: &str = "map_region";
pub const ROLE: &str = "map_role";
/// A copy of `r`, which Gephi takes for the red channel. It is called [`SECOND_RADIUS`] if this title is taken.
pub const RADIUS: &str = "radius";
pub const SECOND_RADIUS: &str = "map_radius";

/// The sheet of an exported workbook that says how its table was made.
pub const SETTINGS_SHEET: &str = "Settings";

/// The attribute in which NetworkX keeps a node's side.
pub const BIPARTITE: &str = "bipartite";

/// Lower-case words, cut at punctuation, capitals and digits: "FromNodeId1" is from, node, id, 1.
pub fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for letter in text.chars().take(100) {
        if letter.is_alphanumeric() {
            let hump = previous.is_lowercase() && letter.is_uppercase();
            match words.last_mut() {
                Some(word) if previous.is_alphanumeric() && !hump && previous.is_numeric() == letter.is_numeric() => {
                    word.extend(letter.to_lowercase());
                }
                _ => words.push(letter.to_lowercase().collect()),
            }
        }
        previous = letter;
    }
    let has_suffix = |word: &&mut String| word.strip_suffix(['a', 'b']).is_some_and(|stem| listed(STEMS, stem));
    if let Some(last) = words.last_mut().filter(has_suffix) {
        let letter = last.split_off(last.len() - 1);
        words.push(letter);
    }
    words
}

/// A header without its case, spaces and punctuation.
pub fn plain(text: &str) -> String {
    words(text).concat()
}

/// The words that a final `a` or `b` is split from, as in `genea`.
const STEMS: &str = "entity id gene protein node symbol name interactor partner participant uniprot drug item user \
    species molecule author type database";

/// Whether `word` is in `list`, whose words have spaces between them.
pub(crate) fn listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}
