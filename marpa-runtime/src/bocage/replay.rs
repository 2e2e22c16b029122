//! One tree of the bocage, as the events that the LR stack would have sent.

use alloc::vec::Vec;

use super::{Bocage, Cause, CauseKind, NodeId};
use crate::chart::LexemeId;
use crate::tables::{RuleId, Tables};
use crate::util::{Budget, Limit};

/// One step that the LR stack would have taken to build the tree.
#[derive(Clone, Copy)]
pub enum Event {
    /// The leaves of a bocage have the numbers of their lexemes, counted over all its stretches.
    Shift(LexemeId),
    Reduce(RuleId),
}

/// What remains to be done for a node, on a stack of its own so that no depth can overflow.
#[derive(Clone, Copy)]
enum Task {
    Visit(Cause),
    Reduce(RuleId),
}

#[derive(Default)]
pub(crate) struct Replay(Vec<Task>);

impl Replay {
    /// Gives `send` the events of one tree of `root`, but none for frames of the stack. `choose` picks
    /// an and-node wherever there are several.
    pub fn run<E: From<Limit>>(
        &mut self,
        (bocage, tables): (&Bocage, &Tables<'_>),
        root: Cause,
        budget: &mut Budget,
        mut choose: impl FnMut(NodeId) -> usize,
        mut send: impl FnMut(Event, &mut Budget) -> Result<(), E>,
    ) -> Result<(), E> {
        let tasks = &mut self.0;
        tasks.clear();
        tasks.push(Task::Visit(root));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Reduce(rule) => send(Event::Reduce(rule), budget)?,
                Task::Visit(cause) => match cause.kind() {
                    CauseKind::Node(node) => {
                        // The rule is known only after the children, which must lie above it.
                        let last = budget.push(tasks, task)?;
                        let mut pushed = Ok(last);
                        let rule = bocage.split(tables, node, &mut choose, |child| {
                            pushed = pushed.and_then(|_| budget.push(tasks, Task::Visit(child)));
                        });
                        tasks[last as usize] = pushed.map(|_| Task::Reduce(rule))?;
                    }
                    CauseKind::Leaf(leaf) => send(Event::Shift(LexemeId(leaf.0)), budget)?,
                    CauseKind::Frame(_) => {}
                },
            }
        }
        Ok(())
    }
}
