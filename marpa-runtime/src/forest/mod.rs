//! Every parse of one input.

mod count;
mod logarithm;
mod nodes;
mod readings;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

pub use count::Count;
pub use nodes::{Alternative, ForestNode, Measures};
use readings::Enumeration;
pub use readings::Reading;

use crate::bocage::{AndNode, Bocage, Cause, NodeId, Roots};
use crate::error::{Error, ErrorKind};
use crate::tables::{Entry, Tables};
use crate::tree::{Tree, TriviaPass};
use crate::util::{Budget, Content, Kept, Limit, Offset};
use crate::values::Evaluate;

/// The part of a forest that does not depend on the user's types.
#[derive(Clone)]
pub(crate) struct Graph<'i> {
    pub tables: &'i Tables<'i>,
    pub text: Option<Content<'i>>,
    pub bocage: Kept<Bocage>,
    pub roots: Roots,
    /// The end of the token before the root.
    pub previous_end: Offset,
    /// What the parse left of its limits.
    pub budget: Budget,
    /// Present if its trees hold what was skipped, with the entry point that owns the outer gaps.
    pub trivia: Option<(TriviaPass, Entry)>,
}

impl<'i> Graph<'i> {
    /// A graph that has no nodes and no text yet.
    pub fn new(tables: &'i Tables<'i>, previous_end: Offset, budget: Budget) -> Self {
        let (text, bocage, roots, trivia) = Default::default();
        Self { tables, text, bocage, roots, previous_end, budget, trivia }
    }

    pub fn root(&self) -> Cause {
        self.roots.causes[0]
    }

    /// Every node, after its children.
    fn post_order(&self) -> Vec<NodeId> {
        Budget::or_panic(|budget| self.bocage.post_order(&self.roots.causes, budget))
    }

    /// Runs `work` on what is left of the limits.
    fn within_limits<T>(
        &self,
        work: impl FnOnce(&mut Budget) -> Result<T, Limit>,
    ) -> Result<T, Error> {
        work(&mut self.budget.clone()).map_err(|limit| {
            let span = ForestNode::of_root(self).span();
            Error::new(ErrorKind::Limit(limit), span, self.text)
        })
    }
}

/// Every parse of an input that precedence and ranks leave, each exactly once.
///
/// `G` is the generated parser whose actions apply, and `P` the token type of an outside lexer.
/// Where the grammar has a cycle, the trees are those in which no rule contains itself over one
/// span, and the weights are theirs.
///
/// The limits of the parse bind only the methods whose names start with `try_`. The others need
/// memory in proportion to the forest, and fail as a `Vec` does if there is none.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod sum { rules! { pub sum = sum "+" sum | r"[0-9]"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // sum = sum "+" sum | r"[0-9]";
/// let forest = sum::SumParser::new().forest("1+2+3")?;
/// let left_operands: Vec<_> =
///     forest.trees().filter_map(|tree| Some(tree.root().children().next()?.text())).collect();
/// assert_eq!(left_operands, ["1+2", "1"]);
/// # Ok(()) }
/// ```
pub struct Forest<'i, G = (), P = ()> {
    pub(crate) graph: Graph<'i>,
    payloads: Vec<P>,
    parser: PhantomData<G>,
}

impl<'i, G, P> Forest<'i, G, P> {
    pub(crate) fn new(graph: Graph<'i>, payloads: Vec<P>) -> Self {
        Self { graph, payloads, parser: PhantomData }
    }

    /// The number of parses, exact however large, without listing them.
    pub fn count(&self) -> Count {
        Budget::or_panic(|budget| Count::of(&self.graph, budget))
    }

    /// The same within what the parse left of its [`Limits`](crate::Limits), for untrusted input:
    /// counting and printing take time in the square of the number of digits.
    pub fn try_count(&self) -> Result<Count, Error> {
        self.graph.within_limits(|budget| Count::of(&self.graph, budget))
    }

    /// The parses, lazily: from heaviest to lightest, starting with the one that
    /// `#![ambiguity(first)]` takes, and in the same order on every run.
    pub fn readings(&self) -> impl Iterator<Item = Reading<'_, 'i, G, P>> {
        Enumeration::new(&self.graph).map(|choices| Reading { forest: self, choices })
    }

    /// The trees, lazily and in the order of [`readings`](Self::readings).
    pub fn trees(&self) -> impl Iterator<Item = Tree<'i>> {
        self.readings().map(|reading| reading.tree())
    }

    /// The values, lazily and in the order of [`readings`](Self::readings).
    pub fn values<'a, A>(
        &'a self,
        actions: &'a mut A,
    ) -> impl Iterator<Item = Result<G::Value, Error<G::Error>>> + use<'a, 'i, A, G, P>
    where
        G: Evaluate<'i, A, P>,
        P: Clone,
    {
        self.readings().map(move |reading| reading.value(actions))
    }

    /// The parse that `choose` picks. It is asked, from the root down, for an index into the
    /// [`alternatives`](ForestNode::alternatives) of each node that has several. An index past the
    /// last means the last.
    pub fn choose<'a>(
        &'a self,
        mut choose: impl FnMut(ForestNode<'a, 'i>) -> usize,
    ) -> Reading<'a, 'i, G, P> {
        let mut choices: Vec<usize> = Vec::new();
        readings::walk_choices(&self.graph, |node| {
            let last = self.graph.bocage.ands(node).len() - 1;
            let choice = choose(ForestNode::of_node(&self.graph, node)).min(last);
            choices.push(choice);
            choice
        });
        Reading { forest: self, choices }
    }

    /// The node of the whole parse.
    pub fn root(&self) -> ForestNode<'_, 'i> {
        ForestNode::of_root(&self.graph)
    }

    /// Computes a measure of every node, children first, and gives that of the root. `measure`
    /// gets a node, and the measures of the children of its alternatives.
    pub fn fold<'a, T>(&'a self, measure: impl FnMut(ForestNode<'a, 'i>, &Measures<T>) -> T) -> T {
        nodes::fold(&self.graph, measure)
    }

    /// The natural logarithm of the sum of the weights of all trees. Long input does not make it
    /// underflow.
    pub fn log_total_weight(&self) -> f64 {
        let Graph { tables, bocage, .. } = &self.graph;
        let mut totals = vec![0.0; bocage.nodes.len()];
        let order = self.graph.post_order();
        for &node in &order {
            let total = |&and: &AndNode| {
                let children = and.children().into_iter().flatten();
                let below: f64 = children.map(|child| totals[usize::from(child)]).sum();
                below + bocage.log_weight(tables, node, and)
            };
            totals[usize::from(node)] = logarithm::sum(bocage.ands(node).iter().map(total));
        }
        order.last().map_or(0.0, |&root| totals[usize::from(root)])
    }
}

impl<G, P> fmt::Debug for Forest<'_, G, P> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Forest").field("root", &self.root()).finish_non_exhaustive()
    }
}
