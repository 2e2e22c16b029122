//! The longest start of a text that is in the language.
//!
//! It is the last place where the engine could have accepted. Offering the end of input after every
//! token is slow, though, and nearly always the answer lies near the place where the parse is stuck.
//! So the first run offers it only there, and later ones further and further back.

use super::Parser;
use super::diagnose::refuse_too_long;
use crate::engine::{Halt, NoTree};
use crate::error::Error;
use crate::lexer::{EditedText, Lexer, Text, Ways};
use crate::util::{Content, Offset, Slice};

/// How many bytes before the place where it is stuck each later run starts to offer the end of input.
const REACHES: [Offset; 3] = [16, 512, Offset::MAX];

impl<'t> Parser<'t> {
    pub fn prefix<T: Slice + ?Sized>(self, text: &'t T) -> Result<&'t T, Error> {
        self.for_prefix(text.content()).map(|(_, prefix)| T::of(prefix))
    }

    /// The prefix, and a parser for it whose last conditions still see the rest of `text`.
    pub fn for_prefix(self, text: Content<'t>) -> Result<(Self, Content<'t>), Error> {
        refuse_too_long(Some(text))?;
        let mut longest: Option<(Offset, Self)> = None;
        for ending in self.endings() {
            let mut lexer = Text::with_setting(text, ending.setting());
            let mut end = ending.last_cut(&mut lexer, text)?;
            if lexer.awaits_ways() {
                let least = (!self.tables.shape.overlaps).then_some(Ways::LeastSkipping);
                for ways in least.into_iter().chain([Ways::Every]) {
                    if end != Some(text.len() as Offset) {
                        lexer.follow(ways);
                        end = end.max(ending.last_cut(&mut lexer, text)?);
                    }
                }
            }
            if end > longest.map(|(known, _)| known) {
                longest = end.map(|end| (end, ending));
            }
        }
        match longest {
            Some((end, ending)) => Ok((ending.for_cut(self), text.part(0..end as usize))),
            None => self.check(text).map(|()| (self, text)),
        }
    }

    /// The end of the last token after which the input could end.
    fn last_cut(self, lexer: &mut Text<'_>, text: Content<'_>) -> Result<Option<Offset>, Error> {
        let (mut cuts_from, mut reaches) = (Offset::MAX, REACHES.into_iter());
        loop {
            let mut input =
                EditedText { cuts_from: Some(cuts_from), ..EditedText::new(lexer, &[]) };
            let mut engine = self.engine(input.start());
            if let Err(Halt::Failed(failure)) = engine.run(&mut input, &mut NoTree) {
                return Err(Error::from_failure(failure, engine.reached(), Some(text)));
            }
            let (end, furthest) = (engine.accepted_at.map(|it| it.at), input.furthest);
            if end >= Some(cuts_from.min(furthest)) || cuts_from == 0 || lexer.awaits_ways() {
                return Ok(end);
            }
            cuts_from = reaches.next().map_or(0, |reach| furthest.saturating_sub(reach));
        }
    }
}
