//! What does not carry over, with its place in the original.

use std::collections::HashSet;

use sdt::Span;

use super::g4::{Atom, EOF, Item, ItemKind, RemarkKind, Rule, is_token_name, setting};
use crate::console::Console;
use crate::limits;

#[derive(Default)]
pub struct Warnings {
    shown: Vec<String>,
    /// How many more there are.
    others: usize,
}

impl Warnings {
    pub fn add(&mut self, item: &Item, span: Span, message: &str) {
        if self.shown.len() < limits::DIAGNOSTICS {
            self.shown.push(item.source.warning(span.range(), message));
        } else {
            self.others += 1;
        }
    }

    /// Warns of all code in a target language.
    pub fn add_code(&mut self, items: &[Item]) {
        for item in items {
            if let ItemKind::Options(settings) = &item.kind
                && let Some(option) = setting(settings, "superClass")
            {
                self.add(item, option.name.span, &format!("what the class `{}` does is not translated", option.value));
            }
            for remark in &item.remarks {
                let message = match remark.kind {
                    RemarkKind::Comment | RemarkKind::Label => continue,
                    RemarkKind::Action => "this action is not translated, and is kept as a comment",
                    RemarkKind::Predicate => {
                        "this predicate is not translated: it is kept as a comment, and counts as true"
                    }
                    RemarkKind::Parameters => "this is not translated into attributes, and is kept as a comment",
                };
                self.add(item, remark.span, message);
            }
        }
    }

    /// Warns once of each token that only parser rules name. It is misspelt, or its lexer was left out.
    pub fn add_undefined_tokens(&mut self, items: &[Item]) {
        let mut known = HashSet::from([EOF]);
        for item in items {
            known.extend(item.lexer_rule().map(|rule| rule.name.text.as_str()));
            if let ItemKind::Tokens(declared) = &item.kind {
                known.extend(declared.iter().map(|name| name.text.as_str()));
            }
        }
        for item in items {
            for element in item.parser_rule().map(Rule::elements).unwrap_or_default() {
                if let Atom::Name(name) = &element.atom
                    && is_token_name(name)
                    && known.insert(name)
                {
                    self.add(item, element.span, &format!("no lexer rule defines `{name}`, so it never comes"));
                }
            }
        }
    }

    pub fn tell(&self, console: &mut Console<'_>) {
        for warning in &self.shown {
            console.tell(format_args!("{warning}\n"));
        }
        if self.others > 0 {
            console.tell(format_args!("and {} more\n", self.others));
        }
    }
}
