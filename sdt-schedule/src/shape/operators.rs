//! Works out what the `precedence` tables mean for the operands and alternatives of their rules.
//!
//! `operands` applies each table to its own rule. This adds the levels that do not chain, and the rules of a cycle that
//! have no table of their own.

use super::infixes::Infixes;
use super::operands;
use super::sets::{Rules, Sets};
use crate::diagnostics::{Diagnostics, GrammarProblem};
use crate::scheme::{OccurrenceId, RuleId, Scheme, Sequence, SequenceId, TokenSet};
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
            operands::apply_table(id, rules, cycles[id].len(), &sets, &mut operators, diagnostics);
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
