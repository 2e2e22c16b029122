//! The automata over dotted rules: the QDFA for the chart, and LALR(1) for the stack.

mod lalr;
pub mod lexer;
mod predict;
mod qdfa;

pub use lalr::{Lalr, LrState};
pub use predict::PredictionId;
pub use qdfa::{Kernel, Qdfa};
