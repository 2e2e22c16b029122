//! Ending a stretch at a choice that is still open, but whose winner is already certain.
//!
//! After `a.m(` in Java, two rules are alive until the arguments end, however long those are:
//!
//! ```text
//! call = TypeName       "." NAME "(" • arguments ")"
//! call = ExpressionName "." NAME "(" • arguments ")"
//! ```
//!
//! They have the same origin and await the same symbols, so either both are finished or neither is.
//! Ranks or `first` would then choose the first, and a verdict needs only one. So the second can be
//! dropped now. Likewise, where one dotted rule was reached in two ways, the rest of the rule has no
//! say in which way `first` takes.
//!
//! An item holds several dotted rules, of which some may be needed and others not. So beside the
//! needed items of the [`ViablePrefix`] this keeps the needed dotted rules, and drops the losers at
//! each set.

use alloc::vec::Vec;

use super::viable_prefix::LastMatch;
use super::{Chart, Item, Reader, SetId, Source, ViablePrefix};
use crate::tables::{Dotted, DottedId, SymbolId, Tables};
use crate::util::{Budget, Limit, sort};

/// A search gives up once it has looked at this many items.
const MOST_ITEMS: usize = 4000;
/// The ways to reach a dotted rule are compared only up to this many symbols back.
const MOST_SYMBOLS: usize = 32;

/// Which reading a parse wants, where there are several.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Any,
    /// The one that ranks and `first` choose.
    Preferred,
}

/// A dotted rule that is not finished, and its origin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reading {
    origin: SetId,
    dotted: DottedId,
}

impl Reading {
    fn moved(self, symbols: i32) -> Self {
        Self { dotted: DottedId(self.dotted.0.wrapping_add_signed(symbols)), ..self }
    }

    fn awaited(self, tables: &Tables<'_>) -> SymbolId {
        tables.dotted.get(self.moved(1).dotted).symbol
    }
}

/// Finds a viable prefix that the `wanted` reading of any input has, and tells whether there is one.
pub(crate) fn find_preferred_prefix(
    prefix: &mut ViablePrefix,
    reader: &Reader,
    tables: &Tables<'_>,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let chart = &reader.chart;
    let mut search = Search { chart, tables, wanted, needed: Vec::new(), cost: 0 };
    prefix.begin(reader, tables, budget)?;
    let is_found = prefix.walk(chart, tables, budget, |prefix, end| search.choose(prefix, end))?;
    budget.spend(search.cost as u64 / 4).map(|()| is_found)
}

struct Search<'a> {
    chart: &'a Chart,
    tables: &'a Tables<'a>,
    wanted: Wanted,
    /// The readings of one set that may lead to the wanted one, sorted.
    needed: Vec<Reading>,
    /// How many items it has looked at.
    cost: usize,
}

impl Search<'_> {
    /// The last match at the set `end`, if the readings that can still win agree on it.
    fn choose(&mut self, prefix: &mut ViablePrefix, end: SetId) -> Option<LastMatch> {
        let (tables, needed) = (self.tables, self.winners(prefix)?);
        // Only the start item has no dotted rule.
        let Some((&first, others)) = needed.split_first() else {
            return prefix.shared_match(tables);
        };
        let shared = self.last_match(first, end)?;
        others.iter().try_for_each(|&it| (self.last_match(it, end)? == shared).then_some(()))?;
        prefix
            .needed
            .retain(|item| readings(tables, item).any(|it| needed.binary_search(&it).is_ok()));
        self.needed = needed;
        Some(shared)
    }

    /// The readings of the needed items that lead on and that no other beats, sorted.
    fn winners(&self, prefix: &ViablePrefix) -> Option<Vec<Reading>> {
        let (tables, later) = (self.tables, &self.needed);
        let is_predicted = later.iter().any(|it| tables.dotted.get(it.dotted).is_first);
        let leads_on = |it: &Reading| match it.awaited(tables) {
            awaited if prefix.symbols.is_empty() => tables.can_begin_with(awaited, &prefix.tokens),
            // It may be the one that has predicted a later reading.
            awaited if is_predicted && !tables.is_token(awaited) => true,
            _ => later.binary_search(&it.moved(1)).is_ok(),
        };
        let items = Some(&prefix.needed).filter(|it| it.len() <= MOST_ITEMS)?.iter();
        let mut all: Vec<_> = items.flat_map(|it| readings(tables, it)).filter(leads_on).collect();
        sort(&mut all);
        all.dedup();
        let mut winners = Vec::new();
        for rivals in all.chunk_by(|a, b| a.origin == b.origin) {
            winners.extend(rivals.iter().filter(|it| !rivals.iter().any(|by| self.beats(by, it))));
        }
        Some(winners)
    }

    /// Whether two readings of one origin must end together, and `winner` is then the wanted one.
    fn beats(&self, winner: &Reading, loser: &Reading) -> bool {
        let tables = self.tables;
        let [one, other] = [winner, loser].map(|it| tables.dotted.get(it.dotted));
        if one.remainder != other.remainder {
            return false;
        }
        let [one, other] = [one, other].map(|it| tables.rules.get(it.rule));
        let is_better = match self.wanted {
            Wanted::Any => (one.standing, winner) < (other.standing, loser),
            Wanted::Preferred => one.standing.beats(other.standing, tables.shape.takes_first),
        };
        one.lhs == other.lhs && is_better
    }

    /// The last symbol of `reading`, and the way in which the wanted reading matches it.
    fn last_match(&mut self, reading: Reading, end: SetId) -> Option<LastMatch> {
        let Dotted { symbol, rule, .. } = self.tables.dotted.get(reading.dotted);
        let sources = self.sources(reading, end)?;
        if sources.len() == 1 || self.wanted == Wanted::Any {
            return Some((symbol, *sources.first()?));
        }
        // The turns of a repetition are compared one by one, which takes the bocage.
        if !self.tables.shape.takes_first || self.tables.rules.get(rule).continues_list {
            return None;
        }
        let split = self.greediest_starts(reading, end, MOST_SYMBOLS)?.pop()?;
        Some((symbol, sources.into_iter().find(|&it| self.chart.split(it, end) == split)?))
    }

    /// Where the symbols of `reading` start, if each in turn is as long as it can be.
    fn greediest_starts(
        &mut self,
        reading: Reading,
        end: SetId,
        most: usize,
    ) -> Option<Vec<SetId>> {
        if end < self.chart.top() {
            return Some((reading.origin.0..end.0).map(SetId).collect());
        }
        let mut best = None;
        for source in self.sources(reading, end)? {
            let split = self.chart.split(source, end);
            let mut starts = match self.tables.dotted.get(reading.dotted).is_first {
                true => Vec::new(),
                false => self.greediest_starts(reading.moved(-1), split, most.checked_sub(1)?)?,
            };
            starts.push(split);
            best = best.max(Some(starts));
        }
        best
    }

    fn sources(&mut self, reading: Reading, end: SetId) -> Option<Vec<Source>> {
        let (chart, tables) = (self.chart, self.tables);
        self.cost += chart.items(end).len();
        let holders = chart.items(end).iter().filter(|item| item.key.origin == reading.origin);
        let holders = holders.filter(|item| readings(tables, item).any(|it| it == reading));
        let mut sources: Vec<_> = holders.flat_map(|item| chart.sources(item)).collect();
        sort(&mut sources);
        sources.dedup();
        (self.cost <= MOST_ITEMS).then_some(sources)
    }
}

fn readings<'t>(tables: &'t Tables<'_>, item: &Item) -> impl Iterator<Item = Reading> + use<'t> {
    let (origin, tables) = (item.key.origin, tables as &'t Tables<'t>);
    let rules = tables.list(tables.state_details.get(item.key.state).dotted).iter();
    let unfinished = rules.filter(|&it| tables.is_token(tables.dotted.get(it).completes));
    unfinished.map(move |dotted| Reading { origin, dotted })
}
