//! The texts to put between tokens, so that each gap is as its terminal asks.

use marpa_runtime::__private::{Fact, SkipSetId};

use crate::lower::bnf::Gap;
use crate::resolve::{Grammar, SkipId};
use crate::tables::Compiled;
use crate::util::IdVec;

/// What one set of skips can take.
pub struct Spacing {
    /// Texts that it skips, the best first, and last the empty text.
    pub separators: Vec<String>,
    /// A text that ends a line, or the empty text if it takes none.
    pub line_end: String,
    /// One level of indentation, or the empty text if it takes none.
    pub indent: &'static str,
}

pub fn spacings(grammar: &Grammar, compiled: &Compiled) -> IdVec<SkipSetId, Spacing> {
    compiled.chaf.bnf.gaps.skip_sets.map(|skips| Spacing::new(grammar, compiled, skips))
}

fn ends_line(text: &str) -> bool {
    text.ends_with(['\n', '\r'])
}

impl Spacing {
    fn new(grammar: &Grammar, Compiled { chaf, lexer, .. }: &Compiled, skips: &[SkipId]) -> Self {
        let skips: Vec<_> =
            skips.iter().copied().filter(|&it| !grammar.skips[it].joins_lines).collect();
        let is_skipped = |text: &&str| lexer.is_skipped(&chaf.bnf, &skips, text);
        let mut separators = lexer.separators(&chaf.bnf, &skips);
        let line_end = ["\n", "\r\n", "\r"].into_iter().find(is_skipped);
        let line_end = line_end.or(separators.iter().map(String::as_str).find(|it| ends_line(it)));
        let line_end = line_end.unwrap_or_default().to_owned();
        if grammar.indentation.is_some() {
            separators.retain(|it| !ends_line(it));
        }
        // The text of a string matches a space too, but only where a space is no gap.
        if chaf.bnf.gaps.skip_sets.len() > 1 && is_skipped(&" ") {
            separators.retain(|it| it != " ");
            separators.insert(0, " ".to_owned());
        }
        separators.push(String::new());
        Self {
            separators,
            line_end,
            indent: [" ", "\t"].into_iter().find(is_skipped).unwrap_or_default(),
        }
    }

    /// The texts that fit `gap`, the best first. There is at least one.
    pub fn fitting(&self, Gap { facts, .. }: Gap) -> Vec<&str> {
        let is = |fact, value| facts.get(fact) == Some(value);
        if is(Fact::TIGHT, true) {
            return vec![""];
        }
        if is(Fact::LINE_END, true) || is(Fact::LINE_START, true) {
            return vec![&self.line_end];
        }
        let stays_on_line = is(Fact::LINE_END, false) || is(Fact::LINE_START, false);
        let fits = |it: &&str| {
            !(stays_on_line && ends_line(it) || is(Fact::TIGHT, false) && it.is_empty())
        };
        let fitting: Vec<_> = self.separators.iter().map(String::as_str).filter(fits).collect();
        if fitting.is_empty() { vec![""] } else { fitting }
    }
}
