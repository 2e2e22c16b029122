//! The tables of the automaton whose states are Earley sets: the grammar as it reads it, and the
//! states that the compiler has built.

use super::record::{List, ids, records};
use super::rows::{RuleId, SymbolId};

ids! {
    /// One symbol on the right-hand side of a rule. The CHAF rules that differ only in which of
    /// their symbols are empty share their positions. A position has a higher number than all that
    /// it predicts, except within a left recursion.
    PositionId(u32);
    /// A set of [`Goal`]s: a state of the automaton, or a future.
    GoalSetId(u32);
    /// A row of the built transitions, as the index of its first cell. Row 0 stands for a state
    /// that has none.
    BuiltRow(u16);
    /// A column of the automaton's transitions: a class of token that the lexer can guess. Column 0
    /// is the unknown class, which no state takes.
    ColumnId(u16);
}

records! {
    /// What it takes to move past a position.
    Position {
        lhs: SymbolId,
        /// The positions that can come next in the rule, past any symbols that can be empty.
        next: List<PositionId>,
        /// Whether the rule can end with it.
        is_last: bool,
    }

    /// What it takes to find a tree through a position.
    PositionDetail {
        /// The positions that can come before it in the rule.
        previous: List<PositionId>,
        /// Whether the rule can start with it.
        is_first: bool,
        /// Whether its symbol is the earlier turns of the same repetition.
        continues_list: bool,
        /// Whether it always comes first, and its symbol is the rule's own, whose productions all
        /// differ in their standing.
        is_left_recursion: bool,
        /// Its place among all positions of the same left-hand side: by standing, then from left to
        /// right.
        preference: u32,
        /// The CHAF rules that share the position. A node's rule is at the sum of the `variant_bit`
        /// of all the positions that it passed.
        variants: List<RuleId>,
        variant_bit: u8,
    }

    /// How the automaton predicts a symbol. Symbols that can each begin with the other are
    /// predicted together, as one *component*.
    Prediction {
        /// One symbol of the component.
        component: SymbolId,
        /// The first positions of the component's rules, but for those that await the component.
        positions: List<PositionId>,
    }

    /// How the automaton completes a symbol.
    Continuation {
        /// The first positions of the rules of its own component that await it.
        left_recursions: List<PositionId>,
        /// Whether it is the only symbol of its component.
        is_alone: bool,
    }
}

ids! {
    /// An Earley item without its origin: a position that awaits its symbol, and the *future* that
    /// goes on when the position's rule is complete. Goals sort by position.
    Goal(u64);
}

impl Goal {
    #[inline(always)]
    pub fn new(position: PositionId, future: GoalSetId) -> Self {
        Self((position.0 as u64) << 32 | future.0 as u64)
    }

    #[inline(always)]
    pub fn position(self) -> PositionId {
        PositionId((self.0 >> 32) as u32)
    }

    #[inline(always)]
    pub fn future(self) -> GoalSetId {
        GoalSetId(self.0 as u32)
    }
}

impl GoalSetId {
    /// The future of the start rule, which is never completed.
    pub const NONE: Self = Self(u32::MAX);
}

impl ColumnId {
    /// The column of the end of input.
    pub const END: Self = Self(1);
}

impl BuiltRow {
    pub const NONE: Self = Self(0);
}
