//! Checks the invariants that `emit` relies on. The tests and the fuzzer run this; the macro does not.

use super::{Pass, Purpose, Translator};
use crate::plan::{
    Attribute, Call, Choice, Control, Decision, Function, Input, Log, Selector, Step, Transfer, Try, choice_by_rounds,
};
use crate::scheme::TokenSet;
use crate::scheme::code::{Kind, Slot, Var};
use crate::support::{Id, Set};

type Verdict<T = ()> = Result<T, String>;

fn ensure(holds: bool, invariant: &str) -> Verdict {
    if holds { Ok(()) } else { Err(invariant.to_owned()) }
}

impl Translator<'_> {
    /// Names the first invariant that is broken, if any is.
    pub fn validate(&self) -> Verdict {
        for pass in self.passes() {
            for (id, function) in pass.plan.functions.iter().filter(|(_, function)| !function.body.is_empty()) {
                let mut validator = Validator { translator: self, pass, function, exits: Vec::new(), stages: 0 };
                let defined = function.given().into_iter().collect::<Set<_>>();
                let end = validator.steps(&function.body, Some(State { declared: defined.clone(), defined }));
                let verdict = end.and_then(|end| ensure(end.is_none(), "every path returns"));
                verdict.map_err(|broken| format!("function {} of {:?} breaks: {broken}", id.index(), pass.purpose))?;
            }
        }
        Ok(())
    }
}

/// What holds on every path to a step. Where no path gets, there is no state.
#[derive(Clone)]
struct State {
    declared: Set<Var>,
    defined: Set<Var>,
}

/// What holds where some paths meet.
fn meet(states: impl IntoIterator<Item = Option<State>>) -> Option<State> {
    let common = |a: Set<Var>, b: &Set<Var>| a.into_iter().filter(|var| b.contains(var)).collect();
    let meet = |a: State, b: State| State {
        declared: common(a.declared, &b.declared),
        defined: common(a.defined, &b.defined),
    };
    states.into_iter().flatten().reduce(meet)
}

struct Validator<'a> {
    translator: &'a Translator<'a>,
    pass: &'a Pass,
    function: &'a Function,
    /// For each loop around the current step, the states at its exits.
    exits: Vec<Vec<Option<State>>>,
    /// How many stages there are to go to.
    stages: usize,
}

impl Validator<'_> {
    fn steps(&mut self, steps: &[Step], mut state: Option<State>) -> Verdict<Option<State>> {
        let outer = state.as_ref().map(|state| state.declared.clone());
        for step in steps {
            ensure(self.is_of_this_pass(step), "every step is of a kind that its pass has")?;
            if let Some(state) = &mut state {
                variables(step, state)?;
            }
            if let Some(call) = step.call() {
                self.call(call)?;
            }
            match step {
                Step::Control(control) => state = self.control(control, state)?,
                Step::Attribute(Attribute::Statement(statement)) if statement.kind == Kind::Diverging => state = None,
                Step::Attribute(_) | Step::Input(_) | Step::Log(_) | Step::Trace(_) | Step::Visit(_) => {}
            }
        }
        Ok(state.zip(outer).map(|(state, declared)| State { declared, ..state }))
    }

    fn is_of_this_pass(&self, step: &Step) -> bool {
        let purpose = self.pass.purpose;
        match step {
            Step::Input(Input::Call(_)) => true,
            Step::Input(Input::KeepKind(_)) => purpose == Purpose::Translate,
            Step::Input(Input::Advance) | Step::Visit(_) => purpose == Purpose::Walk,
            Step::Input(Input::Match(_) | Input::ForbidChaining(_) | Input::Hush | Input::Unhush) => {
                purpose != Purpose::Walk
            }
            Step::Input(Input::PassOver(_)) | Step::Control(Control::Try(_)) => {
                matches!(purpose, Purpose::Translate | Purpose::Log)
            }
            Step::Input(Input::PassOverOnTrial(_) | Input::Recall(_) | Input::RecallRound(_)) => {
                purpose == Purpose::Try
            }
            Step::Control(Control::Stages(_) | Control::Goto(_)) => matches!(purpose, Purpose::Log | Purpose::Try),
            Step::Control(_) => true,
            Step::Attribute(_) => matches!(purpose, Purpose::Translate | Purpose::Walk),
            Step::Log(Log::Arm(arm) | Log::Done(arm) | Log::Node(arm)) => purpose == Purpose::Log && *arm < 1 << 20,
            Step::Log(_) => purpose == Purpose::Log,
            Step::Trace(_) => purpose != Purpose::Try,
        }
    }

    fn call(&self, call: &Call) -> Verdict {
        let callee = &self.pass.plan.functions[call.function];
        ensure(!callee.body.is_empty(), "every callee has a body")?;
        ensure(call.arguments.len() == callee.parameters.len(), "every parameter has an argument")?;
        ensure(call.results.len() == callee.results.len(), "every result has a variable")?;
        let recovery = &self.pass.recovery;
        ensure(
            recovery.followed.contains(call.function) == recovery.follows.contains_key(&call.id),
            "follows are passed",
        )
    }

    fn control(&mut self, control: &Control, state: Option<State>) -> Verdict<Option<State>> {
        match control {
            Control::Choice(choice) => {
                self.decisions(choice)?;
                let ends = choice.arms.iter().map(|arm| self.steps(&arm.steps, state.clone()));
                Ok(meet(ends.collect::<Verdict<Vec<_>>>()?))
            }
            Control::Loop(body) => self.repetition(body, state),
            Control::Exit => {
                self.exits.last_mut().ok_or("every exit is in a loop")?.push(state);
                Ok(None)
            }
            Control::Block(body) => self.steps(body, state),
            Control::Try(Try { id, body, catch, .. }) => {
                ensure(self.pass.recovery.resumes.contains_key(id), "every catch knows where it ends")?;
                Ok(meet([self.steps(body, state.clone())?, self.steps(catch, state)?]))
            }
            Control::Stages(stages) => {
                self.stages = stages.len();
                let ends = stages.iter().map(|stage| self.steps(&stage.steps, state.clone()));
                Ok(meet(ends.collect::<Verdict<Vec<_>>>()?))
            }
            Control::Goto(stage) => ensure((1..self.stages).contains(stage), "every goto has a stage").map(|()| None),
            Control::Return(results) => {
                ensure(*results == self.function.results, "results are returned").map(|()| None)
            }
        }
    }

    fn repetition(&mut self, body: &[Step], state: Option<State>) -> Verdict<Option<State>> {
        let by_rounds = body.iter().filter_map(Step::choice).filter(|it| it.points().len() > 1).count();
        ensure(by_rounds == usize::from(choice_by_rounds(body).is_some()), "a choice by rounds starts its loop")?;
        self.exits.push(Vec::new());
        let again = self.steps(body, state.clone())?;
        // Only a round that has moved something can make the next one fail, which keeps nested loops from multiplying.
        if let (Some(first), Some(later)) = (&state, &again)
            && first.defined.iter().any(|var| !later.defined.contains(var))
        {
            self.steps(body, meet([state.clone(), again]))?;
        }
        let exits = meet(self.exits.pop().unwrap_or_default());
        Ok(exits.zip(state).map(|(exit, before)| State { declared: before.declared, ..exit }))
    }

    fn decisions(&self, choice: &Choice) -> Verdict {
        let is_logged = matches!(choice.selector, Selector::Log | Selector::Node);
        ensure(is_logged == (self.pass.purpose == Purpose::Walk), "a walk and only a walk reads the log")?;
        for point in choice.points() {
            let decided = self.translator.decisions.get(&point.id).ok_or("every choice is decided")?;
            let guarded = (0..point.options).filter(|&arm| choice.arms[arm].guard.is_some());
            ensure(guarded.eq(decided.guards.iter().map(|(arm, _)| *arm)), "every guard is asked, in order")?;
            let (mut seen, mut is_sound) = (TokenSet::default(), true);
            for (tokens, decision) in &decided.cases {
                ensure(!seen.intersects(tokens), "every token has one case")?;
                seen.absorb(tokens);
                decision.visit(&mut |decision| match decision {
                    Decision::Arm(arm) => is_sound &= *arm < point.options && choice.arms[*arm].guard.is_none(),
                    Decision::Trial(arms) => {
                        is_sound &=
                            arms.iter().all(|&arm| self.translator.trial_functions.contains_key(&(point.id, arm)))
                    }
                    Decision::Search(arms) => {
                        let key = (point.id, arms.clone());
                        is_sound &= self.translator.program.as_ref().is_some_and(|it| it.searches.contains_key(&key))
                    }
                    Decision::Fail | Decision::FailAhead { .. } | Decision::Peek { .. } | Decision::Tried { .. } => {}
                });
            }
            ensure(is_sound, "every decision leads to an unguarded arm, its trial or its search")?;
        }
        Ok(())
    }
}

fn variables(step: &Step, state: &mut State) -> Verdict {
    if let Step::Attribute(Attribute::Declare(var)) = step {
        state.defined.remove(var);
        return ensure(state.declared.insert(*var), "every variable is declared once");
    }
    let effects = step.effects();
    ensure(effects.variables().iter().all(|var| state.declared.contains(var)), "every variable is in scope")?;
    ensure(effects.reads.iter().all(|var| state.defined.contains(var)), "every variable is read with a value")?;
    for (var, transfer) in effects.hands_on {
        ensure(state.defined.contains(&var), "every variable is handed on with a value")?;
        if transfer == Transfer::Move && var.slot != Slot::Start {
            state.defined.remove(&var);
        }
    }
    state.defined.extend(effects.defines);
    Ok(())
}
