//! The terminals of the plain grammar.
//!
//! There is one for each token. If the grammar has skips, each token that an ABNF rule uses also
//! has a second terminal, before which no skip may come. `chaf::no_skips` puts those into the
//! rules.

use std::collections::BTreeSet;

use marpa_runtime::__private::SymbolId;

use crate::resolve::{Grammar, Mentions, TokenId};
use crate::util::IdVec;

#[derive(Clone, Copy)]
pub struct Terminal {
    pub token: TokenId,
    /// Whether this is the copy of a token for use inside an ABNF rule, where no skip may precede
    /// it.
    pub forbids_skip: bool,
    /// Whether `#[keywords]` applies to it. It does not to a token that only ABNF uses.
    pub may_be_keyword: bool,
    /// Whether the lexer looks for it. It does not for a token that is only a part of others.
    pub is_lexed: bool,
}

/// Makes a terminal for each token, under the token's own number, and then the copies that forbid
/// skips.
pub fn terminals(grammar: &Grammar) -> IdVec<SymbolId, Terminal> {
    let (mut in_abnf, mut elsewhere) = (BTreeSet::new(), BTreeSet::new());
    for rule in grammar.rules.values() {
        let tokens = if rule.is_abnf { &mut in_abnf } else { &mut elsewhere };
        tokens.extend(Mentions::of(rule).tokens);
    }
    let parts: BTreeSet<_> = grammar.tokens.values().flat_map(|token| &token.parts).collect();
    let plain = grammar.tokens.ids().map(|token| {
        let may_be_keyword = elsewhere.contains(&token) || !in_abnf.contains(&token);
        let is_lexed =
            elsewhere.contains(&token) || in_abnf.contains(&token) || !parts.contains(&token);
        Terminal { token, forbids_skip: false, may_be_keyword, is_lexed }
    });
    let no_skip_copies = in_abnf.iter().filter(|_| grammar.skips.len() > 0);
    plain
        .chain(no_skip_copies.map(|&token| Terminal {
            token,
            forbids_skip: true,
            may_be_keyword: false,
            is_lexed: true,
        }))
        .collect()
}
