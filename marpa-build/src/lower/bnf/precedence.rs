//! Turning precedence levels into symbols, so that the grammar itself allows only one tree.
//!
//! The textbook rewrite has one symbol for each level. That fails for a prefix operator that binds
//! more loosely than an infix one. In `e = "n" || e "*" e || "-" e;` it would reject `n * - n`,
//! since the right operand of `*` would have to be of a tighter level than `-`.
//!
//! So a symbol here has two bounds, written `e[left,right]`. The left bound is the loosest level
//! allowed for an operator that takes a left operand, along the left edge of the tree. The right
//! bound is the same for the right edge, and `-` allows no operator. Levels count from 0, the
//! tightest. The rule above becomes:
//!
//! ```text
//! e      → e[-,2] | e[1,1] "*" e[-,2]
//! e[-,2] → e[-,-] | "-" e
//! e[1,1] → e[-,-] | e[1,1] "*" e[-,-]
//! e[-,-] → "n"
//! ```
//!
//! `n * - n` now parses, and `- n * n` has only the reading `- (n * n)`. These are the trees that
//! an operator-precedence parser builds, as in Pratt, "Top Down Operator Precedence" (1973).

use std::collections::HashSet;

use crate::resolve::{Alternative, Associativity, Rule, RuleId, Term};

/// The loosest level that is allowed, or `None` if no operator is.
type Bound = Option<usize>;

/// The loosest operators that are allowed along the left and the right edge of a symbol's trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub left: Bound,
    pub right: Bound,
}

/// An alternative that some bounds allow, with the bounds that its operands get.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AllowedAlternative {
    /// The index of the alternative in its rule.
    pub alternative: usize,
    /// For the left and the right operand, if present: the index of its item, and its bounds.
    pub operands: [Option<(usize, Bounds)>; 2],
}

/// An alternative seen as an operator. An operand is a use of the rule itself as the first or the
/// last item, so an alternative such as `"(" e ")"` has none.
#[derive(Clone, Copy)]
struct Operator {
    level: usize,
    /// The indices of the items that are its left and its right operand.
    edges: [Option<usize>; 2],
}

/// The precedence table of one rule.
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

    /// The bounds that allow every alternative. Any use of the rule other than as its own operand
    /// has them.
    pub fn loosest(&self) -> Bounds {
        self.simplified(Some(self.levels.len()), Some(self.levels.len()))
    }

    /// The tightest bounds that allow the same trees as `left` and `right`. Using those avoids
    /// making two symbols that mean the same.
    fn simplified(&self, left: Bound, right: Bound) -> Bounds {
        // An infix operator lies on both edges, and so must pass both bounds. The exception is one
        // inside a prefix or postfix operator, which shields it from the other edge.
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

    /// The alternatives that may be at the root of a tree within `bounds`.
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

    /// Divides the alternatives that `bounds` allows, so that they are not repeated at every level.
    ///
    /// It returns the tighter bounds that cover as many of them as possible, if any, and the
    /// alternatives that remain. The caller adds a unit production that leads to the tighter
    /// symbol.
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

    /// An estimate of the work of [`split`](Self::split), to be charged to the limit on rule
    /// symbols.
    pub fn cost(&self) -> usize {
        if self.levels.is_empty() { 0 } else { self.operators.len().pow(2) / 8 }
    }
}
