//! Reads the items that follow the header.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Ast, Fixity, Header, Meta, Name, Options, Precedence, Propagated, Rule};
use super::cursor::{Cursor, Parsed};
use super::{expected, generics, options, productions, tokens, types};
use crate::diagnostics::{Diagnostic, Diagnostics, Habit, Site, SyntaxProblem, Word};

const ITEM_WORDS: &[&str] = &["token", "skip", "pattern", "precedence", "propagate", "type", "extern"];

pub fn items(header: Header, cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Ast {
    let mut ast = Ast {
        header,
        options: Options::default(),
        error_type: None,
        propagated: Vec::new(),
        tokens: Vec::new(),
        pieces: Vec::new(),
        external: None,
        external_error: None,
        tables: Vec::new(),
        rules: Vec::new(),
        unreadable: Vec::new(),
    };
    let mut options = options::Reader::default();
    while !cursor.at_end() {
        let start = cursor.position;
        if cursor.is_option() {
            cursor.position += 2;
            diagnostics.accept(cursor.meta().and_then(|meta| options.read(&meta)));
        } else if !cursor.eat(";")
            && let Err(error) = item(cursor, &mut ast, &mut options, diagnostics)
        {
            diagnostics.push(error);
            cursor.position = start;
            skip_item(cursor, &mut ast.unreadable);
        }
    }
    ast.options = options.options;
    ast
}

/// Whether a rule's head starts at `offset`, up to its `=` or `->`.
fn is_head(cursor: &Cursor, offset: usize) -> bool {
    let mut after = offset + 1 + generics::length_of_parameters(cursor, offset + 1);
    after += usize::from(cursor.is_group(after, Delimiter::Parenthesis));
    cursor.is_name(offset) && (cursor.is_punct(after, "=") || cursor.is_punct(after, "->"))
}

/// Whether what comes can only be the next item, so that a `;` was forgotten.
pub fn starts_item(cursor: &Cursor) -> bool {
    if !cursor.is_punct(0, "#") {
        return starts_bare_item(cursor, 0);
    }
    // Before an element, an attribute is a mistake of its own.
    let goes_on = cursor.is_punct(2, "#") || ITEM_WORDS.iter().any(|word| cursor.is_word(2, word));
    cursor.is_option() || !productions::is_level(cursor) && (goes_on || starts_bare_item(cursor, 2))
}

/// The same at an offset, for an item without attributes. A `name =>` is more likely an element before its action.
fn starts_bare_item(cursor: &Cursor, offset: usize) -> bool {
    let declares = ["pub", "token", "pattern", "type"].iter().any(|word| cursor.is_word(offset, word));
    is_head(cursor, offset) && !cursor.is_punct(offset + 1, "=>") || declares && is_head(cursor, offset + 1)
}

/// Passes an item that could not be read, and notes the words before its `=`, which it may have declared.
fn skip_item(cursor: &mut Cursor, unreadable: &mut Vec<String>) {
    while cursor.eat("#") {
        cursor.eat_group(Delimiter::Bracket);
    }
    let ends_in_braces = cursor.is_word(0, "precedence") || cursor.is_word(0, "extern");
    let mut in_head = true;
    while !cursor.eat(";") {
        in_head &= !cursor.is_punct(0, "=");
        match cursor.next() {
            Some(TokenTree::Ident(ident)) if in_head => unreadable.push(Name::from(&ident).text),
            Some(TokenTree::Group(group)) if ends_in_braces && group.delimiter() == Delimiter::Brace => break,
            Some(_) => {}
            None => break,
        }
    }
}

/// Whether the item that comes, after its attributes, is meant as a rule.
fn is_rule(cursor: &Cursor) -> bool {
    let has_a_head = is_head(cursor, 0) || cursor.is_group(1, Delimiter::Parenthesis);
    has_a_head || !cursor.is_option() && !ITEM_WORDS.iter().any(|word| cursor.is_word(0, word))
}

/// Reads the attributes of an item, without those that are meant as options.
fn own_attributes(
    cursor: &mut Cursor,
    options: &mut options::Reader,
    diagnostics: &mut Diagnostics,
) -> Parsed<Vec<Meta>> {
    let mut own = Vec::new();
    for meta in cursor.outer_attributes()? {
        // `search` is both an option and an attribute of a rule.
        if options::is_option(&meta) && !(meta.name.text == "search" && is_rule(cursor)) {
            options.read_without_bang(&meta, diagnostics);
        } else {
            own.push(meta);
        }
    }
    Ok(own)
}

fn item(
    cursor: &mut Cursor,
    ast: &mut Ast,
    options: &mut options::Reader,
    diagnostics: &mut Diagnostics,
) -> Parsed<()> {
    let attributes = own_attributes(cursor, options, diagnostics)?;
    if cursor.is_option() {
        if let Some(meta) = attributes.first() {
            diagnostics.error(meta.name.span, SyntaxProblem::TakesNoAttribute { name: meta.name.text.clone() });
        }
        return Ok(());
    }
    if is_rule(cursor) {
        return rule(cursor, attributes, ast, diagnostics);
    }
    let word = cursor.name("an item")?;
    if !matches!(word.text.as_str(), "token" | "skip" | "precedence")
        && let Some(meta) = attributes.iter().find(|meta| meta.name.text != "doc")
    {
        diagnostics.error(meta.name.span, SyntaxProblem::TakesNoAttribute { name: meta.name.text.clone() });
    }
    let twice = |what| Err(Diagnostic::error(word.span, SyntaxProblem::Twice { what }));
    match word.text.as_str() {
        "token" => ast.tokens.push(tokens::token(cursor, attributes, diagnostics)?),
        "skip" => ast.tokens.push(tokens::skip(cursor, attributes, diagnostics)?),
        "pattern" => {
            let name = cursor.name("the name of the pattern")?;
            cursor.punct("=", "`=`")?;
            ast.pieces.push((name, cursor.literal("a pattern in a raw string")?));
        }
        "propagate" => propagate(cursor, &mut ast.propagated)?,
        "type" if ast.error_type.is_some() => return twice("`type Error`"),
        "type" => {
            if !cursor.eat_word("Error") {
                return Err(cursor.expected("`Error`"));
            }
            cursor.punct("=", "`=`")?;
            ast.error_type = Some(types::rust_type(cursor)?);
        }
        "extern" if ast.external.is_some() => return twice("`extern`"),
        "extern" => return tokens::external(cursor, ast, diagnostics),
        _ => {
            ast.tables.push(precedence(cursor, attributes, diagnostics)?);
            return Ok(());
        }
    }
    end_item(cursor, diagnostics)
}

/// Reads the list after `propagate`.
fn propagate(cursor: &mut Cursor, propagated: &mut Vec<Propagated>) -> Parsed<()> {
    loop {
        let name = cursor.name("the name of an inherited attribute")?;
        let ty = if cursor.eat(":") { Some(types::rust_type(cursor)?) } else { None };
        propagated.push(Propagated { name, ty });
        if !cursor.eat(",") || cursor.is_punct(0, ";") {
            return Ok(());
        }
    }
}

/// Reads the `;`. If it has merely been forgotten, the item still counts.
fn end_item(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<()> {
    if cursor.at_end() || starts_item(cursor) || ITEM_WORDS.iter().any(|word| cursor.is_word(0, word)) {
        diagnostics.error(cursor.site_from(cursor.position.saturating_sub(1)), SyntaxProblem::MissingSemicolon);
        return Ok(());
    }
    cursor.punct(";", "`;`")
}

fn rule(cursor: &mut Cursor, mut attributes: Vec<Meta>, ast: &mut Ast, diagnostics: &mut Diagnostics) -> Parsed<()> {
    let mut rule = head(cursor)?;
    rule.expected = expected::take(&mut attributes, diagnostics);
    for meta in attributes {
        diagnostics.accept(rule_attribute(meta, &mut rule));
    }
    // The head is kept even if the body is unreadable, so that its users stay quiet.
    let start = cursor.position;
    let body = productions::alternatives(cursor, 0).and_then(|body| end_item(cursor, diagnostics).map(|()| body));
    match diagnostics.accept(body) {
        Some(alternatives) => rule.alternatives = alternatives,
        // A rule that is still being typed has no `;`, and must not swallow the next one. In `X.a = 1` none starts.
        None => cursor.skip_until(|cursor| cursor.is_punct(0, ";") || starts_item(cursor) && !cursor.follows_dot()),
    }
    rule.body = cursor.trees_from(start);
    ast.rules.push(rule);
    Ok(())
}

/// Reads a rule up to and including its `=`.
fn head(cursor: &mut Cursor) -> Parsed<Rule> {
    let public = cursor.eat_word("pub");
    if cursor.is_group(0, Delimiter::Parenthesis) {
        return Err(cursor.expected_instead_of(Some(Habit::RestrictedVisibility), "the name of a rule"));
    }
    let name = cursor.name("the name of a rule")?;
    if cursor.is_name(0) || cursor.is_literal(0) {
        if ITEM_WORDS.contains(&name.text.as_str()) {
            return Err(Diagnostic::error(name.span, SyntaxProblem::PublicItem { word: name.text }));
        }
        let problem = SyntaxProblem::unknown(Word::Item, &name, ITEM_WORDS);
        if matches!(problem, SyntaxProblem::Unknown { nearest: Some(_), .. }) {
            return Err(Diagnostic::error(name.span, problem));
        }
    }
    let parameters = generics::parameters(cursor)?;
    let inherited = match cursor.eat_group(Delimiter::Parenthesis) {
        Some(group) => Cursor::inside(&group).parameters(productions::attribute)?,
        None => Vec::new(),
    };
    // Without a `=` behind it, the arrow is that of a textbook's `A -> b C;`.
    let arrow = Site { first: cursor.span(), last: cursor.peek(1).map_or(cursor.span(), TokenTree::span) };
    let synthesized = productions::synthesized(cursor).map_err(|error| {
        cursor.skip_until(|cursor| cursor.is_punct(0, "=") || cursor.is_punct(0, ";"));
        if cursor.is_punct(0, "=") { error } else { Diagnostic::error(arrow, SyntaxProblem::ArrowAsProduction) }
    })?;
    if !synthesized.is_empty() && cursor.is_punct(0, ";") {
        return Err(Diagnostic::error(arrow, SyntaxProblem::ArrowAsProduction));
    }
    if cursor.is_punct(0, "=>") || !cursor.eat("=") {
        let habit = (!cursor.at_end()).then_some(Habit::OtherArrow);
        return Err(cursor.expected_instead_of(habit, "`=` before the alternatives"));
    }
    Ok(Rule { public, parameters, inherited, synthesized, ..Rule::new(name) })
}

fn rule_attribute(meta: Meta, rule: &mut Rule) -> Parsed<()> {
    let mut rest = Cursor::after_name(&meta);
    match meta.name.text.as_str() {
        "doc" => {
            rule.docs.push(meta);
            return Ok(());
        }
        "backtrack" => rule.backtrack = Some(meta.name.span),
        "search" => rule.search = Some(meta.name.span),
        "level" => return Err(Diagnostic::error(meta.name.span, SyntaxProblem::MisplacedLevel)),
        "greedy" => {
            let mut tokens = Cursor::inside(&rest.group(Delimiter::Parenthesis, "tokens in parentheses")?);
            loop {
                rule.greedy.push(productions::symbol(&mut tokens, "a token")?);
                tokens.eat(",");
                if tokens.at_end() {
                    break;
                }
            }
        }
        _ => {
            let known = &["expected", "search", "greedy", "backtrack"];
            return Err(Diagnostic::error(
                meta.name.span,
                SyntaxProblem::unknown(Word::RuleAttribute, &meta.name, known),
            ));
        }
    }
    rest.finish("`]`")
}

fn precedence(cursor: &mut Cursor, mut attributes: Vec<Meta>, diagnostics: &mut Diagnostics) -> Parsed<Precedence> {
    let expected = expected::take(&mut attributes, diagnostics);
    for Meta { name, .. } in attributes.iter().filter(|meta| meta.name.text != "doc") {
        diagnostics.error(name.span, SyntaxProblem::unknown(Word::TableAttribute, name, &["expected"]));
    }
    let rule = cursor.name("the name of a rule")?;
    let mut body = Cursor::inside(&cursor.group(Delimiter::Brace, "levels in braces")?);
    let mut levels = Vec::new();
    while !body.at_end() {
        let word = body.name("`left`, `right`, `none`, `prefix` or `postfix`")?;
        let fixity = match word.text.as_str() {
            "left" => Fixity::Left,
            "right" => Fixity::Right,
            "none" => Fixity::None,
            "prefix" => Fixity::Prefix,
            "postfix" => Fixity::Postfix,
            _ => {
                let known = &["left", "right", "none", "prefix", "postfix"];
                return Err(Diagnostic::error(word.span, SyntaxProblem::unknown(Word::KindOfLevel, &word, known)));
            }
        };
        let mut tokens = vec![productions::symbol(&mut body, "a token")?];
        while !body.at_end() && !body.eat(";") {
            tokens.push(productions::symbol(&mut body, "a token or `;`")?);
        }
        levels.push((fixity, tokens));
    }
    Ok(Precedence { rule, levels, expected })
}
