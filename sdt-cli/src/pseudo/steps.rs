//! Prints one function of a plan. The steps that only serve errors, traces and the log are left out.

use sdt_core::plan::{
    Arm, Attribute, Call, Choice, Control, FunctionId, Input, Parser, Plan, Point, Role, Selector, Stage, Step, Visit,
    Way,
};
use sdt_core::scheme::code::Var;
use sdt_core::scheme::{Count, TokenSet};
use sdt_core::shape::UnchainedId;

use super::conditions::{self, Condition};
use super::names::{Names, assignment};

const NOTHING: &str = "do nothing";
const EXIT: &str = "exit the loop";

type Lines = Vec<String>;

pub struct Printer<'a> {
    names: &'a Names<'a>,
    plan: &'a Plan,
    /// A plan that walks a tree has none.
    parser: Option<&'a Parser>,
    /// The labels of the function's stages.
    stages: Vec<String>,
}

/// A loop whose test is that of the choice it starts with.
struct Loop {
    head: String,
    /// The lines of that choice.
    inside: Lines,
    /// The `while` that ends a `repeat`.
    foot: Option<String>,
}

fn block(head: String, body: Lines) -> Lines {
    let body = if body.is_empty() { vec![NOTHING.to_owned()] } else { body };
    [head].into_iter().chain(body.into_iter().map(|line| format!("    {line}").trim_end().to_owned())).collect()
}

/// A loop that only ends in its test is a `repeat`.
fn plain_loop(body: Lines) -> Lines {
    if let [inside @ .., test, then, otherwise] = &body[..]
        && let Some(goes_on) = test.strip_prefix("if ").and_then(|test| test.strip_suffix(" then"))
        && then.trim() == NOTHING
        && otherwise.strip_prefix("else ") == Some(EXIT)
    {
        return [block("repeat".to_owned(), inside.to_vec()), vec![format!("while {goes_on}")]].concat();
    }
    block("loop".to_owned(), body)
}

/// Whether the tree or the input has run out of matches here.
fn is_way_out(arm: &Arm) -> bool {
    matches!(arm.way, Way::Leave(_) | Way::Stop(_))
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Names<'a>, plan: &'a Plan, parser: Option<&'a Parser>) -> Self {
        Self { names, plan, parser, stages: Vec::new() }
    }

    pub fn function(mut self, id: FunctionId) -> Lines {
        let (function, name) = (&self.plan.functions[id], &self.names.functions[id]);
        let mut parameters = self.names.vars(function.parameters.iter().copied());
        if self.has_floor(id) {
            parameters.push("floor".to_owned());
        }
        let head = match (&function.role, self.names.vars(function.results.iter().copied()).join(", ")) {
            (Role::Token(_), _) => format!("on match({name})"),
            (_, results) if results.is_empty() => format!("function {name}({})", parameters.join(", ")),
            (_, results) => format!("function {name}({}) returns {results}", parameters.join(", ")),
        };
        block(head, self.steps(&function.body))
    }

    /// Whether a function takes the loosest level of precedence that it may match.
    fn has_floor(&self, function: FunctionId) -> bool {
        let has_table = |rule| self.names.scheme.rules[rule].precedence.is_some();
        self.parser.is_some() && matches!(self.plan.functions[function].role, Role::Rule(rule) if has_table(rule))
    }

    fn steps(&mut self, steps: &[Step]) -> Lines {
        let mut lines = Lines::new();
        for step in steps {
            match step {
                Step::Input(input) => lines.extend(self.input(input)),
                Step::Control(control) => lines.extend(self.control(control)),
                Step::Attribute(Attribute::Run(call)) | Step::Visit(Visit::Resume(call)) => self.run(call, &mut lines),
                Step::Attribute(attribute) => lines.extend(self.attribute(attribute).lines().map(str::to_owned)),
                Step::Visit(visit) => lines.extend(self.visit(visit)),
                Step::Log(_) | Step::Trace(_) => {}
            }
        }
        lines
    }

    fn input(&self, input: &Input) -> Option<String> {
        match input {
            Input::Match(token) => Some(format!("match({})", self.names.token(*token))),
            Input::Call(call) => {
                let mut arguments = self.names.vars(call.arguments.iter().map(|argument| argument.var));
                if self.has_floor(call.function) {
                    arguments.push(call.floor.map_or("floor".to_owned(), |floor| floor.to_string()));
                }
                let value = format!("{}({})", self.names.functions[call.function], arguments.join(", "));
                Some(assignment(&self.names.vars(call.results.iter().copied()), &value))
            }
            Input::ForbidChaining(level) => {
                Some(format!("if next in {} then error", self.names.set(&self.operators(*level))))
            }
            Input::Advance | Input::PassOver(_) | Input::PassOverOnTrial(_) | Input::Hush | Input::Unhush => None,
            Input::KeepKind(_) | Input::Recall(_) | Input::RecallRound(_) => None,
        }
    }

    fn operators(&self, unchained: UnchainedId) -> TokenSet {
        let choices = self.parser.into_iter().flat_map(|parser| parser.decisions.choices.values());
        let mut levels = choices.flat_map(|it| it.levels.iter().chain(it.late_levels.iter().map(|(_, level)| level)));
        levels.find(|level| level.unchained == Some(unchained)).map(|level| level.tokens.clone()).unwrap_or_default()
    }

    /// The action of a token is part of its `match`. Any other function that is run is a part of its caller.
    fn run(&mut self, call: &Call, lines: &mut Lines) {
        let function = &self.plan.functions[call.function];
        if let Role::Token(token) = function.role {
            let matched = format!("match({})", self.names.token(token));
            lines.pop_if(|last| *last == matched);
            return lines.push(assignment(&self.names.vars(call.results.iter().copied()), &matched));
        }
        let body = match function.body.split_last() {
            Some((Step::Control(Control::Return(_)), body)) => body,
            _ => &function.body,
        };
        lines.extend(self.steps(body));
    }

    fn attribute(&self, attribute: &Attribute) -> String {
        let name = |var: Var| self.names.var(var);
        match *attribute {
            Attribute::Statement(ref statement) => self.names.statement(statement),
            Attribute::Equate(to, _, from) | Attribute::Copy(to, from) => {
                let is_news = self.names.is_shown(to) && name(to) != name(from.var);
                if is_news { format!("{} := {}", name(to), name(from.var)) } else { String::new() }
            }
            Attribute::Collector(var, Count::Many) => format!("{} := []", name(var)),
            Attribute::Collector(var, Count::Optional) => format!("{} := None", name(var)),
            Attribute::Export(ref export, _) => match self.names.count(export.into) {
                Count::One => String::new(),
                Count::Optional => format!("{} := Some({})", name(export.into), name(export.from)),
                Count::Many => format!("append {} to {}", name(export.from), name(export.into)),
            },
            Attribute::Gather(ref export, _) if name(export.from) != name(export.into) => {
                format!("append all of {} to {}", name(export.from), name(export.into))
            }
            Attribute::Unwrap(to, from) => format!("{} := the value in {}", name(to), name(from)),
            Attribute::Collector(_, Count::One) | Attribute::Gather(..) | Attribute::Declare(_) => String::new(),
            Attribute::SetStart(_) | Attribute::SetSpan(_) | Attribute::TakeToken | Attribute::Run(_) => String::new(),
        }
    }

    /// A lecturer keeps attributes in the tree, so only what a group hands from one round to the next needs a line.
    fn visit(&self, visit: &Visit) -> Option<String> {
        let name = |var: Var| self.names.var(var);
        match *visit {
            Visit::Enqueue(queue, value) => Some(format!("append {} to {}", name(value.var), name(queue))),
            Visit::Dequeue(var, queue) => Some(format!("{} := the next in {}", name(var), name(queue))),
            _ => None,
        }
    }

    fn control(&mut self, control: &Control) -> Lines {
        match control {
            Control::Choice(choice) => self.choice(choice),
            Control::Loop(body) => self.repetition(body),
            Control::Exit => vec![EXIT.to_owned()],
            Control::Block(body) => self.steps(body),
            Control::Try(catching) => {
                let skip = match &self.names.scheme.rules[catching.rule].catch {
                    Some(catch) if !catch.closers.is_empty() => {
                        format!("skip tokens past one in {}", self.names.set(&catch.closers))
                    }
                    _ => "skip tokens up to one that may follow".to_owned(),
                };
                let handler = [vec![skip], self.steps(&catching.catch)].concat();
                [block("try".to_owned(), self.steps(&catching.body)), block("on error".to_owned(), handler)].concat()
            }
            Control::Stages(stages) => {
                let label =
                    |stage: &Stage| stage.matched.map(|rule| format!("after_{}", self.names.functions[rule.into()]));
                self.stages = stages.iter().map(|stage| label(stage).unwrap_or_else(|| "start".to_owned())).collect();
                let labelled = self.stages.clone().into_iter().zip(stages);
                labelled.flat_map(|(label, stage)| block(format!("{label}:"), self.stage(stage))).collect()
            }
            Control::Goto(stage) => vec![format!("go to {}", self.stages[*stage])],
            Control::Return(results) => match self.names.vars(results.iter().copied()).join(", ") {
                results if results.is_empty() => Lines::new(),
                results => vec![format!("return {results}")],
            },
        }
    }

    /// A stage that comes to its end leaves the function, and does not run into the next.
    fn stage(&mut self, stage: &Stage) -> Lines {
        let mut lines = self.steps(&stage.steps);
        if !lines.last().is_some_and(|last| last.starts_with("go to ")) {
            lines.push("return".to_owned());
        }
        lines
    }

    fn choice(&mut self, choice: &Choice) -> Lines {
        match (choice.selector, self.parser) {
            (Selector::Tokens(point) | Selector::Rounds { later: point, .. }, Some(parser)) => {
                let arms = conditions::in_order(point, &choice.arms, parser, self.names);
                [self.conflicts(point), self.branches(choice, &arms, Some("error"))].concat()
            }
            _ => self.by_the_tree(choice),
        }
    }

    fn conflicts(&self, point: Point) -> Lines {
        let conflicts = self.parser.into_iter().flat_map(|parser| &parser.decisions.conflicts);
        let tokens =
            conflicts.filter(|it| it.choice == point.id).fold(TokenSet::default(), |all, it| &all | &it.tokens);
        if tokens.is_empty() { Lines::new() } else { vec![format!("// conflict on {}", self.names.set(&tokens))] }
    }

    /// A chain of `if`s. The way out of an option or a loop needs no condition, and `otherwise` stands for it.
    fn branches(&mut self, choice: &Choice, arms: &[(usize, Condition)], otherwise: Option<&str>) -> Lines {
        let mut lines = Lines::new();
        let mut last = Vec::from_iter(otherwise.map(str::to_owned));
        for (index, (arm, condition)) in arms.iter().enumerate() {
            let arm = &choice.arms[*arm];
            let keyword = if lines.is_empty() { "if" } else { "else if" };
            if is_way_out(arm) && index > 0 && index + 1 == arms.len() {
                last = self.steps(&arm.steps);
            } else {
                lines.extend(block(format!("{keyword} {} then", condition.text(self.names)), self.steps(&arm.steps)));
            }
        }
        match &last[..] {
            [] => {}
            [only] => lines.push(format!("else {only}")),
            _ => lines.extend(block("else".to_owned(), last)),
        }
        lines
    }

    fn by_the_tree(&mut self, choice: &Choice) -> Lines {
        if let [only] = &choice.arms[..] {
            return self.steps(&only.steps);
        }
        let mut lines = Lines::new();
        for arm in &choice.arms {
            let keyword = if lines.is_empty() { "if" } else { "else if" };
            let body = self.steps(&arm.steps);
            match self.names.ways.get(&arm.way) {
                Some(way) => lines.extend(block(format!("{keyword} the tree has {way} then"), body)),
                None if body.is_empty() => {}
                None => lines.extend(block("else".to_owned(), body)),
            }
        }
        lines
    }

    /// `while` or `repeat`, if a loop starts with the choice that ends it.
    fn repetition(&mut self, body: &[Step]) -> Lines {
        let at = body.iter().position(|step| step.choice().is_some()).unwrap_or(0);
        let before = self.steps(&body[..at]);
        let form = match (body.get(at).and_then(Step::choice), self.parser) {
            (Some(choice), Some(parser)) if before.is_empty() => self.loop_on(choice, parser),
            _ => None,
        };
        let Some(Loop { head, mut inside, foot }) = form else {
            return plain_loop([before, self.steps(&body[at..])].concat());
        };
        inside.extend(self.steps(&body[at + 1..]));
        block(head, inside).into_iter().chain(foot).collect()
    }

    /// There is none unless the last arm of the choice only leaves the loop, and a test of the others is easy to read.
    fn loop_on(&mut self, choice: &Choice, parser: &Parser) -> Option<Loop> {
        let (first, later) = match choice.selector {
            Selector::Tokens(point) => (None, point),
            Selector::Rounds { first, later } => (Some(first), later),
            Selector::Log | Selector::Node => return None,
        };
        let mut arms = conditions::in_order(later, &choice.arms, parser, self.names);
        let way_out = &choice.arms[arms.pop()?.0];
        let is_short = arms.len() == 1 || arms.iter().all(|(_, condition)| condition.is_plain());
        if !is_way_out(way_out) || self.steps(&way_out.steps) != [EXIT] || !is_short && first.is_none() {
            return None;
        }
        let goes_on = Condition::any(arms.iter().map(|(_, condition)| condition)).text(self.names);
        let mut inside = self.conflicts(later);
        inside.extend(match (&arms[..], first) {
            ([(only, _)], _) => self.steps(&choice.arms[*only].steps),
            (_, None) => self.branches(choice, &arms, None),
            (_, Some(first)) => {
                self.branches(choice, &conditions::in_order(first, &choice.arms, parser, self.names), Some("error"))
            }
        });
        Some(match first {
            Some(_) => Loop { head: "repeat".to_owned(), inside, foot: Some(format!("while {goes_on}")) },
            None => Loop { head: format!("while {goes_on} do"), inside, foot: None },
        })
    }
}
