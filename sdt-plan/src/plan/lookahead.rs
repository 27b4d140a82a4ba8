//! Follows the arms of one choice through the network, token by token, until they part.

use std::collections::{HashMap, HashSet};

use super::naming::{Naming, Ways};
use super::network::{Caller, Network, Node, NodeId};
use super::place::{Place, Whole};
use super::{Decision, FunctionId, Origin};
use crate::limits;
use crate::scheme::{TokenId, TokenSet};
use crate::support::{Map, Set};

/// One way that an arm can have matched the tokens so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Thread {
    node: NodeId,
    /// The calls that it is inside of, as an index into the frames.
    stack: Option<usize>,
    reach: Reach,
}

/// How far a thread has gone from its arm.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Reach {
    /// It has matched only tokens that stand in the arm itself. Looking past those is free.
    Run,
    /// It is still within the call that makes the choice.
    Rule,
    /// It has returned, to any caller at all.
    Follow,
}

impl Thread {
    pub fn at(node: NodeId) -> Self {
        Self { node, stack: None, reach: Reach::Run }
    }

    fn to(self, node: NodeId, reach: Reach) -> Self {
        Self { node, reach: self.reach.max(reach), ..self }
    }
}

/// The arms that are still in the race, each with its threads.
pub type Contenders = Vec<(usize, Set<Thread>)>;

/// What to do with a function's return to one of its callers.
pub enum Return {
    Allowed,
    /// The caller may not match the token, but may return in its turn.
    Through,
    Refused,
}

/// Arms that some tokens do not tell apart.
pub struct Tie {
    pub arms: [usize; 2],
    /// The tokens after the first, last one first.
    pub tokens: Vec<TokenId>,
}

#[derive(Default)]
struct Outlook {
    /// The tokens that can come in some call of the deciding function.
    guide: TokenSet,
    /// Those that can come in every call.
    sure: TokenSet,
    /// Whether the function can return first.
    can_end: bool,
}

pub struct Lookahead<'a> {
    network: &'a Network,
    pub naming: &'a mut Naming,
    /// Where what the choice is part of is over.
    stop: NodeId,
    /// The most tokens of lookahead that the grammar allows.
    most: usize,
    /// Whether trials decide what those do not.
    backtracks: bool,
    /// Each frame's return node, and the frame below it.
    frames: Vec<(NodeId, Option<usize>)>,
    frame_indices: HashMap<(NodeId, Option<usize>), usize>,
    /// What [`Self::decide`] has found, by its arguments.
    known: Map<(Contenders, usize, usize), Decision>,
    /// How many more threads may be followed.
    pub work: usize,
    /// How many have been.
    pub done: usize,
    /// The most tokens of lookahead that were needed.
    pub needed: usize,
}

impl<'a> Lookahead<'a> {
    /// That of one choice, which may follow `work` threads.
    pub fn new(place: &Place<'a>, naming: &'a mut Naming, work: usize) -> Self {
        let Whole { grammar, network, .. } = place.whole;
        Self {
            network,
            naming,
            stop: place.fork.stop,
            most: grammar.scheme.options.lookahead,
            backtracks: grammar.backtracks(place.rule),
            frames: Vec::new(),
            frame_indices: HashMap::new(),
            known: Map::new(),
            work,
            done: 0,
            needed: 1,
        }
    }

    /// The threads that match `token` within an arm, before the choice's stop.
    pub fn taking(&mut self, arm: NodeId, token: TokenId) -> Set<Thread> {
        self.advance([Thread::at(arm)], token, Some(self.stop), &mut |_, _| Return::Allowed)
    }

    /// The threads that match `token` after the choice's stop.
    pub fn stopping(&mut self, token: TokenId, returns: &mut dyn FnMut(FunctionId, &Caller) -> Return) -> Set<Thread> {
        self.advance([Thread::at(self.stop)], token, None, returns)
    }

    /// Where the threads can be after `token`. Each keeps the reach with which it matched that.
    fn advance(
        &mut self,
        threads: impl IntoIterator<Item = Thread>,
        token: TokenId,
        barrier: Option<NodeId>,
        returns: &mut dyn FnMut(FunctionId, &Caller) -> Return,
    ) -> Set<Thread> {
        let network = self.network;
        let mut pending = Vec::from_iter(threads);
        let mut seen = HashSet::new();
        let mut matched = Set::new();
        let can_match = |node: NodeId| network.nullable[node] || network.first[node].contains(token);
        while let Some(thread) = pending.pop() {
            let is_outermost = thread.stack.is_none();
            if !can_match(thread.node)
                || is_outermost && barrier == Some(thread.node)
                || self.work == 0
                || !seen.insert(thread)
            {
                continue;
            }
            self.spend(1);
            match (&network.nodes[thread.node], thread.stack) {
                (&Node::Token(_, next), _) => {
                    matched.insert(self.moved_on(thread.to(next, Reach::Run)));
                }
                (&Node::Join(next), _) => {
                    pending.push(thread.to(next, if thread.node == self.stop { Reach::Rule } else { Reach::Run }))
                }
                (Node::Split(origin, arms), _) => {
                    let reach = if *origin == Origin::Alternatives { Reach::Run } else { Reach::Rule };
                    pending.extend(arms.iter().filter(|&&arm| can_match(arm)).map(|&arm| thread.to(arm, reach)));
                }
                (&Node::Call(function, next), below) => {
                    let stack = Some(self.frame(next, below));
                    pending.push(Thread { stack, ..thread.to(network.entries[function], Reach::Rule) });
                }
                (Node::Return(_), Some(top)) => {
                    pending.push(Thread { node: self.frames[top].0, stack: self.frames[top].1, ..thread })
                }
                (&Node::Return(function), None) => {
                    for caller in network.callers[function].iter().filter(|caller| can_match(caller.next)) {
                        let next = match returns(function, caller) {
                            Return::Allowed => Some(caller.next),
                            Return::Through if network.nullable[caller.next] => {
                                caller.function.map(|it| network.ends[it])
                            }
                            Return::Through | Return::Refused => None,
                        };
                        pending.extend(next.map(|next| thread.to(next, Reach::Follow)));
                    }
                }
            }
        }
        matched
    }

    fn spend(&mut self, work: usize) {
        self.done += work.min(self.work);
        self.work = self.work.saturating_sub(work);
    }

    fn frame(&mut self, next: NodeId, below: Option<usize>) -> usize {
        *self.frame_indices.entry((next, below)).or_insert_with(|| {
            self.frames.push((next, below));
            self.frames.len() - 1
        })
    }

    /// Moves a thread on while it has no choice, so that threads with the same future are equal.
    fn moved_on(&self, mut thread: Thread) -> Thread {
        loop {
            match (&self.network.nodes[thread.node], thread.stack) {
                (&Node::Join(next), stack) if stack.is_some() || thread.node != self.stop => thread.node = next,
                (Node::Return(_), Some(top)) => (thread.node, thread.stack) = self.frames[top],
                _ => return thread,
            }
        }
    }

    /// What can come next for an arm with these threads.
    fn outlook(&self, threads: &Set<Thread>) -> Outlook {
        let mut outlook = Outlook::default();
        for thread in threads {
            let mut node = thread.node;
            let mut stack = thread.stack;
            let mut first = self.network.first[thread.node].clone();
            while self.network.nullable[node]
                && let Some(top) = stack
            {
                (node, stack) = self.frames[top];
                first.absorb(&self.network.first[node]);
            }
            outlook.guide.absorb(&first);
            outlook.guide.absorb(&self.network.guide(node));
            if thread.reach != Reach::Follow {
                outlook.sure.absorb(&first);
                outlook.can_end |= self.network.nullable[node];
            }
        }
        outlook
    }

    /// What an error should get for some tokens that come next for the contenders: for those that are sure to, and for
    /// all.
    fn spelt(&mut self, contenders: &Contenders, sure: &TokenSet, all: &TokenSet) -> [TokenSet; 2] {
        let network = self.network;
        let mut sure_ways = Ways::default();
        let mut all_ways = Ways::default();
        for thread in contenders.iter().flat_map(|(_, threads)| threads.iter()) {
            let (mut node, mut stack) = (thread.node, thread.stack);
            let mut ways = self.naming.rest(network, node);
            while network.nullable[node]
                && let Some(top) = stack
            {
                (node, stack) = self.frames[top];
                let later = self.naming.rest(network, node);
                self.naming.merge(&mut ways, &later);
            }
            if thread.reach != Reach::Follow {
                self.naming.merge(&mut sure_ways, &ways);
            }
            let beyond = self.naming.guide(network, node);
            self.naming.merge(&mut all_ways, &ways);
            self.naming.merge(&mut all_ways, &beyond);
        }
        [self.naming.spell(sure, &sure_ways), self.naming.spell(all, &all_ways)]
    }

    /// Decides among arms that have all matched `depth` tokens, of which `spent` count as lookahead before the last.
    pub fn decide(&mut self, contenders: Contenders, depth: usize, spent: usize) -> Result<Decision, Tie> {
        let all = |holds: fn(&Thread) -> bool| contenders.iter().all(|(_, threads)| threads.iter().all(holds));
        let is_run = all(|thread| thread.reach == Reach::Run);
        let spent = spent + usize::from(!is_run);
        let is_over = all(|thread| thread.node == Network::END);
        if depth >= limits::DECISION_DEPTH {
            self.spend(self.work);
        }
        if spent >= self.most || self.work == 0 || is_over {
            return self.undecided(&contenders);
        }
        let key = (contenders, depth, spent);
        if let Some(decision) = self.known.get(&key) {
            return Ok(decision.clone());
        }
        self.needed = self.needed.max(spent + 1);
        let decision = self.peek(&key.0, depth, spent)?;
        self.known.insert(key, decision.clone());
        Ok(decision)
    }

    fn undecided(&self, contenders: &Contenders) -> Result<Decision, Tie> {
        let arms: Vec<usize> = contenders.iter().map(|(arm, _)| *arm).collect();
        if self.backtracks {
            Ok(Decision::Trial(arms))
        } else {
            Err(Tie { arms: [arms[0], arms[1]], tokens: Vec::new() })
        }
    }

    /// A decision on the token after `depth` others. On one that several arms can take, those go on to the next.
    fn peek(&mut self, contenders: &Contenders, depth: usize, spent: usize) -> Result<Decision, Tie> {
        let mut seen = TokenSet::default();
        let mut shared = TokenSet::default();
        let mut tried = TokenSet::default();
        let outlooks: Vec<_> = contenders.iter().map(|(arm, threads)| (*arm, self.outlook(threads))).collect();
        for (_, Outlook { guide, sure, .. }) in &outlooks {
            shared.absorb(&(&seen & guide));
            seen.absorb(guide);
            tried.absorb(sure);
        }
        let [tried, seen] = self.spelt(contenders, &tried, &seen);
        // An arm that is chosen by FOLLOW may not fit this call. The error then belongs here, and expects these too.
        let guess = |arm| {
            let then = Decision::Arm(arm);
            if tried.is_empty() { then } else { Decision::Tried { depth, tokens: tried.clone(), then: Box::new(then) } }
        };
        // Looking past common tokens is no lookahead, so errors stay as exact as after an empty arm.
        let ending: Vec<_> = outlooks.iter().filter(|(_, outlook)| outlook.can_end).map(|(arm, _)| *arm).collect();
        let otherwise = match ending[..] {
            [only] if spent == 0 => guess(only),
            _ => Decision::FailAhead { depth, tokens: seen },
        };
        let mut cases: Map<Decision, TokenSet> = Map::new();
        for (arm, Outlook { guide, sure, .. }) in &outlooks {
            cases.get_or_default(Decision::Arm(*arm)).absorb(&(sure - &shared));
            cases.get_or_default(guess(*arm)).absorb(&(&(guide - sure) - &shared));
        }
        for token in shared.iter() {
            let racing = contenders.iter().zip(&outlooks).filter(|(_, (_, outlook))| outlook.guide.contains(token));
            let advanced = racing.map(|((arm, threads), _)| {
                (*arm, self.advance(threads.iter().copied(), token, None, &mut |_, _| Return::Allowed))
            });
            let advanced = advanced.collect();
            let decision = self.decide(advanced, depth + 1, spent).map_err(|mut tie| {
                tie.tokens.push(token);
                tie
            })?;
            self.spend(decision.size());
            cases.get_or_default(decision).insert(token);
        }
        cases.retain(|_, tokens| !tokens.is_empty());
        // Peeking is no use where it always ends in the same trials.
        if cases.keys().all(|decision| matches!(decision, Decision::Trial(arms) if arms.len() == contenders.len()))
            && self.backtracks
        {
            return self.undecided(contenders);
        }
        let cases = cases.into_iter().map(|(decision, tokens)| (tokens, decision)).collect();
        Ok(Decision::Peek { depth, cases, otherwise: Box::new(otherwise) })
    }
}
