//! Faults in the declarations and in the shape of the rules.

use super::message::{Message, code_listing};

/// A fault of the grammar, whatever its actions do.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum GrammarProblem {
    TooMany { what: &'static str, limit: usize },
    DeclaredTwice { what: &'static str, name: String },
    SecondRule { name: String },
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
    NoBase { base: String },
    ConditionScans { token: String, base: String },
    ConditionBeforeActions { parameter: String },
    BacktrackBesideSearch,
    BacktrackBesideRepair,
    UnknownLevel { name: String, rule: String, nearest: Option<String> },
    UnusedLevel { name: String, rule: String, nearest: Option<String> },
    LevelWithoutOperand { alternative: String, rule: String },
    TwoLevels { token: String },
    NoLevel { rule: String, alternative: String, tokens: Vec<String>, is_prefix: bool },
    MixedLevels { alternative: String, tokens: Vec<String> },
    OperandLosesOperators { operand: String, causes: Vec<String>, lost: Vec<String> },
    GuardInTrial { rule: String },
    OnlyCatch { rule: String },
    MoreErrors,
    NoEntry,
    Unreachable { rule: String },
    UnusedToken { token: String },
    AbsentToken { spelling: String },
    PropagatesNothing { name: String, nearest: Option<String> },
    SettlesNothing { declaration: String, rule: String },
    NeverMatches { part: String, rule: String, greedy: Vec<String> },
}

impl GrammarProblem {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::TooMany { what, limit } => Message::new(format!("too many {what}: the limit is {limit}")),
            Self::SecondRule { name } => Message::new(format!("there is already a rule `{name}`"))
                .help("write all its alternatives in one rule, with `|` between them"),
            Self::DeclaredTwice { what, name } => {
                Message::new(format!("the {what} `{name}` is already declared")).help("rename or remove one")
            }
            Self::Reserved { name } => {
                Message::new(format!("`{name}` is reserved, so no rule or token can have that name")).help("rename it")
            }
            Self::SameEntry { rules: [a, b], entry } => {
                Message::new(format!("`{a}` and `{b}` would both give the function `parse_{entry}`"))
                    .help("rename one, or drop its `pub`")
            }
            Self::UnknownSymbol { name, nearest: None } if ["EOF", "EOI", "eof"].contains(&name.as_str()) => {
                Message::new(format!("`{name}` is neither a rule nor a token"))
                    .help("remove it: a `pub` rule always has to match the whole input")
            }
            Self::UnknownSymbol { name, nearest } => {
                let help = format!(
                    "add a rule `{name} = ...;` or a `token {name} = r\"...\";`, \
                     or write `\"{name}\"` to match that text"
                );
                Message::new(format!("`{name}` is neither a rule nor a token")).guess_or(nearest, help)
            }
            Self::UnknownMode { name, nearest } => Message::new(format!("no token or skip is in the mode `{name}`"))
                .guess_or(nearest, format!("put `#[mode({name})]` on the tokens that it has")),
            Self::NotAToken { name } => Message::new(format!("`{name}` is a rule, but a token is needed here"))
                .help("list the tokens that it starts with"),
            Self::NotARule { name } => {
                Message::new(format!("`{name}` is a token, but a precedence table belongs to a rule"))
            }
            Self::TwoScanners => Message::new("`extern` replaces the scanner, so nothing is matched against text")
                .help("leave this to the other lexer"),
            Self::NotInExtern { spelling } => Message::new(format!("`{spelling}` is not among the `extern` tokens"))
                .help(format!("add `{spelling} = PATTERN;` to them")),
            Self::SeparatorIsNoToken { separator } => {
                Message::new(format!("`{separator}` cannot separate a list: only a token or a group of tokens can"))
                    .help(format!("write the list as `Item ({separator} Item)*`"))
            }
            Self::SecondCatch { rule } => Message::new(format!("`{rule}` already has an `error` alternative"))
                .help("give that one a group of closing tokens: `error (\";\" | \"}\")`"),
            Self::MalformedCatch => Message::new("this does not fit an `error` alternative")
                .note(
                    "that is an alternative of a rule: `error`, \
                     then at most one token or group of tokens without attributes, then actions",
                )
                .help("write, for example, `| error \";\" { ... }`"),
            Self::DerivesNoText { rules } => {
                let (names, them) = (code_listing(rules, "and"), if rules.len() == 1 { "it" } else { "one of them" });
                Message::new(format!("{names} can never finish: every alternative leads back to {them}"))
                    .help("add an alternative that ends the recursion")
            }
            Self::DerivesItself { rules } => {
                let (names, them) =
                    (code_listing(rules, "and"), if rules.len() == 1 { "itself" } else { "one another" });
                Message::new(format!("{names} can derive just {them}, so the grammar is ambiguous without end"))
                    .help("make each left-recursive alternative match a token after its first symbol")
            }
            Self::RepeatsEmpty { body } => Message::new(format!(
                "`{body}` can be empty, so it cannot be repeated: any number of its matches would fit the same text"
            ))
            .help("make it match at least one token"),
            Self::HiddenLeftRecursion { rule, symbol, in_group: true } => Message::new(format!(
                "this `{symbol}` makes `{rule}` left-recursive from inside a group or under a suffix"
            ))
            .note("only the first element of a rule's own alternative may be left-recursive")
            .help(format!("give `{rule}` one alternative that starts with a plain `{symbol}`, and one without it")),
            Self::HiddenLeftRecursion { rule, symbol, in_group: false } => {
                Message::new(format!("this `{symbol}` makes `{rule}` left-recursive, since all before it can be empty"))
                    .note("only the first element of a rule's own alternative may be left-recursive")
                    .help(format!(
                        "give `{rule}` one alternative that starts with `{symbol}`, and one where a token comes first"
                    ))
            }
            Self::IndirectLeftRecursion { rules } => Message::new(format!(
                "{} are left-recursive through one another",
                code_listing(rules, "and")
            ))
            .note("one pass would have to know which rule it is in before it has read a token of it")
            .help(
                "add `#![two_pass]`, which parses first and runs the actions afterwards, or merge them into one rule",
            ),
            Self::NoBase { base } => Message::new(format!("`{base}` cannot be the base of a token with a condition"))
                .note("the base is a token that the scanner or the other lexer finds")
                .help("name that token, and join several conditions with `&&`"),
            Self::ConditionScans { token, base } => {
                Message::new(format!("`{token}` has a condition, so it is scanned and changes modes as `{base}` does"))
                    .help(format!("put `#[mode]`, `#[push]`, `#[switch]`, `#[pop]` and `#[scan]` on `{base}`"))
            }
            Self::ConditionBeforeActions { parameter } => {
                Message::new(format!("a condition cannot name the `&mut` parameter `{parameter}` under `#![two_pass]`"))
                    .note("it runs in the first pass, so it would never see what the actions do")
                    .help("translate in one pass, or pass what is known beforehand as a `&` parameter")
            }
            Self::BacktrackBesideSearch => Message::new("a grammar cannot have both `#[backtrack]` and `search`")
                .note("a search counts on every later choice to lose no sentence, and `#[backtrack]` may")
                .help("write `#[search]` in its place, or just remove it if the grammar has `#![search]`"),
            Self::BacktrackBesideRepair => Message::new("a grammar cannot have both `#[backtrack]` and `#![repair]`")
                .note("a repair counts on every choice to lose no sentence, and `#[backtrack]` may")
                .help("write `#[search]` in its place"),
            Self::UnknownLevel { name, rule, nearest } => Message::new(format!(
                "`{rule}` has no level called `{name}`"
            ))
            .guess_or(nearest, format!("add it under a name that is no token: `precedence {rule} {{ left {name}; }}`")),
            Self::UnusedLevel { name, rule, nearest } => {
                Message::new(format!("`{name}` is no token, and no alternative of `{rule}` has `#[level({name})]`"))
                    .guess_or(nearest, format!("put `#[level({name})]` before the alternative that it is for"))
            }
            Self::LevelWithoutOperand { alternative, rule } => Message::new(format!(
                "`{alternative}` neither starts nor ends with `{rule}`, so it cannot have a level"
            ))
            .help("remove its `#[level]`"),
            Self::TwoLevels { token } => Message::new(format!("`{token}` already has a level"))
                .note("a token has at most one `prefix` level and one of another kind")
                .help("keep one"),
            Self::NoLevel { rule, alternative, tokens, is_prefix } => {
                let tokens = code_listing(tokens, "and");
                let level =
                    if *is_prefix { "a `prefix` level" } else { "a `left`, `right`, `none` or `postfix` level" };
                Message::new(format!("the alternative `{alternative}` needs a precedence level for {tokens}"))
                    .note(format!("without one, it is open how it groups with the other operators of `{rule}`"))
                    .help(format!("add {level} to `precedence {rule}`, where later levels bind tighter"))
            }
            Self::MixedLevels { alternative, tokens } => {
                let tokens = code_listing(tokens, "and");
                Message::new(format!("the alternative `{alternative}` has operators of different levels: {tokens}"))
                    .help("write one alternative for each level")
            }
            Self::OperandLosesOperators { operand, causes, lost } => {
                let (causes, lost) = (code_listing(causes, "or"), code_listing(lost, "or"));
                Message::new(format!("`{operand}` cannot hold the operator {lost} here"))
                    .note(format!(
                        "the operand after it may start with {causes}, which is an infix operator too, \
                         so `{operand}` takes only the operators that are tighter than that"
                    ))
                    .help(
                        "put a token between the operands, as in `E ** \",\"`, or make them a rule without that prefix",
                    )
            }
            Self::GuardInTrial { rule } => {
                Message::new(format!("a trial of `#[backtrack]` on `{rule}` would reach this guard"))
                    .note("a trial runs no actions, so the guard would not see what they do")
                    .help(format!("write `#[search]` on `{rule}` instead, or decide there by a guard or by lookahead"))
            }
            Self::OnlyCatch { rule } => {
                Message::new(format!("`{rule}` has only an `error` alternative, so it matches no text"))
                    .help("add the alternatives whose errors it is to catch")
            }
            Self::MoreErrors => Message::new("there are more errors from here on, which are not shown"),
            Self::NoEntry => Message::new(
                "no rule is `pub`, so the grammar has no `parse_` function; put `pub` before the start rule",
            ),
            Self::Unreachable { rule } => {
                Message::new(format!("no `pub` rule reaches `{rule}`; use it, make it `pub` or remove it"))
            }
            Self::UnusedToken { token } => {
                Message::new(format!("no rule uses the token `{token}`; use it, remove it or make it a `skip`"))
            }
            Self::AbsentToken { spelling } => {
                Message::new(format!("no rule has the token `{spelling}`, so naming it here does nothing"))
            }
            Self::PropagatesNothing { name, nearest } => {
                Message::new(format!("no rule inherits `{name}`, so there is nothing to propagate")).guess(nearest)
            }
            Self::NeverMatches { part, rule, greedy } => {
                let message = Message::new(format!("`{part}` can never match in `{rule}`"));
                if greedy.is_empty() {
                    return message
                        .note("wherever it could, another alternative is taken")
                        .help("remove it, or make the two differ");
                }
                message
                    .note(format!(
                        "`#[greedy]` on {} always takes the tokens that it needs",
                        code_listing(greedy, "and")
                    ))
                    .help("write `#[search]` in place of `#[greedy]`, which only goes on where the rest still parses")
            }
            Self::SettlesNothing { declaration, rule } => Message::new(format!(
                "`{declaration}` settles nothing: `{rule}` is decided without it, so it can be removed"
            ))
            .help("if it is meant for a choice in another rule, give it to that one"),
        }
    }
}
