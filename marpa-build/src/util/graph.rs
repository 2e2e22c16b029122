//! Graph algorithms that several passes share. None recurses.

use super::bit_set::BitSet;
use super::ids::{Id, IdVec, id};

id! {
    /// A set of nodes that all lead to one another.
    CycleId
}

/// For each node, the nodes that it leads to.
pub type Edges<Node> = IdVec<Node, Vec<Node>>;

/// A fact, and the facts from which it follows.
pub type Clause<Fact> = (Fact, Vec<Fact>);

pub fn reversed<Node: Id>(edges: &Edges<Node>) -> Edges<Node> {
    let mut sources = edges.map(|_| Vec::new());
    for (source, targets) in edges.iter() {
        for &target in targets {
            sources[target].push(source);
        }
    }
    sources
}

/// The strongly connected components, each after those that it leads to (Tarjan, 1972).
pub fn components<Node: Id>(edges: &Edges<Node>) -> Vec<Vec<Node>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = edges.map(|_| UNSEEN);
    let (mut open, mut found) = (Vec::new(), Vec::new());
    // A node, its height in `open`, and the edges that it has yet to follow.
    let mut path: Vec<(Node, usize, &[Node])> = Vec::new();
    for root in edges.ids() {
        if low[root] == UNSEEN {
            path.push((root, 1, &edges[root]));
        }
        while let Some((node, height, mut targets)) = path.pop() {
            if low[node] == UNSEEN {
                open.push(node);
                low[node] = height;
            }
            while let [target, rest @ ..] = targets
                && low[*target] != UNSEEN
            {
                low[node] = low[node].min(low[*target]);
                targets = rest;
            }
            if let [unseen, ..] = *targets {
                path.push((node, height, targets));
                path.push((unseen, open.len() + 1, &edges[unseen]));
            } else if low[node] == height {
                let component = open.split_off(height - 1);
                component.iter().for_each(|&member| low[member] = DONE);
                found.push(component);
            }
        }
    }
    found
}

/// For each node that can lead back to itself, its component.
pub fn cycles<Node: Id + Eq>(edges: &Edges<Node>) -> IdVec<Node, Option<CycleId>> {
    let mut cycle_of = edges.map(|_| None);
    for (number, component) in components(edges).into_iter().enumerate() {
        if component.len() > 1 || edges[component[0]].contains(&component[0]) {
            for member in component {
                cycle_of[member] = Some(CycleId::new(number));
            }
        }
    }
    cycle_of
}

/// Adds to each node's set those of all the nodes that it reaches.
pub fn union_reachable<Node: Id>(sets: &mut IdVec<Node, BitSet>, edges: &Edges<Node>) {
    for component in components(edges) {
        let mut union = sets[component[0]].clone();
        for &member in &component {
            union.insert_all(&sets[member]);
            for &next in &edges[member] {
                union.insert_all(&sets[next]);
            }
        }
        component.into_iter().for_each(|member| sets[member].clone_from(&union));
    }
}

/// Which of `count` facts follow from the clauses.
pub fn derivable<Fact: Id>(count: usize, clauses: &[Clause<Fact>]) -> IdVec<Fact, bool> {
    let mut holds: IdVec<Fact, bool> = std::iter::repeat_n(false, count).collect();
    let mut needed_by = holds.map(|_| Vec::new());
    let mut missing = Vec::with_capacity(clauses.len());
    let mut proved = Vec::new();
    for (clause, (fact, needs)) in clauses.iter().enumerate() {
        needs.iter().for_each(|&need| needed_by[need].push(clause));
        missing.push(needs.len());
        proved.extend(needs.is_empty().then_some(*fact));
    }
    while let Some(fact) = proved.pop() {
        if !std::mem::replace(&mut holds[fact], true) {
            for &waiting in &needed_by[fact] {
                missing[waiting] -= 1;
                proved.extend((missing[waiting] == 0).then_some(clauses[waiting].0));
            }
        }
    }
    holds
}

pub fn reachable<Node: Id>(
    edges: &Edges<Node>,
    roots: impl IntoIterator<Item = Node>,
) -> IdVec<Node, bool> {
    let mut is_reached = edges.map(|_| false);
    let mut pending: Vec<_> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            pending.extend_from_slice(&edges[node]);
        }
    }
    is_reached
}
