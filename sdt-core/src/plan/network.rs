//! A plan as a network of nodes without its actions, with FIRST and FOLLOW at every node.

use super::{CallId, ChoiceId, FunctionId, Origin, Plan, Step};
use crate::scheme::{Scheme, TokenId, TokenSet};
use crate::support::graph::{self, Edges};
use crate::support::{BitSet, Map, Set, Table, id};

id! {
    /// A point of a [`Network`].
    NodeId
}

/// What happens at a point.
#[derive(Clone)]
pub enum Node {
    /// A token is matched.
    Token(TokenId, NodeId),
    /// A function is called.
    Call(FunctionId, NodeId),
    /// An arm is chosen.
    Split(Origin, Vec<NodeId>),
    /// Paths meet.
    Join(NodeId),
    /// A function returns.
    Return(FunctionId),
}

/// Where a choice stands in the network.
#[derive(Clone, Copy)]
pub struct Fork {
    /// Its [`Node::Split`].
    pub split: NodeId,
    /// Where its arms meet again.
    pub join: NodeId,
    /// Where what it is part of is over: the join, or the end of the loop if an arm exits that.
    pub stop: NodeId,
}

/// A place that a function returns to.
#[derive(Clone)]
pub struct Caller {
    /// The function that calls, or none for an entry point.
    pub function: Option<FunctionId>,
    /// Where it goes on.
    pub next: NodeId,
    /// The operators that may follow without a conflict.
    pub settled: TokenSet,
}

/// The paths that a parser can take.
#[derive(Default)]
pub struct Network {
    /// The nodes.
    pub nodes: Table<NodeId, Node>,
    /// Where each function starts.
    pub entries: Table<FunctionId, NodeId>,
    /// Where each function returns.
    pub ends: Table<FunctionId, NodeId>,
    /// For each function, its callers among the functions that an entry point reaches.
    pub callers: Table<FunctionId, Vec<Caller>>,
    /// The choices.
    pub forks: Map<ChoiceId, Fork>,
    /// Where each call goes on.
    pub after_call: Map<CallId, NodeId>,
    /// The call that each [`Node::Call`] stands for.
    pub calls: Map<NodeId, CallId>,
    /// The tokens that can come at a node before its function returns.
    pub first: Table<NodeId, TokenSet>,
    /// Whether the function can return from a node without matching a token.
    pub nullable: Table<NodeId, bool>,
    /// The tokens that can follow each function.
    pub follow: Table<FunctionId, TokenSet>,
    /// The function that each node belongs to; none for the end of input.
    pub owners: Table<NodeId, Option<FunctionId>>,
    /// The functions that an entry point reaches.
    pub reachable: BitSet<FunctionId>,
}

impl Network {
    /// The node that matches the end of input, again and again.
    pub const END: NodeId = NodeId(0);

    /// Builds the network of a plan that parses.
    pub fn new(plan: &Plan, scheme: &Scheme) -> Self {
        let entry_points = || scheme.entry_points().map(FunctionId::from);
        let reachable = graph::reachable(&plan.callees(), entry_points());
        let mut network = Self { callers: plan.functions.map(|_| Vec::new()), reachable, ..Self::default() };
        network.add(Node::Token(TokenId::END, Self::END), None);
        for function in entry_points() {
            network.callers[function].push(Caller { function: None, next: Self::END, settled: TokenSet::default() });
        }
        for (id, function) in plan.functions.iter() {
            let end = network.add(Node::Return(id), Some(id));
            let entry = network.steps(&function.body, id, end, end);
            network.entries.push(entry);
            network.ends.push(end);
        }
        network.find_first();
        network.find_follow();
        network
    }

    /// The tokens that can come at a node, in any call of its function.
    pub fn guide(&self, node: NodeId) -> TokenSet {
        match self.owners[node].filter(|_| self.nullable[node]) {
            Some(function) => &self.first[node] | &self.follow[function],
            None => self.first[node].clone(),
        }
    }

    /// The first nodes of a choice's arms.
    pub fn arms(&self, fork: Fork) -> &[NodeId] {
        if let Node::Split(_, arms) = &self.nodes[fork.split] { arms } else { &[] }
    }

    /// The tokens that can come at `node` before `stop`, and whether `stop` can be reached without any.
    pub fn first_before(&self, node: NodeId, stop: NodeId) -> (TokenSet, bool) {
        let (mut first, mut seen, mut pending) = (TokenSet::default(), Set::new(), vec![node]);
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                _ if !seen.insert(node) || node == stop => {}
                Node::Token(token, _) => first.insert(*token),
                Node::Call(function, next) => {
                    first.absorb(&self.first[self.entries[*function]]);
                    pending.extend(self.nullable[self.entries[*function]].then_some(next));
                }
                Node::Split(_, arms) => pending.extend(arms),
                Node::Join(next) => pending.push(*next),
                Node::Return(_) => {}
            }
        }
        (first, seen.contains(&stop))
    }

    fn add(&mut self, node: Node, owner: Option<FunctionId>) -> NodeId {
        self.owners.push(owner);
        self.nodes.push(node)
    }

    /// The node that takes the steps and goes on at `next`, or at `exit` if they leave their loop.
    fn steps(&mut self, steps: &[Step], owner: FunctionId, next: NodeId, exit: NodeId) -> NodeId {
        steps.iter().rev().fold(next, |next, step| match step {
            Step::Token(token, _) => self.add(Node::Token(*token, next), Some(owner)),
            Step::Call(call) => {
                if self.reachable.contains(owner) {
                    self.callers[call.function].push(Caller {
                        function: Some(owner),
                        next,
                        settled: call.settled.clone(),
                    });
                }
                self.after_call.insert(call.id, next);
                let node = self.add(Node::Call(call.function, next), Some(owner));
                self.calls.insert(node, call.id);
                node
            }
            Step::Choice(choice) => {
                let join = self.add(Node::Join(next), Some(owner));
                let arms = choice.arms.iter().map(|arm| self.steps(&arm.steps, owner, join, exit)).collect();
                let split = self.add(Node::Split(choice.origin, arms), Some(owner));
                let exits = choice.arms.iter().any(|arm| matches!(arm.steps.last(), Some(Step::Exit)));
                self.forks.insert(choice.id, Fork { split, join, stop: if exits { exit } else { join } });
                split
            }
            Step::Loop(body) => {
                let exit = self.add(Node::Join(next), Some(owner));
                let again = self.add(Node::Join(next), Some(owner));
                self.nodes[again] = Node::Join(self.steps(body, owner, again, exit));
                again
            }
            Step::Exit => exit,
            Step::Block(body) => self.steps(body, owner, next, exit),
            Step::Try { body, catch } => {
                // No path leads to an `error` alternative, but its calls need their places too.
                self.steps(catch, owner, next, exit);
                self.steps(body, owner, next, exit)
            }
            _ => next,
        })
    }

    fn find_first(&mut self) {
        let mut edges: Edges<NodeId> = self.nodes.map(|node| match node {
            Node::Token(..) | Node::Return(_) => Vec::new(),
            Node::Call(function, next) => vec![self.entries[*function], *next],
            Node::Split(_, arms) => arms.clone(),
            Node::Join(next) => vec![*next],
        });
        self.nullable = graph::least_fixpoint(&edges, |node, known| match self.nodes[node] {
            Node::Return(_) => true,
            Node::Call(..) => edges[node].iter().all(|&next| known[next]),
            _ => edges[node].iter().any(|&next| known[next]),
        });
        for (id, node) in self.nodes.iter() {
            if matches!(node, Node::Call(function, _) if !self.nullable[self.entries[*function]]) {
                edges[id].pop();
            }
        }
        self.first = self
            .nodes
            .map(|node| if let Node::Token(token, _) = node { TokenSet::of(*token) } else { TokenSet::default() });
        graph::gather(&edges, &mut self.first);
    }

    /// For each function, the callers that can return right after it, so that what follows them follows it too.
    pub fn ending_callers(&self) -> Edges<FunctionId> {
        let ending = |caller: &Caller| caller.function.filter(|_| self.nullable[caller.next]);
        self.callers.map(|callers| callers.iter().filter_map(ending).collect())
    }

    fn find_follow(&mut self) {
        let edges = self.ending_callers();
        self.follow = self.callers.map(|callers| {
            callers.iter().fold(TokenSet::default(), |follow, caller| &follow | &self.first[caller.next])
        });
        graph::gather(&edges, &mut self.follow);
    }
}
