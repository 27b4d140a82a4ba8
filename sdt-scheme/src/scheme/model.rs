//! What a grammar means: its rules as written, with every name resolved.

use proc_macro2::{Ident, Span, TokenStream};

use super::code::Code;
use super::{Guard, Mention, Occurrence, Sequence, Symbol, rust};
use crate::support::{BitSet, Id, Map, Set, Table, id};
use crate::syntax::ast::{Attribute, Effect, Fixity, Header, Literal, Meta, Name, Options};

id! {
    /// A rule.
    RuleId
}
id! {
    /// A token, or the end of input.
    TokenId
}
id! {
    /// A mode of the scanner.
    ModeId
}
id! {
    /// A head, or a symbol or group in a body. Within an alternative, ids grow from left to right.
    OccurrenceId
}

id! {
    /// An alternative of a rule or group, a separator, or the action of a token.
    SequenceId
}

/// A set of tokens.
pub type TokenSet = BitSet<TokenId>;

impl TokenId {
    /// The end of input.
    pub const END: Self = Self(0);
}

/// A translation scheme.
#[derive(Clone)]
pub struct Scheme {
    /// The `grammar` line.
    pub header: Header,
    /// The `#![...]` lines.
    pub options: Options,
    /// The type of the actions' errors, unless it is the box.
    pub error_type: Option<TokenStream>,
    /// The end of input, the declared tokens, and then the literals and stand-ins as the rules bring them up.
    pub tokens: Table<TokenId, Token>,
    /// Where the tokens come from.
    pub source: Source,
    /// The rules in written order, with its instances in the place of each generic rule.
    pub rules: Table<RuleId, Rule>,
    /// The occurrences of all rules.
    pub occurrences: Table<OccurrenceId, Occurrence>,
    /// The attributes after `propagate`.
    pub propagated: Vec<Name>,
    /// Those that have a type there, by their names.
    pub self_declaring: Map<String, Attribute>,
    /// Whether every item of the grammar could be read.
    pub is_whole: bool,
    /// For an alternative with a faulty `X.a`, the occurrences that it may have meant. They get no further errors.
    pub doubtful: Map<SequenceId, Set<OccurrenceId>>,
}

/// A terminal of the grammar. How it is matched is up to the [`Source`].
#[derive(Clone)]
pub struct Token {
    /// A literal in quotes, or its name.
    pub spelling: String,
    /// Its text, if it is a literal.
    pub literal: Option<String>,
    /// The text of its `#[expected]`.
    pub expected: Option<String>,
    /// Where it is declared or first used.
    pub span: Span,
    /// Whether it only stands in: for an unknown name, so that the rest can still be checked, or for a missing rule in
    /// the parser that mends.
    pub stand_in: bool,
    /// Its attributes.
    pub synthesized: Vec<Attribute>,
    /// Its action, with the occurrence that the token's name means there.
    pub action: Option<(OccurrenceId, Sequence)>,
    /// When another token is this one.
    pub condition: Option<Condition>,
}

impl Token {
    /// One that has nothing but its spelling.
    pub(super) fn new(spelling: String, span: Span) -> Self {
        Self {
            spelling,
            literal: None,
            expected: None,
            span,
            stand_in: false,
            synthesized: Vec::new(),
            action: None,
            condition: None,
        }
    }

    /// What a message about the input calls it.
    pub fn label(&self) -> &str {
        self.expected.as_deref().unwrap_or(&self.spelling)
    }
}

/// What follows `=` in `token type_name = id if { ... };`
#[derive(Clone)]
pub struct Condition {
    /// The token that the scanner finds.
    pub base: TokenId,
    /// What must hold then.
    pub guard: Guard,
}

/// Where tokens come from.
#[derive(Clone)]
pub enum Source {
    /// The generated scanner.
    Scanner(Lexicon),
    /// Another lexer.
    Extern {
        /// The type of its tokens.
        ty: TokenStream,
        /// The type of its errors, if their text is to be shown.
        error: Option<TokenStream>,
        /// The Rust pattern of each token, in order.
        patterns: Vec<(TokenId, TokenStream)>,
    },
}

/// What the scanner must match.
#[derive(Clone)]
pub struct Lexicon {
    /// The names of the modes.
    pub modes: Table<ModeId, String>,
    /// The first mode.
    pub start: ModeId,
    /// Tokens and skips, in order.
    pub lexemes: Vec<Lexeme>,
    /// The named pieces of patterns.
    pub pieces: Vec<(Name, Literal)>,
}

/// One declaration of a token or skip.
#[derive(Clone)]
pub struct Lexeme {
    /// The token, or none for a skip.
    pub token: Option<TokenId>,
    /// Its text or pattern.
    pub literal: Literal,
    /// The modes that it is in.
    pub modes: BitSet<ModeId>,
    /// What it does to the stack of modes.
    pub effect: Option<Effect<ModeId>>,
    /// The function that extends it.
    pub scan: Option<TokenStream>,
}

/// A plain rule, or an instance of a generic one.
#[derive(Clone)]
pub struct Rule {
    /// The name that it is declared by, which for an instance is spelt with the arguments.
    pub name: Name,
    /// For an instance, the name of its generic rule.
    pub generic: Option<String>,
    /// The doc comments, which go on its `parse_x`.
    pub docs: Vec<Meta>,
    /// For an entry point, the `x` of `parse_x`.
    pub entry: Option<String>,
    /// The occurrence that is the head of all its alternatives.
    pub head: OccurrenceId,
    /// Its inherited attributes: those that it declares, and then those that it needs.
    pub inherited: Vec<Attribute>,
    /// What it needs and cannot have, since it is `pub`. That has been reported.
    pub lacking: Vec<Attribute>,
    /// Its synthesized attributes.
    pub synthesized: Vec<Attribute>,
    /// Its alternatives, without the `error` one; none if they could not be read.
    pub alternatives: Vec<Sequence>,
    /// Its `error` alternative.
    pub catch: Option<Catch>,
    /// The tokens of `#[greedy]`.
    pub greedy: Vec<(TokenId, Span)>,
    /// Where `#[backtrack]` stands.
    pub backtrack: Option<Span>,
    /// Where `#[search]` stands.
    pub search: Option<Span>,
    /// The text of its `#[expected]`.
    pub expected: Option<String>,
    /// Its `precedence` table.
    pub precedence: Option<Precedence>,
}

impl Rule {
    /// The name that its text is written under, which a declaration about it must use.
    pub fn written_name(&self) -> &str {
        self.generic.as_deref().unwrap_or(&self.name.text)
    }

    /// Whether it has an attribute of this name, of either kind.
    pub(super) fn has_attribute(&self, name: &str) -> bool {
        self.inherited.iter().chain(&self.synthesized).any(|attribute| attribute.name.text == name)
    }

    /// Whether no type of its synthesized attributes is an `impl Trait`, which only its own function can give.
    pub fn has_nameable_results(&self) -> bool {
        self.synthesized.iter().all(|attribute| rust::is_nameable(&attribute.ty))
    }

    /// Its alternatives, and then the body of its `error` alternative.
    pub fn alternatives_and_catch(&self) -> impl Iterator<Item = &Sequence> {
        self.alternatives.iter().chain(self.catch.iter().map(|catch| &catch.body))
    }
}

/// An `error` alternative.
#[derive(Clone)]
pub struct Catch {
    /// The tokens that close it, if any.
    pub closers: TokenSet,
    /// Its actions.
    pub body: Sequence,
}

/// A `precedence` table. A level is an index, and a greater one binds tighter.
#[derive(Clone)]
pub struct Precedence {
    /// The rule's name in the table.
    pub span: Span,
    /// The tokens of each level.
    pub levels: Vec<(Fixity, TokenSet)>,
    /// The level of each alternative that has `#[level]`.
    pub named: Map<SequenceId, usize>,
    /// The text of its `#[expected]`.
    pub expected: Option<String>,
}

impl Precedence {
    /// The level of a token that follows an operand.
    pub fn level_after(&self, token: TokenId) -> Option<usize> {
        self.levels.iter().position(|(fixity, tokens)| *fixity != Fixity::Prefix && tokens.contains(token))
    }

    /// The level of a token that starts an operand.
    pub fn level_before(&self, token: TokenId) -> Option<usize> {
        self.levels.iter().position(|(fixity, tokens)| *fixity == Fixity::Prefix && tokens.contains(token))
    }

    /// The tokens that may follow an operand at `floor` or tighter.
    pub fn operators_from(&self, floor: usize) -> TokenSet {
        let mut operators = TokenSet::default();
        for (fixity, tokens) in self.levels.iter().skip(floor) {
            if *fixity != Fixity::Prefix {
                operators.absorb(tokens);
            }
        }
        operators
    }
}

impl Scheme {
    /// Whether no rule inherits anything.
    pub fn is_s_attributed(&self) -> bool {
        self.rules.values().all(|rule| rule.inherited.is_empty())
    }

    /// Whether a rule has `#[search]`, or all have.
    pub fn may_search(&self, rule: RuleId) -> bool {
        self.options.search || self.rules[rule].search.is_some()
    }

    /// The `error` alternative of a rule, if the parser catches errors with it. Under `#![repair]` it never does.
    pub fn catch(&self, rule: RuleId) -> Option<&Catch> {
        if self.options.repair { None } else { self.rules[rule].catch.as_ref() }
    }

    /// The rule of an occurrence, unless that is a token or a group.
    pub fn rule_of(&self, occurrence: OccurrenceId) -> Option<&Rule> {
        if let Some(Symbol::Rule(rule)) = self.occurrences[occurrence].symbol { Some(&self.rules[rule]) } else { None }
    }

    /// The `pub` rules.
    pub fn entry_points(&self) -> impl Iterator<Item = RuleId> {
        self.rules.ids().filter(|&rule| self.rules[rule].entry.is_some())
    }

    /// The tokens with a condition, in order.
    pub fn conditions(&self) -> impl Iterator<Item = (TokenId, &Condition)> {
        self.tokens.iter().filter_map(|(id, token)| Some((id, token.condition.as_ref()?)))
    }

    /// Those and their bases: the tokens that the scanner alone does not settle.
    pub fn conditioned_tokens(&self) -> TokenSet {
        let mut tokens = TokenSet::default();
        for (token, condition) in self.conditions() {
            tokens.insert(token);
            tokens.insert(condition.base);
        }
        tokens
    }

    /// The context parameters that some code may read.
    pub fn context_read_by(&self, code: &Code) -> Vec<&(Ident, TokenStream)> {
        let mut words = Vec::new();
        rust::mentioned_variables(code, &mut words);
        self.header.context.iter().filter(|(name, _)| words.contains(&Name::from(name).text)).collect()
    }

    /// How messages spell a symbol.
    pub fn spelling(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Rule(rule) => &self.rules[rule].name.text,
            Symbol::Token(token) => &self.tokens[token].spelling,
        }
    }

    /// The tokens as an error's expected set has them.
    pub fn spellings(&self, tokens: &TokenSet) -> Vec<String> {
        let real = tokens.iter().filter(|&token| self.stood_in_for(token).is_none());
        real.map(|token| self.tokens[token].spelling.clone()).collect::<Set<_>>().into_iter().collect()
    }

    /// The inherited attributes of an occurrence.
    pub fn inherited(&self, occurrence: OccurrenceId) -> &[Attribute] {
        self.rule_of(occurrence).map_or(&[], |rule| &rule.inherited)
    }

    /// The declared synthesized attributes of an occurrence.
    pub fn synthesized(&self, occurrence: OccurrenceId) -> &[Attribute] {
        match self.occurrences[occurrence].symbol {
            Some(Symbol::Rule(rule)) => &self.rules[rule].synthesized,
            Some(Symbol::Token(token)) => &self.tokens[token].synthesized,
            None => &[],
        }
    }

    /// The token that later passes take for a rule that cannot be parsed. These come after the real tokens.
    pub fn stand_in(&self, rule: RuleId) -> TokenId {
        TokenId::new(self.tokens.len() + rule.index())
    }

    /// Whether a token [only stands in](Token::stand_in), or stands for a rule that cannot be parsed.
    pub fn is_stand_in(&self, token: TokenId) -> bool {
        self.stood_in_for(token).is_some() || self.tokens[token].stand_in
    }

    /// The others among some tokens.
    pub fn without_stand_ins(&self, tokens: &TokenSet) -> TokenSet {
        tokens.iter().filter(|&token| !self.is_stand_in(token)).collect()
    }

    /// The rule whose [stand-in](Self::stand_in) a token is, if any.
    pub fn stood_in_for(&self, token: TokenId) -> Option<RuleId> {
        token.index().checked_sub(self.tokens.len()).map(RuleId::new)
    }

    /// Adds a token that stands in for a rule, and gives an occurrence of it.
    pub fn mention_stand_in(&mut self, rule: RuleId) -> Mention {
        let Name { text, span } = self.rules[rule].name.clone();
        let symbol = Symbol::Token(self.add_stand_in(text, span));
        Mention {
            symbol,
            occurrence: self.occurrences.push(Occurrence::new(None, Some(symbol), span.into(), Vec::new())),
        }
    }

    pub(super) fn add_stand_in(&mut self, spelling: String, span: Span) -> TokenId {
        self.tokens.push(Token { stand_in: true, ..Token::new(spelling, span) })
    }
}

impl Lexicon {
    /// The mode of all that names none.
    pub fn main() -> ModeId {
        ModeId::new(0)
    }
}
