//! Right recursion in linear time.
//!
//! After Leo, "A general context-free parsing algorithm running in linear time on every LR(k)
//! grammar without using lookahead" (1991). Where a completion makes just one item, and that item
//! does nothing but complete, only the top of the chain is added. We fill the memo on demand, and
//! only for rules that take part in a right recursion.

use alloc::vec::Vec;

use super::{Chart, Completion, Core, Ground, SetId, Source};
use crate::limits::{Budget, Limit};
use crate::tables::{DottedId, SymbolId, Tables};

/// The top of the chain for each set and symbol. What it knows of frozen sets outlives a stretch.
#[derive(Default)]
pub(super) struct LeoMemo {
    /// For each set, the head of its list.
    heads: Vec<Option<u32>>,
    entries: Vec<LeoEntry>,
    /// The head of the list of entries that were forgotten.
    free: Option<u32>,
    /// Scratch space: the chain being climbed.
    climbed: Vec<Completion>,
}

#[derive(Clone, Copy)]
struct LeoEntry {
    symbol: SymbolId,
    top: Core,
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

    pub fn entries(&self, set: SetId) -> impl Iterator<Item = (SymbolId, Core)> {
        let entry = |index: Option<u32>| index.map(|index| self.entries[index as usize]);
        let first = entry(self.heads.get(usize::from(set)).copied().flatten());
        let entries = core::iter::successors(first, move |last| entry(last.next));
        entries.map(|entry| (entry.symbol, entry.top))
    }

    fn top(&self, of: Completion) -> Option<Core> {
        self.entries(of.origin).find(|&(symbol, _)| symbol == of.symbol).map(|(_, top)| top)
    }

    fn remember(&mut self, of: Completion, top: Core, budget: &mut Budget) -> Result<(), Limit> {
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
fn finished_rule(tables: &Tables<'_>, core: Core) -> DottedId {
    tables.list(tables.state_details.get(core.state).dotted).get(0)
}

fn completion_of(tables: &Tables<'_>, core: Core) -> Completion {
    let symbol = tables.list(tables.states.get(core.state).completes).get(0);
    Completion { origin: core.origin, symbol }
}

/// One completion that a Leo source stands for.
pub(crate) struct ChainStep {
    pub completion: Completion,
    pub dotted: DottedId,
    /// Where its last symbol starts.
    pub split: SetId,
}

impl Chart {
    /// The item that `over` makes, if there is just one and it continues a chain.
    fn next_in_chain(&self, ground: Ground<'_>, over: Completion) -> Option<Core> {
        let (mut only, mut are_several) = (None, false);
        self.step_all(ground, over.origin, over.symbol, |core| {
            are_several |= only.replace(core).is_some_and(|other| other != core);
        });
        only.filter(|core| !are_several && ground.tables.states.get(core.state).is_leo)
    }

    /// Adds the top of the chain in which `bottom` makes `first`.
    pub(super) fn add_top_of_chain(
        &mut self,
        ground: Ground<'_>,
        bottom: Completion,
        first: Core,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut top = first;
        self.leo.climbed.clear();
        loop {
            let over = completion_of(ground.tables, top);
            if let Some(known) = self.leo.top(over) {
                top = known;
                break;
            }
            let Some(next) = self.next_in_chain(ground, over) else { break };
            budget.spend(1)?;
            budget.push(&mut self.leo.climbed, over)?;
            top = next;
        }
        while let Some(over) = self.leo.climbed.pop() {
            self.leo.remember(over, top, budget)?;
        }
        let source = match top == first {
            true => Source::completion(bottom.origin),
            false => Source::leo(budget.push(&mut self.leo_bottoms, bottom)?),
        };
        self.add(ground.tables, top, source, budget)
    }

    /// The completions from the one that `bottom` causes up to the top of its chain.
    pub fn unfold(
        &self,
        ground: Ground<'_>,
        bottom: Completion,
    ) -> impl Iterator<Item = ChainStep> {
        let mut over = bottom;
        core::iter::from_fn(move || {
            let core = self.next_in_chain(ground, over)?;
            let split = over.origin;
            over = completion_of(ground.tables, core);
            Some(ChainStep { completion: over, dotted: finished_rule(ground.tables, core), split })
        })
    }

    /// The memo of `set`: symbols, and the tops of their chains.
    pub fn leo_items(&self, set: SetId) -> impl Iterator<Item = (SymbolId, Core)> {
        self.leo.entries(set)
    }
}
