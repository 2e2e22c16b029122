//! What nodes refer to, in four bytes each.

use core::num::NonZeroU32;

use super::{LeafId, NodeId};
use crate::chart::SetId;
use crate::tables::{DottedId, RuleId, SymbolId};

const TAG_SHIFT: u32 = 30;
const INDEX_MASK: u32 = (1 << TAG_SHIFT) - 1;

const fn tag(number: u32) -> NonZeroU32 {
    NonZeroU32::new(number << TAG_SHIFT).expect("tags count from 1")
}

/// Declares an enum of indices, and a four-byte form of it for storage. No tag is 0, which leaves a
/// niche for `Option` and the like.
macro_rules! packed {
    ($(#[$doc:meta])* $packed:ident, $kind:ident {
        $($(#[$variant_doc:meta])* $variant:ident($id:ident) = $tag:pat_param => $bits:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $packed(NonZeroU32);

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $kind { $($(#[$variant_doc])* $variant($id),)* }

        impl $packed {
            #[inline(always)]
            pub fn kind(self) -> $kind {
                let bits: u32 = self.0.get();
                match bits >> TAG_SHIFT { $($tag => $kind::$variant($id(bits & INDEX_MASK)),)* }
            }
        }

        impl $kind {
            #[inline(always)]
            pub fn pack(self) -> $packed {
                $packed(match self {
                    $(Self::$variant(id) => (const { tag($bits) }) | id.0,)*
                })
            }
        }
    };
}

packed! {
    /// What an or-node stands for.
    Label, LabelKind {
        Symbol(SymbolId) = 1 => 1,
        /// A rule up to a dot that is not its last.
        Prefix(DottedId) = _ => 2,
    }
}

packed! {
    /// What comes before the cause.
    Predecessor, PredecessorKind {
        Node(NodeId) = 1 => 1,
        /// There is no predecessor, as the cause is the first symbol of this rule.
        First(DottedId) = 2 => 2,
        /// There is no predecessor and no cause, as this start rule matched the empty input.
        Empty(RuleId) = _ => 3,
    }
}

packed! {
    /// The last child of an and-node.
    Cause, CauseKind {
        Node(NodeId) = 1 => 1,
        Leaf(LeafId) = 2 => 2,
        /// The frame of the stack that starts at this set. Its actions have run, so it has no node.
        Frame(SetId) = _ => 3,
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

impl Label {
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self.0.get()
    }
}
