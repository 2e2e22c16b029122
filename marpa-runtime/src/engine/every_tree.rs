//! The sink of `forest`, which builds the bocage of the whole input.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::halt::Halt;
use super::sink::{Handover, Keeps, Sink};
use crate::bocage::{Bocage, Builder, CauseKind, ChartView, LeafId, Roots};
use crate::chart::Context;
use crate::stack::{Children, Failure, Semantics, Stack, Top, Units};
use crate::tables::{Entry, RuleId, Tables};
use crate::util::{Budget, Extent, Kept, Limit, Offset};

/// Builds the bocage of the whole input: stretches from the chart, the rest from the stack.
pub(crate) struct EveryTree<P> {
    pub bocage: Kept<Bocage>,
    /// One for each leaf of the bocage.
    pub payloads: Vec<P>,
    /// One for each frame, and so in the end the root.
    pub roots: Roots,
    builder: Builder,
}

impl<P> EveryTree<P> {
    pub fn new() -> Self {
        let (bocage, payloads, roots, builder) = Default::default();
        Self { bocage, payloads, roots, builder }
    }

    /// A sink for the rest of a parse. The frames so far went to another sink, and become leaves
    /// without payloads, so this bocage is only good for explaining an ambiguity.
    pub fn above(stack: &Stack, budget: &mut Budget) -> Result<Self, Limit> {
        let mut sink = Self::new();
        let settled = Children { frames: stack.live(), end: stack.end };
        for (index, frame) in settled.frames.iter().enumerate() {
            let end = settled.end_before(index + 1);
            sink.add_leaf(Extent { start: frame.start, end }, budget)?;
        }
        Ok(sink)
    }

    #[inline]
    fn add_leaf(&mut self, extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        let leaf = LeafId(budget.push(&mut self.bocage.leaves, extent)?);
        budget.push(&mut self.roots.causes, CauseKind::Leaf(leaf).pack()).map(drop)
    }
}

impl<P> Semantics<P> for EveryTree<P> {
    type Error = Infallible;
    const UNITS: Units = Units::Reduced;
    const SEES_INSIDE_TEXT: bool = true;

    #[inline(always)]
    fn shift(&mut self, payload: P, extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.payloads, payload)?;
        self.add_leaf(extent, budget)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        let children = top.pop_rule(tables, rule.0);
        if tables.rules.get(rule).is_level_change {
            return Ok(());
        }
        let causes = &mut self.roots.causes;
        let first = causes.len() - children.frames.len();
        let extent_to =
            |child| Extent { start: children.start(), end: children.end_before(child + 1) };
        causes[first] =
            self.bocage.add_reduction(tables, rule, &causes[first..], extent_to, budget)?;
        causes.truncate(first + 1);
        Ok(())
    }
}

impl<P> Sink<P> for EveryTree<P> {
    const KEEPS: Keeps = Keeps::Forest;
    fn take_stretch(
        &mut self,
        Handover { tables, chart, symbols, stack, .. }: Handover<'_>,
        mut next_payload: impl FnMut() -> P,
        budget: &mut Budget,
    ) -> Result<(), Halt<Infallible>> {
        let context = Context { tables, frames: stack.live() };
        let view = ChartView { chart, context, frame_nodes: &self.roots.causes };
        self.builder.build(&mut self.bocage, view, symbols, budget)?;
        budget.extend(&mut self.payloads, chart.lexemes.iter().map(|_| next_payload()))?;
        let Roots { causes, cyclic, is_ambiguous } = &self.builder.roots;
        self.roots.causes.truncate(usize::from(symbols[0].origin));
        budget.extend(&mut self.roots.causes, causes.iter().copied())?;
        self.roots.cyclic = *cyclic;
        self.roots.is_ambiguous |= is_ambiguous;
        Ok(())
    }

    fn take_empty(
        &mut self,
        _: &Tables<'_>,
        entry: Entry,
        at: Offset,
        budget: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        self.roots.causes.push(self.bocage.add_empty(entry, at, budget)?);
        Ok(())
    }
}
