//! Applies the `precedence` tables to their rules.
//!
//! Afterwards each operand knows the loosest level that it may take.

use super::sets::Sets;
use super::{Item, Mention, Operand, Precedence, Repeat, Rule, RuleId, Scheme, Sequence, Symbol, TokenId, TokenSet};
use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::syntax::ast::Fixity;

/// Gives each operand its floor, and reports the operators that lack a level.
pub fn apply(scheme: &mut Scheme, diagnostics: &mut Diagnostics) {
    if scheme.rules.values().all(|rule| rule.precedence.is_none()) {
        return;
    }
    let sets = Sets::new(scheme);
    for id in scheme.rules.ids() {
        let rule = &scheme.rules[id];
        let Some(table) = rule.precedence.as_ref().filter(|_| rule.stand_in.is_none()) else { continue };
        let operators = Operators { id, rule, table, scheme, sets: &sets };
        let problems = diagnostics.count();
        let mut alternatives = rule.alternatives.clone();
        alternatives.iter_mut().for_each(|alternative| operators.alternative(alternative, diagnostics));
        let rule = &mut scheme.rules[id];
        rule.alternatives = alternatives;
        rule.faulty |= diagnostics.count() > problems;
    }
}

struct Operators<'a> {
    id: RuleId,
    rule: &'a Rule,
    table: &'a Precedence,
    scheme: &'a Scheme,
    sets: &'a Sets,
}

/// What can follow a point of an alternative, within it.
#[derive(Clone)]
struct Rest {
    first: TokenSet,
    can_be_empty: bool,
}

impl Operators<'_> {
    /// The index of the item after the rule itself, if the alternative starts with that.
    fn tail(&self, alternative: &Sequence) -> Option<usize> {
        alternative.leading_rule().filter(|&(rule, _)| rule == self.id).map(|(_, at)| at + 1)
    }

    fn has_right_edge(&self, alternative: &Sequence) -> bool {
        let mut found = false;
        self.operands(&mut alternative.clone(), &mut |_, rest| found |= rest.can_be_empty);
        found
    }

    fn alternative(&self, alternative: &mut Sequence, diagnostics: &mut Diagnostics) {
        let tail = self.tail(alternative);
        let level = if tail.is_some() || self.has_right_edge(alternative) {
            self.level(alternative, diagnostics)
        } else {
            None
        };
        let fixity = level.map(|level| self.table.levels[level].0);
        alternative.unchained = level.filter(|_| fixity == Some(Fixity::None));
        let edge_floor = level.map(|level| if fixity == Some(Fixity::Right) { level } else { level + 1 });
        self.operands(alternative, &mut |mention, rest| mention.operand = self.operand(rest, edge_floor));
    }

    fn level(&self, alternative: &Sequence, diagnostics: &mut Diagnostics) -> Option<usize> {
        let tail = self.tail(alternative);
        let level_of =
            |token| if tail.is_some() { self.table.level_after(token) } else { self.table.level_before(token) };
        let tokens = self.sets.first_of(&alternative.items[tail.unwrap_or(0)..]);
        let level = tokens.iter().find_map(level_of);
        let others: TokenSet = tokens.iter().filter(|&token| level_of(token) != level).collect();
        let lacking: TokenSet = tokens.iter().filter(|&token| level_of(token).is_none()).collect();
        let (rule, text) = (self.rule.name.text.clone(), alternative.text.clone());
        if tokens.iter().any(|token| self.scheme.tokens[token].stand_in) {
            return level;
        }
        if !lacking.is_empty() && (level.is_some() || self.needs_level(alternative, &tokens)) {
            let (tokens, is_prefix) = (self.scheme.spellings(&lacking), tail.is_none());
            diagnostics.error(alternative.site, GrammarProblem::NoLevel { rule, alternative: text, tokens, is_prefix });
        } else if !others.is_empty() {
            let tokens = self.scheme.spellings(&tokens);
            diagnostics.error(alternative.site, GrammarProblem::MixedLevels { alternative: text, tokens });
        }
        level
    }

    /// Whether an operator without a level is ambiguous, with nothing else to settle that.
    fn needs_level(&self, alternative: &Sequence, tokens: &TokenSet) -> bool {
        let is_greedy = |token: TokenId| self.rule.greedy.iter().any(|&(greedy, _)| greedy == token);
        let mut others = self.rule.alternatives.iter();
        if self.rule.backtrack.is_some() || alternative.guard.is_some() {
            false
        } else if self.tail(alternative).is_some() {
            !tokens.iter().all(is_greedy) && others.any(|other| self.has_right_edge(other))
        } else {
            others.any(|other| {
                self.tail(other).is_some_and(|at| !self.sets.first_of(&other.items[at..]).iter().all(is_greedy))
            })
        }
    }

    fn operand(&self, rest: &Rest, edge_floor: Option<usize>) -> Operand {
        let mut operand = Operand::default();
        if let Some(floor) = edge_floor.filter(|_| rest.can_be_empty) {
            operand = Operand { floor, settled: self.table.operators_from(0) };
        }
        for token in rest.first.iter() {
            if let Some(level) =
                self.table.level_after(token).filter(|&level| self.table.levels[level].0 != Fixity::Postfix)
            {
                operand.floor = operand.floor.max(level + 1);
                operand.settled.insert(token);
            }
        }
        // Floors with only prefix levels between them mean the same, and must be equal to share a prefix.
        let skipped =
            self.table.levels[..operand.floor].iter().rev().take_while(|(fixity, _)| *fixity == Fixity::Prefix);
        operand.floor -= skipped.count();
        operand
    }

    /// Visits the occurrences of the rule in an alternative, but for a leading one.
    fn operands(&self, alternative: &mut Sequence, visitor: &mut impl FnMut(&mut Mention, &Rest)) {
        let start = self.tail(alternative).unwrap_or(0);
        self.visit(&mut alternative.items[start..], Rest { first: TokenSet::default(), can_be_empty: true }, visitor);
    }

    fn visit(&self, items: &mut [Item], mut rest: Rest, visitor: &mut impl FnMut(&mut Mention, &Rest)) {
        for item in items.iter_mut().rev() {
            let own = std::slice::from_ref(&*item);
            let (first, can_be_empty) = (self.sets.first_of(own), self.sets.can_be_empty(own));
            match item {
                Item::Symbol(mention) if mention.symbol == Symbol::Rule(self.id) => visitor(mention, &rest),
                Item::Group(group) => {
                    let again = match (&group.separator, group.repeat) {
                        (Some(separator), _) => self.sets.first_of(&separator.items),
                        (None, Repeat::Any | Repeat::Some) => first.clone(),
                        (None, Repeat::Once | Repeat::Optional) => TokenSet::default(),
                    };
                    let after = Rest { first: &rest.first | &again, ..rest };
                    group.alternatives.iter_mut().for_each(|it| self.visit(&mut it.items, after.clone(), visitor));
                }
                _ => {}
            }
            rest =
                if can_be_empty { Rest { first: &rest.first | &first, ..rest } } else { Rest { first, can_be_empty } };
        }
    }
}
