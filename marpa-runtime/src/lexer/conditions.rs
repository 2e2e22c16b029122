//! Finding out which facts are true of a gap.

use super::PatternSet;
use super::gaps::Gap;
use super::scan::{Lexing, Scanner};
use crate::tables::{Fact, FactTest, Facts};
use crate::util::{Limit, Offset};

#[derive(Default)]
pub(super) struct Conditions {
    scanner: Scanner,
    /// The lookaheads that are known of the gap at `looked_from`.
    lookaheads: Facts,
    looked_from: Offset,
    /// A bit for each of those that more text could change.
    unsettled: u64,
    /// A bit for each fact that this scan has asked for. An earlier one may have wanted more.
    pub asked: u64,
}

impl Conditions {
    /// Removes from `terminals` those whose conditions fail in `gap`.
    pub fn drop_failing(
        &mut self,
        lexing: &mut Lexing<'_>,
        gap: Gap,
        terminals: &mut PatternSet,
    ) -> Result<(), Limit> {
        let tables = lexing.tables;
        for (fact, test) in (0..).map(Fact).zip(tables.fact_tests.iter()) {
            let [if_true, if_false] = [test.if_true, test.if_false].map(|it| tables.list(it));
            if terminals.meets(if_true) || terminals.meets(if_false) {
                let is_true = self.is_true(lexing, gap, fact)?;
                terminals.remove_all(if is_true { if_false } else { if_true });
            }
        }
        Ok(())
    }

    /// It tests every fact, so that [`unsettled`](Self::unsettled) knows of them all.
    #[inline]
    pub fn all_hold(
        &mut self,
        lexing: &mut Lexing<'_>,
        gap: Gap,
        facts: Facts,
    ) -> Result<bool, Limit> {
        Fact::among(facts.known).try_fold(true, |all, fact| {
            Ok(all & (Some(self.is_true(lexing, gap, fact)?) == facts.get(fact)))
        })
    }

    /// A bit for each lookahead that was tested after `at`, and has met the end of the text.
    #[inline]
    pub fn unsettled(&self, at: Offset) -> u64 {
        if self.looked_from == at { self.unsettled & self.asked } else { 0 }
    }

    fn is_true(&mut self, lexing: &mut Lexing<'_>, gap: Gap, fact: Fact) -> Result<bool, Limit> {
        if self.looked_from != gap.extent.start {
            (self.looked_from, self.lookaheads, self.unsettled) =
                (gap.extent.start, Facts::NONE, 0);
        }
        self.asked |= fact.bit();
        if let Some(value) = gap.facts(lexing.text).get(fact).or(self.lookaheads.get(fact)) {
            return Ok(value);
        }
        let tables = lexing.tables;
        let FactTest { looks_for, skips, .. } = tables.fact_tests.get(fact);
        self.scanner.wanted.copy_from(tables.list(tables.skip_sets.get(skips).skips));
        let mut start = gap.extent.start;
        while let end = self.scanner.longest(lexing, start)?
            && end > start
        {
            start = end;
        }
        self.scanner.wanted.copy_from(tables.list(looks_for));
        let value = self.scanner.longest(lexing, start)? > start;
        self.lookaheads = self.lookaheads.with(fact, value);
        if self.scanner.take_break() || start as usize == lexing.text.len() {
            self.unsettled |= fact.bit();
        }
        Ok(value)
    }
}
