//! What the `translator!` will say, before it is laid out. All names here are valid, and all text is quoted.

use sdt::Span;
use sdt_core::syntax::ast::Fixity;

use super::g4::Count;
use super::scanner::Regex;

pub struct Translator {
    pub name: String,
    pub ignores_case: bool,
    /// What each item of the original has become. Those of the header come first, and those of the last item last.
    pub declarations: Vec<Vec<Declaration>>,
    /// The Rust items that `#[scan]` names.
    pub scan_functions: Vec<String>,
    /// A token that is likely to be rare.
    pub rare_token: Option<String>,
}

pub enum Declaration {
    /// A comment of the importer's own.
    Note(String),
    Lexical(Lexical),
    Rule(Rule),
}

/// A `token`, a `skip` or a `pattern`.
pub struct Lexical {
    /// All that stands before the matcher.
    pub head: String,
    pub matcher: Matcher,
    /// A comment after it.
    pub note: Option<String>,
}

pub enum Matcher {
    Text(String),
    Regex(Regex),
    /// A condition on this token that never holds.
    Never(String),
}

pub struct Rule {
    pub name: String,
    pub is_public: bool,
    /// The kind and the name of each precedence level, loosest first.
    pub levels: Vec<(Fixity, String)>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Default)]
pub struct Alternative {
    /// Where it starts in the original, or 0.
    pub start: usize,
    /// Its `#[level]` or its guard.
    pub opening: Option<String>,
    pub elements: Vec<Element>,
}

#[derive(Clone)]
pub struct Element {
    /// Where it stands in the original, if it does.
    pub span: Span,
    pub label: Option<String>,
    pub atom: Atom,
    pub count: Option<Count>,
}

#[derive(Clone)]
pub enum Atom {
    /// A name, or a literal in quotes.
    Symbol(String),
    Group(Vec<Alternative>),
}

impl Translator {
    /// A token that never comes. Its condition costs time wherever its base does come.
    pub fn never(&self, name: &str) -> Declaration {
        let matcher = Matcher::Never(self.rare_token.clone().unwrap_or_else(|| format!("{:?}", "\0")));
        let note = Some("The scanner never gives this token.".to_owned());
        Declaration::Lexical(Lexical { head: format!("token {name} ="), matcher, note })
    }

    /// Notes that the scanner has a token. The longest literal is likely to be the rarest.
    pub fn add_token(&mut self, symbol: &str) {
        let length = |symbol: &str| if symbol.starts_with('"') { symbol.len() } else { 0 };
        if self.rare_token.as_ref().is_none_or(|known| length(symbol) > length(known)) {
            self.rare_token = Some(symbol.to_owned());
        }
    }

    pub fn add_at_the_end(&mut self, declarations: impl IntoIterator<Item = Declaration>) {
        if let Some(last) = self.declarations.last_mut() {
            last.extend(declarations);
        }
    }
}

impl Rule {
    pub fn new(name: String, alternatives: Vec<Alternative>) -> Self {
        Self { name, is_public: false, levels: Vec::new(), alternatives }
    }
}

impl Alternative {
    pub fn of(elements: Vec<Element>) -> Self {
        Self { elements, ..Self::default() }
    }

    /// An alternative for each of some symbols.
    pub fn one_for_each(symbols: impl IntoIterator<Item = String>) -> Vec<Self> {
        symbols.into_iter().map(|symbol| Self::of(vec![Element::symbol(symbol)])).collect()
    }
}

impl Element {
    pub fn new(atom: Atom, count: Option<Count>) -> Self {
        Self { span: (0..0).into(), label: None, atom, count }
    }

    pub fn symbol(symbol: String) -> Self {
        Self::new(Atom::Symbol(symbol), None)
    }

    /// Whether its suffix lets it be left out.
    pub fn is_optional(&self) -> bool {
        matches!(self.count, Some(Count::Optional | Count::Any))
    }

    /// Whether it is just this symbol, perhaps with a label.
    pub fn is(&self, symbol: &str) -> bool {
        self.count.is_none() && matches!(&self.atom, Atom::Symbol(own) if own == symbol)
    }
}

impl Atom {
    /// The one symbol, or else a group of them.
    pub fn one_of(mut symbols: Vec<String>) -> Self {
        if symbols.len() == 1 {
            Self::Symbol(symbols.remove(0))
        } else {
            Self::Group(Alternative::one_for_each(symbols))
        }
    }
}
