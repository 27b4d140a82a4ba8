//! Reads token trees one by one.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use super::ast::{Literal, Meta, Name};
use crate::diagnostics::{Diagnostic, Habit, Site, SyntaxProblem};
use crate::limits;

pub type Parsed<T> = Result<T, Diagnostic>;

pub struct Cursor {
    trees: Vec<TokenTree>,
    pub position: usize,
    /// Where to report that something is missing at the end.
    end: Span,
}

impl Cursor {
    pub fn new(tokens: TokenStream, end: Span) -> Self {
        let mut trees = Vec::new();
        flatten(tokens, &mut trees);
        Self { trees, position: 0, end }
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

    pub fn expected(&self, what: &'static str) -> Diagnostic {
        self.expected_instead_of(None, what)
    }

    /// Like [`Self::expected`], where what was found may come from the habit of another tool.
    pub fn expected_instead_of(&self, habit: Option<Habit>, what: &'static str) -> Diagnostic {
        let found = self.peek(0).map(|tree| match tree {
            TokenTree::Group(group) => group.to_string().chars().take(1).collect(),
            other => other.to_string().chars().take(40).collect(),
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
        let group = (group.delimiter() == delimiter).then(|| group.clone())?;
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
        self.peek(0).filter(|_| self.is_literal(0)).and_then(|tree| syn::parse2(tree.clone().into()).ok())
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
        let (start, parameters) = (self.span(), self.list(parameter)?);
        if parameters.len() > limits::ATTRIBUTES {
            return Err(Diagnostic::too_many(start, "attributes or parameters in one list", limits::ATTRIBUTES));
        }
        Ok(parameters)
    }

    pub fn until(&mut self, stop: impl Fn(&Self) -> bool) -> TokenStream {
        std::iter::from_fn(|| if stop(self) { None } else { self.next() }).collect()
    }

    /// Reads up to where `stop` holds outside angle brackets, or to a `;`.
    pub fn until_outside_angles(&mut self, stop: impl Fn(&Self) -> bool) -> TokenStream {
        let (start, mut depth) = (self.position, 0_usize);
        while !(self.at_end() || self.is_punct(0, ";") || depth == 0 && stop(self)) {
            if self.eat("<") {
                depth += 1;
            } else if self.eat(">") {
                depth = depth.saturating_sub(1);
            } else if !self.eat("->") {
                self.position += 1;
            }
        }
        self.trees[start..self.position].iter().cloned().collect()
    }

    pub fn rust_type(&mut self) -> Parsed<TokenStream> {
        let start = self.position;
        let ends =
            |cursor: &Self| cursor.is_punct(0, ",") || cursor.is_punct(0, "=") || cursor.is_group(0, Delimiter::Brace);
        let tokens = self.until_outside_angles(ends);
        if tokens.is_empty() {
            return Err(self.expected("a type"));
        }
        parse_rust::<syn::Type>(tokens.clone(), self.site_from(start), "a type")?;
        Ok(tokens)
    }

    pub fn meta(&mut self) -> Parsed<Meta> {
        let group = self.group(Delimiter::Bracket, "`[`")?;
        let mut inside = Self::inside(&group);
        Ok(Meta { name: inside.name("the name of an attribute")?, tokens: inside.trees.into_iter().collect() })
    }

    pub fn outer_attributes(&mut self) -> Parsed<Vec<Meta>> {
        std::iter::from_fn(|| self.eat("#").then(|| self.meta())).collect()
    }

    /// The arguments of an attribute: what follows its name.
    pub fn after_name(meta: &Meta) -> Self {
        let mut cursor = Self::new(meta.tokens.clone(), meta.name.span);
        cursor.next();
        cursor
    }
}

/// Has `syn` read a piece of Rust, if it is too short to exhaust the stack.
pub fn parse_rust<T: syn::parse::Parse>(tokens: TokenStream, site: Site, what: &'static str) -> Parsed<T> {
    if count(tokens.clone(), may_nest) > limits::TYPE_NESTING {
        return Err(Diagnostic::too_many(
            site,
            "brackets and references in a type or its bounds",
            limits::TYPE_NESTING,
        ));
    }
    if count(tokens.clone(), |_| true) > limits::TYPE_TOKENS {
        return Err(Diagnostic::too_many(site, "tokens in a type or its bounds", limits::TYPE_TOKENS));
    }
    syn::parse2(tokens)
        .map_err(|error| Diagnostic::error(site, SyntaxProblem::Rust { what, reason: error.to_string() }))
}

fn may_nest(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Group(_) => true,
        TokenTree::Punct(punct) => !",:'+>".contains(punct.as_char()),
        TokenTree::Ident(word) => {
            ["return", "break", "yield", "become", "if", "match", "while"].iter().any(|it| word == it)
        }
        TokenTree::Literal(_) => false,
    }
}

fn count(tokens: TokenStream, counts: fn(&TokenTree) -> bool) -> usize {
    let inner = |tree: &TokenTree| if let TokenTree::Group(group) = tree { count(group.stream(), counts) } else { 0 };
    tokens.into_iter().map(|tree| usize::from(counts(&tree)) + inner(&tree)).sum()
}

/// Opens the invisible groups that `macro_rules!` puts around its fragments.
fn flatten(tokens: TokenStream, trees: &mut Vec<TokenTree>) {
    for tree in tokens {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream(), trees),
            other => trees.push(other),
        }
    }
}
