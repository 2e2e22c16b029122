//! One tree of the bocage, as the events that the LR stack would have sent.

use alloc::vec::Vec;

use super::{Bocage, Cause, CauseKind, LeafId, NodeId};
use crate::stack::{Failure, Semantics, Stack};
use crate::tables::{RuleId, Tables};
use crate::util::{Budget, Limit};

/// What remains to be done for a node, on a stack of its own so that no depth can overflow.
#[derive(Clone, Copy)]
pub(crate) enum Task {
    Visit(Cause),
    Reduce(RuleId),
}

/// Sends trees to a [`Semantics`]. Any frames that a tree contains must be on top of the stack.
pub(crate) struct Replay<'a> {
    pub bocage: &'a Bocage,
    pub tables: &'a Tables<'a>,
    pub stack: &'a mut Stack,
    pub tasks: &'a mut Vec<Task>,
    pub budget: &'a mut Budget,
}

impl Replay<'_> {
    /// Sends the tree of `root`. `choose` picks an and-node wherever there are several.
    pub fn run<P, S: Semantics<P>>(
        &mut self,
        root: Cause,
        mut choose: impl FnMut(NodeId) -> usize,
        mut payload: impl FnMut(LeafId) -> P,
        semantics: &mut S,
    ) -> Result<(), Failure<S::Error>> {
        self.tasks.push(Task::Visit(root));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Reduce(rule) => {
                    self.stack.replay_reduce(self.tables, rule, semantics, self.budget)?
                }
                Task::Visit(cause) => match cause.kind() {
                    CauseKind::Node(node) => self.plan(node, &mut choose)?,
                    CauseKind::Leaf(leaf) => {
                        let extent = self.bocage.leaves[usize::from(leaf)];
                        self.stack.replay_shift(payload(leaf), extent, semantics, self.budget)?;
                    }
                    CauseKind::Frame(_) => {}
                },
            }
        }
        Ok(())
    }

    /// Adds the tasks that it takes to visit `node`.
    #[inline]
    fn plan(
        &mut self,
        node: NodeId,
        choose: &mut impl FnMut(NodeId) -> usize,
    ) -> Result<(), Limit> {
        let last = self.budget.push(self.tasks, Task::Reduce(RuleId::default()))?;
        let mut pushed = Ok(last);
        let rule = self.bocage.split(self.tables, node, choose, |child| {
            pushed = pushed.and_then(|_| self.budget.push(self.tasks, Task::Visit(child)));
        });
        self.tasks[last as usize] = Task::Reduce(rule);
        pushed.map(drop)
    }
}
