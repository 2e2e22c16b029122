//! Which rules derive some input, found by counting down what each still waits for.

use super::grammar::{Alternative, Grammar, RuleId, Term};
use crate::util::{Id, IdVec, id};

id! {
    /// A rule, group or alternative that waits for its parts to derive something. Rules come first.
    GoalId
}

#[derive(Clone)]
struct Goal {
    /// How many more parts must derive something: any one for a choice, all for a sequence.
    missing: usize,
    waiting: Vec<GoalId>,
}

/// Which rules derive some input. Linear in the size of the grammar.
pub fn productive_rules(grammar: &Grammar) -> IdVec<RuleId, bool> {
    let mut goals = Goals(grammar.rules.ids().map(|_| Goal::needing(1)).collect());
    for (id, rule) in grammar.rules.iter() {
        goals.add_choice(GoalId::new(id.index()), &rule.alternatives);
    }
    let Goals(mut goals) = goals;
    let mut met: Vec<GoalId> = goals.ids().filter(|&id| goals[id].missing == 0).collect();
    while let Some(id) = met.pop() {
        for waiter in std::mem::take(&mut goals[id].waiting) {
            let missing = &mut goals[waiter].missing;
            met.extend((*missing == 1).then_some(waiter));
            *missing = missing.saturating_sub(1);
        }
    }
    goals.values().take(grammar.rules.len()).map(|goal| goal.missing == 0).collect()
}

impl Goal {
    fn needing(missing: usize) -> Self {
        Self { missing, waiting: Vec::new() }
    }
}

struct Goals(IdVec<GoalId, Goal>);

impl Goals {
    fn add_choice(&mut self, choice: GoalId, alternatives: &[Alternative]) {
        for alternative in alternatives {
            let sequence = self.0.push(Goal { missing: 0, waiting: vec![choice] });
            alternative.items.iter().for_each(|item| self.require(sequence, &item.term));
        }
    }

    fn require(&mut self, sequence: GoalId, term: &Term) {
        let part = match term {
            Term::Rule(rule) => GoalId::new(rule.index()),
            Term::Group(alternatives) => {
                let choice = self.0.push(Goal::needing(1));
                self.add_choice(choice, alternatives);
                choice
            }
            Term::Repeat(repeat) if repeat.min > 0 => {
                if let Some(separator) = repeat.separator.as_ref().filter(|_| repeat.min > 1) {
                    self.require(sequence, separator);
                }
                return self.require(sequence, &repeat.term);
            }
            _ => return,
        };
        self.0[sequence].missing += 1;
        self.0[part].waiting.push(sequence);
    }
}
