//! The automata over dotted rules: the QDFA for the chart, and LALR(1) for the stack.

mod lalr;
mod lookaheads;
mod lr_tables;
mod predict;
mod qdfa;

pub use lalr::{Lalr, LrState};
pub use lr_tables::write_lr_tables;
pub use predict::PredictionId;
pub use qdfa::{Kernel, Qdfa};

/// What `key` leads to, among pairs that are sorted by key.
fn target<K: Ord, T: Copy>(pairs: &[(K, T)], key: K) -> Option<T> {
    pairs.binary_search_by(|(other, _)| other.cmp(&key)).ok().map(|index| pairs[index].1)
}
