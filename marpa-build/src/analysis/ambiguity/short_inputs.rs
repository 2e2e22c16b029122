//! The search through all short inputs. It needs no automaton, and it sees what the lexer does.

use std::collections::HashSet;

use super::tester::Judge;
use crate::analysis::shortest::Length;
use crate::analysis::vocabulary::Vocabulary;

/// Bounds the memory.
const MOST_PREFIXES: usize = 2_000_000;

pub struct Exhaustive<'a> {
    vocabulary: &'a Vocabulary,
    /// Whether words that touch can have readings that separated ones lack.
    touching_matters: bool,
    /// Every input of up to this many words has been tried.
    pub finished_length: Length,
    /// The texts of that length that can start an input, but for those already extended.
    prefixes: Vec<String>,
    longer_prefixes: Vec<String>,
    tried: HashSet<String>,
}

impl<'a> Exhaustive<'a> {
    /// The empty input has one reading at most, so it is not tried.
    pub fn new(vocabulary: &'a Vocabulary, touching_matters: bool) -> Self {
        Self {
            vocabulary,
            touching_matters,
            finished_length: 0,
            prefixes: vec![String::new()],
            longer_prefixes: Vec::new(),
            tried: HashSet::new(),
        }
    }

    /// Goes on to inputs of `longest` words, unless it finds one or has made `allowance` parses.
    pub fn search(&mut self, longest: Length, mut allowance: usize, judge: &mut Judge<'_>) {
        while self.finished_length < longest {
            while !self.prefixes.is_empty() {
                let is_beaten =
                    judge.witness_length().is_some_and(|known| known <= self.finished_length + 1);
                let is_spent = allowance == 0 || self.tried.len() > MOST_PREFIXES;
                if is_beaten || is_spent || !judge.has_time() {
                    return;
                }
                allowance = allowance.saturating_sub(self.vocabulary.words.len());
                self.extend_next_prefix(judge);
            }
            self.prefixes = self.longer_prefixes.drain(..).rev().collect();
            self.tried.clear();
            self.finished_length =
                if self.prefixes.is_empty() { longest } else { self.finished_length + 1 };
        }
    }

    fn extend_next_prefix(&mut self, judge: &mut Judge<'_>) {
        let Some(prefix) = self.prefixes.pop() else { return };
        let separator = if prefix.is_empty() { "" } else { &self.vocabulary.separators[0] };
        for word in self.vocabulary.words.values() {
            for separator in [separator].into_iter().chain(self.touching_matters.then_some("")) {
                let text = format!("{prefix}{separator}{}", word.text);
                if !self.tried.contains(&text) && judge.try_text(&text, self.finished_length + 1) {
                    self.tried.insert(text.clone());
                    self.longer_prefixes.push(text);
                }
            }
        }
    }
}
