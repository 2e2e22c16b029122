//! Rules that are never empty, in what Kegler calls Chomsky-Horspool-Aycock form.
//!
//! Each use of a symbol that may be empty either is or is not. Writing out all cases of *k* such
//! uses takes 2^k rules, so a rule is first cut into pieces with at most two. Empty symbols then
//! stay out of the automata altogether, and only trees and values hear of them.

mod empty;
mod facts;
mod pieces;
mod unbroken;

use marpa_runtime::__private::{DottedId, Part, RuleId, SymbolId};

pub use empty::{Empties, EmptyId};
pub use facts::Facts;

use super::bnf::{Bnf, Build, ProductionId};
use super::graph::{self, Edges};
use crate::checked::Grammar;
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::{Id, IdVec};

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

#[derive(Clone)]
pub struct Rule {
    pub lhs: SymbolId,
    pub production: ProductionId,
    /// The index of its first part among those of the production: 0 unless it is a later piece.
    pub offset: usize,
    pub parts: Vec<Part>,
    /// Whether the last part is the next piece.
    pub has_rest: bool,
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

impl Rule {
    /// The symbols that are not empty.
    pub fn rhs(&self) -> impl DoubleEndedIterator<Item = SymbolId> + Clone {
        self.parts.iter().filter(|part| !part.is_empty).map(|part| part.symbol)
    }
}

impl Chaf {
    pub fn new(grammar: &Grammar, mut bnf: Bnf) -> Result<Self, Diagnostic> {
        let empties = Empties::new(&bnf)?;
        let mut rules: Vec<Rule> = pieces::cut(&mut bnf, &empties)?;
        unbroken::forbid_skips(grammar, &mut bnf, &mut rules);
        let mut rules: IdVec<RuleId, Rule> = only_reachable(&bnf, rules).collect();
        let mut rules_of: IdVec<SymbolId, Vec<RuleId>> = bnf.symbols.map(|_| Vec::new());
        rules.iter().for_each(|(id, rule)| rules_of[rule.lhs].push(id));
        let start = |&production: &ProductionId| {
            let written = &bnf.productions[production];
            let (lhs, entry) = (written.lhs, written.parts[0].symbol);
            let parts: Vec<Part> = vec![Part { symbol: entry, is_empty: true }];
            let nulling = empties.is_nullable(entry).then_some(Rule {
                lhs,
                production,
                offset: 0,
                parts,
                has_rest: false,
            });
            let empty_rule: Option<RuleId> = nulling.map(|rule| rules.push(rule));
            Start { entry, rule: rules_of[lhs].first().copied(), empty_rule, place: written.place }
        };
        let starts: Vec<Start> = bnf.starts.iter().map(start).collect();
        let (mut first_dotted, mut dotted) = (IdVec::default(), IdVec::default());
        for (id, rule) in rules.iter() {
            first_dotted.push(DottedId::new(dotted.len()));
            let afters = rule.rhs().skip(1).map(Some).chain([None]);
            for (before, after) in rule.rhs().zip(afters) {
                dotted.push(Dotted { rule: id, before, after });
            }
        }
        Ok(Self { bnf, empties, rules, rules_of, first_dotted, dotted, starts })
    }

    pub fn is_start(&self, rule: RuleId) -> bool {
        // The start rules are the first productions.
        self.rules[rule].production.index() < self.starts.len()
    }

    pub fn place(&self, rule: RuleId) -> Place {
        self.bnf.productions[self.rules[rule].production].place
    }

    /// Whether reducing by `rule` leaves every stack of values as it was.
    pub fn is_without_effect(&self, rule: RuleId) -> bool {
        let Rule { production, parts, .. } = &self.rules[rule];
        let production = &self.bnf.productions[*production];
        let has_value = |symbol: SymbolId| self.bnf.symbols[symbol].has_value;
        match (&production.build, parts.as_slice()) {
            (Build::Nothing, _) => !production.parts.iter().any(|part| has_value(part.symbol)),
            (Build::Pass, [only]) if production.parts.len() == 1 => {
                let passes_it: bool =
                    matches!(&*production.arguments, [argument] if argument.part.is_some());
                passes_it && !only.is_empty && has_value(only.symbol)
            }
            _ => false,
        }
    }
}

fn only_reachable(bnf: &Bnf, rules: Vec<Rule>) -> impl Iterator<Item = Rule> + use<> {
    let mut edges: Edges = vec![Vec::new(); bnf.symbols.len()];
    rules.iter().for_each(|rule| edges[rule.lhs.index()].extend(rule.rhs().map(Id::index)));
    let is_reached = graph::reachable(
        &edges,
        bnf.starts.iter().map(|&start| bnf.productions[start].lhs.index()),
    );
    rules.into_iter().filter(move |rule| is_reached[rule.lhs.index()])
}
