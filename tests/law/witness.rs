//! Tells which features a translation went through. That a grammar has one does not show that an input reached it.

use crate::grammars::{Condition, Grammar, Item, Sequence, Statement, Suffix, Symbol, Tiebreak};
use crate::reference::Event;

type Features = Vec<(&'static str, bool)>;

/// The features of each alternative that the tree of an accepted input holds.
pub fn features(grammar: &Grammar, tree: &[Event<'_>], tokens: &[char]) -> Features {
    let (mut features, mut open, mut shifted) = (Vec::new(), Vec::new(), 0);
    let mut ended: Vec<&Sequence> = Vec::new();
    for event in tree {
        match *event {
            Event::Enter(item) => open.push(item),
            Event::Leave(_) => open.truncate(open.len() - 1),
            Event::Shift => shifted += 1,
            Event::End(sequence) => {
                let is_repeated = ended.iter().any(|&earlier| std::ptr::eq(earlier, sequence));
                let next = tokens.get(shifted).copied();
                let matched = Match { grammar, sequence, next, is_repeated };
                features.extend(matched.guard_features());
                features.extend(match open.last() {
                    None => matched.rule_features(0),
                    Some(Item { symbol: Symbol::Rule(rule), .. }) => matched.rule_features(*rule),
                    Some(group) => matched.group_features(group.suffix),
                });
                ended.push(sequence);
            }
            Event::Run(_) | Event::Ask(_) => {}
        }
    }
    features
}

/// The features of an error that `rule` must catch.
pub fn repair_features(grammar: &Grammar, rule: Option<usize>) -> Features {
    let is_in_cycle = rule.is_some_and(|rule| grammar.is_in_indirect_cycle(rule));
    let is_called = rule.is_some_and(|rule| is_called(grammar, rule));
    vec![
        ("an error that a known rule catches", rule.is_some()),
        ("`error` on a rule where a cycle is entered", is_in_cycle && is_called),
        ("`error` on a rule that is only a left corner", is_in_cycle && !is_called),
    ]
}

/// Whether the rule stands anywhere but at the start of an alternative of its cycle.
fn is_called(grammar: &Grammar, rule: usize) -> bool {
    let mentions = grammar.items().filter(|item| item.symbol == Symbol::Rule(rule)).count();
    let alternatives = grammar.cycle(rule).into_iter().flat_map(|member| &grammar.rules[member].alternatives);
    rule == 0 || mentions > alternatives.filter(|alternative| alternative.starts_with(rule)).count()
}

/// An alternative that has just been matched.
struct Match<'a> {
    grammar: &'a Grammar,
    sequence: &'a Sequence,
    /// The token after it.
    next: Option<char>,
    /// Whether the input has matched it before.
    is_repeated: bool,
}

impl Match<'_> {
    fn holds_life(&self) -> bool {
        self.sequence.items.iter().any(|item| item.suffix == Suffix::Once && self.grammar.has_life(&item.symbol))
    }

    fn guard_features(&self) -> Features {
        let (guard, two_pass) = (self.sequence.guard, self.grammar.two_pass);
        vec![
            ("a guard that reads `next.text`", matches!(guard, Some(Condition::Text(_)))),
            ("a guard that reads `next.span`", matches!(guard, Some(Condition::Position(_)))),
            ("a guard that reads the context", !two_pass && matches!(guard, Some(Condition::LogLength(_)))),
            ("a guard that reads an inherited attribute", matches!(guard, Some(Condition::Sum { .. }))),
            ("a guard in two passes", two_pass && guard.is_some()),
            ("a guard on an empty alternative", guard.is_some() && self.sequence.items.is_empty()),
        ]
    }

    fn group_features(&self, suffix: Suffix) -> Features {
        let written = match suffix {
            Suffix::Once => "",
            Suffix::Optional => "?",
            Suffix::Repeat { may_be_empty: true, separator: None, .. } => "*",
            Suffix::Repeat { may_be_empty: false, separator: None, .. } => "+",
            Suffix::Repeat { may_be_empty: true, .. } => "**",
            Suffix::Repeat { may_be_empty: false, .. } => "++",
        };
        let guarded = |wanted| self.sequence.guard.is_some() && written == wanted;
        let has_static = self.sequence.end.iter().any(|it| matches!(it, Statement::CountRuns(_)));
        let backtracks = self.grammar.tiebreak == Some(Tiebreak::Backtrack);
        let counts_again = has_static && self.is_repeated && !self.grammar.two_pass;
        vec![
            ("a guard in a plain group", guarded("")),
            ("a guard under `?`", guarded("?")),
            ("a guard under `*`", guarded("*")),
            ("a guard under `+`", guarded("+")),
            ("a guard under `**`", guarded("**")),
            ("a guard under `++`", guarded("++")),
            ("a static that a guarded `+` comes by twice", counts_again && guarded("+")),
            ("a static that a guarded `++` comes by twice", counts_again && guarded("++")),
            ("a static that a backtracking `+` comes by twice", counts_again && backtracks && written == "+"),
            ("a life in a group, in one pass", self.holds_life() && !self.grammar.two_pass),
            ("a life in a group, in two passes", self.holds_life() && self.grammar.two_pass),
            ("a life in a group, under `trace`", self.holds_life() && self.grammar.trace),
        ]
    }

    fn rule_features(&self, index: usize) -> Features {
        let (grammar, sequence) = (self.grammar, self.sequence);
        let is_left_recursive = grammar.corner(index, sequence).is_some();
        let is_indirect = is_left_recursive && grammar.is_in_indirect_cycle(index);
        let is_guarded = sequence.guard.is_some();
        let is_tail_call = sequence.is_tail_call(index) && !is_left_recursive;
        let mut features = vec![
            ("a guard on an alternative of a rule", is_guarded && !is_left_recursive),
            ("a guard on a left-recursive alternative", is_guarded && is_left_recursive),
            ("a guard in indirect left recursion", is_guarded && grammar.is_in_indirect_cycle(index)),
            ("indirect left recursion in a trial", is_indirect && grammar.rules[0].backtrack),
            ("`backtrack` on indirect left recursion", is_indirect && grammar.tiebreak == Some(Tiebreak::Backtrack)),
            ("a life across a tail call, in one pass", is_tail_call && self.holds_life() && !grammar.two_pass),
            ("a life across a tail call, in two passes", is_tail_call && self.holds_life() && grammar.two_pass),
            ("a life at each level of left recursion", is_left_recursive && self.is_repeated && self.holds_life()),
        ];
        features.extend(self.operator_features(index));
        features
    }

    fn operator_features(&self, index: usize) -> Features {
        let (grammar, sequence) = (self.grammar, self.sequence);
        let rule = &grammar.rules[index];
        let is_operator = rule.level_of(index, sequence).is_some();
        let mut inside = 1..sequence.items.len().saturating_sub(1);
        let is_closed_by_infix = inside.clone().any(|at| rule.closing_level(index, sequence, at).is_some());
        let has_inner = !rule.levels.is_empty() && inside.any(|at| sequence.items[at].symbol == Symbol::Rule(index));
        let barred = grammar.barred_after(index, sequence);
        let is_wanted = self.next.is_some_and(|token| barred.contains(&token));
        let is_moved_out = !barred.is_empty() && rule.operators_of.is_some();
        let shares_call = grammar.can_share_call(index, sequence);
        let is_tried = grammar.rules[0].backtrack;
        vec![
            ("a guard on an operator", is_operator && sequence.guard.is_some()),
            ("operators that share their call, in one pass", shares_call && !grammar.two_pass),
            ("operators that share their call, in two passes", shares_call && grammar.two_pass),
            ("an operand in brackets", has_inner && !is_operator),
            ("an inner operand of an operator", has_inner && is_operator && !is_closed_by_infix),
            ("an inner operand before an infix token", is_closed_by_infix),
            ("an inner operand before an infix token, in a trial", is_closed_by_infix && is_tried),
            ("a `none` operator that the caller wants next", is_wanted && !is_tried),
            ("a `none` operator that the caller wants next, in a trial", is_wanted && is_tried),
            ("a `none` operator in another rule of a cycle", is_moved_out && !is_tried),
            ("a `none` operator in another rule of a cycle, in a trial", is_moved_out && is_tried),
        ]
    }
}
