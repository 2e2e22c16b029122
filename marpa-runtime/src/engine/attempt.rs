//! Letting the automaton finish a parse, and bringing the chart to where the automaton was stuck.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::halt::Halt;
use super::policy::{Attempt, Trigger};
use super::sink::{Keeps, Means, Sink};
use super::stretch::Ending;
use super::{Engine, Needs};
use crate::automaton::{Bounds, Job};
use crate::lexer::{Input, Lexer, Lookahead, Match, PatternSet, Position, Scan};
use crate::tables::{SymbolId, Tables};
use crate::util::{Budget, Content, Extent, Limit, Offset};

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
                Trigger::new(policy, shape, self.stack.end, text.len())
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

        self.run_chart_until_stuck(&mut WithoutDetours {
            lexer,
            detours: &detours.unwrap_or_default(),
        })
    }

    /// Runs only the chart from the top of the stack on, over an input that has a syntax error.
    pub fn run_chart_until_stuck(&mut self, lexer: &mut dyn Lexer) -> Result<(), Limit> {
        (self.trigger, self.before_reductions) = (Trigger::NEVER, None);
        self.begin_stretch(lexer, Needs::VERDICT)?;
        let ending = self.run_stretch(lexer, false)?;
        debug_assert!(ending == Ending::Stuck, "every machine finds the same syntax error");
        (self.pending, self.is_behind) = (Some(ending), false);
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
        Job {
            tables: self.tables,
            entry: self.entry,
            text,
            frames,
            from: self.top_position(),
            bounds,
        }
    }

    /// The symbol of each frame, which is the one that led to the LR state above it.
    pub(super) fn frame_symbols(&self) -> Vec<SymbolId> {
        let Some((_, later)) = self.stack.live().split_first() else { return Vec::new() };
        let above = later.iter().map(|frame| frame.below).chain([self.state]);
        above.map(|state| self.tables.symbol_before(state)).collect()
    }
}

/// A lexer that goes on from the end of each detour when it is asked at its start.
struct WithoutDetours<'a> {
    lexer: &'a mut dyn Lexer,
    detours: &'a [[Position; 2]],
}

impl WithoutDetours<'_> {
    fn past_detour(&self, from: Position) -> Position {
        let index = self.detours.binary_search_by_key(&from, |&[start, _]| start);
        index.map_or(from, |index| self.detours[index][1])
    }
}

impl Lexer for WithoutDetours<'_> {
    fn start(&self) -> Offset {
        self.lexer.start()
    }

    fn guess(&mut self, tables: &Tables<'_>, from: Position) -> Lookahead {
        match self.past_detour(from) == from {
            true => self.lexer.guess(tables, from),
            // A guess cannot tell the whole position after its token.
            false => Lookahead::unknown(tables, from.at),
        }
    }

    fn choose(
        &mut self,
        tables: &Tables<'_>,
        from: Position,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Scan, Limit> {
        self.lexer.choose(tables, self.past_detour(from), wanted, matches, budget)
    }
}
