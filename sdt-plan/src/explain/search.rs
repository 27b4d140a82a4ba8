//! Follows arms of a choice over the same tokens, shortest texts first.
//!
//! Each path through the network is one parse tree of the grammar as written. So two arms that come to the same node
//! inside the same calls, over the same tokens, show an ambiguity.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::Explainer;
use super::readings::Reading;
use super::routes::{Path, Visit};
use crate::plan::Conflict;
use crate::plan::network::{Fork, Network, Node, NodeId};
use crate::scheme::TokenSet;
use crate::support::{BitSet, Map};

/// The most states that one search may make.
const STATES: usize = 4_000;
/// The most calls that a runner may be inside of.
const DEPTH: usize = 200;

/// Where one arm has got to.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Runner {
    node: NodeId,
    /// The calls that it is inside of, innermost last.
    stack: Vec<NodeId>,
}

#[derive(Clone, Default)]
struct State {
    runners: Vec<Runner>,
    /// The last move, as an index into the history.
    last: Option<usize>,
    /// The calls that the choice is taken to be inside of, innermost first. They are picked as runners return.
    context: Vec<NodeId>,
    matched: usize,
    /// The tokens that all runners can match next.
    coming: TokenSet,
    /// The tokens matched, with those that the context needs before the choice.
    length: usize,
}

/// A runner passes a node. A filler passes a whole call.
struct Move {
    runner: usize,
    visit: Visit,
    previous: Option<usize>,
}

/// What the searches found out about a conflict.
pub struct Evidence {
    /// How each arm goes on.
    pub readings: [Option<Reading>; 2],
    /// Whether those are two readings of one input.
    pub is_ambiguous: bool,
}

struct Search<'a> {
    explainer: &'a Explainer<'a>,
    network: &'a Network,
    fork: Fork,
    /// What the first tokens must be.
    wanted: &'a [TokenSet],
    history: Vec<Move>,
    /// By the least length that they can lead to. Of one length the latest goes first.
    pending: Map<usize, Vec<State>>,
    made: usize,
}

/// Looks for two readings of one input, or else for one of each arm on the tokens that they share.
pub fn evidence(conflict: &Conflict, explainer: &Explainer<'_>) -> Evidence {
    let network = &explainer.parser.network;
    let search = |arms: &[usize], wanted: &[TokenSet]| {
        let fork = network.forks[&conflict.choice];
        let mut search = Search { explainer, network, fork, wanted, history: Vec::new(), pending: Map::new(), made: 0 };
        let runners = arms.iter().map(|&arm| Runner { node: network.arms(fork)[arm], stack: Vec::new() }).collect();
        search.add(State { runners, ..State::default() });
        search.run().unwrap_or_default()
    };
    let pair = search(&conflict.arms, std::slice::from_ref(&conflict.tokens));
    if let Ok(pair) = <[Reading; 2]>::try_from(pair) {
        return Evidence { readings: pair.map(Some), is_ambiguous: true };
    }
    let shared: Vec<_> = conflict.input.iter().map(|&token| TokenSet::of(token)).collect();
    Evidence { readings: conflict.arms.map(|arm| search(&[arm], &shared).pop()), is_ambiguous: false }
}

impl Search<'_> {
    /// A reading for each runner, once two have met or one has matched all that is wanted.
    fn run(&mut self) -> Option<Vec<Reading>> {
        let mut seen = HashSet::new();
        while self.made < STATES && self.explainer.budget.spend(1) {
            let state = self.take_shortest()?;
            let is_over = match &state.runners[..] {
                [a, b] => a == b,
                _ => state.matched >= self.wanted.len(),
            };
            if is_over {
                let readings = (0..state.runners.len()).map(|runner| self.reading(&state, runner)).collect();
                if let Some(readings) = readings {
                    return Some(readings);
                }
            } else if seen.insert((state.runners.clone(), state.matched.min(self.wanted.len()))) {
                self.expand(&state);
            }
        }
        None
    }

    fn take_shortest(&mut self) -> Option<State> {
        let length = *self.pending.keys().next()?;
        let states = self.pending.get_mut(&length)?;
        let state = states.pop();
        if states.is_empty() {
            self.pending.remove(&length);
        }
        state
    }

    /// Moves a runner past its node.
    fn step(&mut self, state: &mut State, runner: usize, to: NodeId) {
        let node = std::mem::replace(&mut state.runners[runner].node, to);
        self.record(state, runner, Visit { node, is_filler: false });
    }

    fn record(&mut self, state: &mut State, runner: usize, visit: Visit) {
        self.history.push(Move { runner, visit, previous: state.last });
        state.last = Some(self.history.len() - 1);
    }

    /// Moves the runners on while they have no choice, and keeps the state if they can agree on the next token.
    fn add(&mut self, mut state: State) {
        let routes = &self.explainer.routes;
        let (mut common, mut rest) = (self.wanted.get(state.matched).cloned(), 0);
        for index in 0..state.runners.len() {
            loop {
                let Runner { node, stack } = &mut state.runners[index];
                let next = match self.network.nodes[*node] {
                    Node::Join(next) => Some(next),
                    Node::Return(_) => stack.pop().map(|call| routes.next(call)),
                    _ => None,
                };
                let Some(next) = next else { break };
                self.step(&mut state, index, next);
            }
            let runner = &state.runners[index];
            let guide = self.guide(runner);
            common = Some(common.map_or(guide.clone(), |common| &common & &guide));
            rest = rest.max(self.ahead(runner).map(|node| routes.after(node)).fold(0, usize::saturating_add));
        }
        self.made += 1;
        state.coming = common.unwrap_or_default();
        let is_stuck = state.coming.is_empty() && !matches!(&state.runners[..], [a, b] if a == b);
        if self.explainer.budget.spend(1) && !is_stuck && state.runners.iter().all(|it| it.stack.len() <= DEPTH) {
            self.pending.get_or_default(state.length.saturating_add(rest)).push(state);
        }
    }

    /// A runner's node, then those where its calls go on.
    fn ahead(&self, runner: &Runner) -> impl Iterator<Item = NodeId> {
        [runner.node].into_iter().chain(runner.stack.iter().rev().map(|&call| self.explainer.routes.next(call)))
    }

    /// Whether an arm starts with an operator that is too loose for the runner's call.
    fn is_too_loose(&self, runner: &Runner, arm: NodeId) -> bool {
        let Explainer { parser, calls, choices, .. } = self.explainer;
        let decided = &parser.decisions.choices[&choices[&runner.node]];
        let floor = runner.stack.last().and_then(|call| calls[self.network.calls.get(call)?].floor).unwrap_or(0);
        let level = self.network.first[arm].iter().next().and_then(|token| decided.level(token));
        level.is_some_and(|level| !level.allows(floor, &BitSet::default()))
    }

    /// The tokens that a runner can match next.
    fn guide(&self, runner: &Runner) -> TokenSet {
        let (mut guide, mut node) = (TokenSet::default(), runner.node);
        for below in self.ahead(runner).skip(1) {
            if !self.network.nullable[node] {
                break;
            }
            guide.absorb(&self.network.first[std::mem::replace(&mut node, below)]);
        }
        &guide | &self.network.guide(node)
    }

    /// Adds the states that follow from one move of one runner, or of all if they are at a token.
    fn expand(&mut self, state: &State) {
        let (network, routes) = (self.network, &self.explainer.routes);
        // In this order the runners meet as early as they can, and need the least context.
        let turn = |&(_, runner): &(usize, &Runner)| match network.nodes[runner.node] {
            Node::Split(..) | Node::Join(_) => (0, Reverse(runner.stack.len())),
            Node::Call(..) => (1, Reverse(0)),
            Node::Return(_) => (2, Reverse(0)),
            Node::Token(..) => (3, Reverse(0)),
        };
        let Some((index, runner)) = state.runners.iter().enumerate().min_by_key(turn) else { return };
        let mut next = state.clone();
        match network.nodes[runner.node] {
            Node::Split(_, ref arms) => {
                for &arm in arms.iter().rev() {
                    let fits = network.nullable[arm] || network.first[arm].intersects(&state.coming);
                    if fits && !self.is_too_loose(runner, arm) {
                        let mut next = state.clone();
                        self.step(&mut next, index, arm);
                        self.add(next);
                    }
                }
            }
            Node::Call(callee, _) => {
                let calls_too = |it: &Runner| matches!(network.nodes[it.node], Node::Call(other, _) if other == callee);
                let is_joint = state.runners.len() > 1 && state.runners.iter().all(calls_too);
                next.runners[index].stack.push(runner.node);
                // What matters is seldom inside a rule that both runners call, so that is tried last.
                next.length = next.length.saturating_add(2 * usize::from(is_joint));
                self.step(&mut next, index, network.entries[callee]);
                self.add(next);
                if is_joint {
                    self.advance(state.clone(), routes.after(network.entries[callee]));
                }
            }
            // A runner leaves the outermost known call, so each call of that is tried as the context of all runners.
            Node::Return(function) => {
                for &site in &routes.sites[function] {
                    let mut next = state.clone();
                    for runner in &mut next.runners {
                        runner.stack.insert(0, site);
                    }
                    next.context.push(site);
                    next.length = next.length.saturating_add(routes.before(site));
                    self.add(next);
                }
            }
            Node::Token(..) | Node::Join(_) => self.advance(next, 1),
        }
    }

    /// Moves all runners past the same token or call.
    fn advance(&mut self, mut state: State, length: usize) {
        for index in 0..state.runners.len() {
            let node = state.runners[index].node;
            state.runners[index].node = self.explainer.routes.next(node);
            self.record(&mut state, index, Visit { node, is_filler: true });
        }
        (state.matched, state.length) = (state.matched.saturating_add(length), state.length.saturating_add(length));
        self.add(state);
    }

    /// The whole path of a runner through the outermost rule of the context, unless a declaration rules that out.
    fn reading(&self, state: &State, runner: usize) -> Option<Reading> {
        let mut path = Path::new();
        let choice = self.trace(state, runner, &mut path);
        self.explainer.budget.spend(path.len() / 4);
        Reading::new(path, choice?, self.explainer)
    }

    /// Fills in the path, and tells where the choice stands in it.
    fn trace(&self, state: &State, runner: usize, path: &mut Path) -> Option<usize> {
        let routes = &self.explainer.routes;
        let mut context = [&[self.fork.split], &state.context[..]].concat();
        context.retain(|&site| site != Network::END);
        for &node in context.iter().rev() {
            routes.approach(node, path)?;
            path.push(Visit { node, is_filler: false });
        }
        let choice = path.len() - 1;
        let moves = std::iter::successors(state.last, |&index| self.history[index].previous);
        let moves: Vec<_> = moves.map(|index| &self.history[index]).filter(|it| it.runner == runner).collect();
        for Move { visit, .. } in moves.into_iter().rev() {
            if visit.is_filler { routes.pass(visit.node, path)? } else { path.push(*visit) }
        }
        self.ahead(&state.runners[runner]).try_for_each(|node| routes.finish(node, path))?;
        Some(choice)
    }
}
