//! The terminals of the plain grammar.
//!
//! There is one for each token at first. `chaf::gaps` adds a copy for each other kind of gap that
//! can come before it.

use std::collections::BTreeSet;

use marpa_runtime::__private::SymbolId;

use super::Gap;
use crate::resolve::{Grammar, Mentions, TokenId};
use crate::util::IdVec;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Terminal {
    pub token: TokenId,
    /// What it asks of the gap before it.
    pub gap: Gap,
    /// Whether it is a character of ABNF, and so never a keyword or a bracket.
    pub is_character: bool,
    /// Whether the lexer looks for it. It does not for a token that is only a part of others, or
    /// only a skip.
    pub is_lexed: bool,
}

/// Makes a terminal for each token, under the token's own number.
pub fn terminals(grammar: &Grammar) -> IdVec<SymbolId, Terminal> {
    let (mut in_abnf, mut elsewhere) = (BTreeSet::new(), BTreeSet::new());
    for rule in grammar.rules.values() {
        let Mentions { tokens, looked_at, .. } = Mentions::of(rule);
        let used = if rule.is_abnf { &mut in_abnf } else { &mut elsewhere };
        used.extend(tokens.into_iter().chain(looked_at));
    }
    let parts = grammar.tokens.values().flat_map(|token| &token.parts).copied();
    let parts: BTreeSet<_> =
        parts.chain(grammar.skips.values().filter_map(|it| it.token)).collect();
    let terminal = |token| Terminal {
        token,
        gap: Gap::default(),
        is_character: in_abnf.contains(&token) && !elsewhere.contains(&token),
        is_lexed: elsewhere.contains(&token) || in_abnf.contains(&token) || !parts.contains(&token),
    };
    grammar.tokens.ids().map(terminal).collect()
}
