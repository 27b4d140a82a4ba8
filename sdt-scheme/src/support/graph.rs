//! Algorithms on directed graphs. None recurses, since a grammar decides how long a path is.

use super::{BitSet, Id, Table};

/// For each node, the nodes that its edges lead to.
pub type Edges<I> = Table<I, Vec<I>>;

/// The same graph with every edge turned around.
pub fn reversed<I: Id>(edges: &Edges<I>) -> Edges<I> {
    let mut reversed = edges.map(|_| Vec::new());
    for (from, targets) in edges.iter() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    reversed
}

/// The nodes that `roots` reach, each after those it leads to, as far as cycles allow.
pub fn postorder<I: Id>(edges: &Edges<I>, roots: impl IntoIterator<Item = I>) -> Vec<I> {
    let mut seen = edges.map(|_| false);
    let mut order = Vec::new();
    for root in roots {
        visit(edges, root, &mut seen, &mut order);
    }
    order
}

fn visit<I: Id>(edges: &Edges<I>, root: I, seen: &mut Table<I, bool>, order: &mut Vec<I>) {
    if std::mem::replace(&mut seen[root], true) {
        return;
    }
    let mut path = vec![(root, edges[root].iter())];
    while let Some((node, targets)) = path.last_mut() {
        match targets.next() {
            Some(&next) if std::mem::replace(&mut seen[next], true) => {}
            Some(&next) => path.push((next, edges[next].iter())),
            None => {
                order.push(*node);
                path.pop();
            }
        }
    }
}

/// The nodes that `roots` reach, themselves included.
pub fn reachable<I: Id>(edges: &Edges<I>, roots: impl IntoIterator<Item = I>) -> BitSet<I> {
    postorder(edges, roots).into_iter().collect()
}

/// The strongly connected components, each before those it leads to.
pub fn components<I: Id>(edges: &Edges<I>) -> Vec<Vec<I>> {
    let backwards = reversed(edges);
    let mut seen = edges.map(|_| false);
    let mut components = Vec::new();
    for root in postorder(edges, edges.ids()).into_iter().rev() {
        let mut members = Vec::new();
        visit(&backwards, root, &mut seen, &mut members);
        if !members.is_empty() {
            let mut indices: Vec<usize> = members.iter().map(|member| member.index()).collect();
            indices.sort_unstable();
            components.push(indices.iter().map(|&index| I::new(index)).collect());
        }
    }
    components
}

/// The components that hold a cycle.
pub fn cycles<I: Id + PartialEq>(edges: &Edges<I>) -> Vec<Vec<I>> {
    let mut components = components(edges);
    components.retain(|members| members.len() > 1 || edges[members[0]].contains(&members[0]));
    components
}

/// Adds to each node's set the sets of all nodes that it reaches.
pub fn gather<I: Id, T: Id>(edges: &Edges<I>, sets: &mut Table<I, BitSet<T>>) {
    for members in components(edges).into_iter().rev() {
        let mut union = BitSet::default();
        for &member in &members {
            union.absorb(&sets[member]);
            for &next in &edges[member] {
                union.absorb(&sets[next]);
            }
        }
        for &member in &members {
            sets[member] = union.clone();
        }
    }
}

/// The least set of nodes for which `holds` does, where it looks only at the nodes that a node's edges lead to.
pub fn least_fixpoint<I: Id>(edges: &Edges<I>, holds: impl Fn(I, &Table<I, bool>) -> bool) -> Table<I, bool> {
    let dependents = reversed(edges);
    let mut known = edges.map(|_| false);
    let mut pending: Vec<I> = edges.ids().collect();
    while let Some(node) = pending.pop() {
        if !known[node] && holds(node, &known) {
            known[node] = true;
            pending.extend(&dependents[node]);
        }
    }
    known
}
