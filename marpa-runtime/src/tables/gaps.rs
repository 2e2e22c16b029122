//! The tables of a grammar whose gaps differ: in their skips, by conditions or by indentation.
//!
//! The compiler has moved all that into the tokens. One token may be several *terminals*, each of
//! which asks something else of the gap before it.

use super::record::{List, ids, records};
use super::rows::{ClassId, DfaStateId, PatternId, SymbolId};
use crate::util::Bits;

ids! {
    /// A set of skips.
    SkipSetId(u32);
    /// Something that is true or false of a gap.
    Fact(u8);
    /// What a terminal has to do with indentation.
    Role(u8);
}

records! {
    /// Some facts, each as true or as false.
    #[derive(Default, PartialEq, Eq, Hash)]
    Facts {
        /// A bit for each fact that is stated.
        known: u64,
        /// A bit for each of those that is true.
        values: u64,
    }

    Terminal {
        /// The token that it is a copy of, or itself.
        written: SymbolId,
        skips: SkipSetId,
        facts: Facts,
        role: Role,
    }

    SkipSet {
        /// A bit for each of its skips.
        skips: List<u32>,
        /// A bit for each terminal that they may come before.
        terminals: List<u32>,
        /// A bit for each terminal that may begin as one of its skips does.
        rivals: List<u32>,
        /// The state of the DFA from which it sees only those skips and terminals.
        mode: DfaStateId,
    }

    /// The terminals that ask for a fact, and how to find it out if it is a lookahead.
    FactTest {
        /// A bit for each terminal that needs it to be true.
        if_true: List<u32>,
        if_false: List<u32>,
        /// A bit for each token that the text after `skips` may begin with.
        looks_for: List<u32>,
        skips: SkipSetId,
    }
}

impl SkipSetId {
    /// The grammar's `skip` declarations.
    pub const DEFAULT: Self = Self(0);
    /// No one set.
    pub const SEVERAL: Self = Self(u32::MAX);
}

impl Role {
    pub const NONE: Self = Self(0);
    pub const OPENS: Self = Self(1);
    pub const CLOSES: Self = Self(2);
    pub const NEWLINE: Self = Self(3);
    pub const INDENT: Self = Self(4);
    pub const DEDENT: Self = Self(5);

    /// Whether it is one of the three tokens that have no text.
    #[inline]
    pub fn is_layout(self) -> bool {
        self >= Self::NEWLINE
    }
}

impl Fact {
    /// Nothing is skipped.
    pub const TIGHT: Self = Self(0);
    /// A line ends in the gap.
    pub const LINE_END: Self = Self(1);
    /// The next token is the first of its line, or there is none.
    pub const LINE_START: Self = Self(2);
    /// No token follows.
    pub const END: Self = Self(3);
    /// How many further facts there can be, one for each `@next`.
    pub const LOOKAHEADS: usize = 60;

    pub const fn lookahead(index: usize) -> Self {
        Self(Self::END.0 + 1 + index as u8)
    }

    pub const fn bit(self) -> u64 {
        1 << self.0
    }

    /// The facts that have a bit in `bits`.
    pub fn among(mut bits: u64) -> impl Iterator<Item = Self> {
        core::iter::from_fn(move || {
            let fact = (bits != 0).then(|| Self(bits.trailing_zeros() as u8))?;
            bits ^= fact.bit();
            Some(fact)
        })
    }
}

impl Facts {
    pub const NONE: Self = Self { known: 0, values: 0 };
    /// The facts of the empty gap at the end of a prefix.
    pub const AT_CUT: Self = Self::NONE
        .with(Fact::TIGHT, true)
        .with(Fact::LINE_END, false)
        .with(Fact::LINE_START, true)
        .with(Fact::END, true);

    #[must_use]
    pub const fn with(self, fact: Fact, value: bool) -> Self {
        let values = self.values & !fact.bit() | (value as u64) << fact.0;
        Self { known: self.known | fact.bit(), values }
    }

    pub fn get(self, fact: Fact) -> Option<bool> {
        (self.known & fact.bit() != 0).then_some(self.values & fact.bit() != 0)
    }

    /// Those that have a bit in `bits`.
    #[must_use]
    pub fn only(self, bits: u64) -> Self {
        Self { known: self.known & bits, values: self.values & bits }
    }

    /// Whether they are true of an empty gap at the end of a text, where no lookahead finds anything.
    #[inline]
    pub(crate) fn hold_after_last_byte(self) -> bool {
        self.values == Self::AT_CUT.values & self.known
    }

    /// All the facts of both, unless they contradict each other.
    pub fn and(self, other: Self) -> Option<Self> {
        let both = Self { known: self.known | other.known, values: self.values | other.values };
        ((self.values ^ other.values) & self.known & other.known == 0).then_some(both)
    }
}

impl super::Tables<'_> {
    /// The token that `terminal` is, whatever it asks of its gap.
    #[inline]
    pub(crate) fn written(&self, terminal: SymbolId) -> SymbolId {
        if self.shape.has_gaps { self.terminals.get(terminal).written } else { terminal }
    }

    /// Whether `token` is `@newline`, `@indent` or `@dedent`.
    #[inline(always)]
    pub(crate) fn is_layout(&self, token: SymbolId) -> bool {
        self.shape.has_indentation && self.terminals.get(token).role.is_layout()
    }

    /// Whether `skip` has `#[joins_lines]`.
    pub(crate) fn joins_lines(&self, skip: PatternId) -> bool {
        self.joining_skips.iter().any(|joining| joining == skip)
    }

    /// Whether two readings of a text can differ in what they skip.
    #[inline]
    pub(crate) fn may_disagree(&self) -> bool {
        let shape = &self.shape;
        shape.has_gaps
            && (self.skip_sets.len() > 1 || shape.overlaps && shape.patterns > shape.tokens)
    }

    /// The facts of a gap that the token after it tells, where there is no text.
    pub(crate) fn facts_before(&self, token: SymbolId, is_tight: bool) -> Facts {
        let facts = Facts::NONE.with(Fact::TIGHT, is_tight).with(Fact::END, false);
        let lookaheads = (Fact::lookahead(0).0..self.fact_tests.len() as u8).map(Fact);
        lookaheads.fold(facts, |facts, fact| {
            let looks_for = self.list(self.fact_tests.get(fact).looks_for);
            facts.with(fact, looks_for.has(token.into()))
        })
    }

    /// Whether `class` is one token that is several terminals.
    #[inline]
    pub(crate) fn has_copies(&self, class: ClassId) -> bool {
        class < self.shape.end_class() && !self.copies.get(SymbolId(class.0)).is_empty()
    }

    /// The terminals of `token`: itself, and its copies.
    pub(crate) fn terminals_of(&self, token: SymbolId) -> impl Iterator<Item = SymbolId> {
        let copies = self.shape.has_gaps.then(|| self.list(self.copies.get(token)).iter());
        [token].into_iter().chain(copies.into_iter().flatten())
    }
}
