//! Running the chart where tokens overlap. An earleme is then a place where a token can start.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Stretch;
use crate::chart::{Ground, LexemeId, Seed};
use crate::lexer::{Lexer, Match, PatternSet};
use crate::limits::{Budget, Limit};
use crate::span::Offset;
use crate::tables::{ClassId, SymbolId, Tables};

/// The tokens that await the earleme at which they arrive.
type Arrivals = BTreeMap<Offset, Vec<(SymbolId, LexemeId)>>;

impl Stretch {
    pub(super) fn run_overlapping(
        &mut self,
        ground: Ground<'_>,
        seed: Seed,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<Option<Offset>, Limit> {
        let tables: &Tables<'_> = ground.tables;
        let unknown: ClassId = tables.shape.unknown_class();
        let mut arrivals = Arrivals::new();
        self.chart.open(self.reached, unknown, budget)?;
        self.chart.seed(ground, seed, budget)?;
        loop {
            self.chart.close(ground, budget)?;
            self.chart.expected(tables, &mut self.wanted);
            let start: Offset =
                lexer.choose(tables, self.reached, &mut self.wanted, &mut self.matches);
            let end_of_input: SymbolId = tables.shape.end_token();
            if self.matches.first().is_some_and(|found| found.token == end_of_input) {
                self.is_last = self.prefix.find(&self.chart, ground, &[end_of_input]);
                return Ok(None);
            }
            self.send_matches(tables, start, lexer, &mut arrivals, budget)?;
            let Some((_, tokens)) = arrivals.pop_first() else { return Ok(Some(start)) };
            let ends = tokens.iter().map(|&(_, lexeme)| self.chart.lexeme(lexeme).end);
            self.reached = ends.max().unwrap_or(start);
            budget.read_tokens(1)?;
            self.chart.open(self.reached, unknown, budget)?;
            for (token, lexeme) in tokens {
                self.chart.scan(ground, token, lexeme, budget)?;
            }
        }
    }

    /// Files each match under the place where the skips after it end.
    fn send_matches(
        &mut self,
        tables: &Tables<'_>,
        start: Offset,
        lexer: &mut dyn Lexer,
        arrivals: &mut Arrivals,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut only_the_end = PatternSet::default();
        only_the_end.reset(tables);
        only_the_end.insert(tables.shape.end_token());
        for tied in self.matches.chunk_by(|a, b| a.end == b.end) {
            let lexeme: LexemeId = self.chart.add_lexeme(start, tied[0].end, budget)?;
            let earleme: Offset =
                lexer.choose(tables, tied[0].end, &mut only_the_end, &mut Vec::new());
            let arriving = arrivals.entry(earleme).or_default();
            for &Match { token, .. } in tied {
                budget.push(arriving, (token, lexeme))?;
            }
        }
        Ok(())
    }
}
