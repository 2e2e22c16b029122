//! The tokens that have been read, but whose Earley set has not been added yet.
//!
//! Usually all the tokens at one place have the same end, and the next set takes them at once. Under
//! `#![lexer(each)]` or `#![lexer(all)]` they may not. If both `a` and `abc` match at offset 0, then
//! `abc` waits here while the sets at offsets 1 and 2 are added.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use super::{LexemeId, ScannedToken};
use crate::lexer::{Lexer, Match, PatternSet};
use crate::tables::Tables;
use crate::util::{Budget, Limit, Offset};

#[derive(Default)]
pub(super) struct TokenQueue {
    /// The tokens that lead to the next set.
    nearest: Vec<ScannedToken>,
    /// Overlapping tokens, each with its earleme: the offset where the skips after it end.
    waiting: BinaryHeap<Reverse<(Offset, ScannedToken)>>,
    /// Scratch space for finding the end of those skips.
    only_the_end: PatternSet,
    matches: Vec<Match>,
}

impl TokenQueue {
    pub fn clear(&mut self) {
        self.nearest.clear();
        self.waiting.clear();
    }

    /// Whether some token ends beyond the newest set.
    #[inline]
    pub fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Forgets the tokens that led to the newest set.
    #[inline]
    pub fn begin_step(&mut self) {
        self.nearest.clear();
    }

    /// Adds `tied`, the tokens that all match the text of `lexeme`, where no token can overlap them.
    #[inline(always)]
    pub fn push_nearest(
        &mut self,
        lexeme: LexemeId,
        tied: &[Match],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for &Match { token, .. } in tied {
            budget.push(&mut self.nearest, ScannedToken { lexeme, token })?;
        }
        Ok(())
    }

    /// Adds `tied`, the tokens that all match the text of `lexeme`, to wait for their earleme.
    #[inline]
    pub fn push(
        &mut self,
        tables: &Tables<'_>,
        lexeme: LexemeId,
        tied: &[Match],
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tokens = tied.iter().map(|&Match { token, .. }| ScannedToken { lexeme, token });

        // Where gaps differ, what follows a token depends on where it ends.
        let mut earleme = tied[0].end;
        if !tables.shape.has_gaps {
            self.only_the_end.reset(tables);
            self.only_the_end.insert(tables.shape.end_token());
            earleme =
                lexer.choose(tables, earleme, &mut self.only_the_end, &mut self.matches, budget)?;
        }
        if self.waiting.capacity() - self.waiting.len() < tied.len() {
            let mut rows = mem::take(&mut self.waiting).into_vec();
            budget.reserve(&mut rows, tied.len())?;
            self.waiting = rows.into();
        }
        tokens.for_each(|token| self.waiting.push(Reverse((earleme, token))));
        Ok(())
    }

    /// Moves the waiting tokens of the nearest earleme to [`nearest`](Self::nearest).
    #[inline]
    pub fn release_nearest(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let first = self.waiting.peek().map(|&Reverse((earleme, _))| earleme);
        while let Some(&Reverse((earleme, token))) = self.waiting.peek()
            && Some(earleme) == first
        {
            self.waiting.pop();
            budget.push(&mut self.nearest, token)?;
        }
        Ok(())
    }

    #[inline]
    pub fn nearest(&self) -> &[ScannedToken] {
        &self.nearest
    }
}
