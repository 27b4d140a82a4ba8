//! `sdt expand`

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};

use proc_macro2::{TokenStream, TokenTree};
use sdt_core::diagnostics::Diagnostics;
use sdt_core::syntax::ast::{Alternative, Ast, Atom, Element, Part, Role, Symbol};

use crate::console::{Console, Failure, Outcome};
use crate::limits::STATEMENT_TOKENS;
use crate::read::text::advice;
use crate::read::{Grammar, Notation};

pub fn run(grammar: &Grammar, console: &mut Console<'_>) -> Outcome {
    grammar.require_sound()?;
    let code = match &grammar.notation {
        Notation::Macro(_) => sdt_core::emit::translator(Some(&grammar.analysis), &grammar.diagnostics),
        Notation::Text => expand_text(grammar)?,
    };
    if matches!(&grammar.notation, Notation::Macro(body) if depth(body.clone()) > STATEMENT_TOKENS) {
        console.note(format!("the code is not formatted, since a statement has over {STATEMENT_TOKENS} tokens"));
        return console.line(code);
    }
    let file = syn::parse2(code.clone()).map_err(|error| {
        grammar.source.fault(grammar.source.range(error.span()), &format!("this is not valid Rust: {error}"))
    })?;
    let formatted = formatted(&file).unwrap_or_else(|| {
        console.note("the code is not formatted, since an action has syntax that the formatter does not know");
        code.to_string()
    });
    console.line(formatted.trim_end())
}

/// `prettyplease` panics on the unstable syntax that `syn` accepts but leaves as tokens.
fn formatted(file: &syn::File) -> Option<String> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let formatted = panic::catch_unwind(AssertUnwindSafe(|| prettyplease::unparse(file)));
    panic::set_hook(hook);
    formatted.ok()
}

/// A bound on the depth of the tokens' syntax tree: the most tokens in a statement and in those around it.
fn depth(tokens: TokenStream) -> usize {
    let trees: Vec<_> = tokens.into_iter().collect();
    let inner = |tree: &TokenTree| if let TokenTree::Group(group) = tree { depth(group.stream()) } else { 0 };
    let statements = trees.split(|tree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == ';'));
    statements.map(|statement| statement.len() + statement.iter().map(inner).max().unwrap_or(0)).max().unwrap_or(0)
}

/// The expansion of the same productions in a `translator!`, with one pass if that is enough.
fn expand_text(grammar: &Grammar) -> Outcome<TokenStream> {
    let mut ast = grammar.ast.clone();
    ast.options.two_pass = grammar.analysis.shape.cycles.values().any(|cycle| cycle.len() > 1);
    use_identifiers(&mut ast);
    let mut diagnostics = Diagnostics::default();
    let analysis = sdt_core::analyze(&ast, &mut diagnostics);
    let mut diagnostics = diagnostics.finish();
    diagnostics.retain(advice::is_needed);
    match diagnostics.iter().find(|it| it.is_error()) {
        Some(error) => Err(Failure::Fault(grammar.source.diagnostic(error, advice::message(error)))),
        None => Ok(sdt_core::emit::translator(Some(&analysis), &diagnostics)),
    }
}

/// Renames the rules and the tokens with a pattern: `E'` becomes `EPrime`, and `a name` becomes `AName`.
fn use_identifiers(ast: &mut Ast) {
    let (mut identifiers, mut namesakes) = (BTreeMap::new(), BTreeMap::<String, usize>::new());
    let tokens =
        ast.tokens.iter_mut().filter_map(|it| if let Role::Named(name) = &mut it.role { Some(name) } else { None });
    for declared in ast.rules.iter_mut().map(|rule| &mut rule.name).chain(tokens) {
        let mut identifier = camel_case(&declared.text);
        let count = namesakes.entry(identifier.clone()).or_default();
        *count += 1;
        if *count > 1 {
            identifier += &format!("_{count}");
        }
        identifiers.insert(declared.text.clone(), identifier.clone());
        declared.text = identifier;
    }
    for rule in &mut ast.rules {
        rename(&mut rule.alternatives, &identifiers);
    }
}

fn camel_case(name: &str) -> String {
    let name = name.replace('\'', " prime ");
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let joined: String = words.map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    if joined.starts_with(char::is_alphabetic) { joined } else { format!("Rule{joined}") }
}

fn rename(alternatives: &mut [Alternative], identifiers: &BTreeMap<String, String>) {
    for part in alternatives.iter_mut().flat_map(|alternative| &mut alternative.parts) {
        match part {
            Part::Element(Element { atom: Atom::Symbol(Symbol::Name(name)), .. }) => {
                name.text = identifiers[&name.text].clone();
            }
            Part::Element(Element { atom: Atom::Group(inner), .. }) => rename(inner, identifiers),
            Part::Element(_) | Part::Action(_) => {}
        }
    }
}
