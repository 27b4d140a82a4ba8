//! Finds where a grammar names its symbols and attributes.
//!
//! It reads the tokens of each body, since the rule that is being typed seldom parses.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::{Owner, scope_of_label, scope_of_rule, word};
use crate::emit::literals::ident;
use crate::generics::{Meaning, Names};
use crate::scheme::code::{Code, Piece};
use crate::scheme::{bare_words, rust};
use crate::support::{Map, Set};
use crate::syntax::ast::{Matcher, Name, RESERVED, Role, Rule, Symbol};

#[derive(Default)]
pub struct Mentions {
    /// A `use` for each symbol outside the actions.
    pub symbols: TokenStream,
    /// For each `X.a`, a `use` of `X` and a read of `a`.
    pub attributes: TokenStream,
    pub labels: Vec<(Name, Owner)>,
}

/// An occurrence that actions can name.
#[derive(Clone)]
struct Known {
    /// The module that declares its name, and that name without a subscript.
    path: (Ident, String),
    owner: Owner,
}

struct Finder<'a> {
    names: &'a Names<'a>,
    found: Mentions,
    /// The rule that is being read, with its index.
    rule: (usize, &'a Rule),
    /// The occurrences of the alternative that is being read, and the words in it that are Rust's variables.
    occurrences: Map<String, Known>,
    variables: Vec<String>,
}

pub fn find(names: &Names<'_>) -> Mentions {
    let ast = names.ast;
    let outside = Rule::new(Name::from(&ast.header.name));
    let (found, occurrences) = (Mentions::default(), Map::new());
    let mut finder = Finder { names, found, rule: (0, &outside), occurrences, variables: Vec::new() };
    for token in &ast.tokens {
        finder.occurrences.clear();
        if let Matcher::Conditional(base, condition) = &token.matcher {
            finder.declared_tokens([base]);
            finder.guard(&condition.stream().into());
        }
        if let (Role::Named(name), Some(action)) = (&token.role, &token.action) {
            finder.learn(name);
            finder.code(&action.stream().into());
        }
    }
    for (index, rule) in ast.rules.iter().enumerate() {
        finder.rule = (index, rule);
        finder.declared_tokens(&rule.greedy);
        let Code(body) = rule.body.clone().into();
        for alternative in body.split(|piece| piece.is_punct('|')) {
            finder.alternative(alternative);
        }
        finder.leave_room();
    }
    let levels = level_names(&ast.rules);
    for table in &ast.tables {
        finder.rule = names.generic(&table.rule).map_or((0, &outside), |index| (index, &ast.rules[index]));
        finder.symbol(&table.rule);
        let entries = table.levels.iter().flat_map(|(_, entries)| entries);
        finder.declared_tokens(entries.filter(|entry| entry.name().is_none_or(|name| !levels.contains(&&name.text))));
        finder.leave_room();
    }
    finder.found
}

fn level_names(rules: &[Rule]) -> Set<&String> {
    let alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.filter_map(|alternative| Some(&alternative.level.as_ref()?.text)).collect()
}

impl Finder<'_> {
    fn declared_tokens<'s>(&mut self, tokens: impl IntoIterator<Item = &'s Symbol>) {
        for name in tokens.into_iter().filter_map(Symbol::name) {
            self.symbol(name);
        }
    }

    /// Where a symbol is still to be typed, the editor looks at the `use` that follows, so that must have the same
    /// path.
    fn leave_room(&mut self) {
        let scope = self.scope();
        self.found.symbols.extend(code!(use __outline::#scope::{};));
    }

    fn alternative(&mut self, pieces: &[Piece]) {
        self.occurrences.clear();
        self.variables = self.names.ast.header.context.iter().map(|(name, _)| Name::from(name).text).collect();
        self.learn(&self.rule.1.name);
        self.elements(pieces);
        self.actions(pieces);
    }

    /// The module in which the names of the current rule are looked up.
    fn scope(&self) -> Ident {
        let (index, rule) = self.rule;
        if rule.parameters.is_empty() { ident("symbols") } else { scope_of_rule(index) }
    }

    /// What a name in a body means, unless it is unknown.
    fn known(&self, name: &Name) -> Option<Known> {
        let (index, rule) = self.rule;
        let symbol = |declared: &Name| (declared.text.clone(), Owner::Symbol(declared.text.clone()));
        let (declared, owner) = match self.names.meaning(name, rule)? {
            Meaning::Parameter(at) => (rule.parameters[at].text.clone(), Owner::Parameter(index, at)),
            Meaning::Generic(generic) => symbol(&self.names.ast.rules[generic].name),
            Meaning::Plain(declared, _) => symbol(declared),
        };
        Some(Known { path: (self.scope(), declared), owner })
    }

    fn learn(&mut self, name: &Name) {
        if let Some(known) = self.known(name) {
            self.occurrences.get_or_insert(name.text.clone(), known);
        }
    }

    fn symbol(&mut self, name: &Name) {
        let path = self.known(name).map_or_else(|| (self.scope(), name.text.clone()), |known| known.path);
        self.found.symbols.extend(import(&path, name));
    }

    /// Finds the symbols and labels of an alternative or a group.
    fn elements(&mut self, pieces: &[Piece]) {
        for (at, piece) in pieces.iter().enumerate() {
            match (piece, piece.ident().map(Name::from), &pieces[at + 1..]) {
                (Piece::Group(Delimiter::Brace, _, action), ..) => bare_words(action, &mut self.variables),
                (Piece::Group(Delimiter::Parenthesis | Delimiter::None, _, Code(inner)), ..) => self.elements(inner),
                (_, Some(label), [colon, labelled @ ..]) if colon.is_punct(':') => self.label(label, labelled.first()),
                (_, Some(name), _) if !["if", "where"].iter().chain(RESERVED).any(|it| *it == name.text) => {
                    self.symbol(&name);
                    self.learn(&name);
                }
                _ => {}
            }
        }
    }

    fn label(&mut self, label: Name, labelled: Option<&Piece>) {
        let index = self.found.labels.len();
        let symbol = labelled.and_then(Piece::ident).and_then(|symbol| self.known(&symbol.into()));
        let is_group = labelled.is_some_and(|piece| piece.is_group(Delimiter::Parenthesis));
        let owner = symbol.map_or(if is_group { Owner::Group(index) } else { Owner::Text }, |known| known.owner);
        let known = Known { path: (scope_of_label(index), label.text.clone()), owner: owner.clone() };
        self.occurrences.get_or_insert(label.text.clone(), known);
        self.found.labels.push((label, owner));
    }

    fn actions(&mut self, pieces: &[Piece]) {
        for (at, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Group(Delimiter::Brace, _, code) if at > 0 && pieces[at - 1].is_word("if") => self.guard(code),
                Piece::Group(Delimiter::Brace, _, code) => self.code(code),
                Piece::Group(_, _, Code(inner)) => self.actions(inner),
                _ => {}
            }
        }
    }

    fn guard(&mut self, code: &Code) {
        self.code(code);
        visit_dotted(code, &mut |name, attribute| {
            if name.text == "next" && !self.variables.contains(&name.text) {
                self.found.attributes.extend(read(&Owner::Text, attribute));
            }
        });
    }

    fn code(&mut self, code: &Code) {
        visit_dotted(code, &mut |name, attribute| {
            // The equation for an inherited attribute is typed before its symbol.
            let coming = || if self.variables.contains(&name.text) { None } else { self.known(name) };
            if let Some(Known { path, owner }) = self.occurrences.get(&name.text).cloned().or_else(coming) {
                self.found.attributes.extend([import(&path, name), read(&owner, attribute)]);
            }
        });
    }
}

/// Visits each `name.word` that may be an attribute, and each `name.` whose word is still to be typed.
fn visit_dotted(Code(pieces): &Code, visitor: &mut dyn FnMut(&Name, Option<&Ident>)) {
    for (at, piece) in pieces.iter().enumerate() {
        if let Piece::Group(_, _, inner) = piece {
            visit_dotted(inner, visitor);
        } else if let (Some(name), [dot, after @ ..]) = (piece.ident(), &pieces[at + 1..])
            && dot.is_punct('.')
            && !rust::is_member(&pieces[..at])
        {
            match after {
                [next, ..] if dot.is_joint('.') && next.is_punct('.') => {}
                [Piece::Leaf(TokenTree::Literal(_)), ..] => {}
                [next, rest @ ..] if next.ident().is_some() && rust::starts_call(rest) => {}
                _ => visitor(&name.into(), after.first().and_then(Piece::ident)),
            }
        }
    }
}

/// In a `use`, an editor completes just the names of one module, and adds no brackets to them.
fn import((scope, declared): &(Ident, String), written: &Name) -> TokenStream {
    let name = word(declared, written.span);
    code!(use __outline::#scope::#name as _;)
}

/// Until an attribute is typed, one that every owner has holds its place.
fn read(owner: &Owner, attribute: Option<&Ident>) -> TokenStream {
    let attribute = attribute.map_or_else(|| ident("span"), |it| word(&Name::from(it).text, it.span()));
    let owner = owner.path();
    code!(let _ = #owner { ..loop {} }.#attribute;)
}
