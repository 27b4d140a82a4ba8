//! The alternatives of a rule: symbols, groups and statements, from left to right.

use proc_macro2::Span;

use super::code::{Code, Statement, Var};
use super::{OccurrenceId, RuleId, SequenceId, TokenId};
use crate::diagnostics::Site;

/// An alternative of a rule or group.
#[derive(Clone)]
pub struct Sequence {
    /// What it is known by in every copy.
    pub id: SequenceId,
    /// The condition after `if`.
    pub guard: Option<Guard>,
    /// Its elements and statements.
    pub items: Vec<Item>,
    /// How its statements are written.
    pub form: Form,
    /// Whether it is one of the two alternatives that `L = L1? ...` stands for.
    pub optional_start: Option<OptionalStart>,
    /// Its elements as written.
    pub text: String,
    /// Where it stands.
    pub site: Site,
}

/// How the statements of an alternative are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// In actions, where they run.
    Inline,
    /// In a `where` block. They follow the elements until they are scheduled.
    Where,
    /// Not at all, and there is just one element, which attributes are copied through.
    OneElement,
}

/// What has become of the `L1?` in `L = L1? Item`.
#[derive(Clone)]
pub enum OptionalStart {
    /// It is a plain `L1`.
    Present(OccurrenceId),
    /// It is left out, and would be the item with this index. Statements may still name it.
    Absent(usize, Mention),
}

/// The condition of an alternative or a token.
#[derive(Clone)]
pub struct Guard {
    /// The Rust expression.
    pub code: Code,
    /// Its braces.
    pub span: Span,
    /// Whether a search can run it ahead of its time, since it needs nothing from the actions.
    pub can_run_ahead: bool,
}

/// A part of a sequence.
#[derive(Clone)]
pub enum Item {
    /// A rule or token.
    Symbol(Mention),
    /// A group, or a symbol with a suffix.
    Group(Group),
    /// One statement of an action.
    Statement(Statement),
}

/// A rule or a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A rule.
    Rule(RuleId),
    /// A token.
    Token(TokenId),
}

/// A symbol in a body.
#[derive(Clone)]
pub struct Mention {
    /// Which symbol.
    pub symbol: Symbol,
    /// Which occurrence of it.
    pub occurrence: OccurrenceId,
}

/// Alternatives that come some number of times.
#[derive(Clone)]
pub struct Group {
    /// The group as an occurrence.
    pub occurrence: OccurrenceId,
    /// Its alternatives.
    pub alternatives: Vec<Sequence>,
    /// How often it comes.
    pub repeat: Repeat,
    /// What stands between its matches.
    pub separator: Option<Box<Sequence>>,
    /// Whether the separator may also end it.
    pub trailing: bool,
    /// The element as written.
    pub text: String,
}

/// How often a group comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// Once.
    Once,
    /// `?`
    Optional,
    /// `*` or `**`
    Any,
    /// `+` or `++`
    Some,
}

/// How many values an attribute has when it is read from outside a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    /// It is the value itself.
    One,
    /// It is an `Option`.
    Optional,
    /// It is a `Vec`.
    Many,
}

/// A head, or a symbol or group in a body.
#[derive(Clone)]
pub struct Occurrence {
    /// The name that actions know it by.
    pub name: Option<String>,
    /// The symbol, or none for a group.
    pub symbol: Option<Symbol>,
    /// Where it stands.
    pub site: Site,
    /// The groups around it, outermost first.
    pub path: Vec<Branch>,
    /// How many values its own attributes have, for a group with a suffix and an [`OptionalStart`].
    pub count: Count,
    /// Whether it is a symbol with a suffix, which counts as standing beside its group.
    pub suffixed: bool,
    /// Whether it is a parameter of a generic rule.
    pub is_parameter: bool,
    /// What its `val` means, if it is a parameter whose argument declares none.
    pub whole: Option<Var>,
}

/// One alternative of a group. The separator counts as the one after the last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Branch {
    /// The group.
    pub group: OccurrenceId,
    /// The index of the alternative.
    pub alternative: usize,
    /// How often the alternative is taken each time that the group is passed.
    pub count: Count,
}

impl Occurrence {
    /// One that is matched once inside these groups.
    pub(super) fn new(name: Option<String>, symbol: Option<Symbol>, site: Site, path: Vec<Branch>) -> Self {
        Self { name, symbol, site, path, count: Count::One, suffixed: false, is_parameter: false, whole: None }
    }

    /// The groups around it that are not around a point with this path.
    pub fn groups_apart_from(&self, path: &[Branch]) -> &[Branch] {
        let common = self.path.iter().zip(path).take_while(|(own, other)| own == other).count();
        &self.path[common..]
    }

    /// How many values its attributes have when they are read from outside these groups.
    pub fn count_through(&self, groups: &[Branch]) -> Count {
        groups.iter().map(|branch| branch.count).fold(self.count, Count::max)
    }
}

impl Repeat {
    /// How many values the attributes of a group with this suffix have.
    pub fn count(self) -> Count {
        match self {
            Self::Once => Count::One,
            Self::Optional => Count::Optional,
            Self::Any | Self::Some => Count::Many,
        }
    }

    /// How often one of this many alternatives is taken.
    pub(super) fn count_among(self, alternatives: usize) -> Count {
        if alternatives > 1 { self.count().max(Count::Optional) } else { self.count() }
    }
}

impl Item {
    /// The occurrence, unless this is a statement.
    pub fn occurrence(&self) -> Option<OccurrenceId> {
        match self {
            Self::Symbol(mention) => Some(mention.occurrence),
            Self::Group(group) => Some(group.occurrence),
            Self::Statement(_) => None,
        }
    }
}

impl Group {
    /// The branch of each of its [sequences](Self::sequences).
    pub fn branches(&self) -> Vec<Branch> {
        let (group, count) = (self.occurrence, self.repeat.count_among(self.alternatives.len()));
        (0..self.sequences().count()).map(|alternative| Branch { group, alternative, count }).collect()
    }

    /// Whether one of its branches is the separator.
    pub fn is_separator(&self, branch: Branch) -> bool {
        branch.alternative == self.alternatives.len()
    }

    /// The alternatives, then the separator.
    pub fn sequences(&self) -> impl Iterator<Item = &Sequence> {
        self.alternatives.iter().chain(self.separator.as_deref())
    }

    /// The alternatives, then the separator, to change.
    pub fn sequences_mut(&mut self) -> impl Iterator<Item = &mut Sequence> {
        self.alternatives.iter_mut().chain(self.separator.as_deref_mut())
    }
}

impl Sequence {
    /// Whether it is the copy of `L1? Item` without `L1`. That has the same text, and so the same faults, as the other.
    pub fn repeats_another(&self) -> bool {
        matches!(self.optional_start, Some(OptionalStart::Absent(..)))
    }

    /// The symbol or group that the sequence starts with.
    pub fn first_element(&self) -> Option<OccurrenceId> {
        self.items.iter().find_map(Item::occurrence)
    }

    /// The rule that the sequence starts with, and the index of its item.
    pub fn leading_rule(&self) -> Option<(RuleId, usize)> {
        let index = self.items.iter().position(|item| item.occurrence().is_some())?;
        match self.items[index] {
            Item::Symbol(Mention { symbol: Symbol::Rule(rule), .. }) => Some((rule, index)),
            _ => None,
        }
    }

    /// Visits every item, those in groups too, from left to right.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Item)) {
        for item in &self.items {
            visitor(item);
            if let Item::Group(group) = item {
                for sequence in group.sequences() {
                    sequence.visit(visitor);
                }
            }
        }
    }

    /// This sequence and all in its groups.
    pub fn sequences(&self) -> Vec<&Self> {
        let mut sequences = vec![self];
        self.visit(&mut |item| {
            if let Item::Group(group) = item {
                sequences.extend(group.sequences());
            }
        });
        sequences
    }

    /// Every group, those in groups too.
    pub fn groups(&self) -> Vec<&Group> {
        let mut groups = Vec::new();
        self.visit(&mut |item| {
            if let Item::Group(group) = item {
                groups.push(group);
            }
        });
        groups
    }

    /// Visits this sequence and then all in its groups, to change them.
    pub fn visit_sequences_mut(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        for item in &mut self.items {
            if let Item::Group(group) = item {
                for sequence in group.sequences_mut() {
                    sequence.visit_sequences_mut(visitor);
                }
            }
        }
    }

    /// Every statement, those in groups too.
    pub fn statements(&self) -> Vec<&Statement> {
        let mut statements = Vec::new();
        self.visit(&mut |item| {
            if let Item::Statement(statement) = item {
                statements.push(statement);
            }
        });
        statements
    }

    /// Every symbol, those in groups too.
    pub fn mentions(&self) -> Vec<&Mention> {
        let mut mentions = Vec::new();
        self.visit(&mut |item| {
            if let Item::Symbol(mention) = item {
                mentions.push(mention);
            }
        });
        mentions
    }
}
