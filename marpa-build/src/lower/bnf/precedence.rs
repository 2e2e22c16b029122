//! Precedence levels as symbols.
//!
//! One symbol for each level is not enough for loose prefix and postfix operators. So a symbol has
//! two bounds: the loosest operator allowed on its left edge, and on its right edge.

use std::collections::HashSet;

use crate::resolve::{Alternative, Associativity, Rule, RuleId, Term};

/// A level, or `None` where no operator is allowed.
type Bound = Option<usize>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub left: Bound,
    pub right: Bound,
}

/// An alternative that some bounds allow, with the bounds of the rule's own name at its edges.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AllowedAlternative {
    pub alternative: usize,
    /// The index of the item, and its bounds.
    pub operands: [Option<(usize, Bounds)>; 2],
}

#[derive(Clone, Copy)]
struct Operator {
    level: usize,
    /// The items that are its left and its right operand.
    edges: [Option<usize>; 2],
}

pub struct Precedence<'g> {
    levels: &'g [Associativity],
    operators: Vec<Operator>,
}

impl<'g> Precedence<'g> {
    pub fn new(id: RuleId, rule: &'g Rule) -> Self {
        let operator = |alternative: &Alternative| {
            let items = alternative.items.iter().enumerate();
            let mut items = items.filter(|(_, item)| !matches!(item.term, Term::Span));
            let edges = [items.clone().next(), items.next_back()].map(|edge| match edge? {
                (index, item) if matches!(item.term, Term::Rule(other) if other == id) => {
                    Some(index)
                }
                _ => None,
            });
            Operator {
                level: alternative.level,
                edges: if rule.levels.is_empty() { [None; 2] } else { edges },
            }
        };
        Self { levels: &rule.levels, operators: rule.alternatives.iter().map(operator).collect() }
    }

    /// The bounds of the rule's name anywhere but at its own edges.
    pub fn loosest(&self) -> Bounds {
        self.simplified(Some(self.levels.len()), Some(self.levels.len()))
    }

    /// The tightest bounds that allow the same trees, so that only symbols that differ are made.
    fn simplified(&self, left: Bound, right: Bound) -> Bounds {
        // An operator with two operands must pass both bounds, unless one with a single operand
        // shields it from the other edge.
        let loosest = |side: usize, own| {
            let open = self
                .operators
                .iter()
                .filter(move |it| it.edges[side].is_some() && Some(it.level) <= own);
            let shield =
                open.clone().filter(|it| it.edges[1 - side].is_none()).map(|it| it.level).max();
            open.map(|it| it.level)
                .filter(|&level| Some(level) <= shield.max(left.min(right)))
                .max()
        };
        Bounds { left: loosest(0, left), right: loosest(1, right) }
    }

    fn allowed(&self, bounds: Bounds) -> Vec<AllowedAlternative> {
        let mut allowed = Vec::new();
        for (alternative, &Operator { level, edges: [left, right] }) in
            self.operators.iter().enumerate()
        {
            let passes = |edge: Option<usize>, bound| edge.is_none() || Some(level) <= bound;
            if !passes(left, bounds.left) || !passes(right, bounds.right) {
                continue;
            }
            // An operand may hold the operator's own level only on the side to which it associates.
            let inner = |side| level.checked_sub(usize::from(self.levels[level] != side));
            let operands = [
                left.map(|item| (item, self.simplified(bounds.left, inner(Associativity::Left)))),
                right
                    .map(|item| (item, self.simplified(inner(Associativity::Right), bounds.right))),
            ];
            allowed.push(AllowedAlternative { alternative, operands });
        }
        allowed
    }

    /// The tighter bounds to which `bounds` can leave most of its alternatives, and the rest.
    pub fn split(&self, bounds: Bounds) -> (Option<Bounds>, Vec<AllowedAlternative>) {
        let mut own = self.allowed(bounds);
        if bounds == Bounds::default() {
            return (None, own);
        }
        let Bounds { left, right } = bounds;
        let lower = |bound: Bound| bound?.checked_sub(1);
        let nearby =
            [(lower(left), right), (left, lower(right)), (lower(left), lower(right)), (None, None)];
        let all: HashSet<_> = own.iter().copied().collect();
        let tighter = nearby.into_iter().map(|(left, right)| self.simplified(left, right));
        let tighter = tighter.filter(|&it| it != bounds).map(|it| (it, self.allowed(it)));
        let fitting =
            tighter.filter(|(_, theirs)| theirs.iter().all(|allowed| all.contains(allowed)));
        let Some((best, theirs)) = fitting.max_by_key(|(_, theirs)| theirs.len()) else {
            return (None, own);
        };
        let theirs: HashSet<_> = theirs.into_iter().collect();
        own.retain(|allowed| !theirs.contains(allowed));
        (Some(best), own)
    }

    /// About how many steps [`split`](Self::split) takes, in units of a rule symbol.
    pub fn cost(&self) -> usize {
        if self.levels.is_empty() { 0 } else { self.operators.len().pow(2) / 8 }
    }
}
