//! Finds a fix for a conflict by trying it: each is put into a copy of the scheme, whose parser is built again.
//!
//! No fix costs the grammar a sentence. `#[search]` needs no trying, since it settles every choice of its rule.

use std::rc::Rc;

use super::search::{Evidence, evidence};
use super::{Explainer, Place, places};
use crate::diagnostics::{Diagnostics, Fix};
use crate::grammar::Grammar;
use crate::limits;
use crate::plan::stops::Stops;
use crate::plan::{Decisions, Origin, Parser};
use crate::scheme::{Item, Precedence, RuleId, Scheme, Sequence, Symbol, TokenSet};
use crate::shape::sets::Sets;
use crate::shape::{Operators, Shape};
use crate::support::Map;
use crate::syntax::ast::Fixity;

// To build and decide a node of the network costs about as much as one step of a search.
/// How many nodes cost one step when a parser is only looked through.
const NODES_PER_LOOK: usize = 16;
/// How many states of a lookahead cost one step.
const STATES_PER_STEP: usize = 4;

/// A declaration to add.
#[derive(Clone, PartialEq)]
pub enum Change {
    TwoPass,
    Lookahead(usize),
    Greedy(RuleId, TokenSet),
    Search(RuleId),
    Precedence(RuleId, Vec<(Fixity, TokenSet)>),
}

/// A change, and the parser that it gives if it is legal.
pub type Attempt = (Change, Option<Rc<Parser>>);

/// Changes that together settle a conflict.
pub struct Remedy {
    pub changes: Vec<Change>,
    /// The parser that they give, if that had to be built.
    pub parser: Option<Rc<Parser>>,
}

impl Remedy {
    fn search(rule: RuleId) -> Self {
        Self { changes: vec![Change::Search(rule)], parser: None }
    }
}

impl Change {
    pub fn worded(&self, scheme: &Scheme) -> Fix {
        let name = |rule: &RuleId| scheme.rules[*rule].written_name().to_owned();
        match self {
            Self::TwoPass => Fix::TwoPass,
            Self::Lookahead(tokens) => Fix::Lookahead(*tokens),
            Self::Greedy(rule, tokens) => Fix::Greedy { rule: name(rule), tokens: scheme.spellings(tokens) },
            Self::Search(rule) => Fix::Search {
                rule: name(rule),
                beside_backtrack: scheme.rules.values().any(|it| it.backtrack.is_some()),
            },
            Self::Precedence(rule, levels) => {
                let levels = levels.iter().map(|(fixity, tokens)| (*fixity, scheme.spellings(tokens))).collect();
                Fix::Precedence { rule: name(rule), levels }
            }
        }
    }

    /// The scheme and its shape after the change, unless that is illegal. A change to a generic rule is to all
    /// instances.
    fn applied(&self, grammar: Grammar<'_>) -> Option<(Scheme, Shape)> {
        let (mut scheme, mut shape) = (grammar.scheme.clone(), grammar.shape.clone());
        let span = scheme.header.name.span();
        match self {
            Self::TwoPass if needs_actions_to_parse(&scheme) => return None,
            Self::TwoPass => scheme.options.two_pass = true,
            Self::Lookahead(tokens) => scheme.options.lookahead = *tokens,
            Self::Greedy(rule, tokens) => {
                for rule in scheme.instances_like(*rule) {
                    scheme.rules[rule].greedy.extend(tokens.iter().map(|token| (token, span)));
                }
            }
            Self::Search(rule) => scheme.rules[*rule].search = Some(span),
            Self::Precedence(rule, levels) => {
                let changed = scheme.instances_like(*rule);
                for &rule in &changed {
                    scheme.rules[rule].precedence =
                        Some(Precedence { span, levels: levels.clone(), named: Map::new(), expected: None });
                }
                let mut diagnostics = Diagnostics::default();
                shape.operators = Operators::new(shape.rules(&scheme), &shape.cycles, &mut diagnostics);
                let spoilt = &diagnostics.faulty_rules() | &shape.operators.narrowing;
                if changed.into_iter().any(|rule| spoilt.contains(rule)) {
                    return None;
                }
            }
        }
        Some((scheme, shape))
    }
}

/// Whether a guard reads an attribute, or a condition may read what actions change.
fn needs_actions_to_parse(scheme: &Scheme) -> bool {
    let reads = |sequence: &&Sequence| sequence.guard.as_ref().is_some_and(|guard| !guard.code.uses().is_empty());
    scheme.rules.values().any(|rule| rule.alternatives.iter().any(|it| it.sequences().iter().any(reads)))
        || scheme.conditions().any(|(_, it)| !scheme.context_read_by(&it.guard.code).is_empty())
}

impl Explainer<'_> {
    /// The fixes that fit a conflict and settle it.
    pub(super) fn remedies(&mut self, place: &Place<'_>, evidence: &Evidence, actions_differ: bool) -> Vec<Remedy> {
        let mut remedies = Vec::new();
        if actions_differ {
            remedies.extend(self.two_passes(place));
        }
        remedies.extend(self.declaration(place, evidence));
        if remedies.is_empty() {
            remedies.push(Remedy::search(place.rule));
        }
        remedies
    }

    /// A table, more lookahead or `#[greedy]`, if one of them settles a conflict.
    fn declaration(&mut self, place: &Place<'_>, evidence: &Evidence) -> Option<Remedy> {
        if evidence.is_ambiguous {
            self.precedence(place).or_else(|| self.greedy(place))
        } else if place.conflict.gave_up {
            None
        } else {
            // In a large grammar, even a dangling `else` may lie too deep for two trees to be found.
            self.lookahead(place).or_else(|| self.greedy(place))
        }
    }

    /// Sharing a prefix in two passes, and what it takes to settle the choice after that.
    fn two_passes(&mut self, place: &Place<'_>) -> Option<Remedy> {
        let parser = self.rebuilt(&Change::TwoPass)?;
        let all = places(&parser, self.written);
        let is_ours = |it: &&Place<'_>| it.key.iter().any(|way| place.key.contains(way)) && self.is_left(it, place);
        let Some(left) = all.iter().find(is_ours) else {
            return Some(Remedy { changes: vec![Change::TwoPass], parser: Some(parser.clone()) });
        };
        let (scheme, _) = Change::TwoPass.applied(self.grammar)?;
        let grammar = Grammar { scheme: &scheme, ..self.grammar };
        let mut explainer = Explainer::new(&parser, grammar, self.written, &all, self.budget);
        let evidence = evidence(left.conflict, &explainer);
        let mut remedy = explainer.declaration(left, &evidence).unwrap_or_else(|| Remedy::search(left.rule));
        remedy.changes.insert(0, Change::TwoPass);
        Some(remedy)
    }

    /// The least lookahead that settles it, which a parser with the most tells.
    fn lookahead(&mut self, place: &Place<'_>) -> Option<Remedy> {
        let farthest = self.verified(Change::Lookahead(limits::LOOKAHEAD), place)?.parser?;
        self.verified(Change::Lookahead(farthest.decisions.choices.get(&place.point.id)?.lookahead), place)
    }

    fn precedence(&mut self, place: &Place<'_>) -> Option<Remedy> {
        match place.point.origin {
            Origin::Tails(rule) if self.grammar.scheme.rules[rule].precedence.is_none() => {
                self.verified(Change::Precedence(rule, levels(rule, self.grammar)), place)
            }
            _ => None,
        }
    }

    /// Going on, if that is harmless at each choice that it changes.
    fn greedy(&mut self, place: &Place<'_>) -> Option<Remedy> {
        let Decisions { choices, conflicts, .. } = &self.parser.decisions;
        let decided = &choices[&place.point.id];
        let stop = place.conflict.arms.into_iter().find(|arm| decided.empty_arms.contains(arm))?;
        let alike = conflicts.iter().filter(|it| it.choice == place.point.id && it.arms.contains(&stop));
        let tokens = &alike.fold(TokenSet::default(), |tokens, it| &tokens | &it.tokens) & decided.first.all();
        let network = &self.parser.network;
        let mut stops = Stops::new(&self.parser.plan, network);
        if !stops.harmless(network.forks[&place.point.id]).intersects(&tokens) {
            return None;
        }
        let remedy = self.verified(Change::Greedy(place.rule, tokens), place)?;
        let changed = &remedy.parser.as_ref()?.decisions.choices;
        for ((id, before), after) in choices.iter().zip(changed.values()) {
            let taken = &after.greedy - &before.greedy;
            if !taken.is_empty() && !(&taken - &stops.harmless(network.forks[id])).is_empty() {
                return None;
            }
        }
        Some(remedy)
    }

    /// The change, if it settles a conflict and brings its rule no new one.
    fn verified(&mut self, change: Change, place: &Place<'_>) -> Option<Remedy> {
        let parser = self.rebuilt(&change)?;
        let is_open = places(&parser, self.written).iter().any(|it| it.rule == place.rule && self.is_left(it, place));
        (!is_open).then(|| Remedy { changes: vec![change], parser: Some(parser) })
    }

    /// Whether a conflict of a rebuilt parser is the one to be fixed, or a new one.
    fn is_left(&self, rebuilt: &Place<'_>, place: &Place<'_>) -> bool {
        rebuilt.key == place.key || !self.known.contains(&rebuilt.key)
    }

    /// The parser after a change, unless that is illegal or the budget is spent.
    fn rebuilt(&mut self, change: &Change) -> Option<Rc<Parser>> {
        let nodes = self.parser.network.nodes.len();
        if !self.budget.spend(nodes / NODES_PER_LOOK) {
            return None;
        }
        if let Some((_, parser)) = self.attempts.iter().find(|(tried, _)| tried == change) {
            return parser.clone();
        }
        self.budget.spend(nodes);
        let parser = self.build(change).map(Rc::new);
        self.attempts.push((change.clone(), parser.clone()));
        parser
    }

    fn build(&self, change: &Change) -> Option<Parser> {
        let (scheme, shape) = change.applied(self.grammar)?;
        let parser = Parser::new(Grammar { scheme: &scheme, shape: &shape, ..self.grammar }).ok()?;
        self.budget.spend(parser.decisions.work / STATES_PER_STEP);
        (parser.guards_in_trials().len() <= self.parser.guards_in_trials().len()).then_some(parser)
    }
}

/// A level for each operator of a rule, in written order: the infix ones, then prefix, then postfix.
fn levels(rule: RuleId, Grammar { scheme, shape, .. }: Grammar<'_>) -> Vec<(Fixity, TokenSet)> {
    let sets = Sets::new(shape.rules(scheme));
    let operator = |alternative: &Sequence| {
        let last = alternative.items.iter().rfind(|item| item.occurrence().is_some());
        let has_right_operand = matches!(last, Some(Item::Symbol(it)) if it.symbol == Symbol::Rule(rule));
        let (fixity, start) = match alternative.leading_rule().filter(|&(leading, _)| leading == rule) {
            Some((_, at)) => (if has_right_operand { Fixity::Left } else { Fixity::Postfix }, at + 1),
            None => (has_right_operand.then_some(Fixity::Prefix)?, 0),
        };
        Some((fixity, sets.first_of(&alternative.items[start..])))
    };
    let written: Vec<_> = scheme.rules[rule].alternatives.iter().filter_map(operator).collect();
    let mut levels = Vec::new();
    let mut before = TokenSet::default();
    let mut after = TokenSet::default();
    for wanted in [Fixity::Left, Fixity::Prefix, Fixity::Postfix] {
        // A token has one level before an operand and one after.
        let placed = if wanted == Fixity::Prefix { &mut before } else { &mut after };
        for (fixity, tokens) in &written {
            let fresh = tokens - placed;
            if *fixity == wanted && !fresh.is_empty() {
                placed.absorb(&fresh);
                levels.push((wanted, fresh));
            }
        }
    }
    levels
}
