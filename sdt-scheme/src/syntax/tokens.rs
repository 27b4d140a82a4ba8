//! Reads `token`, `skip` and `extern` items.

use proc_macro2::{Delimiter, Group};

use super::ast::{Ast, Effect, Matcher, Meta, Role, Scanning, Token};
use super::cursor::{Cursor, Parsed};
use super::{expected, productions, types};
use crate::diagnostics::{Diagnostic, Diagnostics, SyntaxProblem, Word};

const MATCHER: &str = "text in quotes or a pattern in a raw string";

pub fn token(cursor: &mut Cursor, mut attributes: Vec<Meta>, diagnostics: &mut Diagnostics) -> Parsed<Token> {
    const NAME: &str = "the name of the token";
    let expected = expected::take(&mut attributes, diagnostics);
    let (scanning, docs) = (scanning(&attributes, diagnostics), docs(attributes));
    if !cursor.is_name(0) {
        let literal = productions::exact_text(cursor, NAME)?;
        let (role, matcher) = (Role::Literal(literal.clone()), Matcher::Text(literal));
        return Ok(Token { docs, role, synthesized: Vec::new(), matcher, action: None, scanning, expected });
    }
    let name = cursor.name(NAME)?;
    if cursor.is_group(0, Delimiter::Parenthesis) {
        return Err(Diagnostic::error(cursor.span(), SyntaxProblem::TokenInherits { token: name.text }));
    }
    let synthesized = productions::synthesized(cursor)?;
    cursor.punct("=", "`=`")?;
    let matcher = if cursor.is_word(1, "if") {
        let base = productions::symbol(cursor, "a token")?;
        cursor.eat_word("if");
        Matcher::Conditional(base, cursor.block("a condition in braces")?)
    } else {
        Matcher::Text(cursor.literal(MATCHER)?)
    };
    Ok(Token { docs, role: Role::Named(name), synthesized, matcher, action: cursor.eat_block(), scanning, expected })
}

pub fn skip(cursor: &mut Cursor, mut attributes: Vec<Meta>, diagnostics: &mut Diagnostics) -> Parsed<Token> {
    if let Some(meta) = attributes.iter().find(|meta| meta.name.text == "expected") {
        diagnostics.error(meta.name.span, SyntaxProblem::NeverExpected);
    }
    attributes.retain(|meta| meta.name.text != "expected");
    let (scanning, docs) = (scanning(&attributes, diagnostics), docs(attributes));
    let matcher = Matcher::Text(cursor.literal(MATCHER)?);
    Ok(Token { docs, role: Role::Skip, synthesized: Vec::new(), matcher, action: None, scanning, expected: None })
}

fn docs(mut attributes: Vec<Meta>) -> Vec<Meta> {
    attributes.retain(|meta| meta.name.text == "doc");
    attributes
}

fn scanning(attributes: &[Meta], diagnostics: &mut Diagnostics) -> Scanning {
    let mut scanning = Scanning::default();
    for meta in attributes.iter().filter(|meta| meta.name.text != "doc") {
        diagnostics.accept(scanning_attribute(meta, &mut scanning));
    }
    scanning
}

fn scanning_attribute(meta: &Meta, scanning: &mut Scanning) -> Parsed<()> {
    let mut rest = Cursor::after_name(meta);
    let mut arguments = || rest.group(Delimiter::Parenthesis, "`(`").map(|group| Cursor::inside(&group));
    let mode = |cursor: &mut Cursor| cursor.name("the name of a mode");
    let one_mode = |mut cursor: Cursor| mode(&mut cursor).and_then(|name| cursor.finish("`)`").map(|()| name));
    let twice = |what| Err(Diagnostic::error(meta.name.span, SyntaxProblem::Twice { what }));
    match meta.name.text.as_str() {
        "mode" => scanning.modes.extend(arguments()?.list(mode)?),
        "push" | "switch" | "pop" if scanning.effect.is_some() => return twice("a change of mode"),
        "push" => scanning.effect = Some(Effect::Push(one_mode(arguments()?)?)),
        "switch" => scanning.effect = Some(Effect::Switch(one_mode(arguments()?)?)),
        "pop" => scanning.effect = Some(Effect::Pop),
        "scan" if scanning.scan.is_some() => return twice("`#[scan]`"),
        "scan" => {
            let mut function = arguments()?;
            if function.at_end() {
                return Err(function.expected("a function"));
            }
            scanning.scan = Some(function.rust_until(Cursor::at_end));
        }
        _ => {
            let known = &["expected", "mode", "push", "switch", "pop", "scan"];
            let problem = SyntaxProblem::unknown(Word::TokenAttribute, &meta.name, known);
            return Err(Diagnostic::error(meta.name.span, problem));
        }
    }
    rest.finish("`]`")
}

/// Reads what follows `extern`.
pub fn external(cursor: &mut Cursor, ast: &mut Ast, diagnostics: &mut Diagnostics) -> Parsed<()> {
    ast.external = Some(types::rust_type(cursor)?);
    let mut body = Cursor::inside(&cursor.group(Delimiter::Brace, "the tokens in braces")?);
    while !body.at_end() {
        let mut attributes = body.outer_attributes()?;
        let (expected, docs) = (expected::take(&mut attributes, diagnostics), docs(attributes));
        if body.is_word(0, "error") && body.is_punct(1, "=") {
            external_error(&mut body, ast)?;
            continue;
        }
        let (role, synthesized) = if body.is_name(0) {
            (Role::Named(body.name("a token")?), productions::synthesized(&mut body)?)
        } else {
            (Role::Literal(productions::exact_text(&mut body, "a token")?), Vec::new())
        };
        body.punct("=", "`=` and a Rust pattern")?;
        let pattern = body.rust_until(|body| body.is_punct(0, ";") || body.is_punct(0, "=>"));
        if pattern.is_empty() {
            return Err(body.expected("a Rust pattern"));
        }
        let action = if matches!(role, Role::Named(_)) && body.eat("=>") { Some(value(&mut body)) } else { None };
        if !body.at_end() {
            body.punct(";", "`;`")?;
        }
        let (matcher, scanning) = (Matcher::Rust(pattern), Scanning::default());
        ast.tokens.push(Token { docs, role, synthesized, matcher, action, scanning, expected });
    }
    Ok(())
}

/// Reads `error = Type;`
fn external_error(body: &mut Cursor, ast: &mut Ast) -> Parsed<()> {
    if ast.external_error.is_some() {
        return Err(Diagnostic::error(body.span(), SyntaxProblem::Twice { what: "the type of the lexer's errors" }));
    }
    body.position += 2;
    ast.external_error = Some(types::rust_type(body)?);
    if body.at_end() { Ok(()) } else { body.punct(";", "`;`") }
}

/// The expression after `=>`, as an action.
fn value(cursor: &mut Cursor) -> Group {
    let span = cursor.span();
    let is_one_tree = cursor.peek(1).is_none() || cursor.is_punct(1, ";");
    if is_one_tree && let Some(block) = cursor.eat_block() {
        return block;
    }
    let mut action = Group::new(Delimiter::Brace, cursor.rust_until(|cursor| cursor.is_punct(0, ";")));
    action.set_span(span);
    action
}
