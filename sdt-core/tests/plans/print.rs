//! A finished pass as text, with one line for each step.

use sdt_core::finish::{Pass, Translator};
use sdt_core::plan::{
    Attribute, Call, Choice, Control, Decided, Decision, FunctionId, Input, Role, Source, Step, Transfer, Visit,
};
use sdt_core::scheme::code::{Slot, Var};
use sdt_core::scheme::{Scheme, TokenSet};
use sdt_core::support::Id;

pub fn print(pass: &Pass, translator: &Translator<'_>, scheme: &Scheme) -> String {
    let mut printer = Printer { pass, translator, scheme, text: String::new(), depth: 0 };
    for (id, function) in pass.plan.functions.iter().filter(|(_, function)| !function.body.is_empty()) {
        let head = format!("{:?} {}({})", pass.purpose, printer.function(id), printer.vars(&function.parameters));
        printer.block(&head, &function.body);
    }
    printer.text
}

struct Printer<'a> {
    pass: &'a Pass,
    translator: &'a Translator<'a>,
    scheme: &'a Scheme,
    text: String,
    depth: usize,
}

impl Printer<'_> {
    fn line(&mut self, line: &str) {
        self.text += &format!("{}{}\n", "  ".repeat(self.depth), line.trim_end());
    }

    fn block(&mut self, head: &str, steps: &[Step]) {
        self.line(head);
        self.depth += 1;
        steps.iter().for_each(|step| self.step(step));
        self.depth -= 1;
    }

    fn function(&self, id: FunctionId) -> String {
        let rules = &self.scheme.rules;
        match self.pass.plan.functions[id].role {
            Role::Rule(rule) => rules[rule].name.text.clone(),
            Role::Token(token) => self.scheme.tokens[token].spelling.clone(),
            Role::Visit(rule) | Role::Rest(rule, _) | Role::Alternative(rule) | Role::Trial(rule, _) => {
                format!("{}#{}", rules[rule].name.text, id.index())
            }
        }
    }

    fn var(&self, var: Var) -> String {
        let name = self.scheme.var_name(var);
        match var {
            Var { outside: Some(_), .. } => format!("[{name}]"),
            Var { slot: Slot::Argument(_), .. } => format!("passed {name}"),
            _ => name,
        }
    }

    fn vars(&self, vars: &[Var]) -> String {
        vars.iter().map(|&var| self.var(var)).collect::<Vec<_>>().join(", ")
    }

    fn handed_on(&self, var: Var, transfer: Transfer) -> String {
        if transfer == Transfer::Keep { format!("keep {}", self.var(var)) } else { self.var(var) }
    }

    fn tokens(&self, tokens: &TokenSet) -> String {
        self.scheme.spellings(tokens).join(" ")
    }

    fn call(&self, call: &Call) -> String {
        let arguments: Vec<_> = call.arguments.iter().map(|it| self.handed_on(it.var, it.transfer)).collect();
        let mut text = format!("call {}({})", self.function(call.function), arguments.join(", "));
        for (is_shown, detail) in [
            (!call.results.is_empty(), format!(" -> {}", self.vars(&call.results))),
            (call.floor > Some(0), format!(", floor {}", call.floor.unwrap_or(0))),
            (call.stage > 0, format!(", stage {}", call.stage)),
            (self.pass.nesting.contains_key(&call.id), ", nests".to_owned()),
            (self.pass.restarts.contains_key(&call.id), ", may jump".to_owned()),
        ] {
            if is_shown {
                text += &detail;
            }
        }
        text
    }

    fn step(&mut self, step: &Step) {
        let line = match step {
            Step::Control(control) => return self.control(control),
            Step::Attribute(Attribute::Declare(_)) => return,
            Step::Attribute(attribute) => self.attribute(attribute, step),
            Step::Input(input) => self.input(input),
            Step::Log(entry) => format!("log {entry:?}"),
            Step::Trace(_) => "trace".to_owned(),
            Step::Visit(Visit::Local(_)) => return,
            Step::Visit(visit) => self.visit(visit, step),
        };
        self.line(&line);
    }

    fn input(&self, input: &Input) -> String {
        match input {
            Input::Match(token) => format!("match {}", self.scheme.tokens[*token].spelling),
            Input::Advance => "advance".to_owned(),
            Input::Call(call) => self.call(call),
            Input::PassOver(passed) | Input::PassOverOnTrial(passed) => {
                format!("pass over {}", self.tokens(passed.all()))
            }
            Input::Hush => "hush".to_owned(),
            Input::Unhush => "unhush".to_owned(),
            Input::KeepKind(tokens) => format!("keep the kind of {}", self.tokens(tokens)),
            Input::ForbidChaining(level) => format!("forbid level {}", level.index()),
            Input::Recall(_) | Input::RecallRound(_) => "ask the memo".to_owned(),
        }
    }

    fn attribute(&self, attribute: &Attribute, step: &Step) -> String {
        let effects = step.effects();
        let (defines, reads) = (self.vars(&effects.defines), self.vars(&effects.reads));
        match attribute {
            Attribute::Run(call) => self.call(call),
            Attribute::Statement(_) if defines.is_empty() => format!("action({reads})"),
            Attribute::Statement(_) => format!("{defines} = action({reads})"),
            Attribute::Equate(_, _, Source { var, transfer, .. })
            | Attribute::Copy(_, Source { var, transfer, .. }) => {
                format!("{defines} = {}", self.handed_on(*var, *transfer))
            }
            Attribute::Export(export, transfer) | Attribute::Gather(export, transfer) => {
                format!("{reads} += {}", self.handed_on(export.from, *transfer))
            }
            Attribute::Unwrap(..) => format!("{defines} = take {reads}"),
            Attribute::SetStart(_) | Attribute::SetSpan(_) | Attribute::Collector(..) => format!("set {defines}"),
            Attribute::TakeToken => "take the token".to_owned(),
            Attribute::Declare(_) => String::new(),
        }
    }

    fn visit(&self, visit: &Visit, step: &Step) -> String {
        let effects = step.effects();
        let handed_on: Vec<_> = effects.hands_on.iter().map(|&(var, transfer)| self.handed_on(var, transfer)).collect();
        match visit {
            Visit::Enter => "enter the node".to_owned(),
            Visit::Leave => "go to its end".to_owned(),
            Visit::Skip => "skip a node".to_owned(),
            Visit::Mark(mark) => format!("set {:?}", mark.slot),
            Visit::GoBack(mark) => format!("go to {:?}", mark.slot),
            Visit::Queue(queue) => format!("set {:?}", queue.slot),
            Visit::Enqueue(queue, _) => format!("{:?} += {}", queue.slot, handed_on.join(", ")),
            Visit::Dequeue(var, queue) => format!("{} = take from {:?}", self.var(*var), queue.slot),
            Visit::Freeze(_) => format!("freeze {}", self.vars(&effects.reads)),
            Visit::Thaw(_) => "thaw".to_owned(),
            Visit::Alias(local) => format!("alias {}", local.binding.name),
            Visit::Unhide(local) => format!("unhide {}", local.binding.name),
            Visit::Suspend { rest, .. } => format!("leave {} with {}", self.function(*rest), handed_on.join(", ")),
            Visit::Resume(call) => self.call(call),
            Visit::Local(_) => String::new(),
        }
    }

    fn control(&mut self, control: &Control) {
        match control {
            Control::Choice(choice) => self.choice(choice),
            Control::Loop(body) => self.block("loop", body),
            Control::Exit => self.line("exit"),
            Control::Block(body) => body.iter().for_each(|step| self.step(step)),
            Control::Try(catching) => {
                self.block("try", &catching.body);
                let ends = self.tokens(&self.pass.recovery.resumes[&catching.id].ends);
                self.block(&format!("catch, to {ends}"), &catching.catch);
            }
            Control::Stages(stages) => {
                for (index, stage) in stages.iter().enumerate() {
                    self.block(&format!("stage {index}"), &stage.steps);
                }
            }
            Control::Goto(stage) => self.line(&format!("goto {stage}")),
            Control::Return(results) => self.line(&format!("return {}", self.vars(results))),
        }
    }

    fn choice(&mut self, choice: &Choice) {
        let decisions: Vec<_> =
            choice.points().iter().map(|it| self.decided(&self.translator.decisions[&it.id])).collect();
        let how = if decisions.is_empty() { "by the log".to_owned() } else { decisions.join("; in later rounds ") };
        self.line(&format!("choice {how}"));
        self.depth += 1;
        for (index, arm) in choice.arms.iter().enumerate() {
            self.block(&format!("{index}:"), &arm.steps);
        }
        self.depth -= 1;
    }

    fn decided(&self, decided: &Decided) -> String {
        let mut parts = Vec::new();
        for level in &decided.levels {
            parts
                .extend(level.highest_floor.map(|floor| format!("{} up to floor {floor}", self.tokens(&level.tokens))));
        }
        parts.extend(
            decided.guards.iter().map(|(arm, tokens)| format!("{} if its guard => {arm}", self.tokens(tokens))),
        );
        parts.push(self.cases(&decided.cases, &decided.otherwise));
        parts.join(", ")
    }

    fn cases(&self, cases: &[(TokenSet, Decision)], otherwise: &Decision) -> String {
        let case = |(tokens, decision): &(TokenSet, Decision)| {
            format!("{} => {}, ", self.tokens(tokens), self.decision(decision))
        };
        format!("{}else {}", cases.iter().map(case).collect::<String>(), self.decision(otherwise))
    }

    fn decision(&self, decision: &Decision) -> String {
        match decision {
            Decision::Arm(arm) => arm.to_string(),
            Decision::Fail | Decision::FailAhead { .. } => "fail".to_owned(),
            Decision::Peek { cases, otherwise, .. } => format!("({})", self.cases(cases, otherwise)),
            Decision::Tried { then, .. } => self.decision(then),
            Decision::Trial(arms) => format!("trials {arms:?}"),
            Decision::Search(arms) => format!("search {arms:?}"),
        }
    }
}
