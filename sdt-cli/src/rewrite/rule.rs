//! A left-recursive rule, and the names and the text of the two rules that it becomes.

use std::collections::BTreeSet;
use std::ops::Range;

use sdt_core::schedule::Scheduled;
use sdt_core::scheme::code::{Slot, Use};
use sdt_core::scheme::{Rule, RuleId, Sequence, lifetimes};
use sdt_core::syntax::{ast, spelling_of_type};

use super::alternative::Writer;
use super::layout::{self, Chunk};
use crate::bnf::Bnf;
use crate::read::Grammar;

pub struct Recursion<'a> {
    pub grammar: &'a Grammar,
    pub id: RuleId,
    pub rule: &'a Rule,
    pub written: &'a ast::Rule,
    /// The alternatives that do not start with the rule, and those that do.
    pub bases: Vec<&'a Scheduled>,
    pub tails: Vec<&'a Scheduled>,
    /// Whether it can match the empty text, if that matters for its span.
    pub is_nullable: bool,
    /// The name of the new rule.
    pub rest: String,
    /// For each synthesized attribute, the inherited one of the new rule that holds its value so far.
    pub so_far: Vec<String>,
    /// The one that holds the span so far, if a tail reads that.
    pub span_so_far: Option<String>,
    /// The inherited attributes that the tails need, by their indices.
    pub handed_on: Vec<usize>,
}

/// The names of all symbols and occurrences, without their digits.
pub fn names_in_use(grammar: &Grammar) -> BTreeSet<String> {
    let occurrences = grammar.scheme().occurrences.values().filter_map(|occurrence| occurrence.name.as_deref());
    let rules = grammar.ast.rules.iter().map(|rule| rule.name.text.as_str());
    let tokens = grammar
        .ast
        .tokens
        .iter()
        .filter_map(|it| if let ast::Role::Named(name) = &it.role { Some(&name.text[..]) } else { None });
    occurrences.chain(rules).chain(tokens).map(|name| name.trim_end_matches(char::is_numeric).to_owned()).collect()
}

/// A name with as many underscores after it as make it a new one.
fn fresh(mut name: String, taken: &mut BTreeSet<String>) -> String {
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

/// The attributes that the statements and guards of an alternative read.
fn reads(sequence: &Sequence) -> Vec<Use> {
    let guards = sequence.sequences().into_iter().filter_map(|it| it.guard.as_ref()).map(|guard| &guard.code);
    guards
        .chain(sequence.statements().into_iter().map(|statement| &statement.code))
        .flat_map(|code| code.uses())
        .collect()
}

impl<'a> Recursion<'a> {
    /// There is none unless an alternative starts with the rule itself.
    pub fn of(grammar: &'a Grammar, id: RuleId, taken: &mut BTreeSet<String>) -> Option<Self> {
        let rule = &grammar.scheme().rules[id];
        let all = rule.alternatives.iter().map(|alternative| grammar.analysis.schedule.of(alternative));
        let (tails, bases): (Vec<_>, Vec<_>) =
            all.partition(|it| it.body.leading_rule().is_some_and(|(first, _)| first == id));
        if tails.is_empty() {
            return None;
        }
        let written = grammar.ast.rules.iter().find(|written| written.name.text == rule.written_name())?;
        let name = &written.name.text;
        let rest =
            fresh(format!("{name}{}", if name.starts_with(char::is_uppercase) { "Rest" } else { "_rest" }), taken);

        let attributes = rule.inherited.iter().chain(&rule.synthesized).map(|attribute| &attribute.name);
        let mut attributes = attributes.chain(&grammar.scheme().propagated).map(|name| name.text.clone()).collect();
        let so_far = rule.synthesized.iter().map(|attribute| match rule.synthesized.len() {
            1 => fresh("inh".to_owned(), &mut attributes),
            _ => fresh(format!("inh_{}", attribute.name.text), &mut attributes),
        });
        let so_far = so_far.collect();
        let slots: BTreeSet<_> = tails.iter().flat_map(|tail| slots_read(&tail.body, rule)).collect();
        let span_so_far = slots.contains(&Slot::Span).then(|| fresh("before".to_owned(), &mut attributes));
        // Another instance of a generic rule may need what this one does not.
        let is_needed = |&index: &usize| rule.generic.is_some() || slots.contains(&Slot::Inherited(index));
        let handed_on = (0..rule.inherited.len()).filter(is_needed).collect();
        let is_nullable = span_so_far.is_some() && Bnf::new(grammar).nullable()[id];
        Some(Self { grammar, id, rule, written, bases, tails, is_nullable, rest, so_far, span_so_far, handed_on })
    }

    /// What replaces the rule from its `=` on.
    pub fn rewritten(&self) -> (Range<usize>, String) {
        let source = &self.grammar.source;
        let body = super::extent(self.grammar, &self.written.body);
        let indent = source.indent_at(self.written.name.span);
        let start = source.text[..body.start].rfind('=').map_or(body.start, |at| source.text[..at].trim_end().len());
        let mut bases: Vec<_> = self.bases.iter().map(|base| Writer::new(self, &base.body).chunks()).collect();
        bases.extend(self.catch().map(|text| vec![Chunk::Element(text)]));
        let mut tails: Vec<_> = self.tails.iter().map(|tail| Writer::new(self, &tail.body).chunks()).collect();
        let results = self.rule.synthesized.iter().zip(&self.so_far);
        let results =
            results.map(|(attribute, so_far)| format!("{0}.{1} = {0}.{so_far}", self.rest, attribute.name.text));
        tails.push([Chunk::Element("()".to_owned())].into_iter().chain(results.map(Chunk::Value)).collect());
        let (bases, tails) = (layout::alternatives(&bases, indent), layout::alternatives(&tails, indent));
        (start..body.end, format!("{bases};\n{indent}{}{tails};", self.head_of_rest(indent)))
    }

    /// The `error` alternative, as it is written.
    fn catch(&self) -> Option<String> {
        let catch = self.rule.catch.as_ref()?;
        let start = self.grammar.source.range(catch.body.site).start;
        let written = self.written.alternatives.iter().find(|it| self.grammar.source.range(it.site).start == start)?;
        let last = written.definitions.as_ref().map_or(written.site.last, |block| block.span());
        Some(self.grammar.source.code(sdt_core::diagnostics::Site { last, ..written.site }, &[], |_| None))
    }

    /// `<X, Sep>` for a generic rule.
    pub fn parameters(&self) -> String {
        let names: Vec<_> = self.written.parameters.iter().map(|parameter| parameter.text.as_str()).collect();
        if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
    }

    /// The type of a synthesized attribute, as it must be written elsewhere: there `&` does not mean `&'input`.
    pub fn type_of(&self, index: usize) -> String {
        spelling_of_type(&lifetimes::named(&self.written.synthesized[index].ty, &mut || "input".to_owned()))
    }

    fn head_of_rest(&self, indent: &str) -> String {
        let ast::Rule { greedy, search, backtrack, inherited, synthesized, .. } = self.written;
        let mut lines = Vec::new();
        if !greedy.is_empty() {
            lines.push(format!("#[greedy({})]", greedy.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")));
        }
        if search.is_some() {
            lines.push("#[search]".to_owned());
        }
        if backtrack.is_some() {
            lines.push("#[backtrack]".to_owned());
        }
        // What the rule inherits without declaring it, the new one does too.
        let mut given: Vec<_> =
            self.handed_on.iter().filter_map(|&at| inherited.get(at)).map(ToString::to_string).collect();
        given.extend(self.so_far.iter().enumerate().map(|(index, name)| format!("{name}: {}", self.type_of(index))));
        given.extend(self.span_so_far.iter().map(|name| format!("{name}: sdt::Span")));
        let given = if given.is_empty() { String::new() } else { format!("({})", given.join(", ")) };
        let results = match &synthesized[..] {
            [] => String::new(),
            [only] if only.arrow.is_some() => format!(" -> {}", spelling_of_type(&only.ty)),
            all => format!(" -> ({})", all.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")),
        };
        lines.push(format!("{}{}{given}{results}", self.rest, self.parameters()));
        lines.join(&format!("\n{indent}"))
    }
}

/// What a left-recursive alternative reads of the head and of its leading occurrence, after that.
fn slots_read(tail: &Sequence, rule: &Rule) -> Vec<Slot> {
    let mut after = tail.clone();
    after.items.drain(..tail.leading_rule().map_or(0, |(_, at)| at));
    let is_own = |read: &Use| read.var.occurrence == rule.head || Some(read.var.occurrence) == tail.first_element();
    reads(&after).into_iter().filter(is_own).map(|read| read.var.slot).collect()
}
