//! Right recursion in linear time.
//!
//! Under `list = "a" list | "a"`, each `a` finishes a list from every earlier set, so plain Earley
//! parsing is quadratic. After `aaa`:
//!
//! ```text
//! list = "a" •       from 2     finishes list from 2, which makes
//! list = "a" list •  from 1     finishes list from 1, which makes
//! list = "a" list •  from 0
//! ```
//!
//! Each of those completions makes just one item, and that item does nothing but complete. So only
//! the top of such a chain is added. A memo records that `list` from 1 leads to the top, and after
//! the next `a` the climb stops there. If a tree is wanted, [`Chart::unfold`] climbs the chain
//! again to find the items that were left out.
//!
//! After Leo, "A general context-free parsing algorithm running in linear time on every LR(k)
//! grammar without using lookahead" (1991). We fill the memo on demand, and only for rules that
//! take part in a right recursion.

use alloc::vec::Vec;

use super::{Chart, Completion, Context, ItemKey, LeoBottomId, SetId, Source};
use crate::tables::{DottedId, SymbolId, Tables};
use crate::util::{Budget, Limit};

/// The top of the chain for each set and symbol. Entries for frames of the stack outlive a stretch.
#[derive(Default)]
pub(super) struct LeoMemo {
    /// For each set, the first of a linked list of its entries.
    heads: Vec<Option<u32>>,
    entries: Vec<LeoEntry>,
    /// The first of a linked list of entries that can be used again.
    free: Option<u32>,
    /// Scratch space: the chain being climbed.
    climbed: Vec<Completion>,
}

#[derive(Clone, Copy)]
struct LeoEntry {
    symbol: SymbolId,
    top: ItemKey,
    next: Option<u32>,
}

impl LeoMemo {
    pub fn forget_from(&mut self, set: SetId) {
        for mut head in self.heads.drain(usize::from(set).min(self.heads.len())..) {
            while let Some(index) = head {
                head = core::mem::replace(&mut self.entries[index as usize].next, self.free);
                self.free = Some(index);
            }
        }
    }

    pub fn entries(&self, set: SetId) -> impl Iterator<Item = (SymbolId, ItemKey)> {
        let entry = |index: Option<u32>| index.map(|index| self.entries[index as usize]);
        let first = entry(self.heads.get(usize::from(set)).copied().flatten());
        let entries = core::iter::successors(first, move |last| entry(last.next));
        entries.map(|entry| (entry.symbol, entry.top))
    }

    fn top(&self, of: Completion) -> Option<ItemKey> {
        self.entries(of.origin).find(|&(symbol, _)| symbol == of.symbol).map(|(_, top)| top)
    }

    fn remember(&mut self, of: Completion, top: ItemKey, budget: &mut Budget) -> Result<(), Limit> {
        budget.extend_to(&mut self.heads, usize::from(of.origin) + 1, None)?;
        let head = &mut self.heads[usize::from(of.origin)];
        let entry = LeoEntry { symbol: of.symbol, top, next: *head };
        *head = Some(match self.free {
            Some(index) => {
                self.free = core::mem::replace(&mut self.entries[index as usize], entry).next;
                index
            }
            None => budget.push(&mut self.entries, entry)?,
        });
        Ok(())
    }
}

/// The only dotted rule of a Leo state.
fn finished_rule(tables: &Tables<'_>, key: ItemKey) -> DottedId {
    let rules = tables.list(tables.state_details.get(key.state).dotted);
    debug_assert_eq!(rules.iter().len(), 1, "a Leo state is one finished rule");
    rules.get(0)
}

fn completion_of(tables: &Tables<'_>, key: ItemKey) -> Completion {
    let symbol = tables.list(tables.states.get(key.state).completes).get(0);
    Completion { origin: key.origin, symbol }
}

/// One of the completions that a Leo chain left out of the chart.
pub struct ChainStep {
    pub completion: Completion,
    pub dotted: DottedId,
    /// Where its last symbol starts.
    pub split: SetId,
}

impl Chart {
    /// The item that `over` makes, if there is just one and it continues a chain.
    fn next_in_chain(&self, context: Context<'_>, over: Completion) -> Option<ItemKey> {
        let (mut only, mut are_several) = (None, false);
        let mut note = |key| are_several |= only.replace(key).is_some_and(|other| other != key);
        match self.is_large(over.origin).then(|| self.known_index(over)).flatten() {
            Some(range) => self.indexed[range].iter().take(2).copied().for_each(&mut note),
            None => self.step_all(context, over.origin, over.symbol, &mut note),
        }
        only.filter(|key| !are_several && context.tables.states.get(key.state).is_leo)
    }

    /// Adds the top of the chain in which `bottom` makes `first`.
    pub(super) fn add_top_of_chain(
        &mut self,
        context: Context<'_>,
        bottom: Completion,
        first: ItemKey,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        debug_assert!(
            bottom.origin < self.last(),
            "no rule is empty, so only closed sets are memoized"
        );
        let mut top = first;
        self.leo.climbed.clear();
        loop {
            let over = completion_of(context.tables, top);
            if let Some(known) = self.leo.top(over) {
                top = known;
                break;
            }
            // The end of a chain has no memo, so its set is asked again at every climb.
            if self.is_large(over.origin) {
                self.index(context, over, budget)?;
            }
            let Some(next) = self.next_in_chain(context, over) else { break };
            budget.spend(1)?;
            budget.push(&mut self.leo.climbed, over)?;
            top = next;
        }
        while let Some(over) = self.leo.climbed.pop() {
            self.leo.remember(over, top, budget)?;
        }
        self.lowest_read = self.lowest_read.min(top.origin);
        let source = match top == first {
            true => Source::completion(bottom.origin),
            false => Source::leo(LeoBottomId(budget.push(&mut self.leo_bottoms, bottom)?)),
        };
        self.add(context.tables, top, source, budget)
    }

    /// The completions from the one that `bottom` causes up to the top of its chain.
    pub fn unfold(
        &self,
        context: Context<'_>,
        bottom: Completion,
    ) -> impl Iterator<Item = ChainStep> {
        let mut over = bottom;
        core::iter::from_fn(move || {
            let key = self.next_in_chain(context, over)?;
            let split = over.origin;
            over = completion_of(context.tables, key);
            Some(ChainStep { completion: over, dotted: finished_rule(context.tables, key), split })
        })
    }

    /// The memo of `set`: symbols, and the tops of their chains.
    pub fn leo_items(&self, set: SetId) -> impl Iterator<Item = (SymbolId, ItemKey)> {
        self.leo.entries(set)
    }
}
