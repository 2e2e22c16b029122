//! One tree of the bocage, as the events that the LR stack would have sent.

use alloc::vec::Vec;

use super::{Bocage, Cause, CauseKind, LeafId, NodeId};
use crate::engine::Halt;
use crate::limits::Budget;
use crate::span::Extent;
use crate::stack::{Frame, Semantics, Stack};
use crate::tables::{LrStateId, RuleId, Tables};

#[derive(Clone, Copy)]
pub(crate) enum Task {
    Visit(Cause),
    Reduce(RuleId),
}

impl Bocage {
    /// Adds to `tasks` what it takes to visit `node`.
    #[inline]
    pub fn plan(
        &self,
        tables: &Tables<'_>,
        node: NodeId,
        choose: &mut impl FnMut(NodeId) -> usize,
        tasks: &mut Vec<Task>,
    ) {
        let last: usize = tasks.len();
        tasks.push(Task::Reduce(RuleId(0)));
        let rule = self.split(tables, node, choose, |child| tasks.push(Task::Visit(child)));
        tasks[last] = Task::Reduce(rule);
    }
}

/// Sends trees to a [`Semantics`]. The settled frames of a tree must be on top of the stack.
pub(crate) struct Replay<'a> {
    pub bocage: &'a Bocage,
    pub tables: &'a Tables<'a>,
    pub stack: &'a mut Stack,
    pub tasks: &'a mut Vec<Task>,
    pub budget: &'a mut Budget,
}

impl Replay<'_> {
    pub fn run<P, S: Semantics<P>>(
        &mut self,
        root: Cause,
        mut choose: impl FnMut(NodeId) -> usize,
        mut payload: impl FnMut(LeafId) -> P,
        semantics: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        self.tasks.push(Task::Visit(root));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Reduce(rule) => {
                    let children = self.stack.reduce(self.tables.rules.get(rule).length as usize);
                    let reduced = semantics.reduce(rule, children, self.budget);
                    reduced.map_err(|failure| Halt::failed(failure, children))?;
                }
                Task::Visit(cause) => match cause.kind() {
                    CauseKind::Node(node) => {
                        self.bocage.plan(self.tables, node, &mut choose, self.tasks)
                    }
                    CauseKind::Leaf(leaf) => {
                        let Extent { start, end } = self.bocage.leaves[usize::from(leaf)];
                        let frame =
                            Frame { below: LrStateId(0), start, previous_end: self.stack.end };
                        self.stack.push(frame, self.budget)?;
                        self.stack.end = end;
                        semantics.shift(payload(leaf), Extent { start, end }, self.budget)?;
                    }
                    CauseKind::Settled(_) => {}
                },
            }
        }
        Ok(())
    }
}
