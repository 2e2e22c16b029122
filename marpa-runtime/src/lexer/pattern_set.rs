//! Sets of tokens and skips.

use alloc::vec::Vec;

use crate::tables::{PatternId, SymbolId, Table, Tables};

/// A bit for each pattern of a grammar.
#[derive(Clone, Debug, Default)]
pub struct PatternSet(Vec<u32>);

/// A set in the tables.
type Stored<'t> = Table<'t, usize, u32>;

impl PatternSet {
    pub(crate) fn reset(&mut self, tables: &Tables<'_>) {
        self.0.clear();
        self.0.resize(tables.shape.patterns.div_ceil(32) as usize, 0);
    }

    /// Makes it every token, the end of input included.
    pub(crate) fn reset_to_tokens(&mut self, tables: &Tables<'_>) {
        self.reset(tables);
        (0..tables.shape.tokens).for_each(|token| self.insert(SymbolId(token)));
    }

    pub(crate) fn load(&mut self, stored: Stored<'_>) {
        self.0.clear();
        self.0.extend(stored.iter());
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    pub(crate) fn insert(&mut self, pattern: impl Into<usize>) {
        let bit: usize = pattern.into();
        self.0[bit / 32] |= 1 << (bit % 32);
    }

    pub(crate) fn contains(&self, pattern: impl Into<usize>) -> bool {
        let bit: usize = pattern.into();
        self.0[bit / 32] >> (bit % 32) & 1 != 0
    }

    pub(crate) fn insert_skips(&mut self, tables: &Tables<'_>) {
        (tables.shape.tokens..tables.shape.patterns).for_each(|skip| self.insert(PatternId(skip)));
    }

    pub(crate) fn insert_all(&mut self, stored: Stored<'_>) {
        self.0.iter_mut().zip(stored.iter()).for_each(|(word, other)| *word |= other);
    }

    pub(crate) fn remove_all(&mut self, stored: Stored<'_>) {
        self.0.iter_mut().zip(stored.iter()).for_each(|(word, other)| *word &= !other);
    }

    pub(crate) fn meets(&self, stored: Stored<'_>) -> bool {
        self.0.iter().zip(stored.iter()).any(|(word, other)| word & other != 0)
    }

    pub(crate) fn is_within(&self, stored: Stored<'_>) -> bool {
        self.0.iter().zip(stored.iter()).all(|(word, other)| word & !other == 0)
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(word, other)| word & !other == 0)
    }

    /// The tokens in the set, without the end of input.
    pub(crate) fn tokens(&self, tables: &Tables<'_>) -> impl Iterator<Item = SymbolId> {
        tables.shape.written_tokens().filter(|&token| self.contains(token))
    }
}
