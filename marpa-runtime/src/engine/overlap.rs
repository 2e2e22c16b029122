//! Running the chart where tokens overlap. An earleme is then a place where a token can start.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Stretch;
use crate::chart::{Ground, LexemeId, Link, Seed, SetId};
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
        // The sets whose tokens end at different places, which one frame cannot record.
        let mut ragged: Vec<SetId> = Vec::new();
        self.chart.open(tables, self.reached, unknown, budget)?;
        self.chart.seed(ground, seed, budget)?;
        loop {
            self.chart.close(ground, budget)?;
            self.chart.expected(tables, &mut self.wanted);
            let start: Offset =
                lexer.choose(tables, self.reached, &mut self.wanted, &mut self.matches);
            self.next.clear();
            self.next.extend(self.matches.iter().map(|found| found.token));
            // While a token is under way, a parse may pass this set by.
            if arrivals.is_empty() && !self.next.is_empty() && self.is_over(ground) {
                let is_ragged = |link: &Link| ragged.binary_search(&link.end).is_ok();
                if self.is_last || !self.prefix.links.iter().any(is_ragged) {
                    return Ok(None);
                }
            }
            self.send_matches(tables, start, lexer, &mut arrivals, budget)?;
            let Some((_, tokens)) = arrivals.pop_first() else { return Ok(Some(start)) };
            let ends = tokens.iter().map(|&(_, lexeme)| self.chart.lexeme(lexeme).end);
            self.reached = ends.clone().max().unwrap_or(start);
            let is_ragged: bool = ends.min() != Some(self.reached);
            budget.read_tokens(1)?;
            self.chart.open(tables, self.reached, unknown, budget)?;
            if is_ragged {
                ragged.push(self.chart.last());
            }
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
                arriving.try_reserve(1).map_err(|_| Limit::Allocation)?;
                arriving.push((token, lexeme));
            }
        }
        Ok(())
    }
}
