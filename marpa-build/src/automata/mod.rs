//! The three automata that a parser runs.
//!
//! - `lexer` builds the DFA over bytes that finds tokens.
//! - `qdfa` builds the automaton whose states the Earley chart holds.
//! - `lalr` builds the LALR(1) automaton, which the stack runs wherever it has no conflict.
//!
//! The last two are both made of sets of dotted rules, and share the steps in `predict`.

mod lalr;
pub mod lexer;
mod predict;
mod qdfa;

pub use lalr::{Lalr, LrState};
pub use predict::PredictionId;
pub use qdfa::{Kernel, Qdfa};
