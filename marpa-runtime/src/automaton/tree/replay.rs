//! Following the one path that the walk has left, from left to right, and sending its events.

use alloc::vec::Vec;
use core::ops::Range;

use crate::stack::{Failure, Semantics, Stack};
use crate::tables::{PositionId, RuleId, Tables};
use crate::util::{Budget, Extent};

/// A leaf of the tree: the start mark, a frame of the stack, or a token.
#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    /// The `TransitionId` that read it. The walk replaces that by the index of the first [`Onward`]
    /// of its paths.
    pub link: u32,
    pub extent: Extent,
}

/// What happens between two tokens of a tree.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    /// A node of this rule ends.
    Reduce(RuleId),
    /// A node begins whose rule depends on which of its children are empty. Its first child has
    /// this variant bit.
    Begin(u8),
    /// The innermost such node has a child with this variant bit.
    Pass(u8),
    /// The innermost such node ends with this position.
    ReduceVariant(PositionId),
}

/// How one path goes on to the right.
#[derive(Clone)]
pub(super) struct Onward {
    /// Its number among the paths to the next token.
    pub path: u32,
    /// A range of `Script::operations`: what happens before that token.
    pub operations: Range<u32>,
}

/// How each path of each remembered step goes on.
#[derive(Default)]
pub(super) struct Script {
    pub onwards: Vec<Onward>,
    pub operations: Vec<Operation>,
}

/// One tree, ready to be sent.
pub(crate) struct FoundTree<'a> {
    pub(super) leaves: Vec<Leaf>,
    /// How many of the leaves are the start mark and frames, whose events have been sent.
    pub(super) settled: usize,
    pub(super) script: &'a Script,
}

impl FoundTree<'_> {
    /// Sends the events of the tree to `semantics`. `stack` holds the frames that it started from.
    pub fn replay<P, S: Semantics<P>>(
        &self,
        tables: &Tables<'_>,
        stack: &mut Stack,
        mut next_payload: impl FnMut() -> P,
        semantics: &mut S,
        budget: &mut Budget,
    ) -> Result<(), Failure<S::Error>> {
        let Script { onwards, operations } = self.script;
        // The sum of the variant bits of each open node that needs one.
        let mut variants: Vec<u8> = Vec::new();
        // The start mark has one route, and so one path.
        let mut path = 0;
        for (index, leaf) in self.leaves.iter().enumerate() {
            if index >= self.settled {
                stack.replay_shift(next_payload(), leaf.extent, semantics, budget)?;
            }
            let onward = &onwards[(leaf.link + path) as usize];
            path = onward.path;
            for &operation in
                &operations[onward.operations.start as usize..onward.operations.end as usize]
            {
                let rule = match operation {
                    Operation::Reduce(rule) => rule,
                    Operation::Begin(bit) => {
                        budget.push(&mut variants, bit)?;
                        continue;
                    }
                    Operation::Pass(bit) => {
                        *variants.last_mut().expect("the node has begun") |= bit;
                        continue;
                    }
                    Operation::ReduceVariant(position) => {
                        let variant = variants.pop().expect("the node has begun");
                        tables
                            .list(tables.position_details.get(position).variants)
                            .get(variant.into())
                    }
                };
                debug_assert!(index + 1 >= self.settled, "every parse has the frames of the stack");
                stack.replay_reduce(tables, rule, semantics, budget)?;
            }
        }
        Ok(())
    }
}
