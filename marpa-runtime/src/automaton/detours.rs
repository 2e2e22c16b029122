//! Finding the parts of a text that a verdict does not depend on.
//!
//! Notes and repairs need Earley sets, but the chart may take far longer than the automaton to get
//! to an error. It need not read it all, though. Where the automaton comes back to a state, the
//! tokens in between are a *detour*: the same tokens can follow with it and without it.
//!
//! ```text
//! the text        [1, [2, 3], 4, 5,        [6, 7, 8?
//! without them    [1,                      [6, 7, 8?
//! ```
//!
//! A note names the bracket that is still open, so a detour must also come back to the same bracket.

use alloc::vec::Vec;

use super::allowance::GaveUp;
use super::forward::{Forward, ReadToken};
use super::transitions::Row;
use crate::lexer::Position;
use crate::tables::{BRACKETS, Bracket};
use crate::util::Offset;

/// The notes look at the last few tokens, so those are never part of a detour.
const LAST_TOKENS: usize = 3;

/// A state on the way through the text.
#[derive(Clone, Copy)]
struct Visit {
    row: Row,
    /// The start of the innermost open bracket.
    bracket: Option<Offset>,
    /// Where the automaton first came to it, and where it last did.
    arrival: Position,
    departure: Position,
}

impl Forward<'_> {
    /// Reads until it is stuck, and gives the start and the end of each detour, in order.
    pub fn detours(mut self) -> Result<Vec<[Position; 2]>, GaveUp> {
        let (tables, from) = (self.job.tables, self.job.from);
        let row = self.read_frames(|_, _| Ok(()))?;
        let mut visit = Visit { row, bracket: None, arrival: from, departure: from };
        // A visit joins the way only once `LAST_TOKENS` more have been read.
        let (mut recent, mut count) = ([visit; LAST_TOKENS], 0);
        let (mut way, mut places_on_way, mut brackets) =
            (Vec::<Visit>::new(), Vec::new(), Vec::new());
        while let Some(token) = self.read_token(visit.row, visit.arrival)? {
            match self.bracket_of(visit.row, token)? {
                Some(Bracket { opens: true, .. }) => {
                    _ = self.budget.push(&mut brackets, token.start)?
                }
                Some(_) => _ = brackets.pop(),
                None => {}
            }
            let old = core::mem::replace(&mut recent[count % LAST_TOKENS], visit);
            count += 1;
            let bracket = brackets.last().copied();
            visit =
                Visit { row: token.target, bracket, arrival: token.after, departure: token.after };
            // The first visit has no token before it, so the chart could not go on from there anew.
            if count <= LAST_TOKENS + 1 {
                continue;
            }
            let state = old.row.0 as usize / tables.column_classes.len();
            self.budget.extend_to(&mut places_on_way, state + 1, 0)?;
            match way.get_mut(places_on_way[state] as usize) {
                Some(known) if (known.row, known.bracket) == (old.row, old.bracket) => {
                    known.departure = old.arrival;
                    way.truncate(places_on_way[state] as usize + 1);
                }
                _ => places_on_way[state] = self.budget.push(&mut way, old)?,
            }
        }
        let detours = way.iter().filter(|it| it.arrival != it.departure);
        Ok(detours.map(|it| [it.arrival, it.departure]).collect())
    }

    /// The bracket as which the state in `row` takes `token`, if it does.
    #[inline]
    fn bracket_of(&mut self, row: Row, token: ReadToken) -> Result<Option<Bracket>, GaveUp> {
        let (tables, bytes) = (self.job.tables, self.job.text.as_bytes());
        let text = bytes.get(token.start as usize..token.after.at as usize).unwrap_or_default();
        if !text.is_empty() && !text.iter().any(|byte| BRACKETS.as_flattened().contains(byte)) {
            return Ok(None);
        }
        let tied = self.transitions.symbols_of(tables, token.transition).iter();
        let Some(bracket) = tied.filter_map(|&it| tables.bracket(it)).next() else {
            return Ok(None);
        };
        let alone = [bracket.symbol];
        let (_, target) = self.transitions.follow_symbols(tables, row, alone, self.allowance)?;
        Ok(target.is_state().then_some(bracket))
    }
}
