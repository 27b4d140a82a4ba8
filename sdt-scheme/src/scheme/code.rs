//! The Rust of actions: token trees, with the attributes in them picked out.

use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};

use super::{OccurrenceId, Scheme};
use crate::diagnostics::Site;
use crate::syntax::ast::Attribute;

/// An attribute of an occurrence, as the variable that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var {
    /// Whose attribute it is.
    pub occurrence: OccurrenceId,
    /// Which attribute.
    pub slot: Slot,
    /// For a collector, the outermost group between the occurrence and the reader.
    pub outside: Option<OccurrenceId>,
}

/// One of the things that an occurrence has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// An inherited attribute, by its index.
    Inherited(usize),
    /// A synthesized attribute, by its index. The only one of a labelled group is `val`.
    Synthesized(usize),
    /// `.text`
    Text,
    /// `.span`
    Span,
    /// `.gap`
    Gap,
    /// The offset of its first token.
    Start,
    /// The text before that offset, which is its gap unless it matches nothing.
    Skipped,
    /// An inherited attribute as the caller passed it, where the head needs more than one copy.
    Argument(usize),
    /// A place in the logged tree that a visit comes back to, by its number.
    Mark(usize),
    /// The values that the matches of a group leave for a later round over them, by its number.
    Queue(usize),
}

impl Slot {
    /// What every occurrence has, under these names.
    pub const BUILT_IN: [Self; 3] = [Self::Text, Self::Span, Self::Gap];
}

impl Var {
    /// Whether it is the `.text`, `.span` or `.gap` of one occurrence, which the input alone decides.
    pub fn is_measured(self) -> bool {
        self.outside.is_none() && Slot::BUILT_IN.contains(&self.slot)
    }
}

impl OccurrenceId {
    /// The variable for one of its slots.
    pub fn var(self, slot: Slot) -> Var {
        Var { occurrence: self, slot, outside: None }
    }
}

impl Scheme {
    /// The declaration of an attribute, unless it is built in.
    pub fn declaration(&self, var: Var) -> Option<&Attribute> {
        match var.slot {
            Slot::Inherited(index) | Slot::Argument(index) => self.inherited(var.occurrence).get(index),
            Slot::Synthesized(index) => self.synthesized(var.occurrence).get(index),
            Slot::Text | Slot::Span | Slot::Gap | Slot::Start | Slot::Skipped | Slot::Mark(_) | Slot::Queue(_) => None,
        }
    }

    /// The declared synthesized attributes of an occurrence.
    pub fn results(&self, occurrence: OccurrenceId) -> Vec<Var> {
        (0..self.synthesized(occurrence).len()).map(|index| occurrence.var(Slot::Synthesized(index))).collect()
    }

    /// The inherited attributes of an occurrence.
    pub fn arguments(&self, occurrence: OccurrenceId) -> Vec<Var> {
        (0..self.inherited(occurrence).len()).map(|index| occurrence.var(Slot::Inherited(index))).collect()
    }

    /// Each synthesized attribute of a head that has a namesake in a symbol, with that namesake.
    pub fn copied_up(&self, symbol: OccurrenceId, head: OccurrenceId) -> Vec<(Var, Var)> {
        let (offered, mut pairs) = (self.results(symbol), Vec::new());
        for to in self.results(head) {
            let name = self.attribute_name(to);
            let whole = if name == "val" { self.occurrences[symbol].whole } else { None };
            if let Some(from) = whole.or(offered.iter().copied().find(|&from| self.attribute_name(from) == name)) {
                pairs.push((to, from));
            }
        }
        pairs
    }

    /// The `a` of `X.a`.
    pub fn attribute_name(&self, var: Var) -> &str {
        match (self.declaration(var), var.slot) {
            (Some(attribute), _) => &attribute.name.text,
            (None, Slot::Text) => "text",
            (None, Slot::Span) => "span",
            (None, Slot::Gap | Slot::Skipped) => "gap",
            (None, Slot::Start) => "start",
            (None, Slot::Mark(_)) => "mark",
            (None, Slot::Queue(_)) => "queue",
            (None, _) => "val",
        }
    }

    /// The `X` of `X.a`.
    pub fn occurrence_name(&self, occurrence: OccurrenceId) -> &str {
        self.occurrences[occurrence].name.as_deref().unwrap_or("unnamed")
    }

    /// `X.a`
    pub fn var_name(&self, var: Var) -> String {
        format!("{}.{}", self.occurrence_name(var.occurrence), self.attribute_name(var))
    }
}

/// An `X.a` in an action.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    /// The attribute.
    pub var: Var,
    /// Where it stands.
    pub site: Site,
    /// Whether `=` follows it.
    pub assigned: bool,
}

/// Rust code.
#[derive(Clone, Debug, Default)]
pub struct Code(pub Vec<Piece>);

/// A token tree of [`Code`].
#[derive(Clone, Debug)]
pub enum Piece {
    /// A word, a literal or a punctuation mark.
    Leaf(TokenTree),
    /// Code in brackets.
    Group(Delimiter, Span, Code),
    /// An attribute.
    Attribute(Use),
    /// In a guard, `next.text`, `next.span` or `next.gap`.
    Next(Slot, Site),
}

/// A top-level statement of an action.
#[derive(Clone, Debug)]
pub struct Statement {
    /// What sort it is.
    pub kind: Kind,
    /// The attributes left of `=`, if it is an equation.
    pub targets: Vec<Use>,
    /// The statement; for an equation, its right side.
    pub code: Code,
    /// Where it stands.
    pub site: Site,
    /// How many statements stand before it in its action or `where` block.
    pub position: usize,
    /// How it is written.
    pub written: Written,
}

/// How a statement is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    /// In an action.
    Inline,
    /// In a `where` block.
    InWhere,
    /// Not at all. It is a copy that a short form stands for, so its site is that of a symbol or alternative.
    Implied,
}

/// The sorts of statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It defines or replaces attributes.
    Equation,
    /// A `let`, with the inherited attribute for whose sake it has been moved up in a `where` block, if any.
    Let(Option<Var>),
    /// An expression that ends its action and defines nothing, so must be `()`.
    Ending,
    /// It never completes: `fail!`, `return`, or a macro that panics.
    Diverging,
    /// Any other, with its semicolon if it needs one.
    Plain,
}

impl Statement {
    /// The implied equation `to = from`.
    pub fn copy(to: Var, from: Var, site: Site) -> Self {
        let mention = |var| Use { var, site, assigned: false };
        Self {
            kind: Kind::Equation,
            targets: vec![mention(to)],
            code: Code(vec![Piece::Attribute(mention(from))]),
            site,
            position: 0,
            written: Written::Implied,
        }
    }

    /// The target and source, if this is an equation whose right side is just an attribute.
    pub fn as_copy(&self) -> Option<(Use, Use)> {
        match (&self.targets[..], &self.code.0[..]) {
            ([to], [Piece::Attribute(from)]) => Some((*to, *from)),
            _ => None,
        }
    }

    /// Whether it is a `let`.
    pub fn is_let(&self) -> bool {
        matches!(self.kind, Kind::Let(_))
    }

    /// Whether it is `L1.a = L.a`.
    pub fn passes_on(&self, head: OccurrenceId, symbol: OccurrenceId) -> bool {
        self.as_copy().is_some_and(|(to, from)| to.var.occurrence == symbol && from.var == head.var(to.var.slot))
    }

    /// Whether it mentions the attribute other than as a target.
    pub fn reads(&self, var: Var) -> bool {
        self.code.uses().iter().any(|it| it.var == var)
    }

    /// Whether it is an equation for the attribute.
    pub fn defines(&self, var: Var) -> bool {
        self.targets.iter().any(|target| target.var == var)
    }
}

impl From<TokenStream> for Code {
    fn from(tokens: TokenStream) -> Self {
        let piece = |tree| match tree {
            TokenTree::Group(group) => Piece::Group(group.delimiter(), group.span(), group.stream().into()),
            leaf => Piece::Leaf(leaf),
        };
        Self(tokens.into_iter().map(piece).collect())
    }
}

impl Code {
    /// Visits every piece, those in brackets too.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Piece)) {
        for piece in &self.0 {
            visitor(piece);
            if let Piece::Group(_, _, inner) = piece {
                inner.visit(visitor);
            }
        }
    }

    /// The attributes in it.
    pub fn uses(&self) -> Vec<Use> {
        let mut uses = Vec::new();
        self.visit(&mut |piece| {
            if let Piece::Attribute(read) = piece {
                uses.push(*read);
            }
        });
        uses
    }

    /// Visits the attributes in it, to change them.
    pub fn visit_uses_mut(&mut self, visitor: &mut impl FnMut(&mut Use)) {
        for piece in &mut self.0 {
            match piece {
                Piece::Attribute(it) => visitor(it),
                Piece::Group(_, _, inner) => inner.visit_uses_mut(visitor),
                Piece::Leaf(_) | Piece::Next(..) => {}
            }
        }
    }
}

impl Piece {
    /// The word, if it is one.
    pub fn ident(&self) -> Option<&Ident> {
        if let Self::Leaf(TokenTree::Ident(ident)) = self { Some(ident) } else { None }
    }

    /// Whether it is this word.
    pub fn is_word(&self, word: &str) -> bool {
        self.ident().is_some_and(|ident| ident == word)
    }

    /// Whether it is this punctuation mark.
    pub fn is_punct(&self, mark: char) -> bool {
        matches!(self, Self::Leaf(TokenTree::Punct(punct)) if punct.as_char() == mark)
    }

    /// Whether it is this punctuation mark, with another right behind it.
    pub fn is_joint(&self, mark: char) -> bool {
        let Self::Leaf(TokenTree::Punct(punct)) = self else { return false };
        punct.as_char() == mark && punct.spacing() == Spacing::Joint
    }

    /// Whether it is code in these brackets.
    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(self, Self::Group(own, ..) if *own == delimiter)
    }

    /// Where it stands.
    pub fn site(&self) -> Site {
        match self {
            Self::Leaf(tree) => tree.span().into(),
            Self::Group(_, span, _) => (*span).into(),
            Self::Next(_, site) => *site,
            Self::Attribute(it) => it.site,
        }
    }
}
