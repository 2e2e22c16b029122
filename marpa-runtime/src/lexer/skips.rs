//! Where the skips after a place end, if many tokens may end inside them.
//!
//! Under `#![lexer(all)]` the token `r"[^;]+"` ends at every offset of `x /*a*/ /*b*/;`, and each
//! end has skips of its own after it. Reading them all from each end would be quadratic. So text
//! that is read a second time leaves two kinds of record:
//!
//! - Each offset where a skip starts records where the last skip in the row ends. The space before
//!   `/*b*/` is then settled by the search from the first space.
//! - Each scan records its matches at checkpoints. A scan that starts inside a long skip, as in a
//!   run of spaces, soon meets one of them.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Scan;
use super::scan::{Lexing, Scanner};
use crate::tables::{SkipSetId, Tables};
use crate::util::{Budget, Extent, Limit, Offset};

pub(crate) type SkipsAfter =
    fn(&mut Option<Box<Skips>>, &mut Lexing<'_>, Offset) -> Result<Scan, Limit>;

/// [`Skips::after`] for all the skips of a grammar. The first call fills `skips`.
pub(crate) fn skips_after(
    skips: &mut Option<Box<Skips>>,
    lexing: &mut Lexing<'_>,
    start: Offset,
) -> Result<Scan, Limit> {
    let all = || Box::new(Skips::of(lexing.tables, SkipSetId::DEFAULT));
    skips.get_or_insert_with(all).after(lexing, start)
}

#[derive(Default)]
pub(crate) struct Skips {
    first_reader: Scanner<false>,
    second_reader: Scanner<true>,
    /// The skips that were asked for last. Nearly all are asked for twice in a row.
    last: Option<Extent>,
    /// For each offset from `first_known` on, the end of the skips that start there, if it is known.
    ends: Vec<Offset>,
    first_known: Offset,
    /// The offsets from which a skip runs into the end of the text, as a range that holds them all.
    broken: Option<Extent>,
    /// Scratch space: where the skips of one row start.
    starts: Vec<Offset>,
}

/// No skip is empty, so none ends here.
const UNKNOWN: Offset = 0;

impl Skips {
    pub fn of(tables: &Tables<'_>, set: SkipSetId) -> Self {
        let mut skips = Self::default();
        for wanted in [&mut skips.first_reader.wanted, &mut skips.second_reader.wanted] {
            wanted.reset(tables);
            wanted.insert_skips_of(tables, set);
        }
        skips
    }

    /// Passes the skips from `start` on.
    pub fn after(&mut self, lexing: &mut Lexing<'_>, start: Offset) -> Result<Scan, Limit> {
        if let Some(last) = self.last.filter(|last| start == last.start || start == last.end) {
            return Ok(self.scan_of(Extent { start, end: last.end }));
        }
        let is_read_again = (start as usize) < self.first_reader.furthest;
        self.starts.clear();
        let mut at = start;
        let end = loop {
            if let Some(end) = self.known_end(at) {
                break end;
            }
            let next = match is_read_again {
                true => self.second_reader.longest(lexing, at)?,
                false => self.first_reader.longest(lexing, at)?,
            };
            if self.first_reader.take_break() | self.second_reader.take_break() {
                let known = self.broken.unwrap_or(Extent { start: at, end: at });
                self.broken = Some(Extent { start: known.start.min(at), end: known.end.max(at) });
            }
            if next == at {
                break at;
            }
            if is_read_again {
                lexing.budget.push(&mut self.starts, at)?;
            }
            at = next;
        };
        self.record(end, lexing.budget)?;
        self.last = Some(Extent { start, end });
        Ok(self.scan_of(Extent { start, end }))
    }

    fn scan_of(&self, skipped: Extent) -> Scan {
        let has_broken_off =
            self.broken.is_some_and(|it| it.start <= skipped.end && skipped.start <= it.end);
        Scan { has_broken_off, ..Scan::at(skipped.end) }
    }

    fn slot(&self, at: Offset) -> usize {
        at.wrapping_sub(self.first_known) as usize
    }

    fn known_end(&self, at: Offset) -> Option<Offset> {
        self.ends.get(self.slot(at)).copied().filter(|&end| end != UNKNOWN)
    }

    /// Records that the skips from each of `starts` go on to `end`.
    fn record(&mut self, end: Offset, budget: &mut Budget) -> Result<(), Limit> {
        let (Some(&first), Some(&last)) = (self.starts.first(), self.starts.last()) else {
            return Ok(());
        };
        // Once the searches have moved past all that is known, or back before it, it is of no use.
        if self.slot(first) >= self.ends.len() {
            self.first_known = first;
            self.ends.clear();
        }
        let length = self.slot(last) + 1;
        budget.extend_to(&mut self.ends, length, UNKNOWN)?;
        for &start in &self.starts {
            self.ends[(start - self.first_known) as usize] = end;
        }
        Ok(())
    }
}
