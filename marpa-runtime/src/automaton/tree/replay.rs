//! Following the one path that the walk has left, from left to right, and sending its events.

use alloc::vec::Vec;
use core::ops::Range;

use crate::stack::{Failure, Frame, Interest, Semantics, Stack};
use crate::tables::{LrStateId, PositionId, RuleId, Tables};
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
    operations: Range<u32>,
    /// The rules that those give nodes to, and by how many frames they shorten the stack.
    nodes: Interest,
    merged_frames: u32,
}

impl Onward {
    /// Its operations are those of `all` from `start` on.
    pub fn new(tables: &Tables<'_>, path: u32, all: &[Operation], start: u32) -> Self {
        let own = all[start as usize..].iter();
        let rule_of = |&it| if let Operation::Reduce(rule) = it { Some(rule) } else { None };
        let nodes_of =
            |it| rule_of(it).map_or(Interest::EVERYTHING, |it| Interest::of_reduction(tables, it));
        let lengths = own.clone().filter_map(rule_of).map(|it| tables.reductions.get(it).length);
        Self {
            path,
            operations: start..all.len() as u32,
            nodes: own.map(nodes_of).collect(),
            merged_frames: lengths.map(|length| length - 1).sum(),
        }
    }
}

/// How each path of each remembered step goes on.
#[derive(Default)]
pub(super) struct Script {
    pub onwards: Vec<Onward>,
    pub operations: Vec<Operation>,
}

/// One tree, ready to be sent.
pub(crate) struct FoundTree<'a> {
    pub(super) leaves: &'a [Leaf],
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
        let interest = semantics
            .interest()
            .filter(|it| !tables.shape.has_weights && it.meets(Interest::EVERYTHING));
        let mut index = 0;
        while index < self.leaves.len() {
            if let Some(interest) = interest.filter(|_| index >= self.settled) {
                semantics.merge_frames(self.pass_over(interest, &mut index, &mut path, stack));
            }
            let leaf = self.leaves[index];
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
            index += 1;
        }
        Ok(())
    }

    /// Moves the stack past the tokens after which nothing of `interest` ends, but not past the last.
    /// Returns the lowest frame that it has merged others into, or else the next free one.
    #[inline(always)]
    fn pass_over(
        &self,
        interest: Interest,
        index: &mut usize,
        path: &mut u32,
        stack: &mut Stack,
    ) -> usize {
        let (mut depth, mut end, mut lowest) = (stack.depth, stack.end, stack.depth);
        let frames = stack.frames_mut();
        for leaf in &self.leaves[*index..self.leaves.len() - 1] {
            let onward = &self.script.onwards[(leaf.link + *path) as usize];
            if onward.nodes.meets(interest) || depth >= frames.len() {
                break;
            }
            frames[depth] = Frame::new(LrStateId(0), leaf.extent.start, end);
            depth -= onward.merged_frames as usize;
            lowest = lowest.min(depth);
            (depth, end, *path, *index) = (depth + 1, leaf.extent.end, onward.path, *index + 1);
        }
        (stack.depth, stack.end) = (depth, end);
        lowest
    }
}
