//! Finding texts that given tokens match, by searching the lexer's DFA. The search for ambiguity
//! and the generator of sentences build their inputs from these.

use std::collections::{BTreeSet, HashSet, VecDeque};

use marpa_runtime::__private::{Content, SymbolId};

use super::Lexer;
use super::product::{DEAD, LexerStateId, START};
use crate::lower::bnf::Bnf;
use crate::resolve::SkipId;
use crate::util::graph;
use crate::util::{Id, IdVec, Random};

/// The distance of a state from which no match is reached.
const UNREACHABLE: u32 = u32::MAX;

/// A set of tokens that tie, with the shortest text that exactly those tokens match.
pub struct Sample {
    pub text: String,
    pub tokens: Vec<SymbolId>,
}

/// For each state of the DFA, the fewest bytes that lead on to a match of one token.
pub struct Distances(IdVec<LexerStateId, u32>);

/// All bytes, ordered so that those that read best in an example come first.
fn bytes_by_legibility() -> Vec<u8> {
    let mut bytes: Vec<_> = (0..=u8::MAX).collect();
    bytes.sort_by_key(|byte| match byte {
        b'a'..=b'z' => 0,
        b'1'..=b'9' => 1,
        b' ' | b'0' | b'A'..=b'Z' => 2,
        b'!'..=b'~' | b'\n' => 3,
        _ => 4,
    });
    bytes
}

impl Lexer {
    /// The text that a path through the DFA stands for, unless it ends inside a character.
    fn spell(&self, bytes: Vec<u8>) -> Option<String> {
        match &self.letters {
            Some(letters) => Some(bytes.into_iter().map(|it| letters.character_of(it)).collect()),
            None if self.reads_bytes => Some(bytes.into_iter().map(char::from).collect()),
            None => String::from_utf8(bytes).ok(),
        }
    }

    /// Calls `parse` with the input that `text` stands for. Where that is bytes, the analyses write
    /// each as one character.
    pub fn with_input<R>(&self, text: &str, parse: impl FnOnce(Content<'_>) -> R) -> R {
        match self.reads_bytes {
            true => parse(Content::Bytes(&Vec::from_iter(text.chars().map(|byte| byte as u8)))),
            false => parse(Content::Text(text)),
        }
    }

    /// Searches breadth first through the states that `may_pass`, and returns the shortest text
    /// that leads to each state that `is_wanted`.
    fn shortest_texts(
        &self,
        may_pass: impl Fn(LexerStateId) -> bool,
        mut is_wanted: impl FnMut(LexerStateId) -> bool,
    ) -> Vec<(LexerStateId, String)> {
        let bytes = bytes_by_legibility();
        let mut came_from = self.accepts.map(|_| None);
        let mut pending = VecDeque::from([START]);
        let mut texts = Vec::new();
        while let Some(state) = pending.pop_front() {
            for &byte in &bytes {
                let next = self.product.step(state, byte);
                if next == DEAD || came_from[next].is_some() || !may_pass(next) {
                    continue;
                }
                came_from[next] = Some((state, byte));
                pending.push_back(next);
                if is_wanted(next) {
                    let back =
                        |&(from, _): &(LexerStateId, u8)| came_from[from].filter(|_| from != START);
                    let path = std::iter::successors(Some((state, byte)), back);
                    let mut text: Vec<_> = path.map(|(_, byte)| byte).collect();
                    text.reverse();
                    texts.extend(self.spell(text).map(|text| (next, text)));
                }
            }
        }
        texts
    }

    /// One sample for each set of tokens that match a text together, the shortest first. If
    /// `skips_go_first`, a text that starts with a skip is left out.
    pub fn samples(&self, bnf: &Bnf, skips_go_first: bool) -> Vec<Sample> {
        let mut seen = HashSet::from([Vec::new()]);
        let texts = self.shortest_texts(
            |state| !(skips_go_first && self.ends_skip(state)),
            |state| seen.insert(self.tokens_in(bnf, state)),
        );
        let sample = |(state, text)| Sample { text, tokens: self.tokens_in(bnf, state) };
        texts.into_iter().map(sample).collect()
    }

    /// Whether one of `skips` matches in `state`, and needs no `#[extend]` to do so.
    fn ends_one_of(&self, bnf: &Bnf, skips: &[SkipId], state: LexerStateId) -> bool {
        let is_listed =
            |pattern: usize| skips.iter().any(|it| bnf.token_count() + it.index() == pattern);
        self.accepts[state].iter().any(|it| is_listed(it.pattern.index()))
            && !self.ends_opening(state)
    }

    /// Whether `text` is a match of one of `skips`.
    pub fn is_skipped(&self, bnf: &Bnf, skips: &[SkipId], text: &str) -> bool {
        self.ends_one_of(
            bnf,
            skips,
            text.bytes().fold(START, |state, byte| self.product.step(state, byte)),
        )
    }

    /// Up to three texts that `skips` match, to put between tokens. The best comes first.
    pub fn separators(&self, bnf: &Bnf, skips: &[SkipId]) -> Vec<String> {
        let is_plain_skip = |state| self.ends_one_of(bnf, skips, state);
        let mut texts = self.shortest_texts(|_| true, is_plain_skip);
        // Put last any skip that can go on over a letter, as a comment does, since it would swallow
        // the next token.
        texts.sort_by_key(|&(state, _)| {
            let later = self.product.step(state, b'a');
            (
                self.ends_one_of(bnf, skips, later),
                later != DEAD,
                !self.tokens_in(bnf, state).is_empty(),
            )
        });
        texts.into_iter().take(3).map(|(_, text)| text).collect()
    }

    /// Every set of two or more tokens that may match the same text. The user's function finds the
    /// end of an `#[extend]` token, so such a token may tie with any that matches its opening or
    /// more.
    pub fn possible_ties(&self, bnf: &Bnf) -> BTreeSet<Vec<SymbolId>> {
        let mut opened = self.accepted(|it| it.extension > 0);
        if !self.extensions.is_empty() {
            graph::union_reachable(&mut opened, &graph::reversed(&self.successors));
        }
        let mut matched = self.accepted(|it| !it.is_reserved);
        let tied = |state| {
            let tied = &mut matched[state];
            tied.insert_all(&opened[state]);
            tied.members().map(SymbolId::new).filter(|&it| bnf.is_token(it)).collect()
        };
        self.accepts.ids().map(tied).filter(|tied: &Vec<SymbolId>| tied.len() > 1).collect()
    }

    /// Finds how far each state is from a match of `token`.
    pub fn distances_to(&self, bnf: &Bnf, token: SymbolId) -> Distances {
        let predecessors = graph::reversed(&self.successors);
        let mut distances = self.accepts.map(|_| UNREACHABLE);
        let mut pending: VecDeque<_> = self
            .accepts
            .ids()
            .filter(|&state| self.tokens_in(bnf, state).contains(&token))
            .collect();
        pending.iter().for_each(|&state| distances[state] = 0);
        while let Some(state) = pending.pop_front() {
            for &before in &predecessors[state] {
                if distances[before] == UNREACHABLE {
                    distances[before] = distances[state] + 1;
                    pending.push_back(before);
                }
            }
        }
        Distances(distances)
    }

    /// A random text of the token that `to` was made for. Up to `free_bytes` bytes are chosen
    /// freely, and the rest take a shortest path to a match.
    pub fn random_text(&self, to: &Distances, free_bytes: usize, random: &mut Random) -> String {
        let (mut state, mut text) = (START, Vec::new());
        loop {
            let bound = if text.len() < free_bytes { UNREACHABLE } else { to.0[state] };
            let mut bytes: Vec<_> = (0..=u8::MAX)
                .filter(|&byte| to.0[self.product.step(state, byte)] < bound)
                .collect();
            if random.below(8) > 0 && bytes.iter().any(u8::is_ascii_graphic) {
                bytes.retain(|byte| matches!(byte, b' '..=b'~'));
            }
            // Sometimes choose among next states instead of bytes. Otherwise a byte with a path of
            // its own, such as a backslash in a string, would seldom be chosen.
            if random.below(4) == 0 {
                bytes.dedup_by_key(|byte| self.product.step(state, *byte));
            }
            let Some(&byte) = random.choice(&bytes) else {
                return self
                    .spell(text.clone())
                    .unwrap_or_else(|| String::from_utf8_lossy(&text).into_owned());
            };
            text.push(byte);
            state = self.product.step(state, byte);
        }
    }
}
