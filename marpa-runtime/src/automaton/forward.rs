//! Reading the input with the automaton, which gives a verdict.

use alloc::vec::Vec;

use super::Job;
use super::allowance::{Allowance, GaveUp};
use super::transitions::{Row, TransitionId, Transitions};
use super::tree::Leaf;
use crate::chart::Rejection;
use crate::lexer::{Input, Lexer, Match, PatternSet, Text};
use crate::util::{Budget, Extent, Limit, Offset};

/// What the exact scan found.
enum Exact {
    Token(TransitionId, Row, Extent),
    /// The input has ended, and is accepted.
    End,
    Rejected(Rejection),
}

/// Feeds the tokens of a text to the automaton.
pub(super) struct Forward<'a> {
    job: Job<'a>,
    transitions: &'a mut Transitions,
    allowance: &'a mut Allowance,
    /// The budget of the parse, which pays for the tokens.
    budget: &'a mut Budget,
    lexer: Text<'a>,
    /// Scratch space for the exact scan.
    wanted: PatternSet,
    matches: Vec<Match>,
}

impl<'a> Forward<'a> {
    #[inline]
    pub fn new(
        job: Job<'a>,
        transitions: &'a mut Transitions,
        allowance: &'a mut Allowance,
        budget: &'a mut Budget,
    ) -> Self {
        let (lexer, wanted, matches) = (
            Text::with_setting(job.tables, job.text, job.setting),
            PatternSet::default(),
            Vec::new(),
        );
        Self { job, transitions, allowance, budget, lexer, wanted, matches }
    }

    /// Reads the start mark, the frames of the stack and the rest of the text, gives each to
    /// `note`, and returns the verdict.
    #[inline(always)]
    pub fn read(
        mut self,
        mut note: impl FnMut(Leaf, &mut Budget) -> Result<(), Limit>,
    ) -> Result<Result<(), Rejection>, GaveUp> {
        let Job { tables, entry, text, frames, mut at, .. } = self.job;
        // Tokens are not counted one by one, but none is shorter than a byte.
        self.budget.read_tokens(text.len() as u64 - u64::from(at))?;
        let nowhere = Extent { start: at, end: at };
        let (mut transition, mut row) = self.transitions.start(tables, entry, self.allowance)?;
        note(Leaf { link: transition.0, extent: nowhere }, self.budget)?;
        for &symbol in frames {
            (transition, row) = self.transitions.follow_symbols(
                tables,
                row,
                [symbol].into_iter(),
                self.allowance,
            )?;
            debug_assert!(row.is_state(), "the stack holds a viable prefix");
            note(Leaf { link: transition.0, extent: nowhere }, self.budget)?;
        }
        let (bytes, byte_columns) = (text.as_bytes(), tables.whole_byte_columns.first_256());
        loop {
            // Most bytes are a whole token whose transition is known. Any other has column 0.
            let cells = self.transitions.cells.as_slice();
            while let Some(&byte) = bytes.get(at as usize)
                && let link = row.0 + u32::from(byte_columns.get(byte).0)
                && cells[link as usize].is_state()
            {
                note(Leaf { link, extent: Extent { start: at, end: at + 1 } }, self.budget)?;
                (row, at) = (cells[link as usize], at + 1);
            }
            // As on the chart, the lexer's guess is right if the state can take it.
            let guess = self.lexer.guess(tables, at);
            let column = tables.class_columns.get(guess.class);
            let (mut transition, mut target) =
                self.transitions.follow(tables, row, column, self.allowance)?;
            let mut extent = Extent { start: guess.start, end: guess.end };
            if !target.is_state() {
                match self.read_exactly(row, at)? {
                    Exact::Token(found, its_target, its_extent) => {
                        (transition, target, extent) = (found, its_target, its_extent)
                    }
                    Exact::End => return Ok(Ok(())),
                    Exact::Rejected(rejection) => return Ok(Err(rejection)),
                }
            } else if guess.class == tables.shape.end_class() {
                return Ok(Ok(()));
            }
            note(Leaf { link: transition.0, extent }, self.budget)?;
            (row, at) = (target, extent.end);
        }
    }

    /// Looks after the offset `at` for the tokens that the state in `row` wants.
    #[inline(never)]
    fn read_exactly(&mut self, row: Row, at: Offset) -> Result<Exact, GaveUp> {
        let tables = self.job.tables;
        let goals = self.transitions.goals(tables, row);
        let awaited = goals.iter().map(|goal| tables.position_symbols.get(goal.position()));
        self.wanted.reset(tables);
        for symbol in awaited.clone() {
            self.wanted.insert_all(tables.list(tables.first_tokens.get(symbol)));
        }
        self.budget.spend(goals.len() as u64)?;
        let start =
            self.lexer.choose(tables, at, &mut self.wanted, &mut self.matches, self.budget)?;
        let Some(&Match { token, end }) = self.matches.first() else {
            let (wanted, awaited) = (self.wanted.clone(), awaited.collect());
            let has_broken_off = self.lexer.has_broken_off();
            let is_at_start = at == self.lexer.start();
            return Ok(Exact::Rejected(Rejection {
                at: start,
                wanted,
                before_conditions: Vec::new(),
                awaited,
                is_at_start,
                has_broken_off,
            }));
        };
        if token == tables.shape.end_token() {
            return Ok(Exact::End);
        }
        let tokens = self.matches.iter().map(|found| found.token);
        let (transition, target) =
            self.transitions.follow_symbols(tables, row, tokens, self.allowance)?;
        debug_assert!(target.is_state(), "a state takes the tokens that it wants");
        Ok(Exact::Token(transition, target, Extent { start, end }))
    }
}
