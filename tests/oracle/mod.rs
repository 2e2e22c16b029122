//! Right answers for the property tests, found without any of the product's code.
//!
//! The brute-force parser works in three steps, each as plain as it can be: [`spans`] lexes and
//! finds which rules match where, [`readings`] lists the ways in which one rule matches one span,
//! and [`forest`] puts those together into trees. [`pratt`] answers for precedence.

mod analysis;
pub mod forest;
pub mod gaps;
pub mod grammar;
pub mod inputs;
mod known_answers;
pub mod pratt;
pub mod random;
mod reader;
mod readings;
pub mod spans;

use forest::Forest;
use grammar::Grammar;
use spans::{Spans, SyntaxError};

pub enum Verdict {
    Rejected(SyntaxError),
    Accepted(Forest),
    /// In the language, but with more readings than brute force can list.
    TooAmbiguous,
}

/// Parses an ASCII `input` of at most [`spans::MAX_INPUT`] bytes from the rule `start`.
pub fn judge(grammar: &Grammar, start: usize, input: &str) -> Verdict {
    match Spans::find(grammar, start, input) {
        Err(error) => Verdict::Rejected(error),
        Ok((spans, end)) => {
            Forest::new(&spans, start, end).map_or(Verdict::TooAmbiguous, Verdict::Accepted)
        }
    }
}
