//! The shortest ways through a parser's network.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::plan::FunctionId;
use crate::plan::network::{Network, Node, NodeId};
use crate::scheme::{Scheme, TokenId};
use crate::support::Table;
use crate::support::graph::{self, Edges};

/// The most nodes on a path that is worth showing. A shortest input can be exponentially long.
const LONGEST_PATH: usize = 4_000;
/// How far from the start of input a rule counts if no entry point reaches it.
const UNREACHED: usize = usize::MAX / 2;

/// The nodes that a parser passes, in order.
pub type Path = Vec<Visit>;

/// One node of a path.
#[derive(Clone, Copy)]
pub struct Visit {
    pub node: NodeId,
    /// Whether it only fills in some shortest text, so that its details are of no interest.
    pub is_filler: bool,
}

/// The fewest tokens between a node and a goal, and the next node towards that.
#[derive(Clone, Copy)]
struct Route {
    length: usize,
    via: NodeId,
}

type Shortest = Table<NodeId, Option<Route>>;

pub struct Routes<'a> {
    network: &'a Network,
    /// From each node to the return of its function.
    onward: Shortest,
    /// From each node back to the start of input.
    backward: Shortest,
    /// The calls of each function, with [`Network::END`] for the call from outside.
    pub sites: Table<FunctionId, Vec<NodeId>>,
}

impl<'a> Routes<'a> {
    pub fn new(network: &'a Network, scheme: &Scheme) -> Self {
        let mut sites = network.entries.map(|_| Vec::new());
        for id in scheme.entry_points() {
            sites[id.into()].push(Network::END);
        }
        let start =
            |(function, &entry): (FunctionId, _)| (if sites[function].is_empty() { UNREACHED } else { 0 }, entry);
        let starts: Vec<_> = network.entries.iter().map(start).collect();
        for (id, node) in network.nodes.iter() {
            if let (Node::Call(callee, _), Some(caller)) = (node, network.owners[id])
                && network.reachable.contains(caller)
            {
                sites[*callee].push(id);
            }
        }
        let edges: Edges<NodeId> = network.nodes.map(|node| match node {
            Node::Token(_, next) | Node::Join(next) => vec![*next],
            Node::Call(callee, next) => vec![network.entries[*callee], *next],
            Node::Split(_, arms) => arms.clone(),
            Node::Return(_) => Vec::new(),
        });
        let ends = network.ends.values().chain([&Network::END]).map(|&end| (0, end));
        let onward = shortest(&graph::reversed(&edges), ends, |next, node, ways| match network.nodes[node] {
            Node::Call(callee, next) => Some(ways[network.entries[callee]]?.length.saturating_add(ways[next]?.length)),
            Node::Token(..) => Some(ways[next]?.length.saturating_add(1)),
            _ => Some(ways[next]?.length),
        });
        let backward = shortest(&edges, starts, |node, next, ways| {
            let passed = match network.nodes[node] {
                Node::Call(callee, after) if after == next => onward[network.entries[callee]]?.length,
                Node::Token(..) => 1,
                _ => 0,
            };
            Some(ways[node]?.length.saturating_add(passed))
        });
        Self { network, onward, backward, sites }
    }

    /// The node after a token, call or join.
    pub fn next(&self, node: NodeId) -> NodeId {
        match self.network.nodes[node] {
            Node::Token(_, next) | Node::Call(_, next) | Node::Join(next) => next,
            Node::Split(..) | Node::Return(_) => node,
        }
    }

    /// The fewest tokens from a node to the return of its function.
    pub fn after(&self, node: NodeId) -> usize {
        self.onward[node].map_or(usize::MAX, |way| way.length)
    }

    /// The fewest tokens from the entry of its function to a node.
    pub fn before(&self, node: NodeId) -> usize {
        let length = |node: NodeId| self.backward[node].map_or(usize::MAX, |way| way.length);
        self.network.owners[node].map_or(0, |owner| length(node).saturating_sub(length(self.network.entries[owner])))
    }

    /// Adds a shortest way from a node through the return of its function.
    pub fn finish(&self, node: NodeId, path: &mut Path) -> Option<()> {
        let mut pending = vec![node];
        while let Some(node) = pending.pop().filter(|&node| node != Network::END) {
            path.push(Visit { node, is_filler: true });
            match self.network.nodes[node] {
                _ if path.len() > LONGEST_PATH => return None,
                Node::Call(callee, next) => pending.extend([next, self.network.entries[callee]]),
                Node::Return(_) => {}
                _ => pending.push(self.onward[node]?.via),
            }
        }
        Some(())
    }

    /// Adds a node, and if that is a call, a shortest way through its function.
    pub fn pass(&self, node: NodeId, path: &mut Path) -> Option<()> {
        path.push(Visit { node, is_filler: true });
        match self.network.nodes[node] {
            Node::Call(callee, _) => self.finish(self.network.entries[callee], path),
            _ => (path.len() <= LONGEST_PATH).then_some(()),
        }
    }

    /// Adds a shortest way from the entry of its function up to a node.
    pub fn approach(&self, mut node: NodeId, path: &mut Path) -> Option<()> {
        let (entry, mut nodes) = (self.network.entries[self.network.owners[node]?], Vec::new());
        while node != entry {
            node = self.backward[node]?.via;
            nodes.push(node);
        }
        nodes.into_iter().rev().try_for_each(|node| self.pass(node, path))
    }

    /// The call that the shortest input to a node is inside of.
    fn caller(&self, node: NodeId) -> Option<NodeId> {
        let entry = self.network.entries[self.network.owners[node]?];
        Some(self.backward[entry]?.via).filter(|&call| call != entry)
    }

    /// A shortest input that leads to a node, from an entry point if any reaches it.
    pub fn input_to(&self, node: NodeId) -> Option<Vec<TokenId>> {
        let calls: Vec<_> = std::iter::successors(Some(node), |&node| self.caller(node)).collect();
        let mut path = Path::new();
        calls.into_iter().rev().try_for_each(|call| self.approach(call, &mut path))?;
        Some(self.tokens(&path))
    }

    /// The input that a path matches.
    pub fn tokens(&self, path: &[Visit]) -> Vec<TokenId> {
        let token =
            |it: &Visit| if let Node::Token(token, _) = self.network.nodes[it.node] { Some(token) } else { None };
        path.iter().filter_map(token).collect()
    }
}

/// Dijkstra's algorithm, where `length` gives the way to a node from a neighbour once it knows enough.
fn shortest(
    edges: &Edges<NodeId>,
    goals: impl IntoIterator<Item = (usize, NodeId)>,
    length: impl Fn(NodeId, NodeId, &Shortest) -> Option<usize>,
) -> Shortest {
    let mut ways: Shortest = edges.map(|_| None);
    let mut pending: BinaryHeap<_> = goals.into_iter().map(|(length, goal)| Reverse((length, goal, goal))).collect();
    while let Some(Reverse((least, node, via))) = pending.pop() {
        if ways[node].is_none() {
            ways[node] = Some(Route { length: least, via });
            pending.extend(edges[node].iter().filter_map(|&to| Some(Reverse((length(node, to, &ways)?, to, node)))));
        }
    }
    ways
}
