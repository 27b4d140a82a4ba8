//! Reads a grammar as course notes print it into the macro's [`Ast`].
//!
//! What could be read in two ways is an error that says what to write.

use std::collections::BTreeMap;
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use sdt_core::diagnostics::{Diagnostics, Site};
use sdt_core::limits::{ALTERNATIVES, ELEMENTS, RULES, TOKENS};
use sdt_core::syntax::ast::{self, Ast, Atom, Element, Literal, Matcher, Name, Part, Role, Symbol};

use super::words::{self, Fault, Heads, Kind, Word};
use super::{Grammar, Notation, Source};
use crate::console::{Failure, Outcome};
use crate::limits::SYMBOLS;

/// The names that the macro keeps for itself. Its passes see them in angle brackets.
const RESERVED: [&str; 3] = ["error", "ε", "λ"];

/// A word with the span that stands for it.
type Placed<'a> = (&'a Word, Span);

pub fn read(mut source: Source) -> Outcome<Grammar> {
    let words = words::split(&source.text).map_err(|(range, message)| source.fault(range, &message))?;
    let spans = source.anchor(words.iter().map(|word| word.range.clone()).collect());
    let Some(&first) = spans.first() else {
        return Err(Failure::fault(format!("{} has no rules\nhelp: write one like `E -> E + T | T`", source.name)));
    };
    let placed: Vec<_> = words.iter().zip(spans).collect();
    let rules = rules(&placed).map_err(|(range, message)| source.fault(range, &message))?;
    let mut grammar = Grammar::new(Rc::new(source), Notation::Text, whole(rules, first), Diagnostics::default());
    for rule in grammar.analysis.scheme.rules.values_mut() {
        if let Some(name) = RESERVED.iter().find(|name| rule.name.text == format!("<{name}>")) {
            rule.name.text = (*name).to_owned();
        }
    }
    Ok(grammar)
}

fn fault<T>(word: &Word, message: impl Into<String>) -> Result<T, Fault> {
    Err((word.range.clone(), message.into()))
}

/// Splits the words before each head.
fn productions<'a>(words: &'a [Placed<'a>]) -> Result<Vec<&'a [Placed<'a>]>, Fault> {
    const NO_NAME: &str = "a rule's head must be a name, like `E'` or `<a name>`";
    let mut starts = Vec::new();
    for (at, &(word, _)) in words.iter().enumerate().filter(|(_, (word, _))| word.starts_line) {
        let is_awaited = at > 0 && matches!(words[at - 1].0.kind, Kind::Bar | Kind::Arrow);
        let has_arrow = words.get(at + 1).is_some_and(|(next, _)| next.kind == Kind::Arrow);
        match word.kind {
            Kind::Bare if has_arrow && word.text.contains(['<', '|']) => return fault(word, NO_NAME),
            Kind::Bare | Kind::Angled if has_arrow => starts.push(at),
            Kind::Quoted | Kind::Empty if has_arrow => return fault(word, NO_NAME),
            Kind::Bar | Kind::Arrow if at > 0 => {}
            _ if is_awaited => {}
            _ => {
                let message = "expected one name, then `->`, `→` or `::=`\n\
                     help: start a line that goes on with `|`, and write a name with spaces as `<a name>`";
                return fault(word, message);
            }
        }
    }
    let ends = starts.iter().skip(1).copied().chain([words.len()]);
    Ok(starts.iter().zip(ends).map(|(&start, end)| &words[start..end]).collect())
}

/// The alternatives of a production, given from its arrow on.
fn alternatives<'a>(mut words: &'a [Placed<'a>]) -> Result<Vec<&'a [Placed<'a>]>, Fault> {
    if words.get(1).is_some_and(|(word, _)| word.kind == Kind::Bar && word.starts_line) {
        words = &words[1..];
    }
    let check = |marked: &'a [Placed<'a>]| match &marked[1..] {
        [] => {
            fault(marked[0].0, "nothing follows this\nhelp: write `ε` for an empty alternative, or `\"|\"` for a token")
        }
        body if body.len() > ELEMENTS => {
            fault(body[ELEMENTS].0, format!("too many symbols in an alternative: the limit is {ELEMENTS}"))
        }
        body => body.iter().find(|(word, _)| word.kind == Kind::Arrow).map_or(Ok(body), |(arrow, _)| {
            let help = format!("give each rule a line of its own, or write `{:?}` for a token", arrow.text);
            fault(arrow, format!("a rule has only one arrow\nhelp: {help}"))
        }),
    };
    words.chunk_by(|_, (next, _)| next.kind != Kind::Bar).map(check).collect()
}

fn rules(words: &[Placed<'_>]) -> Result<Vec<ast::Rule>, Fault> {
    let productions = productions(words)?;
    let heads = Heads(productions.iter().map(|production| production[0].0.text.as_str()).collect());
    let (mut rules, mut indices, mut symbols) = (Vec::new(), BTreeMap::new(), 0);
    let mut tokens = std::collections::BTreeSet::new();
    for production in productions {
        let head = production[0];
        let index = *indices.entry(&head.0.text).or_insert(rules.len());
        if index == rules.len() {
            rules.push(rule(name(head), index));
        }
        for body in alternatives(&production[1..])? {
            symbols += body.len();
            tokens.extend(body.iter().map(|(word, _)| word.text.as_str()).filter(|text| !heads.0.contains(text)));
            let counts = [
                ("symbols", symbols, SYMBOLS),
                ("rules", rules.len(), RULES),
                ("tokens", tokens.len(), TOKENS),
                ("alternatives", rules[index].alternatives.len() + 1, ALTERNATIVES),
            ];
            if let Some((what, _, limit)) = counts.iter().find(|(_, count, limit)| count > limit) {
                return fault(body[0].0, format!("too many {what}: the limit is {limit}"));
            }
            rules[index].alternatives.push(alternative(body, &heads)?);
        }
    }
    Ok(rules)
}

fn name((word, span): Placed<'_>) -> Name {
    let text = if RESERVED.contains(&word.text.as_str()) { format!("<{}>", word.text) } else { word.text.clone() };
    Name { text, span }
}

fn alternative(body: &[Placed<'_>], heads: &Heads<'_>) -> Result<ast::Alternative, Fault> {
    let element = |&(word, span): &Placed<'_>| {
        let symbol = match word.kind {
            Kind::Bare | Kind::Angled if heads.0.contains(word.text.as_str()) => Symbol::Name(name((word, span))),
            Kind::Bare if heads.are_glued_in(&word.text) => return fault(word, words::needs_spaces(&word.text)),
            _ => Symbol::Literal(Literal { text: word.text.clone(), raw: false, span }),
        };
        Ok(Part::Element(Element { label: None, atom: Atom::Symbol(symbol), suffix: None, site: span.into() }))
    };
    let parts = body.iter().filter(|(word, _)| word.kind != Kind::Empty).map(element).collect::<Result<_, _>>()?;
    let site = Site { first: body[0].1, last: body[body.len() - 1].1 };
    Ok(ast::Alternative { level: None, guard: None, parts, definitions: None, site })
}

fn rule(name: Name, index: usize) -> ast::Rule {
    ast::Rule { public: index == 0, ..ast::Rule::new(name) }
}

fn whole(rules: Vec<ast::Rule>, span: Span) -> Ast {
    let header = ast::Header {
        attributes: Vec::new(),
        visibility: TokenStream::new(),
        name: Ident::new("Grammar", span),
        generics: syn::Generics::default(),
        context: Vec::new(),
    };
    // One character at a time, so that a quoted space is still a token.
    let spaces = ast::Token {
        docs: Vec::new(),
        role: Role::Skip,
        synthesized: Vec::new(),
        matcher: Matcher::Text(Literal { text: r"\s".to_owned(), raw: true, span }),
        action: None,
        scanning: ast::Scanning::default(),
        expected: None,
    };
    Ast {
        header,
        // With no actions, all that a second pass changes is that it allows indirect left recursion.
        options: ast::Options { two_pass: true, ..ast::Options::default() },
        error_type: None,
        propagated: Vec::new(),
        tokens: vec![spaces],
        pieces: Vec::new(),
        external: None,
        external_error: None,
        tables: Vec::new(),
        rules,
        unreadable: Vec::new(),
    }
}
