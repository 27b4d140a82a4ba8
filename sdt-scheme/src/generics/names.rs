//! What a name means where generic rules and parameters are known, and whether it has the right arguments.
//!
//! This looks at each rule as it is written, so a mistake is found once, and also in a rule that has no instance.

use std::rc::Rc;

use super::visit_symbols;
use crate::diagnostics::{Diagnostics, GenericProblem, GrammarProblem};
use crate::support::{Map, Set, nearest};
use crate::syntax::Ast;
use crate::syntax::ast::{Attribute, Literal, Matcher, Name, RESERVED, Role, Rule, Symbol};

/// What a name in a rule stands for.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    /// A parameter of that rule, by its index.
    Parameter(usize),
    /// A generic rule, by its index among the rules as written.
    Generic(usize),
    /// Another rule or a token, by its declared name, with what it synthesizes.
    Plain(&'a Name, &'a [Attribute]),
}

/// What the names of a grammar stand for, as it is written.
pub struct Names<'a> {
    /// That grammar.
    pub ast: &'a Ast,
    declared: Map<String, Meaning<'a>>,
    /// The tokens that give a name to a literal, by its key.
    named_literals: Map<String, (&'a Name, &'a [Attribute])>,
}

/// An instance that a generic rule mentions, and a parameter that it passes to that.
pub struct Passing {
    pub from: Parameter,
    pub to: Parameter,
    /// Whether the argument is more than the parameter.
    pub grows: bool,
    /// The outermost instance, as it is written.
    pub mention: Rc<Symbol>,
}

/// A parameter of a rule. Both are indices.
#[derive(Clone, Copy)]
pub struct Parameter {
    pub rule: usize,
    pub index: usize,
}

impl<'a> Names<'a> {
    /// Of two declarations the first counts. A clash is only reported here if a generic rule has a part in it.
    pub fn new(ast: &'a Ast, diagnostics: &mut Diagnostics) -> Self {
        let mut declared = Map::new();
        let mut named_literals = Map::new();
        let mut tokens = Set::new();
        for token in &ast.tokens {
            if let Role::Named(name) = &token.role {
                declared.get_or_insert(name.text.clone(), Meaning::Plain(name, &token.synthesized));
                tokens.insert(&name.text);
                if let Matcher::Text(literal @ Literal { raw: false, .. }) = &token.matcher {
                    named_literals.get_or_insert(ast.key(literal), (name, &token.synthesized[..]));
                }
            }
        }
        for (index, rule) in ast.rules.iter().enumerate() {
            let (name, is_generic) = (rule.name.text.clone(), !rule.parameters.is_empty());
            match declared.get(&name) {
                None if is_generic => declared.insert(name, Meaning::Generic(index)),
                None => declared.insert(name, Meaning::Plain(&rule.name, &rule.synthesized)),
                Some(Meaning::Plain(..)) if !is_generic => {}
                Some(_) if tokens.contains(&&name) => {
                    diagnostics.error(rule.name.span, GrammarProblem::DeclaredTwice { what: "token", name });
                }
                Some(_) => diagnostics.error(rule.name.span, GrammarProblem::SecondRule { name }),
            }
            if is_generic {
                check_head(rule, diagnostics);
            }
        }
        Self { ast, declared, named_literals }
    }

    /// What a name means in a rule. A parameter hides a rule or token of its name.
    pub fn meaning(&self, name: &Name, rule: &Rule) -> Option<Meaning<'a>> {
        name.without_subscript(|name| match rule.parameters.iter().position(|parameter| parameter.text == name) {
            Some(index) => Some(Meaning::Parameter(index)),
            None => self.declared.get(name).copied(),
        })
    }

    /// A spelling that a literal shares with all other ways to write its token, and what that token synthesizes.
    pub(super) fn literal(&self, literal: &Literal) -> (String, &'a [Attribute]) {
        let key = self.ast.key(literal);
        match self.named_literals.get(&key) {
            Some(&(name, synthesized)) => (name.text.clone(), synthesized),
            None => (format!("{key:?}"), &[]),
        }
    }

    /// The generic rule of just this name.
    pub fn generic(&self, name: &Name) -> Option<usize> {
        if let Some(&Meaning::Generic(index)) = self.declared.get(&name.text) { Some(index) } else { None }
    }

    /// Whether a symbol in the body of a rule has nothing to do with generic rules.
    pub(super) fn is_left_to_scheme(&self, symbol: &Symbol, rule: &Rule) -> bool {
        let Symbol::Name(name) = symbol else { return symbol.name().is_none() };
        match self.meaning(name, rule) {
            Some(meaning) => matches!(meaning, Meaning::Plain(..)),
            None => rule.parameters.is_empty() || name.text == "error",
        }
    }

    /// Reports the symbols that mean nothing, and gives all that generic rules pass to one another.
    pub(super) fn check(&self, diagnostics: &mut Diagnostics) -> Vec<Passing> {
        let mut checker = Checker { names: self, diagnostics, unknown: Set::new(), passings: Vec::new() };
        for (index, rule) in self.ast.rules.iter().enumerate() {
            visit_symbols(&mut rule.alternatives.clone(), &mut |symbol| {
                if !self.is_left_to_scheme(symbol, rule) {
                    checker.symbol(symbol, index, &Rc::new(symbol.clone()));
                }
            });
        }
        checker.passings
    }
}

fn check_head(rule: &Rule, diagnostics: &mut Diagnostics) {
    if rule.public {
        diagnostics.error(rule.name.span, GenericProblem::Public { rule: rule.name.text.clone() });
    }
    if RESERVED.contains(&rule.name.text.as_str()) {
        diagnostics.error(rule.name.span, GrammarProblem::Reserved { name: rule.name.text.clone() });
    }
    for (index, Name { text, span }) in rule.parameters.iter().enumerate() {
        let name = text.clone();
        if RESERVED.contains(&text.as_str()) {
            diagnostics.error(*span, GrammarProblem::Reserved { name });
        } else if name == rule.name.text {
            diagnostics.error(*span, GenericProblem::ParameterHidesHead { name });
        } else if rule.parameters[..index].iter().any(|earlier| earlier.text == name) {
            diagnostics.error(*span, GrammarProblem::DeclaredTwice { what: "parameter", name });
        }
    }
}

struct Checker<'a, 'ast> {
    names: &'a Names<'ast>,
    diagnostics: &'a mut Diagnostics,
    /// The unknown names that have been reported.
    unknown: Set<String>,
    passings: Vec<Passing>,
}

impl Checker<'_, '_> {
    /// Checks a part of a `mention` in the rule with this index, and gives the parameters that it holds.
    fn symbol(&mut self, symbol: &Symbol, rule: usize, mention: &Rc<Symbol>) -> Set<usize> {
        let mut held = Set::new();
        let Some(name) = symbol.name() else { return held };
        let (rules, arguments) = (&self.names.ast.rules, symbol.arguments());
        let mut callee = None;
        match self.names.meaning(name, &rules[rule]) {
            None => self.report_unknown(name, arguments, &rules[rule]),
            Some(Meaning::Generic(generic)) if rules[generic].parameters.len() == arguments.len() => {
                callee = Some(generic)
            }
            Some(Meaning::Generic(generic)) => {
                let parameters = rules[generic].parameters.iter().map(|it| it.text.clone()).collect();
                let (rule, given) = (rules[generic].name.text.clone(), arguments.len());
                self.diagnostics.error(name.span, GenericProblem::WrongArguments { rule, parameters, given });
            }
            Some(_) if !arguments.is_empty() => {
                self.diagnostics.error(name.span, GenericProblem::NotGeneric { name: name.text.clone() });
            }
            Some(Meaning::Parameter(index)) => {
                held.insert(index);
            }
            Some(Meaning::Plain(..)) => {}
        }
        for (position, argument) in arguments.iter().enumerate() {
            for index in self.symbol(argument, rule, mention) {
                held.insert(index);
                if let Some(callee) = callee {
                    self.passings.push(Passing {
                        from: Parameter { rule, index },
                        to: Parameter { rule: callee, index: position },
                        grows: !argument.arguments().is_empty(),
                        mention: mention.clone(),
                    });
                }
            }
        }
        held
    }

    fn report_unknown(&mut self, name: &Name, arguments: &[Symbol], rule: &Rule) {
        // Guessing costs time for each declared name, and nobody reads the hundredth guess.
        if self.diagnostics.is_full() && self.diagnostics.has_errors()
            || self.names.ast.may_hide(name)
            || !self.unknown.insert(name.text.clone())
        {
            return;
        }
        let mut candidates = Vec::new();
        for (declared, meaning) in self.names.declared.iter() {
            let (is_generic, has_arguments) = (matches!(meaning, Meaning::Generic(_)), !arguments.is_empty());
            if is_generic == has_arguments {
                candidates.push(declared.as_str());
            }
        }
        let (stem, text) = (name.stem(), name.text.clone());
        if arguments.is_empty() {
            candidates.extend(rule.parameters.iter().map(|parameter| parameter.text.as_str()));
            let problem = GrammarProblem::UnknownSymbol { name: text, nearest: nearest(stem, candidates) };
            self.diagnostics.error(name.span, problem);
        } else {
            let problem = GenericProblem::UnknownGeneric { name: text, nearest: nearest(stem, candidates) };
            self.diagnostics.error(name.span, problem);
        }
    }
}
