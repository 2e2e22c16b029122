//! Cutting cycles, so that every fold and every enumeration can take the bocage to be acyclic.
//!
//! Under `a = b | "x"; b = a | "x";` the input `x` has the trees `(a "x")`, `(a (b "x"))`, `(a (b
//! (a "x")))` and so on without end. We keep those in which no rule contains itself over one span:
//! here the first two. Which and-nodes a node may use then depends on its ancestors, so the graph
//! is copied, with one copy of a node for each set of ancestors that it occurs under.
//!
//! Every match must keep a tree, and an inner node may have a way out that the outer one lacks: it
//! may be on another level, or have other skips. So a rule may contain itself where the inner node
//! has fewer steps to go out of the cycle. The shortest way out is then never cut.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{AndNode, Bocage, CauseKind, NodeId, OrNode, PredecessorKind, Roots};
use crate::tables::{Tables, WrittenRuleId};
use crate::util::{Budget, Limit, sort};

/// A node of a cyclic rule, and how many steps it has to go out of the cycle.
type Ancestor = (WrittenRuleId, u32);

/// Those above a node that cover the same span, sorted.
type Ancestors = Vec<Ancestor>;

/// What a copy with ancestors costs beside its node, in steps and in bytes.
const COST_OF_ANCESTORS: u64 = 256;

/// Makes the copies.
struct Copier<'a> {
    bocage: &'a mut Bocage,
    tables: &'a Tables<'a>,
    budget: &'a mut Budget,
    /// For each original node, its copy under no cyclic ancestor.
    plain: Vec<Option<NodeId>>,
    with_ancestors: BTreeMap<(NodeId, Ancestors), NodeId>,
    /// Copies that have yet to get their and-nodes, each with the ancestors of its children.
    unfinished: Vec<(NodeId, Ancestors)>,
    /// For each original node, how many steps it has to go out of its cycle.
    steps_out: Vec<u32>,
}

impl Copier<'_> {
    fn as_ancestor(&self, original: NodeId) -> Option<Ancestor> {
        let rule = self.bocage.cyclic_rule(self.tables, original)?;
        Some((rule, self.steps_out[usize::from(original)]))
    }

    /// The copy of `original` under `ancestors`. A new one starts with the and-nodes of the original.
    fn copy(&mut self, original: NodeId, ancestors: &[Ancestor]) -> Result<NodeId, Limit> {
        let known = match ancestors {
            [] => self.plain[usize::from(original)],
            _ => self.with_ancestors.get(&(original, ancestors.to_vec())).copied(),
        };
        if let Some(copy) = known {
            return Ok(copy);
        }
        let Self { bocage, budget, .. } = self;
        let OrNode { label, extent, .. } = *bocage.node(original);
        let (sets, ands) = (bocage.sets(original), bocage.and_range(original));
        let copy = bocage.add_built(label, extent, sets, ands, budget)?;
        if ancestors.is_empty() {
            self.plain[usize::from(original)] = Some(copy);
        } else {
            budget.charge_memory(COST_OF_ANCESTORS + size_of_val(ancestors) as u64)?;
            self.with_ancestors.insert((original, ancestors.to_vec()), copy);
        }
        let mut below = [ancestors, self.as_ancestor(original).as_slice()].concat();
        sort(&mut below);
        self.budget.push(&mut self.unfinished, (copy, below))?;
        Ok(copy)
    }

    /// Points the and-nodes of the copy `node` at copies of their children, and leaves out those
    /// that lead back to an ancestor. Returns whether it left any out.
    fn copy_ands(&mut self, node: NodeId, ancestors: &[Ancestor]) -> Result<bool, Limit> {
        let first_and = self.bocage.ands.len();
        let mut is_cut = false;
        for index in self.bocage.and_range(node) {
            let mut and = self.bocage.ands[index];
            let covers_span =
                and.predecessor_node().is_none() && self.bocage.symbol(node).is_some();
            let inherited = if covers_span { ancestors } else { &[] };
            self.budget.spend(if inherited.is_empty() { 1 } else { COST_OF_ANCESTORS })?;
            if let Some(cause) = and.cause.node() {
                if let Some((rule, steps)) = self.as_ancestor(cause)
                    && inherited.iter().any(|outer| outer.0 == rule && outer.1 <= steps)
                {
                    is_cut = true;
                    continue;
                }
                and.cause = CauseKind::Node(self.copy(cause, inherited)?).pack();
            }
            if let Some(predecessor) = and.predecessor_node() {
                and.predecessor = PredecessorKind::Node(self.copy(predecessor, &[])?).pack();
            }
            self.budget.push(&mut self.bocage.ands, and)?;
        }
        self.bocage.set_and_range(node, first_and..self.bocage.ands.len());
        Ok(is_cut)
    }
}

pub(crate) type CutCycles =
    fn(&mut Bocage, &Tables<'_>, &mut Roots, &mut Budget) -> Result<(), Limit>;

/// Applies the ranks of the cyclic rules, and replaces the root by an acyclic copy. A grammar with a
/// cycle has no stack, so the bocage is that of one stretch.
pub(crate) fn cut_cycles(
    bocage: &mut Bocage,
    tables: &Tables<'_>,
    roots: &mut Roots,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let mut cyclic = bocage.post_order(&roots.causes, budget)?;
    cyclic.retain(|&node| bocage.is_cyclic(tables, node));
    if tables.shape.has_ranks {
        bocage.rank_cyclic_rules(tables, &cyclic, budget)?;
        let reached = bocage.post_order(&roots.causes, budget)?;
        roots.is_ambiguous = reached.iter().any(|&node| bocage.ands(node).len() > 1);
    }
    let steps_out = bocage.steps_out(tables, &cyclic, budget)?;
    let plain = budget.filled(bocage.nodes.len(), None)?;
    let (with_ancestors, unfinished) = Default::default();
    let mut copier =
        Copier { bocage, tables, budget, plain, with_ancestors, unfinished, steps_out };
    let first_root = roots.causes.first().copied();
    for root in &mut roots.causes {
        if let Some(original) = root.node() {
            *root = CauseKind::Node(copier.copy(original, &[])?).pack();
        }
    }
    while let Some((node, ancestors)) = copier.unfinished.pop() {
        if copier.copy_ands(node, &ancestors)? {
            roots.cyclic = first_root;
        }
    }
    for node in bocage.post_order(&roots.causes, budget)? {
        bocage.retain_ands(node, |bocage, and| {
            and.children().into_iter().flatten().all(|child| !bocage.ands(child).is_empty())
        });
    }
    Ok(())
}

impl Bocage {
    /// For each of the `cyclic` nodes, the fewest steps to a reading that is not one such node.
    fn steps_out(
        &self,
        tables: &Tables<'_>,
        cyclic: &[NodeId],
        budget: &mut Budget,
    ) -> Result<Vec<u32>, Limit> {
        let (mut steps, mut has_changed) = (budget.filled(self.nodes.len(), u32::MAX)?, true);
        while core::mem::take(&mut has_changed) {
            for &node in cyclic {
                budget.spend(self.ands(node).len() as u64)?;
                for &and in self.ands(node) {
                    let child = self.only_cyclic_child(tables, and);
                    let through = child.map_or(0, |it| steps[usize::from(it)].saturating_add(1));
                    if through < steps[usize::from(node)] {
                        (steps[usize::from(node)], has_changed) = (through, true);
                    }
                }
            }
        }
        Ok(steps)
    }

    fn is_cyclic(&self, tables: &Tables<'_>, node: NodeId) -> bool {
        self.symbol(node).is_some_and(|symbol| tables.symbols.get(symbol).is_cyclic)
    }

    pub(super) fn only_cyclic_child(&self, tables: &Tables<'_>, and: AndNode) -> Option<NodeId> {
        and.cause
            .node()
            .filter(|&it| and.predecessor_node().is_none() && self.is_cyclic(tables, it))
    }

    pub(super) fn cyclic_rule(&self, tables: &Tables<'_>, node: NodeId) -> Option<WrittenRuleId> {
        let symbol = tables.symbols.get(self.symbol(node)?);
        (symbol.is_shown && symbol.is_cyclic).then_some(symbol.written)
    }
}
