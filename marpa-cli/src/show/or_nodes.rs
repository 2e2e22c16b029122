//! The or-nodes and and-nodes of a forest, numbered from the root down.

use marpa_runtime::__private::{DottedId, RuleId, SymbolId, Tables};
use marpa_runtime::inspect::{self, Bocage, CauseKind, LabelKind, NodeId, SetRange};
use marpa_runtime::{Forest, Span};

/// The place of an or-node in the order of [`or_nodes`]. The root is 0.
#[derive(Clone, Copy)]
pub struct OrNodeId(pub u32);

pub struct OrNode {
    pub id: OrNodeId,
    pub label: LabelKind,
    pub sets: SetRange,
    pub span: Span,
    /// The preferred one first.
    pub ands: Vec<AndNode>,
}

pub struct AndNode {
    pub rule: RuleId,
    /// The dot after the cause. Only the empty input has none, and no cause either.
    pub dotted: Option<DottedId>,
    pub predecessor: Option<OrNodeId>,
    pub cause: Option<Cause>,
}

#[derive(Clone, Copy)]
pub enum Cause {
    Node(OrNodeId),
    Token(SymbolId, Span),
}

/// A breadth-first walk, which numbers each node when it first meets it.
struct Walk<'a> {
    bocage: &'a Bocage,
    tables: &'a Tables<'a>,
    met: Vec<NodeId>,
    numbers: Vec<Option<OrNodeId>>,
}

impl Walk<'_> {
    fn number(&mut self, node: NodeId) -> OrNodeId {
        *self.numbers[usize::from(node)].get_or_insert_with(|| {
            self.met.push(node);
            OrNodeId(self.met.len() as u32 - 1)
        })
    }

    fn or_node(&mut self, id: OrNodeId) -> Option<OrNode> {
        let (bocage, node) = (self.bocage, *self.met.get(id.0 as usize)?);
        let (label, span) = (bocage.node(node).label.kind(), bocage.node(node).extent.span());
        let ands = bocage.ands(node).iter().map(|&and| self.and_node(and)).collect();
        Some(OrNode { id, label, sets: bocage.sets(node), span, ands })
    }

    fn and_node(&mut self, and: inspect::AndNode) -> AndNode {
        let Self { tables, bocage, .. } = *self;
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

/// The nodes that the root reaches, with their cycles if they have any. Their sets are right only
/// in a forest from the chart alone.
pub fn or_nodes<'a>(
    forest: &'a Forest<'_>,
    tables: &'a Tables<'a>,
) -> impl Iterator<Item = OrNode> {
    let (bocage, root) = inspect::bocage(forest);
    let mut walk =
        Walk { bocage, tables, met: Vec::new(), numbers: vec![None; bocage.nodes.len()] };
    if let Some(root) = root {
        walk.number(root);
    }
    (0..).map_while(move |id| walk.or_node(OrNodeId(id)))
}
