//! Reading a tree straight from the chart's links. Most stretches have only one, and need no bocage.

use alloc::vec::Vec;

use super::{Chart, Completion, Ground, Item, LexemeId, Link, SetId, Source, SourceKind};
use crate::limits::{Budget, Limit};
use crate::tables::{Dotted, DottedId, RuleId, SymbolId, Tables};

/// What the LR stack would have done.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Shift(LexemeId),
    Reduce(RuleId),
}

#[derive(Clone, Copy)]
enum Subject {
    Symbol(SymbolId),
    /// A rule up to a dot that is not its last.
    Prefix(DottedId),
}

/// Something between two sets that has yet to be read.
#[derive(Clone, Copy)]
struct Goal {
    subject: Subject,
    origin: SetId,
    end: SetId,
}

#[derive(Default)]
pub(crate) struct Derivation {
    /// Last first, since links run from right to left.
    events: Vec<Event>,
    goals: Vec<Goal>,
}

impl Derivation {
    /// Follows `links` down to their tokens, and tells whether there was only one way.
    pub fn find(
        &mut self,
        chart: &Chart,
        ground: Ground<'_>,
        links: &[Link],
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        self.events.clear();
        self.goals.clear();
        for &Link { symbol, origin, end, lexeme } in links.iter().rev() {
            match lexeme {
                Some(lexeme) => budget.push(&mut self.events, Event::Shift(lexeme)).map(drop)?,
                None => self.seek_symbol(chart, Completion { symbol, origin }, end, budget)?,
            }
            while let Some(goal) = self.goals.pop() {
                let Some((dotted, source)) = only_way(chart, ground.tables, goal) else {
                    return Ok(false);
                };
                self.follow(chart, ground, goal, dotted, source, budget)?;
            }
        }
        budget.spend(self.events.len() as u64)?;
        Ok(true)
    }

    /// The tree that was found, children first and left to right.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        self.events.iter().rev().copied()
    }

    #[inline(always)]
    fn follow(
        &mut self,
        chart: &Chart,
        ground: Ground<'_>,
        Goal { subject, origin, end }: Goal,
        dotted: DottedId,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let Dotted { rule, symbol, .. } = ground.tables.dotted.get(dotted);
        if let SourceKind::Leo(bottom) = source.kind() {
            return self.follow_chain(chart, ground, chart.leo_bottom(bottom), end, budget);
        }
        if let Subject::Symbol(_) = subject {
            budget.push(&mut self.events, Event::Reduce(rule))?;
        }
        match source.kind() {
            SourceKind::Token(lexeme) => {
                budget.push(&mut self.events, Event::Shift(lexeme))?;
                let split = chart.lexeme(lexeme).origin;
                self.seek_predecessor(chart, ground.tables, dotted, origin, split, budget)
            }
            SourceKind::Completion(split) => {
                self.seek_predecessor(chart, ground.tables, dotted, origin, split, budget)?;
                self.seek_symbol(chart, Completion { symbol, origin: split }, end, budget)
            }
            SourceKind::Frozen | SourceKind::Leo(_) => Ok(()),
        }
    }

    /// A second way to any step of the chain would have given its top a second source.
    fn follow_chain(
        &mut self,
        chart: &Chart,
        ground: Ground<'_>,
        bottom: Completion,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = ground.tables;
        let (first_event, first_goal) = (self.events.len(), self.goals.len());
        for step in chart.unfold(ground, bottom) {
            budget.push(&mut self.events, Event::Reduce(tables.dotted.get(step.dotted).rule))?;
            let origin = step.completion.origin;
            self.seek_predecessor(chart, tables, step.dotted, origin, step.split, budget)?;
        }
        // The chain unfolds upwards.
        self.events[first_event..].reverse();
        self.goals[first_goal..].reverse();
        self.seek_symbol(chart, bottom, end, budget)
    }

    /// Frames of the stack have had their events, here and in `seek_predecessor`.
    #[inline(always)]
    fn seek_symbol(
        &mut self,
        chart: &Chart,
        Completion { symbol, origin }: Completion,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if !chart.is_frozen(symbol, origin, end) {
            budget.push(&mut self.goals, Goal { subject: Subject::Symbol(symbol), origin, end })?;
        }
        Ok(())
    }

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
            let subject = Subject::Prefix(DottedId(dotted.0 - 1));
            budget.push(&mut self.goals, Goal { subject, origin, end })?;
        }
        Ok(())
    }
}

/// The dotted rule and the source that reach `goal`, unless there are several.
#[inline(always)]
fn only_way(chart: &Chart, tables: &Tables<'_>, goal: Goal) -> Option<(DottedId, Source)> {
    let reaches = |dotted: &DottedId| match goal.subject {
        Subject::Symbol(symbol) => tables.dotted.get(*dotted).completes == symbol,
        Subject::Prefix(prefix) => *dotted == prefix,
    };
    let mut only: Option<(DottedId, Source)> = None;
    for item in chart.items_from(goal.origin, goal.end) {
        let rules = tables.list(tables.state_details.get(item.core.state).dotted);
        for way in rules.iter().filter(reaches).map(|dotted| (dotted, item.source)) {
            if item.more != Item::ONE_SOURCE || only.replace(way).is_some_and(|other| other != way)
            {
                return None;
            }
        }
    }
    only
}
