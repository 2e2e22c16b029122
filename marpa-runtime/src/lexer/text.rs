//! The built-in lexer.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::layout::{Blocks, Due, Layout};
use super::runs::{after_run, after_spaces};
use super::scan::{Lexing, Scanner};
use super::skips::Skips;
use super::ways::{GapLexer, Setting, Ways};
use super::{
    EditedText, Found, Input, Lexer, Lookahead, Match, PatternSet, Position, Request, Scan,
};
use crate::tables::{ClassId, DEAD, DfaStateId, FirstStep, LrStateId, SKIP_OUTCOME, Tables};
use crate::util::{Budget, Content, Extent, LazyBox, Limit, Offset, excerpt};

/// A failed guess that read further than this is not repeated over the same text.
const LONG_GUESS: Offset = 64;

/// Keeps guesses that fail from reading the same text again and again.
#[derive(Default)]
pub(super) struct Guesses {
    /// The offset after which the last guess was made, and how far it read.
    pub last: Extent,
    /// No guesses are made in this part of the text.
    barred: Extent,
}

impl Guesses {
    #[inline(always)]
    pub fn is_allowed_at(&self, at: Offset) -> bool {
        at >= self.barred.end || at < self.barred.start
    }

    /// Notes that the guess after `at` was of no use.
    #[inline]
    pub fn fail(&mut self, at: Offset) {
        if self.last.start == at && self.last.end > at.saturating_add(LONG_GUESS) {
            self.barred = self.last;
        }
    }
}

/// The built-in lexer, over a text that is shorter than 4 GiB.
#[doc(hidden)]
pub struct Text<'i> {
    text: Content<'i>,
    guesses: Guesses,
    /// Most parses never allocate this. Its skips are for grammars whose tokens overlap.
    exact: LazyBox<(Scanner, Option<Box<Skips>>)>,
    /// Only a grammar whose gaps differ, or that takes the byte-order mark, has this.
    gap_lexer: LazyBox<GapLexer>,
}

impl<'i> Text<'i> {
    #[inline]
    pub fn new(text: impl Into<Content<'i>>) -> Self {
        let text = text.into();
        Self { text, guesses: Guesses::default(), exact: LazyBox::EMPTY, gap_lexer: LazyBox::EMPTY }
    }

    /// The lexer for a parse of `text` with `setting`.
    pub(crate) fn with_setting(text: Content<'i>, setting: Setting) -> Self {
        let mut lexer = Self::new(text);
        lexer.begin(setting);
        lexer
    }

    #[inline]
    fn gap_lexer(&mut self) -> &mut GapLexer {
        self.gap_lexer.get_or_insert_default()
    }

    pub(crate) fn follow(&mut self, ways: Ways) {
        let gap_lexer = self.gap_lexer();
        (gap_lexer.ways, gap_lexer.awaits_ways) = (ways, false);
    }

    /// Whether some scan has given no token because readings disagree on its gap.
    #[inline]
    pub(crate) fn awaits_ways(&self) -> bool {
        self.gap_lexer.as_ref().is_some_and(|it| it.awaits_ways)
    }

    /// Whether a parse has met no gap on which readings disagree.
    pub(crate) fn has_no_disputes(&self) -> bool {
        self.gap_lexer.as_ref().is_none_or(|it| matches!(it.ways, Ways::Undecided))
    }

    /// The token of indentation that came in the last gap, if one did.
    pub(crate) fn obstacle(&self) -> Option<Due> {
        self.gap_lexer.as_ref()?.gaps.obstacle
    }

    pub(crate) fn blocks(&mut self) -> &mut Blocks {
        &mut self.gap_lexer().gaps.blocks
    }

    /// Every `wanted` token after `at`, whichever reading it belongs to, with no regard to
    /// indentation. With them comes the place where the furthest could have started.
    pub(crate) fn all_matches(
        &mut self,
        tables: &Tables<'_>,
        at: Offset,
        wanted: &mut PatternSet,
        budget: &mut Budget,
    ) -> Result<(Offset, Vec<Match>), Limit> {
        let (text, mut matches) = (self.text, Vec::new());
        let from = Position { layout: Layout::IGNORED, ..Position::first(at) };
        let request = &mut Request { tables, from, wanted, matches: &mut matches, budget };
        let scan = match tables.shape.has_gaps {
            true => self.gap_lexer().gaps.search(text, request)?,
            false => self.choose(request)?,
        };
        Ok((scan.start, matches))
    }

    /// Adds the terminals that would come if the text ended where `request` starts.
    pub(super) fn add_cut(&mut self, request: &mut Request<'_>) -> Result<(), Limit> {
        self.gap_lexer.get_or_insert_default().gaps.add_cut(self.text, request)
    }
}

/// Runs the DFA from `state` at `at` until it dies, and gives its last state and place.
#[inline(always)]
pub(super) fn run_dfa(
    tables: &Tables<'_>,
    bytes: &[u8],
    mut state: DfaStateId,
    mut at: usize,
) -> (DfaStateId, usize) {
    loop {
        let row = tables.dfa_row(state);
        // This inner loop keeps one row, so the processor need not wait for one lookup to start the
        // next.
        let next = loop {
            if at >= bytes.len() {
                return (state, at);
            }
            let next = row.get(tables.byte_columns.get(bytes[at]));
            if next != state.0 {
                break next;
            }
            at += 1;
        };
        if next == DEAD.0 {
            return (state, at);
        }
        (state, at) = (DfaStateId(next), at + 1);
    }
}

/// Finishes a token for direct code, from the DFA's `state`. It gives the outcome and the end.
#[inline(never)]
pub fn scan_on(tables: &Tables<'_>, bytes: &[u8], state: u32, at: usize) -> (u32, usize) {
    let (state, end) = run_dfa(tables, bytes, DfaStateId(state), at);
    (tables.dfa_outcome(state), end)
}

impl Lexer for Text<'_> {
    #[inline]
    fn start(&self) -> Offset {
        self.gap_lexer.as_ref().map_or(Setting::default(), |it| it.gaps.setting).start(self.text)
    }

    #[inline(always)]
    fn guess(&mut self, tables: &Tables<'_>, Position { at, .. }: Position) -> Lookahead {
        let bytes = self.text.as_bytes();
        let mut start = at as usize;
        while start < bytes.len() {
            let FirstStep(step) = tables.first_steps.get(bytes[start]);
            if step == FirstStep::BLANK {
                start += 1;
                if bytes[start - 1] == b'\n' && tables.first_steps.get(b' ').0 == FirstStep::BLANK {
                    start = after_spaces(bytes, start);
                }
                continue;
            }
            if step >= FirstStep::SETTLED {
                let class = ClassId(step - FirstStep::SETTLED);
                return Lookahead { class, start: start as Offset, end: start as Offset + 1 };
            }
            if !self.guesses.is_allowed_at(start as Offset) {
                return Lookahead::unknown(tables, at);
            }
            let (mut state, mut end) = (DfaStateId(step), start + 1);
            if step >= FirstStep::OPENS_RUN {
                state.0 -= FirstStep::OPENS_RUN;
                end = after_run(bytes, end, tables.run_ends.get(bytes[start]));
            }
            (state, end) = run_dfa(tables, bytes, state, end);
            let outcome = tables.dfa_outcome(state);
            if outcome != SKIP_OUTCOME {
                self.guesses.last = Extent { start: at, end: end as Offset };
                let class = ClassId(outcome);
                return Lookahead { class, start: start as Offset, end: end as Offset };
            }
            start = end;
        }
        let may_ask_of_gap = tables.shape.has_conditions || tables.shape.has_indentation;
        let class =
            if may_ask_of_gap { tables.shape.unknown_class() } else { tables.shape.end_class() };
        Lookahead { class, start: start as Offset, end: start as Offset }
    }

    fn guess_in_mode(
        &mut self,
        tables: &Tables<'_>,
        from: Position,
        state: LrStateId,
        budget: &mut Budget,
    ) -> Result<Option<(Lookahead, Layout)>, Limit> {
        self.guesses.fail(from.at);
        let Some(code) = tables.linked.gaps else { return Ok(None) };
        let lexing = &mut Lexing { tables, text: self.text, budget };
        (code.guess)(&mut self.gap_lexer().gaps, lexing, from, state)
    }

    fn choose(&mut self, request: &mut Request<'_>) -> Result<Scan, Limit> {
        let (tables, text, from) = (request.tables, self.text, request.from);
        self.guesses.fail(from.at);
        if let Some(code) = tables.linked.gaps {
            return (code.choose)(self.gap_lexer(), text, request);
        }
        let Request { wanted, matches, budget, .. } = request;
        let lexing = &mut Lexing { tables, text, budget };
        let (scanner, skips) = &mut **self.exact.get_or_insert_default();
        scanner.wanted.copy_from(&**wanted);
        let mut scan = Scan::at(from.at);
        // Where tokens overlap, a skip wins over a token of any length, so the two need not compete.
        match tables.linked.skips_after {
            Some(skips_after) => scan = skips_after(skips, lexing, from.at)?,
            None => scanner.wanted.insert_skips(tables),
        }
        while let Some((end, _)) = scanner.skip_or_tokens(lexing, from, scan.start, matches)? {
            scan.start = end;
        }
        let (start, token) = (scan.start, tables.shape.end_token());
        if start as usize == text.len() && wanted.contains(token) {
            matches.push(Match { start, after: from.moved_to(start), token });
        }
        scan.has_broken_off |= scanner.take_break();
        Ok(scan)
    }

    fn earleme(
        &mut self,
        tables: &Tables<'_>,
        end: Offset,
        budget: &mut Budget,
    ) -> Result<Offset, Limit> {
        // Where gaps differ, what follows a token depends on where it ends.
        let Some(skips_after) = tables.linked.skips_after.filter(|_| !tables.shape.has_gaps) else {
            return Ok(end);
        };
        let (_, skips) = &mut **self.exact.get_or_insert_default();
        Ok(skips_after(skips, &mut Lexing { tables, text: self.text, budget }, end)?.start)
    }

    fn plain_until(&self, _: Position) -> Offset {
        Offset::MAX
    }
}

impl<'i> Input<'i> for Text<'i> {
    type Payload = ();
    type Error = Infallible;

    #[inline]
    fn text(&self) -> Option<Content<'i>> {
        Some(self.text)
    }

    #[inline(always)]
    fn bytes_to_guess(&self, at: Offset) -> Option<u64> {
        self.guesses.is_allowed_at(at).then(|| self.text.len() as u64 - u64::from(at))
    }

    #[inline(always)]
    fn take(&mut self) {}

    #[inline]
    fn release(&mut self) {}

    fn begin(&mut self, setting: Setting) {
        self.gap_lexer.insert(Box::default()).gaps.setting = setting;
    }

    #[inline]
    fn awaiting_ways(&mut self) -> Option<EditedText<'_, 'i>> {
        self.awaits_ways().then(|| EditedText::new(self, &[]))
    }

    fn describe(&mut self, tables: &Tables<'_>, at: Offset) -> Found<Infallible> {
        found_at(tables, self.text, self.obstacle(), at as usize)
    }
}

/// The `obstacle`, or the longest token at `start` that stays on its line, or else one character.
pub(crate) fn found_at(
    tables: &Tables<'_>,
    text: Content<'_>,
    obstacle: Option<Due>,
    start: usize,
) -> Found<Infallible> {
    match obstacle {
        Some(due) if !due.is_for_end() => return Found::Layout(due.name),
        _ if start == text.len() => return Found::End,
        _ => {}
    }
    let mut scanner = <Scanner>::default();
    scanner.wanted.reset_to_plain_tokens(tables);
    let line = text.as_bytes()[start..].iter().take_while(|it| !matches!(it, b'\n' | b'\r'));
    let line = text.part(0..start + line.count());
    // One scan reads no more than one line, and only the allocator can stop it.
    let lexing = &mut Lexing { tables, text: line, budget: &mut Budget::unlimited() };
    let longest = scanner.longest(lexing, start as Offset).unwrap_or(0);
    let end = text.ceil_char_boundary(start + 1).max(longest as usize);
    Found::Token { description: excerpt(text.part(start..end)), end: end as Offset }
}
