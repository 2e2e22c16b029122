//! Putting what was skipped back into a finished tree.
//!
//! A gap is the text between two leaves. The token after it tells which skips it may hold, so it can
//! be cut into pieces again. Each piece goes into the lowest rule that holds both leaves:
//!
//! ```text
//! a b ab        (s (pair "a"             "b")             (pair "a" "b"))
//!               (s (pair "a" (!skip " ") "b") (!skip " ") (pair "a" "b"))
//! ```

use alloc::vec::Vec;

use super::build::Run;
use super::{Node, Tree, TreeNode, Visit};
use crate::lexer::{Lexing, Scanner};
use crate::tables::{Entry, SkipName, SkipSetId, SymbolId};
use crate::util::{BitSet, Budget, Extent, Limit, Offset};

/// [`add_trivia`]. Only a program that asks for trivia names that function, and so links it.
pub(crate) type TriviaPass = fn(&mut Tree<'_>, Entry, &mut Budget) -> Result<(), Limit>;

/// The symbols of trivia count down from here, one for each skip. This one is for text that no
/// skip matches, such as the byte-order mark.
const UNNAMED: SymbolId = SymbolId(u32::MAX);

impl<'i> Node<'_, 'i> {
    /// Whether it is something that was skipped, in a tree of a parser `with_trivia`. It counts as a
    /// token. Its name is that of its skip, or `skip` if that has none.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.row().symbol.0.cast_signed() < 0
    }

    pub(super) fn trivia_name(self) -> &'i str {
        let tables = self.tree.tables;
        let skip = (UNNAMED.0 - self.row().symbol.0).checked_sub(1);
        match skip.map(|skip| tables.skip_names.get(skip as usize)) {
            Some(SkipName { name, is_named: true }) => tables.text(name),
            _ => "skip",
        }
    }
}

pub(crate) fn add_trivia(
    tree: &mut Tree<'_>,
    entry: Entry,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let (tables, Some(text)) = (tree.tables, tree.text) else { return Ok(()) };
    let lexing = Lexing { tables, text, budget };
    let mut cutter = Cutter { lexing, at: 0, scanner: Scanner::default(), pieces: Vec::new() };
    if !entry.takes_mark && text.mark_length() > 0 {
        cutter.add(UNNAMED, text.mark_length() as Offset)?;
    }
    for leaf in tree.root().descendants() {
        cutter.lexing.budget.read_tokens(1)?;
        if leaf.is_token() {
            let TreeNode { symbol, extent, .. } = *leaf.row();
            cutter.cut_gap(extent.start, tables.skips_before(symbol))?;
            cutter.at = cutter.at.max(extent.end);
        }
    }
    cutter.cut_gap(text.len() as Offset, entry.last_skips)?;
    cutter.lexing.budget.reserve(&mut tree.nodes, cutter.pieces.len())?;
    tree.insert_leaves(cutter.pieces.into_iter());
    Ok(())
}

/// Cuts gaps into the skips that they consist of.
struct Cutter<'a> {
    lexing: Lexing<'a>,
    /// The end of the last leaf or piece.
    at: Offset,
    scanner: Scanner,
    pieces: Vec<(SymbolId, Extent)>,
}

impl Cutter<'_> {
    fn cut_gap(&mut self, end: Offset, skips: SkipSetId) -> Result<(), Limit> {
        let tables = self.lexing.tables;
        if self.at < end {
            self.scanner.wanted.reset(tables);
            self.scanner.wanted.insert_skips_of(tables, skips);
        }
        while self.at < end {
            match self.scanner.best_match(&mut self.lexing, self.at as usize, end as usize)? {
                Some((skip, end)) => {
                    let symbol = SymbolId(UNNAMED.0 - 1 - (skip.0 - tables.shape.tokens));
                    self.add(symbol, end as Offset)?;
                }
                // A repair can put a token after a gap that was read for another one.
                None => self.add(UNNAMED, end)?,
            }
        }
        Ok(())
    }

    fn add(&mut self, symbol: SymbolId, end: Offset) -> Result<(), Limit> {
        let start = core::mem::replace(&mut self.at, end);
        self.lexing.budget.read_tokens(1)?;
        self.lexing.budget.push(&mut self.pieces, (symbol, Extent { start, end })).map(drop)
    }
}

impl Tree<'_> {
    /// The tree that `parts` gives, with the trivia of this one. A rule that shows its text has its
    /// trivia in that.
    pub(crate) fn only_parts(&self, kept: &BitSet, budget: &mut Budget) -> Result<Self, Limit> {
        let tables = self.tables;
        let mut parts = Self::empty(tables, self.text);
        (parts.has_only_parts, parts.log_weight) = (true, self.log_weight);
        let is_kept = |node: Node<'_, '_>| {
            node.id == self.root
                || !node.is_token() && kept.contains(tables.symbols.get(node.symbol()).written)
        };
        // The children so far of each open rule, and whether one of them is a rule.
        let mut open: Vec<(Option<Run>, bool)> = Vec::new();
        for visit in self.root().walk() {
            budget.read_tokens(1)?;
            let (node, children) = match visit {
                Visit::Enter(node) if is_kept(node) => {
                    budget.push(&mut open, (None, false))?;
                    continue;
                }
                Visit::Leave(node) if is_kept(node) => {
                    (node, open.pop().and_then(|(run, has_rule)| run.filter(|_| has_rule)))
                }
                Visit::Leave(node) if node.is_trivia() => (node, None),
                _ => continue,
            };
            let own = parts.add_node(node.symbol(), node.row().extent, children, budget)?;
            parts.root = own.first;
            if let Some((siblings, has_rule)) = open.last_mut() {
                *siblings = Some(siblings.map_or(own, |left| parts.join(left, Some(own))));
                *has_rule |= !node.is_trivia();
            }
        }
        Ok(parts)
    }
}
