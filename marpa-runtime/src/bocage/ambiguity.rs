//! Finding the smallest span with two readings, which is the one that an error should show.
//!
//! A group or a repetition has no name to show, so its ambiguity counts as that of the rule around
//! it.

use super::{Bocage, LabelKind, NodeId, Roots};
use crate::tables::Tables;
use crate::util::{Budget, Limit, Span};

impl Bocage {
    /// The smallest node of a user's rule that ranks, weights and `first` leave with two readings.
    pub(crate) fn smallest_ambiguity(
        &self,
        tables: &Tables<'_>,
        roots: &Roots,
        looks_inside_text: bool,
        budget: &mut Budget,
    ) -> Result<Option<NodeId>, Limit> {
        if tables.shape.takes_first || !roots.is_ambiguous {
            return Ok(None);
        }
        let starts = match &roots.cyclic {
            Some(cyclic) if !tables.shape.has_weights => core::slice::from_ref(cyclic),
            _ => &roots.causes,
        };
        let readings = |node| match looks_inside_text || !self.is_opaque(tables, node) {
            true => self.heaviest_ands(tables, node),
            false => &[],
        };
        let (mut is_ambiguous, order) = budget.lend(|budget| {
            let order = self.post_order_through(starts, NodeId(0), readings, budget)?;
            Ok((budget.filled(self.nodes.len(), false)?, order))
        })?;
        // In a cycle a part can come after its rule, so one pass may not be enough.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for &node in &order {
                let is_part = |it| is_ambiguous[usize::from(it)] && !self.is_shown(tables, it);
                let own = match readings(node) {
                    [only] => only.children().into_iter().flatten().any(is_part),
                    all => all.len() > 1,
                };
                has_changed |= core::mem::replace(&mut is_ambiguous[usize::from(node)], own) != own;
            }
        }
        let is_root = |node| starts.iter().any(|start| start.node() == Some(node));
        let ambiguous = order.into_iter().filter(|&node| is_ambiguous[usize::from(node)]);
        let rules = ambiguous.filter(|&node| self.is_shown(tables, node) || is_root(node));
        Ok(rules.min_by_key(|&node| {
            let Span { start, end } = self.node(node).extent.span();
            (end.saturating_sub(start), start)
        }))
    }

    pub(super) fn is_opaque(&self, tables: &Tables<'_>, node: NodeId) -> bool {
        let symbol = match self.node(node).label.kind() {
            LabelKind::Symbol(symbol) => symbol,
            LabelKind::Prefix(dotted) => tables.rules.get(tables.dotted.get(dotted).rule).lhs,
        };
        tables.symbols.get(symbol).is_opaque
    }
}
