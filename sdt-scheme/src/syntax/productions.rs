//! Reads a rule's attributes and alternatives.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Alternative, Atom, Attribute, Element, Literal, Name, Part, Separator, Suffix, Symbol};
use super::cursor::{Cursor, Parsed};
use super::items::starts_item;
use super::{generics, types};
use crate::diagnostics::{Diagnostic, Habit, SyntaxProblem};
use crate::limits;

pub fn attribute(cursor: &mut Cursor) -> Parsed<Attribute> {
    let name = cursor.name("the name of an attribute")?;
    cursor.punct(":", "`:` and the attribute's type")?;
    Ok(Attribute { name, ty: types::rust_type(cursor)?, arrow: None })
}

/// Reads `-> (name: Type, ...)` or `-> Type`, if one comes.
pub fn synthesized(cursor: &mut Cursor) -> Parsed<Vec<Attribute>> {
    let arrow = Some(cursor.span());
    if !cursor.eat("->") {
        return Ok(Vec::new());
    }
    if let Some(TokenTree::Group(group)) = cursor.peek(0)
        && group.delimiter() == Delimiter::Parenthesis
        && let list = Cursor::inside(group)
        && list.is_labelled()
    {
        cursor.next();
        return list.parameters(attribute);
    }
    let name = Name { text: "val".to_owned(), span: cursor.span() };
    Ok(vec![Attribute { name, ty: types::rust_type(cursor)?, arrow }])
}

pub fn symbol(cursor: &mut Cursor, what: &'static str) -> Parsed<Symbol> {
    if cursor.is_name(0) { cursor.name(what).map(Symbol::Name) } else { exact_text(cursor, what).map(Symbol::Literal) }
}

pub fn exact_text(cursor: &mut Cursor, what: &'static str) -> Parsed<Literal> {
    match cursor.literal(what)? {
        literal if literal.raw => Err(Diagnostic::error(literal.span, SyntaxProblem::UnnamedPattern)),
        literal => Ok(literal),
    }
}

/// Reads the alternatives of a rule, or of a group that is `depth` groups deep.
pub fn alternatives(cursor: &mut Cursor, depth: usize) -> Parsed<Vec<Alternative>> {
    cursor.eat("|");
    let mut alternatives = vec![alternative(cursor, depth)?];
    while cursor.eat("|") {
        alternatives.push(alternative(cursor, depth)?);
    }
    if let Some(extra) = alternatives.get(limits::ALTERNATIVES) {
        return Err(Diagnostic::too_many(extra.site, "alternatives", limits::ALTERNATIVES));
    }
    match alternatives.iter().filter(|alternative| alternative.guard.is_some()).nth(limits::GUARDS) {
        Some(extra) => Err(Diagnostic::too_many(extra.site, "guards in one choice", limits::GUARDS)),
        None => Ok(alternatives),
    }
}

fn ends_alternative(cursor: &Cursor) -> bool {
    cursor.at_end() || cursor.is_punct(0, "|") || cursor.is_punct(0, ";") || starts_item(cursor)
}

/// Whether `#[level ...]` comes.
pub fn is_level(cursor: &Cursor) -> bool {
    let Some(TokenTree::Group(brackets)) = cursor.peek(1) else { return false };
    cursor.is_punct(0, "#") && Cursor::inside(brackets).is_word(0, "level")
}

fn level(cursor: &mut Cursor) -> Parsed<Name> {
    cursor.eat("#");
    let mut rest = Cursor::after_name(&cursor.meta()?);
    let mut inside = Cursor::inside(&rest.group(Delimiter::Parenthesis, "the name of a level in parentheses")?);
    let name = inside.name("the name of a level")?;
    inside.finish("`)`")?;
    rest.finish("`]`")?;
    Ok(name)
}

fn alternative(cursor: &mut Cursor, depth: usize) -> Parsed<Alternative> {
    let level = if depth == 0 && is_level(cursor) { Some(level(cursor)?) } else { None };
    let start = cursor.position;
    let guard = if cursor.eat_word("if") { Some(cursor.block("a condition in braces")?) } else { None };
    if ends_alternative(cursor) {
        return Err(Diagnostic::error(cursor.site_from(start), SyntaxProblem::NothingAtAll));
    }
    let mut parts = Vec::new();
    while !ends_alternative(cursor) && !cursor.is_word(0, "where") {
        if is_repetition_in_braces(cursor) {
            return Err(Diagnostic::error(cursor.span(), SyntaxProblem::BracesAsRepetition));
        } else if let Some(action) = cursor.eat_block() {
            parts.push(Part::Action(action));
        } else if let Some(element) = element(cursor, depth)? {
            parts.push(Part::Element(element));
        }
    }
    let (site, keyword) = (cursor.site_from(start), cursor.span());
    let mut definitions = None;
    if cursor.eat_word("where") {
        if depth > 0 {
            return Err(Diagnostic::error(keyword, SyntaxProblem::WhereInGroup));
        }
        if parts.iter().any(|part| matches!(part, Part::Action(_))) {
            return Err(Diagnostic::error(keyword, SyntaxProblem::WhereBesideActions));
        }
        definitions = Some(cursor.block("equations in braces")?);
        if !ends_alternative(cursor) {
            return Err(cursor.expected("`|` or `;`, since `where` ends an alternative"));
        }
    }
    if size(&parts) > limits::ELEMENTS {
        return Err(Diagnostic::too_many(site.first, "elements in one alternative", limits::ELEMENTS));
    }
    Ok(Alternative { level, guard, parts, definitions, site })
}

/// Whether the `{ "," X }` of EBNF comes. In Rust, no statement starts with a string and then a name or another string.
fn is_repetition_in_braces(cursor: &Cursor) -> bool {
    let Some(TokenTree::Group(group)) = cursor.peek(0) else { return false };
    let mut trees = group.stream().into_iter();
    let (Some(TokenTree::Literal(first)), Some(second)) = (trees.next(), trees.next()) else { return false };
    let is_symbol =
        matches!(&second, TokenTree::Literal(_)) || matches!(&second, TokenTree::Ident(word) if word != "as");
    group.delimiter() == Delimiter::Brace && first.to_string().starts_with('"') && is_symbol
}

/// The most elements and actions on one path through some parts.
fn size(parts: &[Part]) -> usize {
    let size_of = |part: &Part| match part {
        Part::Element(Element { atom: Atom::Group(alternatives), .. }) => {
            1 + alternatives.iter().map(|alternative| size(&alternative.parts)).max().unwrap_or(0)
        }
        _ => 1,
    };
    parts.iter().map(size_of).sum()
}

/// Reads an element with its suffix. A bare `()`, `ε` or `λ` is none.
fn element(cursor: &mut Cursor, depth: usize) -> Parsed<Option<Element>> {
    let start = cursor.position;
    let mut element = unsuffixed(cursor, depth)?;
    element.suffix = if cursor.eat_twice("*") {
        Some(Suffix::Any(Some(separator(cursor, depth)?)))
    } else if cursor.eat_twice("+") {
        Some(Suffix::Some(Some(separator(cursor, depth)?)))
    } else if cursor.eat("*") {
        Some(Suffix::Any(None))
    } else if cursor.eat("+") {
        Some(Suffix::Some(None))
    } else {
        cursor.eat("?").then_some(Suffix::Optional)
    };
    if ["?", "*", "+"].iter().any(|suffix| cursor.is_punct(0, suffix)) {
        return Err(Diagnostic::error(cursor.span(), SyntaxProblem::SecondSuffix));
    }
    element.site = cursor.site_from(start);
    let is_nothing = matches!(&element.atom, Atom::Group(alternatives)
        if matches!(&alternatives[..], [Alternative { guard: None, parts, .. }] if parts.is_empty()));
    Ok((!is_nothing || element.label.is_some() || element.suffix.is_some()).then_some(element))
}

fn unsuffixed(cursor: &mut Cursor, depth: usize) -> Parsed<Element> {
    const ELEMENT: &str = "a rule, a token in quotes, a group or an action";
    let start = cursor.position;
    let mut label = None;
    if cursor.is_labelled() {
        label = Some(cursor.name("a label")?);
        cursor.eat(":");
    }
    let site = cursor.span().into();
    let nothing =
        || Atom::Group(vec![Alternative { level: None, guard: None, parts: Vec::new(), definitions: None, site }]);
    let atom = if cursor.eat_word("ε") || cursor.eat_word("λ") {
        nothing()
    } else if cursor.is_word(0, "if") && cursor.is_group(1, Delimiter::Brace) {
        return Err(Diagnostic::error(site, SyntaxProblem::LateGuard));
    } else if is_level(cursor) {
        let brackets = cursor.peek(1).map_or(cursor.span(), TokenTree::span);
        return Err(Diagnostic::error(brackets, SyntaxProblem::MisplacedLevel));
    } else if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
        if depth == limits::GROUP_DEPTH {
            return Err(Diagnostic::too_many(group.span_open(), "groups inside one another", limits::GROUP_DEPTH));
        }
        let mut inside = Cursor::inside(&group);
        let atom = if inside.at_end() { nothing() } else { Atom::Group(alternatives(&mut inside, depth + 1)?) };
        inside.finish("`|` or `)`")?;
        atom
    } else if let Some(habit) = habit(cursor) {
        return Err(cursor.expected_instead_of(Some(habit), ELEMENT));
    } else {
        Atom::Symbol(generics::symbol_or_instance(cursor, ELEMENT, 0)?)
    };
    Ok(Element { label, atom, suffix: None, site: cursor.site_from(start) })
}

/// The notation of another tool that stands where an element should.
fn habit(cursor: &Cursor) -> Option<Habit> {
    match cursor.peek(0)? {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => Some(Habit::SquareBrackets),
        TokenTree::Punct(mark) => match mark.as_char() {
            ',' => Some(Habit::Commas),
            '/' => Some(Habit::Slashes),
            '.' => Some(Habit::Dots),
            '!' | '&' => Some(Habit::Predicates),
            '%' => Some(Habit::SeparatedList),
            '#' => Some(Habit::AttributeOnElement),
            '=' if cursor.is_punct(0, "=>") => Some(Habit::ArrowBeforeAction),
            _ => None,
        },
        _ => None,
    }
}

fn separator(cursor: &mut Cursor, depth: usize) -> Parsed<Separator> {
    if ends_alternative(cursor) || cursor.is_group(0, Delimiter::Brace) {
        return Err(cursor.expected("the token that separates the items"));
    }
    Ok(Separator { element: Box::new(unsuffixed(cursor, depth)?), trailing: cursor.eat("?") })
}
