//! All that is to be said of an accepted input: its count, its trees and where it is ambiguous.

use std::collections::BTreeSet;
use std::collections::btree_map::{BTreeMap, Entry};
use std::ops::Range;

use super::grammar::Item;
use super::readings::{Child, Lister, Node, Reading};
use super::spans::Spans;

/// Listing stops at this many trees.
const MAX_TREES: usize = 100;

/// Weights this close, as logarithms, differ only by rounding.
pub const WEIGHT_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Tree {
    pub sexp: String,
    pub weight: f64,
}

#[derive(Debug, PartialEq)]
pub struct Ambiguity {
    pub rule: String,
    pub span: Range<usize>,
}

pub struct Forest {
    /// `None` is infinite.
    pub count: Option<u128>,
    /// The shortest spans over which a rule has several readings of its own.
    pub smallest_ambiguities: Vec<Ambiguity>,
    /// Starts with the tree that `#![ambiguity(first)]` takes.
    trees: Vec<Tree>,
}

impl Forest {
    /// `None` if there are too many readings to list.
    pub fn new(spans: &Spans<'_>, start: usize, end: usize) -> Option<Self> {
        let lister = Lister::new(spans);
        let root = lister.item(&Item::Rule(start), 0, end).remove(0);
        let mut graph = Graph { spans, readings: BTreeMap::new(), lower_ranks: BTreeMap::new() };
        graph.explore(&root, &lister)?;
        while graph.open_traps() {
            graph.explore(&root, &lister)?;
        }
        Some(Self {
            count: graph.count(&root, &mut BTreeMap::new()),
            smallest_ambiguities: graph.smallest_ambiguities(),
            trees: graph.join_children(&root, &[], &mut BTreeMap::new()),
        })
    }

    pub fn printed_count(&self) -> String {
        self.count.map_or_else(|| "infinite".to_owned(), |count| count.to_string())
    }

    pub fn first_tree(&self) -> &Tree {
        &self.trees[0]
    }

    /// The trees in which no rule contains itself over one span, unless they are too many.
    pub fn all_trees(&self) -> Option<&[Tree]> {
        (self.trees.len() < MAX_TREES).then_some(&self.trees)
    }

    /// The trees that share the greatest weight, unless there are too many to compare.
    pub fn heaviest_trees(&self) -> Option<Vec<&Tree>> {
        let trees = self.all_trees()?;
        let greatest = trees.iter().map(|tree| tree.weight).fold(0.0, f64::max);
        Some(trees.iter().filter(|tree| (greatest / tree.weight).ln() < WEIGHT_TOLERANCE).collect())
    }
}

/// The nodes that the root reaches.
struct Graph<'a> {
    spans: &'a Spans<'a>,
    readings: BTreeMap<Node, Vec<Reading>>,
    /// The readings of each rank that a node has not admitted, the highest rank first.
    lower_ranks: BTreeMap<Node, Vec<Vec<Reading>>>,
}

type TreeMemo = BTreeMap<(Node, Vec<Node>), Vec<Tree>>;

fn nodes(reading: &Reading) -> impl Iterator<Item = Node> {
    reading.children.iter().filter_map(|child| match child {
        Child::Node(node) => Some(*node),
        _ => None,
    })
}

impl Graph<'_> {
    fn explore(&mut self, root: &Reading, lister: &Lister<'_>) -> Option<()> {
        let mut waiting: Vec<Node> = nodes(root).collect();
        waiting.extend(self.readings.values().flatten().flat_map(nodes));
        while let Some(node) = waiting.pop() {
            if let Entry::Vacant(entry) = self.readings.entry(node) {
                let mut ranks = lister.readings(node)?;
                let readings = ranks.remove(0);
                assert!(!readings.is_empty(), "the oracle matched a span that it cannot read");
                waiting.extend(readings.iter().flat_map(nodes));
                entry.insert(readings);
                self.lower_ranks.insert(node, ranks);
            }
        }
        Some(())
    }

    /// Gives its next rank to each node that leads only to nodes that lead back to it.
    fn open_traps(&mut self) -> bool {
        let is_trapped = |node: &Node| {
            let leads_back = |other| self.trap(other).is_some_and(|trap| trap.contains(node));
            !self.lower_ranks[node].is_empty()
                && self.trap(*node).is_some_and(|trap| trap.into_iter().all(leads_back))
        };
        let trapped: Vec<Node> = self.readings.keys().copied().filter(is_trapped).collect();
        for node in &trapped {
            let next_rank = self.lower_ranks.get_mut(node).unwrap().remove(0);
            self.readings.get_mut(node).unwrap().extend(next_rank);
        }
        !trapped.is_empty()
    }

    /// The nodes that `start` leads to, unless some reading on the way is not one node of its span.
    fn trap(&self, start: Node) -> Option<BTreeSet<Node>> {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![start]);
        while let Some(node) = waiting.pop() {
            for reading in &self.readings[&node] {
                let child = nodes(reading).find(|it| (it.from, it.to) == (start.from, start.to))?;
                waiting.extend(reached.insert(child).then_some(child));
            }
        }
        Some(reached)
    }

    fn span(&self, from: usize, to: usize) -> Range<usize> {
        self.spans.token_starts[from]..to
    }

    fn name(&self, rule: usize) -> &str {
        &self.spans.grammar.rules[rule].name
    }

    fn count(&self, reading: &Reading, memo: &mut BTreeMap<Node, Option<u128>>) -> Option<u128> {
        let mut product = 1;
        for node in nodes(reading) {
            if !memo.contains_key(&node) {
                // Meeting the node again before its count is known means a cycle.
                memo.insert(node, None);
                let sum = self.readings[&node].iter().map(|each| self.count(each, memo)).sum();
                memo.insert(node, sum);
            }
            product *= memo[&node]?;
        }
        Some(product)
    }

    fn smallest_ambiguities(&self) -> Vec<Ambiguity> {
        let mut found: Vec<Ambiguity> = (self.readings.iter())
            .filter(|(_, readings)| readings.len() > 1)
            .map(|(node, _)| Ambiguity {
                rule: self.name(node.rule).to_owned(),
                span: self.span(node.from, node.to),
            })
            .collect();
        let shortest = found.iter().map(|ambiguity| ambiguity.span.len()).min();
        found.retain(|ambiguity| Some(ambiguity.span.len()) == shortest);
        found
    }

    /// The trees of `node` that contain none of the nodes `above` it.
    fn trees(&self, node: Node, above: &[Node], memo: &mut TreeMemo) -> Vec<Tree> {
        // Only a node over the same span could come again below this one.
        let same_span = |outer: &&Node| (outer.from, outer.to) == (node.from, node.to);
        let key = (node, above.iter().filter(same_span).copied().collect::<Vec<Node>>());
        if above.contains(&node) {
            return Vec::new();
        }
        if let Some(trees) = memo.get(&key) {
            return trees.clone();
        }
        let above = [above, &[node]].concat();
        let trees: Vec<Tree> = (self.readings[&node].iter())
            .flat_map(|reading| self.join_children(reading, &above, memo))
            .map(|tree| Tree { sexp: format!("({} {})", self.name(node.rule), tree.sexp), ..tree })
            .take(MAX_TREES)
            .collect();
        memo.insert(key, trees.clone());
        trees
    }

    /// Every choice of one tree for each child, printed side by side.
    fn join_children(&self, reading: &Reading, above: &[Node], memo: &mut TreeMemo) -> Vec<Tree> {
        let mut rows = vec![Tree { sexp: String::new(), weight: reading.weight }];
        for (index, child) in reading.children.iter().enumerate() {
            let leaf = |sexp: String| vec![Tree { sexp, weight: 1.0 }];
            let trees = match *child {
                Child::Token { from, to } => {
                    leaf(format!("{:?}", &self.spans.input[self.span(from, to)]))
                }
                Child::Empty { rule } => leaf(format!("({})", self.name(rule))),
                Child::Node(node) => self.trees(node, above, memo),
            };
            let gap = if index == 0 { "" } else { " " };
            rows = (rows.iter())
                .flat_map(|row| trees.iter().map(move |tree| (row, tree)))
                .map(|(row, tree)| Tree {
                    sexp: [&row.sexp, gap, &tree.sexp].concat(),
                    weight: row.weight * tree.weight,
                })
                .take(MAX_TREES)
                .collect();
        }
        rows
    }
}
