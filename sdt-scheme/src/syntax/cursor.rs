//! Reads token trees one by one.
//!
//! An `is_x` looks at the tree that lies `offset` ahead. An `eat_x` takes what it names if that comes. A plain `x`
//! demands it, and its `what` is how the error calls the thing expected.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use super::ast::{Literal, Meta, Name};
use super::fragments;
use super::trees::is_mark;
use crate::diagnostics::{Diagnostic, Habit, Site, SyntaxProblem};
use crate::limits;
use crate::support::Map;

pub type Parsed<T> = Result<T, Diagnostic>;

pub struct Cursor {
    /// The tokens, with the fragments of `macro_rules!` opened, since one may hold any part of a grammar.
    trees: Vec<TokenTree>,
    /// Where a fragment starts: the outermost one, and the position after it. Rust must keep it in one piece.
    fragments: Map<usize, (Group, usize)>,
    pub position: usize,
    /// Where to report that something is missing at the end.
    end: Span,
}

impl Cursor {
    pub fn new(tokens: TokenStream, end: Span) -> Self {
        let mut cursor = Self { trees: Vec::new(), fragments: Map::new(), position: 0, end };
        cursor.append(tokens);
        cursor
    }

    fn append(&mut self, tokens: TokenStream) {
        for tree in tokens {
            match tree {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    let start = self.trees.len();
                    self.append(group.stream());
                    if self.trees.len() > start {
                        self.fragments.insert(start, (group, self.trees.len()));
                    }
                }
                other => self.trees.push(other),
            }
        }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span_close())
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.trees.len()
    }

    pub fn peek(&self, offset: usize) -> Option<&TokenTree> {
        self.trees.get(self.position + offset)
    }

    pub fn next(&mut self) -> Option<TokenTree> {
        let tree = self.peek(0).cloned();
        self.position += usize::from(tree.is_some());
        tree
    }

    pub fn span(&self) -> Span {
        self.peek(0).map_or(self.end, TokenTree::span)
    }

    /// From the tree at `start` to the last one read.
    pub fn site_from(&self, start: usize) -> Site {
        match &self.trees[start.min(self.position)..self.position] {
            [] => self.span().into(),
            [first, .., last] | [first @ last] => Site { first: first.span(), last: last.span() },
        }
    }

    /// The trees from `start` to the last one read.
    pub fn trees_from(&self, start: usize) -> TokenStream {
        self.trees[start..self.position].iter().cloned().collect()
    }

    pub fn expected(&self, what: &'static str) -> Diagnostic {
        self.expected_instead_of(None, what)
    }

    /// Like [`Self::expected`], where what was found may come from the habit of another tool.
    pub fn expected_instead_of(&self, habit: Option<Habit>, what: &'static str) -> Diagnostic {
        let arrow = ["::=", ":=", "=>", "->"].into_iter().find(|arrow| self.is_punct(0, arrow));
        let found = self.peek(0).map(|tree| match (arrow, tree) {
            (Some(arrow), _) => arrow.to_owned(),
            (None, TokenTree::Group(group)) => group.to_string().chars().take(1).collect(),
            (None, other) => other.to_string().chars().take(40).collect(),
        });
        Diagnostic::error(self.span(), SyntaxProblem::Expected { what, found, habit })
    }

    pub fn is_word(&self, offset: usize, word: &str) -> bool {
        matches!(self.peek(offset), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn is_name(&self, offset: usize) -> bool {
        matches!(self.peek(offset), Some(TokenTree::Ident(_)))
    }

    pub fn is_literal(&self, offset: usize) -> bool {
        matches!(self.peek(offset), Some(TokenTree::Literal(_)))
    }

    pub fn is_group(&self, offset: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(offset), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    /// Whether the characters of `operator` come, with no space between them.
    pub fn is_punct(&self, offset: usize, operator: &str) -> bool {
        operator.chars().enumerate().all(|(index, expected)| {
            matches!(self.peek(offset + index), Some(TokenTree::Punct(punct))
                if punct.as_char() == expected && (index + 1 == operator.len() || punct.spacing() == Spacing::Joint))
        })
    }

    /// Whether `name:` comes, as opposed to a path.
    pub fn is_labelled(&self) -> bool {
        self.is_name(0) && self.is_punct(1, ":") && !self.is_punct(1, "::")
    }

    /// Whether `#!` comes.
    pub fn is_option(&self) -> bool {
        self.is_punct(0, "#") && self.is_punct(1, "!")
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(0, word);
        self.position += usize::from(found);
        found
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.is_punct(0, operator);
        self.position += if found { operator.len() } else { 0 };
        found
    }

    /// Reads `**` or `++`. They are two tokens to Rust, so `macro_rules!` forgets that no space was between them.
    pub fn eat_twice(&mut self, mark: &str) -> bool {
        let found = self.is_punct(0, mark) && self.is_punct(1, mark);
        self.position += if found { 2 } else { 0 };
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let Some(TokenTree::Group(group)) = self.peek(0) else { return None };
        if group.delimiter() != delimiter {
            return None;
        }
        let group = group.clone();
        self.position += 1;
        Some(group)
    }

    pub fn punct(&mut self, operator: &str, what: &'static str) -> Parsed<()> {
        if self.eat(operator) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn group(&mut self, delimiter: Delimiter, what: &'static str) -> Parsed<Group> {
        self.eat_group(delimiter).ok_or_else(|| self.expected(what))
    }

    pub fn finish(&self, what: &'static str) -> Parsed<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn ident(&mut self, what: &'static str) -> Parsed<Ident> {
        let Some(TokenTree::Ident(ident)) = self.peek(0).cloned() else { return Err(self.expected(what)) };
        self.position += 1;
        Ok(ident)
    }

    pub fn name(&mut self, what: &'static str) -> Parsed<Name> {
        self.ident(what).map(|ident| Name::from(&ident))
    }

    fn rust_literal(&self) -> Option<syn::Lit> {
        if self.is_literal(0) { syn::parse2(self.peek(0)?.clone().into()).ok() } else { None }
    }

    pub fn literal(&mut self, what: &'static str) -> Parsed<Literal> {
        let span = self.span();
        let (text, raw, suffix) = match self.rust_literal() {
            Some(syn::Lit::Str(s)) => (s.value(), s.token().to_string().starts_with('r'), s.suffix().to_owned()),
            Some(syn::Lit::Char(c)) => (c.value().to_string(), false, c.suffix().to_owned()),
            _ => return Err(self.expected(what)),
        };
        if !suffix.is_empty() {
            return Err(Diagnostic::error(span, SyntaxProblem::SuffixedLiteral { text, suffix }));
        }
        self.position += 1;
        Ok(Literal { text, raw, span })
    }

    pub fn number(&mut self) -> Parsed<usize> {
        let Some(syn::Lit::Int(number)) = self.rust_literal() else { return Err(self.expected("a number")) };
        let number = number.base10_parse().map_err(|_| self.expected("a smaller number"))?;
        self.position += 1;
        Ok(number)
    }

    /// Reads items apart by commas, to the end of the group.
    pub fn list<T>(mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.at_end() {
            items.push(item(&mut self)?);
            if !self.at_end() {
                self.punct(",", "`,`")?;
            }
        }
        Ok(items)
    }

    /// Reads a list of attributes or context parameters.
    pub fn parameters<T>(self, parameter: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let start = self.span();
        let parameters = self.list(parameter)?;
        if parameters.len() > limits::ATTRIBUTES {
            return Err(Diagnostic::too_many(start, "attributes or parameters in one list", limits::ATTRIBUTES));
        }
        Ok(parameters)
    }

    pub fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        while !self.at_end() && !stop(self) {
            self.position += 1;
        }
    }

    /// Reads an action, if one comes.
    pub fn eat_block(&mut self) -> Option<Group> {
        self.eat_group(Delimiter::Brace).map(fragments::in_block)
    }

    pub fn block(&mut self, what: &'static str) -> Parsed<Group> {
        self.eat_block().ok_or_else(|| self.expected(what))
    }

    pub fn follows_dot(&self) -> bool {
        is_mark(self.trees[..self.position].last(), ".")
    }

    /// Whether the `:`, `:=` or `::=` of another notation comes, as opposed to a part of a path.
    pub fn is_colon_of_a_production(&self) -> bool {
        let is_in_a_path = self.is_punct(0, "::") || is_mark(self.trees[..self.position].last(), ":");
        self.is_punct(0, "::=") || self.is_punct(0, ":") && !is_in_a_path
    }

    /// Whether `name!` has just been read.
    pub fn follows_macro_name(&self) -> bool {
        matches!(&self.trees[..self.position], [.., TokenTree::Ident(name), bang]
            if name != "extern" && is_mark(Some(bang), "!"))
    }

    /// Reads one tree of Rust, which may be a whole fragment.
    fn next_in_rust(&mut self) -> Option<TokenTree> {
        let Some((fragment, end)) = self.fragments.get(&self.position) else { return self.next() };
        self.position = *end;
        Some(fragment.clone().into())
    }

    /// Reads Rust up to where `stop` holds.
    pub fn rust_until(&mut self, stop: impl Fn(&Self) -> bool) -> TokenStream {
        let mut trees = Vec::new();
        while !self.at_end() && !stop(self) {
            trees.extend(self.next_in_rust());
        }
        fragments::in_rust(trees)
    }

    /// Reads Rust up to where `stop` holds outside angle brackets, or to a `;`.
    pub fn until_outside_angles(&mut self, stop: impl Fn(&Self) -> bool) -> TokenStream {
        let (mut trees, mut depth) = (Vec::new(), 0_usize);
        while !(self.at_end() || self.is_punct(0, ";") || depth == 0 && stop(self)) {
            if self.is_punct(0, "->") {
                trees.extend(self.next());
                trees.extend(self.next());
                continue;
            }
            trees.extend(self.next_in_rust());
            if is_mark(trees.last(), "<") {
                depth += 1;
            } else if is_mark(trees.last(), ">") {
                depth = depth.saturating_sub(1);
            }
        }
        fragments::in_rust(trees)
    }

    pub fn meta(&mut self) -> Parsed<Meta> {
        let group = self.group(Delimiter::Bracket, "`[`")?;
        let mut inside = Self::inside(&group);
        Ok(Meta { name: inside.name("the name of an attribute")?, tokens: inside.trees.into_iter().collect() })
    }

    pub fn outer_attributes(&mut self) -> Parsed<Vec<Meta>> {
        let mut attributes = Vec::new();
        while !self.is_option() && self.eat("#") {
            attributes.push(self.meta()?);
        }
        Ok(attributes)
    }

    /// The arguments of an attribute: what follows its name.
    pub fn after_name(meta: &Meta) -> Self {
        let mut cursor = Self::new(meta.tokens.clone(), meta.name.span);
        cursor.next();
        cursor
    }
}
