//! From the resolved grammar to the simple rules that the automata are built from, in two steps.
//!
//! 1. `bnf` makes *productions*, which are plain sequences of symbols. Groups, optional terms,
//!    repetitions and precedence levels become symbols of their own.
//! 2. `chaf` makes *CHAF rules* of those, in which each symbol is known to be either empty or not.
//!
//! `marpa show rules` prints both forms of a grammar.

pub mod bnf;
pub mod chaf;
