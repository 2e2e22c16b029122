//! Running the chart where tokens overlap.

use super::{Arrival, Stretch};
use crate::chart::{Ground, Link, Seed};
use crate::lexer::Lexer;
use crate::limits::{Budget, Limit};
use crate::span::Offset;

impl Stretch {
    pub(super) fn run_overlapping(
        &mut self,
        ground: Ground<'_>,
        seed: Seed,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<Option<Offset>, Limit> {
        let tables = ground.tables;
        self.arrivals.clear();
        self.ragged.clear();
        self.chart.open(tables, self.reached, tables.shape.unknown_class(), budget)?;
        self.chart.seed(ground, seed, budget)?;
        loop {
            self.chart.close(ground, budget)?;
            self.chart.expected(tables, self.chart.last(), &mut self.wanted);
            let start =
                lexer.choose(tables, self.reached, &mut self.wanted, &mut self.matches, budget)?;
            if self.can_hand_back(ground, budget)? {
                return Ok(None);
            }
            for tied in self.matches.chunk_by(|a, b| a.end == b.end) {
                let lexeme = self.chart.add_lexeme(start, tied[0].end, budget)?;
                self.arrivals.send(tables, lexeme, tied, lexer, budget)?;
            }
            if self.arrivals.is_empty() {
                return Ok(Some(start));
            }
            self.scan_nearest(ground, budget)?;
        }
    }

    fn can_hand_back(&mut self, ground: Ground<'_>, budget: &mut Budget) -> Result<bool, Limit> {
        // While a token is on its way, a parse may pass this set by.
        if !self.arrivals.is_empty() || self.matches.is_empty() {
            return Ok(false);
        }
        self.next.clear();
        budget.extend(&mut self.next, self.matches.iter().map(|found| found.token))?;
        self.next.sort_unstable();
        self.next.dedup();
        let is_over = self.is_over(ground, budget)?;
        let is_ragged = |link: &Link| self.ragged.binary_search(&link.end).is_ok();
        Ok(is_over && (self.is_last || !self.prefix.links.iter().any(is_ragged)))
    }

    /// Opens the set of the nearest earleme.
    fn scan_nearest(&mut self, ground: Ground<'_>, budget: &mut Budget) -> Result<(), Limit> {
        let any_token = ground.tables.shape.unknown_class();
        let arrived = self.arrivals.receive(budget)?;
        let ends = arrived.iter().map(|arrival| self.chart.lexeme(arrival.lexeme).end);
        self.reached = ends.clone().max().unwrap_or(self.reached);
        let is_ragged = ends.min() != Some(self.reached);
        budget.read_tokens(1)?;
        self.chart.open(ground.tables, self.reached, any_token, budget)?;
        if is_ragged {
            budget.push(&mut self.ragged, self.chart.last())?;
        }
        for &Arrival { lexeme, token } in arrived {
            self.chart.scan(ground, token, lexeme, budget)?;
        }
        Ok(())
    }
}
