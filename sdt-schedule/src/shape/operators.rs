//! Works out what the `precedence` tables mean for the operands and alternatives of their rules.
//!
//! Under `left "+"; left "*";` the levels are 0 and 1. In `E = E1 "+" E2`, the operand `E2` gets the floor 1: it may
//! take a `*`, and leaves a `+` to its caller.

use super::infixes::{Infixes, Tail};
use super::sets::{Rules, Sets};
use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::scheme::{
    Item, Mention, OccurrenceId, Precedence, Repeat, Rule, RuleId, Scheme, Sequence, SequenceId, Symbol, TokenId,
    TokenSet,
};
use crate::support::{BitSet, Map, Table, graph, id};
use crate::syntax::ast::Fixity;

id! {
    /// A `none` level of some table. Those of one table are numbered in a row.
    UnchainedId
}

/// The side table of precedence.
#[derive(Clone, Default)]
pub struct Operators {
    /// The occurrences of a rule with a table in itself, but for the left-recursive ones.
    pub operands: Map<OccurrenceId, Operand>,
    /// The rule and index of each `none` level.
    pub unchained: Table<UnchainedId, (RuleId, usize)>,
    /// The alternatives after which the operators of such a level cannot come.
    pub forbidding: Map<SequenceId, UnchainedId>,
    /// Whose table holds for the operators that follow a left-recursive rule: its own, or in a cycle that of a rule
    /// which it can be with nothing added.
    pub tables: Map<RuleId, RuleId>,
    /// For each rule with a table, what can follow an operand.
    pub infixes: Map<RuleId, Infixes>,
    /// The rules whose table keeps an operand from an operator that can follow it, which may cost them sentences.
    pub narrowing: BitSet<RuleId>,
}

/// What precedence says about an occurrence of a rule in itself.
#[derive(Clone, Default)]
pub struct Operand {
    /// The loosest level that it may take.
    pub floor: usize,
    /// The operators that may follow it without a conflict, since their level decides who takes them.
    pub decided_by_level: TokenSet,
}

impl Operators {
    /// Gives each operand its floor, and reports the operators that lack a level.
    pub fn new(rules: Rules<'_>, cycles: &Table<RuleId, Vec<RuleId>>, diagnostics: &mut Diagnostics) -> Self {
        let (scheme, mut operators) = (rules.scheme, Self::default());
        if scheme.rules.values().all(|rule| rule.precedence.is_none()) {
            return operators;
        }
        let sets = Sets::new(rules);
        for (id, rule) in scheme.rules.iter() {
            let Some(table) = &rule.precedence else { continue };
            operators.tables.insert(id, id);
            for (level, (fixity, _)) in table.levels.iter().enumerate() {
                if *fixity == Fixity::None {
                    operators.unchained.push((id, level));
                }
            }
            diagnostics.blame(Some(id));
            let mut applied = Applied { id, rule, table, scheme, sets: &sets, infixes: Infixes::default() };
            let tails: Vec<_> = rules.alternatives(id).iter().filter_map(|it| applied.described(it)).collect();
            applied.infixes = Infixes::new(table, &tails, cycles[id].len());
            for alternative in rules.alternatives(id) {
                applied.alternative(alternative, &mut operators, diagnostics);
            }
            operators.infixes.insert(id, applied.infixes);
        }
        diagnostics.blame(None);
        operators.spread_tables(rules, cycles, &sets);
        for rule in scheme.rules.ids() {
            for alternative in rules.alternatives(rule) {
                if alternative.leading_rule().is_some_and(|(leading, _)| cycles[rule].contains(&leading)) {
                    operators.forbid_after(alternative, rule, scheme, &sets, diagnostics);
                }
            }
        }
        operators
    }

    /// The id of a level, if its operators do not chain.
    pub fn unchained_id(&self, rule: RuleId, level: usize) -> Option<UnchainedId> {
        self.unchained.ids().find(|&id| self.unchained[id] == (rule, level))
    }

    /// The level of a left-recursive alternative, if its table has levels by name.
    pub fn level_of(&self, rule: RuleId, alternative: SequenceId) -> Option<usize> {
        self.infixes.get(&rule)?.levels.get(&alternative).copied()
    }

    /// In a cycle with `Operand = E`, an operator that follows `Operand` follows `E`.
    fn spread_tables(&mut self, rules: Rules<'_>, cycles: &Table<RuleId, Vec<RuleId>>, sets: &Sets) {
        let can_be = rules.leading(|rest| sets.can_be_empty(rest));
        let has_table = |rule: RuleId| rules.scheme.rules[rule].precedence.is_some();
        for (rule, cycle) in cycles.iter().filter(|&(rule, cycle)| cycle.len() > 1 && !has_table(rule)) {
            let mut nearest_first = graph::postorder(&can_be, [rule]).into_iter().rev();
            if let Some(owner) = nearest_first.find(|&other| has_table(other) && cycle.contains(&other)) {
                self.tables.insert(rule, owner);
            }
        }
    }

    /// Records that a left-recursive alternative of `rule` has an operator that does not chain, if it has.
    fn forbid_after(
        &mut self,
        alternative: &Sequence,
        rule: RuleId,
        scheme: &Scheme,
        sets: &Sets,
        diagnostics: &mut Diagnostics,
    ) {
        let Some((leading, at)) = alternative.leading_rule() else { return };
        let Some(&owner) = self.tables.get(&leading) else { return };
        let Some(table) = &scheme.rules[owner].precedence else { return };
        if let Some(&named) = table.named.get(&alternative.id) {
            if let Some(level) = self.unchained_id(owner, named) {
                self.forbidding.insert(alternative.id, level);
            }
            return;
        }
        let tokens = scheme.without_stand_ins(&sets.first_of(&alternative.items[at + 1..]));
        let unchained = |token| self.unchained_id(owner, table.level_after(token)?);
        let Some(level) = tokens.iter().find_map(unchained) else { return };
        if tokens.iter().all(|token| unchained(token) == Some(level)) {
            self.forbidding.insert(alternative.id, level);
        } else if (rule, leading) != (owner, owner) {
            // In the table's own rule, this is an error that has been reported.
            let tokens = scheme.spellings(&tokens);
            let problem = GrammarProblem::MixedLevels { alternative: alternative.text.clone(), tokens };
            diagnostics.warn(alternative.site, problem);
        }
    }
}

/// A table, with the rule that it is for.
struct Applied<'a> {
    id: RuleId,
    rule: &'a Rule,
    table: &'a Precedence,
    scheme: &'a Scheme,
    sets: &'a Sets,
    infixes: Infixes,
}

/// What can follow a point of an alternative, within it.
#[derive(Clone, Default)]
struct Rest {
    first: TokenSet,
    /// Those among them that do not merely start another operand.
    meant: TokenSet,
    /// Whether the point is at the alternative's right edge.
    can_be_empty: bool,
}

impl Applied<'_> {
    /// The items after the rule itself, if the alternative starts with that.
    fn tail<'s>(&self, alternative: &'s Sequence) -> Option<&'s [Item]> {
        let (leading, at) = alternative.leading_rule()?;
        (leading == self.id).then(|| &alternative.items[at + 1..])
    }

    fn has_right_edge(&self, alternative: &Sequence) -> bool {
        self.operands(alternative).iter().any(|(_, rest)| rest.can_be_empty)
    }

    fn described(&self, alternative: &Sequence) -> Option<Tail> {
        let Rest { first, meant, .. } = self.starting(self.tail(alternative)?);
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
        for (mention, rest) in self.operands(alternative) {
            let mut operand;
            if named.is_some() {
                // What follows an inner operand here does not narrow it, and so is not decided by level.
                operand = self.operand(&Rest { can_be_empty: rest.can_be_empty, ..Rest::default() }, edge_floor);
                operand.decided_by_level = &operand.decided_by_level - &rest.first;
            } else {
                operand = self.operand(&rest, edge_floor);
                operand.decided_by_level = &operand.decided_by_level - &(&rest.first & &self.infixes.named);
                self.warn_of_lost_operators(mention, &rest, edge_floor, diagnostics);
            }
            if operand.decided_by_level.intersects(&rest.first) {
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

    fn operand(&self, rest: &Rest, edge_floor: Option<usize>) -> Operand {
        let mut operand = match edge_floor {
            Some(floor) if rest.can_be_empty => Operand { floor, decided_by_level: self.infixes.all.clone() },
            _ => Operand::default(),
        };
        for token in rest.first.iter() {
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
        rest: &Rest,
        edge_floor: Option<usize>,
        diagnostics: &mut Diagnostics,
    ) {
        let floor = |rest: &Rest| self.operand(rest, edge_floor).floor;
        let meant_floor = floor(&Rest { first: rest.meant.clone(), ..rest.clone() });
        let lost = &self.table.operators_from(meant_floor) - &self.table.operators_from(floor(rest));
        let is_cause = |&token: &TokenId| self.infix_level(token).is_some_and(|level| level >= meant_floor);
        let causes: TokenSet = (&rest.first - &rest.meant).iter().filter(is_cause).collect();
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
    fn operands<'s>(&self, alternative: &'s Sequence) -> Vec<(&'s Mention, Rest)> {
        let (items, mut operands) = (self.tail(alternative).unwrap_or(&alternative.items), Vec::new());
        self.find_operands(items, Rest { can_be_empty: true, ..Rest::default() }, &mut operands);
        operands
    }

    fn find_operands<'s>(&self, items: &'s [Item], mut rest: Rest, operands: &mut Vec<(&'s Mention, Rest)>) {
        for item in items.iter().rev() {
            let own = self.starting(std::slice::from_ref(item));
            match item {
                Item::Symbol(mention) if mention.symbol == Symbol::Rule(self.id) => {
                    operands.push((mention, rest.clone()))
                }
                Item::Symbol(_) | Item::Statement(_) => {}
                Item::Group(group) => {
                    let again = match (&group.separator, group.repeat) {
                        (Some(separator), _) => self.starting(&separator.items),
                        (None, Repeat::Any | Repeat::Some) => own.clone(),
                        (None, Repeat::Once | Repeat::Optional) => Rest::default(),
                    };
                    for alternative in &group.alternatives {
                        self.find_operands(&alternative.items, again.or(&rest), operands);
                    }
                }
            }
            rest = if own.can_be_empty { own.or(&rest) } else { own };
        }
    }

    fn can_start_with_operand(&self, rule: RuleId) -> bool {
        self.scheme.without_stand_ins(&(&self.sets.first[self.id] - &self.sets.first[rule])).is_empty()
    }

    fn starting(&self, items: &[Item]) -> Rest {
        let mut meant = TokenSet::default();
        self.sets.left_corners(items, &mut |mention| match mention.symbol {
            Symbol::Token(token) => meant.insert(token),
            Symbol::Rule(rule) if self.can_start_with_operand(rule) => {}
            Symbol::Rule(rule) => meant.absorb(&self.sets.first[rule]),
        });
        Rest { first: self.sets.first_of(items), meant, can_be_empty: self.sets.can_be_empty(items) }
    }
}

impl Rest {
    /// What follows if these tokens may come, or else `later`.
    fn or(&self, later: &Self) -> Self {
        Self { first: &self.first | &later.first, meant: &self.meant | &later.meant, can_be_empty: later.can_be_empty }
    }
}
