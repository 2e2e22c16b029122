//! Running the chart from the top of the stack until the stack can take over again.

use alloc::vec::Vec;

use super::Arrivals;
use crate::chart::{Chart, Ground, LexemeId, Prefix, Seed, SetId};
use crate::lexer::{Lexer, Lookahead, Match, PatternSet};
use crate::limits::{Budget, Limit};
use crate::span::Offset;
use crate::tables::{ClassId, SymbolId};

/// After a search for the end of a stretch fails, one token passes without a search for every so
/// many items that it looked at. That keeps the searches linear in all.
const ITEMS_PER_PAUSE: usize = 16;

#[derive(Default)]
pub(crate) struct Stretch {
    pub chart: Chart,
    /// What the stretch comes to.
    pub prefix: Prefix,
    /// Whether it ran to the end of the input.
    pub is_last: bool,
    /// The end of the last token read.
    pub(super) reached: Offset,
    /// After a syntax error, the tokens that could have come.
    pub(super) wanted: PatternSet,
    pub(super) matches: Vec<Match>,
    pub arrivals: Arrivals,
    /// The sets whose tokens end at different places, which one frame cannot record.
    pub(super) ragged: Vec<SetId>,
    /// The tokens that lead to the newest set.
    scanned: Vec<SymbolId>,
    /// The tokens that come after it.
    pub(super) next: Vec<SymbolId>,
    /// How many tokens are to pass before the next search for the end.
    pause: usize,
}

/// What leads to a set.
#[derive(Clone, Copy)]
enum Opening {
    Seed(Seed),
    Scan(LexemeId),
}

impl Stretch {
    /// Reads from `at` on, and gives the place of the syntax error if it meets one.
    pub(crate) fn run(
        &mut self,
        ground: Ground<'_>,
        seed: Seed,
        at: Offset,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<Option<Offset>, Limit> {
        self.reached = at;
        // The stack has just failed at the first token, so the first search comes after it.
        self.pause = if matches!(seed, Seed::TopOfStack(_)) { 1 } else { usize::MAX };
        if ground.tables.shape.overlaps {
            return self.run_overlapping(ground, seed, lexer, budget);
        }
        let mut opening = Opening::Seed(seed);
        loop {
            let (start, end) = self.add_set(ground, opening, lexer, budget)?;
            if self.next.is_empty() {
                return Ok(Some(start));
            }
            if self.is_over(ground, budget)? {
                return Ok(None);
            }
            budget.read_tokens(1)?;
            opening = Opening::Scan(self.chart.add_lexeme(start, end, budget)?);
            lexer.hold()?;
            self.reached = end;
            core::mem::swap(&mut self.scanned, &mut self.next);
        }
    }

    /// Whether the stretch can end before the `next` tokens. If so, it comes to `prefix`.
    #[inline]
    pub(super) fn is_over(
        &mut self,
        ground: Ground<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        self.is_last = self.next.first() == Some(&ground.tables.shape.end_token());
        if self.pause > 0 && !self.is_last {
            self.pause -= 1;
            return Ok(false);
        }
        let is_over = self.prefix.find(&self.chart, ground, &self.next, budget)?;
        self.pause = self.prefix.cost / ITEMS_PER_PAUSE;
        Ok(is_over)
    }

    /// Builds the next set and finds the tokens after it, if any. Gives their start and end.
    ///
    /// The set leaves out the items that the next token rules out, so that token is guessed first.
    /// If the guess proves wrong, the set is built again in full, and then says what it wants.
    #[inline]
    fn add_set(
        &mut self,
        ground: Ground<'_>,
        opening: Opening,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(Offset, Offset), Limit> {
        let tables = ground.tables;
        let Lookahead { class, start, end } = lexer.guess(tables, self.reached);
        self.next.clear();
        if class != tables.shape.unknown_class() {
            self.fill_set(ground, opening, class, budget)?;
            let tokens = tables.list(tables.classes.get(class)).iter();
            self.next.extend(tokens.filter(|&token| self.chart.takes(tables, token)));
            if !self.next.is_empty() {
                return Ok((start, end));
            }
            self.chart.drop_last_set();
        }
        self.fill_set(ground, opening, tables.shape.unknown_class(), budget)?;
        self.chart.expected(tables, self.chart.last(), &mut self.wanted);
        let start =
            lexer.choose(tables, self.reached, &mut self.wanted, &mut self.matches, budget)?;
        self.next.extend(self.matches.iter().map(|found| found.token));
        Ok((start, self.matches.first().map_or(start, |found| found.end)))
    }

    fn fill_set(
        &mut self,
        ground: Ground<'_>,
        opening: Opening,
        next: ClassId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.chart.open(ground.tables, self.reached, next, budget)?;
        match opening {
            Opening::Seed(seed) => self.chart.seed(ground, seed, budget)?,
            Opening::Scan(lexeme) => {
                for &token in &self.scanned {
                    self.chart.scan(ground, token, lexeme, budget)?;
                }
            }
        }
        self.chart.close(ground, budget)
    }
}
