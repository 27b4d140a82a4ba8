//! Random attributed grammars: `recipes` grow the syntax, `decorate` adds actions and `print` writes the source.

mod cycles;
pub mod decorate;
pub mod features;
mod guards;
mod operators;
mod optional_start;
pub mod prefixes;
mod print;
pub mod recipes;
mod seeds;
pub mod shape;
mod trial;

pub use print::rule_name;

/// The one token that is a pattern. It has an action and an attribute.
pub const NUMBER: char = 'n';
/// A character that starts no token.
pub const STRAY: char = '@';
/// The occurrence number of a rule's head.
pub const HEAD: usize = 0;
/// The number that the `error` alternative of the first rule logs. Those of the others follow it.
pub const FIRST_CATCH: usize = 1000;

/// The first rule is the entry point.
#[derive(Clone, Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// `None` leaves the option out.
    pub lookahead: Option<usize>,
    pub two_pass: bool,
    pub repair: bool,
    pub trace: bool,
    pub propagate: bool,
    /// Whether `NUMBER` has an attribute `life`, which counts its drops and is never moved.
    pub has_lives: bool,
    /// Two tokens that the scanner takes for one, and that a condition tells apart.
    pub twins: Option<[char; 2]>,
    /// Stands on every rule.
    pub tiebreak: Option<Tiebreak>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tiebreak {
    Greedy(char),
    Backtrack,
    Search,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub alternatives: Vec<Sequence>,
    /// The precedence table, loosest first.
    pub levels: Vec<(Fixity, Vec<char>)>,
    /// `None` until the rule has attributes; then it also synthesizes `Attribute::Value`.
    pub inherited: Option<usize>,
    /// The text of its attributes instead, for a test that has its own.
    pub signature: String,
    /// An `error` alternative, and its closing token.
    pub catch: Option<Option<char>>,
    /// Whether it has `#[expected]`, with its own name for a text.
    pub is_named: bool,
    /// Whether it synthesizes a `life` too.
    pub has_life: bool,
    /// Whether its levels have names, which `#[level]` gives to its operators.
    pub names_levels: bool,
    /// `#[backtrack]` on this rule alone, which has no sentence to refuse.
    pub backtrack: bool,
    /// The rule whose table has the levels of these alternatives, if that is another.
    pub operators_of: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fixity {
    Left,
    Right,
    None,
    Prefix,
    Postfix,
}

#[derive(Clone, Default, Hash, PartialEq)]
pub struct Sequence {
    pub guard: Option<Condition>,
    pub items: Vec<Item>,
    pub end: Vec<Statement>,
    pub form: Form,
}

/// A guard holds unless it sees this value. Numbers are compared modulo 3, so most guards hold.
#[derive(Clone, Copy, Hash, PartialEq)]
pub enum Condition {
    Text(char),
    /// Of the coming token, counted in tokens.
    Position(usize),
    /// Reads the context.
    LogLength(usize),
    /// Of the bytes of an inherited attribute.
    Sum {
        inherited: usize,
        sum: usize,
    },
}

#[derive(Clone, Copy, Default, Hash, PartialEq)]
pub enum Form {
    #[default]
    Inline,
    /// The last equation is written as an ending expression.
    Short,
    Where,
}

#[derive(Clone, Hash, PartialEq)]
pub struct Item {
    pub before: Vec<Statement>,
    pub occurrence: usize,
    pub symbol: Symbol,
    pub suffix: Suffix,
}

#[derive(Clone, Hash, PartialEq)]
pub enum Symbol {
    Token(char),
    Rule(usize),
    Group(Vec<Sequence>),
}

#[derive(Clone, Copy, Hash, PartialEq)]
pub enum Suffix {
    Once,
    Optional,
    Repeat { may_be_empty: bool, separator: Option<char>, may_trail: bool },
}

#[derive(Clone, Hash, PartialEq)]
pub enum Statement {
    /// Logs its number and what it reads, and may keep the fresh value that this gives.
    Note {
        target: Option<Place>,
        number: u16,
        reads: Vec<Read>,
    },
    Copy {
        target: Place,
        source: Read,
        implied: bool,
    },
    /// Changes an attribute of the head in place.
    Update(Attribute),
    /// Defines the head's `life`.
    Birth,
    /// Declares a `static`, and logs how often it has come by that. No two have the same number.
    CountRuns(usize),
    /// Text, for a test that has a reference of its own.
    Rust(String),
}

#[derive(Clone, Copy, Hash, PartialEq)]
pub struct Place(pub usize, pub Attribute);

#[derive(Clone, Copy, Hash, PartialEq)]
pub enum Attribute {
    Inherited(usize),
    Value,
    Text,
    Span,
    Gap,
}

#[derive(Clone, Copy, Hash, PartialEq)]
pub struct Read {
    pub place: Place,
    pub count: Count,
    /// How many groups enclose both the reader and the occurrence.
    pub depth: usize,
}

/// Whether a read gives a plain value, an `Option` or a `Vec`.
#[derive(Clone, Copy, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    One,
    Optional,
    Many,
}

impl Grammar {
    /// Every sequence, those of groups too.
    pub fn sequences(&self) -> Vec<&Sequence> {
        self.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(Sequence::nested).collect()
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.sequences().into_iter().flat_map(|sequence| &sequence.items)
    }

    pub fn tokens(&self) -> Vec<char> {
        let mut tokens = Vec::new();
        for item in self.items() {
            if let Symbol::Token(token) = item.symbol {
                tokens.push(token);
            }
            if let Suffix::Repeat { separator, .. } = item.suffix {
                tokens.extend(separator);
            }
        }
        tokens.sort_unstable();
        tokens.dedup();
        tokens
    }

    /// A token, as a grammar and an error spell it.
    pub fn spelling(&self, token: char) -> String {
        match self.twins {
            Some([base, _]) if token == base => "base".to_owned(),
            Some([_, twin]) if token == twin => "twin".to_owned(),
            _ if token == NUMBER => token.to_string(),
            _ => format!("\"{token}\""),
        }
    }

    pub fn has_life(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => *token == NUMBER && self.has_lives,
            Symbol::Rule(rule) => self.rules[*rule].has_life,
            Symbol::Group(_) => false,
        }
    }

    pub fn has_guards(&self) -> bool {
        self.sequences().iter().any(|sequence| sequence.guard.is_some())
    }

    pub fn searches(&self) -> bool {
        self.tiebreak == Some(Tiebreak::Search)
    }

    /// Whether a guard reads what only the actions can tell, so that a search cannot ask it ahead of its time.
    pub fn has_late_guards(&self) -> bool {
        let is_late = |guard| matches!(guard, Condition::LogLength(_) | Condition::Sum { .. });
        !self.two_pass && self.sequences().iter().any(|sequence| sequence.guard.is_some_and(is_late))
    }

    pub fn is_accepted(&self) -> bool {
        crate::errors(&self.to_string()).is_empty()
    }

    pub fn is_accepted_with_lookahead(&self, tokens: usize) -> bool {
        Self { lookahead: Some(tokens), ..self.clone() }.is_accepted()
    }
}

impl Rule {
    pub fn of(alternatives: impl IntoIterator<Item = Sequence>) -> Self {
        Self { alternatives: alternatives.into_iter().collect(), ..Self::default() }
    }
}

impl Sequence {
    pub fn of(symbols: impl IntoIterator<Item = Symbol>) -> Self {
        Self { items: symbols.into_iter().map(Item::from).collect(), ..Self::default() }
    }

    /// This sequence and those inside it.
    pub fn nested(&self) -> Vec<&Self> {
        let mut all = vec![self];
        for item in &self.items {
            if let Symbol::Group(alternatives) = &item.symbol {
                all.extend(alternatives.iter().flat_map(Self::nested));
            }
        }
        all
    }

    pub fn starts_with(&self, rule: usize) -> bool {
        self.items.first().is_some_and(|item| item.symbol == Symbol::Rule(rule))
    }

    pub fn ends_with(&self, rule: usize) -> bool {
        self.items.last().is_some_and(|item| item.symbol == Symbol::Rule(rule) && item.suffix == Suffix::Once)
    }

    /// Whether it ends with its own rule and only hands up that value, so that the call can become a loop.
    pub fn is_tail_call(&self, rule: usize) -> bool {
        let (Some(last), [Statement::Copy { source, .. }]) = (self.items.last(), &self.end[..]) else { return false };
        self.ends_with(rule) && source.place == Place(last.occurrence, Attribute::Value)
    }
}

impl From<Symbol> for Item {
    fn from(symbol: Symbol) -> Self {
        Self { before: Vec::new(), occurrence: HEAD, symbol, suffix: Suffix::Once }
    }
}

/// The input that holds these tokens. A space stands before each, so that spans must leave something out.
pub fn spell(tokens: &[char]) -> String {
    tokens.iter().flat_map(|&token| [' ', if token == NUMBER { '7' } else { token }]).chain([' ']).collect()
}
