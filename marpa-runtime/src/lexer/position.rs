//! Places between tokens, and the tokens that lead from one to the next.

use super::Layout;
use crate::tables::SymbolId;
use crate::util::{Extent, Offset};

/// A place between two tokens, with all that the lexer must know of what came before.
///
/// The lexer keeps no such state of its own, so any machine may read ahead, or read a part of the
/// input again. Positions rise along every reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// How many of recovery's [`Splice`](super::Splice)s lie before it.
    pub(crate) splices: u32,
    /// The end of the token before it.
    pub(crate) at: Offset,
    pub(crate) layout: Layout,
}

impl Position {
    pub(crate) const NEVER: Self = Self { splices: u32::MAX, ..Self::first(0) };

    /// The position of a parse that starts at the offset `at`.
    #[inline(always)]
    pub(crate) const fn first(at: Offset) -> Self {
        Self { splices: 0, at, layout: Layout::START }
    }

    /// The position after a token that ends at `at` and changes nothing else.
    #[inline(always)]
    pub(crate) fn moved_to(self, at: Offset) -> Self {
        Self { at, ..self }
    }
}

/// A token that the input has next.
///
/// One of indentation starts where its gap ends, and ends where the gap starts. So it adds nothing
/// to either edge of a span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    pub(crate) start: Offset,
    pub(crate) after: Position,
    pub(crate) token: SymbolId,
}

impl Match {
    #[inline(always)]
    pub(crate) fn extent(self) -> Extent {
        Extent { start: self.start, end: self.after.at }
    }

    /// Whether `other` has the same text, and leads to the same position.
    #[inline(always)]
    pub(crate) fn ties_with(&self, other: &Self) -> bool {
        (self.start, self.after) == (other.start, other.after)
    }
}
