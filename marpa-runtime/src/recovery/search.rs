//! Choosing a repair: edits are tried from the cheapest on, and the parse that gets furthest wins.
//!
//! After Burke and Fisher, "A Practical Method for LR and LL Syntactic Error Diagnosis and
//! Recovery" (1987).

use alloc::vec::Vec;

use super::Edit;
use super::editor::{Editor, REACH, Trial};
use super::ending::EndingSearch;
use crate::lexer::{Due, Position};
use crate::tables::SymbolId;
use crate::util::{Extent, Limit, Offset};

/// An edit that lets this many tokens pass is taken at once. A wrong opening bracket causes no
/// error until its closing one, so the distance is long.
const HORIZON: usize = 4000;
/// How many tokens before the error one may be wrong.
const REPLACEMENT_REACH: usize = 4;
/// The most tokens that an edit skips, and inserts, before the last resort.
const MAX_SKIPPED: usize = 3;
const MAX_INSERTED: u32 = 12;
/// Trials may read this many tokens, and a few more for each byte before the error.
const BASE_WORK: usize = 1_000_000;
const WORK_PER_BYTE: usize = 8;

#[derive(Default)]
pub(super) struct Search {
    /// How many tokens all trials have read.
    work: usize,
    endings: EndingSearch,
    /// The offset of the error that is being repaired.
    error: Offset,
    /// The best edit for it so far, and its score.
    best: Option<(isize, Edit)>,
}

impl Search {
    const PERFECT: isize = isize::MAX;

    /// An edit that gets past `error`. There is none only if no input can finish the parse.
    pub fn best_edit(
        &mut self,
        editor: &mut Editor<'_>,
        error: Offset,
    ) -> Result<Option<Edit>, Limit> {
        self.error = error;
        // Indentation that is not wanted is more often a slip than a sign of a missing token.
        let is_line_end = editor.obstacle.is_some_and(Due::is_line_end);
        if !is_line_end {
            self.try_without_obstacle(editor)?;
        }
        self.try_without_gap(editor)?;
        self.try_single_tokens(editor)?;
        if is_line_end {
            self.try_without_obstacle(editor)?;
        }
        self.try_sequences(editor)?;
        match self.best.take() {
            Some((_, edit)) => Ok(Some(edit)),
            None => self.last_resort(editor),
        }
    }

    fn try_without_obstacle(&mut self, editor: &mut Editor<'_>) -> Result<(), Limit> {
        match editor.without_obstacle()?.filter(|_| !self.is_over()) {
            Some(edit) => self.score(editor, edit, 1, false),
            None => Ok(()),
        }
    }

    /// Deletes the skips at the error, for a token that allows none before it.
    fn try_without_gap(&mut self, editor: &mut Editor<'_>) -> Result<(), Limit> {
        if !editor.tables.shape.has_gaps {
            return Ok(());
        }
        let start = editor.position().at;
        let end = editor.token_after(start)?.map_or(editor.text.len() as Offset, |next| next.start);
        if start < end { self.consider(editor, &[], &[Extent { start, end }]) } else { Ok(()) }
    }

    fn is_over(&self) -> bool {
        let allowance = (self.error as usize).saturating_mul(WORK_PER_BYTE);
        self.work.saturating_sub(BASE_WORK) > allowance
            || matches!(self.best, Some((Self::PERFECT, _)))
    }

    /// Tries one edit, and keeps it if it scores better than every earlier one.
    fn consider(
        &mut self,
        editor: &mut Editor<'_>,
        inserted: &[SymbolId],
        skipped: &[Extent],
    ) -> Result<(), Limit> {
        if self.is_over() {
            return Ok(());
        }
        let cost = inserted.len() + skipped.len();
        let skips_several = skipped.len() > 1;
        let ends = skipped.first().zip(skipped.last());
        let skipped = ends.map(|(first, last)| Extent { start: first.start, end: last.end });
        let edit = Edit { inserted: inserted.to_vec(), skipped, ..editor.empty_edit() };
        self.score(editor, edit, cost, skips_several)
    }

    fn score(
        &mut self,
        editor: &mut Editor<'_>,
        edit: Edit,
        cost: usize,
        skips_several: bool,
    ) -> Result<(), Limit> {
        let Trial { is_accepted, is_at_horizon, gain, work } =
            editor.try_edit(&edit, self.error, HORIZON)?;
        self.work += work;
        let score = match is_accepted {
            // Near the end, throwing away good text is an easy way to finish.
            true if skips_several => 1 + gain as isize - cost as isize,
            _ if is_accepted || is_at_horizon => Self::PERFECT,
            _ if gain == 0 => return Ok(()),
            _ => gain as isize - cost as isize,
        };
        if self.best.as_ref().is_none_or(|(best, _)| score > *best) {
            self.best = Some((score, edit));
        }
        Ok(())
    }

    /// Inserts, deletes or replaces one token, at the error and then further and further before it.
    fn try_single_tokens(&mut self, editor: &mut Editor<'_>) -> Result<(), Limit> {
        for distance in 0..=REACH {
            if self.is_over() || !editor.go_back(distance)? {
                break;
            }
            let awaited = editor.awaited();
            let tokens = awaited.tokens(editor.tables).filter(|&it| Some(it) != editor.marker);
            let tokens: Vec<SymbolId> = tokens.collect();
            for &token in &tokens {
                self.consider(editor, &[token], &[])?;
            }
            if distance <= REPLACEMENT_REACH
                && let Some(wrong) = editor.token_after(editor.position().at)?
            {
                self.consider(editor, &[], &[wrong])?;
                for &token in &tokens {
                    self.consider(editor, &[token], &[wrong])?;
                }
            }
        }
        editor.go_back(0).map(drop)
    }

    /// Skips a few tokens at the error, and inserts the first few of those that would end the input.
    fn try_sequences(&mut self, editor: &mut Editor<'_>) -> Result<(), Limit> {
        if self.is_over() {
            return Ok(());
        }
        let mut found: Vec<Extent> = Vec::new();
        let mut at = editor.position().at;
        while found.len() < MAX_SKIPPED
            && let Some(token) = editor.token_after(at)?
        {
            found.push(token);
            at = token.end;
        }
        let ending = self.ending(editor, MAX_INSERTED)?.unwrap_or_default();
        self.work += self.endings.work;
        for cost in 2..=ending.len() + found.len() {
            for skips in cost.saturating_sub(ending.len())..=cost.min(found.len()) {
                self.consider(editor, &ending[..cost - skips], &found[..skips])?;
            }
        }
        Ok(())
    }

    /// Skips to a token that can come next. If there is none, closes everything that is open.
    fn last_resort(&mut self, editor: &mut Editor<'_>) -> Result<Option<Edit>, Limit> {
        let (awaited, mut edit) = (editor.awaited(), editor.empty_edit());
        let Position { mut at, layout, .. } = edit.from;
        while let Some(token) = editor.token_after(at)? {
            editor.engine.budget.read_tokens(1)?;
            at = token.end;
            edit.skipped = Some(Extent { end: at, ..edit.skipped.unwrap_or(token) });
            if at >= self.error && editor.finds(&awaited, at, layout.after_skipped_text())? {
                return Ok(Some(edit));
            }
        }
        let ending = self.ending(editor, u32::MAX)?;
        Ok(ending.map(|inserted| Edit { inserted, is_final: true, ..edit }))
    }

    fn ending(
        &mut self,
        editor: &mut Editor<'_>,
        most: u32,
    ) -> Result<Option<Vec<SymbolId>>, Limit> {
        let mut budget = editor.engine.budget;
        let ending = budget.lend(|budget| self.endings.ending(editor.chart(), most, budget));
        editor.engine.budget = budget;
        ending
    }
}
