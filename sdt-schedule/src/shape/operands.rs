//! Applies one `precedence` table to its rule: gives each operator its level, and each operand its floor.
//!
//! Under `left "+"; left "*";` the levels are 0 and 1. In `E = E1 "+" E2`, the operand `E2` gets the floor 1: it may
//! take a `*`, and leaves a `+` to its caller.

use super::infixes::{Infixes, Tail};
use super::sets::{Rules, Sets};
use super::{Operand, Operators};
use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::scheme::{Item, Mention, Precedence, Repeat, Rule, RuleId, Scheme, Sequence, Symbol, TokenId, TokenSet};
use crate::syntax::ast::Fixity;

/// Enters the operands and infixes of a rule with a table, which is in a left-recursive cycle of this many rules.
pub fn apply_table(
    id: RuleId,
    rules: Rules<'_>,
    cycle: usize,
    sets: &Sets,
    operators: &mut Operators,
    diagnostics: &mut Diagnostics,
) {
    let rule = &rules.scheme.rules[id];
    let Some(table) = &rule.precedence else { return };
    let mut own = RuleWithTable { id, rule, table, scheme: rules.scheme, sets, infixes: Infixes::default() };
    let tails: Vec<_> = rules.alternatives(id).iter().filter_map(|it| own.as_tail(it)).collect();
    own.infixes = Infixes::new(table, &tails, cycle);
    for alternative in rules.alternatives(id) {
        own.alternative(alternative, operators, diagnostics);
    }
    operators.infixes.insert(id, own.infixes);
}

struct RuleWithTable<'a> {
    id: RuleId,
    rule: &'a Rule,
    table: &'a Precedence,
    scheme: &'a Scheme,
    sets: &'a Sets,
    infixes: Infixes,
}

/// What can follow a point of an alternative, within it.
#[derive(Clone, Default)]
struct Following {
    first: TokenSet,
    /// Those among them that do not merely start another operand.
    meant: TokenSet,
    /// Whether the point is at the alternative's right edge.
    can_be_empty: bool,
}

impl RuleWithTable<'_> {
    /// The items after the rule itself, if the alternative starts with that.
    fn tail<'s>(&self, alternative: &'s Sequence) -> Option<&'s [Item]> {
        let (leading, at) = alternative.leading_rule()?;
        (leading == self.id).then(|| &alternative.items[at + 1..])
    }

    /// Whether an alternative can end in an operand.
    fn has_right_edge(&self, alternative: &Sequence) -> bool {
        self.operands(alternative).iter().any(|(_, following)| following.can_be_empty)
    }

    fn as_tail(&self, alternative: &Sequence) -> Option<Tail> {
        let Following { first, meant, .. } = self.starting(self.tail(alternative)?);
        Some(Tail { id: alternative.id, operand_tokens: &first - &meant, tokens: first })
    }

    fn alternative(&self, alternative: &Sequence, operators: &mut Operators, diagnostics: &mut Diagnostics) {
        let is_operator = self.tail(alternative).is_some() || self.has_right_edge(alternative);
        let named = self.table.named.get(&alternative.id).copied();
        if named.is_some() && !is_operator && alternative.optional_start.is_none() {
            let (rule, text) = (self.rule.written_name().to_owned(), alternative.text.clone());
            diagnostics.error(alternative.site, GrammarProblem::LevelWithoutOperand { alternative: text, rule });
        }
        let level = if is_operator { named.or_else(|| self.level(alternative, diagnostics)) } else { None };
        let edge_floor = level.map(|level| if self.table.levels[level].0 == Fixity::Right { level } else { level + 1 });
        for (mention, following) in self.operands(alternative) {
            let mut operand;
            if named.is_some() {
                // What follows an inner operand here does not narrow it, and so is not decided by level.
                operand = self
                    .operand(&Following { can_be_empty: following.can_be_empty, ..Following::default() }, edge_floor);
                operand.decided_by_level = &operand.decided_by_level - &following.first;
            } else {
                operand = self.operand(&following, edge_floor);
                operand.decided_by_level = &operand.decided_by_level - &(&following.first & &self.infixes.named);
                self.warn_of_lost_operators(mention, &following, edge_floor, diagnostics);
            }
            if operand.decided_by_level.intersects(&following.first) {
                operators.narrowing.insert(self.id);
            }
            operators.operands.insert(mention.occurrence, operand);
        }
    }

    /// The level that its tokens give an alternative.
    fn level(&self, alternative: &Sequence, diagnostics: &mut Diagnostics) -> Option<usize> {
        let tail = self.tail(alternative);
        let level_of =
            |token| if tail.is_some() { self.table.level_after(token) } else { self.table.level_before(token) };
        let tokens = self.sets.first_of(tail.unwrap_or(&alternative.items));
        let level = tokens.iter().find_map(level_of);
        if tokens.iter().any(|token| self.scheme.is_stand_in(token)) {
            return level;
        }
        let lacking: TokenSet = tokens.iter().filter(|&token| level_of(token).is_none()).collect();
        let (rule, text) = (self.rule.written_name().to_owned(), alternative.text.clone());
        if !lacking.is_empty() && (level.is_some() || self.needs_level(alternative, &tokens)) {
            let (tokens, is_prefix) = (self.scheme.spellings(&lacking), tail.is_none());
            diagnostics.error(alternative.site, GrammarProblem::NoLevel { rule, alternative: text, tokens, is_prefix });
        } else if tokens.iter().any(|token| level_of(token) != level) {
            let tokens = self.scheme.spellings(&tokens);
            diagnostics.error(alternative.site, GrammarProblem::MixedLevels { alternative: text, tokens });
        }
        level
    }

    /// Whether an operator without a level is ambiguous, with nothing else to settle that.
    fn needs_level(&self, alternative: &Sequence, tokens: &TokenSet) -> bool {
        let is_greedy = |token: TokenId| self.rule.greedy.iter().any(|&(greedy, _)| greedy == token);
        let mut others = self.rule.alternatives.iter();
        if self.rule.backtrack.is_some() || self.scheme.may_search(self.id) || alternative.guard.is_some() {
            false
        } else if self.tail(alternative).is_some() {
            !tokens.iter().all(is_greedy) && others.any(|other| self.has_right_edge(other))
        } else {
            others.filter_map(|other| self.tail(other)).any(|tail| !self.sets.first_of(tail).iter().all(is_greedy))
        }
    }

    fn infix_level(&self, token: TokenId) -> Option<usize> {
        self.table.level_after(token).filter(|&level| self.table.levels[level].0 != Fixity::Postfix)
    }

    /// An operand leaves to its alternative the infix operators that follow it there, and all looser ones. At the right
    /// edge it has at least the `edge_floor` that the alternative's own level gives.
    fn operand(&self, following: &Following, edge_floor: Option<usize>) -> Operand {
        let mut operand = match edge_floor {
            Some(floor) if following.can_be_empty => Operand { floor, decided_by_level: self.infixes.all.clone() },
            _ => Operand::default(),
        };
        for token in following.first.iter() {
            if let Some(level) = self.infix_level(token) {
                operand.floor = operand.floor.max(level + 1);
                operand.decided_by_level.insert(token);
            }
        }
        // Floors with only prefix levels between them mean the same, and must be equal to share a prefix.
        let is_only_prefix = |level: usize| {
            self.table.levels[level].0 == Fixity::Prefix && self.infixes.levels.values().all(|&used| used != level)
        };
        while operand.floor > 0 && is_only_prefix(operand.floor - 1) {
            operand.floor -= 1;
        }
        operand
    }

    /// In `"[" E* "]"`, a `-` that starts the next item counts as the infix token, and that raises the floor.
    fn warn_of_lost_operators(
        &self,
        mention: &Mention,
        following: &Following,
        edge_floor: Option<usize>,
        diagnostics: &mut Diagnostics,
    ) {
        let floor = |following: &Following| self.operand(following, edge_floor).floor;
        let meant_floor = floor(&Following { first: following.meant.clone(), ..following.clone() });
        let lost = &self.table.operators_from(meant_floor) - &self.table.operators_from(floor(following));
        let is_cause = |&token: &TokenId| self.infix_level(token).is_some_and(|level| level >= meant_floor);
        let causes: TokenSet = (&following.first - &following.meant).iter().filter(is_cause).collect();
        if !lost.is_empty() {
            let problem = GrammarProblem::OperandLosesOperators {
                operand: self.scheme.occurrence_name(mention.occurrence).to_owned(),
                causes: self.scheme.spellings(&causes),
                lost: self.scheme.spellings(&lost),
            };
            diagnostics.warn(self.scheme.occurrences[mention.occurrence].site, problem);
        }
    }

    /// The occurrences of the rule in an alternative, but for a leading one, each with what can follow it there.
    fn operands<'s>(&self, alternative: &'s Sequence) -> Vec<(&'s Mention, Following)> {
        let (items, mut operands) = (self.tail(alternative).unwrap_or(&alternative.items), Vec::new());
        self.find_operands(items, Following { can_be_empty: true, ..Following::default() }, &mut operands);
        operands
    }

    /// Goes from right to left, with what follows the items.
    fn find_operands<'s>(
        &self,
        items: &'s [Item],
        mut following: Following,
        operands: &mut Vec<(&'s Mention, Following)>,
    ) {
        for item in items.iter().rev() {
            let own = self.starting(std::slice::from_ref(item));
            match item {
                Item::Symbol(mention) if mention.symbol == Symbol::Rule(self.id) => {
                    operands.push((mention, following.clone()))
                }
                Item::Symbol(_) | Item::Statement(_) => {}
                Item::Group(group) => {
                    let again = match (&group.separator, group.repeat) {
                        (Some(separator), _) => self.starting(&separator.items),
                        (None, Repeat::Any | Repeat::Some) => own.clone(),
                        (None, Repeat::Once | Repeat::Optional) => Following::default(),
                    };
                    for alternative in &group.alternatives {
                        self.find_operands(&alternative.items, again.or(&following), operands);
                    }
                }
            }
            following = if own.can_be_empty { own.or(&following) } else { own };
        }
    }

    /// Whether a rule can start with every token that an operand can.
    fn can_start_with_operand(&self, rule: RuleId) -> bool {
        self.scheme.without_stand_ins(&(&self.sets.first[self.id] - &self.sets.first[rule])).is_empty()
    }

    /// What follows a point that has just these items behind it.
    fn starting(&self, items: &[Item]) -> Following {
        let mut meant = TokenSet::default();
        self.sets.left_corners(items, &mut |mention| match mention.symbol {
            Symbol::Token(token) => meant.insert(token),
            Symbol::Rule(rule) if self.can_start_with_operand(rule) => {}
            Symbol::Rule(rule) => meant.absorb(&self.sets.first[rule]),
        });
        Following { first: self.sets.first_of(items), meant, can_be_empty: self.sets.can_be_empty(items) }
    }
}

impl Following {
    /// What follows if these tokens may come, or else `later`.
    fn or(&self, later: &Self) -> Self {
        Self { first: &self.first | &later.first, meant: &self.meant | &later.meant, can_be_empty: later.can_be_empty }
    }
}
