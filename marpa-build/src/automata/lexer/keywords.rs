//! What each state of the lexer accepts, once `#[keywords]` and `#[extend]` have had their say.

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
    /// `matches` has the patterns that end in each state.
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
                    if literal != word && keywords.literal(literal).is_some() {
                        keywords.words_of.entry(literal).or_default().insert(word);
                    }
                }
            }
        }
        keywords
    }

    fn token(&self, pattern: PatternId) -> Option<&'a Token> {
        let symbol = SymbolId(pattern.0);
        let terminal = (symbol < self.bnf.end_of_input()).then(|| self.bnf.terminals[symbol])?;
        terminal.may_be_keyword.then(|| &self.grammar.tokens[terminal.token])
    }

    fn soft_keywords(&self, pattern: PatternId) -> Option<&'a [String]> {
        self.token(pattern)?.soft_keywords.as_deref()
    }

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
        let others = tied.iter().filter(|&&other| other != word);
        !others.filter_map(|&other| self.literal(other)).all(is_soft)
    }

    /// The entries of a state in which `tied` end.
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
