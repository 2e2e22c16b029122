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
//! This walks back as [`ViablePrefix`](super::ViablePrefix) does, but over dotted rules, of which it
//! drops the losers at each set.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Chart, Context, Item, PrefixSymbol, Reader, SetId, Source, SourceKind};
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
    fn before(self) -> Self {
        Self { dotted: DottedId(self.dotted.0 - 1), ..self }
    }

    fn awaited(self, tables: &Tables<'_>) -> SymbolId {
        tables.dotted.get(DottedId(self.dotted.0 + 1)).symbol
    }
}

/// Fills `symbols` with a viable prefix that the `wanted` reading of any input has, and tells whether
/// there is one.
pub(crate) fn find_preferred_prefix(
    reader: &Reader,
    Context { tables, .. }: Context<'_>,
    wanted: Wanted,
    symbols: &mut Vec<PrefixSymbol>,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let mut search = Search { reader, chart: &reader.chart, tables, wanted, cost: 0 };
    symbols.clear();
    let is_found = search.walk_back(symbols).is_some();
    symbols.reverse();
    budget.spend(search.cost as u64 / 4).map(|()| is_found)
}

struct Search<'a> {
    reader: &'a Reader,
    chart: &'a Chart,
    tables: &'a Tables<'a>,
    wanted: Wanted,
    /// How many items it has looked at.
    cost: usize,
}

impl<'a> Search<'a> {
    fn walk_back(&mut self, symbols: &mut Vec<PrefixSymbol>) -> Option<()> {
        let (tables, mut end) = (self.tables, self.chart.last());
        let tokens: Vec<_> = self.reader.next.iter().map(|next| next.token).collect();
        let mut needed: Vec<_> = self.items(end)?.flat_map(|item| readings(tables, item)).collect();
        needed.retain(|reading| tables.can_begin_with(reading.awaited(tables), &tokens));
        loop {
            self.drop_losers(&mut needed);
            // Only the start item has no dotted rule.
            let Some((&first, others)) = needed.split_first() else { return Some(()) };
            let (symbol, source) = self.last_step(first, end)?;
            for &other in others {
                self.last_step(other, end).filter(|&step| step == (symbol, source))?;
            }
            let lexeme = match source.kind() {
                SourceKind::Stack => return Some(()),
                SourceKind::Token(lexeme) => Some(lexeme),
                _ => None,
            };
            let origin = self.split(source, end);
            symbols.push(PrefixSymbol { symbol, origin, end, lexeme });
            if origin < self.chart.top() {
                return Some(());
            }
            (needed, end) = (self.predecessors(&needed, symbol, origin)?, origin);
        }
    }

    fn items(&mut self, set: SetId) -> Option<impl Iterator<Item = &'a Item> + use<'a>> {
        self.cost += self.chart.items(set).len();
        (self.cost <= MOST_ITEMS).then(|| self.chart.items(set).iter())
    }

    /// Keeps, of the readings that must end together, only those that no other is preferred to.
    fn drop_losers(&self, needed: &mut Vec<Reading>) {
        let tables = self.tables;
        let takes_any = self.wanted == Wanted::Any;
        let future_and_merit = |&Reading { origin, dotted }: &Reading| {
            let Dotted { rule, remainder, .. } = tables.dotted.get(dotted);
            let rule = tables.rules.get(rule);
            let order = (tables.shape.takes_first || takes_any).then_some(rule.order);
            (
                (origin, rule.lhs, remainder),
                (Reverse(rule.rank), order, takes_any.then_some(dotted)),
            )
        };
        sort(needed);
        needed.dedup();
        let all: Vec<_> = needed.iter().map(future_and_merit).collect();
        let mut own = all.iter();
        needed.retain(|_| {
            own.next().is_some_and(|own| !all.iter().any(|it| it.0 == own.0 && it.1 < own.1))
        });
    }

    /// The last symbol of `reading`, and the way in which the wanted reading matches it.
    fn last_step(&mut self, reading: Reading, end: SetId) -> Option<(SymbolId, Source)> {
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
        Some((symbol, sources.into_iter().find(|&it| self.split(it, end) == split)?))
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
            let split = self.split(source, end);
            let mut starts = match self.tables.dotted.get(reading.dotted).is_first {
                true => Vec::new(),
                false => self.greediest_starts(reading.before(), split, most.checked_sub(1)?)?,
            };
            starts.push(split);
            best = best.max(Some(starts));
        }
        best
    }

    fn sources(&mut self, reading: Reading, end: SetId) -> Option<Vec<Source>> {
        let (chart, tables) = (self.chart, self.tables);
        let holders = self.items(end)?.filter(|item| item.key.origin == reading.origin);
        let holders = holders.filter(|item| readings(tables, item).any(|it| it == reading));
        let mut sources: Vec<_> = holders.flat_map(|item| chart.sources(item)).collect();
        sort(&mut sources);
        sources.dedup();
        Some(sources)
    }

    /// The set at which the symbol of `source` starts.
    fn split(&self, source: Source, end: SetId) -> SetId {
        match source.kind() {
            SourceKind::Completion(split) => split,
            SourceKind::Token(lexeme) => self.chart.lexeme(lexeme).origin,
            SourceKind::Stack => SetId(end.0 - 1),
            SourceKind::Leo(_) => unreachable!("the top of a Leo chain awaits nothing"),
        }
    }

    /// The readings of `set` that lead to those `needed` over `symbol`, and perhaps a few more.
    fn predecessors(
        &mut self,
        needed: &[Reading],
        symbol: SymbolId,
        set: SetId,
    ) -> Option<Vec<Reading>> {
        let tables = self.tables;
        let has_begun = |it: &&Reading| !tables.dotted.get(it.dotted).is_first;
        let mut found: Vec<_> = needed.iter().filter(has_begun).map(|it| it.before()).collect();
        for item in self.items(set)? {
            let predicted = tables.transition(
                tables.predicted_row(tables.states.get(item.key.state), symbol),
                symbol,
            );
            let rules = predicted
                .into_iter()
                .flat_map(|it| tables.list(tables.state_details.get(it).dotted).iter());
            if rules.map(|dotted| Reading { origin: set, dotted }).any(|it| needed.contains(&it)) {
                found.extend(
                    readings(tables, item).filter(|it| !tables.is_token(it.awaited(tables))),
                );
            }
        }
        Some(found)
    }
}

fn readings<'t>(tables: &'t Tables<'_>, item: &Item) -> impl Iterator<Item = Reading> + use<'t> {
    let (origin, tables) = (item.key.origin, tables as &'t Tables<'t>);
    let rules = tables.list(tables.state_details.get(item.key.state).dotted).iter();
    let unfinished = rules.filter(|&it| tables.is_token(tables.dotted.get(it).completes));
    unfinished.map(move |dotted| Reading { origin, dotted })
}
