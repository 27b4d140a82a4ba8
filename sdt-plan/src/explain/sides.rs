//! Tells what the arms of a conflict are in the grammar as written.

use crate::diagnostics::Side;
use crate::plan::{Arm, Control, FunctionId, Input, Step, Way, visit};
use crate::scheme::{Group, Item, OccurrenceId, RuleId, Scheme, Sequence, SequenceId, TokenId};
use crate::support::Map;

/// The alternatives and groups of a scheme by their ids, each with the rule that it stands in.
pub struct Written<'a> {
    scheme: &'a Scheme,
    sequences: Map<SequenceId, (RuleId, &'a Sequence)>,
    groups: Map<OccurrenceId, (RuleId, &'a Group)>,
}

impl<'a> Written<'a> {
    pub fn new(scheme: &'a Scheme) -> Self {
        let (mut sequences, mut groups) = (Map::new(), Map::new());
        for (id, rule) in scheme.rules.iter() {
            for alternative in &rule.alternatives {
                sequences.extend(alternative.sequences().into_iter().map(|it| (it.id, (id, it))));
                groups.extend(alternative.groups().into_iter().map(|it| (it.occurrence, (id, it))));
            }
        }
        Self { scheme, sequences, groups }
    }

    /// The rule where an arm is written. In a left-recursive cycle, each rule's parser has the arms of all.
    pub fn owner(&self, way: Way) -> RuleId {
        match way {
            Way::Alternative(alternative) => self.sequences[&alternative].0,
            Way::Repeat(group) | Way::Leave(group) => self.groups[&group].0,
            Way::Stop(rule) => rule,
        }
    }

    pub fn text(&self, way: Way) -> String {
        match way {
            Way::Alternative(alternative) => self.sequences[&alternative].1.text.clone(),
            Way::Repeat(group) | Way::Leave(group) => self.groups[&group].1.text.clone(),
            Way::Stop(rule) => self.scheme.rules[rule].name.text.clone(),
        }
    }

    /// How two arms are named. Only the second can be a way out.
    pub fn sides(&self, [a, b]: [Way; 2]) -> [Side; 2] {
        match b {
            Way::Alternative(_) | Way::Repeat(_) => [a, b].map(|way| Side::Alternative(self.text(way))),
            Way::Leave(_) => [Side::GoingOn(self.text(b)), Side::Stopping],
            Way::Stop(_) => [Side::GoingOn(self.text(a)), Side::Stopping],
        }
    }

    /// The elements that two alternatives both start with.
    pub fn common_prefix(&self, ways: [Way; 2]) -> Option<String> {
        let [Way::Alternative(a), Way::Alternative(b)] = ways else { return None };
        let common = self.elements(a).zip(self.elements(b)).take_while(|(a, b)| a == b);
        let text = common.map(|(text, _)| text).collect::<Vec<_>>().join(" ");
        (!text.is_empty()).then_some(text)
    }

    fn elements(&self, alternative: SequenceId) -> impl Iterator<Item = &'a str> {
        self.sequences[&alternative].1.items.iter().filter_map(|item| match item {
            Item::Symbol(mention) => Some(self.scheme.spelling(mention.symbol)),
            Item::Group(group) => Some(group.text.as_str()),
            Item::Statement(_) => None,
        })
    }
}

/// A step that parses, without what it does to attributes.
#[derive(PartialEq)]
pub enum Outline {
    Token(TokenId),
    Call(FunctionId, Option<usize>),
    Choice(usize),
    Loop,
}

/// What an arm first parses. Arms that agree in it were kept apart by their actions alone.
pub fn opening(arm: &Arm) -> Vec<Outline> {
    let mut outline = Vec::new();
    for step in &arm.steps {
        visit(std::slice::from_ref(step), &mut |step| match step {
            Step::Input(Input::Match(token)) => outline.push(Outline::Token(*token)),
            Step::Input(Input::Call(call)) => outline.push(Outline::Call(call.function, call.floor)),
            Step::Control(Control::Choice(choice)) => outline.push(Outline::Choice(choice.arms.len())),
            Step::Control(Control::Loop(_)) => outline.push(Outline::Loop),
            Step::Input(_) | Step::Control(_) | Step::Attribute(_) | Step::Log(_) | Step::Trace(_) | Step::Visit(_) => {
            }
        });
        if !outline.is_empty() {
            break;
        }
    }
    outline
}
