//! Reading the input with the automaton, which gives a verdict.

use alloc::vec::Vec;

use super::Job;
use super::allowance::{Allowance, GaveUp};
use super::transitions::{Row, TransitionId, Transitions};
use super::tree::Leaf;
use crate::chart::Rejection;
use crate::lexer::{Lexer, Match, PatternSet, Position, Request};
use crate::util::{Budget, Extent, Limit, Offset};

/// A token that the automaton has read.
#[derive(Clone, Copy)]
pub(super) struct ReadToken {
    pub transition: TransitionId,
    pub target: Row,
    pub start: Offset,
    pub after: Position,
}

/// Feeds the tokens of a text to the automaton.
pub(super) struct Forward<'a> {
    pub job: Job<'a>,
    pub transitions: &'a mut Transitions,
    pub allowance: &'a mut Allowance,
    /// The budget of the parse, which pays for the tokens.
    pub budget: &'a mut Budget,
    lexer: &'a mut dyn Lexer,
    found: Findings,
}

/// What the reading has found so far.
#[derive(Default)]
struct Findings {
    /// The last position at which the input was accepted.
    accepted_at: Option<Position>,
    has_broken_off: bool,
    /// What the last exact scan wanted and found, and where.
    wanted: PatternSet,
    matches: Vec<Match>,
    next_start: Offset,
}

impl<'a> Forward<'a> {
    #[inline]
    pub fn new(
        job: Job<'a>,
        lexer: &'a mut dyn Lexer,
        transitions: &'a mut Transitions,
        allowance: &'a mut Allowance,
        budget: &'a mut Budget,
    ) -> Self {
        Self { job, transitions, allowance, budget, lexer, found: Findings::default() }
    }

    /// Reads the start mark, the frames of the stack and the rest of the text, and gives each to
    /// `note`. Returns the position at which the input was accepted.
    #[inline(always)]
    pub fn read(
        mut self,
        mut note: impl FnMut(Leaf, &mut Budget) -> Result<(), Limit>,
    ) -> Result<Result<Position, Rejection>, GaveUp> {
        let Job { tables, text, mut from, .. } = self.job;
        let mut row = self.read_frames(&mut note)?;
        let byte_columns = tables.whole_byte_columns.first_256();
        let mut plain = &text.as_bytes()[..0];
        loop {
            if plain.len() <= from.at as usize {
                plain = &text.as_bytes()[..text.len().min(self.lexer.plain_until(from) as usize)];
            }
            // Most bytes are a whole token whose transition is known. Any other has column 0.
            let (cells, mut at) = (self.transitions.cells.as_slice(), from.at);
            while let Some(&byte) = plain.get(at as usize)
                && let link = row.0 + u32::from(byte_columns.get(byte).0)
                && cells[link as usize].is_state()
            {
                note(Leaf { link, extent: Extent { start: at, end: at + 1 } }, self.budget)?;
                (row, at) = (cells[link as usize], at + 1);
            }
            from.at = at;
            let Some(token) = self.read_token(row, from)? else {
                return Ok(self.found.accepted_at.ok_or_else(|| self.rejection(row, from)));
            };
            let extent = Extent { start: token.start, end: token.after.at };
            note(Leaf { link: token.transition.0, extent }, self.budget)?;
            (row, from) = (token.target, token.after);
        }
    }

    /// Reads the start mark and the frames, and returns the state after them.
    #[inline(always)]
    pub fn read_frames(
        &mut self,
        mut note: impl FnMut(Leaf, &mut Budget) -> Result<(), Limit>,
    ) -> Result<Row, GaveUp> {
        let Job { tables, entry, text, frames, from: Position { at, .. }, .. } = self.job;
        // Tokens are not counted one by one, but few are shorter than a byte.
        self.budget.read_tokens(text.len() as u64 - u64::from(at))?;
        let nowhere = Extent { start: at, end: at };
        let (mut transition, mut row) = self.transitions.start(tables, entry, self.allowance)?;
        note(Leaf { link: transition.0, extent: nowhere }, self.budget)?;
        for &symbol in frames {
            (transition, row) =
                self.transitions.follow_symbols(tables, row, [symbol], self.allowance)?;
            debug_assert!(row.is_state(), "the stack holds a viable prefix");
            note(Leaf { link: transition.0, extent: nowhere }, self.budget)?;
        }
        Ok(row)
    }

    /// The token after `from` that the state in `row` takes, unless the input ends there or is stuck.
    #[inline(always)]
    pub fn read_token(&mut self, row: Row, from: Position) -> Result<Option<ReadToken>, GaveUp> {
        // As on the chart, the lexer's guess is right if the state can take it.
        let tables = self.job.tables;
        let guess = self.lexer.guess(tables, from);
        let column = tables.class_columns.get(guess.class);
        let (transition, target) = self.transitions.follow(tables, row, column, self.allowance)?;
        if !target.is_state() {
            return self.read_exactly(row, from);
        }
        if guess.class == tables.shape.end_class() {
            self.found.accepted_at = Some(from);
            return Ok(None);
        }
        let (start, after) = (guess.start, from.moved_to(guess.end));
        Ok(Some(ReadToken { transition, target, start, after }))
    }

    #[inline(never)]
    fn read_exactly(&mut self, row: Row, from: Position) -> Result<Option<ReadToken>, GaveUp> {
        let tables = self.job.tables;
        let goals = self.find_wanted(row);
        self.budget.spend(goals)?;
        let Self { lexer, budget, found, .. } = self;
        let Findings { wanted, matches, .. } = found;
        let scan = lexer.choose(&mut Request { tables, from, wanted, matches, budget })?;
        found.next_start = scan.start;
        found.has_broken_off |= scan.has_broken_off;
        if let Some(end) = matches.iter().position(|it| it.token == tables.shape.end_token()) {
            matches.remove(end);
            found.accepted_at = Some(from);
        }
        let Some(&first @ Match { start, after, .. }) = matches.first() else {
            return Ok(None);
        };
        if !matches.iter().all(|other| first.ties_with(other)) {
            return Err(GaveUp::Ambiguous);
        }
        let tokens = matches.iter().map(|found| found.token);
        let (transition, target) =
            self.transitions.follow_symbols(tables, row, tokens, self.allowance)?;
        debug_assert!(target.is_state(), "a state takes the tokens that it wants");
        Ok(Some(ReadToken { transition, target, start, after }))
    }

    /// Fills `wanted` with the tokens that the state in `row` takes, and counts its goals.
    fn find_wanted(&mut self, row: Row) -> u64 {
        let tables = self.job.tables;
        self.found.wanted.reset(tables);
        self.transitions.awaited(tables, row).fold(0, |goals, symbol| {
            self.found.wanted.insert_all(tables.list(tables.first_tokens.get(symbol)));
            goals + 1
        })
    }

    #[cold]
    fn rejection(&mut self, row: Row, position: Position) -> Rejection {
        let Job { tables, frames, from, .. } = self.job;
        let wanted = core::mem::take(&mut self.found.wanted);
        self.find_wanted(row);
        Rejection {
            position,
            at: self.found.next_start,
            wanted,
            before_conditions: core::mem::take(&mut self.found.wanted),
            awaited: self.transitions.awaited(tables, row).collect(),
            is_at_start: frames.is_empty() && position == from,
            has_broken_off: self.found.has_broken_off,
        }
    }
}
