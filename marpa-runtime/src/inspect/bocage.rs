//! The or-nodes and and-nodes of a forest, numbered from the root down.

use alloc::vec;
use alloc::vec::Vec;

use super::Earleme;
use crate::bocage::{self, CauseKind, LabelKind, NodeId};
use crate::forest::{Forest, Graph};
use crate::tables::{DottedId, RuleId, SymbolId};
use crate::util::Span;

/// The place of an or-node in the order of [`or_nodes`]. The root is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OrNodeId(pub u32);

#[derive(Clone, Copy, Debug)]
pub enum OrLabel {
    Symbol(SymbolId),
    /// A rule up to a dot that is not its last.
    Prefix(DottedId),
}

#[derive(Clone, Debug)]
pub struct OrNode {
    pub id: OrNodeId,
    pub label: OrLabel,
    pub origin: Earleme,
    pub end: Earleme,
    pub span: Span,
    /// The preferred one first.
    pub ands: Vec<AndNode>,
}

#[derive(Clone, Copy, Debug)]
pub struct AndNode {
    pub rule: RuleId,
    /// The dot after the cause. Only the empty input has none, and no cause either.
    pub dotted: Option<DottedId>,
    pub predecessor: Option<OrNodeId>,
    pub cause: Option<Cause>,
}

#[derive(Clone, Copy, Debug)]
pub enum Cause {
    Node(OrNodeId),
    Token(SymbolId, Span),
}

/// A breadth-first walk, which numbers each node when it first meets it.
struct Walk<'a, 'i> {
    graph: &'a Graph<'i>,
    met: Vec<NodeId>,
    numbers: Vec<Option<OrNodeId>>,
}

impl Walk<'_, '_> {
    fn number(&mut self, node: NodeId) -> OrNodeId {
        *self.numbers[usize::from(node)].get_or_insert_with(|| {
            self.met.push(node);
            OrNodeId(self.met.len() as u32 - 1)
        })
    }

    fn or_node(&mut self, id: OrNodeId) -> Option<OrNode> {
        let node = *self.met.get(id.0 as usize)?;
        let graph = self.graph;
        let bocage::OrNode { label, extent, .. } = *graph.bocage.node(node);
        let bocage::SetRange { origin, end } = graph.bocage.sets(node);
        let label = match label.kind() {
            LabelKind::Symbol(symbol) => OrLabel::Symbol(symbol),
            LabelKind::Prefix(dotted) => OrLabel::Prefix(dotted),
        };
        let ands: Vec<AndNode> =
            graph.bocage.ands(node).iter().map(|&and| self.and_node(and)).collect();
        Some(OrNode {
            id,
            label,
            origin: origin.into(),
            end: end.into(),
            span: extent.span(),
            ands,
        })
    }

    fn and_node(&mut self, and: bocage::AndNode) -> AndNode {
        let Graph { tables, bocage, .. } = self.graph;
        let dotted = bocage.dotted(and);
        let predecessor = and.predecessor_node().map(|node| self.number(node));
        let cause = dotted.and_then(|dotted| match and.cause.kind() {
            CauseKind::Node(node) => Some(Cause::Node(self.number(node))),
            CauseKind::Leaf(_) | CauseKind::Frame(_) => {
                let span = bocage.extent(and.cause)?.span();
                Some(Cause::Token(tables.dotted.get(dotted).symbol, span))
            }
        });
        AndNode { rule: bocage.rule(tables, and), dotted, predecessor, cause }
    }
}

/// The nodes that the root reaches, with their cycles if they have any. The earlemes are right
/// only in a forest from the chart alone.
pub fn or_nodes(forest: &Forest<'_>) -> impl Iterator<Item = OrNode> {
    let graph = &forest.graph;
    let mut walk = Walk { graph, met: Vec::new(), numbers: vec![None; graph.bocage.nodes.len()] };
    let root = graph.roots.cyclic.or(graph.roots.causes.first().copied());
    if let Some(root) = root.and_then(bocage::Cause::node) {
        walk.number(root);
    }
    (0..).map_while(move |id| walk.or_node(OrNodeId(id)))
}
