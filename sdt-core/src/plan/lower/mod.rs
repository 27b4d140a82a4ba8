//! Turns the rules of a [`Scheme`] into steps.
//!
//! Afterwards left recursion is a loop, suffixes are loops and choices, and common prefixes are shared.

mod groups;
mod renaming;
mod rules;
mod sharing;

use super::{Action, Arm, Call, CallId, Choice, ChoiceId, FunctionId, Origin, Pass, Plan, Step, Stray, Transfer};
use crate::diagnostics::{Diagnostic, Site};
use crate::limits;
use crate::scheme::code::{Slot, Statement};
use crate::scheme::sets::Sets;
use crate::scheme::{Item, Mention, OccurrenceId, RuleId, Scheme, Symbol, TokenSet};
use crate::support::{Id, Set, Table};

/// Lowers all rules for one pass, unless that goes past a limit.
pub fn lower(scheme: &Scheme, pass: Pass) -> Result<Plan, Diagnostic> {
    let sets = scheme.rules.values().any(|rule| rule.backtrack.is_some()).then(|| Sets::new(scheme));
    let mut shared = Shared { sets, choices: 0, calls: 0, steps: 0, exceeded: None };
    let entered = rules::entered(scheme);
    let (mut functions, mut stages) = (Table::default(), Vec::new());
    for rule in scheme.rules.ids() {
        let mut lowering = Lowering { scheme, pass, rule, shared: &mut shared, depth: 0 };
        functions.push(match pass == Pass::Log && scheme.rules[rule].cycle.len() > 1 {
            true if entered.contains(rule) => lowering.in_stages(&mut stages),
            true => lowering.unused(),
            false => lowering.function(),
        });
        if let Some(error) = shared.exceeded {
            return Err(error);
        }
    }
    stages.into_iter().for_each(|stage| _ = functions.push(stage));
    let actions = scheme.tokens.iter().filter(|_| pass != Pass::Log).filter_map(|(id, token)| {
        let (head, statements) = token.action.as_ref()?;
        Some((id, Action { head: *head, body: statements.iter().flat_map(|it| statement(it, *head)).collect() }))
    });
    Ok(Plan { pass, functions, actions: actions.collect() })
}

/// A statement, after bringing the head's `.text` and `.span` up to date for it.
fn statement(statement: &Statement, head: OccurrenceId) -> impl Iterator<Item = Step> {
    let so_far = [Slot::Text, Slot::Span].map(|slot| head.var(slot)).into_iter().filter(|&var| statement.reads(var));
    so_far.map(Step::Measure).chain([Step::Statement(statement.clone(), Transfer::Move)])
}

/// The occurrences that have been parsed or given an attribute at some point, and so can no longer be renamed.
type Known = Set<OccurrenceId>;

/// What outlives the lowering of one rule.
struct Shared {
    /// Only needed to keep the order of alternatives under `#[backtrack]`.
    sets: Option<Sets>,
    choices: usize,
    calls: usize,
    steps: usize,
    exceeded: Option<Diagnostic>,
}

struct Lowering<'a> {
    scheme: &'a Scheme,
    pass: Pass,
    rule: RuleId,
    shared: &'a mut Shared,
    /// The choices around the current point.
    depth: usize,
}

impl Lowering<'_> {
    fn head(&self) -> OccurrenceId {
        self.scheme.rules[self.rule].head
    }

    fn backtracks(&self) -> bool {
        self.scheme.backtracks(self.rule)
    }

    /// Counts steps, and tells whether lowering may go on.
    fn afford(&mut self, steps: usize, site: Site) -> bool {
        self.shared.steps += steps;
        let exceeded = if self.depth > limits::DECISION_DEPTH {
            Some(Diagnostic::too_many(site, "choices inside one another", limits::DECISION_DEPTH))
        } else {
            (self.shared.steps > limits::STEPS)
                .then(|| Diagnostic::too_many(site, "steps in the parser", limits::STEPS))
        };
        self.shared.exceeded = self.shared.exceeded.take().or(exceeded);
        self.shared.exceeded.is_none()
    }

    fn choice(&mut self, origin: Origin, arms: Vec<Arm>, stray: Option<Stray>) -> Step {
        self.shared.choices += 1;
        Step::Choice(Choice { id: ChoiceId::new(self.shared.choices - 1), origin, arms, stray })
    }

    /// The only arm, or else a choice.
    fn one_of(&mut self, origin: Origin, mut arms: Vec<Arm>) -> Step {
        match &mut arms[..] {
            [Arm { guard: None, steps, .. }] => Step::Block(std::mem::take(steps)),
            _ => self.choice(origin, arms, None),
        }
    }

    fn call(&mut self, function: FunctionId) -> Call {
        self.shared.calls += 1;
        let id = CallId::new(self.shared.calls - 1);
        Call {
            id,
            function,
            occurrence: None,
            arguments: Vec::new(),
            floor: None,
            settled: TokenSet::default(),
            loops: false,
        }
    }

    /// Steps that only a pass with actions has.
    fn acting(&self, steps: impl IntoIterator<Item = Step>) -> Vec<Step> {
        steps.into_iter().filter(|_| self.pass != Pass::Log).collect()
    }

    /// A step that only the logging pass has.
    fn logging(&self, entry: super::Entry) -> Option<Step> {
        (self.pass == Pass::Log).then_some(Step::Log(entry))
    }

    /// Sets `.text` and `.span`. Liveness drops what nobody reads.
    fn measures(&self, occurrence: OccurrenceId) -> Vec<Step> {
        self.acting([Slot::Text, Slot::Span].map(|slot| Step::Measure(occurrence.var(slot))))
    }

    fn items(&mut self, items: Vec<Item>, known: &mut Known, steps: &mut Vec<Step>) {
        for item in items {
            match &item {
                Item::Symbol(mention) => self.symbol(mention, steps),
                Item::Group(group) => self.group(group, known, steps),
                Item::Statement(written) => steps.extend(statement(written, self.head())),
            }
            let mut learn = |item: &Item| match item {
                Item::Statement(statement) => {
                    known.extend(statement.targets.iter().map(|target| target.var.occurrence))
                }
                element => known.extend(element.occurrence()),
            };
            learn(&item);
            if let Item::Group(group) = &item {
                group.sequences().for_each(|sequence| sequence.visit(&mut learn));
            }
        }
    }

    fn symbol(&mut self, mention: &Mention, steps: &mut Vec<Step>) {
        let Mention { symbol, occurrence, ref operand } = *mention;
        steps.extend(self.acting([Step::Start(occurrence)]));
        steps.push(match symbol {
            Symbol::Token(token) => Step::Token(token, occurrence),
            Symbol::Rule(rule) => {
                let occurrence = (self.pass != Pass::Log).then_some(occurrence);
                let arguments = vec![Transfer::Move; occurrence.map_or(0, |it| self.scheme.inherited(it).len())];
                let (floor, settled) = (Some(operand.floor), operand.settled.clone());
                Step::Call(Call { occurrence, arguments, floor, settled, ..self.call(rule.into()) })
            }
        });
        steps.extend(self.measures(occurrence));
    }
}
