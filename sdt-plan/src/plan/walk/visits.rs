//! Lowers the visits of a rule: a function for each, and a closure for an alternative that keeps something for it.
//!
//! ```text
//! L = L1 word where { L.len = L1.len + word.val.len(); L.sum = L1.sum + word.val.len() * L.share; ... }
//!
//! ahead     call L1 ahead; advance; word.val = ...; L.len = ...; suspend the rest with word.val; return L.len
//! in turn   resume the rest; return L.sum
//! the rest  L1.share = L.share; call L1 in turn; advance; L.sum = ...; return L.sum
//! ```

use proc_macro2::Span;

use super::{Walk, arm, queues};
use crate::plan::{
    Attribute, Control, Function, FunctionId, Input, Role, Source, Step, Trace, Visit, builder, liveness, visit,
};
use crate::schedule::visits::{AttributeSet, Itinerary, ItineraryId, Match, Op, visit_ops};
use crate::scheme::code::{Piece, Slot, Statement, Var};
use crate::scheme::updates::updates;
use crate::scheme::{Group, Mention, OccurrenceId, RuleId, Sequence, Symbol, TokenId};
use crate::support::{Map, Set, Table};

/// The function of each visit of each itinerary.
pub type Functions = Table<ItineraryId, Vec<FunctionId>>;

/// What the operations of one alternative share.
struct Context<'a> {
    head: OccurrenceId,
    functions: &'a Functions,
    groups: Map<OccurrenceId, &'a Group>,
    /// The `.text`, `.span` and `.gap` that a statement has updated, and that are therefore not measured again.
    updated: Set<Var>,
}

/// When a visit comes to its node.
#[derive(Clone, Copy, PartialEq)]
enum Timing {
    Ahead,
    InTurn,
}

impl Timing {
    /// Only the last visit of an itinerary is in its turn.
    fn of_visit(index: usize, visits: usize) -> Self {
        if index + 1 == visits { Self::InTurn } else { Self::Ahead }
    }
}

fn variables(occurrence: OccurrenceId, attributes: &AttributeSet, slot: fn(usize) -> Slot) -> Vec<Var> {
    attributes.iter().map(|index| occurrence.var(slot(index))).collect()
}

impl Walk<'_> {
    /// Lowers all itineraries that are more than a walk from left to right.
    pub(super) fn itineraries(&mut self) {
        let itineraries = &self.grammar.schedule.visits.itineraries;
        let functions = itineraries.map(|itinerary| self.declare(itinerary));
        for (id, itinerary) in itineraries.iter().filter(|(_, itinerary)| itinerary.is_scripted()) {
            self.itinerary(itinerary, &functions[id], &functions);
        }
    }

    /// Adds functions without bodies. An only visit is the rule's own function.
    fn declare(&mut self, Itinerary { rule, visits }: &Itinerary) -> Vec<FunctionId> {
        let (head, functions) = (self.head(*rule), &mut self.builder.plan.functions);
        if let [only] = &visits[..] {
            if !only.scripts.is_empty() {
                functions[(*rule).into()].parameters = variables(head, &only.takes, Slot::Inherited);
            }
            return vec![(*rule).into()];
        }
        let mut ids = Vec::new();
        for visit in visits {
            let parameters = variables(head, &visit.takes, Slot::Inherited);
            let results = variables(head, &visit.gives, Slot::Synthesized);
            ids.push(functions.push(Function { role: Role::Visit(*rule), parameters, results, body: Vec::new() }));
        }
        ids
    }

    fn itinerary(&mut self, itinerary: &Itinerary, own: &[FunctionId], functions: &Functions) {
        let (rule, mut arms) = (itinerary.rule, vec![Vec::new(); own.len()]);
        for (index, written) in self.grammar.scheme.rules[rule].alternatives_and_catch().enumerate() {
            let mut bodies = self.bodies(itinerary, index, written, functions);
            // Each visit must know what the next one needs, so the last comes first.
            let mut suspend = None;
            for (at, &function) in own.iter().enumerate().rev() {
                let mut steps = bodies.pop().unwrap_or_default();
                steps.extend(suspend.take());
                if at > 0 {
                    suspend =
                        self.as_rest(&mut steps, function, rule, itinerary.visits[at].scripts[index].earlier_name);
                }
                steps.extend(self.ending(rule, function, Timing::of_visit(at, own.len())));
                arms[at].push(arm(written, steps));
            }
        }
        for (at, (&function, arms)) in own.iter().zip(arms).enumerate() {
            let mut steps = self.beginning(rule, function, Timing::of_visit(at, own.len()));
            steps.push(self.alternatives(rule, arms));
            self.builder.plan.functions[function].body = steps;
        }
    }

    /// The steps of one alternative in each visit.
    fn bodies(
        &mut self,
        itinerary: &Itinerary,
        index: usize,
        written: &Sequence,
        functions: &Functions,
    ) -> Vec<Vec<Step>> {
        let (head, body) = (self.head(itinerary.rule), &self.grammar.schedule.of(written).body);
        let groups = body.groups().into_iter().map(|group| (group.occurrence, group)).collect();
        let mut context = Context { head, functions, groups, updated: Set::new() };
        let mut bodies = Vec::new();
        for visit in &itinerary.visits {
            let steps = [self.dropped_text(itinerary.rule, written), self.ops(&visit.scripts[index].ops, &mut context)];
            bodies.push(steps.concat());
        }
        queues::connect(&mut bodies, written.site.first);
        bodies
    }

    /// If some steps need anything of the visit before, moves them into a function that they then resume, and gives the
    /// step with which that visit leaves it.
    fn as_rest(
        &mut self,
        steps: &mut Vec<Step>,
        visit: FunctionId,
        rule: RuleId,
        earlier_name: Option<Span>,
    ) -> Option<Step> {
        let Function { parameters, results, .. } = self.builder.plan.functions[visit].clone();
        let mut body =
            [builder::start(self.head(rule)), steps.clone(), vec![Control::Return(results.clone()).into()]].concat();
        let mut kept: Vec<_> = liveness::decide_transfers(&mut body).into_iter().collect();
        kept.retain(|var| !parameters.contains(var));
        if kept.is_empty() && earlier_name.is_none() {
            return None;
        }
        let blamed = |&var: &Var| {
            let source = self.builder.source(var, var.occurrence);
            Source { span: first_read(var, &body).unwrap_or(source.span), ..source }
        };
        let sources: Vec<_> = kept.iter().map(blamed).collect();
        let span = earlier_name.or(sources.first().map(|first| first.span));
        let span = span.unwrap_or(self.grammar.scheme.rules[rule].name.span);
        let rest =
            Function { role: Role::Rest(rule, kept), parameters: parameters.clone(), results: results.clone(), body };
        let rest = self.builder.plan.functions.push(rest);
        *steps = vec![Visit::Resume(self.builder.call(rest, &parameters, results)).into()];
        Some(Visit::Suspend { rest, kept: sources, span }.into())
    }

    /// The steps before the choice of an alternative. A tree shows a node in its turn, with all its attributes.
    fn beginning(&self, rule: RuleId, function: FunctionId, timing: Timing) -> Vec<Step> {
        let (head, parameters) = (self.head(rule), &self.builder.plan.functions[function].parameters);
        let mut steps = self.enter(rule);
        if timing == Timing::InTurn {
            steps.push(Trace::Open(rule).into());
            steps.extend(shown(self.grammar.scheme.arguments(head), parameters, Trace::Inherited));
        } else {
            steps.push(Trace::Keep(parameters.clone()).into());
        }
        [steps, builder::start(head)].concat()
    }

    fn ending(&self, rule: RuleId, function: FunctionId, timing: Timing) -> Vec<Step> {
        let (results, mut steps) = (&self.builder.plan.functions[function].results, Vec::new());
        if timing == Timing::InTurn {
            steps.push(Trace::Node(rule).into());
            steps.extend(shown(self.grammar.scheme.results(self.head(rule)), results, Trace::Synthesized));
            steps.push(Trace::Close.into());
        } else {
            steps.push(Trace::Keep(results.clone()).into());
        }
        steps.push(Control::Return(results.clone()).into());
        steps
    }

    fn ops(&mut self, ops: &[Op], context: &mut Context<'_>) -> Vec<Step> {
        let mut steps = Vec::new();
        for op in ops {
            let mut own = self.op(op, context);
            own.retain(
                |step| !matches!(step, Step::Attribute(Attribute::SetSpan(var)) if context.updated.contains(var)),
            );
            steps.append(&mut own);
        }
        steps
    }

    fn op(&mut self, op: &Op, context: &mut Context<'_>) -> Vec<Step> {
        let passing =
            |occurrence, step: Step| [builder::start(occurrence), vec![step], builder::spans(occurrence)].concat();
        match *op {
            Op::Statement { ref statement, ref frozen } => {
                note_updates(statement, context);
                let mut steps = builder::statement(statement, context.head);
                if !frozen.is_empty() {
                    steps.insert(0, Visit::Freeze(frozen.clone()).into());
                    steps.push(Visit::Thaw(statement.site.last).into());
                }
                steps
            }
            Op::Export(ref export) => vec![builder::export(export)],
            Op::Token { mention: Mention { symbol: Symbol::Token(token), occurrence }, acts, is_in_turn } => {
                match (is_in_turn, acts) {
                    (true, true) => self.builder.token(token, occurrence, vec![Input::Advance.into()]),
                    (true, false) => self.token_after_its_action(token, occurrence),
                    (false, true) => self.token_action_ahead(token, occurrence),
                    (false, false) => passing(occurrence, Input::Advance.into()),
                }
            }
            Op::Token { mention: Mention { symbol: Symbol::Rule(_), .. }, .. } => Vec::new(),
            Op::Visit { occurrence, itinerary, index } => {
                let visit = &self.grammar.schedule.visits.itineraries[itinerary].visits[index];
                let arguments = variables(occurrence, &visit.takes, Slot::Inherited);
                let results = variables(occurrence, &visit.gives, Slot::Synthesized);
                let call = self.builder.call(context.functions[itinerary][index], &arguments, results);
                passing(occurrence, Input::Call(call).into())
            }
            Op::Skip { occurrence, .. } => passing(occurrence, Visit::Skip.into()),
            Op::Round { group, ref matches } => self.round(context.groups[&group], matches, context),
            Op::EndMatch(group) => builder::spans(group),
            Op::Mark(mark) => vec![Visit::Mark(mark).into()],
            Op::GoBack(mark) => vec![Visit::GoBack(mark).into()],
            Op::ToEnd => vec![Visit::Leave.into()],
            Op::Alias(ref local) => vec![Visit::Alias(local.clone()).into()],
            Op::Unhide(ref local) => vec![Visit::Unhide(local.clone()).into()],
        }
    }

    /// The steps of a token in its turn, if it has no action or that has run ahead.
    fn token_after_its_action(&mut self, token: TokenId, occurrence: OccurrenceId) -> Vec<Step> {
        let scheme = self.grammar.scheme;
        if scheme.tokens[token].action.is_none() {
            return self.builder.token(token, occurrence, vec![Input::Advance.into()]);
        }
        let mut steps = builder::start(occurrence);
        steps.extend([Trace::BeginToken.into(), Input::Advance.into(), Trace::EndToken(token).into()]);
        steps.extend(shown(scheme.results(occurrence), &[], Trace::Synthesized));
        [steps, builder::spans(occurrence)].concat()
    }

    /// The steps of a token whose action runs ahead.
    fn token_action_ahead(&mut self, token: TokenId, occurrence: OccurrenceId) -> Vec<Step> {
        let mut steps = builder::start(occurrence);
        steps.push(Input::Advance.into());
        steps.extend(self.builder.token_action(token, occurrence));
        steps.push(Trace::Keep(self.grammar.scheme.results(occurrence)).into());
        [steps, builder::spans(occurrence)].concat()
    }

    fn round(&mut self, group: &Group, matches: &[Match], context: &mut Context<'_>) -> Vec<Step> {
        let (mut exports, mut arms) = (Vec::new(), Vec::new());
        for (sequence, Match { ops, locals }) in group.sequences().zip(matches) {
            visit_ops(ops, &mut |op| {
                if let Op::Export(export) = op
                    && !exports.contains(export)
                {
                    exports.push(*export);
                }
            });
            let mut steps: Vec<Step> = locals.iter().map(|&var| Visit::Local(var).into()).collect();
            steps.extend(self.ops(ops, context));
            arms.push(arm(sequence, steps));
        }
        [builder::collectors(group, &exports), self.matches(group, arms)].concat()
    }
}

/// The steps that show all of some attributes: those `at_hand` as they are, and the others as they were.
fn shown(all: Vec<Var>, at_hand: &[Var], show: fn(Vec<Var>) -> Trace) -> Vec<Step> {
    let step = |var| if at_hand.contains(&var) { show(vec![var]) } else { Trace::Recall(var) };
    all.into_iter().map(|var| step(var).into()).collect()
}

fn note_updates(statement: &Statement, context: &mut Context<'_>) {
    let mut assigned: Vec<_> = statement.targets.iter().map(|target| target.var).collect();
    for update in updates(statement) {
        if let (Piece::Attribute(it), false) = (update.variable, update.is_call) {
            assigned.push(it.var);
        }
    }
    context.updated.extend(assigned.into_iter().filter(|var| var.is_measured() && var.occurrence != context.head));
}

/// Where the user first reads a variable in some steps, so that rustc can point there if it cannot be kept.
pub fn first_read(var: Var, steps: &[Step]) -> Option<Span> {
    let mut spans = Vec::new();
    visit(steps, &mut |step| match step {
        Step::Attribute(Attribute::Statement(statement)) => {
            spans.extend(statement.code.uses().iter().filter(|read| read.var == var).map(|read| read.site.last));
        }
        Step::Attribute(Attribute::Equate(_, _, from)) if from.var == var => spans.push(from.span),
        Step::Visit(Visit::Suspend { kept, .. }) => {
            spans.extend(kept.iter().filter(|it| it.var == var).map(|it| it.span))
        }
        _ => {}
    });
    spans.first().copied()
}
