//! Graph algorithms that several passes share. None recurses, so a grammar cannot overflow the
//! stack.

use super::BitSet;
use super::ids::{Id, IdVec, id};

id! {
    /// A cycle: a largest set of nodes that all lead to one another.
    CycleId
}

/// For each node, the nodes that it leads to.
pub type Edges<Node> = IdVec<Node, Vec<Node>>;

/// A Horn clause: a fact, and the premises that together prove it.
pub type Clause<Fact> = (Fact, Vec<Fact>);

/// The same graph with every edge turned round.
pub fn reversed<Node: Id>(edges: &Edges<Node>) -> Edges<Node> {
    let mut sources = edges.map(|_| Vec::new());
    for (source, targets) in edges.iter() {
        for &target in targets {
            sources[target].push(source);
        }
    }
    sources
}

/// The strongly connected components, each after those that it leads to. This is the algorithm of
/// Tarjan, "Depth-First Search and Linear Graph Algorithms" (1972), with an explicit stack.
pub fn components<Node: Id>(edges: &Edges<Node>) -> Vec<Vec<Node>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = edges.map(|_| UNSEEN);
    let (mut open, mut found) = (Vec::new(), Vec::new());
    // The depth-first path. Each entry is a node, its height in `open`, and the edges that it has
    // yet to follow. `open` holds the visited nodes whose component is not yet complete.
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

/// The cycle that each node is in, or `None` for a node that cannot lead back to itself.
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

/// Tells which of `count` facts follow from the clauses. Each clause counts down its unproved
/// premises, so the time is linear in the size of the clauses.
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

/// Tells for each node whether it is one of `roots`, or one of them leads to it.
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
