//! Turns the rules of a grammar into the steps of its parser.
//!
//! Afterwards left recursion is a loop, suffixes are loops and choices, and common prefixes are shared. Each action is
//! in one place. The plan has steps of all kinds, for the pass that uses it to strip those it does not want.

mod groups;
mod renaming;
mod rules;
mod sharing;
mod stages;

use super::builder::{self, Builder};
use super::log::Format;
use super::{Arm, CatchId, Choice, ChoiceId, Control, Input, Log, Origin, Plan, Point, Selector, Step};
use crate::diagnostics::{Diagnostic, Site};
use crate::grammar::Grammar;
use crate::limits;
use crate::scheme::{Item, OccurrenceId, RuleId, Symbol};
use crate::shape::sets::Sets;
use crate::support::{Id, Set};
use sharing::Facts;

/// Lowers all rules, unless that goes past a limit.
pub fn lower(grammar: Grammar<'_>, log: &Format<'_>) -> Result<Plan, Diagnostic> {
    let scheme = grammar.scheme;
    let backtracks = scheme.rules.values().any(|rule| rule.backtrack.is_some());
    let sets = backtracks.then(|| Sets::new(grammar.shape.rules(scheme)));
    let called = builder::called_rules(grammar);
    let mut builder = Builder::new(grammar);
    let mut counts = Counts::default();
    for rule in scheme.rules.ids() {
        let sets = if grammar.backtracks(rule) { sets.as_ref() } else { None };
        let mut lowering = Lowering { grammar, log, builder: &mut builder, counts: &mut counts, rule, sets, depth: 0 };
        match grammar.shape.cycles[rule].len() {
            0 | 1 => lowering.function(),
            _ if called.contains(rule) => lowering.in_stages(),
            // Only the stages of its cycle parse this rule.
            _ => {}
        }
        if let Some(error) = counts.exceeded {
            return Err(error);
        }
    }
    Ok(builder.plan)
}

/// The occurrences that have been parsed or given an attribute at some point, and so can no longer be renamed.
type Known = Set<OccurrenceId>;

/// How much has been made for all rules so far.
#[derive(Default)]
struct Counts {
    choices: usize,
    catches: usize,
    steps: usize,
    exceeded: Option<Diagnostic>,
}

/// Lowers the function of one rule.
struct Lowering<'a, 'g> {
    grammar: Grammar<'g>,
    log: &'a Format<'a>,
    builder: &'a mut Builder<'g>,
    counts: &'a mut Counts,
    rule: RuleId,
    /// Only under `#[backtrack]`, to keep the order of alternatives.
    sets: Option<&'a Sets>,
    /// The choices around the current point.
    depth: usize,
}

impl Lowering<'_, '_> {
    fn head(&self) -> OccurrenceId {
        self.grammar.scheme.rules[self.rule].head
    }

    /// Counts steps, and tells whether lowering may go on.
    fn afford(&mut self, steps: usize, site: Site) -> bool {
        let Counts { steps: made, exceeded, .. } = self.counts;
        *made += steps;
        if self.depth > limits::DECISION_DEPTH {
            exceeded.get_or_insert(Diagnostic::too_many(site, "choices inside one another", limits::DECISION_DEPTH));
        } else if *made > limits::STEPS {
            exceeded.get_or_insert(Diagnostic::too_many(site, "steps in the parser", limits::STEPS));
        }
        exceeded.is_none()
    }

    fn point(&mut self, origin: Origin, options: usize) -> Point {
        self.counts.choices += 1;
        Point { id: ChoiceId::new(self.counts.choices - 1), origin, options, catcher: None }
    }

    fn catch_id(&mut self) -> CatchId {
        self.counts.catches += 1;
        CatchId::new(self.counts.catches - 1)
    }

    fn choice(&mut self, origin: Origin, arms: Vec<Arm>) -> Step {
        let selector = Selector::Tokens(self.point(origin, arms.len()));
        Choice { selector, arms, recovery: None }.into()
    }

    /// The only alternative, or else a choice.
    fn one_of(&mut self, mut arms: Vec<Arm>) -> Step {
        match &mut arms[..] {
            [Arm { guard: None, steps, .. }] => Control::Block(std::mem::take(steps)).into(),
            _ => self.choice(Origin::Alternatives, arms),
        }
    }

    fn items(&mut self, items: &[Item], facts: &Facts, known: &mut Known) -> Vec<Step> {
        let mut steps = Vec::new();
        for item in items {
            steps.extend(match item {
                Item::Statement(statement) => builder::statement(statement, self.head()),
                Item::Group(group) => self.group(group, facts, known),
                Item::Symbol(mention) => match mention.symbol {
                    Symbol::Rule(rule) => self.builder.rule(rule, mention.occurrence, facts.operand(mention)),
                    Symbol::Token(token) => {
                        let consume = vec![Log::BeginToken.into(), Input::Match(token).into(), Log::EndToken.into()];
                        self.builder.token(token, mention.occurrence, consume)
                    }
                },
            });
            learn(item, known);
        }
        steps
    }
}

/// Adds the occurrences that an item parses or gives an attribute.
fn learn(item: &Item, known: &mut Known) {
    known.extend(item.occurrence());
    match item {
        Item::Symbol(_) => {}
        Item::Statement(statement) => known.extend(statement.targets.iter().map(|target| target.var.occurrence)),
        Item::Group(group) => {
            for sequence in group.sequences() {
                for inner in &sequence.items {
                    learn(inner, known);
                }
            }
        }
    }
}
