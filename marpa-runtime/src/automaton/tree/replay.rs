//! Following the one path that the walk has left, from left to right, and sending its events.

use alloc::vec::Vec;
use core::ops::Range;

use crate::stack::{Failure, Frame, Interest, Semantics, Stack};
use crate::tables::{Entry, LrStateId, PositionId, RuleId, Tables};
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
    /// A node of this rule ends, which shortens the stack by so many frames and gives nodes to these
    /// rules.
    Reduce(RuleId, u32, Interest),
    /// A node begins whose rule depends on which of its children are empty. Its first child has
    /// this variant bit.
    Begin(u8),
    /// The innermost such node has a child with this variant bit.
    Pass(u8),
    /// The innermost such node ends with this position. It gives nodes to at most these rules.
    ReduceVariant(PositionId, Interest),
}

impl Operation {
    /// The end of a node whose last child is at `position`.
    pub fn end_of(tables: &Tables<'_>, position: PositionId) -> Self {
        let rules = tables.list(tables.position_details.get(position).variants);
        let nodes = rules.iter().map(|rule| Interest::of_reduction(tables, rule)).collect();
        match rules.len() {
            1 => Self::Reduce(rules.get(0), tables.reductions.get(rules.get(0)).length - 1, nodes),
            _ => Self::ReduceVariant(position, nodes),
        }
    }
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
    pub fn new(path: u32, all: &[Operation], start: u32) -> Self {
        let effects = all[start as usize..].iter().map(|&operation| match operation {
            Operation::Reduce(_, merged_frames, nodes) => (merged_frames, nodes),
            _ => (0, Interest::EVERYTHING),
        });
        Self {
            path,
            operations: start..all.len() as u32,
            nodes: effects.clone().map(|(_, nodes)| nodes).collect(),
            merged_frames: effects.map(|(merged_frames, _)| merged_frames).sum(),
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
    pub(super) entry: Entry,
    pub(super) script: &'a Script,
    /// Room for the sum of the variant bits of each open node that needs one.
    pub(super) variants: &'a mut Vec<u8>,
}

impl FoundTree<'_> {
    /// Sends the events of the tree to `semantics`. `stack` holds the frames that it started from.
    pub fn replay<P, S: Semantics<P>>(
        &mut self,
        tables: &Tables<'_>,
        stack: &mut Stack,
        mut next_payload: impl FnMut() -> P,
        semantics: &mut S,
        budget: &mut Budget,
    ) -> Result<(), Failure<S::Error>> {
        let Script { onwards, operations } = self.script;
        self.variants.clear();
        // The start mark has one route, and so one path.
        let (mut index, mut path) = (0, 0);
        let root = Interest::of(tables.symbols.get(self.entry.symbol).written);
        let interest = semantics.interest().filter(|_| !tables.shape.has_weights);
        let interest = interest.map(|rules| Interest::from_iter([rules, root]));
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
            let Range { start, end } = onward.operations;
            for &operation in &operations[start as usize..end as usize] {
                let (rule, merged_frames, nodes) = match operation {
                    Operation::Reduce(rule, merged_frames, nodes) => (rule, merged_frames, nodes),
                    Operation::Begin(bit) => {
                        budget.push(self.variants, bit)?;
                        continue;
                    }
                    Operation::Pass(bit) => {
                        *self.variants.last_mut().expect("the node has begun") |= bit;
                        continue;
                    }
                    Operation::ReduceVariant(position, nodes) => {
                        let variant = self.variants.pop().expect("the node has begun");
                        let rules = tables.list(tables.position_details.get(position).variants);
                        let rule = rules.get(variant.into());
                        (rule, tables.reductions.get(rule).length - 1, nodes)
                    }
                };
                debug_assert!(index + 1 >= self.settled, "every parse has the frames of the stack");
                if interest.is_none_or(|interest| interest.meets(nodes)) {
                    stack.replay_reduce(tables, rule, semantics, budget)?;
                } else if merged_frames > 0 {
                    stack.depth -= merged_frames as usize;
                    semantics.merge_frames(stack.depth - 1);
                }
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
