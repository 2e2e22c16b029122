//! Questions about a grammar that need no input.
//!
//! - `ambiguity` proves a grammar unambiguous, or searches for an input with two readings.
//! - `sentences` generates random inputs.
//! - `warnings` and `traps` find what is allowed but is a likely source of surprises.
//! - `outline` and `listings` describe the grammar for `marpa diagram` and `marpa show`, with the
//!   types in `views`.
//!
//! The first two build their inputs with the help of `shortest`, `spacing` and `vocabulary`.

mod ambiguity;
mod listings;
mod outline;
mod sentences;
mod shortest;
mod spacing;
mod traps;
mod views;
mod vocabulary;
mod warnings;

pub use ambiguity::{
    ChartPlace, Choice, ExitId, Finding, Proof, Report, Search, StackExit, StackExits, Unproved,
    Verdict, Witness, choice_of_first, require_deterministic, verdict,
};
pub use outline::outline;
pub use sentences::Generator;
pub use views::{Body, Definition, DefinitionId, QdfaState, Shape};
pub use vocabulary::with_text_tokens;
pub use warnings::warnings;
