//! Which written rules may match nothing.

use crate::backend::graph::derivable;
use crate::checked::{Alternative, Grammar, Term};
use crate::ids::Id;

/// For each written rule, whether it may match nothing. A repetition of something that cannot
/// needs fewer rules.
pub fn nullable_rules(grammar: &Grammar) -> Vec<bool> {
    let mut clauses =
        Clauses { never: grammar.rules.len(), facts: grammar.rules.len() + 1, all: Vec::new() };
    for (id, rule) in grammar.rules.iter() {
        clauses.add(id.index(), &rule.alternatives);
    }
    derivable(clauses.facts, &clauses.all)
}

/// The facts are that a rule, or a group, may match nothing.
struct Clauses {
    never: usize,
    facts: usize,
    all: Vec<(usize, Vec<usize>)>,
}

impl Clauses {
    fn add(&mut self, fact: usize, alternatives: &[Alternative]) {
        for alternative in alternatives {
            let mut needs: Vec<usize> = Vec::new();
            alternative.items.iter().for_each(|item| self.need(&item.term, &mut needs));
            self.all.push((fact, needs));
        }
    }

    fn need(&mut self, term: &Term, needs: &mut Vec<usize>) {
        match term {
            Term::Span | Term::Optional(_) => {}
            Term::Rule(rule) => needs.push(rule.index()),
            Term::Token(_) | Term::Literal(_) => needs.push(self.never),
            Term::Group(alternatives) => {
                let group: usize = self.facts;
                self.facts += 1;
                needs.push(group);
                self.add(group, alternatives);
            }
            Term::Repeat(repeat) => {
                let turns = [&repeat.term].into_iter().chain(&repeat.separator);
                turns.take(repeat.min as usize).for_each(|term| self.need(term, needs));
            }
        }
    }
}
