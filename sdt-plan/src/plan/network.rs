//! A plan as a network of nodes without its actions, with FIRST and FOLLOW at every node.

use super::{
    Call, CallId, CatchId, Choice, ChoiceId, Control, FunctionId, Input, Origin, Plan, Stage, Step, Try,
    choice_by_rounds, gotos,
};
use crate::scheme::{RuleId, Scheme, TokenId, TokenSet};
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
    /// Where its arms meet again. If they go to stages, that is after the last of those.
    pub join: NodeId,
    /// Where what it is part of is over: the join, or the end of the loop if an arm exits that.
    pub stop: NodeId,
    /// Where the stage of its [catcher](super::Point::catcher) starts.
    pub(crate) catcher: Option<NodeId>,
}

/// A place that a function returns to.
#[derive(Clone)]
pub(crate) struct Caller {
    /// The function that calls, or none for an entry point.
    pub function: Option<FunctionId>,
    /// Where it goes on.
    pub next: NodeId,
    /// The operators that may follow without a conflict.
    pub decided_by_level: TokenSet,
}

/// The paths that a parser can take.
#[derive(Default)]
pub struct Network {
    /// The nodes.
    pub nodes: Table<NodeId, Node>,
    /// Where each function starts.
    pub entries: Table<FunctionId, NodeId>,
    /// Where each function returns.
    pub(crate) ends: Table<FunctionId, NodeId>,
    /// For each function, its callers among the functions that an entry point reaches.
    pub(crate) callers: Table<FunctionId, Vec<Caller>>,
    /// The choices.
    pub forks: Map<ChoiceId, Fork>,
    /// Where each call goes on.
    pub(crate) after_call: Map<CallId, NodeId>,
    /// Where each `error` alternative goes on.
    pub(crate) after_catch: Map<CatchId, NodeId>,
    /// The nodes where a stage starts, each with the rule that the text so far is.
    pub(crate) stages: Map<NodeId, RuleId>,
    /// The call that each [`Node::Call`] stands for.
    pub(crate) calls: Map<NodeId, CallId>,
    /// The tokens that can come at a node before its function returns.
    pub first: Table<NodeId, TokenSet>,
    /// Whether the function can return from a node without matching a token.
    pub nullable: Table<NodeId, bool>,
    /// The tokens that can follow each function.
    pub follow: Table<FunctionId, TokenSet>,
    /// The function that each node belongs to; none for the end of input.
    pub(crate) owners: Table<NodeId, Option<FunctionId>>,
    /// The functions that an entry point reaches.
    pub(crate) reachable: BitSet<FunctionId>,
}

/// Where the steps that leave their sequence go.
#[derive(Clone, Copy)]
struct Around<'a> {
    owner: FunctionId,
    /// After the innermost loop.
    exit: NodeId,
    stages: &'a [NodeId],
    /// After the stages.
    finish: NodeId,
}

fn exits(arm: &[Step]) -> bool {
    matches!(arm.last(), Some(Step::Control(Control::Exit)))
}

impl Network {
    /// The node that matches the end of input, again and again.
    pub const END: NodeId = NodeId(0);

    /// Builds the network of a plan that parses.
    pub(crate) fn new(plan: &Plan, scheme: &Scheme) -> Self {
        let entry_points = || scheme.entry_points().map(FunctionId::from);
        let reachable = graph::reachable(&plan.callees(), entry_points());
        let mut network = Self { callers: plan.functions.map(|_| Vec::new()), reachable, ..Self::default() };
        network.add(Node::Token(TokenId::END, Self::END), None);
        for function in entry_points() {
            let outside = Caller { function: None, next: Self::END, decided_by_level: TokenSet::default() };
            network.callers[function].push(outside);
        }
        for (id, function) in plan.functions.iter() {
            let end = network.add(Node::Return(id), Some(id));
            let around = Around { owner: id, exit: end, stages: &[], finish: end };
            let entry = network.steps(&function.body, end, around);
            network.entries.push(entry);
            network.ends.push(end);
        }
        network.find_first();
        network.find_follow();
        network
    }

    /// The tokens that can come at a node, in any call of its function.
    pub fn guide(&self, node: NodeId) -> TokenSet {
        match self.owners[node] {
            Some(function) if self.nullable[node] => &self.first[node] | &self.follow[function],
            _ => self.first[node].clone(),
        }
    }

    /// The tokens that can come after an arm of a choice that has these steps.
    pub(crate) fn after_arm(&self, choice: ChoiceId, steps: &[Step]) -> TokenSet {
        self.guide(self.end_of_arm(choice, steps))
    }

    /// The node after such an arm.
    pub(crate) fn end_of_arm(&self, choice: ChoiceId, steps: &[Step]) -> NodeId {
        let fork = self.forks[&choice];
        if exits(steps) { fork.stop } else { fork.join }
    }

    /// The first nodes of a choice's arms.
    pub fn arms(&self, fork: Fork) -> &[NodeId] {
        if let Node::Split(_, arms) = &self.nodes[fork.split] { arms } else { &[] }
    }

    /// The tokens that can come at `node` before `stop`, and whether `stop` can be reached without any.
    pub(crate) fn first_before(&self, node: NodeId, stop: NodeId) -> (TokenSet, bool) {
        let mut first = TokenSet::default();
        let mut seen = Set::new();
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                _ if !seen.insert(node) || node == stop => {}
                Node::Token(token, _) => first.insert(*token),
                Node::Call(function, next) => {
                    first.absorb(&self.first[self.entries[*function]]);
                    if self.nullable[self.entries[*function]] {
                        pending.push(*next);
                    }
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

    fn join(&mut self, next: NodeId, around: Around<'_>) -> NodeId {
        self.add(Node::Join(next), Some(around.owner))
    }

    /// The node that takes the steps and goes on at `next`.
    fn steps(&mut self, steps: &[Step], mut next: NodeId, around: Around<'_>) -> NodeId {
        for step in steps.iter().rev() {
            next = match step {
                Step::Input(Input::Match(token)) => self.add(Node::Token(*token, next), Some(around.owner)),
                Step::Input(Input::Call(call)) => self.call(call, next, around.owner),
                Step::Control(control) => self.control(control, next, around),
                Step::Input(
                    Input::Advance
                    | Input::PassOver(_)
                    | Input::PassOverOnTrial(_)
                    | Input::Hush
                    | Input::Unhush
                    | Input::KeepKind(_)
                    | Input::ForbidChaining(_)
                    | Input::Recall(_)
                    | Input::RecallRound(_),
                )
                | Step::Attribute(_)
                | Step::Log(_)
                | Step::Trace(_)
                | Step::Visit(_) => next,
            };
        }
        next
    }

    fn call(&mut self, call: &Call, next: NodeId, owner: FunctionId) -> NodeId {
        if self.reachable.contains(owner) {
            let decided_by_level = call.decided_by_level.clone();
            self.callers[call.function].push(Caller { function: Some(owner), next, decided_by_level });
        }
        self.after_call.insert(call.id, next);
        let node = self.add(Node::Call(call.function, next), Some(owner));
        self.calls.insert(node, call.id);
        node
    }

    fn control(&mut self, control: &Control, next: NodeId, around: Around<'_>) -> NodeId {
        match control {
            Control::Choice(choice) => self.choice(choice, next, around),
            Control::Loop(body) => {
                let (exit, again) = (self.join(next, around), self.join(next, around));
                let first_round = self.steps(body, again, Around { exit, ..around });
                let later = choice_by_rounds(body).map(|choice| self.forks[&choice.points()[1].id].split);
                self.nodes[again] = Node::Join(later.unwrap_or(first_round));
                if later.is_some() { first_round } else { again }
            }
            Control::Exit => around.exit,
            Control::Block(body) => self.steps(body, next, around),
            Control::Try(Try { id, body, catch, .. }) => {
                // No path leads to an `error` alternative.
                let after = self.steps(catch, next, around);
                self.after_catch.insert(*id, after);
                self.steps(body, next, around)
            }
            Control::Stages(stages) => self.staged(stages, next, around),
            Control::Goto(stage) => around.stages[*stage],
            // It only stands where its function ends anyway.
            Control::Return(_) => next,
        }
    }

    /// Gives the split of its first decision.
    fn choice(&mut self, choice: &Choice, next: NodeId, around: Around<'_>) -> NodeId {
        let goes_to_stages = !around.stages.is_empty() && choice.arms.iter().any(|arm| !gotos(&arm.steps).is_empty());
        let join = if goes_to_stages { around.finish } else { self.join(next, around) };
        let starts: Vec<_> = choice.arms.iter().map(|arm| self.steps(&arm.steps, join, around)).collect();
        let mut split = next;
        for point in choice.points().into_iter().rev() {
            split = self.add(Node::Split(point.origin, starts[..point.options].to_vec()), Some(around.owner));
            let stop =
                if choice.arms[..point.options].iter().any(|arm| exits(&arm.steps)) { around.exit } else { join };
            let catcher = point.catcher.map(|stage| around.stages[stage]);
            self.forks.insert(point.id, Fork { split, join, stop, catcher });
        }
        split
    }

    fn staged(&mut self, stages: &[Stage], next: NodeId, around: Around<'_>) -> NodeId {
        let finish = self.join(next, around);
        let starts: Vec<_> = stages.iter().map(|_| self.join(next, around)).collect();
        for (stage, &start) in stages.iter().zip(&starts) {
            self.nodes[start] =
                Node::Join(self.steps(&stage.steps, finish, Around { stages: &starts, finish, ..around }));
            self.stages.extend(stage.matched.map(|rule| (start, rule)));
        }
        starts[0]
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
            Node::Token(..) | Node::Split(..) | Node::Join(_) => edges[node].iter().any(|&next| known[next]),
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
    pub(crate) fn ending_callers(&self) -> Edges<FunctionId> {
        let can_end = |caller: &&Caller| self.nullable[caller.next];
        self.callers.map(|callers| callers.iter().filter(can_end).filter_map(|caller| caller.function).collect())
    }

    fn find_follow(&mut self) {
        let edges = self.ending_callers();
        self.follow = self.callers.map(|callers| {
            callers.iter().fold(TokenSet::default(), |follow, caller| &follow | &self.first[caller.next])
        });
        graph::gather(&edges, &mut self.follow);
    }
}
