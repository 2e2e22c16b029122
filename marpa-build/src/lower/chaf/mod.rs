//! Rewriting productions into rules that are never empty.
//!
//! Empty rules complicate an Earley parser, because an item can complete in the set that predicted
//! it. Aycock and Horspool, "Practical Earley Parsing" (2002), avoid that with their nihilist
//! normal form (NNF): each use of a nullable symbol is written out as two cases, empty and not
//! empty. But *k* such uses in one production make 2^k rules.
//!
//! Kegler's Chomsky-Horspool-Aycock form (CHAF), from his Marpa parser, first cuts the production
//! into *pieces* with at most two such uses each, so the number of rules is linear. If `a`, `b` and
//! `c` are nullable, `s → a b c "x"` becomes the following, where `a[]` is an `a` that matches
//! nothing:
//!
//! ```text
//! s → a   b   rest        rest → c   "x"
//! s → a   b[] rest        rest → c[] "x"
//! s → a[] b   rest
//! s → a[] b[] rest
//! ```
//!
//! The automata see only the symbols that are not empty. The empty ones matter only for trees and
//! values. `empty` chooses how each symbol matches nothing, `pieces` does the rewrite, and
//! `gaps` moves skips and conditions into the tokens.

mod empty;
mod first_follow;
mod gaps;
mod pieces;
mod recursion;
mod rule;

use marpa_runtime::__private::{DottedId, Facts, Part, RuleId, SymbolId};

pub use empty::{Empties, EmptyId};
pub use recursion::Recursion;
pub use rule::Rule;

use self::gaps::Ending;
use super::bnf::{Bnf, Build, Production};
use crate::resolve::Grammar;
use crate::source::{Diagnostic, Place};
use crate::util::graph::{self, Edges};
use crate::util::{Id, IdVec};

/// The grammar in CHAF. Every rule is reachable, and derives some input.
pub struct Chaf {
    /// The productions that the rules were made from. Its symbols now include those of the pieces.
    pub bnf: Bnf,
    pub empties: Empties,
    pub rules: IdVec<RuleId, Rule>,
    /// For each symbol, the rules that have it as their left-hand side.
    pub rules_of: IdVec<SymbolId, Vec<RuleId>>,
    /// For each rule, the dotted rule whose dot follows its first symbol that is not empty.
    pub first_dotted: IdVec<RuleId, DottedId>,
    pub dotted: IdVec<DottedId, Dotted>,
    /// One start for each entry point, and after them one for each other way in which its input can
    /// end. Those that only a prefix has come last.
    pub starts: Vec<Start>,
}

/// A rule with a dot after one of its symbols that are not empty. A dot at the very front is a
/// prediction, and has no `Dotted`.
#[derive(Clone, Copy)]
pub struct Dotted {
    pub rule: RuleId,
    /// The symbol just before the dot.
    pub before: SymbolId,
    /// The symbol just after the dot, or `None` if the rule is complete.
    pub after: Option<SymbolId>,
}

/// How a parse from one entry point begins.
#[derive(Clone, Copy)]
pub struct Start {
    /// The symbol of the entry point's rule.
    pub entry: SymbolId,
    /// The start rule for input with tokens, if there is any such input.
    pub rule: Option<RuleId>,
    /// The start rule for the empty input, if that is in the language. Only such a rule is empty,
    /// and `rules_of` leaves it out.
    pub empty_rule: Option<RuleId>,
    pub place: Place,
    /// The index of its entry point.
    pub entry_point: usize,
    /// What the last gap must be like.
    pub facts: Facts,
    pub is_for_prefix: bool,
}

impl Chaf {
    pub fn new(grammar: &Grammar, mut bnf: Bnf) -> Result<Self, Diagnostic> {
        let mut empties = Empties::new(&bnf, Facts::NONE)?;
        let mut rules = pieces::cut(&mut bnf, &empties)?;
        let endings = gaps::move_into_tokens(grammar, &mut bnf, &mut empties, &mut rules)?;
        let mut rules: IdVec<RuleId, Rule> = only_reachable(&bnf, &endings, rules).collect();
        let mut rules_of = bnf.symbols.map(|_| Vec::new());
        rules.iter().for_each(|(id, rule)| rules_of[rule.lhs].push(id));
        debug_assert!(
            rules.values().all(|rule| rule.rhs().next().is_some()),
            "no CHAF rule is empty"
        );
        debug_assert!(
            rules
                .values()
                .flat_map(Rule::rhs)
                .all(|it| bnf.is_token(it) || !rules_of[it].is_empty()),
            "every symbol that is not empty derives some input"
        );
        let mut starts = Vec::new();
        for Ending { entry: entry_point, lhs, empty, facts, is_for_prefix } in endings {
            let production = bnf.starts[entry_point];
            let Production { ref parts, place, .. } = bnf.productions[production];
            let rule = rules_of[lhs].first().copied();
            let entry = rule.map_or(parts[0].symbol, |rule| rules[rule].parts[0].symbol);
            let empty_rule = empty.map(|symbol| {
                let parts = vec![Part { symbol, is_empty: true }];
                rules.push(Rule { lhs, production, offset: 0, parts, has_rest: false })
            });
            starts.push(Start {
                entry,
                rule,
                empty_rule,
                place,
                entry_point,
                facts,
                is_for_prefix,
            });
        }
        let starts = in_order(grammar, &bnf, starts)?;
        let (first_dotted, dotted) = dotted_rules(&rules);
        Ok(Self { bnf, empties, rules, rules_of, first_dotted, dotted, starts })
    }

    /// The starts that can end a whole input. The stack runs only those.
    pub fn whole_starts(&self) -> &[Start] {
        &self.starts[..self.starts.partition_point(|start| !start.is_for_prefix)]
    }

    pub fn is_start(&self, rule: RuleId) -> bool {
        // The start rules are the first productions.
        self.rules[rule].production.index() < self.bnf.starts.len()
    }

    /// Whether each symbol stands in some rule without being empty there.
    pub fn used_symbols(&self) -> IdVec<SymbolId, bool> {
        let mut is_used = self.bnf.symbols.map(|_| false);
        self.dotted.values().for_each(|dotted| is_used[dotted.before] = true);
        is_used
    }

    /// A graph with an edge from the left-hand side of each rule to the symbol that `pick` chooses
    /// from it.
    pub fn edges_to(&self, pick: impl Fn(&Rule) -> Option<SymbolId>) -> Edges<SymbolId> {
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

    /// Whether `rule` has one symbol, and no effect.
    pub fn is_idle_unit(&self, rule: RuleId) -> bool {
        self.rules[rule].rhs().count() == 1 && self.is_without_effect(rule)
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

/// Puts one start of each entry point first. It fails if there is one that no input matches.
fn in_order(grammar: &Grammar, bnf: &Bnf, starts: Vec<Start>) -> Result<Vec<Start>, Diagnostic> {
    let (mut first, mut others) = (Vec::new(), Vec::new());
    for start in starts.into_iter().filter(|it| it.rule.or(it.empty_rule).is_some()) {
        let is_first = start.entry_point == first.len() && !start.is_for_prefix;
        if is_first { first.push(start) } else { others.push(start) }
    }
    if let Some(&production) = bnf.starts.get(first.len()) {
        let production = &bnf.productions[production];
        let name = &grammar.rules[bnf.rule_of(production)].name;
        let message =
            format!("rule `{name}` derives nothing: conditions or levels rule out every input");
        let help = match others.iter().any(|start| start.entry_point == first.len()) {
            true => "only a prefix can end so: allow a whole input too, as in `(@next(…) | @end)`",
            false => "remove a condition that can never hold, or name a looser level",
        };
        return Err(Diagnostic::error(production.place, message).help(help));
    }
    others.sort_by_key(|start| start.is_for_prefix);
    Ok([first, others].concat())
}

/// Numbers the dotted rules, and returns the first of each rule along with them all. Those of one
/// rule are consecutive, so adding 1 moves the dot.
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

/// Drops the rules that no start rule reaches.
fn only_reachable(
    bnf: &Bnf,
    endings: &[Ending],
    rules: Vec<Rule>,
) -> impl Iterator<Item = Rule> + use<> {
    let mut edges = bnf.symbols.map(|_| Vec::new());
    rules.iter().for_each(|rule| edges[rule.lhs].extend(rule.rhs()));
    let is_reached = graph::reachable(&edges, endings.iter().map(|ending| ending.lhs));
    rules.into_iter().filter(move |rule| is_reached[rule.lhs])
}
