//! The peers of `check`: a DFA where the language is regular, and the crate that a user would pick.

use std::hint::black_box;

use marpa_runtime::__private::Parser;

use super::corpus::{JSON, Standard};
use super::dfa::Dfa;
use crate::race::time;
use crate::release::table::{Entrant, Entry};
use crate::{Fallible, files, heap};

/// The number of damaged lines on which the DFA's verdict is compared with ours.
const DAMAGED_LINES: usize = 2_000;

/// A peer's name, and a function that says whether it accepts a text.
pub type Peer = (&'static str, Box<dyn Fn(&str) -> bool>);

pub fn of(standard: &Standard) -> Fallible<Vec<Peer>> {
    let mut peers: Vec<Peer> = Vec::new();
    if let Some(dfa) = Dfa::new(&files::read(&standard.grammar)?, standard.start)? {
        compare_verdicts(&dfa, standard)?;
        peers.push((dfa.name(), Box::new(move |text| dfa.accepts(text))));
    }
    match standard.name {
        "uri" => peers.push(("fluent-uri", Box::new(are_uris))),
        "http" => peers.push(("httparse", Box::new(are_headers))),
        JSON => peers.push(("serde_json", Box::new(is_json))),
        _ => {}
    }
    Ok(peers)
}

pub fn enter<'a>((name, accepts): &'a Peer, texts: &'a [String]) -> Entry<'a> {
    let run = move || texts.iter().all(|text| accepts(black_box(text)));
    let (is_accepted, peak_bytes) = heap::with_peak(run);
    assert!(is_accepted, "{name} rejects its input");
    let turn = Box::new(move || Ok(time(run)));
    (name, Ok(Entrant { hash: None, peak_bytes: Some(peak_bytes), turn }))
}

/// Asserts that the DFA agrees with us on lines in which one character was replaced or removed.
fn compare_verdicts(dfa: &Dfa, standard: &Standard) -> Fallible<()> {
    let grammar = marpa_build::Grammar::from_file(&standard.grammar)?;
    let compiled = grammar.compile(Some(standard.start))?;
    let tables = compiled.tables();
    let mut random = fastrand::Rng::with_seed(7);
    for line in standard.lines.iter().cycle().take(DAMAGED_LINES) {
        let mut characters: Vec<_> = line.chars().collect();
        let index = random.usize(..characters.len());
        characters.splice(index..=index, random.bool().then(|| random.char('\0'..='\u{17f}')));
        let text = String::from_iter(characters);
        let ours = Parser::new(&tables, 0).check(&text).is_ok();
        assert_eq!(dfa.accepts(&text), ours, "{}: the DFA disagrees on {text:?}", standard.title);
    }
    Ok(())
}

fn are_uris(text: &str) -> bool {
    text.lines().all(|line| black_box(fluent_uri::Uri::parse(line)).is_ok())
}

/// The text has no empty line to end it, so httparse succeeds by asking for more.
fn are_headers(text: &str) -> bool {
    text.split_inclusive('\n').all(|line| {
        httparse::parse_headers(line.as_bytes(), &mut [httparse::EMPTY_HEADER; 1]).is_ok()
    })
}

/// Checks the syntax and builds nothing, as `check` does.
fn is_json(text: &str) -> bool {
    serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
}
