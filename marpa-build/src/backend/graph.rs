//! Graph algorithms that several passes share. None recurses.

use super::bits::Bits;

/// For each node, the nodes that it leads to.
pub type Edges = Vec<Vec<usize>>;

/// The strongly connected components, each after those that it leads to (Tarjan, 1972).
pub fn components(edges: &Edges) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low: Vec<usize> = vec![UNSEEN; edges.len()];
    let (mut open, mut found): (Vec<usize>, Vec<Vec<usize>>) = (Vec::new(), Vec::new());
    // A node, its height in `open`, and its next edge.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..edges.len() {
        if low[root] == UNSEEN {
            path.push((root, 1, 0));
        }
        while let Some((node, height, mut edge)) = path.pop() {
            if low[node] == UNSEEN {
                open.push(node);
                low[node] = height;
            }
            while edge < edges[node].len() && low[edges[node][edge]] != UNSEEN {
                low[node] = low[node].min(low[edges[node][edge]]);
                edge += 1;
            }
            if let Some(&unseen) = edges[node].get(edge) {
                path.extend([(node, height, edge), (unseen, open.len() + 1, 0)]);
            } else if low[node] == height {
                let component: Vec<usize> = open.split_off(height - 1);
                component.iter().for_each(|&member| low[member] = DONE);
                found.push(component);
            }
        }
    }
    found
}

/// For each node that can lead back to itself, the number of its component.
pub fn cycles(edges: &Edges) -> Vec<Option<usize>> {
    let mut cycle_of: Vec<Option<usize>> = vec![None; edges.len()];
    for (number, component) in components(edges).into_iter().enumerate() {
        if component.len() > 1 || edges[component[0]].contains(&component[0]) {
            component.into_iter().for_each(|member| cycle_of[member] = Some(number));
        }
    }
    cycle_of
}

/// Adds to each node's set those of all the nodes that it reaches.
pub fn gather(sets: &mut [Bits], edges: &Edges) {
    for component in components(edges) {
        let mut union: Bits = sets[component[0]].clone();
        for &member in &component {
            union.insert_all(&sets[member]);
            for &next in &edges[member] {
                union.insert_all(&sets[next]);
            }
        }
        component.into_iter().for_each(|member| sets[member].clone_from(&union));
    }
}

/// Which of `count` facts follow from the clauses, each a fact and the facts that it needs.
pub fn derivable(count: usize, clauses: &[(usize, Vec<usize>)]) -> Vec<bool> {
    let mut needed_by: Edges = vec![Vec::new(); count];
    for (clause, (_, needs)) in clauses.iter().enumerate() {
        needs.iter().for_each(|&fact| needed_by[fact].push(clause));
    }
    let mut missing: Vec<usize> = clauses.iter().map(|(_, needs)| needs.len()).collect();
    let mut ready: Vec<usize> = (0..clauses.len()).filter(|&clause| missing[clause] == 0).collect();
    let mut holds: Vec<bool> = vec![false; count];
    while let Some(clause) = ready.pop() {
        let fact: usize = clauses[clause].0;
        if !std::mem::replace(&mut holds[fact], true) {
            for &waiting in &needed_by[fact] {
                missing[waiting] -= 1;
                ready.extend((missing[waiting] == 0).then_some(waiting));
            }
        }
    }
    holds
}

pub fn reachable(edges: &Edges, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut is_reached: Vec<bool> = vec![false; edges.len()];
    let mut pending: Vec<usize> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            pending.extend(&edges[node]);
        }
    }
    is_reached
}
