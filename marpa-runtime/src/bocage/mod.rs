//! The bocage: every parse, in one shared graph.
//!
//! An or-node is a symbol, or the start of a rule, over a span. Each of its and-nodes is one way to
//! split it into a predecessor and a last child, its cause. The names are Kegler's.

mod ambiguity;
mod arrange;
mod build;
mod node_map;
mod order;
mod replay;
mod single;
mod unroll;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use build::{Builder, Roots, Site};
pub(crate) use replay::{Replay, Task};

use crate::chart::SetId;
use crate::span::Extent;
use crate::tables::{DottedId, RuleId, SymbolId, Tables, ids};

ids! {
    /// An or-node.
    NodeId(u32);
    /// A token's extent, and the index of its payload.
    LeafId(u32);
}

const TAG_SHIFT: u32 = 30;
const INDEX_MASK: u32 = (1 << TAG_SHIFT) - 1;

/// Declares an enum of indices, and a four-byte form of it for storage.
macro_rules! packed {
    ($(#[$doc:meta])* $packed:ident, $kind:ident {
        $($(#[$variant_doc:meta])* $variant:ident($id:ident) = $tag:pat_param => $bits:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $packed(u32);

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $kind { $($(#[$variant_doc])* $variant($id),)* }

        impl $packed {
            #[inline(always)]
            pub fn kind(self) -> $kind {
                match self.0 >> TAG_SHIFT { $($tag => $kind::$variant($id(self.0 & INDEX_MASK)),)* }
            }
        }

        impl $kind {
            #[inline(always)]
            pub const fn pack(self) -> $packed {
                match self { $(Self::$variant(id) => $packed($bits << TAG_SHIFT | id.0),)* }
            }
        }
    };
}

packed! {
    /// What an or-node stands for.
    Label, LabelKind {
        Symbol(SymbolId) = 0 => 0,
        /// A rule up to a dot that is not its last.
        Prefix(DottedId) = _ => 1,
    }
}

packed! {
    /// What comes before the cause.
    Predecessor, PredecessorKind {
        Node(NodeId) = 0 => 0,
        /// Nothing: the cause is the first symbol of this rule.
        First(DottedId) = 1 => 1,
        /// Nothing, and no cause either: this start rule matched the empty input.
        Empty(RuleId) = _ => 2,
    }
}

packed! {
    /// The last child of an and-node.
    Cause, CauseKind {
        Node(NodeId) = 0 => 0,
        Leaf(LeafId) = 1 => 1,
        /// The frame that starts at this set. Its actions have run.
        Settled(SetId) = _ => 2,
    }
}

impl Cause {
    #[inline(always)]
    pub fn node(self) -> Option<NodeId> {
        match self.kind() {
            CauseKind::Node(node) => Some(node),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct AndNode {
    pub predecessor: Predecessor,
    pub cause: Cause,
}

impl AndNode {
    #[inline(always)]
    pub fn predecessor_node(self) -> Option<NodeId> {
        match self.predecessor.kind() {
            PredecessorKind::Node(node) => Some(node),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn children(self) -> [Option<NodeId>; 2] {
        [self.predecessor_node(), self.cause.node()]
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OrNode {
    pub label: Label,
    first_and: u32,
    and_count: u32,
    /// The sets that it lies between. They mean something only within its own stretch.
    pub origin: SetId,
    pub end: SetId,
    pub extent: Extent,
}

#[derive(Clone, Default)]
pub(crate) struct Bocage {
    pub nodes: Vec<OrNode>,
    /// The and-nodes of one or-node are a run, and the preferred one leads it.
    ands: Vec<AndNode>,
    pub leaves: Vec<Extent>,
    /// For each and-node, how much lighter its best tree is than that of its or-node, as a
    /// logarithm. Missing ones are 0.
    regrets: Vec<f64>,
}

impl Bocage {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.ands.clear();
        self.leaves.clear();
        self.regrets.clear();
    }

    #[inline(always)]
    pub fn node(&self, node: NodeId) -> &OrNode {
        &self.nodes[node.0 as usize]
    }

    #[inline(always)]
    fn and_range(&self, node: NodeId) -> Range<usize> {
        let &OrNode { first_and, and_count, .. } = self.node(node);
        first_and as usize..first_and as usize + and_count as usize
    }

    #[inline(always)]
    pub fn ands(&self, node: NodeId) -> &[AndNode] {
        &self.ands[self.and_range(node)]
    }

    pub fn regret(&self, node: NodeId, choice: usize) -> f64 {
        self.regrets.get(self.and_range(node).start + choice).copied().unwrap_or(0.0)
    }

    /// The and-nodes that weights do not rule out.
    fn heaviest_ands(&self, node: NodeId) -> &[AndNode] {
        let ands: &[AndNode] = self.ands(node);
        &ands[..(0..ands.len()).take_while(|&choice| self.regret(node, choice) == 0.0).count()]
    }

    /// The dot after the cause.
    pub fn dotted(&self, and: AndNode) -> Option<DottedId> {
        match and.predecessor.kind() {
            PredecessorKind::First(dotted) => Some(dotted),
            PredecessorKind::Node(node) => match self.node(node).label.kind() {
                LabelKind::Prefix(dotted) => Some(DottedId(dotted.0 + 1)),
                LabelKind::Symbol(_) => unreachable!("a predecessor is a prefix"),
            },
            PredecessorKind::Empty(_) => None,
        }
    }

    pub fn rule(&self, tables: &Tables<'_>, and: AndNode) -> RuleId {
        match (and.predecessor.kind(), self.dotted(and)) {
            (PredecessorKind::Empty(rule), _) => rule,
            (_, dotted) => tables.dotted.get(dotted.unwrap_or_default()).rule,
        }
    }

    /// The symbol of `node`, unless it is the start of a rule.
    pub fn symbol(&self, node: NodeId) -> Option<SymbolId> {
        match self.node(node).label.kind() {
            LabelKind::Symbol(symbol) => Some(symbol),
            LabelKind::Prefix(_) => None,
        }
    }

    pub fn is_shown(&self, tables: &Tables<'_>, node: NodeId) -> bool {
        self.symbol(node).is_some_and(|symbol| tables.symbols.get(symbol).is_shown)
    }

    /// What `and` of `node` adds to the weight of a tree, as a logarithm.
    pub fn log_weight(&self, tables: &Tables<'_>, node: NodeId, and: AndNode) -> f64 {
        match self.symbol(node) {
            Some(_) if tables.shape.has_weights => {
                tables.rules.get(self.rule(tables, and)).log_weight
            }
            _ => 0.0,
        }
    }

    pub fn extent(&self, cause: Cause) -> Option<Extent> {
        match cause.kind() {
            CauseKind::Node(node) => Some(self.node(node).extent),
            CauseKind::Leaf(leaf) => Some(self.leaves[usize::from(leaf)]),
            CauseKind::Settled(_) => None,
        }
    }

    /// Follows one reading of `node` from right to left, gives each child to `child`, and tells its
    /// rule. `choose` picks the and-node wherever there are several.
    #[inline]
    pub fn split(
        &self,
        tables: &Tables<'_>,
        mut node: NodeId,
        choose: &mut impl FnMut(NodeId) -> usize,
        mut child: impl FnMut(Cause),
    ) -> RuleId {
        loop {
            let and: AndNode = match self.ands(node) {
                &[only] => only,
                several => several[choose(node)],
            };
            match and.predecessor.kind() {
                PredecessorKind::Empty(rule) => return rule,
                PredecessorKind::First(dotted) => {
                    child(and.cause);
                    return tables.dotted.get(dotted).rule;
                }
                PredecessorKind::Node(predecessor) => {
                    child(and.cause);
                    node = predecessor;
                }
            }
        }
    }
}
