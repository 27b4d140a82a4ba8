//! What a grammar means: its rules as written, with every name resolved.

use proc_macro2::{Span, TokenStream};

use super::code::{Code, Statement, Var};
use crate::diagnostics::Site;
use crate::support::{BitSet, Id, Table, id};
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
    /// The options.
    pub options: Options,
    /// The type of the actions' errors, unless it is the box.
    pub error_type: Option<TokenStream>,
    /// The tokens.
    pub tokens: Table<TokenId, Token>,
    /// Where the tokens come from.
    pub source: Source,
    /// The rules.
    pub rules: Table<RuleId, Rule>,
    /// The occurrences of all rules.
    pub occurrences: Table<OccurrenceId, Occurrence>,
}

/// A token.
#[derive(Clone)]
pub struct Token {
    /// How messages and expected sets spell it.
    pub spelling: String,
    /// Where it is declared or first used.
    pub span: Span,
    /// Whether it only stands in for something faulty, so that the rest can still be checked.
    pub stand_in: bool,
    /// Its attributes.
    pub synthesized: Vec<Attribute>,
    /// Its action, with the occurrence that the token's name means there.
    pub action: Option<(OccurrenceId, Vec<Statement>)>,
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

/// A rule.
#[derive(Clone)]
pub struct Rule {
    /// Its name.
    pub name: Name,
    /// Its documentation.
    pub docs: Vec<Meta>,
    /// For an entry point, the `x` of `parse_x`.
    pub entry: Option<String>,
    /// The occurrence that is the head of all its alternatives.
    pub head: OccurrenceId,
    /// Its inherited attributes.
    pub inherited: Vec<Attribute>,
    /// Its synthesized attributes.
    pub synthesized: Vec<Attribute>,
    /// Its alternatives, without the `error` one.
    pub alternatives: Vec<Sequence>,
    /// Its `error` alternative.
    pub catch: Option<Catch>,
    /// The tokens of `#[greedy]`.
    pub greedy: Vec<(TokenId, Span)>,
    /// Where `#[backtrack]` stands.
    pub backtrack: Option<Span>,
    /// Its `precedence` table.
    pub precedence: Option<Precedence>,
    /// The rules that it is left-recursive with, itself included; none if it is not left-recursive.
    pub cycle: Vec<RuleId>,
    /// Whether an entry point reaches it.
    pub reachable: bool,
    /// Whether an error was reported in it, so that a conflict may be no more than its echo.
    pub faulty: bool,
    /// The token that later passes take for the whole body, if that cannot be parsed at all.
    pub stand_in: Option<TokenId>,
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
        let levels = self.levels.iter().skip(floor).filter(|(fixity, _)| *fixity != Fixity::Prefix);
        levels.flat_map(|(_, tokens)| tokens.iter()).collect()
    }
}

/// An alternative of a rule or group.
#[derive(Clone)]
pub struct Sequence {
    /// The condition after `if`.
    pub guard: Option<Guard>,
    /// Its elements and statements.
    pub items: Vec<Item>,
    /// What it hands, at its end, to readers outside its group.
    pub exports: Vec<Export>,
    /// For an operator that does not chain, its level.
    pub unchained: Option<usize>,
    /// Its elements as written.
    pub text: String,
    /// Where it stands.
    pub site: Site,
}

/// The condition of an alternative.
#[derive(Clone)]
pub struct Guard {
    /// The Rust expression.
    pub code: Code,
    /// Its braces.
    pub span: Span,
}

/// A part of a sequence.
#[derive(Clone)]
pub enum Item {
    /// A rule or token.
    Symbol(Mention),
    /// A group, or a symbol with a suffix.
    Group(Group),
    /// One statement of an action.
    Statement(Statement),
}

/// A rule or a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A rule.
    Rule(RuleId),
    /// A token.
    Token(TokenId),
}

/// A symbol in a body.
#[derive(Clone)]
pub struct Mention {
    /// Which symbol.
    pub symbol: Symbol,
    /// Which occurrence of it.
    pub occurrence: OccurrenceId,
    /// What precedence says about it.
    pub operand: Operand,
}

/// What precedence says about an occurrence of a rule in itself.
#[derive(Clone, Default)]
pub struct Operand {
    /// The loosest level that it may take.
    pub floor: usize,
    /// The operators that may follow it without a conflict, since their level decides who takes them.
    pub settled: TokenSet,
}

/// Alternatives that come some number of times.
#[derive(Clone)]
pub struct Group {
    /// The group as an occurrence.
    pub occurrence: OccurrenceId,
    /// Its alternatives.
    pub alternatives: Vec<Sequence>,
    /// How often it comes.
    pub repeat: Repeat,
    /// What stands between its matches.
    pub separator: Option<Box<Sequence>>,
    /// Whether the separator may also end it.
    pub trailing: bool,
    /// The variables that gather its attributes for readers outside.
    pub collectors: Vec<(Var, Shape)>,
    /// The element as written.
    pub text: String,
}

/// How often a group comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// Once.
    Once,
    /// `?`
    Optional,
    /// `*` or `**`
    Any,
    /// `+` or `++`
    Some,
}

/// How many values an attribute has when it is read from outside a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// It is the value itself.
    One,
    /// It is an `Option`.
    Optional,
    /// It is a `Vec`.
    Many,
}

/// A copy of an attribute into a collector.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Export {
    /// The attribute.
    pub from: Var,
    /// The collector.
    pub into: Var,
    /// What the collector is.
    pub shape: Shape,
}

/// A head, or a symbol or group in a body.
#[derive(Clone)]
pub struct Occurrence {
    /// The name that actions know it by.
    pub name: Option<String>,
    /// The symbol, or none for a group.
    pub symbol: Option<Symbol>,
    /// Where it stands.
    pub site: Site,
    /// The groups around it, outermost first.
    pub path: Vec<Branch>,
    /// How many values its own attributes have, for a group with a suffix.
    pub shape: Shape,
    /// Whether it is a symbol with a suffix, which counts as standing beside its group.
    pub suffixed: bool,
}

/// One alternative of a group. The separator counts as the one after the last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Branch {
    /// The group.
    pub group: OccurrenceId,
    /// The index of the alternative.
    pub alternative: usize,
    /// How often the alternative is taken each time that the group is passed.
    pub shape: Shape,
}

impl Scheme {
    /// Whether no rule inherits anything.
    pub fn is_s_attributed(&self) -> bool {
        self.rules.values().all(|rule| rule.inherited.is_empty())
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
        let mut spellings: Vec<_> = tokens.iter().map(|token| self.tokens[token].spelling.clone()).collect();
        spellings.sort();
        spellings
    }

    /// The inherited attributes of an occurrence.
    pub fn inherited(&self, occurrence: OccurrenceId) -> &[Attribute] {
        match self.occurrences[occurrence].symbol {
            Some(Symbol::Rule(rule)) => &self.rules[rule].inherited,
            _ => &[],
        }
    }

    /// The declared synthesized attributes of an occurrence.
    pub fn synthesized(&self, occurrence: OccurrenceId) -> &[Attribute] {
        match self.occurrences[occurrence].symbol {
            Some(Symbol::Rule(rule)) => &self.rules[rule].synthesized,
            Some(Symbol::Token(token)) => &self.tokens[token].synthesized,
            None => &[],
        }
    }

    /// The rules whose alternatives the parser of a rule chooses among: itself, or all of its left-recursive cycle.
    pub fn deciders(&self, rule: RuleId) -> impl Iterator<Item = RuleId> {
        let cycle = &self.rules[rule].cycle;
        cycle.iter().copied().chain(cycle.is_empty().then_some(rule))
    }

    /// Whether the parser of a rule may use trials.
    pub fn backtracks(&self, rule: RuleId) -> bool {
        self.deciders(rule).any(|decider| self.rules[decider].backtrack.is_some())
    }

    pub(super) fn add_stand_in(&mut self, spelling: String, span: Span) -> TokenId {
        self.tokens.push(Token { spelling, span, stand_in: true, synthesized: Vec::new(), action: None })
    }
}

impl Lexicon {
    /// The mode of all that names none.
    pub fn main() -> ModeId {
        ModeId::new(0)
    }
}

impl Item {
    /// The occurrence, unless this is a statement.
    pub fn occurrence(&self) -> Option<OccurrenceId> {
        match self {
            Self::Symbol(mention) => Some(mention.occurrence),
            Self::Group(group) => Some(group.occurrence),
            Self::Statement(_) => None,
        }
    }
}

impl Group {
    /// The alternatives, then the separator.
    pub fn sequences(&self) -> impl Iterator<Item = &Sequence> {
        self.alternatives.iter().chain(self.separator.as_deref())
    }

    /// The alternatives, then the separator, to change.
    pub fn sequences_mut(&mut self) -> impl Iterator<Item = &mut Sequence> {
        self.alternatives.iter_mut().chain(self.separator.as_deref_mut())
    }
}

impl Sequence {
    /// The rule that the sequence starts with, and the index of its item.
    pub fn leading_rule(&self) -> Option<(RuleId, usize)> {
        let index = self.items.iter().position(|item| item.occurrence().is_some())?;
        match self.items[index] {
            Item::Symbol(Mention { symbol: Symbol::Rule(rule), .. }) => Some((rule, index)),
            _ => None,
        }
    }

    /// Visits every item, those in groups too, from left to right.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Item)) {
        for item in &self.items {
            visitor(item);
            if let Item::Group(group) = item {
                group.sequences().for_each(|sequence| sequence.visit(visitor));
            }
        }
    }

    /// Visits this sequence and then all in its groups.
    pub fn visit_sequences_mut(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        for item in &mut self.items {
            if let Item::Group(group) = item {
                group.sequences_mut().for_each(|sequence| sequence.visit_sequences_mut(visitor));
            }
        }
    }

    /// Every statement, those in groups too.
    pub fn statements(&self) -> Vec<&Statement> {
        let mut statements = Vec::new();
        self.visit(&mut |item| statements.extend(if let Item::Statement(it) = item { Some(it) } else { None }));
        statements
    }

    /// Every symbol, those in groups too.
    pub fn mentions(&self) -> Vec<&Mention> {
        let mut mentions = Vec::new();
        self.visit(&mut |item| mentions.extend(if let Item::Symbol(it) = item { Some(it) } else { None }));
        mentions
    }
}
