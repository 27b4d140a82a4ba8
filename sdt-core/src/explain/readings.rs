//! Reads a path through the network as a parse tree of the grammar as written.

use super::Explainer;
use super::routes::{Path, Visit};
use crate::diagnostics::TreePart;
use crate::plan::network::{Node, NodeId};
use crate::plan::{Arm, Call, Choice, Decisions, Origin, Step};
use crate::scheme::{RuleId, TokenId};
use crate::syntax::ast::Fixity;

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
    /// The loosest precedence level that it may take.
    floor: usize,
    /// The level of its last operator.
    level: Option<usize>,
    /// Where its text starts in the tree.
    start: usize,
    /// Whether the rules inside it are left out of the tree.
    is_flat: bool,
}

impl Reading {
    /// Builds the tree, unless `precedence` or `#[greedy]` keeps the parser from the path.
    pub fn new(path: Path, choice: usize, decisions: &Decisions, explainer: &Explainer<'_>) -> Option<Self> {
        let Explainer { parser, scheme, .. } = explainer;
        let (network, tokens) = (&parser.network, explainer.routes.tokens(&path));
        let open = |rule: RuleId| TreePart::Open(scheme.rules[rule].name.text.clone());
        let table = |rule: RuleId| scheme.rules[rule].precedence.as_ref();
        let (mut frames, mut frame, mut tree) = (Vec::<Frame<'_>>::new(), Frame::default(), Vec::new());
        // Whether an operand has ended before an operator that its level tells it to take.
        let (mut matched, mut has_declined) = (0, false);
        for (index, &Visit { node, is_filler }) in path.iter().enumerate() {
            let Some(function) = network.owners[node].map(|id| &parser.plan.functions[id]) else { break };
            let coming = tokens.get(matched).copied();
            let level_in = |rule| table(rule)?.level_after(coming?);
            match network.nodes[node] {
                Node::Token(..) if has_declined => return None,
                Node::Token(token, _) => {
                    tree.push(TreePart::Token(scheme.tokens[token].spelling.clone()));
                    matched += 1;
                }
                Node::Call(callee, _) => {
                    let call = explainer.calls[&network.calls[&node]];
                    let mut inner = Frame { call: Some(call), floor: call.floor.unwrap_or(frame.floor), ..frame };
                    match parser.plan.functions[callee].after {
                        Some(rule) if !frame.is_flat => wrap(&mut tree, frame.start, open(rule)),
                        Some(_) => {}
                        None => (inner.start, inner.level, inner.is_flat) = (tree.len(), None, is_filler),
                    }
                    frames.push(std::mem::replace(&mut frame, inner));
                }
                Node::Return(_) => {
                    let is_settled = frame.call.zip(coming).is_some_and(|(call, token)| call.settled.contains(token));
                    has_declined = is_settled && (has_declined || level_in(function.rule) >= Some(frame.floor));
                    let inner = std::mem::replace(&mut frame, frames.pop().unwrap_or_default());
                    // The stages of an indirectly left-recursive rule have made its node already.
                    let is_staged = scheme.rules[function.rule].cycle.len() > 1;
                    if !frame.is_flat && (!is_staged || inner.is_flat && function.after.is_none()) {
                        wrap(&mut tree, inner.start, open(function.rule));
                    }
                }
                Node::Split(origin, ref arms) => {
                    let decided = &decisions.choices[&explainer.choices[&node].id];
                    let taken = path.get(index + 1)?.node;
                    let stops = decided.empty_arms.iter().any(|&arm| arms[arm] == taken);
                    let level = if let Origin::Tails(rule) = origin { level_in(rule) } else { None };
                    let must_stop = level.is_some_and(|level| level < frame.floor);
                    if stops && !must_stop && coming.is_some_and(|token| decided.greedy.contains(token)) {
                        return None;
                    }
                    if let Origin::Tails(rule) = origin
                        && !stops
                    {
                        let again = std::mem::replace(&mut frame.level, level).filter(|&last| Some(last) == level);
                        if must_stop || table(rule).zip(again).is_some_and(|(it, at)| it.levels[at].0 == Fixity::None) {
                            return None;
                        }
                        if !frame.is_flat && function.after.is_none() {
                            wrap(&mut tree, frame.start, open(rule));
                        }
                    }
                    tree.extend((index == choice).then_some(TreePart::Choice));
                }
                Node::Join(_) => {}
            }
        }
        Some(Self { path, choice, tree })
    }

    /// The alternative that it takes, of those that share an arm for their common prefix.
    pub fn alternative<'a>(&self, mut arm: &'a Arm, explainer: &Explainer<'_>) -> &'a Arm {
        let (network, mut depth) = (&explainer.parser.network, 0);
        for pair in self.path[self.choice..].windows(2) {
            let Some(Step::Choice(rest @ Choice { origin: Origin::Alternatives, .. })) = arm.steps.last() else {
                break;
            };
            match &network.nodes[pair[0].node] {
                Node::Call(..) => depth += 1,
                Node::Return(_) => depth -= 1,
                Node::Split(_, arms) if depth == 0 && pair[0].node == network.forks[&rest.id].split => {
                    let taken = rest.arms.iter().zip(arms).find(|(_, start)| **start == pair[1].node);
                    arm = taken.filter(|_| rest.arms[0].text == arm.text).map_or(arm, |(taken, _)| taken);
                }
                _ => {}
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
                _ => {}
            }
        }
        choices
    }
}

/// Makes all from `start` on the children of a node.
fn wrap(tree: &mut Vec<TreePart>, start: usize, open: TreePart) {
    tree.insert(start, open);
    tree.push(TreePart::Close);
}
