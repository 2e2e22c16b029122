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
use std::fmt;

use super::operands::{CLOSED, Form, Operands, Sides};
use crate::resolve::{Associativity, Grammar, Level, Nullable, RuleId};

/// The loosest level that is allowed, or `None` if no operator is.
type Bound = Option<usize>;

/// The loosest operators that are allowed along the left and the right edge of a symbol's trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub left: Bound,
    pub right: Bound,
    /// The loosest level of the alternative at the root, where the name of a level limits that.
    pub root: Option<usize>,
}

/// What precedence asks of the two edges of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edges {
    /// The rule with the levels.
    pub rule: RuleId,
    pub sides: Sides,
    /// The bounds of the operand on each side that is open.
    pub operands: [Option<Bounds>; 2],
}

/// A form of an alternative that some bounds allow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AllowedAlternative {
    /// The index of the alternative in its rule.
    pub alternative: usize,
    /// It is `None` in a rule without levels.
    pub edges: Option<Edges>,
}

/// A form of an alternative, seen as an operator. One such as `"(" e ")"` has no operand.
#[derive(Clone, Copy)]
struct Operator {
    alternative: usize,
    level: usize,
    is_open: Form,
}

/// The precedence table of one rule.
pub struct Precedence<'g> {
    levels: &'g [Level],
    pub operands: Operands<'g>,
    operators: Vec<Operator>,
}

impl Edges {
    /// The same, for a part of the term that must have `sides`.
    pub fn narrowed(self, sides: Sides) -> Option<Self> {
        let operands = [0, 1].map(|side| self.operands[side].filter(|_| sides[side] == Some(true)));
        (sides != [None; 2]).then_some(Self { rule: self.rule, sides, operands })
    }
}

impl<'g> Precedence<'g> {
    pub fn new(grammar: &'g Grammar, nullable: &'g Nullable, id: RuleId) -> Self {
        let (rule, operands) = (&grammar.rules[id], Operands::new(grammar, nullable, id));
        let mut operators = Vec::new();
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let operator =
                |is_open| Operator { alternative: index, level: alternative.level, is_open };
            if rule.levels.is_empty() {
                operators.push(operator(CLOSED));
            } else {
                let forms = operands.forms(alternative, true);
                operators.extend(forms.into_iter().map(operator));
            }
        }
        Self { levels: &rule.levels, operands, operators }
    }

    /// The bounds that allow every alternative. Any use of the rule other than as its own operand
    /// has them.
    pub fn loosest(&self) -> Bounds {
        self.simplified(Some(self.levels.len()), Some(self.levels.len()))
    }

    /// The bounds that allow of `bounds` only the trees whose root is at `level` or a tighter one.
    pub fn up_to(&self, level: usize, bounds: Bounds) -> Bounds {
        let is_needed = self.operators.iter().any(|it| it.level > level && it.is_within(bounds));
        Bounds { root: is_needed.then_some(level), ..bounds }
    }

    /// The tightest bounds that allow the same trees as `left` and `right`. Using those avoids
    /// making two symbols that mean the same.
    fn simplified(&self, left: Bound, right: Bound) -> Bounds {
        // An infix operator lies on both edges, and so must pass both bounds. The exception is one
        // inside a prefix or postfix operator, which shields it from the other edge.
        let loosest = |side: usize, own| {
            let open =
                self.operators.iter().filter(move |it| it.is_open[side] && Some(it.level) <= own);
            let shield = open.clone().filter(|it| !it.is_open[1 - side]).map(|it| it.level).max();
            open.map(|it| it.level)
                .filter(|&level| Some(level) <= shield.max(left.min(right)))
                .max()
        };
        Bounds { left: loosest(0, left), right: loosest(1, right), root: None }
    }

    /// The alternatives that may be at the root of a tree within `bounds`.
    fn allowed(&self, bounds: Bounds) -> Vec<AllowedAlternative> {
        let mut allowed = Vec::new();
        for operator in self.operators.iter().filter(|it| it.is_within(bounds)) {
            let &Operator { alternative, level, is_open } = operator;
            // An operand may hold the operator's own level only on the side to which it associates.
            let inner =
                |side| level.checked_sub(usize::from(self.levels[level].associativity != side));
            let operands = [
                is_open[0].then(|| self.simplified(bounds.left, inner(Associativity::Left))),
                is_open[1].then(|| self.simplified(inner(Associativity::Right), bounds.right)),
            ];
            let edges = Edges { rule: self.operands.rule, sides: is_open.map(Some), operands };
            let edges = (!self.levels.is_empty()).then_some(edges);
            allowed.push(AllowedAlternative { alternative, edges });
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
        if (bounds.left, bounds.right) == (None, None) {
            return (None, own);
        }
        let Bounds { left, right, root } = bounds;
        let lower = |bound: Bound| bound?.checked_sub(1);
        let nearby =
            [(lower(left), right), (left, lower(right)), (lower(left), lower(right)), (None, None)];
        let all: HashSet<_> = own.iter().copied().collect();
        let at_root = root.map(|_| (left.min(root), right.min(root)));
        let tighter = nearby.into_iter().chain(at_root).map(|(left, right)| {
            let tighter = self.simplified(left, right);
            root.map_or(tighter, |level| self.up_to(level, tighter))
        });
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

impl Operator {
    fn is_within(&self, Bounds { left, right, root }: Bounds) -> bool {
        let passes = |side: usize, bound| !self.is_open[side] || Some(self.level) <= bound;
        passes(0, left) && passes(1, right) && root.is_none_or(|root| self.level <= root)
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = |bound: Bound| bound.map_or("-".to_owned(), |level| level.to_string());
        let root = self.root.map(|root| format!(";{root}")).unwrap_or_default();
        write!(out, "[{},{}{root}]", level(self.left), level(self.right))
    }
}

impl fmt::Display for Edges {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = self.operands.map(|it| it.map_or("-".to_owned(), |it| it.to_string()));
        write!(out, "[{left},{right}]")
    }
}
