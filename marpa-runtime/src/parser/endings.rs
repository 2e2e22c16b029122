//! What a parse must settle first if the grammar has conditions: what its last gap is like.
//!
//! An entry point that tests its last gap has an *ending* for each outcome, which is an entry of its
//! own in the tables.

use super::Parser;
use crate::engine::{Halt, NoTree};
use crate::error::Error;
use crate::lexer::{Input, Lexer, Setting, Text};
use crate::tables::Facts;
use crate::util::Content;

impl<'t> Parser<'t> {
    /// Readies `input`, and returns the parser for it.
    #[inline(always)]
    pub(crate) fn begin<'i, E, L>(self, input: &mut impl Input<'i>) -> Result<Self, Error<E, L>> {
        super::diagnose::refuse_too_long(input.text())?;
        if !self.tables.shape.has_gaps && !self.entry().takes_mark {
            return Ok(self);
        }
        let parser = input.text().map_or(Ok(self), |text| self.for_ending_of(text))?;
        input.begin(parser.setting());
        Ok(parser)
    }

    pub(crate) fn setting(self) -> Setting {
        let entry = self.lexer_ending.unwrap_or(self.entry);
        Setting { entry, is_open: false, takes_mark: self.entry().takes_mark }
    }

    /// The parser for a prefix that has this ending of the entry point `whole`.
    pub(super) fn for_cut(self, whole: Self) -> Self {
        // The rest of the text is gone, so the lexer is given an ending that looks for none.
        let holds_alone = |parser: &Self| {
            let facts = parser.entry().last_facts;
            facts.and(Facts::AT_CUT).is_some() && facts.values & !Facts::AT_CUT.known == 0
        };
        let seen = whole.endings().find(holds_alone).unwrap_or(self);
        Self { lexer_ending: Some(seen.entry), ..self }
    }

    /// This parser, and one for each other way in which its input can end.
    pub(super) fn endings(self) -> impl Iterator<Item = Self> {
        let others = self.tables.list(self.entry().other_endings).iter();
        [self].into_iter().chain(others.map(move |entry| Self { entry, ..self }))
    }

    /// The parser whose last gap is that of `text`. Only a parse finds the last token, so each is
    /// tried, but few grammars have more than one. If all fail, it is the one that gets furthest.
    pub(crate) fn for_ending_of<E, L>(self, text: Content<'_>) -> Result<Self, Error<E, L>> {
        let whole = || self.endings().filter(|parser| !parser.entry().is_for_prefix);
        if self.lexer_ending.is_some() || whole().nth(1).is_none() {
            return Ok(self);
        }
        let mut best = ((0, false), self);
        for parser in whole() {
            let mut input = Text::with_setting(text, parser.setting());
            let mut engine = parser.engine(input.start());
            match parser.drive(&mut engine, &mut input, &mut NoTree) {
                Err(Halt::Syntax(stuck)) if (stuck.at, stuck.has_broken_off) > best.0 => {
                    best = ((stuck.at, stuck.has_broken_off), parser)
                }
                Err(Halt::Failed(failure)) => {
                    let failure = failure.into_limit().into();
                    return Err(Error::from_failure(failure, engine.reached(), Some(text)));
                }
                Err(_) => {}
                Ok(()) => {
                    best.1 = parser;
                    break;
                }
            }
        }
        Ok(Self { lexer_ending: Some(best.1.entry), ..best.1 })
    }
}
