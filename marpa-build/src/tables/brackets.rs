//! Finding the symbols that open or close a bracket.
//!
//! The *balance* of a text is, for each pair of brackets, how many it opens less how many it closes.
//! With `begin = ws "[" ws; list = begin items "]";` the token `"["` and the rule `begin` have a
//! balance of one, and `list` has none. If the alternatives of some rule disagree, as those of `"("+`
//! do, the symbols of a parse cannot tell which bracket is open.

use marpa_runtime::__private::{BRACKETS, Bracket, RuleId, SymbolId};

use crate::lower::chaf::Chaf;
use crate::util::IdVec;

type Balance = [i32; BRACKETS.len()];

/// A row for each such symbol, in order. `literals` has the text of each terminal that has just one.
pub fn brackets(chaf: &Chaf, literals: &IdVec<SymbolId, Option<String>>) -> Vec<Bracket> {
    let mut balances: IdVec<SymbolId, Option<Balance>> = chaf.bnf.symbols.map(|_| None);
    for (token, text) in literals.iter() {
        balances[token] = Some(of_text(text.as_deref().unwrap_or_default()));
    }
    let of_rule = |rule: RuleId, balances: &IdVec<SymbolId, Option<Balance>>| {
        chaf.rules[rule].rhs().try_fold(Balance::default(), |sum, symbol| {
            let own = balances[symbol]?;
            Some(std::array::from_fn(|pair| sum[pair].saturating_add(own[pair])))
        })
    };
    // A nonterminal takes the balance of the first rule whose symbols all have one.
    let mut users = chaf.bnf.symbols.map(|_| Vec::new());
    chaf.dotted.values().for_each(|dotted| users[dotted.before].push(dotted.rule));
    let mut unknown_parts = chaf.rules.map(|rule| rule.rhs().count());
    let mut known: Vec<SymbolId> = literals.ids().collect();
    while let Some(symbol) = known.pop() {
        for &rule in &users[symbol] {
            unknown_parts[rule] -= 1;
            let lhs = chaf.rules[rule].lhs;
            if unknown_parts[rule] == 0 && balances[lhs].is_none() {
                balances[lhs] = of_rule(rule, &balances);
                known.push(lhs);
            }
        }
    }
    let is_irregular = chaf
        .rules
        .iter()
        .any(|(id, rule)| !chaf.is_start(id) && of_rule(id, &balances) != balances[rule.lhs]);
    let row = |(symbol, &balance): (SymbolId, &Option<Balance>)| {
        let mut uneven = (0..).zip(balance?).filter(|&(_, count)| count != 0);
        let (pair, count) = uneven.next().filter(|_| uneven.next().is_none())?;
        let agree = chaf.rules_of[symbol].iter().all(|&rule| of_rule(rule, &balances) == balance);
        agree.then_some(Bracket { symbol, pair, opens: count > 0, is_irregular })
    };
    balances.iter().filter_map(row).collect()
}

fn of_text(text: &str) -> Balance {
    let count = |bracket| text.bytes().filter(|&byte| byte == bracket).count() as i32;
    BRACKETS.map(|[open, close]| count(open) - count(close))
}
