//! Reads the lexer rules as patterns, and fills in the rules that they use.

use std::collections::HashMap;

use sdt_core::support::graph::{self, Edges};

use super::pattern::{Pattern, RuleId};
use super::sets::CharSet;
use crate::console::Outcome;
use crate::import::Warnings;
use crate::import::g4::escapes::{self, Entry};
use crate::import::g4::files::Grammar;
use crate::import::g4::{Alternative, Atom, Count, EOF, Item, Rule, setting};
use crate::limits;

/// The lexer rules of a grammar, in order.
pub struct Rules<'a> {
    pub all: Vec<LexerRule<'a>>,
    /// For each, the rules that it calls.
    pub calls: Edges<RuleId>,
}

pub struct LexerRule<'a> {
    /// The index of its item.
    pub index: usize,
    pub item: &'a Item,
    pub written: &'a Rule,
    /// Its alternatives, which still call other rules.
    pub alternatives: Vec<Pattern>,
    /// The choice among them.
    pub pattern: Pattern,
}

impl LexerRule<'_> {
    pub fn name(&self) -> &str {
        &self.written.name.text
    }
}

impl<'a> Rules<'a> {
    pub fn new(grammar: &'a Grammar) -> Outcome<Self> {
        let written = || grammar.items.iter().enumerate().filter_map(|(at, item)| Some((at, item, item.lexer_rule()?)));
        let ids = written().enumerate().map(|(id, (_, _, rule))| (rule.name.text.as_str(), id)).collect();
        let mut all = Vec::new();
        for (index, item, rule) in written() {
            let own_case = setting(&rule.settings, "caseInsensitive").map(|it| it.value == "true");
            let reading = Reading { item, ids: &ids, ignores_case: own_case.unwrap_or(grammar.ignores_case) };
            let alternatives = reading.alternatives(&rule.alternatives)?;
            all.push(LexerRule { index, item, written: rule, pattern: either(alternatives.clone()), alternatives });
        }
        let rules = Self { calls: all.iter().map(|rule| called(&rule.pattern)).collect(), all };
        rules.refuse_left_recursion()?;
        Ok(rules)
    }

    /// Warns at the name of a rule. The literal of a parser rule has none, and gives no cause.
    pub fn warn(&self, rule: Option<RuleId>, message: &str, warnings: &mut Warnings) {
        if let Some(LexerRule { item, .. }) = rule.map(|rule| &self.all[rule]) {
            warnings.add(item, item.name_span(), message);
        }
    }

    fn refuse_left_recursion(&self) -> Outcome {
        let starts = |rule: RuleId, can_be_empty: &dyn Fn(RuleId) -> bool| {
            let mut first = Vec::new();
            (first_calls(&self.all[rule].pattern, can_be_empty, &mut first), first)
        };
        let empty = graph::least_fixpoint(&self.calls, |rule, known| starts(rule, &|it| known[it]).0);
        let leading: Edges<RuleId> = (0..self.all.len()).map(|rule| starts(rule, &|it| empty[it]).1).collect();
        let Some(rule) = graph::cycles(&leading).first().map(|cycle| &self.all[cycle[0]]) else { return Ok(()) };
        Err(rule.item.fault(rule.written.name.span, "a lexer rule cannot be left-recursive"))
    }

    /// A pattern of a rule with all its calls filled in, but for those of a rule inside itself. Each part costs `work`.
    pub fn unfolded(&self, rule: RuleId, pattern: &Pattern, work: &mut usize) -> Option<Pattern> {
        self.unfold(pattern, &mut vec![rule], work)
    }

    fn unfold(&self, pattern: &Pattern, inside: &mut Vec<RuleId>, work: &mut usize) -> Option<Pattern> {
        *work = work.checked_sub(1)?;
        let mut parts = Vec::new();
        for part in pattern.parts() {
            parts.push(self.unfold(part, inside, work)?);
        }
        Some(match *pattern {
            Pattern::Call(_) if inside.len() > limits::FRAGMENT_DEPTH => return None,
            Pattern::Call(rule) if !inside.contains(&rule) => {
                inside.push(rule);
                let body = self.unfold(&self.all[rule].pattern, inside, work)?;
                inside.pop();
                if body.is_nothing() { body } else { Pattern::Piece(rule, Box::new(body)) }
            }
            Pattern::Sequence(_) => Pattern::sequence(parts),
            Pattern::Choice(_) => Pattern::choice(parts),
            Pattern::Repeat(_, repeat) => parts.pop()?.repeated(repeat),
            Pattern::Set(_) | Pattern::End | Pattern::Call(_) | Pattern::Piece(..) => pattern.clone(),
        })
    }
}

/// The rules that a pattern calls.
pub fn called(pattern: &Pattern) -> Vec<RuleId> {
    let mut rules = Vec::new();
    pattern.visit(&mut |part| {
        if let Pattern::Call(rule) = part {
            rules.push(*rule);
        }
    });
    rules
}

/// Collects the calls that can come before any character, and tells whether the pattern can be empty.
fn first_calls(pattern: &Pattern, can_be_empty: &dyn Fn(RuleId) -> bool, first: &mut Vec<RuleId>) -> bool {
    match pattern {
        Pattern::Set(_) => false,
        Pattern::End | Pattern::Sequence(_) | Pattern::Piece(..) => {
            pattern.parts().iter().all(|part| first_calls(part, can_be_empty, first))
        }
        Pattern::Choice(choices) => {
            let mut has_empty_choice = false;
            for choice in choices {
                has_empty_choice |= first_calls(choice, can_be_empty, first);
            }
            has_empty_choice
        }
        Pattern::Repeat(inner, repeat) => first_calls(inner, can_be_empty, first) || repeat.count != Count::Some,
        &Pattern::Call(rule) => {
            first.push(rule);
            can_be_empty(rule)
        }
    }
}

/// The pattern of `'text'`.
pub fn literal(quoted: &str, ignores_case: bool) -> Result<Pattern, String> {
    let mut letters = Vec::new();
    for code in escapes::literal(quoted)? {
        letters.push(Pattern::set(CharSet::new(&[Entry::Range(code, code)], ignores_case)?));
    }
    Ok(Pattern::sequence(letters))
}

/// A choice, in which sets that stand side by side become one: `'a' | 'b'` gives `[ab]`.
pub fn either(choices: Vec<Pattern>) -> Pattern {
    let members = |choice: &Pattern| match choice {
        Pattern::Set(set) if !set.is_negated => Some(set.members.clone()),
        _ => None,
    };
    let mut merged = Vec::new();
    for run in choices.chunk_by(|one, other| members(one).is_some() && members(other).is_some()) {
        merged.push(match run {
            [only] => only.clone(),
            _ => Pattern::set(CharSet::of_members(run.iter().filter_map(members).flatten().collect())),
        });
    }
    Pattern::choice(merged)
}

/// One rule that is being read.
struct Reading<'a> {
    item: &'a Item,
    ids: &'a HashMap<&'a str, RuleId>,
    ignores_case: bool,
}

impl Reading<'_> {
    fn alternatives(&self, alternatives: &[Alternative]) -> Outcome<Vec<Pattern>> {
        let mut choices = Vec::new();
        for alternative in alternatives {
            let mut parts = Vec::new();
            for element in &alternative.elements {
                let part = match &element.atom {
                    Atom::Group(inner) => either(self.alternatives(inner)?),
                    atom => self.atom(atom).map_err(|message| self.item.fault(element.span, &message))?,
                };
                parts.push(if let Some(repeat) = element.repeat { part.repeated(repeat) } else { part });
            }
            choices.push(Pattern::sequence(parts));
        }
        Ok(choices)
    }

    fn atom(&self, atom: &Atom) -> Result<Pattern, String> {
        Ok(match atom {
            Atom::Name(name) if name == EOF => Pattern::End,
            Atom::Name(name) => {
                Pattern::Call(*self.ids.get(name.as_str()).ok_or(format!("there is no lexer rule `{name}`"))?)
            }
            Atom::Literal(quoted) => literal(quoted, self.ignores_case)?,
            Atom::Any => Pattern::set(CharSet::any()),
            Atom::Not(inner) => Pattern::set(CharSet::new(&entries(inner)?, self.ignores_case)?.negated()),
            Atom::Range(..) | Atom::Set(_) | Atom::Group(_) => {
                Pattern::set(CharSet::new(&entries(atom)?, self.ignores_case)?)
            }
        })
    }
}

/// The entries of something that matches one character.
fn entries(atom: &Atom) -> Result<Vec<Entry>, String> {
    const NO_SET: &str = "`~` takes only characters, ranges and sets";
    let range = |first, last| escapes::range(escapes::only_character(first)?, escapes::only_character(last)?);
    let mut entries = Vec::new();
    for member in atom.members().ok_or(NO_SET)? {
        match member {
            Atom::Literal(quoted) => entries.push(range(quoted, quoted)?),
            Atom::Range(first, last) => entries.push(range(first, last)?),
            Atom::Set(bracketed) => entries.extend(escapes::set(bracketed)?),
            Atom::Name(_) | Atom::Any | Atom::Not(_) | Atom::Group(_) => return Err(NO_SET.to_owned()),
        }
    }
    Ok(entries)
}
