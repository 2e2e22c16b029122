//! Tokens on their way. Where tokens overlap, an earleme is a place where a token can start.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use crate::chart::LexemeId;
use crate::lexer::{Lexer, Match, PatternSet};
use crate::limits::{Budget, Limit};
use crate::span::Offset;
use crate::tables::{SymbolId, Tables};

/// A token that the chart has read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arrival {
    pub lexeme: LexemeId,
    pub token: SymbolId,
}

#[derive(Default)]
pub(crate) struct Arrivals {
    /// Each token with the earleme at which it arrives.
    awaited: BinaryHeap<Reverse<(Offset, Arrival)>>,
    /// Scratch space: the tokens of one earleme, and what it takes to find an earleme.
    arrived: Vec<Arrival>,
    only_the_end: PatternSet,
    matches: Vec<Match>,
}

impl Arrivals {
    pub fn clear(&mut self) {
        self.awaited.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.awaited.is_empty()
    }

    /// Sends off `tied`, the tokens of `lexeme`. Overlapping tokens meet where the skips after them end.
    pub fn send(
        &mut self,
        tables: &Tables<'_>,
        lexeme: LexemeId,
        tied: &[Match],
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut earleme = tied[0].end;
        if tables.shape.overlaps {
            self.only_the_end.reset(tables);
            self.only_the_end.insert(tables.shape.end_token());
            earleme =
                lexer.choose(tables, earleme, &mut self.only_the_end, &mut self.matches, budget)?;
        }
        if self.awaited.capacity() - self.awaited.len() < tied.len() {
            let mut rows = mem::take(&mut self.awaited).into_vec();
            budget.reserve(&mut rows, tied.len())?;
            self.awaited = rows.into();
        }
        for &Match { token, .. } in tied {
            self.awaited.push(Reverse((earleme, Arrival { lexeme, token })));
        }
        Ok(())
    }

    /// Takes the tokens of the nearest earleme, if any are on their way.
    pub fn receive(&mut self, budget: &mut Budget) -> Result<&[Arrival], Limit> {
        self.arrived.clear();
        let nearest = self.awaited.peek().map(|first| first.0.0);
        while let Some(&Reverse((earleme, arrival))) = self.awaited.peek()
            && Some(earleme) == nearest
        {
            self.awaited.pop();
            budget.push(&mut self.arrived, arrival)?;
        }
        Ok(&self.arrived)
    }
}
