//! Searching for an ambiguous input among all short ones.
//!
//! The search is breadth first. It appends every sample token to every prefix, and keeps the texts
//! that the parser accepts as the start of some input. For `e = e "+" e | "n";` those are `n`,
//! `n+`, `n+n`, `n+n+`, and then the ambiguous `n+n+n`. It works on text, so it needs no LR
//! automaton, and also finds ambiguity that comes from the lexer.

use std::collections::HashSet;

use super::tester::Tester;
use crate::analysis::shortest::Length;
use crate::analysis::vocabulary::Vocabulary;

/// The most prefixes of one length that are kept, which bounds the memory.
const MOST_PREFIXES: usize = 2_000_000;

pub struct ShortInputSearch<'a> {
    vocabulary: &'a Vocabulary,
    /// Every input of up to this many tokens has been tried.
    pub finished_length: Length,
    /// The texts of that length that can start an input, and have not been extended yet.
    prefixes: Vec<String>,
    /// The texts with one token more that can start an input.
    longer_prefixes: Vec<String>,
    /// The same texts as a set, so that none is kept twice.
    tried: HashSet<String>,
}

impl<'a> ShortInputSearch<'a> {
    /// Starts from the empty input. That has at most one reading, so it counts as tried.
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self {
            vocabulary,
            finished_length: 0,
            prefixes: vec![String::new()],
            longer_prefixes: Vec::new(),
            tried: HashSet::new(),
        }
    }

    /// Continues up to inputs of `longest` tokens. It stops early after about `budget` parses, when
    /// time runs out, or when it can no longer find a shorter witness than the known one.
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
        let joints =
            if prefix.is_empty() { &[String::new()] } else { self.vocabulary.joints.as_slice() };
        for sample in self.vocabulary.samples.values() {
            for joint in joints {
                let text = format!("{prefix}{joint}{}", sample.text);
                if !self.tried.contains(&text) && tester.try_text(&text, self.finished_length + 1) {
                    self.tried.insert(text.clone());
                    self.longer_prefixes.push(text);
                }
            }
        }
    }
}
