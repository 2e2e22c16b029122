//! What a parse keeps: no tree, its one tree, or every tree.

use alloc::boxed::Box;

use core::convert::Infallible;

use super::halt::Halt;
use crate::bocage::{Bocage, Builder, ChartView, Event, GuardedReplay, OnlyTree};
use crate::chart::{Chart, Context, PrefixSymbol};
use crate::stack::{Failure, Semantics, Stack, Top, Units};
use crate::tables::{Entry, LrStateId, Tables};
use crate::util::{Budget, Extent, Kept, Limit, Offset, Reusable};

/// What a sink needs of a parse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeps {
    Verdict,
    /// Only some nodes of the one tree.
    Parts,
    OneTree,
    Forest,
}

/// What parsed a stretch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Means {
    /// The chart.
    Chart {
        /// The work that its sets took.
        steps: u64,
    },
    /// The same stretch had been met before.
    Recall,
    /// The automaton, which runs to the end of the input.
    Automaton,
}

/// A stretch that has ended, as a sink gets it.
pub(crate) struct Handover<'a> {
    pub tables: &'a Tables<'a>,
    pub chart: &'a Chart,
    /// The symbols that every parse has in place of the stretch.
    pub symbols: &'a [PrefixSymbol],
    /// The stack as it was when the stretch began. A sink that takes the stretch may overwrite the
    /// frames that `symbols` cover.
    pub stack: &'a mut Stack,
    pub tree_finder: &'a mut Option<Box<Kept<TreeFinder>>>,
    pub choose_tree: Option<ChooseTree>,
}

/// The buffers for finding the tree of a stretch, which are kept from one stretch to the next.
#[derive(Default)]
pub(crate) struct TreeFinder {
    only_tree: OnlyTree,
    pub bocage: Bocage,
    builder: Builder,
}

/// Each search starts by emptying what it uses.
impl Reusable for TreeFinder {
    fn reset(&mut self) {}
}

/// [`TreeFinder::choose`], which a deterministic grammar needs only when the chart runs alone.
pub(crate) type ChooseTree =
    fn(&mut TreeFinder, ChartView<'_>, &[PrefixSymbol], bool, &mut Budget) -> Result<bool, Limit>;

impl TreeFinder {
    /// Finds the preferred tree of a stretch in its bocage, and tells whether the grammar leaves only one.
    pub fn choose(
        &mut self,
        view: ChartView<'_>,
        symbols: &[PrefixSymbol],
        looks_inside_text: bool,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let (Self { only_tree, bocage, builder }, tables) = (self, view.context.tables);
        let shape = &tables.shape;
        bocage.clear();
        match shape.takes_first && !shape.has_weights && !shape.has_cycles {
            true => builder.build_first(bocage, view, symbols, budget)?,
            false => builder.build(bocage, view, symbols, budget)?,
        }
        if bocage.smallest_ambiguity(tables, &builder.roots, looks_inside_text, budget)?.is_some() {
            return Ok(false);
        }
        only_tree.take_preferred(bocage, tables, &builder.roots.causes, budget).map(|()| true)
    }

    /// The events of the tree that was found last.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        self.only_tree.events()
    }
}

/// Takes the stack's work as the events of [`Semantics`], and the chart's a stretch at a time.
///
/// The provided methods keep one tree: they turn a stretch into events too.
pub(crate) trait Sink<P>: Semantics<P> + Sized {
    const KEEPS: Keeps = Keeps::OneTree;
    /// Whether its events run the user's actions, which can have effects and can fail.
    const RUNS_ACTIONS: bool = false;

    /// `next_payload` gives the payloads of the stretch's tokens in order.
    fn take_stretch(
        &mut self,
        Handover { tables, chart, symbols, stack, tree_finder, choose_tree }: Handover<'_>,
        mut next_payload: impl FnMut() -> P,
        budget: &mut Budget,
    ) -> Result<(), Halt<Self::Error>> {
        let finder = &mut ***tree_finder.get_or_insert_with(|| Box::new(budget.buffers()));
        let context = Context { tables, frames: stack.live() };
        let view = ChartView { chart, context, frame_nodes: &[] };
        let is_found = finder.only_tree.find(chart, context, symbols, budget)?;
        if !is_found && !Self::OBEYS_GUARDS {
            let choose = choose_tree
                .expect("the stack of a deterministic grammar leaves only errors to the chart");
            if !choose(finder, view, symbols, Self::SEES_INSIDE_TEXT, budget)? {
                return Err(Halt::Ambiguous);
            }
        } else if !is_found {
            let TreeFinder { bocage, builder, .. } = finder;
            let context = Context { tables: &tables.without_preferences(), ..context };
            bocage.clear();
            builder.build(bocage, ChartView { context, ..view }, symbols, budget)?;
            // A cycle gives endless readings, which guards do not settle.
            if builder.roots.cyclic.is_some()
                && !(tables.shape.takes_first || tables.shape.has_weights || tables.shape.has_ranks)
            {
                return Err(Halt::Ambiguous);
            }
            let mut replay = GuardedReplay { bocage, tables, chart, stack, budget };
            let unsettled = replay.run(&builder.roots.causes, next_payload, self)?;
            return unsettled.map_or(Ok(()), |node| Err(Halt::Unsettled(node)));
        }
        for event in finder.events() {
            match event {
                Event::Shift(lexeme) => {
                    let extent = chart.lexeme(lexeme).extent();
                    stack.replay_shift(next_payload(), extent, self, budget)?;
                }
                Event::Reduce(rule) => stack.replay_reduce(tables, rule, self, budget)?,
            }
        }
        Ok(())
    }

    /// Hears that a stretch is about to begin on top of this stack.
    #[inline(always)]
    fn note_pause(&mut self, _: &Stack) {}

    /// Hears, after their events, that the tokens in `extent` were not parsed by the stack's tables.
    #[inline(always)]
    fn note_stretch(&mut self, _left_in: LrStateId, _extent: Extent, _: Means) {}

    /// Takes an input that has no token. `at` is the offset of its start.
    fn take_empty(
        &mut self,
        tables: &Tables<'_>,
        entry: Entry,
        at: Offset,
        budget: &mut Budget,
    ) -> Result<(), Failure<Self::Error>> {
        self.reduce(tables, entry.empty_rule, &mut Top::new(&[], at), budget)
    }
}

/// The sink of `check`, which keeps nothing.
pub(crate) struct NoTree;

impl<P> Semantics<P> for NoTree {
    type Error = Infallible;
    const UNITS: Units = Units::OnlyWithEffect;
    const SEES_INSIDE_TEXT: bool = false;
}

impl<P> Sink<P> for NoTree {
    const KEEPS: Keeps = Keeps::Verdict;

    fn take_stretch(
        &mut self,
        Handover { chart, .. }: Handover<'_>,
        mut next_payload: impl FnMut() -> P,
        _: &mut Budget,
    ) -> Result<(), Halt<Infallible>> {
        chart.lexemes.iter().for_each(|_| drop(next_payload()));
        Ok(())
    }
}
