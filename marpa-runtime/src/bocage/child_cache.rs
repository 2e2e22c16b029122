//! A cache for nodes with very many readings, which finds their children without hashing.
//!
//! Under `s = s s`, the node over 0..100 has the causes `s` over 1..100, 2..100 and so on. They
//! form a *family*: the same label and the same end. Its predecessors are a family with the same
//! origin. Each family gets a row, indexed by the length of the span, and all parents share those
//! rows.

use alloc::vec::Vec;
use core::ops::Range;

use super::node_map::{NodeKey, NodeMap};
use super::{AndNode, Cause, ChartView, Label, LabelKind, Predecessor};
use crate::chart::{Chart, SetId};
use crate::tables::{DottedId, Tables};
use crate::util::{Budget, Limit};

/// A row is worth its memory if at least one set in this many is a split.
const SETS_PER_SPLIT: usize = 4;

/// The two rows for the children of one dotted rule. Each field is the cell that a split at set 0
/// would have.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    predecessors: usize,
    causes: usize,
}

#[derive(Default)]
pub(super) struct ChildCache {
    predecessors: Side<Predecessor>,
    causes: Side<Cause>,
}

impl ChildCache {
    pub fn clear(&mut self) {
        self.predecessors.clear();
        self.causes.clear();
    }

    /// Whether `parent` has enough `splits` at `dotted` to be worth rows. Tokens are never cached.
    pub fn suit(tables: &Tables<'_>, parent: NodeKey, dotted: DottedId, splits: usize) -> bool {
        splits * SETS_PER_SPLIT >= parent.length()
            && !tables.is_token(tables.dotted.get(dotted).symbol)
    }

    pub fn rows(
        &mut self,
        ChartView { chart, context, .. }: ChartView<'_>,
        parent: NodeKey,
        dotted: DottedId,
        budget: &mut Budget,
    ) -> Result<Rows, Limit> {
        let NodeKey { origin, end, .. } = parent;
        let prefix = LabelKind::Prefix(dotted).pack();
        let symbol = LabelKind::Symbol(context.tables.dotted.get(dotted).symbol).pack();
        let predecessors = self.predecessors.row(chart, prefix, origin, parent.length(), budget)?;
        let causes = self.causes.row(chart, symbol, end, parent.length(), budget)?;
        Ok(Rows {
            predecessors: predecessors.wrapping_sub(origin.into()),
            causes: causes + usize::from(end),
        })
    }

    #[inline(always)]
    pub fn get(&self, rows: Rows, split: SetId) -> Option<AndNode> {
        let (predecessor, cause) = rows.cells(split);
        Some(AndNode {
            predecessor: self.predecessors.cells[predecessor]?,
            cause: self.causes.cells[cause]?,
        })
    }

    pub fn set(&mut self, rows: Rows, split: SetId, and: AndNode) {
        let (predecessor, cause) = rows.cells(split);
        self.predecessors.cells[predecessor] = Some(and.predecessor);
        self.causes.cells[cause] = Some(and.cause);
    }
}

impl Rows {
    #[inline(always)]
    fn cells(self, split: SetId) -> (usize, usize) {
        (self.predecessors.wrapping_add(split.into()), self.causes - usize::from(split))
    }
}

/// The rows of the predecessors, or of the causes.
struct Side<T> {
    /// For each family, its index in `rows`.
    families: NodeMap,
    rows: Vec<Range<usize>>,
    cells: Vec<Option<T>>,
}

impl<T> Default for Side<T> {
    fn default() -> Self {
        Self { families: NodeMap::default(), rows: Vec::new(), cells: Vec::new() }
    }
}

impl<T: Copy> Side<T> {
    fn clear(&mut self) {
        self.families.clear();
        self.rows.clear();
        self.cells.clear();
    }

    /// The first cell of a row with room for spans up to `length`.
    fn row(
        &mut self,
        chart: &Chart,
        label: Label,
        shared: SetId,
        length: usize,
        budget: &mut Budget,
    ) -> Result<usize, Limit> {
        let family = NodeKey { label, origin: shared, end: shared };
        let known = self.rows.get(self.families.get(chart, family) as usize);
        if let Some(row) = known.filter(|row| row.len() > length) {
            return Ok(row.start);
        }
        // Doubling keeps the rows that a family outgrows few.
        let start = self.cells.len();
        let end = start + (length + 1).max(known.map_or(0, |row| 2 * row.len()));
        budget.extend_to(&mut self.cells, end, None)?;
        let row = budget.push(&mut self.rows, start..end)?;
        self.families.insert(chart, family, row, budget)?;
        Ok(start)
    }
}
