//! Questions about a grammar.

mod ambiguity;
mod listings;
mod outline;
mod sentences;
mod shortest;
mod views;
mod vocabulary;
mod warnings;

pub use ambiguity::{
    ChartPlace, Finding, Proof, Report, Search, Unproved, Verdict, Witness, verdict,
};
pub use outline::outline;
pub use sentences::Generator;
pub use views::{Body, Definition, DefinitionId, QdfaState, Shape};
pub use vocabulary::with_text_tokens;
pub use warnings::warnings;
