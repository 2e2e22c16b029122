//! One rule in CHAF.

use marpa_runtime::__private::{Part, SymbolId};

use crate::lower::bnf::ProductionId;

/// A production, or a piece of one, in which each symbol is marked as empty or not.
#[derive(Clone)]
pub struct Rule {
    pub lhs: SymbolId,
    pub production: ProductionId,
    /// The index in the production of this rule's first part. It is 0 except in a later piece.
    pub offset: usize,
    pub parts: Vec<Part>,
    /// Whether the last part is the symbol of the next piece.
    pub has_rest: bool,
}

impl Rule {
    /// The right-hand side as the automata see it: only the symbols that are not empty.
    pub fn rhs(&self) -> impl DoubleEndedIterator<Item = SymbolId> + Clone {
        self.parts.iter().filter(|part| !part.is_empty).map(|part| part.symbol)
    }
}
