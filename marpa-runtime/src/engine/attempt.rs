//! Letting the automaton finish a parse.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Engine;
use super::halt::Halt;
use super::policy::{Attempt, Trigger};
use super::sink::{Keeps, Means, Sink};
use crate::automaton::Job;
use crate::lexer::Input;
use crate::tables::SymbolId;
use crate::util::Content;
use crate::util::Extent;

impl Engine<'_> {
    /// Lets the automaton be tried, if it can give what the sink keeps. It needs a `text`, which
    /// can be read again.
    #[inline]
    pub(super) fn set_trigger(&mut self, keeps: Keeps, text: Option<Content<'_>>) {
        let shape = &self.tables.shape;
        let is_enough = keeps == Keeps::Verdict
            || (keeps != Keeps::Forest && shape.machines.automaton_finds_trees);
        self.trigger = match (self.policy, text) {
            (Some(policy), Some(text)) if shape.machines.has_automaton && is_enough => {
                Trigger::new(policy, shape, text.len())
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
        let (frames, bounds) =
            (&self.frame_symbols(), policy.bounds(attempt, S::KEEPS, text.len()));
        let job = Job {
            tables,
            entry: self.entry,
            text,
            setting: input.setting(),
            frames,
            at: self.stack.end,
            bounds,
        };
        let mut automaton = (code.take)(tables);
        let known_transitions = automaton.transition_count();
        // An attempt that fails is not charged, so a limit that the chart keeps to still holds.
        let mut budget = self.budget;
        let outcome = match S::KEEPS {
            Keeps::Verdict => {
                (code.check)(&mut automaton, job, &mut budget).map(|verdict| verdict.map(|()| None))
            }
            _ => (code.tree)(&mut automaton, job, !S::SEES_INSIDE_TEXT, &mut budget)
                .map(|found| found.map(Some)),
        };
        let finished = match outcome {
            Err(_) => Ok(false),
            // The actions for the text before a syntax error run, and one of them may fail first.
            Ok(Err(_)) if S::RUNS_ACTIONS && attempt == Attempt::ForSpeed => Ok(false),
            Ok(Err(rejection)) => Err(Halt::Syntax(Box::new(rejection))),
            Ok(Ok(None)) => Ok(true),
            Ok(Ok(Some(mut tree))) => {
                let replayed =
                    tree.replay(tables, &mut self.stack, || input.take(tables), sink, &mut budget);
                sink.note_stretch(
                    self.state,
                    Extent { start: job.at, end: self.stack.end },
                    Means::Automaton,
                );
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

    /// The symbol of each frame, which is the one that led to the LR state above it.
    pub(super) fn frame_symbols(&self) -> Vec<SymbolId> {
        let Some((_, later)) = self.stack.live().split_first() else { return Vec::new() };
        let above = later.iter().map(|frame| frame.below).chain([self.state]);
        above.map(|state| self.tables.symbol_before(state)).collect()
    }
}
