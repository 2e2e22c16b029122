//! Rules that are never empty, in what Kegler calls Chomsky-Horspool-Aycock form.
//!
//! Each use of a symbol that may be empty either is or is not. Writing out all cases of *k* such
//! uses takes 2^k rules, so a rule is first cut into pieces with at most two. Empty symbols then
//! stay out of the automata altogether, and only trees and values hear of them.

mod empty;
mod first_follow;
mod no_skips;
mod pieces;
mod recursion;
mod rule;

use marpa_runtime::__private::{DottedId, Part, RuleId, SymbolId};

pub use empty::{Empties, EmptyId};
pub use recursion::Recursion;
pub use rule::Rule;

use super::bnf::{Bnf, Build, Production};
use crate::resolve::Grammar;
use crate::source::{Diagnostic, Place};
use crate::util::graph::{self, Edges};
use crate::util::{Id, IdVec};

/// Every rule is reachable, and derives some input.
pub struct Chaf {
    /// Its symbols now include the pieces.
    pub bnf: Bnf,
    pub empties: Empties,
    pub rules: IdVec<RuleId, Rule>,
    pub rules_of: IdVec<SymbolId, Vec<RuleId>>,
    pub first_dotted: IdVec<RuleId, DottedId>,
    pub dotted: IdVec<DottedId, Dotted>,
    pub starts: Vec<Start>,
}

/// A rule with a dot after a symbol that is not empty.
#[derive(Clone, Copy)]
pub struct Dotted {
    pub rule: RuleId,
    pub before: SymbolId,
    pub after: Option<SymbolId>,
}

#[derive(Clone, Copy)]
pub struct Start {
    pub entry: SymbolId,
    /// The start rule for input with tokens, if there is any such input.
    pub rule: Option<RuleId>,
    /// The nulling start rule, if the input may be empty.
    pub empty_rule: Option<RuleId>,
    pub place: Place,
}

impl Chaf {
    pub fn new(grammar: &Grammar, mut bnf: Bnf) -> Result<Self, Diagnostic> {
        let empties = Empties::new(&bnf)?;
        let mut rules = pieces::cut(&mut bnf, &empties)?;
        no_skips::forbid_skips(grammar, &mut bnf, &mut rules);
        let mut rules: IdVec<RuleId, Rule> = only_reachable(&bnf, rules).collect();
        let mut rules_of = bnf.symbols.map(|_| Vec::new());
        rules.iter().for_each(|(id, rule)| rules_of[rule.lhs].push(id));
        let mut starts = Vec::new();
        for &production in &bnf.starts {
            let Production { lhs, ref parts, place, .. } = bnf.productions[production];
            let entry = parts[0].symbol;
            let empty_rule = empties.is_nullable(entry).then(|| {
                let parts = vec![Part { symbol: entry, is_empty: true }];
                rules.push(Rule { lhs, production, offset: 0, parts, has_rest: false })
            });
            starts.push(Start { entry, rule: rules_of[lhs].first().copied(), empty_rule, place });
        }
        let (first_dotted, dotted) = dotted_rules(&rules);
        Ok(Self { bnf, empties, rules, rules_of, first_dotted, dotted, starts })
    }

    pub fn is_start(&self, rule: RuleId) -> bool {
        // The start rules are the first productions.
        self.rules[rule].production.index() < self.starts.len()
    }

    /// Whether each symbol stands in some rule without being empty there.
    pub fn used_symbols(&self) -> IdVec<SymbolId, bool> {
        let mut is_used = self.bnf.symbols.map(|_| false);
        self.dotted.values().for_each(|dotted| is_used[dotted.before] = true);
        is_used
    }

    /// An edge from the left-hand side of each rule to the symbol that `pick` gives.
    fn edges_to(&self, pick: impl Fn(&Rule) -> Option<SymbolId>) -> Edges<SymbolId> {
        let mut edges = self.bnf.symbols.map(|_| Vec::new());
        self.rules.values().for_each(|rule| edges[rule.lhs].extend(pick(rule)));
        edges
    }

    pub fn production(&self, rule: RuleId) -> &Production {
        &self.bnf.productions[self.rules[rule].production]
    }

    pub fn place(&self, rule: RuleId) -> Place {
        self.production(rule).place
    }

    /// Whether reducing by `rule` leaves every stack of values as it was.
    pub fn is_without_effect(&self, rule: RuleId) -> bool {
        let production = self.production(rule);
        let has_value = |symbol| self.bnf.symbols[symbol].has_value;
        match (&production.build, self.rules[rule].parts.as_slice()) {
            (Build::Nothing, _) => !production.symbols().any(has_value),
            (Build::Pass, [only]) if production.parts.len() == 1 => {
                let passes_it =
                    matches!(&*production.arguments, [argument] if argument.part.is_some());
                passes_it && !only.is_empty && has_value(only.symbol)
            }
            _ => false,
        }
    }
}

/// The first dotted rule of each rule, and them all. Those of one rule have consecutive numbers.
fn dotted_rules(rules: &IdVec<RuleId, Rule>) -> (IdVec<RuleId, DottedId>, IdVec<DottedId, Dotted>) {
    let mut first_dotted: IdVec<RuleId, DottedId> = IdVec::default();
    let mut dotted: IdVec<DottedId, Dotted> = IdVec::default();
    for (id, rule) in rules.iter() {
        first_dotted.push(DottedId::new(dotted.len()));
        let afters = rule.rhs().skip(1).map(Some).chain([None]);
        for (before, after) in rule.rhs().zip(afters) {
            dotted.push(Dotted { rule: id, before, after });
        }
    }
    (first_dotted, dotted)
}

fn only_reachable(bnf: &Bnf, rules: Vec<Rule>) -> impl Iterator<Item = Rule> + use<> {
    let mut edges = bnf.symbols.map(|_| Vec::new());
    rules.iter().for_each(|rule| edges[rule.lhs].extend(rule.rhs()));
    let is_reached =
        graph::reachable(&edges, bnf.starts.iter().map(|&start| bnf.productions[start].lhs));
    rules.into_iter().filter(move |rule| is_reached[rule.lhs])
}
