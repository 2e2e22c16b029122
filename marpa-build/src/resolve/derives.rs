//! Which rules are *productive* (they derive some finite input), and which terms are *nullable*
//! (they derive the empty input).
//!
//! Both questions have the same form. A rule passes if every item of one of its alternatives does.
//! They differ only at a token, which is productive but not nullable. So
//! `a = b c | "x"; b = ; c = c;` gives these clauses, for [`graph::derivable`] to solve:
//!
//! ```text
//! a if b and c        a if "x"        b        c if c
//! ```
//!
//! Here `a` and `b` are productive, and only `b` is nullable.

use super::grammar::{Alternative, Grammar, RuleId, Term};
use crate::util::graph;
use crate::util::{Id, IdVec, id};

id! {
    /// A rule or a group. The rules come first, under their own numbers.
    ChoiceId
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Property {
    Productive,
    Nullable,
}

/// Something that must have a property if a term is to have it.
enum Requirement<'g> {
    Rule(RuleId),
    OneOf(&'g [Alternative]),
}

/// Whether each rule derives some input. It takes time linear in the size of the grammar.
pub fn productive_rules(grammar: &Grammar) -> IdVec<RuleId, bool> {
    rules_with(Property::Productive, grammar)
}

/// Tells which terms may match nothing. A repetition of a term that cannot needs fewer rules.
pub struct Nullable {
    rules: IdVec<RuleId, bool>,
}

impl Nullable {
    pub fn new(grammar: &Grammar) -> Self {
        Self { rules: rules_with(Property::Nullable, grammar) }
    }

    pub fn contains(&self, term: &Term) -> bool {
        requirements(Property::Nullable, term).into_iter().all(|required| match required {
            Requirement::Rule(rule) => self.rules[rule],
            Requirement::OneOf(alternatives) => {
                alternatives.iter().any(|it| it.items.iter().all(|item| self.contains(&item.term)))
            }
        })
    }
}

fn rules_with(property: Property, grammar: &Grammar) -> IdVec<RuleId, bool> {
    // The loop appends each group that it meets, and so comes to the group's alternatives later.
    let mut choices: IdVec<ChoiceId, _> =
        grammar.rules.values().map(|rule| rule.alternatives.as_slice()).collect();
    let mut clauses = Vec::new();
    let mut next = 0;
    while next < choices.len() {
        let choice = ChoiceId::new(next);
        for alternative in choices[choice] {
            let all = alternative.items.iter().flat_map(|item| requirements(property, &item.term));
            let premises = all.map(|required| match required {
                Requirement::Rule(rule) => ChoiceId::new(rule.index()),
                Requirement::OneOf(alternatives) => choices.push(alternatives),
            });
            clauses.push((choice, premises.collect()));
        }
        next += 1;
    }
    graph::derivable(choices.len(), &clauses).into_values().take(grammar.rules.len()).collect()
}

fn requirements(property: Property, term: &Term) -> Vec<Requirement<'_>> {
    match term {
        Term::Span | Term::Condition(_) | Term::Optional(_) => Vec::new(),
        Term::Rule(rule) | Term::Level(rule, _) => vec![Requirement::Rule(*rule)],
        Term::Token(_) | Term::Literal(_) if property == Property::Productive => Vec::new(),
        // A token is never empty, and a choice among no alternatives never holds.
        Term::Token(_) | Term::Literal(_) => vec![Requirement::OneOf(&[])],
        Term::Group(alternatives) => vec![Requirement::OneOf(alternatives)],
        // A minimum of one requires the item, and a minimum of two the separator as well.
        Term::Repeat(repeat) => {
            let parts = [&repeat.term].into_iter().chain(&repeat.separator);
            parts.take(repeat.min as usize).flat_map(|it| requirements(property, it)).collect()
        }
    }
}
