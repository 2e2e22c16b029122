//! The steps that a recognizer can undo.

use alloc::vec::Vec;

use crate::tables::SymbolId;
use crate::util::{Budget, Limit};

/// A point that [`Recognizer::rewind`](crate::Recognizer::rewind) can go back to, until it goes back
/// further.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod greeting { rules! { pub greeting = "hi" "!"; } }
/// # fn main() -> Result<(), marpa_runtime::RecognizerError> {
/// let mut recognizer = greeting::GreetingParser::new().recognizer();
/// let start = recognizer.checkpoint();
/// recognizer.offer(recognizer.expected()[0], 1, (0..2).into())?;
/// recognizer.advance()?;
/// recognizer.rewind(start)?;
/// assert_eq!(recognizer.earleme(), 0);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    steps: usize,
    stamp: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A token, and the earleme at which it ends.
    Offer(SymbolId, usize),
    Advance,
}

#[derive(Default)]
pub(super) struct History {
    /// Every step that has not been undone, with a stamp that no other history is likely to have.
    steps: Vec<(Step, u64)>,
    last_stamp: u64,
}

impl History {
    /// Makes room for a step, so that recording it cannot fail.
    pub fn reserve(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        budget.reserve(&mut self.steps, 1)
    }

    pub fn record(&mut self, step: Step) {
        let detail = match step {
            Step::Offer(token, end) => u64::from(token.0) << 32 ^ end as u64,
            Step::Advance => 0,
        };
        self.last_stamp =
            (self.last_stamp ^ detail).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(1);
        self.steps.push((step, self.last_stamp));
    }

    /// The token and the end of each offer since the last advance, last first.
    pub fn last_offers(&self) -> impl Iterator<Item = (SymbolId, usize)> {
        self.steps.iter().rev().map_while(|&(step, _)| match step {
            Step::Offer(token, end) => Some((token, end)),
            Step::Advance => None,
        })
    }

    pub fn checkpoint(&self) -> Checkpoint {
        checkpoint_after(&self.steps)
    }

    /// Removes the steps since `checkpoint` and gives them, last first, unless it is stale.
    pub fn take_since(
        &mut self,
        checkpoint: Checkpoint,
    ) -> Option<impl Iterator<Item = Step> + use<>> {
        let is_fresh = checkpoint_after(self.steps.get(..checkpoint.steps)?) == checkpoint;
        is_fresh
            .then(|| self.steps.split_off(checkpoint.steps).into_iter().rev().map(|(step, _)| step))
    }
}

fn checkpoint_after(steps: &[(Step, u64)]) -> Checkpoint {
    Checkpoint { steps: steps.len(), stamp: steps.last().map_or(0, |&(_, stamp)| stamp) }
}
