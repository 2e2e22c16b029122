//! What the newest set awaits, and what it has finished.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{Chart, Completion, Context, ItemKey, ScannedToken, SetContents, SetId, SourceKind};
use crate::lexer::{PatternSet, Position};
use crate::tables::{DottedId, State, SymbolId, Tables};
use crate::util::{Budget, Extent, Limit, Offset};

/// What a recognizer knows about a syntax error.
pub(crate) struct Rejection {
    /// Where the last token ends.
    pub position: Position,
    /// The offset at which no wanted token stands.
    pub at: Offset,
    pub wanted: PatternSet,
    /// The terminals that the rules await, whether or not the gap allows them.
    pub before_conditions: PatternSet,
    /// The next symbols of the rules that have begun, without those that they predict.
    pub awaited: Vec<SymbolId>,
    /// Whether no token has been read.
    pub is_at_start: bool,
    /// Whether the text ends inside a token that could have come, here or before.
    pub has_broken_off: bool,
}

impl ItemKey {
    /// Whether the item or its predictions can take `token`. The end of input is for
    /// [`ItemKey::accepts`].
    #[inline]
    pub(crate) fn awaits(self, tables: &Tables<'_>, token: SymbolId) -> bool {
        let State { row, predicted_tokens, .. } = tables.states.get(self.state);
        tables.transition(row, token).is_some()
            || tables.transition(predicted_tokens, token).is_some()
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
    #[inline(always)]
    pub(crate) fn takes(&self, tables: &Tables<'_>, token: SymbolId) -> bool {
        // The compiler would not inline `any` here, and this runs for every token.
        for item in self.items(self.last()) {
            if item.key.takes(tables, token) {
                return true;
            }
        }
        false
    }

    /// The tokens that can come after `set`. Exact only if it was opened for the unknown class.
    pub(crate) fn expected(&self, tables: &Tables<'_>, set: SetId, tokens: &mut PatternSet) {
        tokens.reset(tables);
        for item in self.items(set) {
            let awaited = tables.list(tables.state_details.get(item.key.state).tokens);
            awaited.iter().for_each(|token| tokens.insert(token));
        }
    }

    /// The tokens that could come if `token` followed `set`.
    pub(crate) fn expected_after(
        &mut self,
        context: Context<'_>,
        set: SetId,
        token: SymbolId,
        budget: &mut Budget,
    ) -> Result<PatternSet, Limit> {
        let (tables, at, mut tokens) =
            (context.tables, self.gap(context, set).0, PatternSet::default());
        let lexeme = self.add_lexeme(set, Extent { start: at, end: at }, budget)?;
        let contents = SetContents::Scan(&[ScannedToken { lexeme, token }]);
        let after = self.add_set(context, contents, at, tables.shape.unknown_class(), budget)?;
        self.expected(tables, after, &mut tokens);
        self.drop_last_set();
        self.lexemes.pop();
        Ok(tokens)
    }

    /// The next symbols of the dotted rules of the newest set.
    pub(super) fn awaited_symbols(&self, tables: &Tables<'_>) -> Vec<SymbolId> {
        let states =
            self.items(self.last()).iter().map(|item| tables.state_details.get(item.key.state));
        let dotted = states.flat_map(|state| tables.list(state.dotted).iter());
        let unfinished =
            dotted.filter(|&dotted| tables.is_token(tables.dotted.get(dotted).completes));
        unfinished.map(|dotted| tables.dotted.get(DottedId(dotted.0 + 1)).symbol).collect()
    }

    /// The nonterminals that end at `set`, those inside Leo chains included.
    pub(crate) fn completions(&self, context: Context<'_>, set: SetId) -> BTreeSet<Completion> {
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
