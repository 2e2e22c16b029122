//! Finding the fewest tokens that finish the input from the newest set.
//!
//! After the JSON `[{"a":` those are a value, `}` and `]`. Each item can be finished by the
//! shortest text of the symbols after its dot, and that completion leads to the items of its
//! origin's set. So this is a search for the shortest path from the newest set to an item that
//! accepts.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::editor::Editor;
use crate::chart::{ItemKey, SetId};
use crate::tables::{DottedId, Rule, RuleId, SymbolId, Tables};
use crate::util::Limit;

/// A number of tokens.
type Length = u32;
const ENDLESS: Length = Length::MAX;

/// The shortest text of a symbol.
#[derive(Clone, Copy)]
struct Shortest {
    length: Length,
    /// The rule that gives that text. A token has none.
    rule: Option<RuleId>,
}

/// How the search came to an item.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Route {
    InNewestSet,
    /// From the start item, which has no dotted rules.
    Token(SymbolId),
    /// By finishing one of the rules of another item.
    Finishing(ItemKey, DottedId),
}

#[derive(Default)]
pub(super) struct EndingSearch {
    /// The shortest text of each symbol. It is filled at the first search.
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

impl EndingSearch {
    /// The first `most` tokens of the shortest ending, or `None` if only the error marker could
    /// finish the input.
    pub fn ending(
        &mut self,
        editor: &mut Editor<'_>,
        most: usize,
    ) -> Result<Option<Vec<SymbolId>>, Limit> {
        if self.shortest.is_empty() {
            self.measure_symbols(editor)?;
        }
        let Some(mut pending) = self.missing_symbols(editor)? else { return Ok(None) };
        let mut tokens: Vec<SymbolId> = Vec::new();
        while tokens.len() < most
            && let Some(symbol) = pending.pop()
        {
            editor.budget.spend(1)?;
            match self.shortest[usize::from(symbol)].rule.map(|it| editor.tables.rules.get(it)) {
                None => editor.budget.push(&mut tokens, symbol).map(drop)?,
                Some(rule) => {
                    pending.extend(symbols_from(editor.tables, rule, rule.first_dotted).rev());
                }
            }
        }
        Ok(Some(tokens))
    }

    fn length_of(&self, symbols: impl Iterator<Item = SymbolId>) -> Length {
        symbols.fold(0, |sum, symbol| sum.saturating_add(self.shortest[usize::from(symbol)].length))
    }

    fn measure_symbols(&mut self, editor: &mut Editor<'_>) -> Result<(), Limit> {
        let tables = editor.tables;
        self.shortest = vec![Shortest { length: ENDLESS, rule: None }; tables.symbols.iter().len()];
        for token in tables.shape.written_tokens() {
            if Some(token) != editor.marker {
                self.shortest[usize::from(token)].length = 1;
            }
        }
        let mut order: Vec<RuleId> = (0..tables.rules.iter().len() as u32).map(RuleId).collect();
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            editor.budget.spend(order.len() as u64)?;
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
    fn missing_symbols(&mut self, editor: &mut Editor<'_>) -> Result<Option<Vec<SymbolId>>, Limit> {
        let (tables, context, last) = (editor.tables, editor.context(), editor.chart().last());
        let mut queue: BinaryHeap<Reverse<(Length, ItemKey, Route)>> = BinaryHeap::new();
        let items = editor.chart().items(last).iter();
        queue.extend(items.map(|item| Reverse((0, item.key, Route::InNewestSet))));
        if last == SetId(0) {
            for token in editor.awaited(last).tokens(tables).filter(|&it| Some(it) != editor.marker)
            {
                let found = |key| queue.push(Reverse((1, key, Route::Token(token))));
                editor.chart().step_all(context, last, token, found);
            }
        }
        let mut settled: BTreeMap<ItemKey, Route> = BTreeMap::new();
        self.work = 0;
        while let Some(Reverse((length, key, route))) = queue.pop() {
            self.work += 1;
            editor.budget.spend(1)?;
            if settled.contains_key(&key) {
                continue;
            }
            settled.insert(key, route);
            if key.accepts(tables) {
                return Ok(Some(trace_back(tables, &settled, route)));
            }
            for dot in tables.list(tables.state_details.get(key.state).dotted).iter() {
                let length = length.saturating_add(self.length_of(symbols_after(tables, dot)));
                if length < ENDLESS {
                    let finished = tables.rules.get(tables.dotted.get(dot).rule).lhs;
                    let route = Route::Finishing(key, dot);
                    editor.budget.spend(editor.chart().items(key.origin).len() as u64)?;
                    let found = |next| queue.push(Reverse((length, next, route)));
                    editor.chart().step_all(context, key.origin, finished, found);
                }
            }
        }
        Ok(None)
    }
}

fn trace_back(
    tables: &Tables<'_>,
    settled: &BTreeMap<ItemKey, Route>,
    mut route: Route,
) -> Vec<SymbolId> {
    let mut symbols: Vec<SymbolId> = Vec::new();
    while let Route::Finishing(key, dot) = route {
        symbols.extend(symbols_after(tables, dot).rev());
        route = settled[&key];
    }
    if let Route::Token(token) = route {
        symbols.push(token);
    }
    symbols
}
