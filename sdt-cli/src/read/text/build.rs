//! Makes the macro's [`Ast`] of productions whose words are all settled.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span, TokenStream};
use sdt_core::diagnostics::Site;
use sdt_core::limits::{ALTERNATIVES, ELEMENTS, RULES, TOKENS};
use sdt_core::syntax::ast::{self, Ast, Atom, Element, Literal, Matcher, Name, Part, RESERVED, Role, Suffix, Symbol};

use super::names::Names;
use super::productions::Production;
use super::words::{CLOSERS, Fault, Kind, OPENERS, SUFFIXES, Word};
use crate::arguments::Pattern;
use crate::limits::SYMBOLS;
use crate::read::Source;

/// A word with the span that stands for it.
type Placed<'a> = (&'a Word, Span);

/// No rule is `pub` yet. A pattern stands where its token is first used.
pub fn ast(productions: &[Production], names: &Names, patterns: &[Pattern], source: &mut Source) -> Result<Ast, Fault> {
    let words: Vec<_> = productions.iter().flat_map(|it| [&it.head, &it.arrow].into_iter().chain(&it.body)).collect();
    let spans = source.anchor(words.iter().map(|word| word.range.clone()).collect());
    let placed: Vec<Placed<'_>> = words.into_iter().zip(spans).collect();
    let rules = rules(productions, &placed, names)?;
    // One character at a time, so that a quoted space is still a token.
    let mut tokens = vec![token(Role::Skip, r"\s", placed[0].1)];
    for Pattern { name: text, pattern } in patterns {
        let first_use = placed.iter().find(|(word, _)| word.text == *text && names.has(word));
        let span = first_use.map_or(placed[0].1, |(_, span)| *span);
        tokens.insert(tokens.len() - 1, token(Role::Named(name(text, span)), pattern, span));
    }
    Ok(whole(rules, tokens, placed[0].1))
}

/// One rule for each head. `placed` has the head, the arrow and the body of each production in turn.
fn rules(productions: &[Production], mut placed: &[Placed<'_>], names: &Names) -> Result<Vec<ast::Rule>, Fault> {
    let mut builder = Builder { names, rest: &[], symbols: 0, elements: 0, tokens: BTreeSet::new() };
    let mut rules = Vec::new();
    let mut index_of_head = BTreeMap::new();
    for production in productions {
        let (own, later) = placed.split_at(production.body.len() + 2);
        placed = later;
        let (head, span) = own[0];
        let index = *index_of_head.entry(&head.text).or_insert(rules.len());
        if index == rules.len() {
            within("rules", index + 1, RULES, head)?;
            rules.push(ast::Rule::new(name(&head.text, span)));
        }
        let alternatives = &mut rules[index].alternatives;
        builder.rest = &own[1..];
        while let Some(&(arrow_or_bar, _)) = builder.rest.first() {
            within("alternatives", alternatives.len() + 1, ALTERNATIVES, arrow_or_bar)?;
            builder.elements = 0;
            alternatives.push(builder.alternative()?);
        }
    }
    Ok(rules)
}

fn within(what: &str, count: usize, limit: usize, word: &Word) -> Result<(), Fault> {
    if count > limit { Err(word.fault(format!("too many {what}: the limit is {limit}"))) } else { Ok(()) }
}

/// The macro keeps a few names for itself. Its passes see those in angle brackets.
fn name(text: &str, span: Span) -> Name {
    Name { text: if RESERVED.contains(&text) { format!("<{text}>") } else { text.to_owned() }, span }
}

/// A name as it is written, if the macro's passes see another.
pub fn written_name(name: &str) -> Option<String> {
    let inside = name.strip_prefix('<')?.strip_suffix('>')?;
    RESERVED.contains(&inside).then(|| inside.to_owned())
}

struct Builder<'a> {
    names: &'a Names,
    /// What is left of a production.
    rest: &'a [Placed<'a>],
    /// How many symbols the grammar has so far, and how many elements its last alternative.
    symbols: usize,
    elements: usize,
    tokens: BTreeSet<&'a str>,
}

impl<'a> Builder<'a> {
    fn take_if(&mut self, test: impl Fn(&Word) -> bool) -> Option<Placed<'a>> {
        let (&first, rest) = self.rest.split_first().filter(|((word, _), _)| test(word))?;
        self.rest = rest;
        Some(first)
    }

    /// Takes an arrow, a bar or an opening bracket, and the alternative after it.
    fn alternative(&mut self) -> Result<ast::Alternative, Fault> {
        let (mark, mut parts) = (self.rest[0].0, Vec::new());
        self.rest = &self.rest[1..];
        let all = self.rest;
        let is_inside = |word: &Word| word.kind != Kind::Bar && !(word.kind == Kind::Sign && word.is_among(&CLOSERS));
        while let Some(&(word, span)) = self.rest.first().filter(|(word, _)| is_inside(word)) {
            self.symbols += 1;
            self.elements += 1;
            within("symbols in an alternative", self.elements, ELEMENTS, word)?;
            within("symbols", self.symbols, SYMBOLS, word)?;
            if self.take_if(|word| word.kind == Kind::Empty).is_none() {
                parts.push(Part::Element(self.element(word, span)?));
            }
        }
        let taken = &all[..all.len() - self.rest.len()];
        let (Some(&(_, first)), Some(&(_, last))) = (taken.first(), taken.last()) else {
            let bar = if mark.kind == Kind::Bar { &mark.text } else { "|" };
            let help = format!("write `ε` for an empty alternative, or `{bar:?}` for a token");
            return Err(mark.fault(format!("nothing follows this\nhelp: {help}")));
        };
        Ok(alternative(parts, Site { first, last }))
    }

    /// Takes a symbol or a group, which starts with this word, and its suffix.
    fn element(&mut self, word: &'a Word, span: Span) -> Result<Element, Fault> {
        let mut element = match word.kind == Kind::Sign && word.is_among(&OPENERS) {
            true => self.group(word, span)?,
            false => Element { label: None, atom: self.symbol(word, span)?, suffix: None, site: span.into() },
        };
        let Some((mark, last)) = self.take_if(|word| word.kind == Kind::Sign && word.is_among(&SUFFIXES)) else {
            return Ok(element);
        };
        element.site.last = last;
        // `{ X }+` is one or more, but `[ X ]+` may still be empty.
        element.suffix = Some(match (word.text.as_str(), mark.text.as_str(), &element.suffix) {
            ("[", "+", Some(_)) | ("{", "?", Some(_)) | (_, "*", _) => Suffix::Any(None),
            (_, "+", _) => Suffix::Some(None),
            _ => Suffix::Optional,
        });
        Ok(element)
    }

    fn symbol(&mut self, word: &'a Word, span: Span) -> Result<Atom, Fault> {
        self.rest = &self.rest[1..];
        if !self.names.is_rule(word) {
            self.tokens.insert(&word.text);
            within("tokens", self.tokens.len(), TOKENS, word)?;
        }
        Ok(Atom::Symbol(match self.names.has(word) {
            true => Symbol::Name(name(&word.text, span)),
            false => Symbol::Literal(Literal { text: word.text.clone(), raw: false, span }),
        }))
    }

    fn group(&mut self, open: &Word, first: Span) -> Result<Element, Fault> {
        let mut alternatives = vec![self.alternative()?];
        while self.rest.first().is_some_and(|(word, _)| word.kind == Kind::Bar) {
            alternatives.push(self.alternative()?);
        }
        let last = self.take_if(|_| true).map_or(first, |(_, span)| span);
        let suffix = match open.text.as_str() {
            "[" => Some(Suffix::Optional),
            "{" => Some(Suffix::Any(None)),
            _ => None,
        };
        Ok(Element { label: None, atom: Atom::Group(alternatives), suffix, site: Site { first, last } })
    }
}

fn alternative(parts: Vec<Part>, site: Site) -> ast::Alternative {
    ast::Alternative { level: None, guard: None, parts, definitions: None, site }
}

fn token(role: Role, pattern: &str, span: Span) -> ast::Token {
    ast::Token {
        docs: Vec::new(),
        role,
        synthesized: Vec::new(),
        matcher: Matcher::Text(Literal { text: pattern.to_owned(), raw: true, span }),
        action: None,
        scanning: ast::Scanning::default(),
        expected: None,
    }
}

fn whole(rules: Vec<ast::Rule>, tokens: Vec<ast::Token>, span: Span) -> Ast {
    let header = ast::Header {
        attributes: Vec::new(),
        visibility: TokenStream::new(),
        name: Ident::new("Grammar", span),
        generics: syn::Generics::default(),
        context: Vec::new(),
    };
    Ast {
        header,
        // With no actions, all that a second pass changes is that it allows indirect left recursion.
        options: ast::Options { two_pass: true, ..ast::Options::default() },
        error_type: None,
        propagated: Vec::new(),
        tokens,
        pieces: Vec::new(),
        external: None,
        external_error: None,
        tables: Vec::new(),
        rules,
        unreadable: Vec::new(),
    }
}
