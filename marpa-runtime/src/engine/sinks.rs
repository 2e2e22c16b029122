//! What a parse keeps: no tree, the one tree, or every tree.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::Stretch;
use crate::bocage::{Bocage, Builder, CauseKind, LeafId, Replay, Roots, Site, Task};
use crate::chart::{Derivation, Event, Ground};
use crate::forest::{Forest, Graph};
use crate::limits::{Budget, Limit};
use crate::span::{Extent, Offset};
use crate::stack::{Children, Failure, Semantics, Stack};
use crate::tables::{Entry, RuleId, Tables};

/// Takes the stack's events through its [`Semantics`], and the chart's stretches whole.
pub(crate) trait Sink<P> {
    type Error;
    type Semantics: Semantics<P, Error = Self::Error>;
    const NEEDS_SOURCES: bool;

    fn semantics(&mut self) -> &mut Self::Semantics;

    /// `release` gives the payloads of the stretch's tokens in order. The frames that the stretch
    /// covers may be overwritten, unless it is refused.
    fn take_stretch(
        &mut self,
        tables: &Tables<'_>,
        stretch: &Stretch,
        stack: &mut Stack,
        release: impl FnMut() -> P,
        budget: &mut Budget,
    ) -> Result<Receipt, Failure<Self::Error>>;

    /// The input has no token.
    fn take_empty(
        &mut self,
        entry: Entry,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Self::Error>> {
        self.semantics().reduce(entry.empty_rule, children, budget)
    }
}

/// What a sink did with a stretch.
pub(crate) enum Receipt {
    Taken,
    RefusedAsAmbiguous,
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
    type Error = Infallible;
    type Semantics = Self;
    const NEEDS_SOURCES: bool = false;

    #[inline]
    fn semantics(&mut self) -> &mut Self {
        self
    }

    fn take_stretch(
        &mut self,
        _: &Tables<'_>,
        stretch: &Stretch,
        _: &mut Stack,
        mut release: impl FnMut() -> P,
        _: &mut Budget,
    ) -> Result<Receipt, Failure<Infallible>> {
        stretch.chart.lexemes.iter().for_each(|_| drop(release()));
        Ok(Receipt::Taken)
    }
}

pub(crate) struct OneTree<S> {
    pub semantics: S,
    /// Most parses never need it.
    scratch: Option<Box<Scratch>>,
}

/// What it takes to find the tree of a stretch.
#[derive(Default)]
struct Scratch {
    derivation: Derivation,
    bocage: Bocage,
    builder: Builder,
    tasks: Vec<Task>,
}

impl<S> OneTree<S> {
    #[inline]
    pub fn new(semantics: S) -> Self {
        Self { semantics, scratch: None }
    }
}

impl<P, S: Semantics<P>> Sink<P> for OneTree<S> {
    type Error = S::Error;
    type Semantics = S;
    const NEEDS_SOURCES: bool = true;

    #[inline]
    fn semantics(&mut self) -> &mut S {
        &mut self.semantics
    }

    fn take_stretch(
        &mut self,
        tables: &Tables<'_>,
        stretch: &Stretch,
        stack: &mut Stack,
        mut release: impl FnMut() -> P,
        budget: &mut Budget,
    ) -> Result<Receipt, Failure<S::Error>> {
        let Scratch { derivation, bocage, builder, tasks } =
            &mut **self.scratch.get_or_insert_default();
        let ground = Ground { tables, frozen: stack.live() };
        if derivation.find(&stretch.chart, ground, &stretch.prefix.links, budget)? {
            for event in derivation.events() {
                match event {
                    Event::Shift(lexeme) => {
                        let extent = stretch.chart.lexeme(lexeme).extent();
                        stack.replay_shift(release(), extent, &mut self.semantics, budget)?;
                    }
                    Event::Reduce(rule) => {
                        stack.replay_reduce(tables, rule, &mut self.semantics, budget)?
                    }
                }
            }
            return Ok(Receipt::Taken);
        }
        bocage.clear();
        builder.build(
            bocage,
            Site { chart: &stretch.chart, ground, frozen: &[] },
            &stretch.prefix.links,
            budget,
        )?;
        if bocage.smallest_ambiguity(tables, &builder.roots, S::SEES_INSIDE_TEXT, budget)?.is_some()
        {
            return Ok(Receipt::RefusedAsAmbiguous);
        }
        let mut replay = Replay { bocage, tables, stack, tasks, budget };
        for &root in &builder.roots.causes {
            replay.run(root, |_| 0, |_| release(), &mut self.semantics)?;
        }
        Ok(Receipt::Taken)
    }
}

/// Builds the bocage of the whole input: stretches from the chart, the rest from the stack.
pub(crate) struct EveryTree<'t, P> {
    tables: &'t Tables<'t>,
    pub bocage: Bocage,
    payloads: Vec<P>,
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
    pub fn above(
        tables: &'t Tables<'t>,
        stack: &Stack,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut sink = Self::new(tables);
        let settled = Children { frames: stack.live(), end: stack.end };
        for (index, frame) in settled.frames.iter().enumerate() {
            sink.add_leaf(
                Extent { start: frame.start, end: settled.end_before(index + 1) },
                budget,
            )?;
        }
        Ok(sink)
    }

    #[inline]
    fn add_leaf(&mut self, extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        let leaf = LeafId(budget.push(&mut self.bocage.leaves, extent)?);
        budget.push(&mut self.roots.causes, CauseKind::Leaf(leaf).pack()).map(drop)
    }

    /// `start` is where the first token may start, and `budget` what the parse left.
    pub fn into_forest<G>(
        self,
        text: Option<&'t str>,
        start: Offset,
        budget: Budget,
    ) -> Forest<'t, G, P> {
        let Self { tables, bocage, payloads, roots, .. } = self;
        Forest::new(Graph { tables, text, bocage, roots, previous_end: start, budget }, payloads)
    }
}

impl<P> Semantics<P> for EveryTree<'_, P> {
    type Error = Infallible;
    const SEES_EVERY_RULE: bool = true;
    const SEES_INSIDE_TEXT: bool = true;

    #[inline]
    fn shift(&mut self, payload: P, extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.payloads, payload)?;
        self.add_leaf(extent, budget)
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
        let causes = &mut self.roots.causes;
        let first = causes.len() - children.frames.len();
        let extent_to =
            |child| Extent { start: children.start(), end: children.end_before(child + 1) };
        causes[first] =
            self.bocage.add_reduction(self.tables, rule, &causes[first..], extent_to, budget)?;
        causes.truncate(first + 1);
        Ok(())
    }
}

impl<P> Sink<P> for EveryTree<'_, P> {
    type Error = Infallible;
    type Semantics = Self;
    const NEEDS_SOURCES: bool = true;

    #[inline]
    fn semantics(&mut self) -> &mut Self {
        self
    }

    fn take_stretch(
        &mut self,
        tables: &Tables<'_>,
        stretch: &Stretch,
        stack: &mut Stack,
        mut release: impl FnMut() -> P,
        budget: &mut Budget,
    ) -> Result<Receipt, Failure<Infallible>> {
        let ground = Ground { tables, frozen: stack.live() };
        let site = Site { chart: &stretch.chart, ground, frozen: &self.roots.causes };
        self.builder.build(&mut self.bocage, site, &stretch.prefix.links, budget)?;
        budget.extend(&mut self.payloads, stretch.chart.lexemes.iter().map(|_| release()))?;
        let Roots { causes, cyclic, has_choice } = &self.builder.roots;
        self.roots.causes.truncate(usize::from(stretch.prefix.links[0].origin));
        budget.extend(&mut self.roots.causes, causes.iter().copied())?;
        self.roots.cyclic = *cyclic;
        self.roots.has_choice |= has_choice;
        Ok(Receipt::Taken)
    }

    fn take_empty(
        &mut self,
        entry: Entry,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        self.roots.causes.push(self.bocage.add_empty(entry, children.end, budget)?);
        Ok(())
    }
}
