//! Seeded inputs: sentences of a grammar, some of them damaged.

use std::ops::Range;

use fastrand::Rng;
use marpa_runtime::{Recognizer, Span};

const SENTENCES: usize = 600;
const MOST_TOKENS: usize = 30;

/// A token of the outside lexer: the pattern that stands for its kind, and its text.
#[derive(Clone, Copy)]
pub struct Tok<'i>(pub &'static str, pub &'i str);

/// A token's name and pattern.
type Kind = (&'static str, &'static str);

pub struct Sentence {
    pub text: String,
    tokens: Vec<(&'static str, Range<usize>)>,
}

impl Sentence {
    fn spell(kinds: &[Kind], random: &mut Rng) -> Self {
        let mut sentence = Self { text: " ".repeat(random.usize(..2)), tokens: Vec::new() };
        for (name, pattern) in kinds {
            let start = sentence.text.len();
            sentence.tokens.push((pattern, start..start + name.len()));
            sentence.text += &(name.to_lowercase() + &" ".repeat(random.usize(..3)));
        }
        sentence
    }

    pub fn tokens(&self) -> impl Iterator<Item = (usize, Tok<'_>, usize)> {
        let tokens = self.tokens.iter().cloned();
        tokens.map(|(kind, bytes)| (bytes.start, Tok(kind, &self.text[bytes.clone()]), bytes.end))
    }
}

/// Follows expected tokens at random, and keeps the longest start that is a whole input.
fn walk<G>(recognizer: &mut Recognizer<'_, G>, kinds: &[Kind], random: &mut Rng) -> Vec<Kind> {
    let (start, mut walked, mut whole) = (recognizer.checkpoint(), Vec::new(), 0);
    for _ in 0..random.usize(..=MOST_TOKENS) {
        let Some(token) = random.choice(recognizer.expected()) else { break };
        recognizer.offer(token, 1, Span::default()).unwrap();
        recognizer.advance().unwrap();
        walked.push(*kinds.iter().find(|(name, _)| *name == token.name()).unwrap());
        if recognizer.is_complete() {
            whole = walked.len();
        }
    }
    recognizer.rewind(start).unwrap();
    walked.truncate(whole);
    walked
}

pub fn sentences<G>(mut recognizer: Recognizer<'_, G>, kinds: &[Kind]) -> Vec<Sentence> {
    let mut random = Rng::with_seed(1);
    let sentence = |_| {
        let mut walked = walk(&mut recognizer, kinds, &mut random);
        if random.u8(..4) == 0 {
            walked.insert(random.usize(..=walked.len()), kinds[random.usize(..kinds.len())]);
        }
        Sentence::spell(&walked, &mut random)
    };
    (0..SENTENCES).map(sentence).collect()
}
