//! The LR loop's second look at a token for which the table has no plain action.
//!
//! LALR(1) lookaheads are a superset, so the table may reduce for a token that cannot come. Take
//! `s = l ";" | "(" l "aa"; l = "a" l | "a";` on `aaaa;`. After each `a` the lexer guesses `aa`.
//! Trying the reductions on the states alone shows, at the bottom of the stack, that no `(` came.
//! So `aa` is refused, and the lexer looks again without it.
//!
//! A trial costs no more than the reductions that follow it, if they do. Any other leaves the
//! stack as it was, so it notes its verdict every few frames, and a later trial stops at the first
//! note that it meets.

use alloc::vec::Vec;

use crate::lexer::{Lexer, Lookahead, Match, PatternSet, Position, Request, class_of};
use crate::stack::{Frame, KnownSteps, Units, action_of};
use crate::tables::{ClassId, LrStateId, PackedAction, Reduction, SymbolId, Tables};
use crate::util::{Budget, Limit};

/// The stack is divided into blocks of this many frames, and a trial has one note in each.
const BLOCK: usize = 8;

/// What the reductions for a token lead to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Taken,
    Refused,
    Conflict,
}

/// A symbol that a trial has reduced to: the frame where it starts, and its column of the gotos.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Reduced {
    frame: u32,
    column: u32,
    next: ClassId,
}

impl Reduced {
    fn block(self) -> usize {
        self.frame as usize / BLOCK
    }

    /// The first frame above its block. While that one stays, no frame of the block can change.
    fn guard(self) -> usize {
        (self.block() + 1) * BLOCK
    }
}

/// The reductions for one token, made on the states alone.
#[derive(Clone, Copy)]
struct Trial {
    depth: usize,
    action: PackedAction,
    next: ClassId,
    steps: u64,
}

impl Trial {
    /// Reduces until it enters another block, or else to the end.
    #[inline]
    fn next_block(
        &mut self,
        tables: &Tables<'_>,
        place: &mut Place<'_>,
    ) -> Result<Option<Reduced>, Limit> {
        while let Some(rule) = self.action.reduction() {
            let Reduction { length, column } = tables.reductions.get(rule);
            let (top, frame) = (self.depth - 1, self.depth - length as usize);
            let below = place.frames[frame].below;
            self.action =
                match place.steps.as_deref_mut().filter(|_| !tables.shape.machines.is_dense) {
                    Some(steps) => {
                        steps.goto(tables, Units::Wrapped, below, column, self.next)?.cell.action
                    }
                    None => tables.dense_goto(below, column, self.next).action,
                };
            (self.depth, self.steps) = (frame + 1, self.steps + 1);
            if frame / BLOCK < top / BLOCK {
                return Ok(Some(Reduced { frame: frame as u32, column, next: self.next }));
            }
        }
        Ok(None)
    }

    fn verdict(self) -> Verdict {
        match self.action {
            action if action.shift().is_some() || action.is_accept() => Verdict::Taken,
            action if action.is_reject() => Verdict::Refused,
            _ => Verdict::Conflict,
        }
    }
}

/// The top of the stack, and the position after its last token.
pub(super) struct Place<'a> {
    pub frames: &'a mut [Frame],
    pub state: LrStateId,
    pub position: Position,
    /// Whether the parse already knows that the text ends inside a token.
    pub has_broken_off: bool,
    pub steps: Option<&'a mut KnownSteps>,
}

impl Place<'_> {
    #[inline(always)]
    fn action(&mut self, tables: &Tables<'_>, class: ClassId) -> Result<PackedAction, Limit> {
        action_of(tables, self.steps.as_deref_mut(), self.state, class)
    }
}

#[derive(Default)]
pub(super) struct SecondLook {
    /// For each block, the verdicts of the trials that entered it.
    notes: Vec<Vec<(Reduced, Verdict)>>,
    /// Scratch space for the lexer.
    refused: Vec<SymbolId>,
    wanted: PatternSet,
    matches: Vec<Match>,
}

impl SecondLook {
    /// The token that the stack will shift and the position after it, or nothing if only the chart
    /// can tell. No action has to run for a token that then has to be read again as a shorter one.
    #[inline(never)]
    pub fn next_token(
        &mut self,
        tables: &Tables<'_>,
        mut place: Place<'_>,
        mut next: Lookahead,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<Option<(Lookahead, Position)>, Limit> {
        let from = place.position;
        let mut after = from.moved_to(next.end);
        if tables.shape.has_modes
            && let Some((guess, layout)) = lexer.guess_in_mode(tables, from, place.state, budget)?
        {
            (next, after) = (guess, Position { at: guess.end, layout, ..from });
            if place.action(tables, next.class)?.is_plain() {
                return Ok(Some((next, after)));
            }
        }
        self.refused.clear();
        match self.judge(tables, &mut place, next.class, true, budget)? {
            Verdict::Taken => return Ok(Some((next, after))),
            Verdict::Conflict => return Ok(None),
            // The class of one token has the number of that token.
            Verdict::Refused => {
                self.refused.extend(Some(SymbolId(next.class.0)).filter(|&it| tables.is_token(it)))
            }
        }
        // The scan gives what the chart's would, once every token that it finds can come.
        loop {
            self.wanted.copy_from(tables.list(tables.lr_states.get(place.state).wanted));
            self.refused.iter().for_each(|&token| self.wanted.remove(token));
            let Self { wanted, matches, .. } = self;
            let scan = lexer.choose(&mut Request { tables, from, wanted, matches, budget })?;
            if scan.needs_exact_set || scan.has_broken_off && !place.has_broken_off {
                return Ok(None);
            }
            let (mut taken, is_alone) = (0, self.matches.len() == 1);
            for index in 0..self.matches.len() {
                let token = self.matches[index].token;
                match self.judge(tables, &mut place, class_of(token), is_alone, budget)? {
                    Verdict::Refused => self.refused.push(token),
                    Verdict::Taken if taken == 0 => taken += 1,
                    _ => return Ok(None),
                }
            }
            if taken == self.matches.len() {
                let only = |&Match { start, after, token }| {
                    (Lookahead { class: class_of(token), start, end: after.at }, after)
                };
                return Ok(self.matches.first().map(only));
            }
        }
    }

    /// Tries the reductions for `next`. If it `is_alone` and is taken, they are then made.
    #[inline]
    fn judge(
        &mut self,
        tables: &Tables<'_>,
        place: &mut Place<'_>,
        next: ClassId,
        is_alone: bool,
        budget: &mut Budget,
    ) -> Result<Verdict, Limit> {
        let action = place.action(tables, next)?;
        let first = Trial { depth: place.frames.len(), action, next, steps: 0 };
        let (mut trial, mut new_blocks) = (first, 0);
        let verdict = loop {
            let Some(reduced) = trial.next_block(tables, place)? else { break trial.verdict() };
            if let Some(verdict) = self.noted(place.frames, reduced) {
                break verdict;
            }
            new_blocks += 1;
        };
        if verdict != Verdict::Taken || !is_alone {
            budget.spend(trial.steps)?;
            trial = first;
            for _ in 0..new_blocks {
                let Some(reduced) = trial.next_block(tables, place)? else { break };
                self.note(place.frames, reduced, verdict, budget)?;
            }
        }
        Ok(verdict)
    }

    fn noted(&self, frames: &[Frame], reduced: Reduced) -> Option<Verdict> {
        let notes = frames[reduced.guard()].guards_notes.then(|| &self.notes[reduced.block()])?;
        notes.iter().find(|&&(noted, _)| noted == reduced).map(|&(_, verdict)| verdict)
    }

    fn note(
        &mut self,
        frames: &mut [Frame],
        reduced: Reduced,
        verdict: Verdict,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        budget.extend_to(&mut self.notes, reduced.block() + 1, Vec::new())?;
        let notes = &mut self.notes[reduced.block()];
        if !core::mem::replace(&mut frames[reduced.guard()].guards_notes, true) {
            notes.clear();
        }
        // Most blocks get one note, so they take no room ahead.
        if notes.len() == notes.capacity() {
            budget.charge_memory(size_of::<(Reduced, Verdict)>() as u64)?;
            notes.try_reserve_exact(1).map_err(|_| Limit::Allocation)?;
        }
        notes.push((reduced, verdict));
        Ok(())
    }
}
