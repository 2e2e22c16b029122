//! The terminals: the grammar's tokens, and a twin of each that an included ABNF rule uses.

use std::collections::BTreeSet;

use marpa_runtime::__private::SymbolId;

use crate::resolve::{Grammar, Mentions, TokenId};
use crate::util::IdVec;

#[derive(Clone, Copy)]
pub struct Terminal {
    pub token: TokenId,
    /// Whether it is the twin of a token that stands inside an ABNF rule, where no skip may
    /// precede it.
    pub forbids_skip: bool,
    /// The characters of ABNF are never keywords.
    pub may_be_keyword: bool,
}

/// One for each token, under the token's own number, and then the twins.
pub fn terminals(grammar: &Grammar) -> IdVec<SymbolId, Terminal> {
    let (mut in_abnf, mut elsewhere) = (BTreeSet::new(), BTreeSet::new());
    for rule in grammar.rules.values() {
        let tokens = if rule.is_abnf { &mut in_abnf } else { &mut elsewhere };
        tokens.extend(Mentions::of(rule).tokens);
    }
    let plain = grammar.tokens.ids().map(|token| {
        let may_be_keyword = elsewhere.contains(&token) || !in_abnf.contains(&token);
        Terminal { token, forbids_skip: false, may_be_keyword }
    });
    let no_skip_copies = in_abnf.iter().filter(|_| !grammar.skips.is_empty());
    plain
        .chain(no_skip_copies.map(|&token| Terminal {
            token,
            forbids_skip: true,
            may_be_keyword: false,
        }))
        .collect()
}
