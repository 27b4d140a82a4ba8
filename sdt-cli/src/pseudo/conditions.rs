//! When each arm of a choice is taken.

use std::collections::BTreeMap;

use sdt_core::plan::{Arm, Decided, Decision, Parser, Point};
use sdt_core::scheme::TokenSet;

use super::names::Names;

/// Any of some cases, each with the coming tokens and what else must hold.
#[derive(Clone, Default)]
pub struct Condition(Vec<(TokenSet, String)>);

impl Condition {
    pub fn add(&mut self, tokens: &TokenSet, also: &str) {
        match self.0.iter_mut().find(|(_, known)| known == also) {
            Some((known, _)) => known.absorb(tokens),
            None => self.0.push((tokens.clone(), also.to_owned())),
        }
    }

    /// The condition that any of these holds.
    pub fn any<'a>(conditions: impl Iterator<Item = &'a Self>) -> Self {
        let mut any = Self::default();
        for (tokens, also) in conditions.flat_map(|condition| &condition.0) {
            any.add(tokens, also);
        }
        any
    }

    /// Whether the coming token alone settles it.
    pub fn is_plain(&self) -> bool {
        self.0.iter().all(|(_, also)| also.is_empty())
    }

    pub fn text(&self, names: &Names<'_>) -> String {
        let case = |(tokens, also): &(TokenSet, String)| format!("next in {}{also}", names.set(tokens));
        self.0.iter().map(case).collect::<Vec<_>>().join(" or ")
    }
}

/// The arms of a decision by their indices, in the order in which their conditions are asked.
pub fn in_order(point: Point, arms: &[Arm], parser: &Parser, names: &Names<'_>) -> Vec<(usize, Condition)> {
    let (network, decided) = (&parser.network, &parser.decisions.choices[&point.id]);
    let mut conditions = vec![Condition::default(); point.options];
    for (arm, tokens) in &decided.guards {
        let guard = arms[*arm].guard.as_ref().map(|guard| format!(" and ({})", names.guard(guard)));
        conditions[*arm].add(tokens, &guard.unwrap_or_default());
    }
    for (tokens, decision) in &decided.cases {
        add_cases(decision, tokens, "", &mut conditions, names);
    }
    let last = if let Decision::Arm(arm) = decided.otherwise { Some(arm) } else { None };
    let starts = network.arms(network.forks[&point.id]);
    for (arm, condition) in conditions.iter_mut().enumerate() {
        // The generated code takes an empty arm on any token that no other wants, which only delays an error.
        if last == Some(arm) || condition.0.is_empty() {
            *condition = Condition(vec![(network.guide(starts[arm]), String::new())]);
        }
        if last != Some(arm) {
            add_level(condition, arm, decided);
        }
    }
    let mut order: Vec<_> = conditions.into_iter().enumerate().collect();
    order.sort_by_key(|&(arm, _)| (arms[arm].guard.is_none(), last == Some(arm)));
    order
}

/// Adds the cases of a decision that is made on some coming tokens, where `also` holds.
fn add_cases(decision: &Decision, tokens: &TokenSet, also: &str, conditions: &mut [Condition], names: &Names<'_>) {
    let mut add_each = |arms: &[usize], test: &str| {
        for &arm in arms {
            conditions[arm].add(tokens, &format!("{also}{test}"));
        }
    };
    match decision {
        Decision::Arm(arm) => add_each(&[*arm], ""),
        Decision::Trial(arms) => add_each(arms, " and a trial of this way succeeds"),
        Decision::Search(arms) => add_each(arms, " and the rest can be parsed this way"),
        Decision::Tried { then, .. } => add_cases(then, tokens, also, conditions, names),
        Decision::Fail | Decision::FailAhead { .. } => {}
        Decision::Peek { depth, cases, otherwise } => {
            // Cases may differ only in what they note for an error.
            let (mut all, mut merged) = (TokenSet::default(), BTreeMap::<_, TokenSet>::new());
            for (later, next) in cases {
                all.absorb(later);
                let next = if let Decision::Tried { then, .. } = next { &**then } else { next };
                merged.entry(next).or_default().absorb(later);
            }
            for (next, later) in merged {
                let also = format!("{also} and next[{depth}] in {}", names.set(&later));
                add_cases(next, tokens, &also, conditions, names);
            }
            let also = format!("{also} and next[{depth}] not in {}", names.set(&all));
            add_cases(otherwise, tokens, &also, conditions, names);
        }
    }
}

/// An operator is only taken by a call whose floor is not above its level.
fn add_level(condition: &mut Condition, arm: usize, decided: &Decided) {
    let late = decided.late_levels.iter().find(|(late, _)| *late == arm).map(|(_, level)| level);
    for (tokens, also) in &mut condition.0 {
        let level = late.or_else(|| decided.levels.iter().find(|level| level.tokens.intersects(tokens)));
        if let Some(highest) = level.and_then(|level| level.highest_floor) {
            *also += &format!(" and floor <= {highest}");
        }
    }
}
