//! Finding the dotted rules that await the same symbols, of which the chart needs only the best.

use std::cmp::Reverse;
use std::collections::HashMap;

use marpa_runtime::__private::{DottedId, SymbolId};

use crate::lower::chaf::Chaf;
use crate::util::{Id, IdVec};

/// A sequence of symbols. It does not name the symbols of CHAF's later pieces, since each production
/// has its own.
#[derive(PartialEq, Eq, Hash)]
enum Remainder {
    Nothing,
    /// A symbol, and the number of what follows it.
    Symbol(SymbolId, u32),
    /// The numbers of all that a later piece can be.
    Piece(Vec<u32>),
}

/// For each dotted rule, a number that stands for what comes after its dot.
pub fn remainders(chaf: &Chaf) -> IdVec<DottedId, u32> {
    let mut known = HashMap::new();
    let mut number = |remainder| {
        let next = known.len() as u32;
        *known.entry(remainder).or_insert(next)
    };
    let mut remainders = chaf.dotted.map(|_| 0);
    let mut wholes = chaf.rules.map(|_| 0);
    let mut later_pieces_first: Vec<_> = chaf.rules.iter().collect();
    later_pieces_first.sort_by_key(|(_, rule)| Reverse(rule.offset));
    for (id, rule) in later_pieces_first {
        let (mut after, length) = (number(Remainder::Nothing), rule.rhs().count());
        let has_piece = rule.has_rest && rule.parts.last().is_some_and(|part| !part.is_empty);
        for (index, symbol) in (0..length).rev().zip(rule.rhs().rev()) {
            remainders[DottedId::new(chaf.first_dotted[id].index() + index)] = after;
            after = number(match has_piece && index + 1 == length {
                true => {
                    Remainder::Piece(chaf.rules_of[symbol].iter().map(|&it| wholes[it]).collect())
                }
                false => Remainder::Symbol(symbol, after),
            });
        }
        wholes[id] = after;
    }
    remainders
}
