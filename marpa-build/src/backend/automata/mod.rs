//! The automata over dotted rules: the QDFA for the chart, and LALR(1) for the stack.

mod lalr;
mod lr_tables;
mod predict;
mod qdfa;

pub use lalr::Lalr;
pub use lr_tables::write_lr_tables;
pub use predict::PredictionId;
pub use qdfa::{Kernel, Qdfa};

/// The target of `symbol` among transitions that are sorted by symbol.
fn target<K: Ord, T: Copy>(transitions: &[(K, T)], symbol: K) -> Option<T> {
    transitions
        .binary_search_by(|(other, _)| other.cmp(&symbol))
        .ok()
        .map(|index| transitions[index].1)
}
