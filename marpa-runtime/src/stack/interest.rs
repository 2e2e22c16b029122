//! A quick test of whether a reduction can matter to a sink that keeps only some rules.

use crate::tables::{RuleId, Tables, TreeShape, WrittenRuleId};

/// A set of written rules in one word. Several rules may share a bit, so two sets can seem to meet
/// when they do not, but never the reverse.
#[derive(Clone, Copy, Default)]
pub(crate) struct Interest(u64);

impl Interest {
    /// It meets every set but the empty one.
    pub const EVERYTHING: Self = Self(u64::MAX);

    pub fn of(rule: WrittenRuleId) -> Self {
        Self(1 << (rule.0 % u64::BITS))
    }

    /// The rules that get a node when `rule` is reduced.
    pub fn of_reduction(tables: &Tables<'_>, rule: RuleId) -> Self {
        let TreeShape { shown, .. } = tables.tree_shapes.get(rule);
        let empty = tables.list(tables.rules.get(rule).parts).iter().filter(|part| part.is_empty);
        let nodes =
            empty.flat_map(|it| tables.list(tables.symbols.get(it.symbol).empty_nodes).iter());
        let nodes = nodes.chain((!tables.is_token(shown)).then_some(shown));
        nodes.map(|symbol| Self::of(tables.symbols.get(symbol).written)).collect()
    }

    #[inline(always)]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl FromIterator<Self> for Interest {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        Self(sets.into_iter().fold(0, |all, set| all | set.0))
    }
}
