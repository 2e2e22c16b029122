//! The built-in lexer.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::gaps::{Candidate, Source};
use super::layout::{Blocks, Due, Layout};
use super::reading::{Reading, Setting};
use super::runs::{after_run, after_spaces};
use super::scan::Scanner;
use super::skips::Skips;
use super::{Found, Input, Lexer, Lookahead, Match, PatternSet};
use crate::tables::{
    ClassId, DEAD, DfaStateId, Facts, FirstStep, LrStateId, SKIP_OUTCOME, SymbolId, Tables,
};
use crate::util::{Budget, Content, Extent, LazyBox, Limit, Limits, Offset, excerpt, sort};

/// A failed guess that read further than this is not repeated over the same text.
const LONG_GUESS: Offset = 64;

/// Keeps guesses that fail from reading the same text again and again.
#[derive(Default)]
pub(super) struct Guesses {
    /// How far the last guess read.
    pub reached: Offset,
    /// No guesses are made before this place.
    next_allowed: Offset,
}

impl Guesses {
    #[inline(always)]
    pub fn is_allowed_at(&self, at: Offset) -> bool {
        at >= self.next_allowed
    }

    /// Notes that the guess after `at` was of no use.
    #[inline]
    pub fn fail(&mut self, at: Offset) {
        if self.reached > at.saturating_add(LONG_GUESS) {
            self.next_allowed = self.reached;
        }
    }
}

/// The built-in lexer, over a text that is shorter than 4 GiB.
#[doc(hidden)]
pub struct Text<'i> {
    text: Content<'i>,
    guesses: Guesses,
    /// Most parses never allocate this.
    exact: LazyBox<Exact>,
    /// Only a grammar whose gaps differ, or that takes the byte-order mark, has this.
    reading: LazyBox<(Setting, Reading)>,
}

/// What the exact scan needs.
#[derive(Default)]
struct Exact {
    scanner: Scanner,
    /// The patterns that it looks for.
    competing: PatternSet,
    /// Only grammars whose tokens overlap allocate this.
    skips: Option<Box<Skips>>,
}

impl<'i> Text<'i> {
    #[inline]
    pub fn new(text: impl Into<Content<'i>>) -> Self {
        let text = text.into();
        Self { text, guesses: Guesses::default(), exact: LazyBox::EMPTY, reading: LazyBox::EMPTY }
    }

    /// The lexer for a parse of `text` with `setting`.
    #[inline]
    pub(crate) fn with_setting(tables: &Tables<'_>, text: Content<'i>, setting: Setting) -> Self {
        let mut lexer = Self::new(text);
        if tables.shape.has_gaps || setting.takes_mark {
            lexer.begin(setting);
        }
        lexer
    }

    #[inline]
    pub(crate) fn reading(&mut self) -> &mut Reading {
        &mut self.reading.get_or_insert_default().1
    }

    /// The token of indentation that came in the last gap, if one did.
    pub(crate) fn obstacle(&self) -> Option<Due> {
        self.reading.as_ref()?.1.obstacle()
    }

    fn source<'a>(&self, tables: &'a Tables<'a>) -> Source<'a>
    where
        'i: 'a,
    {
        Source { tables, text: self.text, first: self.start(), setting: self.setting() }
    }

    /// Every `wanted` token after `at`, whichever reading it belongs to. Without a `layout`,
    /// indentation is ignored.
    pub(crate) fn candidates(
        &mut self,
        tables: &Tables<'_>,
        at: Offset,
        layout: Option<Layout>,
        wanted: &mut PatternSet,
        budget: &mut Budget,
    ) -> Result<(Offset, Vec<Candidate>), Limit> {
        if tables.shape.has_gaps {
            let (source, gaps) = (self.source(tables), &mut self.reading().gaps);
            let layout = layout.filter(|_| tables.shape.has_indentation);
            let furthest = gaps.search(source, at, layout, wanted, budget)?;
            return Ok((furthest, core::mem::take(&mut gaps.candidates)));
        }
        let mut matches = Vec::new();
        let start = self.choose(tables, at, wanted, &mut matches, budget)?;
        let candidate = |Match { token, end }| Candidate {
            token,
            extent: Extent { start, end },
            layout: Layout::default(),
        };
        Ok((start, matches.into_iter().map(candidate).collect()))
    }

    /// Whether `facts` hold of the end of the text, if it is cut at `at`.
    pub(crate) fn holds_at_cut(
        &mut self,
        tables: &Tables<'_>,
        at: Offset,
        facts: Facts,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let source = self.source(tables);
        Ok(facts == Facts::NONE || self.reading().gaps.hold_at_cut(source, at, facts, budget)?)
    }

    pub(crate) fn blocks(&mut self) -> &mut Blocks {
        &mut self.reading().gaps.blocks
    }

    /// Forgets that the text has ended inside a token.
    pub(crate) fn forget_break(&mut self) {
        self.exact.iter_mut().for_each(|exact| exact.scanner.has_broken_off = false);
        self.reading.iter_mut().for_each(|it| it.1.gaps.scanner.has_broken_off = false);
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
        match self.text.mark_length() {
            length if length > 0 && !self.setting().takes_mark => length as Offset,
            _ => 0,
        }
    }

    #[inline(always)]
    fn guess(&mut self, tables: &Tables<'_>, at: Offset) -> Lookahead {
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
                return Lookahead { class: tables.shape.unknown_class(), start: at, end: at };
            }
            let (mut state, mut end) = (DfaStateId(step), start + 1);
            if step >= FirstStep::OPENS_RUN {
                state.0 -= FirstStep::OPENS_RUN;
                end = after_run(bytes, end, tables.run_ends.get(bytes[start]));
            }
            (state, end) = run_dfa(tables, bytes, state, end);
            let outcome = tables.dfa_outcome(state);
            if outcome != SKIP_OUTCOME {
                self.guesses.reached = end as Offset;
                return Lookahead {
                    class: ClassId(outcome),
                    start: start as Offset,
                    end: end as Offset,
                };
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
        at: Offset,
        state: LrStateId,
        budget: &mut Budget,
    ) -> Result<Option<Lookahead>, Limit> {
        self.guesses.fail(at);
        let (Some(code), source) = (tables.linked.gaps, self.source(tables)) else {
            return Ok(None);
        };
        (code.guess)(self.reading(), source, at, state, budget)
    }

    fn choose(
        &mut self,
        tables: &Tables<'_>,
        at: Offset,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Offset, Limit> {
        self.guesses.fail(at);
        if let Some(code) = tables.linked.gaps {
            let source = self.source(tables);
            return (code.choose)(self.reading(), source, at, wanted, matches, budget);
        }
        let Exact { scanner, competing, skips } = &mut **self.exact.get_or_insert_default();
        let overlaps = tables.shape.overlaps;
        let mut start = at;
        // Where tokens overlap, a skip wins over a token of any length, so the two need not compete.
        if let Some(skips_after) = tables.linked.skips_after {
            start = skips_after(skips, tables, self.text, at, budget)?;
        }
        loop {
            matches.clear();
            if start as usize == self.text.len() {
                let token = tables.shape.end_token();
                matches.extend(wanted.contains(token).then_some(Match { end: start, token }));
                return Ok(start);
            }
            competing.copy_from(&*wanted);
            if !overlaps {
                competing.insert_skips(tables);
            }
            let mut skip_end = start;
            scanner.scan(
                tables,
                self.text,
                start as usize,
                competing,
                budget,
                |pattern, end, budget| {
                    let (token, end) = (SymbolId(pattern.0), end as Offset);
                    if tables.is_token(token) {
                        budget.push(matches, Match { end, token })?;
                    } else {
                        skip_end = skip_end.max(end);
                    }
                    Ok(())
                },
            )?;
            sort(matches);
            matches.dedup();
            let token_end = matches.last().map_or(start, |longest| longest.end);
            if token_end >= skip_end {
                matches.retain(|found| overlaps || found.end == token_end);
                return Ok(start);
            }
            wanted.remove_all(tables.tokens_without_skips);
            start = skip_end;
        }
    }

    fn hold(&mut self) -> Result<(), Limit> {
        self.reading.iter_mut().for_each(|it| it.1.pass());
        Ok(())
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
    fn take(&mut self, tables: &Tables<'_>) {
        if tables.shape.has_indentation {
            self.reading().pass();
        }
    }

    #[inline]
    fn release(&mut self) {}

    fn begin(&mut self, setting: Setting) {
        *self.reading = Some(Box::new((setting, Reading::default())));
    }

    fn setting(&self) -> Setting {
        self.reading.as_ref().map_or(Setting::default(), |it| it.0)
    }

    fn has_broken_off(&self) -> bool {
        let skips = self.exact.iter().flat_map(|it| &it.skips);
        self.exact.as_ref().is_some_and(|it| it.scanner.has_broken_off)
            || skips.into_iter().any(|it| it.has_broken_off())
            || self.reading.as_ref().is_some_and(|it| it.1.gaps.has_broken_off())
    }

    fn can_restart(&self) -> bool {
        true
    }

    fn describe(&mut self, tables: &Tables<'_>, at: Offset) -> Found<Infallible> {
        if let Some(due) = self.obstacle().filter(|due| !due.is_for_end()) {
            return Found::Layout(due.name);
        }
        match found_text(tables, self.text, at as usize) {
            text if text.is_empty() => Found::End,
            text => Found::Token { description: excerpt(text), end: at + text.len() as Offset },
        }
    }
}

/// The longest token at `start` that stays on its line, or else one character.
pub(crate) fn found_text<'i>(tables: &Tables<'_>, text: Content<'i>, start: usize) -> Content<'i> {
    let mut tokens = PatternSet::default();
    tokens.reset_to_plain_tokens(tables);
    let line = text.as_bytes()[start..].iter().take_while(|it| !matches!(it, b'\n' | b'\r'));
    let line = text.part(0..start + line.count());
    let mut end = text.ceil_char_boundary(start + 1);
    let lengthen = |_, token_end, _: &mut Budget| {
        end = end.max(token_end);
        Ok(())
    };
    let mut budget = Budget::new(Limits::new());
    // If the scan passes a limit, the message shows one character.
    let _outcome = <Scanner>::default().scan(tables, line, start, &tokens, &mut budget, lengthen);
    text.part(start..end)
}

/// Whether `text` ends inside one of the `wanted` tokens, or inside a skip, that starts at `start`.
pub(crate) fn breaks_off(
    tables: &Tables<'_>,
    text: Content<'_>,
    start: Offset,
    wanted: &PatternSet,
) -> bool {
    let (mut scanner, mut patterns) = (<Scanner>::default(), wanted.clone());
    if !tables.shape.has_gaps {
        patterns.insert_skips(tables);
    }
    let _outcome = scanner.longest(tables, text, start, &patterns, &mut Budget::new(Limits::new()));
    scanner.has_broken_off
}
