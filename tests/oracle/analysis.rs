//! What follows from a grammar alone, with no input.

use std::collections::BTreeSet;

use super::grammar::{Alternative, Grammar, Item};

/// The height of each rule's lowest tree, or `None` for a rule that derives nothing.
pub struct Heights(Vec<Option<usize>>);

impl Heights {
    pub fn new(grammar: &Grammar) -> Self {
        let mut heights = Self(vec![None; grammar.rules.len()]);
        // A lowest tree has no rule twice on a path, so as many rounds as rules are enough.
        for _ in &grammar.rules {
            let lowest = grammar.rules.iter().map(|rule| heights.of_choice(&rule.alternatives));
            heights = Self(lowest.map(|height| Some(height? + 1)).collect());
        }
        heights
    }

    fn of_choice(&self, alternatives: &[Alternative]) -> Option<usize> {
        alternatives.iter().filter_map(|alternative| self.of_sequence(&alternative.items)).min()
    }

    pub fn of_sequence(&self, items: &[Item]) -> Option<usize> {
        items.iter().try_fold(0, |height, item| Some(self.of(item)?.max(height)))
    }

    pub fn of(&self, item: &Item) -> Option<usize> {
        match item {
            Item::Token(_) => Some(0),
            Item::Rule(rule) => self.0[*rule],
            Item::Group(alternatives) => self.of_choice(alternatives),
            Item::Repetition(repetition) if repetition.min == 0 => Some(0),
            Item::Repetition(repetition) => self.of(&repetition.item),
        }
    }
}

impl Grammar {
    pub fn derives_something(&self) -> bool {
        Heights::new(self).of(&Item::Rule(0)).is_some()
    }

    /// Whether some rule can contain itself over one span, be that span empty.
    pub fn has_cycle(&self) -> bool {
        (0..self.rules.len()).any(|rule| {
            let mut reached = BTreeSet::new();
            self.add_sole_children(&self.rules[rule].alternatives, &mut reached);
            reached.contains(&rule)
        })
    }

    /// Adds the rules that can cover all that one of `alternatives` covers.
    fn add_sole_children(&self, alternatives: &[Alternative], reached: &mut BTreeSet<usize>) {
        for Alternative { items, .. } in alternatives {
            for (index, item) in items.iter().enumerate() {
                let mut others = items[..index].iter().chain(&items[index + 1..]);
                if others.all(|other| self.can_be_empty(other)) {
                    self.add_covering(item, reached);
                }
            }
        }
    }

    fn add_covering(&self, item: &Item, reached: &mut BTreeSet<usize>) {
        match item {
            Item::Token(_) => {}
            Item::Rule(rule) => {
                if reached.insert(*rule) {
                    self.add_sole_children(&self.rules[*rule].alternatives, reached);
                }
            }
            Item::Group(alternatives) => self.add_sole_children(alternatives, reached),
            Item::Repetition(list) => {
                if list.min <= 1 || self.can_be_empty(item) {
                    self.add_covering(&list.item, reached);
                }
            }
        }
    }

    fn can_be_empty(&self, item: &Item) -> bool {
        self.empty_reading(item).is_some()
    }
}
