//! The little that the compiler must know about Rust's own syntax.
//!
//! It works on tokens, not on a syntax tree, so half-typed code still reaches rustc and the editor.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use super::code::{Code, Kind, Piece, Statement, Written};
use crate::diagnostics::Site;
use crate::syntax::ast::Name;

/// Splits an action into its top-level statements.
pub fn statements(action: TokenStream) -> Vec<Statement> {
    let Code(pieces) = action.into();
    let (mut statements, mut end) = (Vec::new(), 0);
    for own in split(&pieces) {
        end += own.len();
        if !own[0].is_punct(';') {
            let site = Site { first: own[0].site().first, last: own[own.len() - 1].site().last };
            let (kind, code, position) = (kind(own, &pieces[end..]), Code(own.to_vec()), statements.len());
            statements.push(Statement { kind, targets: Vec::new(), code, site, position, written: Written::Inline });
        }
    }
    statements
}

/// The pieces of each statement in a block. A stray `;` is one too.
pub(super) fn split(mut block: &[Piece]) -> Vec<&[Piece]> {
    let mut statements = Vec::new();
    while !block.is_empty() {
        let (own, after) = block.split_at(length(block));
        statements.push(own);
        block = after;
    }
    statements
}

/// How many pieces the expression of a `match` arm has, given all that follows its `=>`.
pub(super) fn arm_length(pieces: &[Piece]) -> usize {
    let pieces = &pieces[..next_arrow(pieces).unwrap_or(pieces.len())];
    let to_comma = || pieces.iter().position(|piece| piece.is_punct(',')).unwrap_or(pieces.len());
    block_length(pieces).unwrap_or_else(to_comma)
}

/// Where the first `=>` starts.
pub(super) fn next_arrow(pieces: &[Piece]) -> Option<usize> {
    pieces.windows(2).position(starts_arrow)
}

/// Whether the pieces start with `=>`.
pub(super) fn starts_arrow(pieces: &[Piece]) -> bool {
    matches!(pieces, [equals, next, ..] if equals.is_joint('=') && next.is_punct('>'))
}

const ITEMS: &[&str] = &["fn", "struct", "enum", "impl", "mod", "trait", "macro_rules"];

pub(super) fn is_one_of(piece: Option<&Piece>, words: &[&str]) -> bool {
    piece.is_some_and(|piece| words.iter().any(|word| piece.is_word(word)))
}

fn is_punct(piece: Option<&Piece>, mark: char) -> bool {
    piece.is_some_and(|piece| piece.is_punct(mark))
}

fn is_braces(piece: Option<&Piece>) -> bool {
    piece.is_some_and(|piece| piece.is_group(Delimiter::Brace))
}

/// A statement without its attributes and label.
pub(super) fn bare(mut pieces: &[Piece]) -> &[Piece] {
    loop {
        pieces = match pieces {
            [hash, _, rest @ ..] if hash.is_punct('#') => rest,
            [quote, _, colon, rest @ ..] if quote.is_punct('\'') && colon.is_punct(':') => rest,
            _ => return pieces,
        };
    }
}

pub(super) fn is_let(statement: &[Piece]) -> bool {
    is_one_of(bare(statement).first(), &["let"])
}

fn kind(statement: &[Piece], after: &[Piece]) -> Kind {
    let pieces = bare(statement);
    let panics = is_one_of(pieces.first(), &["fail", "panic", "unreachable", "todo", "unimplemented"]);
    if is_let(statement) {
        Kind::Let(None)
    } else if is_one_of(pieces.first(), &["return"]) || panics && is_punct(pieces.get(1), '!') {
        Kind::Diverging
    } else if !after.is_empty()
        || is_punct(pieces.last(), ';')
        || is_one_of(pieces.first(), &["for", "while"])
        || is_one_of(pieces.first(), ITEMS)
    {
        Kind::Plain
    } else {
        Kind::Ending
    }
}

/// How many pieces the first statement has: at least one.
fn length(pieces: &[Piece]) -> usize {
    let skipped = pieces.len() - bare(pieces).len();
    let block = block_length(&pieces[skipped..]).map(|length| skipped + length);
    let goes_on = |end: &usize| ['.', '?', ';'].iter().any(|&mark| is_punct(pieces.get(*end), mark));
    let through_semicolon = || pieces.iter().position(|piece| piece.is_punct(';')).map_or(pieces.len(), |at| at + 1);
    block.filter(|end| !goes_on(end)).unwrap_or_else(through_semicolon)
}

/// The length of a statement that ends at its closing brace, if one comes.
fn block_length(pieces: &[Piece]) -> Option<usize> {
    let is_macro = is_punct(pieces.get(1), '!') && is_braces(pieces.get(2));
    let is_block = is_braces(pieces.first())
        || is_one_of(pieces.first(), &["unsafe", "const", "loop"]) && is_braces(pieces.get(1));
    if is_one_of(pieces.first(), &["if", "match", "while", "for"]) {
        control_length(pieces)
    } else if is_macro || is_block || is_one_of(pieces.first(), ITEMS) {
        pieces.iter().position(|piece| piece.is_group(Delimiter::Brace) || piece.is_punct(';')).map(|at| at + 1)
    } else {
        None
    }
}

/// Counts the keywords that still wait for their block. Braces in a pattern belong to none of them.
fn control_length(pieces: &[Piece]) -> Option<usize> {
    let (mut waiting, mut in_pattern) = (0_usize, false);
    for (at, piece) in pieces.iter().enumerate().take_while(|(_, piece)| !piece.is_punct(';')) {
        let (before, next) = (at.checked_sub(1).map(|at| &pieces[at]), pieces.get(at + 1));
        if in_pattern {
            in_pattern = !(piece.is_word("in") || piece.is_punct('=') && !is_punct(before, '.'));
        } else if is_punct(before, '.') {
            // A keyword after a dot names an attribute.
        } else if is_one_of(Some(piece), &["if", "match", "while", "for", "loop", "unsafe"]) {
            waiting += 1;
            in_pattern = piece.is_word("for");
        } else if piece.is_word("let") {
            in_pattern = true;
        } else if piece.is_word("else") && is_braces(next) {
            waiting += 1;
        }
        let is_operand = is_one_of(before, &["if", "match", "while"]) && !is_punct(pieces.get(at.wrapping_sub(2)), '.')
            || ['=', '&', '|', '!'].iter().any(|&mark| is_punct(before, mark));
        if !in_pattern && piece.is_group(Delimiter::Brace) && !is_operand {
            waiting = waiting.saturating_sub(1);
            if waiting == 0 && !is_one_of(next, &["else"]) {
                return Some(at + 1);
            }
        }
    }
    None
}

/// Whether the pieces start with the `=` of an assignment.
pub fn starts_assignment(pieces: &[Piece]) -> bool {
    matches!(pieces, [equals, rest @ ..] if equals.is_punct('=')
        && !(equals.is_joint('=') && (is_punct(rest.first(), '=') || is_punct(rest.first(), '>'))))
}

/// The variable that a statement assigns to, as in `name = ...` or `name += ...`.
pub fn assigned_variable(Code(pieces): &Code) -> Option<Name> {
    let [name, rest @ ..] = &pieces[..] else { return None };
    let compound = rest.first().is_some_and(|operator| "+-*/%^&|".chars().any(|mark| operator.is_joint(mark)));
    if starts_assignment(&rest[usize::from(compound)..]) { name.ident().map(Name::from) } else { None }
}

/// A variable that a `let` binds.
#[derive(Clone)]
#[expect(missing_docs, reason = "the fields say what they are")]
pub struct Binding {
    pub name: Ident,
    pub is_mutable: bool,
}

/// The names of the variables that a `let` binds.
pub fn bound_variables(code: &Code) -> Vec<Name> {
    bindings(code).iter().map(|binding| Name::from(&binding.name)).collect()
}

/// The variables that a `let` binds.
pub fn bindings(Code(pieces): &Code) -> Vec<Binding> {
    bindings_of_pattern(bare(pieces).get(1..).unwrap_or_default())
}

/// The variables that a pattern binds, which a type or a value may follow.
pub(super) fn bindings_of_pattern(pieces: &[Piece]) -> Vec<Binding> {
    let ends = |&at: &usize| pieces[at].is_punct('=') || pieces[at].is_punct(':') && !in_path(pieces, at);
    let mut bindings = Vec::new();
    pattern_variables(&pieces[..(0..pieces.len()).find(ends).unwrap_or(pieces.len())], &mut bindings);
    bindings
}

/// Whether a statement is an item, such as a `fn` or a `use`, which all of its block can see.
pub fn is_item(Code(pieces): &Code) -> bool {
    let pieces = bare(pieces);
    let is_const_block = is_one_of(pieces.first(), &["const"]) && is_braces(pieces.get(1));
    !is_const_block
        && (is_one_of(pieces.first(), ITEMS) || is_one_of(pieces.first(), &["const", "static", "use", "type"]))
}

/// The name that a `macro_rules!` defines.
pub fn defined_macro(Code(pieces): &Code) -> Option<&Ident> {
    match bare(pieces) {
        [keyword, _, name, ..] if keyword.is_word("macro_rules") => name.ident(),
        _ => None,
    }
}

/// Adds the names that a statement may bring into scope. For an item or a macro, those are all its words.
pub fn declared_names(statement: &Statement, names: &mut Vec<String>) {
    let pieces = bare(&statement.code.0);
    let path = pieces.iter().take_while(|piece| piece.ident().is_some() || piece.is_punct(':')).count();
    if statement.is_let() {
        names.extend(bound_variables(&statement.code).into_iter().map(|name| name.text));
    } else if is_item(&statement.code) || is_punct(pieces.get(path), '!') && ends_in_a_macro(&pieces[..=path]) {
        mentioned_variables(&statement.code, names);
    }
}

/// Whether code has something that leaves an action.
pub fn may_leave(code: &Code) -> bool {
    let mut leaves = false;
    code.visit(&mut |piece| leaves |= piece.is_punct('?') || is_one_of(Some(piece), &["return", "fail", "report"]));
    leaves
}

/// Whether code has something that ends the translation, as a check of its input does.
pub fn may_fail(code: &Code) -> bool {
    let mut fails = false;
    code.visit(&mut |piece| fails |= piece.is_punct('?') || is_one_of(Some(piece), &["return", "fail"]));
    fails
}

/// Whether code calls a macro.
pub fn calls_a_macro(Code(pieces): &Code) -> bool {
    let is_inside = |piece: &Piece| matches!(piece, Piece::Group(_, _, inner) if calls_a_macro(inner));
    (0..pieces.len()).any(|at| ends_in_a_macro(&pieces[..=at]) || is_inside(&pieces[at]))
}

/// Whether code may leave with `?` or `return`, be it inside a macro.
pub fn may_raise(code: &Code) -> bool {
    let mut raises = calls_a_macro(code);
    code.visit(&mut |piece| raises |= piece.is_punct('?') || piece.is_word("return"));
    raises
}

/// Whether an expression only borrows a variable, an attribute or a field of one.
pub fn is_plain_borrow(Code(pieces): &Code) -> bool {
    let [ampersand, variable, fields @ ..] = &pieces[..] else { return false };
    let is_field = |pair: &[Piece]| matches!(pair, [dot, Piece::Leaf(_)] if dot.is_punct('.'));
    let is_variable = variable.ident().is_some() || matches!(variable, Piece::Attribute(_));
    ampersand.is_punct('&') && is_variable && fields.chunks(2).all(is_field)
}

/// Whether the colon at `at` is half of a `::`.
fn in_path(pieces: &[Piece], at: usize) -> bool {
    pieces[at].is_joint(':') && is_punct(pieces.get(at + 1), ':') || at > 0 && pieces[at - 1].is_joint(':')
}

fn pattern_variables(pattern: &[Piece], bindings: &mut Vec<Binding>) {
    for (at, piece) in pattern.iter().enumerate() {
        if let Piece::Group(_, _, Code(inner)) = piece {
            pattern_variables(inner, bindings);
        } else if let Some(name) = piece.ident()
            && !is_one_of(Some(piece), &["mut", "ref", "_"])
            && !Name::from(name).text.starts_with(char::is_uppercase)
            && !is_punct(pattern.get(at + 1), ':')
        {
            bindings.push(Binding { name: name.clone(), is_mutable: at > 0 && pattern[at - 1].is_word("mut") });
        }
    }
}

/// Every word that may be a variable: one that follows no field dot, or is named in a format string.
pub fn mentioned_variables(Code(pieces): &Code, names: &mut Vec<String>) {
    for (at, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Group(_, _, inner) => mentioned_variables(inner, names),
            _ => names.extend(variables_in_leaf(&pieces[..at], piece)),
        }
    }
}

/// Those words in one token.
pub(super) fn variables_in_leaf(before: &[Piece], leaf: &Piece) -> Vec<String> {
    let mut names = Vec::new();
    match leaf {
        Piece::Leaf(TokenTree::Ident(ident)) if !is_member(before) => names.push(Name::from(ident).text),
        Piece::Leaf(TokenTree::Literal(literal)) => {
            let text = literal.to_string().replace("{{", "");
            for placeholder in text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)) {
                let (argument, format) = placeholder.split_once(':').unwrap_or((placeholder, ""));
                let widths = format.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
                let last_word = |part: &'_ str| {
                    let word = part.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or(part);
                    word.trim_start_matches('0').to_owned()
                };
                names.extend(widths.map(last_word).chain([argument.trim().to_owned()]));
            }
        }
        _ => {}
    }
    names
}

/// Whether what follows these pieces is a field, a method, the rest of a path or a lifetime.
pub fn is_member(before: &[Piece]) -> bool {
    match before {
        [.., first, second] if first.is_joint('.') && second.is_punct('.') => false,
        [.., first, second] if first.is_joint(':') && second.is_punct(':') => true,
        [.., last] => last.is_punct('.') || last.is_punct('\''),
        [] => false,
    }
}

/// Whether a name before these pieces is a method's.
pub fn starts_call(after: &[Piece]) -> bool {
    match after {
        [first, second, ..] if first.is_joint(':') && second.is_punct(':') => true,
        [first, ..] => first.is_group(Delimiter::Parenthesis),
        [] => false,
    }
}

/// Whether a type can be written outside a signature, which `impl Trait` cannot.
pub fn is_nameable(ty: &TokenStream) -> bool {
    ty.clone().into_iter().all(|tree| match tree {
        TokenTree::Group(group) => is_nameable(&group.stream()),
        TokenTree::Ident(word) => word != "impl",
        TokenTree::Punct(_) | TokenTree::Literal(_) => true,
    })
}

/// Whether a type is written `&mut ...`.
pub fn is_mutable_reference(ty: &TokenStream) -> bool {
    // `&`, then perhaps a lifetime, which is a quote and a word or a fragment of `macro_rules!`.
    let start = opening_tokens(ty.clone(), 4);
    let is = |index: usize, text: &str| start.get(index).is_some_and(|own| own == text);
    is(0, "&") && (is(1, "mut") || is(1, "'") && is(3, "mut"))
}

/// Whether a type is written `&...`, without `mut`.
pub fn is_shared_reference(ty: &TokenStream) -> bool {
    opening_tokens(ty.clone(), 1).first().is_some_and(|first| first == "&") && !is_mutable_reference(ty)
}

/// The first tokens of a type as text, without the invisible brackets of `macro_rules!`.
pub fn opening_tokens(ty: TokenStream, count: usize) -> Vec<String> {
    let mut start = Vec::new();
    for tree in ty.into_iter().take(count) {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                start.extend(opening_tokens(group.stream(), count))
            }
            _ => start.push(tree.to_string()),
        }
    }
    start
}

/// Whether the last of these pieces may be the `!` after the name of a macro.
pub fn ends_in_a_macro(pieces: &[Piece]) -> bool {
    let [.., name, bang] = pieces else { return false };
    let is_name = name.ident().is_some() || name.is_group(Delimiter::None);
    is_name && bang.is_punct('!') && !is_one_of(Some(name), &["if", "while", "match", "return", "in"])
}

/// Whether brackets after these pieces hold the arguments of a macro, or the rules of a `macro_rules!`.
pub fn precedes_macro_input(pieces: &[Piece]) -> bool {
    ends_in_a_macro(pieces)
        || matches!(pieces, [.., rules, bang, _] if rules.is_word("macro_rules") && bang.is_punct('!'))
}

/// For each piece, whether it may be part of a pattern: after `let`, `for` or `|`, or before `=>`.
pub fn in_patterns(pieces: &[Piece]) -> Vec<bool> {
    let (mut flags, mut is_inside) = (Vec::new(), false);
    for piece in pieces {
        is_inside &= !(piece.is_punct('=') || piece.is_punct(';') || piece.is_word("in"));
        is_inside |= piece.is_word("let") || piece.is_word("for") || piece.is_punct('|');
        flags.push(is_inside);
    }
    let mut is_before_arrow = false;
    for (at, piece) in pieces.iter().enumerate().rev() {
        is_before_arrow &= !piece.is_punct(',');
        is_before_arrow |= starts_arrow(&pieces[at..]);
        flags[at] |= is_before_arrow;
    }
    flags
}

/// Whether these pieces assign to what stands before them, or to a field of it.
pub fn assigns(mut pieces: &[Piece]) -> bool {
    while let [dot, Piece::Leaf(_), rest @ ..] = pieces
        && dot.is_punct('.')
    {
        pieces = rest;
    }
    let is_operator = |piece: &Piece| "+-*/%^&|".chars().any(|mark| piece.is_joint(mark));
    let is_shift = |piece: &Piece| piece.is_joint('<') || piece.is_joint('>');
    match pieces {
        [first, second, equals, ..] if is_shift(first) && is_shift(second) => equals.is_punct('='),
        [operator, equals, ..] if is_operator(operator) => equals.is_punct('='),
        _ => starts_assignment(pieces),
    }
}
