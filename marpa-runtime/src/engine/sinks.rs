//! What a parse keeps: no tree, the one tree, or every tree.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::{Halt, Stretch};
use crate::bocage::{Bocage, Builder, Cause, CauseKind, LeafId, Replay, Roots, Site, Task};
use crate::chart::Ground;
use crate::limits::{Budget, Limit};
use crate::span::Extent;
use crate::stack::{Children, Failure, Semantics, Stack, Top};
use crate::tables::{Entry, RuleId, Tables};

/// Takes the stack's events as a [`Semantics`], and the chart's stretches whole.
pub(crate) trait Sink<P>: Semantics<P> {
    const NEEDS_SOURCES: bool;

    /// `release` gives the payloads of the stretch's tokens in order. The frames that the stretch
    /// covers may be overwritten, unless it fails as ambiguous.
    fn take_stretch(
        &mut self,
        tables: &Tables<'_>,
        stretch: &Stretch,
        stack: &mut Stack,
        release: impl FnMut() -> P,
        budget: &mut Budget,
    ) -> Result<(), Halt<Self::Error>>;

    /// The input has no token.
    fn take_empty(
        &mut self,
        entry: Entry,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<(), Halt<Self::Error>> {
        let reduced = self.reduce(entry.empty_rule, children, budget);
        reduced.map_err(|failure| Halt::failed(failure, children))
    }
}

pub(crate) struct NoTree;

impl<P> Semantics<P> for NoTree {
    type Error = Infallible;
    const SEES_EVERY_RULE: bool = false;
    const SEES_INSIDE_TEXT: bool = false;

    #[inline(always)]
    fn shift(&mut self, _: P, _: Extent, _: &mut Budget) -> Result<(), Limit> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        _: RuleId,
        _: Children<'_>,
        _: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        Ok(())
    }
}

impl<P> Sink<P> for NoTree {
    const NEEDS_SOURCES: bool = false;

    fn take_stretch(
        &mut self,
        _: &Tables<'_>,
        stretch: &Stretch,
        _: &mut Stack,
        mut release: impl FnMut() -> P,
        _: &mut Budget,
    ) -> Result<(), Halt<Infallible>> {
        stretch.chart.lexemes.iter().for_each(|_| drop(release()));
        Ok(())
    }
}

pub(crate) struct OneTree<S> {
    pub semantics: S,
    /// Most parses never need it.
    scratch: Option<Box<(Bocage, Builder, Vec<Task>)>>,
}

impl<S> OneTree<S> {
    #[inline]
    pub fn new(semantics: S) -> Self {
        Self { semantics, scratch: None }
    }
}

impl<P, S: Semantics<P>> Semantics<P> for OneTree<S> {
    type Error = S::Error;
    const TABLES: Option<&'static Tables<'static>> = S::TABLES;
    const SEES_EVERY_RULE: bool = S::SEES_EVERY_RULE;
    const SEES_INSIDE_TEXT: bool = S::SEES_INSIDE_TEXT;

    #[inline(always)]
    fn shift(&mut self, payload: P, extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        self.semantics.shift(payload, extent, budget)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        rule: RuleId,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<S::Error>> {
        self.semantics.reduce(rule, children, budget)
    }

    #[inline(always)]
    fn reduce_top(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<S::Error>> {
        self.semantics.reduce_top(tables, rule, top, budget)
    }
}

impl<P, S: Semantics<P>> Sink<P> for OneTree<S> {
    const NEEDS_SOURCES: bool = true;

    fn take_stretch(
        &mut self,
        tables: &Tables<'_>,
        stretch: &Stretch,
        stack: &mut Stack,
        mut release: impl FnMut() -> P,
        budget: &mut Budget,
    ) -> Result<(), Halt<S::Error>> {
        let (bocage, builder, tasks) = &mut **self.scratch.get_or_insert_default();
        let ground = Ground { tables, frozen: stack.live() };
        bocage.clear();
        builder.build(
            bocage,
            Site { chart: &stretch.chart, ground, frozen: &[] },
            &stretch.prefix.links,
            budget,
        )?;
        if bocage.smallest_ambiguity(tables, &builder.roots, S::SEES_INSIDE_TEXT).is_some() {
            return Err(Halt::Ambiguous);
        }
        let mut replay = Replay { bocage, tables, stack, tasks, budget };
        for &root in &builder.roots.causes {
            replay.run(root, |_| 0, |_| release(), &mut self.semantics)?;
        }
        Ok(())
    }
}

/// Builds the bocage of the whole input: stretches from the chart, the rest from the stack.
pub(crate) struct EveryTree<'t, P> {
    tables: &'t Tables<'t>,
    pub bocage: Bocage,
    pub payloads: Vec<P>,
    /// One for each frame, and so in the end the root.
    pub roots: Roots,
    builder: Builder,
}

impl<'t, P> EveryTree<'t, P> {
    pub fn new(tables: &'t Tables<'t>) -> Self {
        let (bocage, roots, builder) = Default::default();
        Self { tables, bocage, payloads: Vec::new(), roots, builder }
    }

    /// A sink for the rest of a parse. The frames so far went to another, and become leaves without
    /// payloads, so its bocage is only good for explaining an ambiguity.
    pub fn above(tables: &'t Tables<'t>, stack: &Stack) -> Self {
        let mut sink = Self::new(tables);
        let settled = Children { frames: stack.live(), end: stack.end };
        for (index, frame) in settled.frames.iter().enumerate() {
            sink.bocage
                .leaves
                .push(Extent { start: frame.start, end: settled.end_before(index + 1) });
            sink.roots.causes.push(CauseKind::Leaf(LeafId(index as u32)).pack());
        }
        sink
    }
}

impl<P> Semantics<P> for EveryTree<'_, P> {
    type Error = Infallible;
    const SEES_EVERY_RULE: bool = true;
    const SEES_INSIDE_TEXT: bool = true;

    #[inline]
    fn shift(&mut self, payload: P, extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.payloads, payload)?;
        let leaf = LeafId(budget.push(&mut self.bocage.leaves, extent)?);
        budget.push(&mut self.roots.causes, CauseKind::Leaf(leaf).pack()).map(drop)
    }

    #[inline]
    fn reduce(
        &mut self,
        rule: RuleId,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        if self.tables.rules.get(rule).is_level_change {
            return Ok(());
        }
        let causes: &mut Vec<Cause> = &mut self.roots.causes;
        let first: usize = causes.len() - children.frames.len();
        let extent_to =
            |child: usize| Extent { start: children.start(), end: children.end_before(child + 1) };
        causes[first] =
            self.bocage.add_reduction(self.tables, rule, &causes[first..], extent_to, budget)?;
        causes.truncate(first + 1);
        Ok(())
    }
}

impl<P> Sink<P> for EveryTree<'_, P> {
    const NEEDS_SOURCES: bool = true;

    fn take_stretch(
        &mut self,
        tables: &Tables<'_>,
        stretch: &Stretch,
        stack: &mut Stack,
        mut release: impl FnMut() -> P,
        budget: &mut Budget,
    ) -> Result<(), Halt<Infallible>> {
        let ground = Ground { tables, frozen: stack.live() };
        let site = Site { chart: &stretch.chart, ground, frozen: &self.roots.causes };
        self.builder.build(&mut self.bocage, site, &stretch.prefix.links, budget)?;
        budget.reserve(&mut self.payloads, stretch.chart.lexemes.len())?;
        self.payloads.extend(stretch.chart.lexemes.iter().map(|_| release()));
        let Roots { causes, cyclic, has_choice } = &self.builder.roots;
        self.roots.causes.truncate(usize::from(stretch.prefix.links[0].origin));
        self.roots.causes.extend(causes);
        self.roots.cyclic = *cyclic;
        self.roots.has_choice |= has_choice;
        Ok(())
    }

    fn take_empty(
        &mut self,
        entry: Entry,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<(), Halt<Infallible>> {
        self.roots.causes.push(self.bocage.add_empty(entry, children.end, budget)?);
        Ok(())
    }
}
