//! Finding the fewest tokens that finish the input from the newest set.
//!
//! After the JSON `[{"a":` those are a value, `}` and `]`. Each item can be finished by the
//! shortest text of the symbols after its dot, and that completion leads to the items of its
//! origin's set. So this is a search for the shortest path from the newest set to an item that
//! accepts, by Dijkstra's algorithm.
//!
//! Of two endings of one length, the one with the earlier token wins. The items themselves have no
//! say, since they depend on which machines have run.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::iter::successors;

use crate::chart::{Chart, Context, ItemKey, SetId};
use crate::lexer::PatternSet;
use crate::tables::{DottedId, ERROR_MARKER, Rule, RuleId, SymbolId, Tables, ids};
use crate::util::{Budget, Limit, PairMap};

/// A number of tokens.
type Length = u32;
const ENDLESS: Length = Length::MAX;
const MANY_ITEMS: usize = 10_000;

/// The shortest text of a symbol.
#[derive(Clone, Copy)]
struct Shortest {
    length: Length,
    /// The rule that gives that text. A token has none.
    rule: Option<RuleId>,
}

ids! {
    /// A sequence of tokens, as one more than its index in `Sequences::all`. The empty one is 0.
    SequenceId(u32);
}

/// Sequences of tokens as a trie, so that equal ones have the same number.
#[derive(Default)]
struct Sequences {
    /// Each is a shorter sequence and one more token.
    all: Vec<(SequenceId, SymbolId)>,
    known: PairMap<SequenceId>,
}

impl Sequences {
    fn extended(
        &mut self,
        shorter: SequenceId,
        token: SymbolId,
        budget: &mut Budget,
    ) -> Result<SequenceId, Limit> {
        if let Some(known) = self.known.get((shorter.0, token.0)) {
            return Ok(known);
        }
        let longer = SequenceId(budget.push(&mut self.all, (shorter, token))? + 1);
        self.known.insert((shorter.0, token.0), longer, budget).map(|()| longer)
    }

    /// The sequence without its last token and that token, then the same for the shorter one.
    fn steps_back(&self, sequence: SequenceId) -> impl Iterator<Item = (SequenceId, SymbolId)> {
        let split = |it: SequenceId| usize::from(it).checked_sub(1).map(|index| self.all[index]);
        successors(split(sequence), move |&(shorter, _)| split(shorter))
    }

    /// Orders two sequences of one length by the first token in which they differ.
    fn compare(&self, one: SequenceId, other: SequenceId) -> Ordering {
        let mut steps = self.steps_back(one).zip(self.steps_back(other));
        steps.find(|(a, b)| a.0 == b.0).map_or(Ordering::Equal, |(a, b)| a.1.cmp(&b.1))
    }
}

#[derive(Default)]
pub(super) struct EndingSearch {
    /// The shortest text of each symbol. It is filled at the first search.
    shortest: Vec<Shortest>,
    /// What the last search cost. How many items it meets depends on the machines that have run, so
    /// unless those are very many this is the length of the ending.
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

impl EndingSearch {
    /// The first `most` tokens of the shortest ending, or `None` if only the error marker could
    /// finish the input.
    pub fn ending(
        &mut self,
        (chart, context): (&Chart, Context<'_>),
        most: Length,
        budget: &mut Budget,
    ) -> Result<Option<Vec<SymbolId>>, Limit> {
        let tables = context.tables;
        if self.shortest.is_empty() {
            self.measure_symbols(tables, budget)?;
        }
        let (mut sequences, mut settled) = (Sequences::default(), PairMap::default());
        let mut waiting: BTreeMap<Length, Vec<(SequenceId, ItemKey)>> = BTreeMap::new();
        let newest = chart.items(chart.last()).iter();
        waiting.insert(0, newest.map(|item| (SequenceId(0), item.key)).collect());
        // The start item has no dotted rules.
        if chart.last() == SetId(0) {
            let mut awaited = PatternSet::default();
            chart.expected(tables, SetId(0), &mut awaited);
            let is_written = |&it: &SymbolId| self.shortest[usize::from(it)].length == 1;
            for token in awaited.tokens(tables).filter(is_written) {
                let sequence = sequences.extended(SequenceId(0), token, budget)?;
                let found = |key| waiting.entry(1).or_default().push((sequence, key));
                chart.step_all(context, SetId(0), token, found);
            }
        }
        let mut items: usize = 0;
        while let Some((length, mut nearest)) = waiting.pop_first() {
            nearest.sort_by(|a, b| sequences.compare(b.0, a.0));
            while let Some((sequence, key)) = nearest.pop() {
                items += 1;
                self.work = (length as usize).min(MANY_ITEMS).max(items.saturating_sub(MANY_ITEMS));
                budget.spend(1)?;
                if settled.get((key.origin.0, key.state.0)).is_some() {
                    continue;
                }
                settled.insert((key.origin.0, key.state.0), (), budget)?;
                if key.accepts(tables) {
                    let mut tokens: Vec<_> =
                        sequences.steps_back(sequence).map(|it| it.1).collect();
                    tokens.reverse();
                    return Ok(Some(tokens));
                }
                for dot in tables.list(tables.state_details.get(key.state).dotted).iter() {
                    let rule = tables.rules.get(tables.dotted.get(dot).rule);
                    let rest = || symbols_from(tables, rule, DottedId(dot.0 + 1));
                    let longer = length.saturating_add(self.length_of(rest()));
                    if longer == ENDLESS {
                        continue;
                    }
                    let mut extended = sequence;
                    let room = most.saturating_sub(length) as usize;
                    for token in self.text_of(tables, rest()).take(room) {
                        budget.spend(1)?;
                        extended = sequences.extended(extended, token, budget)?;
                    }
                    let list = if longer == length {
                        &mut nearest
                    } else {
                        waiting.entry(longer).or_default()
                    };
                    let found = |next| list.push((extended, next));
                    chart.step_all(context, key.origin, rule.lhs, found);
                }
            }
        }
        Ok(None)
    }

    fn length_of(&self, symbols: impl Iterator<Item = SymbolId>) -> Length {
        symbols.fold(0, |sum, symbol| sum.saturating_add(self.shortest[usize::from(symbol)].length))
    }

    /// The tokens of the shortest text of `symbols`.
    fn text_of(
        &self,
        tables: &Tables<'_>,
        symbols: impl DoubleEndedIterator<Item = SymbolId>,
    ) -> impl Iterator<Item = SymbolId> {
        let mut pending: Vec<SymbolId> = symbols.rev().collect();
        core::iter::from_fn(move || {
            loop {
                let symbol = pending.pop()?;
                let Some(rule) = self.shortest[usize::from(symbol)].rule else {
                    return Some(symbol);
                };
                let rule = tables.rules.get(rule);
                pending.extend(symbols_from(tables, rule, rule.first_dotted).rev());
            }
        })
    }

    fn measure_symbols(&mut self, tables: &Tables<'_>, budget: &mut Budget) -> Result<(), Limit> {
        self.shortest = vec![Shortest { length: ENDLESS, rule: None }; tables.symbols.iter().len()];
        for token in tables.shape.written_tokens().filter(|&it| tables.name(it) != ERROR_MARKER) {
            self.shortest[usize::from(token)].length = 1;
        }
        let mut order: Vec<RuleId> = (0..tables.rules.iter().len() as u32).map(RuleId).collect();
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            budget.spend(order.len() as u64)?;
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
}
