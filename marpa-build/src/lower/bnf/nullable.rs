//! Which written terms may match nothing. A repetition of one that cannot needs fewer rules.

use crate::resolve::{Alternative, Grammar, RuleId, Term};
use crate::util::graph::{self, Clause};
use crate::util::{Id, IdVec, id};

id! {
    /// That a rule, or a group, may match nothing. The rules come first, under their own numbers.
    FactId
}

pub struct Nullable {
    holds: IdVec<FactId, bool>,
}

/// Something that must match nothing if a term is to.
enum Need<'g> {
    Rule(RuleId),
    OneOf(&'g [Alternative]),
}

impl Nullable {
    pub fn new<'g>(grammar: &'g Grammar) -> Self {
        // The alternatives behind each fact. Groups are added as they are met.
        let mut choices: IdVec<FactId, &[Alternative]> =
            grammar.rules.values().map(|rule| rule.alternatives.as_slice()).collect();
        let mut clauses: Vec<Clause<FactId>> = Vec::new();
        let mut next = 0;
        while next < choices.len() {
            let fact = FactId::new(next);
            for alternative in choices[fact] {
                let all = alternative.items.iter().flat_map(|item| needs(&item.term));
                let facts = all.map(|need| match need {
                    Need::Rule(rule) => FactId::new(rule.index()),
                    Need::OneOf(alternatives) => choices.push(alternatives),
                });
                clauses.push((fact, facts.collect()));
            }
            next += 1;
        }
        Self { holds: graph::derivable(choices.len(), &clauses) }
    }

    pub fn contains(&self, term: &Term) -> bool {
        needs(term).into_iter().all(|need| match need {
            Need::Rule(rule) => self.holds[FactId::new(rule.index())],
            Need::OneOf(alternatives) => {
                alternatives.iter().any(|it| it.items.iter().all(|item| self.contains(&item.term)))
            }
        })
    }
}

fn needs(term: &Term) -> Vec<Need<'_>> {
    match term {
        Term::Span | Term::Optional(_) => Vec::new(),
        Term::Rule(rule) => vec![Need::Rule(*rule)],
        // A token has no way to be empty.
        Term::Token(_) | Term::Literal(_) => vec![Need::OneOf(&[])],
        Term::Group(alternatives) => vec![Need::OneOf(alternatives)],
        // The first turn brings an item, and the second a separator.
        Term::Repeat(repeat) => {
            let turns = [&repeat.term].into_iter().chain(&repeat.separator);
            turns.take(repeat.min as usize).flat_map(needs).collect()
        }
    }
}
