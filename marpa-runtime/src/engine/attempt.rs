//! Letting the automaton finish a parse, and bringing the chart to where the automaton was stuck.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::halt::Halt;
use super::policy::{Attempt, Trigger};
use super::sink::{Keeps, Means, Sink};
use super::stretch::Ending;
use super::{Engine, Needs};
use crate::automaton::{Bounds, Job};
use crate::chart::Context;
use crate::lexer::{Input, Lexer, Position};
use crate::tables::SymbolId;
use crate::util::{Content, Extent, Limit};

/// The bytes that a resumed run is taken to have.
const SHORT_RUN: usize = 16 << 10;

impl<'t> Engine<'t> {
    /// Lets the automaton be tried, if it can give what the sink keeps. It needs a `text`, which
    /// can be read again.
    #[inline]
    pub(super) fn set_trigger(&mut self, keeps: Keeps, text: Option<Content<'_>>) {
        let shape = &self.tables.shape;
        let is_enough = keeps == Keeps::Verdict
            || (keeps != Keeps::Forest && shape.machines.automaton_finds_trees);
        self.trigger = match (self.policy, text) {
            (Some(policy), Some(text)) if shape.machines.has_automaton && is_enough => {
                // A run that is resumed is likely to be short, so it waits less for the automaton.
                let is_resumed = self.pending.is_some() && shape.machines.starts_on_automaton;
                let bytes = if is_resumed { text.len().min(SHORT_RUN) } else { text.len() };
                Trigger::new(policy, shape, self.stack.end, bytes)
            }
            _ => Trigger::NEVER,
        };
    }

    /// Tries the automaton from the top of the stack to the end of the input, and tells whether it
    /// finished the parse. If not, nothing has changed.
    #[inline(never)]
    pub(super) fn try_automaton<'i, I: Input<'i>, S: Sink<I::Payload>>(
        &mut self,
        attempt: Attempt,
        input: &mut I,
        sink: &mut S,
    ) -> Result<bool, Halt<S::Error>> {
        let (tables, policy) = (self.tables, self.trigger.policy);
        let Some((code, text)) = tables.linked.automaton.zip(input.text()) else {
            return Ok(false);
        };
        let frames = &self.frame_symbols();
        let job = self.job(text, frames, policy.bounds(attempt, S::KEEPS, text.len()));
        let mut automaton = (code.take)(tables);
        let known_transitions = automaton.transition_count();
        // An attempt that fails is not charged, so a limit that the chart keeps to still holds.
        let mut budget = self.budget;
        let outcome = match S::KEEPS {
            Keeps::Verdict => (code.check)(&mut automaton, job, input, &mut budget)
                .map(|verdict| verdict.map(|end| self.accepted_at = Some(end)).map(|()| None)),
            _ => (code.tree)(&mut automaton, job, input, !S::SEES_INSIDE_TEXT, &mut budget)
                .map(|found| found.map(Some)),
        };
        let finished = match outcome {
            Err(_) => Ok(false),
            // The actions for the text before a syntax error run, and one of them may fail first.
            Ok(Err(_)) if S::RUNS_ACTIONS && attempt == Attempt::ForSpeed => Ok(false),
            Ok(Err(mut rejection)) => {
                self.has_broken_off |= rejection.has_broken_off;
                (rejection.has_broken_off, self.is_behind) = (self.has_broken_off, true);
                Err(Halt::Syntax(Box::new(rejection)))
            }
            Ok(Ok(None)) => Ok(true),
            Ok(Ok(Some(mut tree))) => {
                let replayed =
                    tree.replay(tables, &mut self.stack, || input.take(), sink, &mut budget);
                let extent = Extent { start: job.from.at, end: self.stack.end };
                sink.note_stretch(self.state, extent, Means::Automaton);
                let ended = replayed.and_then(|()| self.take_if_empty(sink));
                ended.map(|()| true).map_err(Halt::Failed)
            }
        };
        match finished {
            Ok(false) => self.statistics.automaton_gave_up += 1,
            _ => self.statistics.automaton_finished += 1,
        }
        self.statistics.new_transitions += automaton.transition_count() - known_transitions;
        automaton.keep(tables, policy.kept_memory);
        finished
    }

    /// Brings the chart to where the automaton was stuck, if it was the automaton. The chart leaves
    /// out the detours that the automaton finds, so it reads only a little of a long text.
    pub fn catch_up(&mut self, text: Content<'_>, lexer: &mut dyn Lexer) -> Result<(), Limit> {
        let (tables, policy) = (self.tables, self.trigger.policy);
        let Some(code) = tables.linked.automaton.filter(|_| self.is_behind) else { return Ok(()) };
        let frames = &self.frame_symbols();
        let job =
            self.job(text, frames, policy.bounds(Attempt::ForGrowth, Keeps::OneTree, text.len()));
        let mut automaton = (code.take)(tables);
        let detours = (code.detours)(&mut automaton, job, lexer, &mut { self.budget });
        automaton.keep(tables, policy.kept_memory);

        self.run_chart_until_stuck(lexer, &detours.unwrap_or_default())
    }

    /// Runs only the chart from the top of the stack on, over an input that has a syntax error. It
    /// leaves out the `detours`.
    pub fn run_chart_until_stuck(
        &mut self,
        lexer: &mut dyn Lexer,
        detours: &[[Position; 2]],
    ) -> Result<(), Limit> {
        self.before_reductions = None;
        self.begin_stretch(lexer, Needs::VERDICT)?;
        let context = Context { tables: self.tables, frames: self.stack.live() };
        let reader = &mut self.stretch.get_or_insert_default().reader;
        reader.read_to_end(context, detours, lexer, &mut self.budget)?;
        (self.pending, self.is_behind) = (Some(Ending::Stuck), false);
        Ok(())
    }

    /// What the automaton is to do from the top of the stack on. `frames` are its symbols.
    pub(super) fn job<'a>(
        &self,
        text: Content<'a>,
        frames: &'a [SymbolId],
        bounds: Bounds,
    ) -> Job<'a>
    where
        't: 'a,
    {
        let from = self.top_position();
        Job { tables: self.tables, entry: self.entry, text, frames, from, bounds }
    }

    /// The symbol of each frame, which is the one that led to the LR state above it.
    pub(super) fn frame_symbols(&self) -> Vec<SymbolId> {
        let Some((_, later)) = self.stack.live().split_first() else { return Vec::new() };
        let above = later.iter().map(|frame| frame.below).chain([self.state]);
        above.map(|state| self.tables.symbol_before(state)).collect()
    }
}
