//! A tree as a sequence of events.
//!
//! Whichever machine found a tree, it reaches the user as the shifts and reductions that an LR
//! parser would have made. For `1+2` under `sum = sum "+" N | N`, those are: shift `1`, reduce
//! `sum = N`, shift `+`, shift `2`, reduce `sum = sum "+" N`.

use core::convert::Infallible;

use super::{DirectRun, Frame, Interest, Stop, Top};
use crate::tables::{RuleId, SymbolId, Tables};
use crate::util::{Budget, Extent, Limit, Span};

/// How a sink takes the reductions of rules that have one symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Units {
    /// It is told of each.
    Reduced,
    /// It need only be told which nodes they make, by [`Semantics::wrap`].
    Wrapped,
    /// It need not be told of those that change no value.
    OnlyWithEffect,
}

/// Receives the events of one tree, whose tokens each carry a payload of type `P`.
pub(crate) trait Semantics<P> {
    /// What a failed action gives.
    type Error;

    /// The tables, if they are a constant. The LR loop is then compiled for that one grammar.
    const TABLES: Option<&'static Tables<'static>> = None;
    const UNITS: Units;
    /// Whether two readings inside a `#[text]` rule are an ambiguity.
    const SEES_INSIDE_TEXT: bool;

    /// Whether guards choose among readings for it.
    const OBEYS_GUARDS: bool = false;

    /// Whether it has the grammar's LR states as direct code.
    const IS_DIRECT: bool = false;

    /// Lets that code shift and reduce for as long as it can. It reads the text itself.
    fn run_directly(
        &mut self,
        _: &mut [Frame],
        _: &mut DirectRun,
    ) -> Result<Stop, Failure<Self::Error>> {
        Ok(Stop::BeforeToken)
    }

    /// What the guard with this number says of the text of `span`.
    fn guard(&self, _guard: u32, _span: Span) -> bool {
        true
    }

    /// The rules that it wants to be told of, unless it wants every event. A sender may then leave
    /// out shifts and the other reductions, and call [`merge_frames`](Self::merge_frames).
    fn interest(&self) -> Option<Interest> {
        None
    }

    /// The frames from `first` on have become one, by reductions that it was not told of.
    fn merge_frames(&mut self, _first: usize) {}

    #[inline(always)]
    fn shift(&mut self, _payload: P, _: Extent, _: &mut Budget) -> Result<(), Limit> {
        Ok(())
    }

    /// Puts the one frame that `top` has popped into a node for each of `symbols`, innermost first.
    fn wrap(&mut self, _symbols: &[SymbolId], _: &Top<'_>, _: &mut Budget) -> Result<(), Limit> {
        Ok(())
    }

    /// Pops the children of `rule` from `top`, and makes their parent.
    #[inline(always)]
    fn reduce(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        _: &mut Budget,
    ) -> Result<(), Failure<Self::Error>> {
        top.pop_rule(tables, rule.0);
        Ok(())
    }
}

/// Why a reduction failed.
pub(crate) enum Failure<E> {
    /// The user's action failed on the text of this span.
    Action(E, Span),
    Limit(Limit),
}

impl Failure<Infallible> {
    pub fn into_limit(self) -> Limit {
        let Self::Limit(limit) = self;
        limit
    }
}

impl<E> From<Limit> for Failure<E> {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
