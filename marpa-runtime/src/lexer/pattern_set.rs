//! Sets of tokens and skips.

use crate::tables::{PatternId, SymbolId, Tables};
use crate::util::BitSet;

/// A bit for each pattern of a grammar.
pub(crate) type PatternSet = BitSet;

impl PatternSet {
    /// Makes it the empty set, with room for every pattern.
    pub(crate) fn reset(&mut self, tables: &Tables<'_>) {
        self.clear(tables.shape.patterns as usize);
    }

    /// Makes it every token and the end of input, but no copy that asks something of its gap.
    pub(crate) fn reset_to_plain_tokens(&mut self, tables: &Tables<'_>) {
        self.reset(tables);
        let tokens = (0..tables.shape.tokens).map(SymbolId);
        tokens.filter(|&token| tables.written(token) == token).for_each(|token| self.insert(token));
    }

    pub(crate) fn insert_skips(&mut self, tables: &Tables<'_>) {
        (tables.shape.tokens..tables.shape.patterns).for_each(|skip| self.insert(PatternId(skip)));
    }

    /// The tokens in the set, without the end of input.
    pub(crate) fn tokens(&self, tables: &Tables<'_>) -> impl Iterator<Item = SymbolId> {
        tables.shape.written_tokens().filter(|&token| self.contains(token))
    }
}
