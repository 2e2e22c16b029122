//! Inputs for a grammar: every short string, sentences, and near misses.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::analysis::Heights;
use super::grammar::{Alternative, Grammar, Item, Pattern};

/// The characters of the grammar's tokens and of its skip.
fn alphabet(grammar: &Grammar) -> Vec<char> {
    let mut letters = BTreeSet::from_iter(grammar.skips_spaces.then_some(' '));
    for token in &grammar.tokens {
        let (Pattern::Literal(text) | Pattern::OneOf(text) | Pattern::RunOf(text)) = &token.pattern;
        letters.extend(text.chars());
    }
    letters.into_iter().collect()
}

/// All strings up to the greatest length at which there are no more than `limit` of them.
pub fn short_strings(grammar: &Grammar, limit: usize) -> Vec<String> {
    let letters = alphabet(grammar);
    let mut all = Vec::new();
    let mut layer = vec![String::new()];
    while !layer.is_empty() && all.len() + layer.len() <= limit {
        all.extend_from_slice(&layer);
        layer = (layer.iter())
            .flat_map(|text| letters.iter().map(move |letter| format!("{text}{letter}")))
            .collect();
    }
    all
}

/// Text derived from the entry point in about `steps` free choices.
///
/// It may still be rejected: long tokens can run together and lex as others.
pub fn sentence(rng: &mut Rng, grammar: &Grammar, steps: usize) -> String {
    let heights = &Heights::new(grammar);
    let mut writer = Writer { rng, grammar, heights, steps, text: String::new() };
    writer.item(&Item::Rule(0));
    writer.text
}

/// Up to `count` sentences, each cut to `max_length`, and as many damaged ones.
pub fn sentences(rng: &mut Rng, grammar: &Grammar, count: usize, max_length: usize) -> Vec<String> {
    let letters = alphabet(grammar);
    let mut found = BTreeSet::new();
    for _ in 0..count {
        let mut steps = rng.usize(1..=max_length);
        let mut text = sentence(rng, grammar, steps);
        while text.len() > max_length && steps > 0 {
            steps /= 2;
            text = sentence(rng, grammar, steps);
        }
        text.truncate(max_length);
        found.insert(damaged(rng, &text, &letters));
        found.insert(text);
    }
    found.into_iter().collect()
}

/// ASCII `text` with one character added, dropped or changed, or with its end cut off.
pub fn damaged(rng: &mut Rng, text: &str, letters: &[char]) -> String {
    let (before, after) = text.split_at(rng.usize(..=text.len()));
    let after_next = after.get(1..).unwrap_or("");
    // Now and then a character that no token starts with.
    let letter = if rng.u8(..8) == 0 { '_' } else { letters[rng.usize(..letters.len())] };
    match rng.u8(..4) {
        0 => format!("{before}{letter}{after}"),
        1 => format!("{before}{after_next}"),
        2 => format!("{before}{letter}{after_next}"),
        _ => before.to_owned(),
    }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    grammar: &'a Grammar,
    heights: &'a Heights,
    /// The free choices that are left. After them the writer takes the quickest way out.
    steps: usize,
    text: String,
}

impl Writer<'_> {
    fn take_step(&mut self) -> bool {
        let any_left = self.steps > 0;
        self.steps -= usize::from(any_left);
        any_left
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Token(token) => self.token(&self.grammar.tokens[*token].pattern),
            Item::Rule(rule) => self.choice(&self.grammar.rules[*rule].alternatives),
            Item::Group(alternatives) => self.choice(alternatives),
            Item::Repetition(list) => {
                let mut turns = list.min;
                while list.has_room_after(turns)
                    && self.heights.of(&list.item).is_some()
                    && self.rng.u8(..3) != 0
                    && self.take_step()
                {
                    turns += 1;
                }
                for turn in 1..=turns {
                    self.item(&list.item);
                    if let Some(separator) = &list.separator
                        && (turn < turns || list.may_trail && self.rng.bool())
                    {
                        self.item(separator);
                    }
                }
            }
        }
    }

    fn choice(&mut self, alternatives: &[Alternative]) {
        let heights = self.heights;
        let height = |alternative: &&Alternative| heights.of_sequence(&alternative.items);
        let usable: Vec<&Alternative> =
            alternatives.iter().filter(|a| height(a).is_some()).collect();
        let chosen = if self.take_step() {
            // The taller of two draws, or most sentences would end at once.
            let draws = [self.rng.choice(&usable), self.rng.choice(&usable)];
            draws.into_iter().flatten().copied().max_by_key(height)
        } else {
            usable.into_iter().min_by_key(height)
        };
        for item in &chosen.expect("the rule derives something").items {
            self.item(item);
        }
    }

    fn token(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Literal(word) => self.text += word,
            Pattern::OneOf(set) => self.letter(set),
            Pattern::RunOf(set) => (0..self.rng.u8(1..=3)).for_each(|_| self.letter(set)),
        }
        while self.grammar.skips_spaces && self.rng.u8(..4) == 0 {
            self.text.push(' ');
        }
    }

    fn letter(&mut self, set: &str) {
        self.text.push(set.as_bytes()[self.rng.usize(..set.len())].into());
    }
}
