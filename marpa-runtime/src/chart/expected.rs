//! What the newest set awaits, and what it has finished.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{Chart, Completion, Context, ItemKey, SetId, SourceKind};
use crate::lexer::PatternSet;
use crate::tables::{DottedId, Entry, State, SymbolId, Tables};

impl ItemKey {
    /// Whether the item or its predictions can take `token`. The end of input is for
    /// [`ItemKey::accepts`].
    #[inline]
    pub(crate) fn awaits(self, tables: &Tables<'_>, token: SymbolId) -> bool {
        let State { row, predicted_row, .. } = tables.states.get(self.state);
        tables.transition(row, token).is_some() || tables.transition(predicted_row, token).is_some()
    }

    pub(crate) fn accepts(self, tables: &Tables<'_>) -> bool {
        let mut tokens = tables.list(tables.state_details.get(self.state).tokens).iter();
        tokens.next_back() == Some(tables.shape.end_token())
    }

    #[inline]
    pub(crate) fn takes(self, tables: &Tables<'_>, token: SymbolId) -> bool {
        if token == tables.shape.end_token() {
            self.accepts(tables)
        } else {
            self.awaits(tables, token)
        }
    }
}

impl Chart {
    #[inline]
    pub fn takes(&self, tables: &Tables<'_>, token: SymbolId) -> bool {
        self.items(self.last()).iter().any(|item| item.key.takes(tables, token))
    }

    /// The tokens that can come after `set`. Exact only if it was opened for the unknown class.
    pub fn expected(&self, tables: &Tables<'_>, set: SetId, tokens: &mut PatternSet) {
        tokens.reset(tables);
        for item in self.items(set) {
            let awaited = tables.list(tables.state_details.get(item.key.state).tokens);
            awaited.iter().for_each(|token| tokens.insert(token));
        }
    }

    /// What can come next, with each rule standing for all the tokens that it can start with.
    pub fn awaited_symbols(&self, tables: &Tables<'_>, entry: Entry) -> Vec<SymbolId> {
        let mut pending: Vec<SymbolId> = Vec::new();
        for item in self.items(self.last()) {
            for dotted in tables.list(tables.state_details.get(item.key.state).dotted).iter() {
                if tables.is_token(tables.dotted.get(dotted).completes) {
                    pending.push(tables.dotted.get(DottedId(dotted.0 + 1)).symbol);
                }
            }
        }
        let first_symbols = |lhs| {
            let rules = tables.rules.iter().filter(move |rule| rule.lhs == lhs && rule.length > 0);
            rules.map(|rule| tables.dotted.get(rule.first_dotted).symbol)
        };
        if self.last() == SetId(0) {
            pending.extend(first_symbols(entry.symbol));
        }
        let is_named = |symbol| tables.is_token(symbol) || tables.symbols.get(symbol).is_shown;
        let mut seen: BTreeSet<SymbolId> = BTreeSet::new();
        while let Some(symbol) = pending.pop() {
            if seen.insert(symbol) && !is_named(symbol) {
                pending.extend(first_symbols(symbol));
            }
        }
        seen.into_iter().filter(|&symbol| is_named(symbol)).collect()
    }

    /// The nonterminals that end at `set`, those inside Leo chains included.
    pub fn completions(&self, context: Context<'_>, set: SetId) -> BTreeSet<Completion> {
        let tables = context.tables;
        let mut completions: BTreeSet<Completion> = BTreeSet::new();
        for item in self.items(set) {
            for source in self.sources(item) {
                if let SourceKind::Leo(bottom) = source.kind() {
                    let mut chain = self.unfold(context, self.leo_bottom(bottom));
                    chain.all(|step| completions.insert(step.completion));
                }
            }
        }
        for item in self.items(set) {
            let symbols = tables.list(tables.states.get(item.key.state).completes).iter();
            completions
                .extend(symbols.map(|symbol| Completion { origin: item.key.origin, symbol }));
        }
        completions
    }
}
