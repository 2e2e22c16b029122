//! One rule in CHAF.

use marpa_runtime::__private::{Part, SymbolId};

use crate::lower::bnf::ProductionId;

#[derive(Clone)]
pub struct Rule {
    pub lhs: SymbolId,
    pub production: ProductionId,
    /// The index of its first part among those of the production: 0 unless it is a later piece.
    pub offset: usize,
    pub parts: Vec<Part>,
    /// Whether the last part is the next piece.
    pub has_rest: bool,
}

impl Rule {
    /// The symbols that are not empty.
    pub fn rhs(&self) -> impl DoubleEndedIterator<Item = SymbolId> + Clone {
        self.parts.iter().filter(|part| !part.is_empty).map(|part| part.symbol)
    }
}
