//! Against brute force, on random grammars.

use std::time::Duration;

use fastrand::Rng;
use marpa_build::{Search, Verdict};

use crate::oracle::grammar::{Grammar, LexerMode};
use crate::oracle::random::{self, Features};
use crate::oracle::{self, inputs};
use crate::read;

/// Grammars that derive something, with their seeds.
fn grammars(count: u64) -> impl Iterator<Item = (u64, Grammar)> {
    let factor: u64 = std::env::var("MARPA_SEEDS").map_or(1, |text| text.parse().unwrap());
    let grammar = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let mut features = if rng.bool() { Features::plain(rng) } else { Features::extended(rng) };
        features.ranks = !features.cycles && rng.u8(..4) == 0;
        features.lexer = match rng.u8(..10) {
            0 => LexerMode::Each,
            1 => LexerMode::All,
            _ => LexerMode::Longest,
        };
        (seed, random::grammar(rng, features))
    };
    (0..count * factor).map(grammar).filter(|(_, grammar)| grammar.derives_something())
}

fn is_ambiguous(grammar: &Grammar, input: &str) -> bool {
    match oracle::judge(grammar, 0, input) {
        oracle::Verdict::Rejected(_) => false,
        oracle::Verdict::Accepted(forest) => forest.count != Some(1),
        oracle::Verdict::TooAmbiguous => true,
    }
}

#[test]
fn finds_every_short_ambiguity_and_so_proves_no_ambiguous_grammar() {
    let search = Search::new().max_tokens(6).max_time(Duration::MAX);
    let (mut found, mut proved) = (0, 0);
    for (seed, grammar) in grammars(140) {
        // These are all the strings of up to six characters, or five of them with a skip.
        let mut candidates = inputs::short_strings(&grammar, 1400);
        candidates.retain(|input| input.len() <= 6);
        candidates.extend(inputs::sentences(&mut Rng::with_seed(seed), &grammar, 20, 6));
        let text = grammar.to_string();
        let Some(input) = candidates.iter().find(|input| is_ambiguous(&grammar, input)) else {
            let report = read(&text).check_with(None, search.max_time(Duration::ZERO)).unwrap();
            proved += usize::from(report.is_proved());
            continue;
        };
        let report = read(&text).check_with(None, search).unwrap();
        let Verdict::Ambiguous(witness) = &report.findings[0].verdict else {
            panic!("seed {seed}\n{text}{input:?} is ambiguous, but\n{report}");
        };
        if witness.input.len() <= oracle::spans::MAX_INPUT {
            assert!(is_ambiguous(&grammar, &witness.input), "seed {seed}\n{text}{report}");
        }
        found += 1;
    }
    println!("{found} ambiguous, {proved} proved");
    assert!(found >= 30 && proved >= 30);
}

#[test]
fn brute_force_accepts_the_sentences() {
    let (mut accepted, mut without_sentences) = (0, 0);
    for (seed, grammar) in grammars(150) {
        let text = grammar.to_string();
        let sentences = read(&text).sentences(None, seed).unwrap().max_tokens(6);
        let sentences: Vec<String> = sentences.take(10).collect();
        if sentences.is_empty() {
            without_sentences += 1;
            for input in inputs::short_strings(&grammar, 400) {
                let verdict = oracle::judge(&grammar, 0, &input);
                assert!(matches!(verdict, oracle::Verdict::Rejected(_)), "{text}{input:?}");
            }
        }
        for sentence in sentences.iter().filter(|it| it.len() <= oracle::spans::MAX_INPUT.min(16)) {
            let verdict = oracle::judge(&grammar, 0, sentence);
            assert!(!matches!(verdict, oracle::Verdict::Rejected(_)), "{text}{sentence:?}");
            accepted += 1;
        }
    }
    println!("{accepted} accepted, {without_sentences} grammars without sentences");
    assert!(accepted >= 800);
}
