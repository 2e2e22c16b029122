//! Data structures and algorithms that know nothing about grammars.

pub mod graph;
mod ids;
mod random;
mod spelling;

pub(crate) use ids::id;
pub use ids::{Id, IdVec};
pub use marpa_runtime::__private::BitSet;
pub use random::Random;
pub use spelling::nearest;

/// Finds the value of `key` among pairs that are sorted by key.
pub fn lookup<K: Ord, T: Copy>(pairs: &[(K, T)], key: K) -> Option<T> {
    pairs.binary_search_by(|(other, _)| other.cmp(&key)).ok().map(|index| pairs[index].1)
}
