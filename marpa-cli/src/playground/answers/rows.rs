//! Trees as flat rows of numbers, in the order of the input.
//!
//! A large input has millions of nodes. The page would freeze while it read them as JSON, but it can
//! use the bytes of these rows as they are.

use std::collections::HashMap;

use marpa_runtime::{Node, Tree, Visit};
use serde::Serialize;

use crate::playground::offsets::{Offsets, Range};

/// The most nodes of one tree that are sent.
pub const MOST_ROWS: usize = 4_000_000;

/// The place of a [`Label`] in the answer's list.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LabelId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Rule,
    Token,
    /// A token that recovery added.
    Inserted,
    /// Text that recovery passed over.
    Skipped,
}

#[derive(Serialize)]
pub struct Label {
    name: String,
    kind: Kind,
}

/// The labels of the trees of one answer.
#[derive(Default)]
pub struct Labels {
    pub all: Vec<Label>,
    known: HashMap<(String, Kind), LabelId>,
    /// Most nodes are found here, by their symbol, which is faster than by their name.
    of_symbol: Vec<Option<LabelId>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Row {
    label: LabelId,
    range: Range,
    depth: u32,
    /// Whether the other reading lacks this node.
    differs: bool,
}

impl Labels {
    fn of(&mut self, node: Node<'_, '_>) -> LabelId {
        let kind = match node {
            _ if node.is_skipped() => return self.named(node.name(), Kind::Skipped),
            _ if node.is_inserted() => return self.named(node.name(), Kind::Inserted),
            _ if node.is_token() => Kind::Token,
            _ => Kind::Rule,
        };
        let symbol = usize::from(node.symbol());
        self.of_symbol.resize(self.of_symbol.len().max(symbol + 1), None);
        let label = self.of_symbol[symbol].unwrap_or_else(|| self.named(node.name(), kind));
        self.of_symbol[symbol] = Some(label);
        label
    }

    /// A rule may be several symbols, which must not count as a difference.
    fn named(&mut self, name: &str, kind: Kind) -> LabelId {
        *self.known.entry((name.to_owned(), kind)).or_insert_with(|| {
            self.all.push(Label { name: name.to_owned(), kind });
            LabelId(self.all.len() as u32 - 1)
        })
    }
}

impl Row {
    /// Four little-endian words: the label, the start, the end, and twice the depth, plus one if it
    /// differs.
    pub fn write(self, out: &mut Vec<u8>) {
        let Self { label, range: [start, end], depth, differs } = self;
        let words = [label.0, start, end, depth << 1 | u32::from(differs)];
        out.extend_from_slice(words.map(u32::to_le_bytes).as_flattened());
    }
}

pub fn rows(tree: &Tree<'_>, labels: &mut Labels, offsets: &Offsets) -> Vec<Row> {
    let (mut rows, mut depth) = (Vec::new(), 0);
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(_) if rows.len() == MOST_ROWS => break,
            Visit::Enter(node) => {
                let (label, range) = (labels.of(node), offsets.range(node.span()));
                rows.push(Row { label, range, depth, differs: false });
                depth += 1;
            }
            _ => depth -= 1,
        }
    }
    rows
}

/// Marks each node that has no counterpart with its label and its range in the other tree. In
/// `(1+2)+3` and `1+(2+3)` those are the inner sums, although the depths of most nodes differ.
pub fn mark_differences(first: &mut [Row], second: &mut [Row]) {
    let start = first.iter().zip(&*second).take_while(|(one, other)| one == other).count();
    let (first, second) = (&mut first[start..], &mut second[start..]);
    let from_end = first.iter().rev().zip(second.iter().rev());
    let end = from_end.take_while(|(one, other)| one == other).count();
    let (first_length, second_length) = (first.len() - end, second.len() - end);
    let (first, second) = (&mut first[..first_length], &mut second[..second_length]);

    let mut surplus: HashMap<(LabelId, Range), i64> = HashMap::new();
    for (rows, sign) in [(&*first, 1), (&*second, -1)] {
        rows.iter().for_each(|row| *surplus.entry((row.label, row.range)).or_default() += sign);
    }
    // If both have the same nodes, they differ in how those nest.
    let has_same_nodes = surplus.values().all(|&count| count == 0);
    for (rows, sign) in [(first, 1), (second, -1)] {
        for row in rows {
            row.differs = has_same_nodes || surplus[&(row.label, row.range)] * sign > 0;
        }
    }
}
