//! One tree of the bocage as events, where guards choose it.
//!
//! A guard may depend on any action for the text before it. So the choices are made on the way: the
//! walk goes from left to right, and settles each node when it gets there. Take C's `t * x;`:
//!
//! ```text
//! items = items declaration     the declaration has the guard `is_type` on `t`
//! items = items statement       the statement has none
//! ```
//!
//! Both readings start with the same `items`, which may declare `t`. So the parts that every reading
//! has are found first, and those of them that come before any difference are sent. Then the guards
//! in the parts that differ are asked.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::replace;

use super::preference::Chooser;
use super::{AndNode, Bocage, Cause, CauseKind, NodeId};
use crate::chart::{Chart, LexemeId, SetId};
use crate::stack::{Failure, Semantics, Stack};
use crate::tables::{RuleId, Standing, Tables};
use crate::util::{Budget, Limit};

/// Sends the tree of a stretch to a [`Semantics`]. Its bocage was built without ranks, weights or
/// `first`, since those come after the guards.
pub(crate) struct GuardedReplay<'a> {
    pub bocage: &'a mut Bocage,
    pub tables: &'a Tables<'a>,
    pub chart: &'a Chart,
    pub stack: &'a mut Stack,
    pub budget: &'a mut Budget,
}

/// What remains to be done. A node comes with the nearest rule around it that has a name.
#[derive(Clone, Copy)]
enum Task {
    Visit(Cause, Option<NodeId>),
    /// Choose a reading of a node whose first shared parts have been sent, and visit that.
    Choose(NodeId, NodeId),
    Reduce(RuleId),
}

/// What the guards in a reading say. The greater verdict wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Verdict {
    lacks_no: bool,
    has_yes: bool,
}

/// What the walk knows of each node.
#[derive(Clone, Copy, Default)]
struct Note {
    /// Its place in an order that has children before parents.
    order: u32,
    /// Whether some reading of it has a guard.
    has_guard: bool,
    is_sent: bool,
}

/// The nodes below a choice, as far down as the parts that all its readings have.
#[derive(Default)]
struct Difference {
    /// The nodes that some reading lacks, parents first.
    nodes: Vec<NodeId>,
    /// The largest parts that none lacks, each with the set at which it starts.
    shared: Vec<(SetId, Cause)>,
    /// The first set at which a symbol or a token ends that some reading lacks.
    begins: Option<SetId>,
}

impl Verdict {
    const SILENT: Self = Self { lacks_no: true, has_yes: false };

    fn and(self, other: Self) -> Self {
        Self { lacks_no: self.lacks_no && other.lacks_no, has_yes: self.has_yes || other.has_yes }
    }
}

impl GuardedReplay<'_> {
    /// Sends the trees of `roots`. If nothing settles some choice, it stops and returns the node of
    /// that rule.
    pub fn run<P, S: Semantics<P>>(
        &mut self,
        roots: &[Cause],
        mut payload: impl FnMut() -> P,
        semantics: &mut S,
    ) -> Result<Option<NodeId>, Failure<S::Error>> {
        let (tables, mut notes) = (self.tables, self.prepare(roots)?);
        let mut is_shifted = self.budget.filled(self.bocage.leaves.len(), false)?;
        let mut tasks: Vec<_> = roots.iter().rev().map(|&root| Task::Visit(root, None)).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Reduce(rule) => {
                    self.stack.replay_reduce(tables, rule, semantics, self.budget)?
                }
                Task::Visit(cause, outer) => match cause.kind() {
                    CauseKind::Leaf(leaf) if !replace(&mut is_shifted[usize::from(leaf)], true) => {
                        let extent = self.bocage.leaves[usize::from(leaf)];
                        self.stack.replay_shift(payload(), extent, semantics, self.budget)?;
                    }
                    CauseKind::Node(node)
                        if !replace(&mut notes[usize::from(node)].is_sent, true) =>
                    {
                        let owner =
                            outer.filter(|_| !self.bocage.is_shown(tables, node)).unwrap_or(node);
                        self.budget.push(&mut tasks, Task::Choose(node, owner))?;
                        if self.needs_guards(node, &notes) {
                            let first = self.difference(node, &notes)?.first_shared();
                            let visits = first.into_iter().map(|it| Task::Visit(it, Some(owner)));
                            self.budget.extend(&mut tasks, visits.rev())?;
                        }
                    }
                    _ => {}
                },
                Task::Choose(node, owner) => {
                    if self.needs_guards(node, &notes) {
                        self.ask_guards(node, &notes, semantics)?;
                    }
                    let bocage = &*self.bocage;
                    let is_free = tables.shape.takes_first
                        || !S::SEES_INSIDE_TEXT && bocage.is_opaque(tables, node);
                    if bocage.heaviest_ands(tables, node).len() > 1 && !is_free {
                        return Ok(Some(owner));
                    }
                    let and = bocage.ands(node)[0];
                    let reduce =
                        bocage.symbol(node).map(|_| Task::Reduce(bocage.rule(tables, and)));
                    let visits = and.parts().map(|it| Task::Visit(it, Some(owner)));
                    for task in reduce.into_iter().chain(visits) {
                        self.budget.push(&mut tasks, task)?;
                    }
                }
            }
        }
        Ok(None)
    }

    /// Notes where the guards are, and settles all that they have no say in.
    fn prepare(&mut self, roots: &[Cause]) -> Result<Vec<Note>, Limit> {
        let mut notes = self.budget.filled(self.bocage.nodes.len(), Note::default())?;
        for (order, node) in (0..).zip(self.bocage.post_order(roots, self.budget)?) {
            let has_guard = self.bocage.ands(node).iter().any(|&and| {
                let mut children = and.children().into_iter().flatten();
                self.guard_of(node, and).is_some()
                    || children.any(|it| notes[usize::from(it)].has_guard)
            });
            notes[usize::from(node)] = Note { order, has_guard, is_sent: false };
            if !has_guard && self.bocage.ands(node).len() > 1 {
                let ranks = Vec::from_iter(self.bocage.ands(node).iter().map(|&it| self.rank(it)));
                self.bocage.keep_greatest(node, &ranks);
            }
        }
        if self.tables.shape.has_weights || self.tables.shape.takes_first {
            super::put_preferred_first(self.bocage, self.tables, roots, self.budget)?;
        }
        Ok(notes)
    }

    fn needs_guards(&self, node: NodeId, notes: &[Note]) -> bool {
        notes[usize::from(node)].has_guard && self.bocage.ands(node).len() > 1
    }

    fn guard_of(&self, node: NodeId, and: AndNode) -> Option<u32> {
        self.bocage.symbol(node)?;
        self.tables.rules.get(self.bocage.rule(self.tables, and)).guard.checked_sub(1)
    }

    /// The greater is the higher rank.
    fn rank(&self, and: AndNode) -> Reverse<Standing> {
        Reverse(self.bocage.standing(self.tables, and).by_rank())
    }

    /// Keeps the readings of `node` with the best verdict, and of those the ones of highest rank.
    fn ask_guards<P>(
        &mut self,
        node: NodeId,
        notes: &[Note],
        semantics: &impl Semantics<P>,
    ) -> Result<(), Limit> {
        let below = self.difference(node, notes)?.nodes;
        let mut verdicts = BTreeMap::new();
        let verdict = |node, and: AndNode, verdicts: &BTreeMap<NodeId, Verdict>| {
            let own = self.guard_of(node, and).map_or(Verdict::SILENT, |guard| {
                let is_yes = semantics.guard(guard, self.bocage.node(node).extent.span());
                Verdict { lacks_no: is_yes, has_yes: is_yes }
            });
            let children = and.children().into_iter().flatten().filter_map(|it| verdicts.get(&it));
            children.copied().fold(own, Verdict::and)
        };
        for &inner in below.iter().rev().filter(|&&it| notes[usize::from(it)].has_guard) {
            let best =
                self.bocage.ands(inner).iter().map(|&and| verdict(inner, and, &verdicts)).max();
            verdicts.extend(best.map(|best| (inner, best)));
        }
        let ands = self.bocage.ands(node).iter();
        let scores: Vec<_> =
            ands.map(|&and| (verdict(node, and, &verdicts), self.rank(and))).collect();
        self.bocage.keep_greatest(node, &scores);
        if self.tables.shape.takes_first {
            Chooser::new(self.tables).put_greediest_first(self.bocage, node, self.budget)?;
        }
        Ok(())
    }

    /// Finds where the readings of `choice` differ.
    ///
    /// A flow starts at `choice`. Each node divides what it gets among its readings, and a reading
    /// passes its share to both of its parts. A part that every tree has then gets the whole flow.
    /// The shares are arbitrary numbers that wrap, so that they never become too small to count.
    fn difference(&mut self, choice: NodeId, notes: &[Note]) -> Result<Difference, Limit> {
        const WHOLE: u64 = 1;
        let order = |cause: Cause| cause.node().map(|node| notes[usize::from(node)].order);
        let root = CauseKind::Node(choice).pack();
        let mut pending = BTreeMap::from([((order(root), root), WHOLE)]);
        let (mut difference, mut share) = (Difference::default(), WHOLE);
        while let Some(((_, cause), flow)) = pending.pop_last() {
            let (origin, end) = match cause.kind() {
                CauseKind::Node(node) => {
                    let sets = self.bocage.sets(node);
                    (sets.origin, self.bocage.symbol(node).map(|_| sets.end))
                }
                CauseKind::Leaf(leaf) => {
                    let origin = self.chart.lexeme(LexemeId(leaf.0)).origin;
                    (origin, Some(origin))
                }
                CauseKind::Frame(_) => continue,
            };
            if cause != root && flow == WHOLE {
                self.budget.push(&mut difference.shared, (origin, cause))?;
                continue;
            }
            difference.begins = difference.begins.into_iter().chain(end).min();
            let Some(node) = cause.node() else { continue };
            difference.nodes.extend((cause != root).then_some(node));
            let (ands, mut rest) = (self.bocage.ands(node), flow);
            self.budget.spend(4 * ands.len() as u64)?;
            for (index, &and) in ands.iter().enumerate() {
                share = (share ^ share >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(1);
                let own = if index + 1 == ands.len() { rest } else { share };
                rest = rest.wrapping_sub(own);
                for part in and.parts() {
                    let flow = pending.entry((order(part), part)).or_insert(0_u64);
                    *flow = flow.wrapping_add(own);
                }
            }
        }
        Ok(difference)
    }
}

impl Difference {
    /// The shared parts that come before all that differs, in order.
    fn first_shared(mut self) -> Vec<Cause> {
        self.shared.retain(|&(origin, _)| Some(origin) < self.begins);
        self.shared.sort_by_key(|&(origin, _)| origin);
        self.shared.into_iter().map(|(_, cause)| cause).collect()
    }
}

impl Bocage {
    /// Keeps the and-nodes of `node` that have the greatest of their `scores`.
    fn keep_greatest<T: Ord>(&mut self, node: NodeId, scores: &[T]) {
        let (greatest, mut scores) = (scores.iter().max(), scores.iter());
        self.retain_ands(node, |_, _| scores.next() == greatest);
    }
}
