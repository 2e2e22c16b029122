//! Keeping a grammar's skips out of the ABNF rules that it includes.
//!
//! A skip may come before such a rule, but not after its first token. So every symbol after the
//! first is replaced by a copy, marked `~`, in which no token allows a skip before it:
//!
//! ```text
//! id → ALPHA DIGIT        becomes        id → ALPHA ~DIGIT
//! ```
//!
//! No rule is empty by now, so the first token is always within the first symbol.

use std::collections::HashMap;

use marpa_runtime::__private::SymbolId;

use super::rule::Rule;
use crate::lower::bnf::{Bnf, Symbol};
use crate::resolve::Grammar;
use crate::util::Id;

pub(super) fn forbid_skips(grammar: &Grammar, bnf: &mut Bnf, rules: &mut Vec<Rule>) {
    let no_skip_terminals = bnf.terminals.iter().filter(|(_, terminal)| terminal.forbids_skip);
    let mut copies: HashMap<SymbolId, SymbolId> = no_skip_terminals
        .map(|(copy, terminal)| (SymbolId::new(terminal.token.index()), copy))
        .collect();
    if copies.is_empty() {
        return;
    }
    let mut originals = bnf.symbols.map(|_| Vec::new());
    rules.iter().for_each(|rule| originals[rule.lhs].push(rule.clone()));
    let original_count = rules.len();
    let mut next = 0;
    while let Some(mut rule) = rules.get(next).cloned() {
        // The number of leading symbols to leave alone: one in an ABNF rule, all in any other
        // original rule, and none in a copy.
        let kept = match next < original_count {
            true if grammar.rules[bnf.symbols[rule.lhs].rule].is_abnf => 1,
            true => usize::MAX,
            false => 0,
        };
        for part in rule.parts.iter_mut().filter(|part| !part.is_empty).skip(kept) {
            let original = part.symbol;
            // A token without a copy belongs to a rule that the including grammar supplies.
            if bnf.is_token(original) && !copies.contains_key(&original) {
                continue;
            }
            part.symbol = *copies.entry(original).or_insert_with(|| {
                let name = format!("~{}", bnf.symbols[original].name);
                let lhs = bnf.symbols.push(Symbol { name, ..bnf.symbols[original].clone() });
                rules.extend(originals[original].iter().map(|rule| Rule { lhs, ..rule.clone() }));
                lhs
            });
        }
        rules[next] = rule;
        next += 1;
    }
}
