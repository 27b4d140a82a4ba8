//! Computes the sets of tokens that recovery needs: which fit at a repetition, and where an `error` alternative ends.

use crate::plan::naming::Naming;
use crate::plan::network::NodeId;
use crate::plan::{CallId, CatchId, ChoiceId, Control, FunctionId, Parser, RecoveryArm, Step, Try, choices, visit};
use crate::scheme::{Scheme, TokenSet};
use crate::support::{BitSet, Map, graph};

/// The side table of recovery.
#[derive(Default)]
pub struct Recovery {
    /// The functions that must know which tokens may follow their very call, to tell whether a token fits nowhere.
    pub followed: BitSet<FunctionId>,
    /// For each call of those, the tokens that may follow it.
    pub follows: Map<CallId, Fitting>,
    /// For each decision with a recovery arm, the tokens that fit there.
    pub fitting: Map<ChoiceId, Fitting>,
    /// Where each `error` alternative ends.
    pub resumes: Map<CatchId, Resume>,
}

/// The tokens that can come at a point of one very call.
pub struct Fitting {
    /// Those that the function itself can take, as an error expects them.
    pub tokens: TokenSet,
    /// Whether it can also return, so that those which may follow its call fit too.
    pub and_follow: bool,
}

/// How far an `error` alternative drops tokens.
pub struct Resume {
    /// The tokens that end that.
    pub ends: TokenSet,
    /// Whether the one that does is dropped too, as a closing token is.
    pub is_closed: bool,
    /// The tokens that the function can start with.
    pub first: TokenSet,
}

impl Recovery {
    pub(super) fn new(parser: &Parser, scheme: &Scheme, naming: &mut Naming) -> Self {
        let Parser { plan, network, decisions, .. } = parser;
        let stop = |arm: RecoveryArm| network.forks[&arm.point.id].stop;
        let may_return = |id: &FunctionId| {
            choices(&plan.functions[*id].body)
                .iter()
                .filter_map(|it| it.recovery)
                .any(|arm| network.nullable[stop(arm)])
        };
        let followed = graph::reachable(&network.ending_callers(), plan.functions.ids().filter(may_return));
        let mut recovery = Self::default();
        for (id, function) in plan.functions.iter() {
            let mut fitting = |node: NodeId, also: &TokenSet| {
                let ways = naming.rest(network, node);
                let tokens = &naming.spell(&network.first[node], &ways) | also;
                Fitting { tokens, and_follow: network.nullable[node] && followed.contains(id) }
            };
            visit(&function.body, &mut |step| {
                if let Some(call) = step.call().filter(|call| followed.contains(call.function)) {
                    recovery.follows.insert(call.id, fitting(network.after_call[&call.id], &TokenSet::default()));
                }
                if let Some(arm) = step.choice().and_then(|choice| choice.recovery) {
                    let first = decisions.choices[&arm.point.id].expected.all();
                    recovery.fitting.insert(arm.point.id, fitting(stop(arm), first));
                }
                if let Step::Control(Control::Try(catching)) = step {
                    recovery.resumes.insert(catching.id, resume(catching, id, parser, scheme));
                }
            });
        }
        Self { followed, ..recovery }
    }
}

fn resume(catching: &Try, function: FunctionId, Parser { network, .. }: &Parser, scheme: &Scheme) -> Resume {
    let first = network.first[network.entries[function]].clone();
    match &scheme.rules[catching.rule].catch {
        Some(catch) if !catch.closers.is_empty() => Resume { ends: catch.closers.clone(), is_closed: true, first },
        _ => Resume { ends: network.guide(network.after_catch[&catching.id]), is_closed: false, first },
    }
}
