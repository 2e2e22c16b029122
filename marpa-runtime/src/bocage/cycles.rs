//! Cutting cycles, so that every fold and every enumeration can take the bocage to be acyclic.
//!
//! Under `a = b | "x"; b = a | "x";` the input `x` has the trees `(a "x")`, `(a (b "x"))`, `(a (b
//! (a "x")))` and so on without end. We keep those in which no rule contains itself over one span:
//! here the first two. Which and-nodes a node may use then depends on its ancestors, so the graph
//! is copied, with one copy of a node for each set of ancestors that it occurs under.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Bocage, CauseKind, NodeId, OrNode, PredecessorKind, Roots};
use crate::tables::{Tables, WrittenRuleId};
use crate::util::{Budget, Limit, sort};

/// The cyclic rules above a node that cover the same span, sorted.
type Ancestors = Vec<WrittenRuleId>;

/// What a copy with ancestors costs beside its node, in steps and in bytes.
const COST_OF_ANCESTORS: u64 = 256;

#[derive(Default)]
struct Copies {
    /// For each original node, its copy under no cyclic ancestor.
    plain: Vec<Option<NodeId>>,
    with_ancestors: BTreeMap<(NodeId, Ancestors), NodeId>,
    /// Copies that have yet to get their and-nodes.
    unfinished: Vec<(NodeId, Ancestors)>,
}

impl Copies {
    /// The copy of `original` under `ancestors`. A new one starts with the and-nodes of the
    /// original.
    fn of(
        &mut self,
        bocage: &mut Bocage,
        original: NodeId,
        ancestors: &[WrittenRuleId],
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        let known = match ancestors {
            [] => self.plain[usize::from(original)],
            _ => self.with_ancestors.get(&(original, ancestors.to_vec())).copied(),
        };
        if let Some(copy) = known {
            return Ok(copy);
        }
        let OrNode { label, extent, .. } = *bocage.node(original);
        let (sets, ands) = (bocage.sets(original), bocage.and_range(original));
        let copy = bocage.add_built(label, extent, sets, ands, budget)?;
        if ancestors.is_empty() {
            self.plain[usize::from(original)] = Some(copy);
        } else {
            budget.charge_memory(COST_OF_ANCESTORS + size_of_val(ancestors) as u64)?;
            self.with_ancestors.insert((original, ancestors.to_vec()), copy);
        }
        budget.push(&mut self.unfinished, (copy, ancestors.to_vec()))?;
        Ok(copy)
    }
}

pub(crate) type CutCycles = fn(
    &mut Bocage,
    &Tables<'_>,
    Option<Range<usize>>,
    &mut Roots,
    &mut Budget,
) -> Result<bool, Limit>;

/// Applies the ranks of the cyclic rules among the nodes `to_rank`. Then it replaces each root by
/// an acyclic copy, and tells whether they all have a tree.
pub(crate) fn cut_cycles(
    bocage: &mut Bocage,
    tables: &Tables<'_>,
    to_rank: Option<Range<usize>>,
    roots: &mut Roots,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    if let Some(nodes) = to_rank {
        bocage.rank_cyclic_rules(tables, nodes, budget)?;
        let reached = bocage.post_order(&roots.causes, budget)?;
        roots.is_ambiguous = reached.iter().any(|&node| bocage.ands(node).len() > 1);
    }
    bocage.copy_without_cycles(tables, roots, budget)
}

impl Bocage {
    fn copy_without_cycles(
        &mut self,
        tables: &Tables<'_>,
        roots: &mut Roots,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let mut copies = Copies::default();
        budget.extend_to(&mut copies.plain, self.nodes.len(), None)?;
        let first_root = roots.causes.first().copied();
        for root in &mut roots.causes {
            if let Some(original) = root.node() {
                *root = CauseKind::Node(copies.of(self, original, &[], budget)?).pack();
            }
        }
        let mut is_cut = false;
        while let Some((node, mut ancestors)) = copies.unfinished.pop() {
            ancestors.extend(self.cyclic_rule(tables, node));
            sort(&mut ancestors);
            is_cut |= self.copy_ands(tables, node, &ancestors, &mut copies, budget)?;
        }
        roots.cyclic = first_root.filter(|_| is_cut);
        for node in self.post_order(&roots.causes, budget)? {
            self.retain_ands(node, |bocage, and| {
                and.children().into_iter().flatten().all(|child| !bocage.ands(child).is_empty())
            });
        }
        Ok(roots
            .causes
            .iter()
            .filter_map(|root| root.node())
            .all(|copy| !self.ands(copy).is_empty()))
    }

    pub(super) fn cyclic_rule(&self, tables: &Tables<'_>, node: NodeId) -> Option<WrittenRuleId> {
        let symbol = tables.symbols.get(self.symbol(node)?);
        (symbol.is_shown && symbol.is_cyclic).then_some(symbol.written)
    }

    /// Points the and-nodes of the copy `node` at copies of their children, and leaves out those
    /// that lead back to an ancestor. Returns whether it left any out.
    fn copy_ands(
        &mut self,
        tables: &Tables<'_>,
        node: NodeId,
        ancestors: &[WrittenRuleId],
        copies: &mut Copies,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let first_and = self.ands.len();
        let mut is_cut = false;
        for index in self.and_range(node) {
            let mut and = self.ands[index];
            let covers_span = and.predecessor_node().is_none() && self.symbol(node).is_some();
            let inherited = if covers_span { ancestors } else { &[] };
            budget.spend(if inherited.is_empty() { 1 } else { COST_OF_ANCESTORS })?;
            if let Some(cause) = and.cause.node() {
                if self.cyclic_rule(tables, cause).is_some_and(|rule| inherited.contains(&rule)) {
                    is_cut = true;
                    continue;
                }
                and.cause = CauseKind::Node(copies.of(self, cause, inherited, budget)?).pack();
            }
            if let Some(predecessor) = and.predecessor_node() {
                and.predecessor =
                    PredecessorKind::Node(copies.of(self, predecessor, &[], budget)?).pack();
            }
            budget.push(&mut self.ands, and)?;
        }
        self.set_and_range(node, first_and..self.ands.len());
        Ok(is_cut)
    }
}
