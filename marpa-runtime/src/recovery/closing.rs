//! The fewest tokens that finish the input from the newest set.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::reader::Reader;
use crate::chart::{Core, SetId};
use crate::limits::Limit;
use crate::tables::{DottedId, Rule, RuleId, SymbolId, Tables};

/// A number of tokens.
type Length = u32;
const ENDLESS: Length = Length::MAX;

/// The shortest text of a symbol.
#[derive(Clone, Copy)]
struct Shortest {
    length: Length,
    /// Absent for a token.
    rule: Option<RuleId>,
}

/// How the search came to an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Route {
    InNewestSet,
    /// From the start item, which has no dotted rules.
    Token(SymbolId),
    /// By finishing one of the rules of another item.
    Finishing(Core, DottedId),
}

#[derive(Default)]
pub(super) struct Closer {
    /// For each symbol. Filled at the first use.
    shortest: Vec<Shortest>,
    /// How many items the last search met.
    pub work: usize,
}

/// The symbols of a rule from the one before the dot `first` to its end.
fn symbols_from(
    tables: &Tables<'_>,
    rule: Rule,
    first: DottedId,
) -> impl DoubleEndedIterator<Item = SymbolId> {
    (first.0..rule.first_dotted.0 + rule.length).map(|dot| tables.dotted.get(DottedId(dot)).symbol)
}

fn symbols_after(tables: &Tables<'_>, dot: DottedId) -> impl DoubleEndedIterator<Item = SymbolId> {
    symbols_from(tables, tables.rules.get(tables.dotted.get(dot).rule), DottedId(dot.0 + 1))
}

impl Closer {
    /// The first `most` of those tokens, or nothing if only the error marker could finish the input.
    pub fn closing(
        &mut self,
        reader: &mut Reader<'_>,
        most: usize,
    ) -> Result<Option<Vec<SymbolId>>, Limit> {
        if self.shortest.is_empty() {
            self.measure_symbols(reader)?;
        }
        let Some(mut pending) = self.missing_symbols(reader)? else { return Ok(None) };
        let mut tokens: Vec<SymbolId> = Vec::new();
        while tokens.len() < most
            && let Some(symbol) = pending.pop()
        {
            reader.budget.spend(1)?;
            match self.shortest[usize::from(symbol)].rule.map(|it| reader.tables.rules.get(it)) {
                None => reader.budget.push(&mut tokens, symbol).map(drop)?,
                Some(rule) => {
                    pending.extend(symbols_from(reader.tables, rule, rule.first_dotted).rev());
                }
            }
        }
        Ok(Some(tokens))
    }

    fn length_of(&self, symbols: impl Iterator<Item = SymbolId>) -> Length {
        symbols.fold(0, |sum, symbol| sum.saturating_add(self.shortest[usize::from(symbol)].length))
    }

    fn measure_symbols(&mut self, reader: &mut Reader<'_>) -> Result<(), Limit> {
        let tables = reader.tables;
        self.shortest = vec![Shortest { length: ENDLESS, rule: None }; tables.symbols.iter().len()];
        for token in tables.shape.written_tokens() {
            if Some(token) != reader.marker {
                self.shortest[usize::from(token)].length = 1;
            }
        }
        let mut order: Vec<RuleId> = (0..tables.rules.iter().len() as u32).map(RuleId).collect();
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            reader.budget.spend(order.len() as u64)?;
            for &id in &order {
                let rule = tables.rules.get(id);
                let length = self.length_of(symbols_from(tables, rule, rule.first_dotted));
                let known = &mut self.shortest[usize::from(rule.lhs)];
                if rule.length > 0 && length < known.length {
                    (*known, has_changed) = (Shortest { length, rule: Some(id) }, true);
                }
            }
            // A long chain of rules settles in one pass that runs its way.
            order.reverse();
        }
        Ok(())
    }

    /// The symbols that lead from the newest set to acceptance, last first, by Dijkstra's algorithm.
    fn missing_symbols(&mut self, reader: &mut Reader<'_>) -> Result<Option<Vec<SymbolId>>, Limit> {
        let (tables, ground, last) = (reader.tables, reader.ground(), reader.chart().last());
        let mut queue: BinaryHeap<Reverse<(Length, Core, Route)>> = BinaryHeap::new();
        let items = reader.chart().items(last).iter();
        queue.extend(items.map(|item| Reverse((0, item.core, Route::InNewestSet))));
        if last == SetId(0) {
            for token in reader.awaited(last).tokens(tables).filter(|&it| Some(it) != reader.marker)
            {
                let found = |core| queue.push(Reverse((1, core, Route::Token(token))));
                reader.chart().step_all(ground, last, token, found);
            }
        }
        let mut settled: BTreeMap<Core, Route> = BTreeMap::new();
        self.work = 0;
        while let Some(Reverse((length, core, route))) = queue.pop() {
            self.work += 1;
            reader.budget.spend(1)?;
            if settled.contains_key(&core) {
                continue;
            }
            settled.insert(core, route);
            if core.accepts(tables) {
                return Ok(Some(trace_back(tables, &settled, route)));
            }
            for dot in tables.list(tables.state_details.get(core.state).dotted).iter() {
                let length = length.saturating_add(self.length_of(symbols_after(tables, dot)));
                if length < ENDLESS {
                    let finished = tables.rules.get(tables.dotted.get(dot).rule).lhs;
                    let route = Route::Finishing(core, dot);
                    let found = |next| queue.push(Reverse((length, next, route)));
                    reader.chart().step_all(ground, core.origin, finished, found);
                }
            }
        }
        Ok(None)
    }
}

fn trace_back(
    tables: &Tables<'_>,
    settled: &BTreeMap<Core, Route>,
    mut route: Route,
) -> Vec<SymbolId> {
    let mut symbols: Vec<SymbolId> = Vec::new();
    while let Route::Finishing(core, dot) = route {
        symbols.extend(symbols_after(tables, dot).rev());
        route = settled[&core];
    }
    if let Route::Token(token) = route {
        symbols.push(token);
    }
    symbols
}
