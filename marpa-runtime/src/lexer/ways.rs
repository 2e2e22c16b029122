//! Which readings the lexer follows, where they disagree on what a gap skips.

use alloc::vec::Vec;

use super::gaps::Gaps;
use super::{Layout, Lexing, Lookahead, Match, Position, Request, Scan};
use crate::tables::{EntryId, LrStateId, Tables};
use crate::util::{Content, Extent, Limit, Offset};

/// What the lexer must know of the parse, if gaps differ or it takes the byte-order mark.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub(crate) entry: EntryId,
    /// Whether the text may go on, so that its end closes no line and no block.
    pub(crate) is_open: bool,
    /// Whether a leading byte-order mark is part of the input.
    pub(crate) takes_mark: bool,
}

impl Setting {
    /// Where the first gap of `text` starts.
    #[inline]
    pub(super) fn start(self, text: Content<'_>) -> Offset {
        if self.takes_mark { 0 } else { text.mark_length() as Offset }
    }
}

/// Which readings get their next token at a gap on which they disagree.
#[derive(Default)]
pub(crate) enum Ways {
    /// None do, so the parse is stuck until its caller has chosen one of the others.
    #[default]
    Undecided,
    /// Those that skip the least.
    LeastSkipping,
    Every,
    /// The one whose gaps are these. They are in order, and none is empty.
    Planned(Vec<Extent>),
}

/// [`Lexer::guess_in_mode`](super::Lexer::guess_in_mode) and [`Lexer::choose`](super::Lexer::choose)
/// where gaps differ.
#[allow(clippy::type_complexity, reason = "each is the signature of one method")]
pub(crate) struct GapCode {
    pub(super) guess: fn(
        &mut Gaps,
        &mut Lexing<'_>,
        Position,
        LrStateId,
    ) -> Result<Option<(Lookahead, Layout)>, Limit>,
    pub(super) choose: fn(&mut GapLexer, Content<'_>, &mut Request<'_>) -> Result<Scan, Limit>,
}

impl GapCode {
    pub const ALL: Self = Self { guess: Gaps::guess, choose: GapLexer::choose };
}

/// The part of the lexer that only a grammar whose gaps differ needs.
#[derive(Default)]
pub(super) struct GapLexer {
    pub gaps: Gaps,
    pub ways: Ways,
    /// Whether some scan has given no token because the ways are undecided.
    pub awaits_ways: bool,
}

impl GapLexer {
    fn choose(&mut self, text: Content<'_>, request: &mut Request<'_>) -> Result<Scan, Limit> {
        self.gaps.modes.fail(request.from.at);
        let mut scan = self.gaps.search(text, request)?;
        let Request { tables, from, ref mut matches, .. } = *request;
        let least = matches.first().map_or(0, |first| first.start);
        // Overlapping tokens can disagree from two different places.
        let disagree = matches.last().is_some_and(|last| last.start != least)
            || tables.shape.overlaps && tables.may_disagree();
        let found = matches.len();
        match &self.ways {
            Ways::Undecided if disagree => {
                self.awaits_ways = true;
                matches.clear();
            }
            Ways::LeastSkipping => matches.retain(|found| found.start == least),
            Ways::Planned(gaps) => keep_planned(tables, gaps, from.at, matches),
            _ => {}
        }
        scan.needs_exact_set |= matches.len() < found;
        match matches.first() {
            Some(first) => scan.start = first.start,
            None if self.gaps.obstacle.is_some_and(|due| due.is_line_end()) => scan.start = from.at,
            None => {}
        }
        Ok(scan)
    }
}

/// Keeps those of the `matches` after `at` that a reading with these `gaps` can have.
fn keep_planned(tables: &Tables<'_>, gaps: &[Extent], at: Offset, matches: &mut Vec<Match>) {
    let mut later = gaps[gaps.partition_point(|gap| gap.end <= at)..].iter().peekable();
    // The gap starts earlier if recovery has left text out.
    let start = later.next_if(|gap| gap.start <= at).map_or(at, |gap| gap.end);
    let end = later.next().map_or(Offset::MAX, |gap| gap.start);
    // A token of indentation does not settle where its gap ends.
    matches.retain(|it| tables.is_layout(it.token) || it.start == start && it.after.at <= end);
}
