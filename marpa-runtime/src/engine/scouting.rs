//! Ending a long stretch by reading ahead, so that one open choice does not slow all that follows.
//!
//! The chart lists its few viable prefixes, and the automaton's `scout` finds the one that outlives the
//! others. No parse and no syntax error can tell that those were dropped early.

use alloc::boxed::Box;

use super::Engine;
use super::policy::Attempt;
use super::sink::Keeps;
use crate::automaton::{Automaton, Bounds, Job, Scout};
use crate::lexer::Lexer;
use crate::util::{Content, Limit};

/// The items and transitions that all the searches of a parse may look at, for each byte of input
/// and beside that.
const STEPS_PER_BYTE: u64 = 8;
const FIRST_STEPS: u64 = 10_000;
/// Past the first few, there may be one scout for so many bytes that have been read. Where more are
/// needed, it is faster to let the stretch grow until the automaton takes over.
const BYTES_PER_SCOUT: u64 = 8;
const FIRST_SCOUTS: u64 = 256;
/// A scout first walks the whole stack. For each frame past this many it waits one token, so that the
/// walk never costs more than the chart has.
const FREE_FRAMES: usize = 64;

/// The part of a parse that reads ahead. Few parses have one.
pub(super) struct Scouting {
    automaton: Box<Automaton>,
    scout: Scout,
    /// What the next run of the automaton may spend.
    bounds: Bounds,
    /// Whether the automaton has given up, or the steps are used up.
    is_over: bool,
}

impl Engine<'_> {
    /// After how many tokens a stretch that begins now is to call [`scout`](Self::scout).
    pub(super) fn first_scout(&self) -> usize {
        let tokens = match &*self.scouting {
            Some(scouting) if scouting.is_over => usize::MAX,
            // A prefix that is known to be doomed can be dropped at once.
            Some(scouting) if self.stack.end < scouting.scout.horizon => 2,
            _ => self.trigger.policy.tokens_before_scouting,
        };
        tokens.max(self.stack.depth.saturating_sub(FREE_FRAMES))
    }

    /// Looks for the one viable prefix of the paused stretch that will last, and tells whether the
    /// stretch now ends with it.
    pub(super) fn scout(
        &mut self,
        text: Content<'_>,
        lexer: &mut dyn Lexer,
    ) -> Result<bool, Limit> {
        let (frames, policy, tables) = (&self.frame_symbols(), self.trigger.policy, self.tables);
        let Some(stretch) = self.stretch.as_deref_mut().map(|it| &mut **it) else {
            return Ok(false);
        };
        let scouting = self.scouting.get_or_insert_with(|| {
            let bounds = policy.bounds(Attempt::ForSpeed, Keeps::OneTree, text.len());
            let automaton = Automaton::take(tables);
            Box::new(Scouting { automaton, scout: Scout::default(), bounds, is_over: false })
        });
        let Scouting { automaton, scout, bounds, is_over } = &mut **scouting;
        let (tokens, from) = (stretch.reader.chart.lexemes.len(), stretch.reader.position);
        let all_steps = FIRST_STEPS + STEPS_PER_BYTE * text.len() as u64;
        let mut survivor = None;
        if let Some(mut prefixes) =
            stretch.prefix.find_all(&stretch.reader, tables, &mut self.budget)?
        {
            let mut most_steps = 0;
            // Reading ahead that fails once is likely to fail again, so it grows rarer.
            if tokens >= policy.tokens_before_scouting.max(stretch.next_reading_ahead) {
                (most_steps, stretch.next_reading_ahead) =
                    (all_steps.saturating_sub(scout.steps), 2 * tokens);
            }
            let job = Job { tables, entry: self.entry, text, frames, from, bounds: *bounds };
            let found =
                scout.find_survivor(automaton, job, lexer, &prefixes, most_steps, self.budget);
            (bounds.credit, *is_over) = (0, found.is_err());
            survivor = found.ok().flatten().map(|index| prefixes.swap_remove(index));
        }
        scout.steps += (stretch.prefix.cost + frames.len()) as u64;
        *is_over |= scout.steps >= all_steps
            || self.statistics.scouted >= FIRST_SCOUTS + u64::from(from.at) / BYTES_PER_SCOUT;
        let soon = tokens + 1 + tokens / 16;
        stretch.next_scout = match () {
            () if *is_over => usize::MAX,
            () if from.at < scout.horizon => soon,
            () => soon.max(stretch.next_reading_ahead),
        };
        let Some(symbols) = survivor else { return Ok(false) };
        stretch.prefix.symbols = symbols;
        // The outcome depends on tokens that the trail does not hold.
        stretch.trail.forget();
        self.statistics.scouted += 1;
        Ok(true)
    }

    /// Leaves the states that reading ahead has built to a later parse.
    pub(super) fn end_scouting(&mut self) {
        if let Some(scouting) = self.scouting.take() {
            scouting.automaton.keep(self.tables, self.trigger.policy.kept_memory);
        }
    }
}
