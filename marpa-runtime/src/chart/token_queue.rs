//! The tokens that have been read, but whose Earley set has not been added yet.
//!
//! Usually all the tokens at one place have the same end, and the next set takes them at once. They
//! may not where tokens overlap, where readings disagree on a gap, or where a recognizer is fed by
//! hand. If both `a` and `abc` match at offset 0, then `abc` waits here while the sets at offsets 1
//! and 2 are added.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use super::{LexemeId, ScannedToken};
use crate::util::{Budget, Limit};

/// Each token waits for its earleme, a `K`.
#[derive(Clone, Default)]
pub(crate) struct TokenQueue<K: Ord>(BinaryHeap<Reverse<(K, ScannedToken)>>);

impl<K: Ord + Copy> TokenQueue<K> {
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The nearest earleme at which a token ends.
    #[inline]
    pub fn nearest(&self) -> Option<K> {
        self.0.peek().map(|&Reverse((earleme, _))| earleme)
    }

    /// Adds all of `tokens`, or none if that passes a limit.
    pub fn push(
        &mut self,
        earleme: K,
        tokens: impl ExactSizeIterator<Item = ScannedToken>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if self.0.capacity() - self.0.len() < tokens.len() {
            let mut rows = mem::take(&mut self.0).into_vec();
            let reserved = budget.reserve(&mut rows, tokens.len());
            self.0 = rows.into();
            reserved?;
        }
        tokens.for_each(|token| self.0.push(Reverse((earleme, token))));
        Ok(())
    }

    /// Moves the tokens of the nearest earleme to the end of `arrived`.
    pub fn release(
        &mut self,
        arrived: &mut Vec<ScannedToken>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let nearest = self.nearest();
        while let Some(&Reverse((earleme, token))) = self.0.peek()
            && Some(earleme) == nearest
        {
            budget.push(arrived, token)?;
            self.0.pop();
        }
        Ok(())
    }

    /// Drops the tokens of the lexeme `first` and of all later ones.
    pub fn withdraw_from(&mut self, first: LexemeId) {
        self.0.retain(|Reverse((_, token))| token.lexeme < first);
    }
}
