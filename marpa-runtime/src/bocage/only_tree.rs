//! Reading a tree straight from the chart's sources. Most stretches have only one tree, and need no
//! bocage.
//!
//! Each item's source says where its last symbol starts. So the walk goes from right to left: it
//! reads the last child, and then the rule up to the dot before it. It gives up at the first node
//! that the chart reached in two ways.

use alloc::vec::Vec;

use super::node_map::NodeKey;
use super::{Bocage, Cause, Event, LabelKind, Replay};
use crate::chart::{Chart, Completion, Context, PrefixSymbol, SetId, Source, SourceKind};
use crate::tables::{Dotted, DottedId, Tables};
use crate::util::{Budget, Limit};

#[derive(Default)]
pub(crate) struct OnlyTree {
    /// The events from last to first, since the walk goes from right to left.
    events: Vec<Event>,
    /// The nodes that have yet to be read.
    goals: Vec<NodeKey>,
    replay: Replay,
}

impl OnlyTree {
    /// Follows `symbols` down to their tokens, and tells whether there was only one way.
    pub fn find(
        &mut self,
        chart: &Chart,
        context: Context<'_>,
        symbols: &[PrefixSymbol],
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        self.events.clear();
        self.goals.clear();
        for &PrefixSymbol { symbol, origin, end, lexeme } in symbols.iter().rev() {
            match lexeme {
                Some(lexeme) => budget.push(&mut self.events, Event::Shift(lexeme)).map(drop)?,
                None => self.seek_symbol(chart, Completion { symbol, origin }, end, budget)?,
            }
            while let Some(goal) = self.goals.pop() {
                let Some((dotted, source)) = only_way(chart, context.tables, goal) else {
                    return Ok(false);
                };
                self.follow(chart, context, goal, dotted, source, budget)?;
            }
        }
        budget.spend(self.events.len() as u64)?;
        Ok(true)
    }

    /// Takes the preferred tree of `roots` instead, where there were several ways.
    pub fn take_preferred(
        &mut self,
        bocage: &Bocage,
        tables: &Tables<'_>,
        roots: &[Cause],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.events.clear();
        for &root in roots {
            let note = |event, budget: &mut Budget| budget.push(&mut self.events, event).map(drop);
            self.replay.run((bocage, tables), root, budget, |_| 0, note)?;
        }
        self.events.reverse();
        Ok(())
    }

    /// The tree that was found, children first and left to right.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        self.events.iter().rev().copied()
    }

    #[inline(always)]
    fn follow(
        &mut self,
        chart: &Chart,
        context: Context<'_>,
        NodeKey { label, origin, end }: NodeKey,
        dotted: DottedId,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let Dotted { rule, symbol, .. } = context.tables.dotted.get(dotted);
        if let SourceKind::Leo(bottom) = source.kind() {
            return self.follow_chain(chart, context, chart.leo_bottom(bottom), end, budget);
        }
        if let LabelKind::Symbol(_) = label.kind() {
            budget.push(&mut self.events, Event::Reduce(rule))?;
        }
        match source.kind() {
            SourceKind::Token(lexeme) => {
                budget.push(&mut self.events, Event::Shift(lexeme))?;
                let split = chart.lexeme(lexeme).origin;
                self.seek_predecessor(chart, context.tables, dotted, origin, split, budget)
            }
            SourceKind::Completion(split) => {
                self.seek_predecessor(chart, context.tables, dotted, origin, split, budget)?;
                self.seek_symbol(chart, Completion { symbol, origin: split }, end, budget)
            }
            SourceKind::Stack | SourceKind::Leo(_) => Ok(()),
        }
    }

    /// Reads the completions that a Leo chain left out. None needs a test for a second way, since
    /// that would have given the top of the chain a second source.
    fn follow_chain(
        &mut self,
        chart: &Chart,
        context: Context<'_>,
        bottom: Completion,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = context.tables;
        let (first_event, first_goal) = (self.events.len(), self.goals.len());
        for step in chart.unfold(context, bottom) {
            budget.push(&mut self.events, Event::Reduce(tables.dotted.get(step.dotted).rule))?;
            let origin = step.completion.origin;
            self.seek_predecessor(chart, tables, step.dotted, origin, step.split, budget)?;
        }
        // The chain unfolds upwards.
        self.events[first_event..].reverse();
        self.goals[first_goal..].reverse();
        self.seek_symbol(chart, bottom, end, budget)
    }

    /// Adds a goal for a symbol, unless it is a frame of the stack, whose events have been sent.
    #[inline(always)]
    fn seek_symbol(
        &mut self,
        chart: &Chart,
        Completion { symbol, origin }: Completion,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if !chart.is_frame(symbol, origin, end) {
            budget.push(
                &mut self.goals,
                NodeKey { label: LabelKind::Symbol(symbol).pack(), origin, end },
            )?;
        }
        Ok(())
    }

    /// Adds a goal for the symbols before the last one of `dotted`, unless they are all frames.
    #[inline(always)]
    fn seek_predecessor(
        &mut self,
        chart: &Chart,
        tables: &Tables<'_>,
        dotted: DottedId,
        origin: SetId,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if !tables.dotted.get(dotted).is_first && end >= chart.top() {
            let label = LabelKind::Prefix(DottedId(dotted.0 - 1)).pack();
            budget.push(&mut self.goals, NodeKey { label, origin, end })?;
        }
        Ok(())
    }
}

/// The dotted rule and the source that reach `goal`, unless there are several.
#[inline(always)]
fn only_way(chart: &Chart, tables: &Tables<'_>, goal: NodeKey) -> Option<(DottedId, Source)> {
    let mut only = None;
    goal.ways(chart, tables).try_for_each(|(dotted, item)| {
        let way = (dotted, item.source);
        (item.has_one_source() && *only.get_or_insert(way) == way).then_some(())
    })?;
    only
}
