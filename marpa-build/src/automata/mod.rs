//! The automata that a parser runs.
//!
//! - `lexer` builds the DFA over bytes that finds tokens.
//! - `qdfa` builds the automaton whose states the Earley chart holds.
//! - `lalr` builds the LALR(1) automaton, which the stack runs wherever it has no conflict.
//! - `positions` prepares the rules for the automaton whose states are whole Earley sets. The
//!   runtime has the code that builds those states, and `tables::built_states` calls it.
//!
//! The QDFA and the LALR(1) automaton are both made of sets of dotted rules, and share the steps in
//! `predict`.

mod lalr;
pub mod lexer;
mod positions;
mod predict;
mod qdfa;

pub use lalr::{Lalr, LrState};
pub use positions::Positions;
pub use predict::PredictionId;
pub use qdfa::{Kernel, Qdfa};
