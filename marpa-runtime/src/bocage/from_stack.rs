//! Adding the LR stack's reductions to a bocage. Each has one reading, so no chart is needed.

use super::{AndNode, Ands, Bocage, Cause, CauseKind, LabelKind, NodeId, OrNode, PredecessorKind};
use crate::chart::SetId;
use crate::tables::{DottedId, Entry, RuleId, Tables};
use crate::util::{Budget, Extent, Limit, Offset};

impl Bocage {
    /// Adds the one reading of `rule` with these children, which the LR stack found.
    #[inline]
    pub(crate) fn add_reduction(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        children: &[Cause],
        extent_to: impl Fn(usize) -> Extent,
        budget: &mut Budget,
    ) -> Result<Cause, Limit> {
        let rule = tables.rules.get(rule);
        let mut predecessor = PredecessorKind::First(rule.first_dotted).pack();
        let mut node = NodeId(0);
        for (index, &cause) in children.iter().enumerate() {
            let label = match index + 1 == children.len() {
                true => LabelKind::Symbol(rule.lhs),
                false => LabelKind::Prefix(DottedId(rule.first_dotted.0 + index as u32)),
            };
            node =
                self.add_single(label, AndNode { predecessor, cause }, extent_to(index), budget)?;
            predecessor = PredecessorKind::Node(node).pack();
        }
        Ok(CauseKind::Node(node).pack())
    }

    /// Adds the reading of `entry` that matches nothing.
    pub(crate) fn add_empty(
        &mut self,
        entry: Entry,
        at: Offset,
        budget: &mut Budget,
    ) -> Result<Cause, Limit> {
        let predecessor = PredecessorKind::Empty(entry.empty_rule).pack();
        let and = AndNode { predecessor, cause: CauseKind::Frame(SetId(0)).pack() };
        let extent = Extent { start: at, end: at };
        let node = self.add_single(LabelKind::Symbol(entry.symbol), and, extent, budget)?;
        Ok(CauseKind::Node(node).pack())
    }

    #[inline(always)]
    fn add_single(
        &mut self,
        label: LabelKind,
        and: AndNode,
        extent: Extent,
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        let node = OrNode { label: label.pack(), ands: Ands::One(and), extent };
        budget.push(&mut self.nodes, node).map(NodeId)
    }
}
