//! Keeps each fragment of a `macro_rules!` in one piece.
//!
//! A fragment comes in invisible brackets, which rustc ignores once they have passed through a procedural macro. With
//! `1 + 2` for `$e`, `$e * 10` would be 21. So a fragment gets real brackets wherever a neighbour could take a part of
//! it. Its kind is not known, so that is judged by its tokens.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use syn::Type;

use super::trees::{is_group, is_mark, is_word, opened, refilled};
use super::types::parse_masked;

/// An action, a guard or a `where` block, with its fragments bracketed.
pub fn in_block(block: Group) -> Group {
    let mut trees = Vec::from_iter(block.stream());
    let mut changed = bracket_all(&mut trees, Reader::Rustc);
    let mut tokens = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        // The pass that splits an action into statements must see the `}` or `;` that ends one.
        if is_group(Some(tree), Delimiter::None)
            && let fragment = opened([tree.clone()])
            && is_whole_statement(&fragment, trees.get(at + 1))
        {
            tokens.extend(fragment);
            changed = true;
        } else {
            tokens.extend([tree.clone()]);
        }
    }
    if changed { refilled(&block, tokens) } else { block }
}

/// A type, a pattern or an expression, with its fragments bracketed or opened.
pub fn in_rust(mut trees: Vec<TokenTree>) -> TokenStream {
    bracket_all(&mut trees, Reader::Rustc);
    opened(trees).into_iter().collect()
}

/// Who is the next to read some tokens.
#[derive(Clone, Copy, PartialEq)]
enum Reader {
    Rustc,
    /// A macro that they are passed to, which may give them any neighbours.
    Macro,
}

impl Reader {
    /// The reader of a group that follows these trees.
    fn after(self, before: &[TokenTree]) -> Self {
        match before {
            [.., name, bang] if is_mark(Some(bang), "!") && is_word(Some(name), &["stringify"]) => Self::Rustc,
            [.., name, bang] if is_mark(Some(bang), "!") && !matches!(name, TokenTree::Punct(_)) => Self::Macro,
            _ => self,
        }
    }
}

/// Tells whether anything changed. Other groups stay as they are, since a new one has only one span for both its ends.
fn bracket_all(trees: &mut [TokenTree], reader: Reader) -> bool {
    let in_angles = in_angles(trees);
    let mut changed = false;
    for at in 0..trees.len() {
        let TokenTree::Group(group) = trees[at].clone() else { continue };
        let mut inside = Vec::from_iter(group.stream());
        let changed_inside = bracket_all(&mut inside, reader.after(&trees[..at]));
        let place = Place { before: &trees[..at], after: &trees[at + 1..], in_angles: in_angles[at], reader };
        if group.delimiter() == Delimiter::None
            && let Some(delimiter) = brackets(&opened(inside.clone()), &place)
        {
            let mut bracketed = Group::new(delimiter, inside.into_iter().collect());
            // Lints skip what a macro wrote, so brackets that turn out needless raise no warning.
            bracketed.set_span(Span::mixed_site().located_at(group.span()));
            trees[at] = bracketed.into();
            changed = true;
        } else if changed_inside {
            trees[at] = refilled(&group, inside.into_iter().collect()).into();
            changed = true;
        }
    }
    changed
}

/// The brackets that a fragment needs in its place.
fn brackets(fragment: &[TokenTree], place: &Place<'_>) -> Option<Delimiter> {
    let is_lone_word = matches!(fragment, [TokenTree::Ident(_) | TokenTree::Literal(_)]);
    let is_lifetime = fragment.len() == 2 && is_mark(fragment.first(), "'");
    // Otherwise the `<` of `x as $t < y` would open generic arguments.
    if is_word(place.before.last(), &["as"]) && is_mark(place.after.first(), "<") {
        return Some(Delimiter::Parenthesis);
    }
    if fragment.is_empty() || is_lone_word || is_lifetime || is_declaration(fragment) {
        return None;
    }
    let is_needed = if is_mark(fragment.first(), "-") && matches!(fragment, [_, TokenTree::Literal(_)]) {
        // A negative literal may be a bound of a range pattern, where parentheses are wrong.
        place.has_postfix()
    } else if let Some(ty) = as_type(fragment) {
        type_needs_parentheses(&ty, fragment, place)
    } else if place.is_generic_argument() {
        return (fragment.len() > 1 || !is_group(fragment.first(), Delimiter::Brace)).then_some(Delimiter::Brace);
    } else {
        fragment.len() > 1 && expression_needs_parentheses(fragment, place)
    };
    is_needed.then_some(Delimiter::Parenthesis)
}

/// Whether a fragment is an item, a visibility or a `let`.
fn is_declaration(fragment: &[TokenTree]) -> bool {
    const ITEMS: &[&str] = &["fn", "struct", "enum", "union", "impl", "trait", "mod", "extern", "macro_rules"];
    let mut bare = fragment;
    while is_mark(bare.first(), "#") && bare.len() > 2 {
        bare = &bare[2..];
    }
    let qualifiers = bare.iter().take_while(|tree| is_word(Some(tree), &["const", "async", "unsafe"])).count();
    is_word(bare.first(), &["pub", "let"])
        || is_mark(bare.last(), ";")
        || is_word(bare.get(qualifiers), ITEMS) && is_group(bare.last(), Delimiter::Brace)
}

/// Whether a fragment is an item, or a block that another statement follows with no `;` between them.
fn is_whole_statement(fragment: &[TokenTree], next: Option<&TokenTree>) -> bool {
    let is_item = is_declaration(fragment) && !is_word(fragment.first(), &["let"]);
    let is_block = starts_with_block(fragment) && is_group(fragment.last(), Delimiter::Brace);
    let starts_another =
        matches!(next, Some(TokenTree::Ident(word)) if word != "as") || is_group(next, Delimiter::None);
    is_item || is_block && starts_another
}

/// The type that a fragment may be. Paths, `&x` and macro calls are expressions too.
fn as_type(fragment: &[TokenTree]) -> Option<Type> {
    match parse_masked(&fragment.iter().cloned().collect(), Span::call_site().into(), "a type").ok()? {
        // To `syn`, `a + b` is a trait object.
        Type::TraitObject(object) if object.dyn_token.is_none() => None,
        Type::Paren(_) if matches!(fragment, [TokenTree::Group(it)] if as_type(&opened(it.stream())).is_none()) => None,
        ty => Some(ty),
    }
}

fn type_needs_parentheses(ty: &Type, fragment: &[TokenTree], place: &Place<'_>) -> bool {
    if matches!(ty, Type::Path(_) | Type::Macro(_)) || fragment.len() == 1 {
        return false;
    }
    let has_sum = fragment.iter().any(|tree| is_mark(Some(tree), "+"));
    place.has_postfix() || is_mark(place.after.first(), "+") || has_sum && place.takes_no_sum()
}

/// This covers patterns too.
fn expression_needs_parentheses(fragment: &[TokenTree], place: &Place<'_>) -> bool {
    let is_rest = fragment.iter().all(|tree| is_mark(Some(tree), "."));
    if is_rest && is_mark(place.before.last(), "@") {
        return false;
    }
    if starts_with_block(fragment) {
        // At the start of a statement, rustc ends `match x { ... } - 1` at the brace.
        let goes_on = fragment.windows(2).any(|pair| {
            is_group(pair.first(), Delimiter::Brace)
                && (is_mark(pair.last(), "+-*/%^&|<>=!") || is_word(pair.last(), &["as"]))
        });
        if goes_on && (place.after.is_empty() || is_mark(place.after.first(), ";,")) {
            return true;
        }
        if place.starts_statement() && is_group(fragment.last(), Delimiter::Brace) {
            return false;
        }
    }
    let has_alternatives = fragment.iter().any(|tree| is_mark(Some(tree), "|"));
    let is_bound = is_word(place.before.last(), &["let"]) || is_mark(place.after.first(), ":");
    place.has_operator_before()
        || place.has_operator_after()
        || place.has_postfix()
        || place.ends_condition()
        || has_alternatives && is_bound
        || place.reader == Reader::Macro && is_operation(fragment)
}

fn is_operation(fragment: &[TokenTree]) -> bool {
    let is_operator = |tree| is_mark(Some(tree), "+-*/%^&|<>") || is_word(Some(tree), &["as"]);
    let is_equality = |pair: &[TokenTree]| is_joint(&pair[0], "=!") && is_mark(pair.last(), "=");
    fragment.iter().any(is_operator) || fragment.windows(2).any(is_equality)
}

fn starts_with_block(fragment: &[TokenTree]) -> bool {
    is_group(fragment.first(), Delimiter::Brace)
        || is_mark(fragment.first(), "'")
        || is_word(fragment.first(), &["if", "match", "loop", "while", "for", "unsafe", "const"])
}

/// The neighbours of a fragment.
struct Place<'a> {
    before: &'a [TokenTree],
    after: &'a [TokenTree],
    in_angles: bool,
    reader: Reader,
}

impl Place<'_> {
    fn has_operator_before(&self) -> bool {
        match self.before {
            // Of the marks that end in these two, assignments and arrows take all that follows.
            [.., first, last] if is_mark(Some(last), "=") => is_joint(first, "=!<>."),
            [.., first, last] if is_mark(Some(last), ">") => !is_joint(first, "="),
            _ => is_mark(self.before.last(), "+-*/%^&|!<.@") || is_word(self.before.last(), &["mut", "const"]),
        }
    }

    fn has_operator_after(&self) -> bool {
        match self.after {
            [first, second, ..] if is_joint(first, "=") => is_mark(Some(second), "="),
            _ => is_mark(self.after.first(), "+-*/%^&|!<>.") || is_word(self.after.first(), &["as"]),
        }
    }

    /// Whether a field, a method, a call, an index or `?` follows.
    fn has_postfix(&self) -> bool {
        let next = self.after.first();
        let is_range = is_mark(next, ".") && is_mark(self.after.get(1), ".");
        is_mark(next, ".?") && !is_range || is_group(next, Delimiter::Parenthesis) || is_group(next, Delimiter::Bracket)
    }

    /// Before the block of `if`, `match` or `let ... else`, a struct literal or `&&` would mean something else.
    fn ends_condition(&self) -> bool {
        let next = opened(self.after.first().cloned());
        let has_block = is_group(next.first(), Delimiter::Brace) || is_word(next.first(), &["else"]);
        has_block && !self.starts_statement()
    }

    /// Whether `&`, `&'a`, `&mut`, `*const`, `->` or `as` comes before.
    fn takes_no_sum(&self) -> bool {
        let nearest = opened(self.before[self.before.len().saturating_sub(2)..].iter().cloned());
        is_mark(nearest.last(), "&>")
            || is_word(nearest.last(), &["mut", "const", "as"])
            || is_mark(nearest.iter().nth_back(1), "'")
    }

    fn starts_statement(&self) -> bool {
        let last = self.before.last();
        last.is_none() || is_mark(last, ";") || is_group(last, Delimiter::Brace) || is_group(last, Delimiter::None)
    }

    /// An expression needs braces there. They do no harm where the angles turn out to be comparisons.
    fn is_generic_argument(&self) -> bool {
        self.in_angles && is_mark(self.before.last(), "<,=") && is_mark(self.after.first(), ">,")
    }
}

fn is_joint(tree: &TokenTree, marks: &str) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint && marks.contains(punct.as_char()))
}

/// For each tree, whether it stands between a `<` and a `>` that look like those of generics.
fn in_angles(trees: &[TokenTree]) -> Vec<bool> {
    let (mut open, mut ends) = (Vec::new(), vec![0; trees.len()]);
    for (at, tree) in trees.iter().enumerate() {
        let before = trees[..at].last();
        if is_mark(Some(tree), "<") && (may_take_arguments(before) || is_mark(trees.get(at + 2), ">")) {
            open.push(at);
        } else if is_mark(Some(tree), ">") && !before.is_some_and(|before| is_joint(before, "-=")) {
            if let Some(start) = open.pop() {
                ends[start] = at;
            }
        } else if is_mark(Some(tree), ";.|") {
            open.clear();
        }
    }
    let mut furthest_end = 0;
    let is_inside = |(at, &end): (usize, &usize)| {
        furthest_end = furthest_end.max(end);
        at < furthest_end
    };
    ends.iter().enumerate().map(is_inside).collect()
}

/// Whether a `<` after this tree opens generics rather than compares.
fn may_take_arguments(before: Option<&TokenTree>) -> bool {
    match opened(before.cloned()).last() {
        Some(TokenTree::Ident(name)) => name.to_string().starts_with(char::is_uppercase),
        other => other.is_none() || is_mark(other, ":"),
    }
}
