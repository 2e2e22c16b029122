//! Walking a forest, and folding a measure over it.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Index;

use super::Graph;
use crate::bocage::{AndNode, Cause, CauseKind, NodeId};
use crate::tables::{Rule, SymbolId};
use crate::util::{Content, Span};

/// A node of a [`Forest`](crate::Forest): a token, a rule over a span, or a nameless part of one.
///
/// The parts are groups, repetitions and the first few children of an alternative. They keep the
/// forest small, since every alternative then has at most two children. Nodes are shared, and equal
/// if they are the same node.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod sum { rules! { pub sum = sum "+" sum | r"[0-9]"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // sum = sum "+" sum | r"[0-9]";
/// let forest = sum::SumParser::new().forest("1+2+3")?;
/// let root = forest.root();
/// assert_eq!((root.name(), root.text()), (Some("sum"), "1+2+3"));
/// assert_eq!(root.alternatives().len(), 2);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy)]
pub struct ForestNode<'a, 'i> {
    graph: &'a Graph<'i>,
    cause: Cause,
    /// Which token it is, if it is one. Tokens that match the same text share a leaf, so `cause`
    /// cannot tell.
    token: Option<SymbolId>,
}

/// One way in which a [`ForestNode`] matches its span.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod sum { rules! { pub sum = sum "+" sum | r"[0-9]"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // sum = sum "+" sum | r"[0-9]";
/// let forest = sum::SumParser::new().forest("1+2+3")?;
/// let first = forest.root().alternatives().next().unwrap();
/// assert_eq!(first.written(), Some(r#"sum "+" sum"#));
/// let halves: Vec<_> = first.children().map(|child| child.text()).collect();
/// assert_eq!(halves, ["1+2+", "3"]);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy)]
pub struct Alternative<'a, 'i> {
    graph: &'a Graph<'i>,
    node: NodeId,
    and: AndNode,
}

impl<'a, 'i> ForestNode<'a, 'i> {
    pub(super) fn of_root(graph: &'a Graph<'i>) -> Self {
        Self::of_node(graph, graph.root().node().unwrap_or_default())
    }

    pub(super) fn of_node(graph: &'a Graph<'i>, mut node: NodeId) -> Self {
        while let &[and] = graph.bocage.ands(node)
            && graph.tables.rules.get(graph.bocage.rule(graph.tables, and)).is_level_change
            && let Some(tighter) = and.cause.node()
        {
            node = tighter;
        }
        Self { graph, cause: CauseKind::Node(node).pack(), token: None }
    }

    /// The name of the rule, or the token as the grammar writes it. `None` for a part of a rule.
    pub fn name(self) -> Option<&'i str> {
        let Graph { tables, bocage, .. } = self.graph;
        let rule = self.cause.node().filter(|&node| bocage.is_shown(tables, node));
        self.token.or_else(|| bocage.symbol(rule?)).map(|symbol| tables.name(symbol))
    }

    /// Whether it is a token, which has no alternatives.
    pub fn is_token(self) -> bool {
        self.token.is_some()
    }

    /// The bytes that it matched.
    pub fn span(self) -> Span {
        self.graph.bocage.extent(self.cause).map_or(Span::default(), |extent| extent.span())
    }

    /// The text that it matched. It is empty with an outside lexer.
    pub fn text(self) -> &'i str {
        self.content().as_str()
    }

    /// The bytes that it matched. They are all that a node has where the input is no UTF-8.
    pub fn bytes(self) -> &'i [u8] {
        self.content().as_bytes()
    }

    fn content(self) -> Content<'i> {
        self.graph.text.unwrap_or_default().part(self.span())
    }

    /// The ways in which it matches, the preferred one first.
    pub fn alternatives(self) -> impl ExactSizeIterator<Item = Alternative<'a, 'i>> + use<'a, 'i> {
        let graph = self.graph;
        let ands: &[AndNode] = self.cause.node().map_or(&[], |node| graph.bocage.ands(node));
        let node = self.cause.node().unwrap_or_default();
        ands.iter().map(move |&and| Alternative { graph, node, and })
    }

    fn key(self) -> (Cause, Option<SymbolId>) {
        (self.cause, self.token)
    }
}

impl<'a, 'i> Alternative<'a, 'i> {
    fn rule(self) -> Rule {
        self.graph.tables.rules.get(self.graph.bocage.rule(self.graph.tables, self.and))
    }

    /// The alternative as the grammar writes it, if the node is a rule.
    pub fn written(self) -> Option<&'i str> {
        let is_rule = self.graph.bocage.is_shown(self.graph.tables, self.node);
        is_rule.then(|| self.graph.tables.text(self.rule().text))
    }

    /// The natural logarithm of what it multiplies into the weight of a tree.
    pub fn log_weight(self) -> f64 {
        self.graph.bocage.log_weight(self.graph.tables, self.node, self.and)
    }

    /// At most two nodes, from left to right. What matched nothing has no node.
    pub fn children(self) -> impl Iterator<Item = ForestNode<'a, 'i>> + use<'a, 'i> {
        let Self { graph, and, .. } = self;
        let last = match and.cause.kind() {
            CauseKind::Node(node) => Some(ForestNode::of_node(graph, node)),
            CauseKind::Leaf(_) => {
                let token =
                    graph.bocage.dotted(and).map(|dotted| graph.tables.dotted.get(dotted).symbol);
                let is_shown = token.is_none_or(|token| !graph.tables.is_layout(token));
                is_shown.then_some(ForestNode { graph, cause: and.cause, token })
            }
            CauseKind::Frame(_) => None,
        };
        and.predecessor_node().map(|node| ForestNode::of_node(graph, node)).into_iter().chain(last)
    }
}

/// The measures that [`Forest::fold`](crate::Forest::fold) has computed so far. Index it with a
/// child of the node that is being measured. Another node may not be there yet, which panics.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod pairs { rules! { pub s = s s | "a"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // s = s s | "a";
/// let forest = pairs::SParser::new().forest("aaaa")?;
/// let trees: u64 = forest.fold(|node, below| {
///     let ways = node.alternatives().map(|way| way.children().map(|it| below[it]).product::<u64>());
///     ways.sum::<u64>().max(1)
/// });
/// assert_eq!(trees, 5);
/// # Ok(()) }
/// ```
pub struct Measures<T> {
    nodes: Vec<Option<T>>,
    /// For each leaf, its tokens.
    tokens: Vec<Vec<(Option<SymbolId>, T)>>,
}

impl<T> Measures<T> {
    fn get(&self, node: ForestNode<'_, '_>) -> Option<&T> {
        match node.cause.kind() {
            CauseKind::Node(node) => self.nodes.get(usize::from(node))?.as_ref(),
            CauseKind::Leaf(leaf) => {
                let mut tied = self.tokens.get(usize::from(leaf))?.iter();
                tied.find(|(token, _)| *token == node.token).map(|(_, measure)| measure)
            }
            CauseKind::Frame(_) => None,
        }
    }
}

impl<T> fmt::Debug for Measures<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Measures").finish_non_exhaustive()
    }
}

impl<T> Index<ForestNode<'_, '_>> for Measures<T> {
    type Output = T;

    fn index(&self, node: ForestNode<'_, '_>) -> &T {
        self.get(node)
            .expect("only the children of the node being measured are sure to have a measure")
    }
}

pub(super) fn fold<'a, 'i, T>(
    graph: &'a Graph<'i>,
    mut measure: impl FnMut(ForestNode<'a, 'i>, &Measures<T>) -> T,
) -> T {
    let nodes: Vec<Option<T>> = graph.bocage.nodes.iter().map(|_| None).collect();
    let mut measures =
        Measures { nodes, tokens: graph.bocage.leaves.iter().map(|_| Vec::new()).collect() };
    for node in graph.post_order() {
        let parent = ForestNode::of_node(graph, node);
        if parent.cause.node() != Some(node) {
            continue;
        }
        for child in parent.alternatives().flat_map(Alternative::children) {
            if let (CauseKind::Leaf(leaf), None) = (child.cause.kind(), measures.get(child)) {
                let measured = measure(child, &measures);
                measures.tokens[usize::from(leaf)].push((child.token, measured));
            }
        }
        measures.nodes[usize::from(node)] = Some(measure(parent, &measures));
    }
    let root = ForestNode::of_root(graph).cause.node();
    root.and_then(|root| measures.nodes[usize::from(root)].take()).expect("the root is a rule")
}

impl PartialEq for ForestNode<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.graph, other.graph) && self.key() == other.key()
    }
}

impl Eq for ForestNode<'_, '_> {}

impl core::hash::Hash for ForestNode<'_, '_> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Debug for ForestNode<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Span { start, end } = self.span();
        write!(out, "{}@{start}..{end}", self.name().unwrap_or("_"))
    }
}

impl fmt::Debug for Alternative<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.children()).finish()
    }
}
