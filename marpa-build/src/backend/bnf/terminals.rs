//! The terminals.

use std::collections::BTreeSet;

use marpa_runtime::__private::SymbolId;

use crate::checked::{Grammar, Term, TokenId};
use crate::ids::IdVec;

#[derive(Clone, Copy)]
pub struct Terminal {
    pub token: TokenId,
    /// Whether it is the twin of a token that stands inside an ABNF rule, where no skip may
    /// precede it.
    pub is_unbroken: bool,
    /// The characters of ABNF are never keywords.
    pub may_be_keyword: bool,
}

/// One for each token, under the token's own number, and then the twins.
pub fn terminals(grammar: &Grammar) -> IdVec<SymbolId, Terminal> {
    let (mut in_abnf, mut elsewhere) = (BTreeSet::new(), BTreeSet::new());
    for rule in grammar.rules.values() {
        let tokens: &mut BTreeSet<TokenId> =
            if rule.is_unbroken { &mut in_abnf } else { &mut elsewhere };
        for item in rule.alternatives.iter().flat_map(|alternative| &alternative.items) {
            collect_tokens(&item.term, tokens);
        }
    }
    let plain = grammar.tokens.ids().map(|token| {
        let may_be_keyword: bool = elsewhere.contains(&token) || !in_abnf.contains(&token);
        Terminal { token, is_unbroken: false, may_be_keyword }
    });
    let twins = in_abnf.iter().filter(|_| !grammar.skips.is_empty());
    plain
        .chain(twins.map(|&token| Terminal { token, is_unbroken: true, may_be_keyword: false }))
        .collect()
}

fn collect_tokens(term: &Term, tokens: &mut BTreeSet<TokenId>) {
    match term {
        Term::Rule(_) | Term::Span => {}
        Term::Token(token) | Term::Literal(token) => tokens.extend([*token]),
        Term::Group(alternatives) => {
            let items = alternatives.iter().flat_map(|alternative| &alternative.items);
            items.for_each(|item| collect_tokens(&item.term, tokens));
        }
        Term::Optional(inner) => collect_tokens(inner, tokens),
        Term::Repeat(repeat) => {
            collect_tokens(&repeat.term, tokens);
            repeat.separator.iter().for_each(|separator| collect_tokens(separator, tokens));
        }
    }
}
