//! What the chart records: items, how each was reached, and the tokens that it read.

use crate::tables::{StateId, SymbolId, ids};
use crate::util::{Extent, Offset};

ids! {
    /// An Earley set. One that is a frame of the stack has the number of that frame.
    SetId(u32);
    /// A [`Lexeme`].
    LexemeId(u32);
    /// The completion at the bottom of a Leo chain.
    LeoBottomId(u32);
}

/// A QDFA kernel state and its origin. No two items of a set have the same key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct ItemKey {
    pub origin: SetId,
    pub state: StateId,
}

/// An Earley item.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub key: ItemKey,
    /// The first way in which the chart reached it.
    pub source: Source,
    /// Where its further sources stand in `Chart::more_sources`, after their count.
    pub(super) more: u32,
}

impl Item {
    pub(super) const ONE_SOURCE: u32 = u32::MAX;
    /// There are further sources, but the chart does not keep them.
    pub(super) const UNLISTED: u32 = u32::MAX - 1;

    #[inline]
    pub fn has_unlisted_sources(&self) -> bool {
        self.more == Self::UNLISTED
    }

    /// Whether the chart reached it in only one way.
    #[inline(always)]
    pub fn has_one_source(&self) -> bool {
        self.more == Self::ONE_SOURCE
    }
}

/// One way in which an item's last symbol was matched. The state tells the symbol, and the symbol
/// and the split tell the predecessors, so four bytes are enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source(pub(super) u32);

#[derive(Clone, Copy, Debug)]
pub enum SourceKind {
    /// A nonterminal that starts at this set.
    Completion(SetId),
    Token(LexemeId),
    /// The item is the top of a Leo chain, which starts with this completion.
    Leo(LeoBottomId),
    /// The item was seeded: its last symbol is the top frame of the stack, or it is a start item.
    Stack,
}

impl Source {
    const TAG_SHIFT: u32 = 30;
    pub const STACK: Self = Self(3 << Self::TAG_SHIFT);

    pub fn completion(split: SetId) -> Self {
        Self(split.0)
    }

    pub(super) fn token(lexeme: LexemeId) -> Self {
        Self(1 << Self::TAG_SHIFT | lexeme.0)
    }

    pub(super) fn leo(bottom: LeoBottomId) -> Self {
        Self(2 << Self::TAG_SHIFT | bottom.0)
    }

    /// Whether it is a completion or a token.
    #[inline]
    pub fn is_plain(self) -> bool {
        self < Self::leo(LeoBottomId(0))
    }

    #[inline]
    pub fn kind(self) -> SourceKind {
        let index = self.0 & ((1 << Self::TAG_SHIFT) - 1);
        match self.0 >> Self::TAG_SHIFT {
            0 => SourceKind::Completion(SetId(index)),
            1 => SourceKind::Token(LexemeId(index)),
            2 => SourceKind::Leo(LeoBottomId(index)),
            _ => SourceKind::Stack,
        }
    }
}

/// A nonterminal that ends at some set, and where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Completion {
    pub origin: SetId,
    pub symbol: SymbolId,
}

/// The text that one or more tokens match, and the set at which they start.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub origin: SetId,
    pub start: Offset,
    pub end: Offset,
}

impl Lexeme {
    #[inline]
    pub fn extent(self) -> Extent {
        Extent { start: self.start, end: self.end }
    }
}

/// A token that the chart has read, and its text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ScannedToken {
    pub lexeme: LexemeId,
    pub token: SymbolId,
}
