//! What the user wrote. No name is resolved, and actions are plain token trees.

use proc_macro2::{Group, Ident, Span, TokenStream};

use crate::diagnostics::Site;

/// The words that nothing can be called.
pub const RESERVED: &[&str] = &["error", "ε", "λ"];

/// One `translator!` invocation.
#[derive(Clone)]
pub struct Ast {
    /// The `grammar` line.
    pub header: Header,
    /// The `#![...]` lines.
    pub options: Options,
    /// The type after `type Error =`.
    pub error_type: Option<TokenStream>,
    /// The attributes after `propagate`.
    pub propagated: Vec<Propagated>,
    /// The `token` and `skip` items, and the entries of `extern`, in order.
    pub tokens: Vec<Token>,
    /// The `pattern` items.
    pub pieces: Vec<(Name, Literal)>,
    /// The token type after `extern`.
    pub external: Option<TokenStream>,
    /// The type after `error =` in there.
    pub external_error: Option<TokenStream>,
    /// The `precedence` items.
    pub tables: Vec<Precedence>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// Words from the start of items that could not be read. Uses of them are not reported again.
    pub unreadable: Vec<String>,
}

impl Ast {
    /// What two literals have in common if they are one token.
    pub(crate) fn key(&self, literal: &Literal) -> String {
        self.options.key(&literal.text)
    }

    /// Whether an item that could not be read may declare a name.
    pub(crate) fn may_hide(&self, name: &Name) -> bool {
        self.unreadable.iter().any(|word| word == name.stem() || *word == name.text || word == "extern")
    }
}

/// `pub grammar Name<GENERICS>(CONTEXT) where BOUNDS;`
#[derive(Clone)]
pub struct Header {
    /// Outer attributes, documentation included.
    pub attributes: Vec<Meta>,
    /// The visibility, perhaps empty.
    pub visibility: TokenStream,
    /// The name of the struct.
    pub name: Ident,
    /// The generics, without defaults. Their bounds are verbatim tokens.
    pub generics: syn::Generics,
    /// The context parameters.
    pub context: Vec<(Ident, TokenStream)>,
}

/// The options of a grammar.
#[derive(Clone)]
pub struct Options {
    /// Whether inherited attributes are errors.
    pub s_attributed: bool,
    /// Whether actions run in a walk after the parse.
    pub two_pass: bool,
    /// Whether what is needed before its place may run ahead. It includes `two_pass`.
    pub multi_pass: bool,
    /// Whether `recover_x` mends the input. It includes `two_pass`.
    pub repair: bool,
    /// Whether every rule may search.
    pub search: bool,
    /// Whether there are `trace_x` functions.
    pub trace: bool,
    /// Whether literals match in any ASCII case.
    pub ignore_case: bool,
    /// How many pairs of brackets must pass.
    pub max_depth: usize,
    /// How many tokens a decision may use.
    pub lookahead: usize,
    /// The scanner's first mode, unless it is `main`.
    pub start_mode: Option<Name>,
}

impl Options {
    /// What all the texts have in common that one literal matches.
    pub fn key(&self, text: &str) -> String {
        if self.ignore_case { text.to_ascii_lowercase() } else { text.to_owned() }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            s_attributed: false,
            two_pass: false,
            multi_pass: false,
            repair: false,
            search: false,
            trace: false,
            ignore_case: false,
            max_depth: 1_000,
            lookahead: 3,
            start_mode: None,
        }
    }
}

/// A Rust-style attribute, `#[name arguments]`.
#[derive(Clone)]
pub struct Meta {
    /// Its first word.
    pub name: Name,
    /// All between the brackets.
    pub tokens: TokenStream,
}

/// A word, which may be a Rust keyword.
#[derive(Clone, Debug)]
pub struct Name {
    /// The word, without `r#`.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

impl From<&Ident> for Name {
    fn from(ident: &Ident) -> Self {
        let text = ident.to_string();
        Self { text: text.strip_prefix("r#").unwrap_or(&text).to_owned(), span: ident.span() }
    }
}

impl Name {
    /// The word without the digits at its end.
    pub(crate) fn stem(&self) -> &str {
        self.text.trim_end_matches(|letter: char| letter.is_ascii_digit())
    }

    /// What `find` gives for the longest start of the word that leaves only digits: `E12` may be `E12`, `E1` or `E`.
    pub(crate) fn without_subscript<T>(&self, mut find: impl FnMut(&str) -> Option<T>) -> Option<T> {
        let mut start = self.text.as_str();
        loop {
            if let Some(found) = find(start) {
                return Some(found);
            }
            start = start.strip_suffix(|letter: char| letter.is_ascii_digit())?;
        }
    }
}

/// A string or character.
#[derive(Clone, Debug)]
pub struct Literal {
    /// Its value.
    pub text: String,
    /// Whether it is a raw string, and so a pattern.
    pub raw: bool,
    /// Where it stands.
    pub span: Span,
}

/// A declared attribute of a rule or token.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// The `a` of `X.a`.
    pub name: Name,
    /// Its Rust type.
    pub ty: TokenStream,
    /// The arrow, if it is the `val` of `-> Type`, whose name stands nowhere.
    pub arrow: Option<Span>,
}

/// An attribute after `propagate`.
#[derive(Clone)]
pub struct Propagated {
    /// The name under which head and symbol both inherit it.
    pub name: Name,
    /// The type with which each rule that needs it inherits it, if it declares itself.
    pub ty: Option<TokenStream>,
}

/// A `token` or `skip` item, or an entry of `extern`.
#[derive(Clone)]
pub struct Token {
    /// Its documentation.
    pub docs: Vec<Meta>,
    /// What it declares.
    pub role: Role,
    /// Its attributes.
    pub synthesized: Vec<Attribute>,
    /// What it matches.
    pub matcher: Matcher,
    /// Its action; for another lexer's token, the expression after `=>` in braces.
    pub action: Option<Group>,
    /// Its `#[mode]`, `#[push]`, `#[switch]`, `#[pop]` and `#[scan]`.
    pub scanning: Scanning,
    /// The text of its `#[expected]`.
    pub expected: Option<String>,
}

/// What a [`Token`] item declares.
#[derive(Clone)]
pub enum Role {
    /// A token with a name.
    Named(Name),
    /// A literal of the productions.
    Literal(Literal),
    /// Text to drop.
    Skip,
}

/// What a [`Token`] item matches.
#[derive(Clone)]
pub enum Matcher {
    /// Text of the input.
    Text(Literal),
    /// Another lexer's tokens, by a Rust pattern.
    Rust(TokenStream),
    /// Another token, where the condition in braces holds.
    Conditional(Symbol, Group),
}

/// How a token or skip steers the scanner.
#[derive(Clone, Default)]
pub struct Scanning {
    /// The modes that it is in; none means `main`.
    pub modes: Vec<Name>,
    /// What it does to the stack of modes.
    pub effect: Option<Effect<Name>>,
    /// The function that extends it.
    pub scan: Option<TokenStream>,
}

/// A change to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect<Mode> {
    /// Enters a mode.
    Push(Mode),
    /// Replaces the current mode.
    Switch(Mode),
    /// Leaves the current mode.
    Pop,
}

/// `precedence E { left "+" "-"; ... }`
#[derive(Clone)]
pub struct Precedence {
    /// The rule that it is for.
    pub rule: Name,
    /// The levels, loosest first.
    pub levels: Vec<(Fixity, Vec<Symbol>)>,
    /// The text of its `#[expected]`.
    pub expected: Option<String>,
}

/// The first word of a precedence level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Infix, grouping to the left.
    Left,
    /// Infix, grouping to the right.
    Right,
    /// Infix, not chaining.
    None,
    /// Before its operand.
    Prefix,
    /// After its operand.
    Postfix,
}

/// A rule with all its alternatives.
#[derive(Clone)]
pub struct Rule {
    /// Its documentation.
    pub docs: Vec<Meta>,
    /// Whether it is an entry point.
    pub public: bool,
    /// Its name, which for an instance is spelt with the arguments.
    pub name: Name,
    /// The parameters of a generic rule.
    pub parameters: Vec<Name>,
    /// For an instance, the name of its generic rule.
    pub generic: Option<String>,
    /// Its inherited attributes.
    pub inherited: Vec<Attribute>,
    /// Its synthesized attributes.
    pub synthesized: Vec<Attribute>,
    /// The tokens of `#[greedy]`.
    pub greedy: Vec<Symbol>,
    /// Where `#[backtrack]` stands.
    pub backtrack: Option<Span>,
    /// Where `#[search]` stands.
    pub search: Option<Span>,
    /// The text of its `#[expected]`.
    pub expected: Option<String>,
    /// Its alternatives; none if they could not be read.
    pub alternatives: Vec<Alternative>,
    /// All that follows its `=`, whether that could be read or not.
    pub body: TokenStream,
}

impl Rule {
    /// A rule with nothing but its name.
    pub fn new(name: Name) -> Self {
        Self {
            docs: Vec::new(),
            public: false,
            name,
            parameters: Vec::new(),
            generic: None,
            inherited: Vec::new(),
            synthesized: Vec::new(),
            greedy: Vec::new(),
            backtrack: None,
            search: None,
            expected: None,
            alternatives: Vec::new(),
            body: TokenStream::new(),
        }
    }
}

/// One alternative of a rule or group.
#[derive(Clone)]
pub struct Alternative {
    /// The name in `#[level(...)]`.
    pub level: Option<Name>,
    /// The condition after `if`.
    pub guard: Option<Group>,
    /// Its elements and actions.
    pub parts: Vec<Part>,
    /// The block after `where`.
    pub definitions: Option<Group>,
    /// Where it stands.
    pub site: Site,
}

/// An element or an action.
#[derive(Clone)]
pub enum Part {
    /// Something to match.
    Element(Element),
    /// Rust statements in braces.
    Action(Group),
}

/// A symbol or group with its label and suffix.
#[derive(Clone)]
pub struct Element {
    /// The name before `:`.
    pub label: Option<Name>,
    /// The symbol or group.
    pub atom: Atom,
    /// How often it comes.
    pub suffix: Option<Suffix>,
    /// Where it stands.
    pub site: Site,
}

/// A symbol or group.
#[derive(Clone)]
pub enum Atom {
    /// A rule or token.
    Symbol(Symbol),
    /// Alternatives in parentheses.
    Group(Vec<Alternative>),
}

/// A mention of a rule or token.
#[derive(Clone, Debug)]
pub enum Symbol {
    /// By name, perhaps with a subscript.
    Name(Name),
    /// By its text.
    Literal(Literal),
    /// A generic rule, perhaps with a subscript, and its arguments.
    Instance(Name, Vec<Self>),
    /// What the [expansion of generic rules](crate::generics) leaves of an instance or a parameter.
    Filled(Box<Filled>),
}

/// An instance or a parameter, with the symbol that it stands for.
#[derive(Clone, Debug)]
pub struct Filled {
    /// The name that actions know it by.
    pub written: Name,
    /// A literal or a declared name; none after an error.
    pub meant: Option<Symbol>,
    /// Whether it is a parameter.
    pub is_parameter: bool,
}

impl Symbol {
    /// The word that it is written with, unless it is a literal.
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Name(name) | Self::Instance(name, _) => Some(name),
            Self::Filled(filled) => Some(&filled.written),
            Self::Literal(_) => None,
        }
    }

    /// What stands in its angle brackets.
    pub fn arguments(&self) -> &[Self] {
        if let Self::Instance(_, arguments) = self { arguments } else { &[] }
    }

    /// Where it stands.
    pub fn span(&self) -> Span {
        match self {
            Self::Name(name) | Self::Instance(name, _) => name.span,
            Self::Filled(filled) => filled.written.span,
            Self::Literal(literal) => literal.span,
        }
    }
}

/// How often an element comes.
#[derive(Clone)]
pub enum Suffix {
    /// `?`
    Optional,
    /// `*`, or `**` with its separator.
    Any(Option<Separator>),
    /// `+`, or `++` with its separator.
    Some(Option<Separator>),
}

/// What stands between the items of a list.
#[derive(Clone)]
pub struct Separator {
    /// A token or a group of tokens.
    pub element: Box<Element>,
    /// Whether it may also end the list.
    pub trailing: bool,
}
