//! The search through all short inputs. It needs no automaton, and it sees what the lexer does.

use std::collections::HashSet;

use super::tester::Tester;
use crate::analysis::shortest::Length;
use crate::analysis::vocabulary::Vocabulary;

/// Bounds the memory.
const MOST_PREFIXES: usize = 2_000_000;

pub struct ShortInputSearch<'a> {
    vocabulary: &'a Vocabulary,
    /// Whether words that touch can have readings that separated ones lack.
    tries_without_separator: bool,
    /// Every input of up to this many words has been tried.
    pub finished_length: Length,
    /// The texts of that length that can start an input, but for those already extended.
    prefixes: Vec<String>,
    longer_prefixes: Vec<String>,
    tried: HashSet<String>,
}

impl<'a> ShortInputSearch<'a> {
    /// The empty input has one reading at most, so it is not tried.
    pub fn new(vocabulary: &'a Vocabulary, tries_without_separator: bool) -> Self {
        Self {
            vocabulary,
            tries_without_separator,
            finished_length: 0,
            prefixes: vec![String::new()],
            longer_prefixes: Vec::new(),
            tried: HashSet::new(),
        }
    }

    /// Goes on to inputs of `longest` words, unless it finds one or has made `budget` parses.
    pub fn search(&mut self, longest: Length, mut budget: usize, tester: &mut Tester<'_>) {
        while self.finished_length < longest {
            while !self.prefixes.is_empty() {
                let has_shorter_witness =
                    tester.witness_length().is_some_and(|known| known <= self.finished_length + 1);
                let is_over_budget = budget == 0 || self.tried.len() > MOST_PREFIXES;
                if has_shorter_witness || is_over_budget || !tester.has_time() {
                    return;
                }
                budget = budget.saturating_sub(self.vocabulary.samples.len());
                self.extend_next_prefix(tester);
            }
            self.prefixes = self.longer_prefixes.drain(..).rev().collect();
            self.tried.clear();
            self.finished_length =
                if self.prefixes.is_empty() { longest } else { self.finished_length + 1 };
        }
    }

    fn extend_next_prefix(&mut self, tester: &mut Tester<'_>) {
        let Some(prefix) = self.prefixes.pop() else { return };
        let separator = if prefix.is_empty() { "" } else { &self.vocabulary.separators[0] };
        for sample in self.vocabulary.samples.values() {
            for separator in
                [separator].into_iter().chain(self.tries_without_separator.then_some(""))
            {
                let text = format!("{prefix}{separator}{}", sample.text);
                if !self.tried.contains(&text) && tester.try_text(&text, self.finished_length + 1) {
                    self.tried.insert(text.clone());
                    self.longer_prefixes.push(text);
                }
            }
        }
    }
}
