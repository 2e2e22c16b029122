//! What the page sends. Every question has the same form, and its path says what is asked.

use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Question {
    pub source: Source,
    pub grammar: String,
    /// The rule to start from, unless it is the first entry point.
    pub start: Option<String>,
    /// Where the grammar reads bytes, the character U+00NN stands for the byte NN.
    #[serde(default)]
    pub input: String,
    /// Whether to count and compare the readings even if the grammar chooses one.
    #[serde(default)]
    pub compares_readings: bool,
    /// The seed of a generated sentence.
    #[serde(default)]
    pub seed: u64,
}

/// What the text of the grammar stands for.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    /// The file that the command line names, with its flags and its folder.
    File,
    /// A grammar in the notation that has no file.
    Marpa,
    /// ABNF that has no file.
    Abnf,
}
