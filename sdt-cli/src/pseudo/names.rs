//! How pseudocode spells functions, variables, tokens and the Rust of actions.

use std::collections::BTreeMap;

use proc_macro2::Delimiter;
use sdt_core::diagnostics::Site;
use sdt_core::plan::{FunctionId, Plan, Role, Way};
use sdt_core::scheme::code::{Code, Piece, Slot, Statement, Use, Var, Written};
use sdt_core::scheme::{Count, Guard, Scheme, Sequence, TokenId, TokenSet};
use sdt_core::support::Table;

use crate::bnf::Textbook;
use crate::read::Source;

pub struct Names<'a> {
    book: &'a Textbook<'a>,
    pub scheme: &'a Scheme,
    pub functions: Table<FunctionId, String>,
    /// What each way of a choice looks like in a tree.
    pub ways: BTreeMap<Way, String>,
}

impl<'a> Names<'a> {
    /// `prefix` starts the name of each rule's own function.
    pub fn new(book: &'a Textbook<'a>, scheme: &'a Scheme, plan: &Plan, prefix: &str) -> Self {
        let rules = &book.spelling.rules;
        let mut visits = scheme.rules.map(|_| 0);
        let functions = plan.functions.map(|function| match function.role {
            Role::Rule(rule) => format!("{prefix}{}", rules[rule]),
            Role::Visit(rule) => {
                visits[rule] += 1;
                format!("visit{}_{}", visits[rule], rules[rule])
            }
            Role::Token(token) => scheme.tokens[token].spelling.clone(),
            Role::Rest(..) | Role::Alternative(_) | Role::Trial(..) => String::new(),
        });
        let mut names = Self { book, scheme, functions, ways: BTreeMap::new() };
        for (id, rule) in scheme.rules.iter() {
            for alternative in rule.alternatives_and_catch() {
                for sequence in alternative.sequences() {
                    names.ways.insert(Way::Alternative(sequence.id), names.body(sequence));
                }
                let production = format!("{} -> {}", rules[id], names.body(alternative));
                names.ways.insert(Way::Alternative(alternative.id), production);
                for group in alternative.groups() {
                    names.ways.insert(Way::Repeat(group.occurrence), format!("a match of {}", group.text));
                }
            }
        }
        names
    }

    pub fn body(&self, sequence: &Sequence) -> String {
        if sequence.text == "()" { "ε".to_owned() } else { sequence.text.clone() }
    }

    pub fn token(&self, token: TokenId) -> &str {
        if token == TokenId::END { "$" } else { &self.scheme.tokens[token].spelling }
    }

    /// `{ "(", id }`
    pub fn set(&self, tokens: &TokenSet) -> String {
        let sorted = self.book.spelling.sorted(&self.scheme.without_stand_ins(tokens));
        let tokens: Vec<_> = sorted.into_iter().map(|token| self.token(token)).collect();
        if tokens.is_empty() { "{ }".to_owned() } else { format!("{{ {} }}", tokens.join(", ")) }
    }

    /// Whether a variable holds an attribute, and not the parser's own notes.
    pub fn is_shown(&self, var: Var) -> bool {
        !matches!(var.slot, Slot::Start | Slot::Skipped | Slot::Mark(_))
    }

    /// How many values a variable collects, if it stands outside the groups of its symbol.
    pub fn count(&self, var: Var) -> Count {
        let occurrence = &self.scheme.occurrences[var.occurrence];
        let Some(outside) = var.outside else { return Count::One };
        let outermost = occurrence.path.iter().position(|branch| branch.group == outside);
        occurrence.count_through(&occurrence.path[outermost.unwrap_or(occurrence.path.len())..])
    }

    pub fn var(&self, var: Var) -> String {
        let ending = match (var.slot, self.count(var)) {
            (Slot::Queue(number), _) => return format!("queue{number}"),
            (_, Count::One) => "",
            (_, Count::Optional) => "_option",
            (_, Count::Many) => "_list",
        };
        self.scheme.var_name(var) + ending
    }

    pub fn vars(&self, vars: impl IntoIterator<Item = Var>) -> Vec<String> {
        vars.into_iter().filter(|&var| self.is_shown(var)).map(|var| self.var(var)).collect()
    }

    fn source(&self) -> &Source {
        &self.book.grammar.source
    }

    pub fn guard(&self, guard: &Guard) -> String {
        self.code(&guard.code).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// A statement, which may have several lines.
    pub fn statement(&self, statement: &Statement) -> String {
        let code = if statement.written == Written::Implied {
            self.implied(&statement.code)
        } else {
            self.code(&statement.code)
        };
        assignment(&self.vars(statement.targets.iter().map(|target| target.var)), code.trim_end_matches(';'))
    }

    /// The user's text. Alternatives that share a prefix also share its variables, so those are named anew.
    fn code(&self, code: &Code) -> String {
        let (Some(first), Some(last)) = (code.0.first(), code.0.last()) else { return String::new() };
        let name = |read: &Use| {
            // The field of a parameter's tuple is best known by the attribute that it holds.
            let is_field = self.scheme.occurrences[read.var.occurrence].symbol.is_none()
                && !self.source().excerpt(read.site).ends_with(self.scheme.attribute_name(read.var));
            (!is_field).then(|| self.var(read.var))
        };
        self.source().code(Site { first: first.site().first, last: last.site().last }, &code.uses(), name)
    }

    /// Code that the macro has made up, without the paths that it needs for that.
    fn implied(&self, code: &Code) -> String {
        let mut text = String::new();
        for (at, piece) in code.0.iter().enumerate() {
            let is_path = piece.is_punct(':') || code.0.get(at + 1).is_some_and(|next| next.is_punct(':'));
            match piece {
                _ if is_path => {}
                Piece::Leaf(_) if piece.is_punct(',') => text += if at + 1 < code.0.len() { ", " } else { "" },
                Piece::Leaf(tree) => text += &tree.to_string(),
                Piece::Group(Delimiter::Parenthesis, _, inner) => text += &format!("({})", self.implied(inner)),
                Piece::Attribute(read) => text += &self.var(read.var),
                Piece::Group(..) | Piece::Next(..) => {}
            }
        }
        text
    }
}

/// `a := value`, or just the value if there are no targets.
pub fn assignment(targets: &[String], value: &str) -> String {
    match targets {
        [] => value.to_owned(),
        [only] => format!("{only} := {value}"),
        _ => format!("({}) := {value}", targets.join(", ")),
    }
}
