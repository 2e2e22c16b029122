//! The tokens of a text with its edits made, as the input of an ordinary parse.
//!
//! An ordinary parse keeps the chart of one stretch at a time. So it builds the tree of a repaired
//! input in far less memory than the forest of the whole chart takes.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::Edit;
use crate::lexer::{Found, Input, Lexer, Lookahead, Match, PatternSet, Setting, Text, class_of};
use crate::tables::{SymbolId, Tables};
use crate::util::{Budget, Content, Limit, Offset};

/// An edit, and the end of the token before it.
pub(super) type PlacedEdit = (Offset, Edit);

/// It needs tokens that do not overlap, so that the parse asks for each place in turn.
pub(super) struct EditedText<'a> {
    text: Text<'a>,
    /// The edits that the parse has not passed, in order. None has a marker.
    edits: &'a [PlacedEdit],
    /// How many tokens have been read at the place of the first of them.
    read: usize,
    /// Whether the lexer was last asked for a token at that place.
    is_at_edit: bool,
}

/// What comes next at a place.
enum Next {
    Inserted(SymbolId),
    TextFrom(Offset),
}

impl<'a> EditedText<'a> {
    pub fn new(text: Content<'a>, edits: &'a [PlacedEdit]) -> Self {
        Self { text: Text::new(text), edits, read: 0, is_at_edit: false }
    }

    fn next(&mut self, at: Offset) -> Next {
        if self.edits.first().is_some_and(|&(place, _)| place < at) {
            (self.edits, self.read) = (&self.edits[1..], 0);
        }
        let edit = self.edits.first().filter(|&&(place, _)| place == at);
        self.is_at_edit = edit.is_some();
        let Some((_, Edit { inserted, skipped, .. })) = edit else { return Next::TextFrom(at) };
        match inserted.get(self.read) {
            Some(&token) => Next::Inserted(token),
            None => Next::TextFrom(skipped.map_or(at, |skipped| skipped.end)),
        }
    }
}

impl Lexer for EditedText<'_> {
    fn start(&self) -> Offset {
        self.text.start()
    }

    fn guess(&mut self, tables: &Tables<'_>, at: Offset) -> Lookahead {
        match self.next(at) {
            Next::Inserted(token) => Lookahead { class: class_of(token), start: at, end: at },
            Next::TextFrom(at) => self.text.guess(tables, at),
        }
    }

    fn choose(
        &mut self,
        tables: &Tables<'_>,
        at: Offset,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Offset, Limit> {
        match self.next(at) {
            Next::Inserted(token) => {
                matches.clear();
                matches.extend(wanted.contains(token).then_some(Match { end: at, token }));
                Ok(at)
            }
            Next::TextFrom(at) => self.text.choose(tables, at, wanted, matches, budget),
        }
    }

    fn hold(&mut self) -> Result<(), Limit> {
        self.read += usize::from(self.is_at_edit);
        Ok(())
    }
}

impl<'i> Input<'i> for EditedText<'_> {
    type Payload = ();
    type Error = Infallible;

    /// Its tokens are not those of any text.
    fn text(&self) -> Option<Content<'i>> {
        None
    }

    fn take(&mut self, _: &Tables<'_>) {
        self.read += usize::from(self.is_at_edit);
    }

    fn release(&mut self) {}

    fn begin(&mut self, setting: Setting) {
        self.text.begin(setting);
    }

    fn can_restart(&self) -> bool {
        false
    }

    fn describe(&mut self, tables: &Tables<'_>, at: Offset) -> Found<Infallible> {
        self.text.describe(tables, at)
    }
}
