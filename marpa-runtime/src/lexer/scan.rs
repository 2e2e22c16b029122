//! The scanner, which finds the match of every wanted pattern at one place.
//!
//! It runs the same DFA as the guess, but notes each accepting state on the way, and stops as soon
//! as no wanted pattern can still match.

use alloc::vec::Vec;

use super::PatternSet;
use super::checkpoints::{Checkpoints, Seen};
use crate::tables::{Accept, DEAD, DfaStateId, PatternId, Tables};
use crate::util::{Budget, Content, Limit, Offset};

/// Overlapping tokens can make a scan from every place run to the end. So past a few passes over the
/// input, reading counts as work.
const FREE_PASSES: u64 = 8;
const BYTES_PER_STEP: u64 = 4;

/// The text that is being lexed, and the budget that pays for reading it.
pub(crate) struct Lexing<'a> {
    pub tables: &'a Tables<'a>,
    pub text: Content<'a>,
    pub budget: &'a mut Budget,
}

/// A scanner records only its dead ends, unless it `RECORDS_MATCHES`. That suits only patterns of
/// which the longest match is all that counts.
#[derive(Default)]
pub(crate) struct Scanner<const RECORDS_MATCHES: bool = false> {
    /// The tokens and the skips to look for.
    pub wanted: PatternSet,
    /// The wanted patterns, and the words that decide whether a keyword stands alone.
    watched: PatternSet,
    /// The longest match so far of each pattern.
    seen: Vec<Seen>,
    /// The other matches, of tokens that are taken at every length.
    shorter: Vec<Seen>,
    checkpoints: Checkpoints,
    /// How far any scan has read.
    pub furthest: usize,
    has_broken_off: bool,
    /// How many bytes the scans have read that have not been charged to the budget.
    unpaid: u64,
}

impl<const RECORDS_MATCHES: bool> Scanner<RECORDS_MATCHES> {
    /// The distance in bytes between checkpoints. Matches are recorded where a scan may start at
    /// every offset, so each must stop soon.
    const SPACING: usize = if RECORDS_MATCHES { 4 } else { 128 };

    /// Whether a scan since the last call has met the end of the text where a wanted pattern could
    /// have gone on.
    #[inline]
    pub fn take_break(&mut self) -> bool {
        core::mem::take(&mut self.has_broken_off)
    }

    /// The end of the longest match of a `wanted` pattern at `start`, or else `start`.
    pub fn longest(&mut self, lexing: &mut Lexing<'_>, start: Offset) -> Result<Offset, Limit> {
        let mut longest = start;
        self.scan(lexing, start as usize, |_, end, _| {
            longest = longest.max(end as Offset);
            Ok(())
        })?;
        Ok(longest)
    }

    /// Calls `found` with each match of a `wanted` pattern at `start`.
    pub fn scan(
        &mut self,
        lexing: &mut Lexing<'_>,
        start: usize,
        mut found: impl FnMut(PatternId, usize, &mut Budget) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let Lexing { tables, text, .. } = *lexing;
        self.watched.copy_from(&self.wanted);
        self.seen.clear();
        self.shorter.clear();
        let reached = self.run_dfa(lexing, start)?;
        for &(accept, end) in self.shorter.iter().chain(&self.seen) {
            if accept.is_reserved || !self.wanted.contains(accept.pattern) {
                continue;
            }
            if accept.word != accept.pattern && self.is_inside_word(accept.pattern, end) {
                continue;
            }
            if let Some(extended) = extended_end(tables, accept, text, start, end) {
                self.unpaid += (extended - end) as u64;
                self.furthest = self.furthest.max(extended);
                found(accept.pattern, extended, lexing.budget)?;
            } else {
                // The function may be looking for a closing that is still to come.
                self.has_broken_off = true;
            }
        }
        lexing.budget.spend(self.steps_for_reading(start, reached))
    }

    /// Fills `seen`, and returns the offset at which it stopped.
    fn run_dfa(&mut self, lexing: &mut Lexing<'_>, start: usize) -> Result<usize, Limit> {
        let Lexing { tables, text, ref mut budget } = *lexing;
        let mut state = tables.dfa_start();
        let mut at = start;
        let mut state_at_end = None;
        loop {
            // While the state stays the same, there is nothing to note before the next checkpoint.
            if !tables.shape.takes_every_length {
                let last = (at + 1).next_multiple_of(Self::SPACING) - 1;
                while at < last && tables.dfa_step_in(state, text, at) == state {
                    at += 1;
                }
            }
            let next = tables.dfa_step_in(state, text, at);
            let may_end_here = next != state || tables.shape.takes_every_length;
            if may_end_here && at > start && text.is_char_boundary(at) {
                self.note_accepts(tables, state, at, budget)?;
            }
            if next == DEAD || (next != state && !self.is_in_reach(tables, next)) {
                break;
            }
            (state, at) = (next, at + 1);
            if at.is_multiple_of(Self::SPACING) && at - start >= Self::SPACING {
                let checkpoint = at / Self::SPACING;
                if let Some((known, its_end)) =
                    self.checkpoints.earlier_scan(checkpoint, state, &self.watched)
                {
                    state_at_end = its_end;
                    for &later in known.iter().filter(|&&(_, end)| end >= at) {
                        lengthen(&mut self.seen, later, budget)?;
                    }
                    break;
                }
                self.checkpoints.pass(checkpoint, state, budget)?;
            }
        }
        let state_at_end = state_at_end.or((at == text.len() && at > start).then_some(state));
        self.has_broken_off |= state_at_end.is_some_and(|state| self.can_go_on(tables, state));
        let matches = if RECORDS_MATCHES { self.seen.as_slice() } else { &[] };
        let checkpoint = start / Self::SPACING;
        self.checkpoints.record(checkpoint, &self.watched, (matches, state_at_end), budget)?;
        Ok(at)
    }

    /// Notes that a scan has read from `start` to `end`, and gives the steps that are due.
    fn steps_for_reading(&mut self, start: usize, end: usize) -> u64 {
        self.furthest = self.furthest.max(end);
        self.unpaid += (end - start) as u64;
        let steps = self.unpaid.saturating_sub(FREE_PASSES * self.furthest as u64) / BYTES_PER_STEP;
        self.unpaid -= steps * BYTES_PER_STEP;
        steps
    }

    /// Whether a watched pattern can match in some state after `state`.
    fn can_go_on(&self, tables: &Tables<'_>, state: DfaStateId) -> bool {
        if tables.dfa_state(state).accepts.is_empty() {
            return self.is_in_reach(tables, state);
        }
        let mut successors = (0..=u8::MAX).map(|byte| tables.dfa_step(state, byte));
        successors.any(|it| it != DEAD && self.is_in_reach(tables, it))
    }

    fn is_in_reach(&self, tables: &Tables<'_>, state: DfaStateId) -> bool {
        self.watched.meets(tables.list(tables.dfa_state(state).reach))
    }

    fn note_accepts(
        &mut self,
        tables: &Tables<'_>,
        state: DfaStateId,
        end: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for accept in tables.list(tables.dfa_state(state).accepts).iter() {
            if !self.watched.contains(accept.pattern) {
                continue;
            }
            if !RECORDS_MATCHES {
                self.checkpoints.forget_passed();
            }
            self.watched.insert(accept.word);
            if let Some(shorter) = lengthen(&mut self.seen, (accept, end), budget)?
                && tables.shape.takes_every_length
                && accept.pattern.0 < tables.shape.tokens
            {
                budget.push(&mut self.shorter, shorter)?;
            }
        }
        Ok(())
    }

    /// Whether one of the words of `keyword` matched beyond `end`.
    fn is_inside_word(&self, keyword: PatternId, end: usize) -> bool {
        let mut words = self.seen.iter().filter(|(accept, _)| accept.pattern == keyword);
        words.any(|(keyword, _)| {
            self.seen.iter().any(|&(other, far)| other.pattern == keyword.word && far > end)
        })
    }
}

/// Puts `longer` in the place of the match of the same pattern, and gives that match.
#[inline]
fn lengthen(
    seen: &mut Vec<Seen>,
    longer: Seen,
    budget: &mut Budget,
) -> Result<Option<Seen>, Limit> {
    let key = |(accept, _): &Seen| (accept.pattern, accept.word);
    match seen.iter_mut().find(|old| key(old) == key(&longer)) {
        Some(old) => Ok(Some(core::mem::replace(old, longer))),
        None => budget.push(seen, longer).map(|_| None),
    }
}

/// The end of a match after its `#[extend]` function. A length that does not fit is no match.
fn extended_end(
    tables: &Tables<'_>,
    accept: Accept,
    text: Content<'_>,
    start: usize,
    end: usize,
) -> Option<usize> {
    let Some(index) = (accept.extension as usize).checked_sub(1) else { return Some(end) };
    let more = tables.extensions.call(index, text.part(start..end), text.part(end..text.len()))?;
    let end = end.checked_add(more)?;
    text.is_char_boundary(end).then_some(end)
}
