//! Lexes an input and finds which rules match which of its spans.
//!
//! A *place* is 0 or an offset at which a token ends. The table of where each rule can end, from
//! each place, is filled by applying the rules until nothing changes.
//!
//! The same table tells what may come next. At the newest place, every token is taken to match
//! and to lead to an imaginary place of its own, from which any token leads back to that place.
//! The entry point reaches it exactly if some sentence goes on with that token.

use std::collections::BTreeSet;
use std::iter;

use super::analysis::Heights;
use super::grammar::{Alternative, Grammar, Item, LexerMode, Repetition};

/// A set of places, one bit each: the real ones, and above them the imaginary ones.
pub type Places = u64;

pub const MAX_INPUT: usize = 47;
const REAL: Places = (1 << (MAX_INPUT + 1)) - 1;

fn imaginary(token: usize) -> Places {
    1 << (MAX_INPUT + 1 + token)
}

/// The real places in a set, the furthest first.
pub fn furthest_first(places: Places) -> impl Iterator<Item = usize> {
    let mut left = places & REAL;
    iter::from_fn(move || {
        let place = left.checked_ilog2()?;
        left ^= 1 << place;
        Some(place as usize)
    })
}

#[derive(Debug, PartialEq)]
pub struct SyntaxError {
    pub offset: usize,
    pub expected: BTreeSet<String>,
    pub could_end: bool,
}

pub struct Spans<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a str,
    /// For each place, the offset past the skipped text that follows it.
    pub token_starts: Vec<usize>,
    /// By token, then by starting place.
    token_ends: Vec<Vec<Places>>,
    /// By rule, then by starting place.
    rule_ends: Vec<Vec<Places>>,
    heights: Heights,
}

impl<'a> Spans<'a> {
    /// Gives the table and the place at which the last token ends.
    pub fn find(
        grammar: &'a Grammar,
        start: usize,
        input: &'a str,
    ) -> Result<(Self, usize), SyntaxError> {
        assert!(input.is_ascii() && input.len() <= MAX_INPUT, "the oracle cannot take {input:?}");
        let mut spans = Self {
            grammar,
            input,
            token_starts: vec![0; input.len() + 1],
            token_ends: vec![vec![0; input.len() + 1]; grammar.tokens.len()],
            rule_ends: vec![vec![0; input.len() + 1]; grammar.rules.len()],
            heights: Heights::new(grammar),
        };
        let mut places: Places = 1;
        let mut place = 0;
        loop {
            spans.fill_up_to(place, places);
            let reached = spans.rule_ends[start][0];
            let could_end = reached & (1 << place) != 0;
            let expected: Vec<usize> =
                (0..grammar.tokens.len()).filter(|&t| reached & imaginary(t) != 0).collect();
            places |= spans.lex(place, &expected);

            let offset = spans.token_starts[place];
            if let Some(next) = furthest_first(places).filter(|&next| next > place).last() {
                place = next;
            } else if could_end && offset == input.len() {
                return Ok((spans, place));
            } else {
                let expected = expected.iter().map(|&t| grammar.tokens[t].to_string()).collect();
                return Err(SyntaxError { offset, expected, could_end });
            }
        }
    }

    fn fill_up_to(&mut self, newest: usize, places: Places) {
        for (token, ends) in self.token_ends.iter_mut().enumerate() {
            ends[newest] = imaginary(token);
        }
        self.rule_ends.iter_mut().flatten().for_each(|ends| *ends &= REAL);
        // Matches from one place depend only on those from there and from later places.
        for from in furthest_first(places).filter(|&from| from <= newest) {
            let mut changed = true;
            while changed {
                changed = false;
                for (index, rule) in self.grammar.rules.iter().enumerate().rev() {
                    let ends = self.choice_ends(&rule.alternatives, 1 << from);
                    changed |= ends != self.rule_ends[index][from];
                    self.rule_ends[index][from] = ends;
                }
            }
        }
    }

    /// Replaces the imaginary tokens at `place` by the real ones, and gives their ends.
    fn lex(&mut self, place: usize, expected: &[usize]) -> Places {
        let Grammar { lexer, skips_spaces, tokens, .. } = self.grammar;
        let lengths = |token: usize, at: usize| tokens[token].pattern.lengths(&self.input[at..]);
        let longest = |at: usize| expected.iter().flat_map(|&token| lengths(token, at)).max();

        let mut start = place;
        // The skip is one character long, so in the longest mode any token beats it.
        while *skips_spaces
            && self.input[start..].starts_with(' ')
            && (*lexer != LexerMode::Longest || longest(start).is_none())
        {
            start += 1;
        }
        self.token_starts[place] = start;

        self.token_ends.iter_mut().for_each(|ends| ends[place] = 0);
        let longest = longest(start);
        for &token in expected {
            let lengths = lengths(token, start);
            for length in &lengths {
                let offered = match lexer {
                    LexerMode::Longest => Some(*length) == longest,
                    LexerMode::Each => Some(length) == lengths.last(),
                    LexerMode::All => true,
                };
                self.token_ends[token][place] |= Places::from(offered) << (start + length);
            }
        }
        self.token_ends.iter().fold(0, |all, ends| all | ends[place])
    }

    /// Where `item` can end if it starts at any of the places `from`.
    pub fn ends(&self, item: &Item, from: Places) -> Places {
        let table = match item {
            _ if from == 0 => return 0,
            Item::Token(token) => &self.token_ends[*token],
            Item::Rule(rule) => &self.rule_ends[*rule],
            Item::Group(alternatives) => return self.choice_ends(alternatives, from),
            Item::Repetition(repetition) => return self.repetition_ends(repetition, from),
        };
        let mut ends = if self.heights.of(item).is_some() { from & !REAL } else { 0 };
        for place in furthest_first(from) {
            ends |= table[place];
        }
        ends
    }

    pub fn sequence_ends(&self, items: &[Item], from: Places) -> Places {
        items.iter().fold(from, |places, item| self.ends(item, places))
    }

    fn choice_ends(&self, alternatives: &[Alternative], from: Places) -> Places {
        alternatives.iter().fold(0, |ends, each| ends | self.sequence_ends(&each.items, from))
    }

    fn repetition_ends(&self, repetition: &Repetition, from: Places) -> Places {
        let mut ends = if repetition.min == 0 { from } else { 0 };
        let (mut starts, mut tried) = (from, 0);
        let mut turns = 0;
        while starts != 0 && repetition.has_room_after(turns) {
            turns += 1;
            let after_item = self.ends(&repetition.item, starts);
            let next =
                repetition.separator.as_ref().map_or(after_item, |s| self.ends(s, after_item));
            if turns >= repetition.min {
                ends |= after_item | if repetition.may_trail { next } else { 0 };
                // Past the minimum, coming back to a place can find nothing new.
                tried |= starts;
            }
            starts = next & !tried;
        }
        ends
    }
}
