//! Builds the bodies of rules and the actions of tokens, and takes each through the attribute passes.

use proc_macro2::Group as Braces;

use super::code::{Code, Statement};
use super::symbols::{Symbols, add_head};
use super::{
    Branch, Catch, Group, Guard, Item, Mention, Occurrence, OccurrenceId, Operand, Precedence, Repeat, RuleId, Scheme,
    Sequence, Shape, Symbol, TokenId, TokenSet, defaults, flow, names, placement, rust,
};
use crate::diagnostics::{Diagnostics, GrammarProblem, Site};
use crate::syntax::ast::{self, Alternative, Ast, Atom, Element, Fixity, Matcher, Name, Part, Role, Suffix};

pub fn define(ast: &Ast, scheme: &mut Scheme, symbols: &mut Symbols<'_>, diagnostics: &mut Diagnostics) {
    let (tokens, rules) = (symbols.tokens.clone(), symbols.rules.clone());
    let mut builder = Builder { ast, scheme, symbols, diagnostics, path: Vec::new() };
    tokens.into_iter().for_each(|(token, declared)| builder.token(token, declared));
    rules.iter().for_each(|&(rule, declared)| builder.rule(rule, declared));
    // These name literals, so they wait until the productions have introduced them all.
    for (rule, declared) in rules {
        let token =
            |symbol: &ast::Symbol| Some((builder.symbols.in_declaration(symbol, builder.diagnostics)?, symbol.span()));
        builder.scheme.rules[rule].greedy = declared.greedy.iter().filter_map(token).collect();
    }
    ast.tables.iter().for_each(|table| builder.table(table));
}

struct Builder<'a, 'ast> {
    ast: &'a Ast,
    scheme: &'a mut Scheme,
    symbols: &'a mut Symbols<'ast>,
    diagnostics: &'a mut Diagnostics,
    /// The groups around what is being built.
    path: Vec<Branch>,
}

fn sequence_of(items: Vec<Item>, text: String, site: Site) -> Sequence {
    Sequence { guard: None, items, exports: Vec::new(), unchained: None, text, site }
}

fn action_items(action: &Braces) -> impl Iterator<Item = Item> + use<> {
    rust::statements(action.stream()).into_iter().map(Item::Statement)
}

fn is_error(part: &Part) -> bool {
    matches!(part, Part::Element(Element { atom: Atom::Symbol(ast::Symbol::Name(name)), label: None, suffix: None, .. })
        if name.text == "error")
}

impl Builder<'_, '_> {
    fn token(&mut self, token: TokenId, declared: &ast::Token) {
        let Role::Named(name) = &declared.role else { return };
        if declared.action.is_none() && declared.synthesized.is_empty() {
            return;
        }
        let head = add_head(self.scheme, name, Symbol::Token(token));
        let items = declared.action.iter().flat_map(action_items).collect();
        let mut body = sequence_of(items, name.text.clone(), name.span.into());
        let unresolved = names::resolve(&mut body, head, self.scheme, self.symbols, self.diagnostics);
        match declared.matcher {
            Matcher::Rust(_) => defaults::define_by_ending(&mut body, head, self.scheme),
            Matcher::Text(_) => defaults::use_endings(&mut body, head, self.scheme),
        }
        flow::check(&mut body, head, unresolved, self.scheme, self.diagnostics);
        let statements: Vec<Statement> = body.statements().into_iter().cloned().collect();
        self.scheme.tokens[token].action = Some((head, statements));
    }

    fn rule(&mut self, rule: RuleId, declared: &ast::Rule) {
        let problems = self.diagnostics.count();
        for alternative in &declared.alternatives {
            if !alternative.parts.first().is_some_and(is_error) {
                let sequence = self.alternative(rule, alternative);
                self.scheme.rules[rule].alternatives.push(sequence);
            } else if self.scheme.rules[rule].catch.is_some() {
                self.diagnostics
                    .error(alternative.site, GrammarProblem::SecondCatch { rule: declared.name.text.clone() });
            } else {
                self.scheme.rules[rule].catch = Some(self.catch(rule, alternative));
            }
        }
        if self.scheme.rules[rule].alternatives.is_empty() {
            if self.diagnostics.count() == problems && !declared.alternatives.is_empty() {
                self.diagnostics
                    .error(declared.name.span, GrammarProblem::OnlyCatch { rule: declared.name.text.clone() });
            }
            let stand_in = self.scheme.add_stand_in(declared.name.text.clone(), declared.name.span);
            self.scheme.rules[rule].stand_in = Some(stand_in);
        }
        self.scheme.rules[rule].faulty = self.diagnostics.count() > problems;
    }

    fn alternative(&mut self, rule: RuleId, alternative: &Alternative) -> Sequence {
        let head = self.scheme.rules[rule].head;
        let mut sequence = self.sequence(alternative);
        sequence.items.extend(alternative.definitions.iter().flat_map(action_items));
        let unresolved = names::resolve(&mut sequence, head, self.scheme, self.symbols, self.diagnostics);
        defaults::use_endings(&mut sequence, head, self.scheme);
        if alternative.definitions.is_some() {
            placement::place(&mut sequence, head, self.scheme, self.diagnostics);
        } else if matches!(alternative.parts[..], [Part::Element(_)]) {
            defaults::copy_through(&mut sequence, head, self.scheme);
        }
        defaults::propagate(&mut sequence, head, &self.ast.propagated, self.scheme);
        flow::check(&mut sequence, head, unresolved, self.scheme, self.diagnostics);
        sequence
    }

    fn catch(&mut self, rule: RuleId, alternative: &Alternative) -> Catch {
        let mut actions = Alternative { parts: Vec::new(), guard: None, ..alternative.clone() };
        let mut closers = TokenSet::default();
        if let Some(guard) = &alternative.guard {
            self.diagnostics.error(guard.span(), GrammarProblem::MalformedCatch);
        }
        for (index, part) in alternative.parts.iter().enumerate().skip(1) {
            let Part::Element(element) = part else {
                actions.parts.push(part.clone());
                continue;
            };
            let is_bare = |token: &TokenId, scheme: &Scheme| scheme.tokens[*token].synthesized.is_empty();
            match self.only_tokens(element).filter(|_| index == 1) {
                Some(tokens) if tokens.iter().all(|token| is_bare(&token, self.scheme)) && !has_actions(element) => {
                    closers = tokens
                }
                _ => self.diagnostics.error(element.site, GrammarProblem::MalformedCatch),
            }
        }
        Catch { closers, body: Sequence { text: alternative.to_string(), ..self.alternative(rule, &actions) } }
    }

    /// The tokens of an element that is one token, or a group with one token in each alternative.
    fn only_tokens(&mut self, element: &Element) -> Option<TokenSet> {
        match (&element.atom, &element.suffix) {
            (_, Some(_)) => None,
            (Atom::Symbol(symbol), None) => match self.symbols.in_production(symbol, self.scheme, self.diagnostics) {
                Symbol::Token(token) => Some(TokenSet::of(token)),
                Symbol::Rule(_) => None,
            },
            (Atom::Group(alternatives), None) => {
                alternatives.iter().try_fold(TokenSet::default(), |tokens, alternative| {
                    let mut elements = alternative.parts.iter().filter(|part| matches!(part, Part::Element(_)));
                    let (Some(Part::Element(only)), None) = (elements.next(), elements.next()) else { return None };
                    Some(&tokens | &self.only_tokens(only)?)
                })
            }
        }
    }

    fn sequence(&mut self, alternative: &Alternative) -> Sequence {
        let mut items = Vec::new();
        for part in &alternative.parts {
            match part {
                Part::Element(element) => items.push(self.element(element)),
                Part::Action(action) => items.extend(action_items(action)),
            }
        }
        let guard =
            alternative.guard.as_ref().map(|braces| Guard { code: Code::from(braces.stream()), span: braces.span() });
        Sequence { guard, ..sequence_of(items, alternative.to_string(), alternative.site) }
    }

    fn occurrence(&mut self, name: Option<&Name>, symbol: Option<Symbol>, site: Site) -> OccurrenceId {
        let (name, path) = (name.map(|name| name.text.clone()), self.path.clone());
        self.scheme.occurrences.push(Occurrence { name, symbol, site, path, shape: Shape::One, suffixed: false })
    }

    fn mention(&mut self, label: Option<&Name>, written: &ast::Symbol) -> Mention {
        let name = if let ast::Symbol::Name(name) = written { Some(name) } else { None };
        let symbol = if name.is_some_and(|name| name.text == "error") {
            self.diagnostics.error(written.span(), GrammarProblem::MalformedCatch);
            Symbol::Token(self.scheme.add_stand_in(written.to_string(), written.span()))
        } else {
            self.symbols.in_production(written, self.scheme, self.diagnostics)
        };
        let occurrence = self.occurrence(label.or(name), Some(symbol), written.span().into());
        Mention { symbol, occurrence, operand: Operand::default() }
    }

    fn element(&mut self, element: &Element) -> Item {
        let Element { label, atom, suffix, site } = element;
        let (repeat, shape, separator) = match (suffix, atom) {
            (None, Atom::Symbol(symbol)) => return Item::Symbol(self.mention(label.as_ref(), symbol)),
            (None, Atom::Group(_)) => (Repeat::Once, Shape::One, None),
            (Some(Suffix::Optional), _) => (Repeat::Optional, Shape::Optional, None),
            (Some(Suffix::Any(separator)), _) => (Repeat::Any, Shape::Many, separator.as_ref()),
            (Some(Suffix::Some(separator)), _) => (Repeat::Some, Shape::Many, separator.as_ref()),
        };
        let occurrence = self.occurrence(label.as_ref().filter(|_| matches!(atom, Atom::Group(_))), None, *site);
        self.scheme.occurrences[occurrence].shape = shape;
        let branch = |alternative, shape| Branch { group: occurrence, alternative, shape };
        let alternatives: Vec<_> = match atom {
            Atom::Symbol(symbol) => {
                let mention = self.inside(branch(0, shape), |builder| builder.mention(label.as_ref(), symbol));
                self.scheme.occurrences[mention.occurrence].suffixed = true;
                vec![sequence_of(vec![Item::Symbol(mention)], symbol.to_string(), *site)]
            }
            Atom::Group(alternatives) => {
                let shape = if alternatives.len() > 1 { shape.max(Shape::Optional) } else { shape };
                let build = |(index, it)| self.inside(branch(index, shape), |builder| builder.sequence(it));
                alternatives.iter().enumerate().map(build).collect()
            }
        };
        let trailing = separator.is_some_and(|separator| separator.trailing);
        let separator = separator.map(|ast::Separator { element, .. }| {
            if self.only_tokens(element).is_none() {
                self.diagnostics
                    .error(element.site, GrammarProblem::SeparatorIsNoToken { separator: element.to_string() });
            }
            let item = self.inside(branch(alternatives.len(), shape), |builder| builder.element(element));
            Box::new(sequence_of(vec![item], element.to_string(), element.site))
        });
        Item::Group(Group {
            occurrence,
            alternatives,
            repeat,
            separator,
            trailing,
            collectors: Vec::new(),
            text: element.to_string(),
        })
    }

    fn inside<T>(&mut self, branch: Branch, build: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(branch);
        let built = build(self);
        self.path.pop();
        built
    }

    fn table(&mut self, table: &ast::Precedence) {
        let Some(rule) = self.symbols.rule(&table.rule, self.diagnostics) else { return };
        let mut precedence = Precedence { span: table.rule.span, levels: Vec::new() };
        for (fixity, symbols) in &table.levels {
            let mut tokens = TokenSet::default();
            for symbol in symbols {
                let Some(token) = self.symbols.in_declaration(symbol, self.diagnostics) else { continue };
                let level = if *fixity == Fixity::Prefix {
                    precedence.level_before(token)
                } else {
                    precedence.level_after(token)
                };
                match level {
                    Some(_) => {
                        self.diagnostics.error(symbol.span(), GrammarProblem::TwoLevels { token: symbol.to_string() })
                    }
                    None => tokens.insert(token),
                }
            }
            precedence.levels.push((*fixity, tokens));
        }
        if self.scheme.rules[rule].precedence.replace(precedence).is_some() {
            let problem = GrammarProblem::DeclaredTwice { what: "precedence table", name: table.rule.text.clone() };
            self.diagnostics.error(table.rule.span, problem);
            self.scheme.rules[rule].faulty = true;
        }
    }
}

fn has_actions(element: &Element) -> bool {
    let Atom::Group(alternatives) = &element.atom else { return false };
    let acts = |part: &Part| if let Part::Element(inner) = part { has_actions(inner) } else { true };
    alternatives.iter().any(|alternative| alternative.guard.is_some() || alternative.parts.iter().any(acts))
}
