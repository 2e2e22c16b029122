//! What each state of the lexer accepts, once `#[keywords]` and `#[extend]` have had their say.

use std::collections::{BTreeMap, BTreeSet};

use marpa_runtime::__private::{Accept, PatternId, SymbolId};

use crate::backend::bnf::Bnf;
use crate::checked::{Grammar, Matcher, Token};
use crate::ids::IdVec;

pub struct Keywords<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    /// For each keyword, the `#[keywords]` tokens that match it.
    words_of: BTreeMap<PatternId, BTreeSet<PatternId>>,
}

impl<'a> Keywords<'a> {
    /// `matches` has the patterns that end in each state.
    pub fn new(grammar: &'a Grammar, bnf: &'a Bnf, matches: &[Vec<PatternId>]) -> Self {
        let mut keywords = Self { grammar, bnf, words_of: BTreeMap::new() };
        for tied in matches {
            for &word in tied {
                for &literal in tied.iter().filter(|&&literal| literal != word) {
                    if keywords.soft_keywords(word).is_some() && keywords.literal(literal).is_some()
                    {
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

    /// The keywords of a `#[keywords]` token.
    pub fn of_word(&self, word: PatternId) -> impl Iterator<Item = PatternId> {
        self.words_of
            .iter()
            .filter(move |(_, words)| words.contains(&word))
            .map(|(&keyword, _)| keyword)
    }

    /// The entries of a state in which `tied` end.
    pub fn accepts(&self, tied: &[PatternId], extensions: &IdVec<PatternId, u32>) -> Vec<Accept> {
        let mut accepts: Vec<Accept> = Vec::new();
        for &pattern in tied {
            let is_reserved: bool = self.soft_keywords(pattern).is_some_and(|soft| {
                let mut literals = tied
                    .iter()
                    .filter(|&&other| other != pattern)
                    .filter_map(|&other| self.literal(other));
                literals.any(|(text, any_case)| {
                    !soft.iter().any(|it| {
                        it == text || (any_case && it.to_lowercase() == text.to_lowercase())
                    })
                })
            });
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
