//! A text whose tokens are edited, as the input of an ordinary parse.
//!
//! Recovery, prefixes and completion all run the engine on this. It can change the tokens in three
//! ways, and it can note the positions that the parse reaches:
//!
//! | Change | Example on `[1 2] x` |
//! |---|---|
//! | [`Splice`]s insert tokens and leave text out. | `[`, `1`, an inserted `,`, `2`, `]` |
//! | A *fence* gives no token from some position on, so the parse is stuck there and can be resumed. | `[`, `1`, and no more |
//! | *Cuts* offer the end of input beside the tokens of the text. | After `]` the parse could accept. |

use alloc::vec::Vec;
use core::convert::Infallible;

use super::{
    Found, Input, Layout, Lexer, Lookahead, Match, PatternSet, Position, Scan, Setting, Text, Ways,
};
use crate::tables::{LrStateId, SymbolId, Tables};
use crate::util::{Budget, Content, Limit, Offset, sort};

/// One step of an edit. Every reading must take it, so one that reads past `from` ends there.
#[derive(Clone, Copy)]
pub(crate) struct Splice {
    pub from: Position,
    pub to: Position,
    /// The token that it inserts, and its start. Without one, it only leaves text out.
    pub token: Option<(SymbolId, Offset)>,
}

/// The positions that a parse has reached.
#[derive(Default)]
pub(crate) struct PositionLog {
    /// In rising order.
    pub positions: Vec<Position>,
    /// The parse is fenced in after `room` more positions beyond the offset `counts_from`.
    pub counts_from: Offset,
    pub room: usize,
}

pub struct EditedText<'a, 'i> {
    pub(crate) text: &'a mut Text<'i>,
    pub(crate) splices: &'a [Splice],
    pub(crate) fence: Position,
    /// If present, the text never ends but at a cut. There is one at every position from this
    /// offset on, and before it wherever no token comes.
    pub(crate) cuts_from: Option<Offset>,
    pub(crate) log: Option<&'a mut PositionLog>,
    /// The furthest offset after which the exact scan has looked for a token.
    pub(crate) furthest: Offset,
}

impl<'a, 'i> EditedText<'a, 'i> {
    pub(crate) fn new(text: &'a mut Text<'i>, splices: &'a [Splice]) -> Self {
        Self { text, splices, fence: Position::NEVER, cuts_from: None, log: None, furthest: 0 }
    }

    /// The offset before which the tokens after `from` are those of the text.
    #[inline(always)]
    fn unchanged_until(&self, from: Position) -> Offset {
        match self.splices.get(from.splices as usize) {
            Some(splice) => splice.from.at,
            None if self.fence.splices <= from.splices => self.fence.at,
            None => self.cuts_from.unwrap_or(Offset::MAX),
        }
    }

    #[inline(always)]
    fn note(&mut self, position: Position) {
        if let Some(log) = &mut self.log
            && log.positions.last().is_none_or(|&last| last < position)
            && position < self.fence
        {
            log.positions.push(position);
            log.room -= usize::from(position.at > log.counts_from);
            if log.room == 0 {
                self.fence = position;
            }
        }
    }

    fn choose_past_splices(
        &mut self,
        tables: &Tables<'_>,
        mut from: Position,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Scan, Limit> {
        matches.clear();
        while let Some(splice) = self.splices.get(from.splices as usize) {
            match splice.token {
                _ if from > splice.from => return Ok(Scan::at(from.at)),
                _ if from < splice.from => {
                    // Before an edit, the end of the text has no say.
                    wanted.remove(tables.shape.end_token());
                    let scan = self.text.choose(tables, from, wanted, matches, budget)?;
                    return Ok(Scan { has_broken_off: false, ..scan });
                }
                Some((token, start)) => {
                    matches.extend(wanted.contains(token).then_some(Match {
                        start,
                        after: splice.to,
                        token,
                    }));
                    return Ok(Scan::at(start));
                }
                None => from = splice.to,
            }
        }
        self.text.choose(tables, from, wanted, matches, budget)
    }

    fn choose_with_cuts(
        &mut self,
        tables: &Tables<'_>,
        from: Position,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Scan, Limit> {
        let (mut scan, at_cut) = (Scan::at(from.at), wanted.clone());
        matches.clear();
        wanted.remove(tables.shape.end_token());
        if !from.layout.is_cut {
            scan = self.text.choose(tables, from, wanted, matches, budget)?;
        }
        if matches.is_empty() || Some(from.at) >= self.cuts_from {
            self.text.add_cut(tables, from, &at_cut, matches, budget)?;
            sort(matches);
        }
        Ok(scan)
    }
}

impl Lexer for EditedText<'_, '_> {
    fn start(&self) -> Offset {
        self.text.start()
    }

    #[inline(always)]
    fn guess(&mut self, tables: &Tables<'_>, from: Position) -> Lookahead {
        self.note(from);
        if from.at >= self.unchanged_until(from) {
            return Lookahead::unknown(tables, from.at);
        }
        let guess = self.text.guess(tables, from);
        let may_end = || self.cuts_from.is_none() && from.splices as usize == self.splices.len();
        match guess.class != tables.shape.end_class() || may_end() {
            true => guess,
            false => Lookahead::unknown(tables, from.at),
        }
    }

    fn guess_in_mode(
        &mut self,
        tables: &Tables<'_>,
        from: Position,
        state: LrStateId,
        budget: &mut Budget,
    ) -> Result<Option<(Lookahead, Layout)>, Limit> {
        match from.at < self.unchanged_until(from) && !from.layout.is_cut {
            true => self.text.guess_in_mode(tables, from, state, budget),
            false => Ok(None),
        }
    }

    fn choose(
        &mut self,
        tables: &Tables<'_>,
        from: Position,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Scan, Limit> {
        self.note(from);
        self.furthest = self.furthest.max(from.at);
        let mut scan = match self.cuts_from {
            Some(_) => self.choose_with_cuts(tables, from, wanted, matches, budget)?,
            None => self.choose_past_splices(tables, from, wanted, matches, budget)?,
        };
        if self.stops_at(from) {
            matches.clear();
            scan.has_broken_off = false;
        }
        Ok(scan)
    }

    fn earleme(
        &mut self,
        tables: &Tables<'_>,
        end: Offset,
        budget: &mut Budget,
    ) -> Result<Offset, Limit> {
        // A cut must tell apart the tokens that differ only in how much of a skip they hold.
        if self.cuts_from.is_some() { Ok(end) } else { self.text.earleme(tables, end, budget) }
    }

    fn stops_at(&self, position: Position) -> bool {
        position >= self.fence
    }

    fn plain_until(&self, from: Position) -> Offset {
        if self.log.is_some() { 0 } else { self.unchanged_until(from) }
    }
}

impl<'i> Input<'i> for EditedText<'_, 'i> {
    type Payload = ();
    type Error = Infallible;
    const IS_EDITED: bool = true;

    fn text(&self) -> Option<Content<'i>> {
        self.text.text()
    }

    #[inline(always)]
    fn take(&mut self) {}

    fn release(&mut self) {}

    /// The splices refer to the blocks that the lexer has met, so it must keep those.
    fn begin(&mut self, _: Setting) {
        self.text.follow(Ways::Undecided);
    }

    fn awaiting_ways(&mut self) -> Option<EditedText<'_, 'i>> {
        self.text.awaits_ways().then(|| EditedText::new(self.text, self.splices))
    }

    fn describe(&mut self, tables: &Tables<'_>, at: Offset) -> Found<Infallible> {
        self.text.describe(tables, at)
    }
}
