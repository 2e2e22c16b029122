//! Cutting productions into pieces, and writing out which of their parts are empty.

use marpa_runtime::__private::{Part, SymbolId};

use super::{Empties, Rule};
use crate::backend::bnf::{self, Bnf, Fill, ProductionId, Symbol};
use crate::backend::graph;
use crate::backend::limits::{self, Allowance};
use crate::diagnostic::Diagnostic;
use crate::ids::Id;

/// What one part of a production can match.
#[derive(Clone, Copy)]
struct Slot {
    symbol: SymbolId,
    may_be_empty: bool,
    may_be_solid: bool,
}

impl Slot {
    fn is_optional(&self) -> bool {
        self.may_be_empty && self.may_be_solid
    }
}

pub(super) fn cut(bnf: &mut Bnf, empties: &Empties) -> Result<Vec<Rule>, Diagnostic> {
    let is_solid: Vec<bool> = solid_symbols(bnf, empties);
    let mut size =
        Allowance::new(limits::RULE_SYMBOLS, "symbols in its rules, with empty cases written out");
    let mut rules: Vec<Rule> = Vec::new();
    for id in bnf.productions.ids() {
        let slot = |&bnf::Part { symbol, fill }: &bnf::Part| Slot {
            symbol,
            may_be_empty: fill != Fill::NotEmpty && empties.is_nullable(symbol),
            may_be_solid: fill != Fill::Empty && is_solid[symbol.index()],
        };
        let slots: Vec<Slot> = bnf.productions[id].parts.iter().map(slot).collect();
        if slots.iter().all(|slot| slot.may_be_empty || slot.may_be_solid) {
            cut_production(bnf, id, &slots, &mut rules, &mut size)?;
        }
    }
    Ok(rules)
}

/// Which symbols derive some input that is not empty.
fn solid_symbols(bnf: &Bnf, empties: &Empties) -> Vec<bool> {
    let mut clauses: Vec<(usize, Vec<usize>)> =
        (0..bnf.token_count()).map(|token| (token, Vec::new())).collect();
    for production in bnf.productions.values() {
        let may_be_empty =
            |part: &&bnf::Part| part.fill != Fill::NotEmpty && empties.is_nullable(part.symbol);
        let (optional, required): (Vec<&bnf::Part>, Vec<&bnf::Part>) =
            production.parts.iter().partition(may_be_empty);
        let lhs: usize = production.lhs.index();
        if required.is_empty() {
            let solid = optional.into_iter().filter(|part| part.fill != Fill::Empty);
            clauses.extend(solid.map(|part| (lhs, vec![part.symbol.index()])));
        } else if required.iter().all(|part| part.fill != Fill::Empty) {
            clauses.push((lhs, required.iter().map(|part| part.symbol.index()).collect()));
        }
    }
    graph::derivable(bnf.symbols.len(), &clauses)
}

fn cut_production(
    bnf: &mut Bnf,
    production: ProductionId,
    slots: &[Slot],
    rules: &mut Vec<Rule>,
    size: &mut Allowance,
) -> Result<(), Diagnostic> {
    let head: SymbolId = bnf.productions[production].lhs;
    let (mut lhs, mut offset): (SymbolId, usize) = (head, 0);
    loop {
        let remaining: &[Slot] = &slots[offset..];
        let (own, rest) = remaining.split_at(piece_length(remaining));
        let next_piece: Option<SymbolId> = (!rest.is_empty()).then(|| {
            let name =
                format!("{}:{}.{}", bnf.symbols[head].name, production.index(), offset + own.len());
            bnf.symbols.push(Symbol {
                name,
                is_shown: false,
                has_value: false,
                ..bnf.symbols[head].clone()
            })
        });
        for parts in cases(own) {
            let mut endings: Vec<(Vec<Part>, bool)> = Vec::new();
            endings.extend(next_piece.map(|symbol| (vec![Part { symbol, is_empty: false }], true)));
            if rest.iter().all(|slot| slot.may_be_empty) && parts.iter().any(|part| !part.is_empty)
            {
                endings.push((
                    rest.iter().map(|slot| Part { symbol: slot.symbol, is_empty: true }).collect(),
                    false,
                ));
            }
            for (ending, has_rest) in endings {
                let parts: Vec<Part> = [parts.as_slice(), &ending].concat();
                size.spend(parts.len(), bnf.productions[production].place)?;
                rules.push(Rule { lhs, production, offset, parts, has_rest });
            }
        }
        let Some(next_piece) = next_piece else { return Ok(()) };
        (lhs, offset) = (next_piece, offset + own.len());
    }
}

/// A piece has two optional symbols at most, and the rest counts as one when it may be empty.
fn piece_length(slots: &[Slot]) -> usize {
    let optional: Vec<usize> =
        (0..slots.len()).filter(|&index| slots[index].is_optional()).take(3).collect();
    match optional[..] {
        [first, second, _] if slots[second..].iter().all(|slot| slot.may_be_empty) => first + 1,
        [_, second, _] => second + 1,
        _ => slots.len(),
    }
}

/// Every way to have each slot empty or not.
fn cases(slots: &[Slot]) -> Vec<Vec<Part>> {
    let mut cases: Vec<Vec<Part>> = vec![Vec::new()];
    for slot in slots {
        let part = |is_empty: bool| Part { symbol: slot.symbol, is_empty };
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
