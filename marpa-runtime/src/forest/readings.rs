//! Listing the parses of a forest one at a time.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

use super::{Forest, Graph};
use crate::bocage::{Event, LeafId, NodeId, Replay, Weight};
use crate::error::Error;
use crate::stack::{Failure, Semantics, Stack};
use crate::tree::{Tree, TreeBuilder};
use crate::util::{Budget, Limit};
use crate::values::{Evaluate, Evaluator};

/// A tree, as the and-node taken at each node that has several, in the order of a walk from the
/// root. Missing choices are 0. Changing one choice leaves the meaning of the earlier ones alone.
type Choices = Vec<usize>;

/// Walks one tree, and asks `choose` wherever there is a choice.
pub(super) fn walk_choices(graph: &Graph<'_>, mut choose: impl FnMut(NodeId) -> usize) {
    let mut pending = vec![graph.root()];
    while let Some(cause) = pending.pop() {
        if let Some(node) = cause.node() {
            graph.bocage.split(graph.tables, node, &mut choose, |child| pending.push(child));
        }
    }
}

/// The choices of an earlier tree with one of them changed, at or after the last that it changed
/// itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Deviation {
    /// How much lighter than the best tree this one is.
    weight_deficit: Weight,
    /// The deviation that it builds on, as an index into `Enumeration::taken`.
    from: Option<usize>,
    position: usize,
    choice: usize,
}

/// Lists the choices of every tree. Without weights it counts like an odometer: [0, 0], [0, 1], [1,
/// 0]. With weights it is a best-first search over deviations (after Lawler, 1972), in which every
/// tree deviates from one that is no lighter.
pub(super) struct Enumeration<'a, 'i> {
    graph: &'a Graph<'i>,
    is_fresh: bool,
    last: Option<Choices>,
    taken: Vec<Deviation>,
    deviations: BinaryHeap<Reverse<Deviation>>,
}

impl<'a, 'i> Enumeration<'a, 'i> {
    pub fn new(graph: &'a Graph<'i>) -> Self {
        Self { graph, is_fresh: true, last: None, taken: Vec::new(), deviations: BinaryHeap::new() }
    }

    /// The nodes of that tree that have several and-nodes, each with the one that it takes.
    fn forks(&self, choices: &Choices) -> Vec<(NodeId, usize)> {
        let mut forks: Vec<(NodeId, usize)> = Vec::new();
        walk_choices(self.graph, |node| {
            let choice = choices.get(forks.len()).copied().unwrap_or(0);
            forks.push((node, choice));
            choice
        });
        forks
    }

    fn has_next(&self, (node, choice): (NodeId, usize)) -> bool {
        choice + 1 < self.graph.bocage.ands(node).len()
    }

    fn next_in_order(&self, forks: &[(NodeId, usize)]) -> Option<Choices> {
        let turned = forks.iter().rposition(|&fork| self.has_next(fork))?;
        let mut choices: Choices = forks[..=turned].iter().map(|&(_, choice)| choice).collect();
        choices[turned] += 1;
        Some(choices)
    }

    fn next_heaviest(&mut self, forks: &[(NodeId, usize)]) -> Option<Choices> {
        let Graph { tables, bocage, .. } = self.graph;
        let (so_far, first) =
            self.taken.last().map_or((0, 0), |it| (it.weight_deficit, it.position));
        for (position, &(node, choice)) in forks.iter().enumerate().skip(first) {
            if self.has_next((node, choice)) {
                let deficit = |choice| bocage.weight_deficit(tables, node, choice);
                let weight_deficit = so_far + deficit(choice + 1) - deficit(choice);
                let from = match choice {
                    0 => self.taken.len().checked_sub(1),
                    _ => self.taken.last().and_then(|last| last.from),
                };
                let choice = choice + 1;
                self.deviations.push(Reverse(Deviation { weight_deficit, from, position, choice }));
            }
        }
        let Reverse(next) = self.deviations.pop()?;
        self.taken.push(next);
        let mut choices = vec![0; next.position + 1];
        let earlier = |it: &Deviation| it.from.map(|from| self.taken[from]);
        for deviation in core::iter::successors(Some(next), earlier) {
            choices[deviation.position] = deviation.choice;
        }
        Some(choices)
    }
}

impl Iterator for Enumeration<'_, '_> {
    type Item = Choices;

    fn next(&mut self) -> Option<Choices> {
        self.last = match self.last.take() {
            _ if core::mem::take(&mut self.is_fresh) => Some(Choices::new()),
            None => None,
            Some(last) if self.graph.tables.shape.has_weights => {
                self.next_heaviest(&self.forks(&last))
            }
            Some(last) => self.next_in_order(&self.forks(&last)),
        };
        self.last.clone()
    }
}

/// One parse in a [`Forest`].
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod sum { rules! { pub sum = sum "+" sum | r"[0-9]"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // sum = sum "+" sum | r"[0-9]";
/// let forest = sum::SumParser::new().forest("1+2+3")?;
/// let reading = forest.choose(|node| node.alternatives().len() - 1);
/// assert_eq!(reading.tree().to_string(), r#"(sum (sum "1") "+" (sum (sum "2") "+" (sum "3")))"#);
/// # Ok(()) }
/// ```
pub struct Reading<'a, 'i, G = (), P = ()> {
    pub(super) forest: &'a Forest<'i, G, P>,
    pub(super) choices: Choices,
}

impl<'i, G, P> Reading<'_, 'i, G, P> {
    /// Its tree.
    pub fn tree(&self) -> Tree<'i> {
        Budget::or_panic(|budget| self.build_tree(budget))
    }

    /// Its tree, within what the parse left of its [`Limits`](crate::Limits).
    pub fn try_tree(&self) -> Result<Tree<'i>, Error> {
        self.forest.graph.within_limits(|budget| self.build_tree(budget))
    }

    fn build_tree(&self, budget: &mut Budget) -> Result<Tree<'i>, Limit> {
        let graph = &self.forest.graph;
        let mut builder = TreeBuilder::new(graph.tables, graph.text);
        self.replay(|_| (), &mut builder, budget).map_err(Failure::into_limit)?;
        let mut tree = builder.finish();
        if let Some((add_trivia, entry)) = graph.trivia {
            add_trivia(&mut tree, entry, budget)?;
        }
        Ok(tree)
    }

    /// Runs `actions` over it.
    pub fn value<A>(&self, actions: &mut A) -> Result<G::Value, Error<G::Error>>
    where
        G: Evaluate<'i, A, P>,
        P: Clone,
    {
        let text = self.forest.graph.text;
        let mut evaluator = Evaluator::new(actions, text);
        let payload = |leaf| self.forest.payloads[usize::from(leaf)].clone();
        self.replay(payload, &mut evaluator, &mut Budget::unlimited())
            .map_err(|failure| Error::from_failure(failure, 0, text))?;
        Ok(G::finish(&mut evaluator.values))
    }

    fn replay<Q, S: Semantics<Q>>(
        &self,
        mut payload: impl FnMut(LeafId) -> Q,
        semantics: &mut S,
        budget: &mut Budget,
    ) -> Result<(), Failure<S::Error>> {
        let graph = &self.forest.graph;
        let mut choices = self.choices.iter().copied();
        let (Graph { tables, bocage, .. }, mut stack) = (graph, Stack::new(graph.previous_end));
        let send = |event, budget: &mut Budget| match event {
            Event::Shift(lexeme) => {
                let extent = bocage.leaves[usize::from(lexeme)];
                Ok(stack.replay_shift(payload(LeafId(lexeme.0)), extent, semantics, budget)?)
            }
            Event::Reduce(rule) => stack.replay_reduce(tables, rule, semantics, budget),
        };
        let choose = |_| choices.next().unwrap_or(0);
        Replay::default().run((bocage, tables), graph.root(), budget, choose, send)
    }
}

impl<G, P> fmt::Debug for Reading<'_, '_, G, P> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tree().fmt(out)
    }
}
