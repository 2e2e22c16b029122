//! What each state of the lexer accepts, taking `#[keywords]` into account.
//!
//! A token with `#[keywords]` is called a *word* here, and each literal whose text it also matches
//! is one of its *keywords*. Take `#[keywords] token NAME = r"[a-z]+";` and the literal `"if"`:
//!
//! - The text `if` is reserved. It is the keyword and never a `NAME`, unless it is listed as soft.
//! - A keyword matches only a whole word. `iffy` is one `NAME`, and never `"if"` followed by `fy`.
//!
//! The keywords are found in the product automaton: they are the literals that match in the same
//! state as a word. Each accepting entry of a keyword names its word, so that the runtime can tell
//! when that word goes on.

use std::collections::{BTreeMap, BTreeSet};

use marpa_runtime::__private::{Accept, PatternId, SymbolId};

use super::product::LexerStateId;
use crate::lower::bnf::Bnf;
use crate::resolve::{Grammar, Matcher, Token};
use crate::util::{BitSet, Id, IdVec};

pub struct Keywords<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    /// For each keyword, the `#[keywords]` tokens that match it.
    words_of: BTreeMap<PatternId, BTreeSet<PatternId>>,
}

impl<'a> Keywords<'a> {
    /// Finds the keywords, given the patterns that match in each state.
    pub fn new(
        grammar: &'a Grammar,
        bnf: &'a Bnf,
        matches: &IdVec<LexerStateId, Vec<PatternId>>,
    ) -> Self {
        let mut keywords = Self { grammar, bnf, words_of: BTreeMap::new() };
        for tied in matches.values() {
            for &word in tied {
                if keywords.soft_keywords(word).is_none() {
                    continue;
                }
                for &literal in tied {
                    if !keywords.is_same_token(literal, word) && keywords.literal(literal).is_some()
                    {
                        keywords.words_of.entry(literal).or_default().insert(word);
                    }
                }
            }
        }
        keywords
    }

    /// The token behind `pattern`, if it can be a keyword or a word.
    fn token(&self, pattern: PatternId) -> Option<&'a Token> {
        let symbol = SymbolId(pattern.0);
        let terminal = (symbol < self.bnf.end_of_input()).then(|| self.bnf.terminals[symbol])?;
        (!terminal.is_character).then(|| &self.grammar.tokens[terminal.token])
    }

    fn is_same_token(&self, one: PatternId, other: PatternId) -> bool {
        self.token(one).zip(self.token(other)).is_some_and(|(one, other)| std::ptr::eq(one, other))
    }

    /// The soft keywords of `pattern`, or `None` if it is not a word.
    fn soft_keywords(&self, pattern: PatternId) -> Option<&'a [String]> {
        self.token(pattern)?.soft_keywords.as_deref()
    }

    /// If `pattern` is a literal, its text and whether it ignores case.
    fn literal(&self, pattern: PatternId) -> Option<(&'a str, bool)> {
        match &self.token(pattern)?.matcher {
            Matcher::Literal { text, any_case } => Some((text, *any_case)),
            _ => None,
        }
    }

    /// The keywords of each `#[keywords]` token that has any.
    pub fn by_word(&self, pattern_count: usize) -> BTreeMap<PatternId, BitSet> {
        let mut keywords_of = BTreeMap::new();
        for (keyword, words) in &self.words_of {
            for &word in words {
                keywords_of
                    .entry(word)
                    .or_insert_with(|| BitSet::new(pattern_count))
                    .insert(keyword.index());
            }
        }
        keywords_of
    }

    /// Whether `word` ties with a keyword that is not one of its soft ones.
    fn is_reserved(&self, word: PatternId, tied: &[PatternId]) -> bool {
        let Some(soft) = self.soft_keywords(word) else { return false };
        let is_soft = |(text, any_case): (&str, bool)| {
            soft.iter()
                .any(|it| it == text || (any_case && it.to_lowercase() == text.to_lowercase()))
        };
        let others = tied.iter().filter(|&&other| !self.is_same_token(other, word));
        !others.filter_map(|&other| self.literal(other)).all(is_soft)
    }

    /// The accepting entries of a state in which the patterns `tied` match. A keyword gets one for
    /// each of its words.
    pub fn accepts(&self, tied: &[PatternId], extensions: &IdVec<PatternId, u32>) -> Vec<Accept> {
        let mut accepts = Vec::new();
        for &pattern in tied {
            let is_reserved = self.is_reserved(pattern, tied);
            let accept =
                Accept { pattern, word: pattern, is_reserved, extension: extensions[pattern] };
            match self.words_of.get(&pattern) {
                Some(words) => accepts.extend(words.iter().map(|&word| Accept { word, ..accept })),
                None => accepts.push(accept),
            }
        }
        accepts
    }
}
