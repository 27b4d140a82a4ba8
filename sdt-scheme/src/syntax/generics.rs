//! Reads the parameters of a generic rule, and the arguments of an instance.

use proc_macro2::Delimiter;

use super::ast::{Name, RESERVED, Symbol};
use super::cursor::{Cursor, Parsed};
use super::productions;
use crate::diagnostics::{Diagnostic, Habit};
use crate::limits;

/// How many trees the `<X, Y>` at `offset` has, or none if something else stands there.
pub fn length_of_parameters(cursor: &Cursor, offset: usize) -> usize {
    if !cursor.is_punct(offset, "<") {
        return 0;
    }
    let mut end = offset + 1;
    while cursor.is_name(end) || cursor.is_punct(end, ",") {
        end += 1;
    }
    if cursor.is_punct(end, ">") { end + 1 - offset } else { 0 }
}

/// Reads `<X, Y>`, if it comes.
pub fn parameters(cursor: &mut Cursor) -> Parsed<Vec<Name>> {
    in_angles(cursor, Habit::Bounds, &mut |cursor| cursor.name("the name of a parameter"))
}

/// Reads a rule, a token or an instance that stands inside `depth` instances.
pub fn symbol_or_instance(cursor: &mut Cursor, what: &'static str, depth: usize) -> Parsed<Symbol> {
    const ARGUMENT: &str = "a rule, a token or an instance";
    let symbol = productions::symbol(cursor, what)?;
    let Symbol::Name(name) = symbol else { return Ok(symbol) };
    if cursor.is_punct(0, "<") && depth == limits::INSTANCE_DEPTH {
        return Err(Diagnostic::too_many(name.span, "instances inside one another", limits::INSTANCE_DEPTH));
    }
    let arguments = in_angles(cursor, Habit::ElementAsArgument, &mut |cursor| {
        if cursor.is_group(0, Delimiter::Parenthesis) || RESERVED.iter().any(|word| cursor.is_word(0, word)) {
            return Err(cursor.expected_instead_of(Some(Habit::ElementAsArgument), ARGUMENT));
        }
        symbol_or_instance(cursor, ARGUMENT, depth + 1)
    })?;
    Ok(if arguments.is_empty() { Symbol::Name(name) } else { Symbol::Instance(name, arguments) })
}

/// Reads one item or more between angle brackets, if those come. Other text after an item is put down to `habit`.
fn in_angles<T>(cursor: &mut Cursor, habit: Habit, item: &mut dyn FnMut(&mut Cursor) -> Parsed<T>) -> Parsed<Vec<T>> {
    let mut items = Vec::new();
    if !cursor.eat("<") {
        return Ok(items);
    }
    loop {
        if items.len() == limits::PARAMETERS {
            return Err(Diagnostic::too_many(cursor.span(), "parameters of one rule", limits::PARAMETERS));
        }
        items.push(item(cursor)?);
        let has_comma = cursor.eat(",");
        if cursor.eat(">") {
            return Ok(items);
        }
        if !has_comma {
            let is_habit = [":", "?", "*", "+", "|"].iter().any(|mark| cursor.is_punct(0, mark));
            return Err(cursor.expected_instead_of(is_habit.then_some(habit), "`,` or `>`"));
        }
    }
}
