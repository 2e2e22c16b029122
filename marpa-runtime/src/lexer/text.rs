//! The built-in lexer.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;

use super::runs::{after_run, after_spaces};
use super::scan::Scanner;
use super::skips::Skips;
use super::{Found, Input, Lexer, Lookahead, Match, PatternSet};
use crate::tables::{ClassId, DEAD, DfaStateId, FirstStep, SKIP_OUTCOME, SymbolId, Tables};
use crate::util::{BYTE_ORDER_MARK, Budget, Limit, Limits, Offset, excerpt};

/// A failed guess that read further than this is not repeated over the same text.
const LONG_GUESS: Offset = 64;

/// The built-in lexer, over a text that is shorter than 4 GiB.
#[doc(hidden)]
pub struct Text<'i> {
    text: &'i str,
    /// How far the last guess read.
    guessed_to: Offset,
    /// No guesses are made before this place.
    exact_until: Offset,
    /// Most parses never allocate this.
    exact: Option<Box<Exact>>,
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
    pub fn new(text: &'i str) -> Self {
        Self { text, guessed_to: 0, exact_until: 0, exact: None }
    }
}

/// Runs the DFA from `state` at `at` until it dies, and gives its last state and place.
#[inline(always)]
fn run_dfa(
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

impl Lexer for Text<'_> {
    #[inline]
    fn start(&self) -> Offset {
        if self.text.starts_with(BYTE_ORDER_MARK) {
            BYTE_ORDER_MARK.len_utf8() as Offset
        } else {
            0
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
            if start < self.exact_until as usize {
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
                self.guessed_to = end as Offset;
                return Lookahead {
                    class: ClassId(outcome),
                    start: start as Offset,
                    end: end as Offset,
                };
            }
            start = end;
        }
        Lookahead { class: tables.shape.end_class(), start: start as Offset, end: start as Offset }
    }

    fn choose(
        &mut self,
        tables: &Tables<'_>,
        at: Offset,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Offset, Limit> {
        if self.guessed_to > at.saturating_add(LONG_GUESS) {
            self.exact_until = self.guessed_to;
        }
        let Exact { scanner, competing, skips } = &mut **self.exact.get_or_insert_default();
        let overlaps = tables.shape.overlaps;
        let mut start = at;
        // Where tokens overlap, a skip wins over a token of any length, so the two need not compete.
        if overlaps && !wanted.is_subset(tables.tokens_without_skips) {
            start = skips.get_or_insert_default().after(tables, self.text, at, budget)?;
            if start > at {
                wanted.remove_all(tables.tokens_without_skips);
            }
        }
        loop {
            matches.clear();
            if start as usize == self.text.len() {
                let token = tables.shape.end_token();
                matches.extend(wanted.contains(token).then_some(Match { end: start, token }));
                return Ok(start);
            }
            competing.copy_from(&*wanted);
            if !overlaps && !wanted.is_subset(tables.tokens_without_skips) {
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
            matches.sort_unstable();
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
        Ok(())
    }
}

impl<'i> Input<'i> for Text<'i> {
    type Payload = ();
    type Error = Infallible;

    #[inline]
    fn text(&self) -> Option<&'i str> {
        Some(self.text)
    }

    #[inline(always)]
    fn take(&mut self) {}

    #[inline]
    fn release(&mut self) {}

    fn can_restart(&self) -> bool {
        true
    }

    fn describe(&mut self, tables: &Tables<'_>, at: Offset) -> Found<Infallible> {
        match found_text(tables, self.text, at as usize) {
            "" => Found::End,
            text => Found::Token { description: excerpt(text), end: at + text.len() as Offset },
        }
    }
}

/// The longest token at `start` that stays on its line, or else one character.
pub(crate) fn found_text<'i>(tables: &Tables<'_>, text: &'i str, start: usize) -> &'i str {
    let mut tokens = PatternSet::default();
    tokens.reset_to_tokens(tables);
    let line_end: usize =
        text[start..].find(['\n', '\r']).map_or(text.len(), |length| start + length);
    let mut end = text.ceil_char_boundary(start + 1);
    let lengthen = |_, token_end, _: &mut Budget| {
        end = end.max(token_end);
        Ok(())
    };
    let mut budget = Budget::new(Limits::new());
    // If the scan passes a limit, the message shows one character.
    let _outcome =
        <Scanner>::default().scan(tables, &text[..line_end], start, &tokens, &mut budget, lengthen);
    &text[start..end]
}
