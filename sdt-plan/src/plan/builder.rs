//! The steps that the parser and the walk have in common: those that give values to the attributes of symbols.

use super::{Attribute, Call, CallId, Control, Function, FunctionId, Input, Plan, Role, Source, Step, Trace, Transfer};
use crate::grammar::Grammar;
use crate::schedule::Export;
use crate::scheme::code::{Slot, Statement, Var, Written};
use crate::scheme::{self, Count, Group, OccurrenceId, RuleId, Scheme, Sequence, Symbol, TokenId, TokenSet};
use crate::shape::Operand;
use crate::support::{BitSet, Id, Map};

/// A plan in the making.
pub struct Builder<'a> {
    pub scheme: &'a Scheme,
    pub plan: Plan,
    token_actions: Map<TokenId, FunctionId>,
    calls: usize,
}

impl<'a> Builder<'a> {
    /// A plan with the actions of the tokens, and an empty function for each rule.
    pub fn new(grammar: Grammar<'a>) -> Self {
        let scheme = grammar.scheme;
        let mut builder = Self { scheme, plan: Plan::default(), token_actions: Map::new(), calls: 0 };
        for (id, rule) in scheme.rules.iter() {
            builder.add(Role::Rule(id), rule.head, Vec::new(), Vec::new());
        }
        for (id, token) in scheme.tokens.iter() {
            let Some((head, action)) = &token.action else { continue };
            let action = &grammar.schedule.of(action).body;
            let mut body = statements(action, *head);
            body.push(Control::Return(scheme.results(*head)).into());
            let function = builder.add(Role::Token(id), *head, start_parameters(*head, action), body);
            builder.token_actions.insert(id, function);
        }
        builder
    }

    /// Adds a function that gives the synthesized attributes of `head`.
    pub fn add(&mut self, role: Role, head: OccurrenceId, parameters: Vec<Var>, body: Vec<Step>) -> FunctionId {
        self.plan.functions.push(Function { role, parameters, results: self.scheme.results(head), body })
    }

    /// Fills in the function of a rule. Its parameters are the head's inherited attributes, in the slots given.
    pub fn define(&mut self, rule: RuleId, slot: fn(usize) -> Slot, steps: Vec<Step>) {
        let (written, function) = (&self.scheme.rules[rule], &mut self.plan.functions[rule.into()]);
        function.parameters = (0..written.inherited.len()).map(|index| written.head.var(slot(index))).collect();
        function.body = vec![Trace::Open(rule).into(), Trace::Inherited(function.parameters.clone()).into()];
        function.body.extend(start(written.head));
        function.body.extend(steps);
    }

    /// Liveness decides later whether it may move.
    pub fn source(&self, var: Var, blamed: OccurrenceId) -> Source {
        Source { var, span: self.scheme.occurrences[blamed].site.first, written: None, transfer: Transfer::Move }
    }

    /// The call of an alternative that is kept apart. It starts where `head` does, and inherits what that was passed.
    pub fn call_alternative(&mut self, function: FunctionId, head: OccurrenceId) -> Call {
        let argument = |parameter: &Var| match parameter.slot {
            Slot::Start | Slot::Skipped => head.var(parameter.slot),
            Slot::Inherited(index) => head.var(Slot::Argument(index)),
            _ => *parameter,
        };
        let Function { parameters, results, .. } = &self.plan.functions[function];
        self.call(function, &parameters.iter().map(argument).collect::<Vec<_>>(), results.clone())
    }

    /// A call with an id of its own.
    pub fn call(&mut self, function: FunctionId, arguments: &[Var], results: Vec<Var>) -> Call {
        let arguments = arguments.iter().map(|&var| self.source(var, var.occurrence)).collect();
        let (id, decided_by_level) = (CallId::new(self.calls), TokenSet::default());
        self.calls += 1;
        Call { id, function, arguments, results, floor: Some(0), decided_by_level, stage: 0 }
    }

    /// The steps of a rule in a body.
    pub fn rule(&mut self, rule: RuleId, occurrence: OccurrenceId, operand: Operand) -> Vec<Step> {
        let call = self.call(rule.into(), &self.scheme.arguments(occurrence), self.scheme.results(occurrence));
        let call = Call { floor: Some(operand.floor), decided_by_level: operand.decided_by_level, ..call };
        let mut steps = start(occurrence);
        steps.push(Input::Call(call).into());
        steps.extend(spans(occurrence));
        steps
    }

    /// The steps of a token in a body, around those that consume it.
    pub fn token(&mut self, token: TokenId, occurrence: OccurrenceId, consume: Vec<Step>) -> Vec<Step> {
        let mut steps = start(occurrence);
        steps.push(Trace::BeginToken.into());
        steps.extend(consume);
        steps.push(Trace::EndToken(token).into());
        steps.extend(self.token_action(token, occurrence));
        if self.token_actions.contains_key(&token) {
            steps.push(Trace::Synthesized(self.scheme.results(occurrence)).into());
        }
        steps.extend(spans(occurrence));
        steps
    }

    /// The steps that give a token which has just been consumed its attributes.
    pub fn token_action(&mut self, token: TokenId, occurrence: OccurrenceId) -> Vec<Step> {
        let mut steps = Vec::new();
        // A literal that a repair has inserted comes from no lexer.
        let may_be_inserted = self.scheme.options.repair && self.scheme.tokens[token].literal.is_some();
        if matches!(self.scheme.source, scheme::Source::Extern { .. }) && !may_be_inserted {
            steps.push(Attribute::TakeToken.into());
        }
        if let Some(&action) = self.token_actions.get(&token) {
            let results = self.scheme.results(occurrence);
            let arguments: Vec<_> =
                self.plan.functions[action].parameters.iter().map(|it| occurrence.var(it.slot)).collect();
            steps.push(Attribute::Run(self.call(action, &arguments, results)).into());
        }
        steps
    }

    /// The steps when an alternative of a rule has been matched.
    pub fn node(&self, rule: RuleId) -> Vec<Step> {
        vec![Trace::Node(rule).into(), Trace::Synthesized(self.scheme.results(self.scheme.rules[rule].head)).into()]
    }

    /// The steps that end the function of a rule.
    pub fn leave(&self, rule: RuleId) -> Vec<Step> {
        vec![Trace::Close.into(), Control::Return(self.scheme.results(self.scheme.rules[rule].head)).into()]
    }

    /// Gives an occurrence of a rule its own copy of what the caller passed to `head`.
    pub fn inherit(&self, occurrence: OccurrenceId, head: OccurrenceId) -> Vec<Step> {
        let copy = |index| {
            let passed = self.source(head.var(Slot::Argument(index)), occurrence);
            Attribute::Copy(occurrence.var(Slot::Inherited(index)), passed).into()
        };
        (0..self.scheme.inherited(head).len()).map(copy).collect()
    }

    /// The steps that start a further level of direct left recursion: the head so far becomes the leading occurrence.
    pub fn next_level(&self, leading: OccurrenceId, head: OccurrenceId) -> Vec<Step> {
        let mut steps = Vec::new();
        // Even a result that nobody reads must live until this level ends.
        for result in self.scheme.results(head) {
            let source = self.source(result, leading);
            steps.push(Attribute::Equate(leading.var(result.slot), source.span, source).into());
        }
        [steps, self.left_corner(leading, head), self.inherit(leading, head), self.inherit(head, head)].concat()
    }

    /// Sets `.text`, `.span` and `.gap` of a left-recursive occurrence, which is all of the head so far.
    pub fn left_corner(&self, corner: OccurrenceId, head: OccurrenceId) -> Vec<Step> {
        let copy = |slot| Attribute::Copy(corner.var(slot), self.source(head.var(slot), corner)).into();
        [vec![copy(Slot::Start), copy(Slot::Skipped)], spans(corner)].concat()
    }
}

/// The step of a statement, after those that bring the head's `.text`, `.span` and `.gap` up to date for it.
pub fn statement(statement: &Statement, head: OccurrenceId) -> Vec<Step> {
    let mut steps = Vec::new();
    for var in Slot::BUILT_IN.map(|slot| head.var(slot)) {
        if statement.reads(var) {
            steps.push(Attribute::SetSpan(var).into());
        }
    }
    steps.push(Step::Attribute(match statement.as_copy() {
        Some((to, from)) => {
            let written = (statement.written != Written::Implied).then_some(from.site);
            let source = Source { var: from.var, span: from.site.last, written, transfer: Transfer::Move };
            Attribute::Equate(to.var, to.site.last, source)
        }
        None => Attribute::Statement(statement.clone()),
    }));
    steps
}

/// The steps of a sequence that has only statements.
pub fn statements(sequence: &Sequence, head: OccurrenceId) -> Vec<Step> {
    let mut steps = Vec::new();
    for own in sequence.statements() {
        steps.extend(statement(own, head));
    }
    steps
}

/// The steps where an occurrence starts. Liveness drops what nobody reads.
pub fn start(occurrence: OccurrenceId) -> Vec<Step> {
    vec![
        Attribute::SetStart(occurrence.var(Slot::Start)).into(),
        Attribute::SetStart(occurrence.var(Slot::Skipped)).into(),
    ]
}

/// The steps where it ends, which set `.text`, `.span` and `.gap`.
pub fn spans(occurrence: OccurrenceId) -> Vec<Step> {
    Slot::BUILT_IN.map(|slot| Attribute::SetSpan(occurrence.var(slot)).into()).to_vec()
}

/// The first parameters of a function that runs a sequence once its head has started.
pub fn start_parameters(head: OccurrenceId, sequence: &Sequence) -> Vec<Var> {
    let mut parameters = vec![head.var(Slot::Start)];
    let reads_a_gap =
        |it: &&Statement| it.code.uses().iter().any(|read| matches!(read.var.slot, Slot::Gap | Slot::Skipped));
    if sequence.statements().iter().any(reads_a_gap) {
        parameters.push(head.var(Slot::Skipped));
    }
    parameters
}

/// The inherited attributes of an occurrence that a sequence reads.
pub fn inherited_reads(occurrence: OccurrenceId, sequence: &Sequence, scheme: &Scheme) -> Vec<Var> {
    let statements = sequence.statements();
    let is_read = |var: &Var| statements.iter().any(|statement| statement.reads(*var));
    scheme.arguments(occurrence).into_iter().filter(is_read).collect()
}

/// The steps before a group: they empty its collectors.
pub fn collectors(group: &Group, exports: &[Export]) -> Vec<Step> {
    let own = exports.iter().filter(|export| export.into.outside == Some(group.occurrence));
    own.map(|export| Attribute::Collector(export.into, export.count).into()).collect()
}

/// The steps at the end of each match of a group, which has its own attributes then.
pub fn end_of_match(group: &Group, exports: &[Export]) -> Vec<Step> {
    let mut steps = spans(group.occurrence);
    if group.repeat.count() != Count::One {
        steps.extend(exports.iter().filter(|export| export.from.occurrence == group.occurrence).map(export));
    }
    steps
}

pub fn export(export: &Export) -> Step {
    Attribute::Export(*export, Transfer::Move).into()
}

/// The rules that are called, and not only reached as the left corner of their own cycle.
pub fn called_rules(grammar: Grammar<'_>) -> BitSet<RuleId> {
    let mut called: BitSet<_> = grammar.scheme.entry_points().collect();
    for (id, rule) in grammar.scheme.rules.iter() {
        for alternative in &rule.alternatives {
            let corners = usize::from(grammar.left_corner(id, alternative).is_some());
            for mention in alternative.mentions().into_iter().skip(corners) {
                if let Symbol::Rule(callee) = mention.symbol {
                    called.insert(callee);
                }
            }
        }
    }
    called
}
