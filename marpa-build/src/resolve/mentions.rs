//! The rules and tokens that the body of a rule mentions.

use super::grammar::{Alternative, Condition, Grammar, Rule, RuleId, Term, TokenId};
use crate::source::Place;
use crate::util::graph;

/// The rules and the tokens in a rule's body, in the order written and with repeats.
#[derive(Default)]
pub struct Mentions {
    pub rules: Vec<RuleId>,
    pub tokens: Vec<TokenId>,
    /// The tokens in `@next` and `@not`.
    pub looked_at: Vec<TokenId>,
    pub has_condition: bool,
}

impl Mentions {
    pub fn of(rule: &Rule) -> Self {
        let mut mentions = Self::default();
        mentions.add_choice(&rule.alternatives);
        mentions
    }

    pub fn of_term(term: &Term) -> Self {
        let mut mentions = Self::default();
        mentions.add_term(term);
        mentions
    }

    fn add_choice(&mut self, alternatives: &[Alternative]) {
        for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
            self.add_term(&item.term);
        }
    }

    fn add_term(&mut self, term: &Term) {
        match term {
            Term::Span => {}
            Term::Condition(condition) => {
                self.has_condition = true;
                if let Condition::Next { tokens, .. } = condition {
                    self.looked_at.extend(tokens);
                }
            }
            Term::Rule(rule) | Term::Level(rule, _) => self.rules.push(*rule),
            Term::Token(token) | Term::Literal(token) => self.tokens.push(*token),
            Term::Group(alternatives) => self.add_choice(alternatives),
            Term::Optional(inner) => self.add_term(inner),
            Term::Repeat(repeat) => {
                self.add_term(&repeat.term);
                repeat.separator.iter().for_each(|separator| self.add_term(separator));
            }
        }
    }
}

/// Every term in `alternatives` at any depth, each with the place of its item.
pub fn terms_within(alternatives: &[Alternative]) -> Vec<(&Term, Place)> {
    fn items(all: &[Alternative]) -> impl Iterator<Item = (&Term, Place)> {
        all.iter().flat_map(|it| &it.items).map(|item| (&item.term, item.place))
    }
    let mut terms: Vec<_> = items(alternatives).collect();
    let mut next = 0;
    while let Some(&(term, place)) = terms.get(next) {
        match term {
            Term::Group(inner) => terms.extend(items(inner)),
            Term::Optional(inner) => terms.push((inner, place)),
            Term::Repeat(repeat) => {
                terms.push((&repeat.term, place));
                terms.extend(repeat.separator.iter().map(|separator| (separator, place)));
            }
            _ => {}
        }
        next += 1;
    }
    terms
}

/// These alternatives, and those of the groups in them at any depth.
pub fn alternatives_within(alternatives: &[Alternative]) -> impl Iterator<Item = &Alternative> {
    let groups = terms_within(alternatives).into_iter().flat_map(|(term, _)| match term {
        Term::Group(inner) => inner.as_slice(),
        _ => &[],
    });
    alternatives.iter().chain(groups)
}

/// Whether a parse can run any guard, or any action, which it cannot below a `#[text]` rule.
/// `#![ast]` always builds values.
pub fn runs_actions(grammar: &Grammar) -> bool {
    let edges =
        grammar.rules.map(|rule| if rule.is_text { Vec::new() } else { Mentions::of(rule).rules });
    let is_reached = graph::reachable(&edges, grammar.entries.iter().copied());
    let reached = grammar.rules.iter().filter(|&(id, _)| is_reached[id]);
    grammar.guards.len() > 0
        || grammar.ast.is_some()
        || reached.flat_map(|(_, rule)| &rule.alternatives).any(|it| it.action.is_some())
}
