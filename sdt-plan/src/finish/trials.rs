//! Makes the plan of the trials: the parser's own, stripped of all that does not parse, with a memo.
//!
//! So a trial cannot disagree with the real parse. What a function does from some point on depends only on that point,
//! its floor and the coming token. The memo keeps how it ended, which makes nested and repeated trials linear.

use crate::plan::{
    Call, CallId, ChoiceId, Control, Function, FunctionId, Input, Parser, Plan, Role, Step, points, visit_blocks_mut,
};
use crate::scheme::{RuleId, TokenSet};
use crate::support::{BitSet, Id, Map, graph};

/// The plan, and its function for each arm that gets trials.
pub fn plan(parser: &Parser) -> (Plan, Map<(ChoiceId, usize), FunctionId>) {
    let (mut plan, mut arms) = (parser.plan.clone(), Map::new());
    // No side table knows this id, so a call that goes on in a stage is a plain one.
    let plain = CallId::new(parser.network.after_call.keys().last().map_or(0, |last| last.index() + 1));
    for (&arm, trial) in parser.trials.iter() {
        let mut body = trial.steps.clone();
        end_at_its_exits(&mut body, trial.rule, plain);
        if !matches!(body.last(), Some(Step::Control(Control::Return(_)))) {
            body.push(Control::Return(Vec::new()).into());
        }
        let role = Role::Trial(trial.rule, trial.expected.clone());
        arms.insert(arm, plan.functions.push(Function { role, parameters: Vec::new(), results: Vec::new(), body }));
    }
    plan.strip_attributes();
    plan.strip_log();
    plan.strip_trace();
    let used = graph::reachable(&plan.callees(), arms.values().copied());
    for id in plan.functions.ids() {
        let body = &mut plan.functions[id].body;
        if !used.contains(id) {
            body.clear();
        }
        visit_blocks_mut(body, &mut |steps| {
            steps.retain(|step| !matches!(step, Step::Input(Input::KeepKind(_))));
            for step in steps {
                on_trial(step);
            }
        });
    }
    add_memo(&mut plan, parser);
    (plan, arms)
}

/// An arm on its own has no loop to leave and no stages to go to.
fn end_at_its_exits(steps: &mut Vec<Step>, rule: RuleId, id: CallId) {
    match steps.last() {
        Some(Step::Control(Control::Exit)) => {
            steps.pop();
            steps.push(Control::Return(Vec::new()).into());
        }
        Some(&Step::Control(Control::Goto(stage))) => {
            let rest = Call {
                id,
                function: rule.into(),
                arguments: Vec::new(),
                results: Vec::new(),
                floor: None,
                decided_by_level: TokenSet::default(),
                stage,
            };
            steps.pop();
            steps.extend([Input::Call(rest).into(), Control::Return(Vec::new()).into()]);
        }
        _ => {}
    }
    for step in steps.iter_mut().filter(|step| !matches!(step, Step::Control(Control::Loop(_)))) {
        for block in step.blocks_mut() {
            end_at_its_exits(block, rule, id);
        }
    }
}

/// A trial does not recover, and its position may move back.
fn on_trial(step: &mut Step) {
    if let Step::Control(Control::Try(catching)) = step {
        *step = Control::Block(std::mem::take(&mut catching.body)).into();
    } else if let Step::Control(Control::Choice(choice)) = step {
        choice.recovery = None;
        choice.arms.truncate(choice.points().iter().map(|point| point.options).max().unwrap_or(0));
    } else if let Step::Input(Input::PassOver(passed)) = step {
        *step = Input::PassOverOnTrial(passed.clone()).into();
    }
}

/// Adds the points where a function asks the memo: in each loop, and at its start if it can be called again and again
/// at one token.
fn add_memo(plan: &mut Plan, parser: &Parser) {
    let recursive: BitSet<_> = graph::cycles(&plan.callees()).into_iter().flatten().collect();
    let mut numbered = 0;
    let mut number = || {
        numbered += 1;
        numbered - 1
    };
    for id in plan.functions.ids() {
        let Function { role, body, .. } = &mut plan.functions[id];
        let has_trials = points(body).iter().any(|(it, _)| !parser.decisions.choices[&it.id].tried_arms().is_empty());
        let recalls_start = matches!(role, Role::Rule(_)) && (recursive.contains(id) || has_trials);
        let mut has_stages = false;
        visit_blocks_mut(body, &mut |steps| {
            for step in steps {
                if let Step::Control(Control::Loop(round)) = step {
                    // At its end, since the first round may differ from the later ones.
                    round.push(Input::RecallRound(number()).into());
                } else if let Step::Control(Control::Stages(stages)) = step {
                    has_stages = true;
                    for stage in stages {
                        let recall = if recalls_start { Input::Recall } else { Input::RecallRound };
                        stage.steps.insert(0, recall(number()).into());
                    }
                }
            }
        });
        if recalls_start && !has_stages {
            body.insert(0, Input::Recall(number()).into());
        }
    }
}
