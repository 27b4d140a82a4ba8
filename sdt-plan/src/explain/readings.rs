//! Reads a path through the network as a parse tree of the grammar as written.

use super::Explainer;
use super::routes::{Path, Visit};
use crate::diagnostics::TreePart;
use crate::plan::network::{Node, NodeId};
use crate::plan::{Arm, Call, Control, Decided, Origin, Step};
use crate::scheme::{RuleId, TokenId};
use crate::shape::UnchainedId;
use crate::support::BitSet;

/// One way to parse a phrase, by one arm of a choice.
pub struct Reading {
    /// From the entry of a function through its return.
    pub path: Path,
    /// Where the choice stands in that.
    pub choice: usize,
    /// The tree that it makes.
    pub tree: Vec<TreePart>,
}

/// A call in progress.
#[derive(Default)]
struct Frame<'a> {
    call: Option<&'a Call>,
    /// The level of its last operator, if that does not chain.
    forbidden: BitSet<UnchainedId>,
    /// Whether its last decision left an operator that its floor let it take.
    has_declined: bool,
    /// Where its text starts in the tree.
    start: usize,
    /// Whether the rules inside it are left out of the tree.
    is_flat: bool,
}

/// Follows a path. Each method tells whether the declarations let the parser go that way.
struct Reader<'a> {
    explainer: &'a Explainer<'a>,
    callers: Vec<Frame<'a>>,
    frame: Frame<'a>,
    /// Whether an operand has ended before an operator that its level tells it to take.
    has_declined: bool,
    tree: Vec<TreePart>,
}

impl Reading {
    /// Builds the tree, unless `precedence` or `#[greedy]` keeps the parser from the path.
    pub fn new(path: Path, choice: usize, explainer: &Explainer<'_>) -> Option<Self> {
        let (network, tokens) = (&explainer.parser.network, explainer.routes.tokens(&path));
        let mut reader =
            Reader { explainer, callers: Vec::new(), frame: Frame::default(), has_declined: false, tree: Vec::new() };
        let mut matched = 0;
        for (index, &Visit { node, is_filler }) in path.iter().enumerate() {
            let Some(rule) = network.owners[node].and_then(|id| explainer.parser.plan.functions[id].role.rule()) else {
                break;
            };
            let coming = tokens.get(matched).copied();
            match &network.nodes[node] {
                Node::Token(..) if reader.has_declined => return None,
                Node::Token(token, _) => {
                    reader.tree.push(TreePart::Token(explainer.grammar.spelling(*token).to_owned()));
                    matched += 1;
                }
                Node::Call(..) => reader.enter(explainer.calls[&network.calls[&node]], is_filler),
                Node::Return(_) => reader.leave(rule, coming),
                Node::Split(origin, arms) => {
                    let decided = &explainer.parser.decisions.choices[&explainer.choices[&node]];
                    let taken = path.get(index + 1)?.node;
                    let stops = decided.empty_arms.iter().any(|&arm| arms[arm] == taken);
                    if !reader.may_decide(decided, stops, coming) {
                        return None;
                    }
                    if matches!(origin, Origin::Tails(_)) && !stops && !reader.is_staged(rule) {
                        reader.make_node(rule);
                    }
                    if index == choice {
                        reader.tree.push(TreePart::Choice);
                    }
                }
                Node::Join(_) => {
                    if let Some(&matched) = network.stages.get(&node) {
                        reader.make_node(matched);
                    }
                }
            }
        }
        Some(Self { path, choice, tree: reader.tree })
    }

    /// The alternative that it takes, of those that share an arm for their common prefix.
    pub fn alternative<'a>(&self, mut arm: &'a Arm, explainer: &Explainer<'_>) -> &'a Arm {
        let (network, mut depth) = (&explainer.parser.network, 0);
        for pair in self.path[self.choice..].windows(2) {
            let Some(rest) = last_step(&arm.steps).and_then(Step::choice).filter(|it| it.arms[0].way == arm.way) else {
                break;
            };
            let is_rest = || rest.points().iter().any(|point| network.forks[&point.id].split == pair[0].node);
            match &network.nodes[pair[0].node] {
                Node::Call(..) => depth += 1,
                Node::Return(_) => depth -= 1,
                Node::Split(_, starts) if depth == 0 && is_rest() => {
                    arm = starts.iter().position(|&start| start == pair[1].node).map_or(arm, |taken| &rest.arms[taken]);
                }
                Node::Split(..) | Node::Token(..) | Node::Join(_) => {}
            }
        }
        arm
    }

    /// The choices that the search made after the first, each with the token that comes next.
    pub fn later_choices(&self, explainer: &Explainer<'_>) -> Vec<(NodeId, TokenId)> {
        let (mut choices, mut coming) = (Vec::new(), None);
        for visit in self.path[self.choice + 1..].iter().rev() {
            match explainer.parser.network.nodes[visit.node] {
                Node::Token(token, _) => coming = Some(token),
                Node::Split(..) if !visit.is_filler => choices.extend(coming.map(|token| (visit.node, token))),
                Node::Split(..) | Node::Call(..) | Node::Join(_) | Node::Return(_) => {}
            }
        }
        choices
    }
}

/// The last step that a parser takes when it meets no error.
fn last_step(steps: &[Step]) -> Option<&Step> {
    match steps.last()? {
        Step::Control(Control::Try(catching)) => last_step(&catching.body),
        last => Some(last),
    }
}

impl<'a> Reader<'a> {
    /// The stages of an indirectly left-recursive rule make its nodes.
    fn is_staged(&self, rule: RuleId) -> bool {
        self.explainer.grammar.shape.cycles[rule].len() > 1
    }

    /// Makes all that the current call has matched a node.
    fn make_node(&mut self, rule: RuleId) {
        if !self.frame.is_flat {
            self.wrap(self.frame.start, rule);
        }
    }

    fn wrap(&mut self, start: usize, rule: RuleId) {
        self.tree.insert(start, TreePart::Open(self.explainer.grammar.scheme.rules[rule].name.text.clone()));
        self.tree.push(TreePart::Close);
    }

    fn enter(&mut self, call: &'a Call, is_flat: bool) {
        let inner = Frame { call: Some(call), start: self.tree.len(), is_flat, ..Frame::default() };
        self.callers.push(std::mem::replace(&mut self.frame, inner));
    }

    fn leave(&mut self, rule: RuleId, coming: Option<TokenId>) {
        let inner = std::mem::replace(&mut self.frame, self.callers.pop().unwrap_or_default());
        let is_by_level = inner.call.zip(coming).is_some_and(|(call, token)| call.decided_by_level.contains(token));
        self.has_declined = is_by_level && (self.has_declined || inner.has_declined);
        if !self.frame.is_flat && (inner.is_flat || !self.is_staged(rule)) {
            self.wrap(inner.start, rule);
        }
    }

    /// Whether a decision can go on with the coming token, or stop before it.
    fn may_decide(&mut self, decided: &Decided, stops: bool, coming: Option<TokenId>) -> bool {
        let level = coming.and_then(|token| decided.level(token));
        let floor = self.frame.call.and_then(|call| call.floor).unwrap_or(0);
        let is_tight_enough = level.is_none_or(|level| level.allows(floor, &BitSet::default()));
        self.frame.has_declined = stops && level.is_some() && is_tight_enough;
        if stops {
            return !is_tight_enough || coming.is_none_or(|token| !decided.greedy.contains(token));
        }
        let may_go_on = level.is_none_or(|level| level.allows(floor, &self.frame.forbidden));
        if !decided.levels.is_empty() {
            self.frame.forbidden = level.and_then(|level| level.unchained).into_iter().collect();
        }
        may_go_on
    }
}
