//! The CHAF rewrite itself: cutting productions into pieces, and writing out which of their parts
//! are empty. The parent module has an example.

use marpa_runtime::__private::{Part, SymbolId};

use super::empty::{Empties, spread_bits};
use super::rule::Rule;
use crate::limits;
use crate::lower::bnf::{self, Bnf, Emptiness, ProductionId, Symbol};
use crate::source::{Budget, Diagnostic};
use crate::util::graph;
use crate::util::{Id, IdVec};

/// What one part of a production can match.
#[derive(Clone, Copy)]
struct Slot {
    symbol: SymbolId,
    may_be_empty: bool,
    may_have_tokens: bool,
    /// Whether it can end in a condition. The rule is then written out for each outcome.
    tests_gap: bool,
}

impl Slot {
    /// Whether the part needs two cases, one empty and one not.
    fn is_optional(&self) -> bool {
        self.may_be_empty && self.may_have_tokens
    }
}

/// Makes the CHAF rules of all productions, and adds the symbols of their pieces to `bnf`. A
/// production with a part that can match nothing at all, not even the empty input, is dropped.
pub(super) fn cut(bnf: &mut Bnf, empties: &Empties) -> Result<Vec<Rule>, Diagnostic> {
    let derives_tokens = symbols_that_derive_tokens(bnf, empties);
    let tests_gap = facts_tested_after(bnf, empties);
    let mut size =
        Budget::new(limits::RULE_SYMBOLS, "symbols in its rules, with empty cases written out");
    let mut rules = Vec::new();
    for id in bnf.productions.ids() {
        let slot = |part: &bnf::Part| Slot {
            symbol: part.symbol,
            may_be_empty: empties.may_be_empty(part),
            may_have_tokens: part.emptiness != Emptiness::Empty && derives_tokens[part.symbol],
            tests_gap: tests_gap[part.symbol] != 0,
        };
        let slots: Vec<_> = bnf.productions[id].parts.iter().map(slot).collect();
        if slots.iter().all(|slot| slot.may_be_empty || slot.may_have_tokens) {
            cut_production(bnf, id, &slots, &mut rules, &mut size)?;
        }
    }
    Ok(rules)
}

/// For each symbol, a bit for each fact that a condition at its end, or in its place, can test.
fn facts_tested_after(bnf: &Bnf, empties: &Empties) -> IdVec<SymbolId, u64> {
    let (mut tested, mut edges) = (bnf.symbols.map(|_| 0), bnf.symbols.map(|_| Vec::new()));
    for production in bnf.productions.values().filter(|_| bnf.gaps.has_conditions) {
        tested[production.lhs] |= production.condition.known;
        let required = production.parts.iter().rposition(|part| !empties.may_be_empty(part));
        edges[production.lhs].extend(production.symbols().skip(required.unwrap_or(0)));
    }
    spread_bits(tested, &edges)
}

/// Tells for each symbol whether it derives some input that is not empty.
fn symbols_that_derive_tokens(bnf: &Bnf, empties: &Empties) -> IdVec<SymbolId, bool> {
    let mut clauses: Vec<_> =
        (0..bnf.token_count()).map(|token| (SymbolId::new(token), Vec::new())).collect();
    for production in bnf.productions.values() {
        let (optional, required): (Vec<&bnf::Part>, Vec<_>) =
            production.parts.iter().partition(|part| empties.may_be_empty(part));
        let lhs = production.lhs;
        if required.is_empty() {
            let with_tokens =
                optional.into_iter().filter(|part| part.emptiness != Emptiness::Empty);
            clauses.extend(with_tokens.map(|part| (lhs, vec![part.symbol])));
        } else if required.iter().all(|part| part.emptiness != Emptiness::Empty) {
            clauses.push((lhs, required.iter().map(|part| part.symbol).collect()));
        }
    }
    graph::derivable(bnf.symbols.len(), &clauses)
}

fn cut_production(
    bnf: &mut Bnf,
    production: ProductionId,
    slots: &[Slot],
    rules: &mut Vec<Rule>,
    size: &mut Budget,
) -> Result<(), Diagnostic> {
    let head = bnf.productions[production].lhs;
    let (mut lhs, mut offset) = (head, 0);
    loop {
        let remaining = &slots[offset..];
        let (own, rest) = remaining.split_at(piece_length(remaining));
        let next_piece = (!rest.is_empty()).then(|| {
            let name =
                format!("{}:{}.{}", bnf.symbols[head].name, production.index(), offset + own.len());
            bnf.symbols.push(Symbol {
                name,
                is_shown: false,
                has_value: false,
                ..bnf.symbols[head].clone()
            })
        });
        for (parts, has_rest) in piece_cases(own, rest, next_piece) {
            size.spend(parts.len(), bnf.productions[production].place)?;
            rules.push(Rule { lhs, production, offset, parts, has_rest });
        }
        let Some(next_piece) = next_piece else { return Ok(()) };
        (lhs, offset) = (next_piece, offset + own.len());
    }
}

/// Every right-hand side of the piece that holds the slots `own`, each with a flag. If the flag is
/// true, it ends in the symbol of the next piece. If not, it ends in all the slots of `rest`, each
/// empty.
fn piece_cases(
    own: &[Slot],
    rest: &[Slot],
    next_piece: Option<SymbolId>,
) -> Vec<(Vec<Part>, bool)> {
    let empty =
        |slot: &Slot| slot.may_be_empty.then_some(Part { symbol: slot.symbol, is_empty: true });
    let empty_rest: Option<Vec<Part>> = rest.iter().map(empty).collect();
    let mut all = Vec::new();
    for parts in cases(own) {
        if let Some(symbol) = next_piece {
            all.push(([parts.as_slice(), &[Part { symbol, is_empty: false }]].concat(), true));
        }
        if let Some(empty_rest) = &empty_rest
            && parts.iter().any(|part| !part.is_empty)
        {
            all.push(([parts.as_slice(), empty_rest].concat(), false));
        }
    }
    all
}

/// How many of `slots` go into the next piece. A piece has at most two optional parts, and the rest
/// of the production counts as one if it may be empty.
fn piece_length(slots: &[Slot]) -> usize {
    let optional: Vec<_> =
        (0..slots.len()).filter(|&index| slots[index].is_optional()).take(3).collect();
    let length = match optional[..] {
        [first, second, _] if slots[second..].iter().all(|slot| slot.may_be_empty) => first + 1,
        [_, second, _] => second + 1,
        _ => slots.len(),
    };
    // The outcomes of conditions multiply too. A piece ends early only before a part that is never
    // empty, so that the rest is not optional.
    let mut testing =
        (0..length).filter(|&index| slots[index].tests_gap && slots[index].may_have_tokens);
    match testing.nth(2) {
        Some(third) if slots[third..].iter().any(|slot| !slot.may_be_empty) => third,
        _ => length,
    }
}

/// Every combination of each slot being empty or not.
fn cases(slots: &[Slot]) -> Vec<Vec<Part>> {
    let mut cases = vec![Vec::new()];
    for slot in slots {
        let part = |is_empty| Part { symbol: slot.symbol, is_empty };
        if slot.is_optional() {
            let both = |case: &Vec<Part>| {
                [false, true].map(|is_empty| [case.as_slice(), &[part(is_empty)]].concat())
            };
            cases = cases.iter().flat_map(both).collect();
        } else {
            cases.iter_mut().for_each(|case| case.push(part(slot.may_be_empty)));
        }
    }
    cases
}
