//! The guess where gaps differ.
//!
//! The longest match among all tokens is a poor guess there. In `f(x) + "a"`, the text of a string,
//! `r#"[^"]+"#`, outruns `f`. But the terminals that one LR state wants nearly always share their
//! skips, and the DFA has a start state, a *mode*, for each set of skips. From there it sees only
//! those skips and the terminals that may follow them.
//!
//! So this guess crosses the gap in the state's mode, and takes the longest match. It then asks of
//! the gap only what that one token's conditions and the indentation need to know.

use alloc::vec::Vec;

use super::gaps::{Gap, Gaps};
use super::layout::Layout;
use super::scan::Lexing;
use super::text::{Guesses, run_dfa};
use super::{Lookahead, Position, class_of};
use crate::tables::{
    ClassId, Facts, LrState, LrStateId, Role, SKIP_OUTCOME, SkipSetId, SymbolId, Tables,
};
use crate::util::{Bits, Extent, Limit, Offset};

/// How the guesses of each mode have fared. One that fails far on says nothing of the other modes.
#[derive(Default)]
pub(super) struct Modes {
    guesses: Vec<Guesses>,
    last: SkipSetId,
}

impl Modes {
    /// The guesses in the mode of `skips`, if that is one set.
    #[inline(always)]
    fn enter(&mut self, skips: SkipSetId, tables: &Tables<'_>) -> Option<&mut Guesses> {
        if self.guesses.is_empty() {
            self.guesses.resize_with(tables.skip_sets.len(), Guesses::default);
        }
        self.last = skips;
        self.guesses.get_mut(usize::from(skips))
    }

    /// Notes that the last guess, after `at`, was of no use.
    pub fn fail(&mut self, at: Offset) {
        self.guesses.get_mut(usize::from(self.last)).into_iter().for_each(|it| it.fail(at));
    }
}

impl Gaps {
    /// The token after `from` for `state`, with the layout once it is taken. If the parser can take
    /// it, it is right. There is none where only the exact scan can tell.
    #[inline]
    pub fn guess(
        &mut self,
        lexing: &mut Lexing<'_>,
        Position { at, mut layout, .. }: Position,
        state: LrStateId,
    ) -> Result<Option<(Lookahead, Layout)>, Limit> {
        let Lexing { tables, text, .. } = *lexing;
        let state = tables.lr_states.get(state);
        let crossed = self.cross_in_mode(lexing, at, state);
        let crossed = crossed.filter(|(gap, _)| !gap.is_too_short(layout, text));
        let Some((gap, mut next)) = crossed else { return Ok(None) };
        if tables.shape.has_indentation
            && let Some(due) = self.blocks.due(text, &mut layout, gap.lines(text), lexing.budget)?
        {
            // A token that has beaten a skip settles the indentation only if it is wanted.
            let rivals = tables.list(tables.skip_sets.get(state.skips).rivals);
            if tables.list(tables.classes.get(next.class)).iter().any(|it| rivals.has(it.into())) {
                return Ok(None);
            }
            let token = self.only_possible(lexing, gap, state, due.terminals(tables))?;
            let next = token.map(|it| Lookahead { class: class_of(it), end: at, ..next });
            return Ok(next.map(|next| (next, due.taken)));
        }
        if tables.shape.has_conditions {
            if !self.all_possible(lexing, gap, state, next.class)? {
                let tied = tables.list(tables.classes.get(next.class)).iter();
                let Some(token) = self.only_possible(lexing, gap, state, tied)? else {
                    return Ok(None);
                };
                next.class = class_of(token);
            }
            if self.conditions.unsettled(at) != 0 {
                return Ok(None);
            }
        }
        if tables.shape.has_indentation {
            let tied = tables.list(tables.classes.get(next.class)).iter();
            let mut roles = tied.map(|it| tables.terminals.get(it).role);
            let role = roles.next().unwrap_or(Role::NONE);
            // If a bracket ties with another token, the layout depends on which of them can come.
            if roles.any(|other| other != role) {
                return Ok(None);
            }
            layout = layout.after(role);
        }
        Ok(Some((next, layout)))
    }

    /// Passes the skips after `at`, and finds the longest match after them.
    #[inline(always)]
    fn cross_in_mode(
        &mut self,
        &Lexing { tables, text, .. }: &Lexing<'_>,
        at: Offset,
        state: LrState,
    ) -> Option<(Gap, Lookahead)> {
        let mut gap = self.empty_gap(text, at);
        let guesses = self.modes.enter(state.skips, tables)?;
        let mode = tables.skip_sets.get(state.skips).mode;
        while guesses.is_allowed_at(gap.extent.end) {
            let start = gap.extent.end;
            let (last, end) = run_dfa(tables, text.as_bytes(), mode, start as usize);
            guesses.last = Extent { start: at, end: end as Offset };
            // The exact scan also notes whether the text has broken off inside a token.
            if end == start as usize || end == text.len() {
                break;
            }
            let found = tables.dfa_state(last);
            match ClassId(found.outcome_in_mode) {
                ClassId(SKIP_OUTCOME) => {
                    let mut skips = tables.list(found.accepts).iter();
                    let joins_lines = || skips.any(|it| tables.joins_lines(it.pattern));
                    gap.pass(text, end as Offset, joins_lines);
                }
                class if class == tables.shape.unknown_class() => break,
                class => return Some((gap, Lookahead { class, start, end: end as Offset })),
            }
        }
        None
    }

    /// Whether the conditions hold of each terminal of `class` that `state` wants.
    fn all_possible(
        &mut self,
        lexing: &mut Lexing<'_>,
        gap: Gap,
        state: LrState,
        class: ClassId,
    ) -> Result<bool, Limit> {
        let tables = lexing.tables;
        for token in tables.list(tables.classes.get(class)).iter() {
            let facts = tables.terminals.get(token).facts;
            if facts != Facts::NONE
                && tables.list(state.wanted).has(token.into())
                && !self.conditions.all_hold(lexing, gap, facts)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The one of `terminals` that `state` wants and whose conditions hold, if there is just one.
    fn only_possible(
        &mut self,
        lexing: &mut Lexing<'_>,
        gap: Gap,
        state: LrState,
        terminals: impl Iterator<Item = SymbolId>,
    ) -> Result<Option<SymbolId>, Limit> {
        let tables = lexing.tables;
        let mut only = None;
        for token in terminals.filter(|&it| tables.list(state.wanted).has(it.into())) {
            if self.conditions.all_hold(lexing, gap, tables.terminals.get(token).facts)?
                && only.replace(token).is_some()
            {
                return Ok(None);
            }
        }
        Ok(only)
    }
}
