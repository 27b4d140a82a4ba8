//! Faults in the declarations and in the shape of the rules.

use std::fmt::{Display, Formatter, Result};

use super::{code_listing, suggestion};

/// A fault of the grammar, whatever its actions do.
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum GrammarProblem {
    TooMany { what: &'static str, limit: usize },
    DeclaredTwice { what: &'static str, name: String },
    Reserved { name: String },
    SameEntry { rules: [String; 2], entry: String },
    UnknownSymbol { name: String, nearest: Option<String> },
    UnknownMode { name: String, nearest: Option<String> },
    NotAToken { name: String },
    NotARule { name: String },
    TwoScanners,
    NotInExtern { spelling: String },
    SeparatorIsNoToken { separator: String },
    SecondCatch { rule: String },
    MalformedCatch,
    DerivesNoText { rules: Vec<String> },
    DerivesItself { rules: Vec<String> },
    RepeatsEmpty { body: String },
    HiddenLeftRecursion { rule: String, symbol: String, in_group: bool },
    IndirectLeftRecursion { rules: Vec<String> },
    TwoLevels { token: String },
    NoLevel { rule: String, alternative: String, tokens: Vec<String>, is_prefix: bool },
    MixedLevels { alternative: String, tokens: Vec<String> },
    GuardInTrial { rule: String },
    OnlyCatch { rule: String },
    MoreErrors,
    NoEntry,
    Unreachable { rule: String },
    UnusedToken { token: String },
    AbsentToken { spelling: String },
    PropagatesNothing { name: String, nearest: Option<String> },
    SettlesNothing { declaration: String, rule: String },
}

impl Display for GrammarProblem {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::TooMany { what, limit } => write!(f, "too many {what}: the limit is {limit}"),
            Self::DeclaredTwice { what: "rule", name } => write!(
                f,
                "there is already a rule `{name}`\nhelp: write all its alternatives in one rule, with `|` between them"
            ),
            Self::DeclaredTwice { what, name } => write!(f, "the {what} `{name}` is already declared\nhelp: rename or remove one"),
            Self::Reserved { name } => write!(f, "`{name}` is reserved, so no rule or token can have that name\nhelp: rename it"),
            Self::SameEntry { rules: [a, b], entry } => {
                write!(f, "`{a}` and `{b}` would both give the function `parse_{entry}`\nhelp: rename one, or drop its `pub`")
            }
            Self::UnknownSymbol { name, nearest } => write!(
                f,
                "`{name}` is neither a rule nor a token{}",
                suggestion(
                    nearest.as_ref(),
                    &format!("add a rule `{name} = ...;` or a `token {name} = r\"...\";`, or write `\"{name}\"` to match that text")
                )
            ),
            Self::UnknownMode { name, nearest } => write!(
                f,
                "no token or skip is in the mode `{name}`{}",
                suggestion(nearest.as_ref(), &format!("put `#[mode({name})]` on the tokens that it has"))
            ),
            Self::NotAToken { name } => write!(f, "`{name}` is a rule, but a token is needed here\nhelp: list the tokens that it starts with"),
            Self::NotARule { name } => write!(f, "`{name}` is a token, but a precedence table belongs to a rule"),
            Self::TwoScanners => f.write_str(
                "`extern` replaces the scanner, so nothing is matched against text\nhelp: leave this to the other lexer",
            ),
            Self::NotInExtern { spelling } => {
                write!(f, "`{spelling}` is not among the `extern` tokens\nhelp: add `{spelling} = PATTERN;` to them")
            }
            Self::SeparatorIsNoToken { separator } => write!(
                f,
                "`{separator}` cannot separate a list: only a token or a group of tokens can\n\
                 help: write the list as `Item ({separator} Item)*`"
            ),
            Self::SecondCatch { rule } => write!(
                f,
                "`{rule}` already has an `error` alternative\nhelp: give that one a group of closing tokens: `error (\";\" | \"}}\")`"
            ),
            Self::MalformedCatch => f.write_str(
                "this does not fit an `error` alternative\n\
                 that is an alternative of a rule: `error`, then at most one token or group of tokens without attributes, then actions\n\
                 help: write, for example, `| error \";\" { ... }`",
            ),
            Self::DerivesNoText { rules } => write!(
                f,
                "{} can never finish: every alternative leads back to {}\nhelp: add an alternative that ends the recursion",
                code_listing(rules, "and"),
                if rules.len() == 1 { "it" } else { "one of them" }
            ),
            Self::DerivesItself { rules } => write!(
                f,
                "{} can derive just {}, so the grammar is ambiguous without end\n\
                 help: make each left-recursive alternative match a token after its first symbol",
                code_listing(rules, "and"),
                if rules.len() == 1 { "itself" } else { "one another" }
            ),
            Self::RepeatsEmpty { body } => write!(
                f,
                "`{body}` can be empty, so it cannot be repeated: any number of its matches would fit the same text\n\
                 help: make it match at least one token"
            ),
            Self::HiddenLeftRecursion { rule, symbol, in_group: true } => write!(
                f,
                "this `{symbol}` makes `{rule}` left-recursive from inside a group or under a suffix\n\
                 only the first element of a rule's own alternative may be left-recursive\n\
                 help: give `{rule}` one alternative that starts with a plain `{symbol}`, and one without it"
            ),
            Self::HiddenLeftRecursion { rule, symbol, in_group: false } => write!(
                f,
                "this `{symbol}` makes `{rule}` left-recursive, since all before it can be empty\n\
                 only the first element of a rule's own alternative may be left-recursive\n\
                 help: give `{rule}` one alternative that starts with `{symbol}`, and one where a token comes first"
            ),
            Self::IndirectLeftRecursion { rules } => write!(
                f,
                "{} are left-recursive through one another\n\
                 one pass would have to know which rule it is in before it has read a token of it\n\
                 help: add `#![two_pass]`, which parses first and runs the actions afterwards, or merge them into one rule",
                code_listing(rules, "and")
            ),
            Self::TwoLevels { token } => write!(
                f,
                "`{token}` already has a level\na token has at most one `prefix` level and one of another kind\nhelp: keep one"
            ),
            Self::NoLevel { rule, alternative, tokens, is_prefix } => write!(
                f,
                "the alternative `{alternative}` needs a precedence level for {}\n\
                 without one, it is open how it groups with the other operators of `{rule}`\n\
                 help: add {} to `precedence {rule}`, where later levels bind tighter",
                code_listing(tokens, "and"),
                if *is_prefix { "a `prefix` level" } else { "a `left`, `right`, `none` or `postfix` level" }
            ),
            Self::MixedLevels { alternative, tokens } => write!(
                f,
                "the alternative `{alternative}` has operators of different levels: {}\nhelp: write one alternative for each level",
                code_listing(tokens, "and")
            ),
            Self::GuardInTrial { rule } => write!(
                f,
                "a trial of `#[backtrack]` on `{rule}` would reach this guard\n\
                 a trial runs no actions, so the guard would not see what they do\n\
                 help: decide in `{rule}` by a guard or by lookahead instead"
            ),
            Self::OnlyCatch { rule } => write!(
                f,
                "`{rule}` has only an `error` alternative, so it matches no text\n\
                 help: add the alternatives whose errors it is to catch"
            ),
            Self::MoreErrors => f.write_str("there are more errors from here on, which are not shown"),
            Self::NoEntry => f.write_str("no rule is `pub`, so the grammar has no `parse_` function; put `pub` before the start rule"),
            Self::Unreachable { rule } => write!(f, "no `pub` rule reaches `{rule}`; use it, make it `pub` or remove it"),
            Self::UnusedToken { token } => write!(f, "no rule uses the token `{token}`; use it, remove it or make it a `skip`"),
            Self::AbsentToken { spelling } => write!(f, "no rule has the token `{spelling}`, so naming it here does nothing"),
            Self::PropagatesNothing { name, nearest } => {
                write!(f, "no rule inherits `{name}`, so there is nothing to propagate{}", suggestion(nearest.as_ref(), ""))
            }
            Self::SettlesNothing { declaration, rule } => {
                write!(f, "`{declaration}` settles nothing: `{rule}` is decided without it, so it can be removed")
            }
        }
    }
}
