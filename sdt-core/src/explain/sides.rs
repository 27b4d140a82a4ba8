//! Tells what the arms of a conflict are in the grammar as written.

use crate::diagnostics::{Side, Site};
use crate::plan::{Arm, Choice, Origin, Step, visit};
use crate::scheme::{Item, RuleId, Scheme, Sequence};
use crate::support::Id;

/// Whether the arm is the way out of a suffix or of a left-recursive rule.
pub fn stops(choice: &Choice, arm: usize) -> bool {
    let is_last = arm + 1 == choice.arms.len();
    match choice.origin {
        Origin::Alternatives => false,
        Origin::Suffix => is_last,
        Origin::Tails(_) => is_last && matches!(choice.arms[arm].steps[..], [] | [Step::Exit]),
    }
}

/// How the two arms are named, and where the report stands. Each is given by the alternative that it leads to.
pub fn name(choice: &Choice, second: usize, [a, b]: [&Arm; 2]) -> ([Side; 2], Site) {
    match (stops(choice, second), choice.origin) {
        (false, _) => ([a, b].map(|arm| Side::Alternative(arm.text.clone())), b.site),
        (true, Origin::Suffix) => ([Side::GoingOn(b.text.clone()), Side::Stopping], b.site),
        (true, _) => ([Side::GoingOn(a.text.clone()), Side::Stopping], a.site),
    }
}

/// What an arm first parses, without its actions. Arms that agree in it were kept apart by their actions alone.
pub fn opening(arm: &Arm) -> Vec<[usize; 3]> {
    let outline = |step| {
        let mut outline = Vec::new();
        visit(std::slice::from_ref(step), &mut |step| match step {
            Step::Token(token, _) => outline.push([0, token.index(), 0]),
            // The call of a stage has no floor, and is no part of the text.
            Step::Call(call) => outline.extend(call.floor.map(|floor| [1, call.function.index(), floor])),
            Step::Choice(choice) => outline.push([2, choice.arms.len(), 0]),
            Step::Loop(_) => outline.push([3, 0, 0]),
            _ => {}
        });
        outline
    };
    arm.steps.iter().map(outline).find(|outline| !outline.is_empty()).unwrap_or_default()
}

/// The rule where an arm is written. In a left-recursive cycle, each rule's parser has the arms of all.
pub fn owner(parsed: RuleId, arm: &Arm, scheme: &Scheme) -> RuleId {
    let has_it = |alternative: &Sequence| {
        let mut found = alternative.text == arm.text;
        alternative.visit(&mut |item| {
            found |= matches!(item, Item::Group(it) if it.text == arm.text || it.sequences().any(|it| it.text == arm.text));
        });
        found
    };
    scheme.deciders(parsed).find(|&rule| scheme.rules[rule].alternatives.iter().any(has_it)).unwrap_or(parsed)
}

/// The elements that two alternatives of a rule, or of a group in it, both start with.
pub fn common_prefix(rule: RuleId, arms: [&Arm; 2], scheme: &Scheme) -> Option<String> {
    let own: Vec<&Sequence> = scheme.deciders(rule).flat_map(|rule| &scheme.rules[rule].alternatives).collect();
    let mut families = vec![own.clone()];
    for alternative in own {
        alternative.visit(&mut |item| {
            if let Item::Group(group) = item {
                families.push(group.alternatives.iter().collect());
            }
        });
    }
    let (a, b) = families.iter().find_map(|family| {
        let find = |arm: &Arm| family.iter().find(|it| it.text == arm.text);
        find(arms[0]).zip(find(arms[1]))
    })?;
    let common = elements(a, scheme).zip(elements(b, scheme)).take_while(|(a, b)| a == b);
    Some(common.map(|(text, _)| text).collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
}

fn elements<'a>(sequence: &'a Sequence, scheme: &'a Scheme) -> impl Iterator<Item = &'a str> {
    sequence.items.iter().filter_map(|item| match item {
        Item::Symbol(mention) => Some(scheme.spelling(mention.symbol)),
        Item::Group(group) => Some(group.text.as_str()),
        Item::Statement(_) => None,
    })
}
