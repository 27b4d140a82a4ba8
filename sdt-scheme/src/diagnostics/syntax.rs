//! Text that is not a grammar.

use super::message::{Message, whole_code_listing};
use crate::support::nearest;
use crate::syntax::ast::Name;

/// A fault in how a grammar is written.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the wording below documents each problem")]
pub enum SyntaxProblem {
    Expected { what: &'static str, found: Option<String>, habit: Option<Habit> },
    Rust { what: &'static str, reason: String },
    Unknown { word: Word, name: String, nearest: Option<String>, known: &'static [&'static str] },
    TakesNoAttribute { name: String },
    OptionWithoutBang { name: String },
    UnknownLifetime { name: String },
    AttributeInType,
    BracesAsRepetition,
    NeverExpected,
    UnfitExpectation,
    PublicItem { word: String },
    Twice { what: &'static str },
    OutOfRange { option: &'static str, most: usize },
    MissingSemicolon,
    MissingSemicolonInAction,
    ArrowAsProduction,
    MutableContext,
    TokenInherits { token: String },
    SuffixedLiteral { text: String, suffix: String },
    UnnamedPattern,
    NothingAtAll,
    SecondSuffix,
    LateGuard,
    MisplacedLevel,
    WhereInGroup,
    WhereBesideActions,
}

impl SyntaxProblem {
    /// `name` is none of the `known` words.
    pub fn unknown(word: Word, name: &Name, known: &'static [&'static str]) -> Self {
        Self::Unknown { word, name: name.text.clone(), nearest: nearest(&name.text, known.iter().copied()), known }
    }
}

impl SyntaxProblem {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::Expected { what, found, habit } => {
                let found = found.as_ref().map_or(String::new(), |found| format!(", found `{found}`"));
                let message = Message::new(format!("expected {what}{found}"));
                match habit {
                    Some(habit) => message.help(habit.help()),
                    None => message,
                }
            }
            Self::Rust { what, reason } => Message::new(format!("this is not {what}: {reason}")),
            Self::Unknown { word, name, nearest, known } => {
                let headline = match word {
                    Word::Option => format!("unknown option `{name}`"),
                    Word::Item => format!("unknown item `{name}`"),
                    Word::RuleAttribute => format!("unknown attribute `{name}` of a rule"),
                    Word::TokenAttribute => format!("unknown attribute `{name}` of a token"),
                    Word::TableAttribute => format!("unknown attribute `{name}` of a precedence table"),
                    Word::KindOfLevel => format!("unknown kind of level `{name}`"),
                };
                Message::new(headline).guess_or(nearest, format!("write {}", whole_code_listing(known, "or")))
            }
            Self::TakesNoAttribute { name } => {
                Message::new(format!("unknown attribute `{name}`: this item takes none"))
            }
            Self::OptionWithoutBang { name } => Message::new(format!("`{name}` is an option of the whole grammar"))
                .help("write it with a `!`, as `#![...]`, after the `grammar` line"),
            Self::UnknownLifetime { name } => Message::new(format!("nothing declares the lifetime `'{name}`"))
                .help("write `'input` for what borrows from the input, or `'_` to leave the lifetime out")
                .help(format!("or declare it in the header: `grammar Name<'{name}>`")),
            Self::AttributeInType => Message::new("a type cannot name an attribute")
                .help("spell out its type; in a generic rule, the parameter `X` stands for the type of `X.val`"),
            Self::BracesAsRepetition => Message::new("braces hold an action, and this is no Rust")
                .help("write `( ... )*` for a repetition, or `X ++ \",\"` for a list with a separator"),
            Self::NeverExpected => Message::new("a skip is never expected, so it takes no `#[expected]`")
                .help("put that on a rule, a token or a precedence table"),
            Self::UnfitExpectation => Message::new("the text of `#[expected]` must be one line that is not blank")
                .help("write what should follow the word \"expected\" in a message, such as `\"an expression\"`"),
            Self::PublicItem { word } => {
                Message::new(format!("`{word}` cannot be `pub`: only a rule can, to get a `parse_` function"))
            }
            Self::Twice { what } => Message::new(format!("{what} is given twice")).help("keep one"),
            Self::OutOfRange { option, most } => Message::new(format!("`{option}` must be between 1 and {most}")),
            Self::MissingSemicolon => Message::new("expected `;` after this: every rule and declaration ends in one"),
            Self::MissingSemicolonInAction => Message::new("expected `;` after this, since an equation follows"),
            Self::ArrowAsProduction => {
                Message::new("`->` introduces a rule's synthesized attributes, not its alternatives")
                    .help("write `Name = A B | C;`, or `Name -> Type = A B { ... };` for a rule with a value")
            }
            Self::MutableContext => Message::new("a context parameter cannot be `mut`: every rule gets its own copy")
                .help("pass a `&mut` reference, and change what it points to"),
            Self::TokenInherits { token } => Message::new(format!("the token `{token}` cannot inherit attributes"))
                .help("use the grammar's context in its action, or wrap it in a rule"),
            Self::SuffixedLiteral { text, suffix } => {
                Message::new(format!("Rust reads `{text:?}{suffix}` as one literal with a suffix"))
                    .help(format!("add a space: `{text:?} {suffix}`"))
            }
            Self::UnnamedPattern => Message::new("a raw string is a pattern, and a pattern needs a name")
                .help("declare `token name = r\"...\";` and write `name`, or drop the `r` to match exact text"),
            Self::NothingAtAll => {
                Message::new("this alternative holds nothing").help("write `()` for an empty alternative")
            }
            Self::SecondSuffix => Message::new("an element takes one suffix at most")
                .help("drop this one, or put the element in parentheses"),
            Self::LateGuard => Message::new("a guard must start its alternative")
                .help("move it to the front, or start a group with it: `(if { ... } A | B)`"),
            Self::MisplacedLevel => Message::new("`#[level]` stands at the start of an alternative of a rule")
                .help("put it right after the `=` or `|`, before a guard and outside any group"),
            Self::WhereInGroup => Message::new("`where` belongs to an alternative of a rule, not of a group")
                .help("move it after the group, or write an action here"),
            Self::WhereBesideActions => Message::new("an alternative has either actions or `where`, not both")
                .help("move the actions' statements into the `where` block"),
        }
    }
}

/// A place where only some words can stand.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the wording above documents each place")]
pub enum Word {
    Option,
    Item,
    RuleAttribute,
    TokenAttribute,
    TableAttribute,
    KindOfLevel,
}

/// Text that looks like the notation of another tool.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the help below documents each habit")]
pub enum Habit {
    SquareBrackets,
    Commas,
    Slashes,
    Dots,
    Predicates,
    RestrictedVisibility,
    OtherArrow,
    Bounds,
    ElementAsArgument,
    SeparatedList,
    AttributeOnElement,
    ArrowBeforeAction,
    ListOfOptions,
}

impl Habit {
    fn help(self) -> &'static str {
        match self {
            Self::SquareBrackets => "write `X?` for an optional part, and `( ... )` for a group",
            Self::Commas => {
                "elements stand side by side, with nothing between them; for a comma in the input, write `\",\"`, \
                 and for a list, `X ** \",\"`"
            }
            Self::Slashes => "alternatives are separated by `|`",
            Self::Dots => {
                "an attribute is only named in an action, as in `{ T.a = S.a } T`; \
                 a range of characters is a pattern, as in `token letter = r\"[a-z]\";`"
            }
            Self::Predicates => "there are no predicates; an alternative may start with a guard, `if { ... }`",
            Self::RestrictedVisibility => "write a plain `pub`: the rule's function gets the visibility of the grammar",
            Self::OtherArrow => "a rule is written `Name = A B | C;`, and Rust items stand outside the macro",
            Self::SeparatedList => "a list with a separator is `X ** \",\"`, or `X ++ \",\"` if it cannot be empty",
            Self::AttributeOnElement => {
                "an attribute such as `#[expected]` stands before a whole rule, token or table; \
                 an alternative can only have `#[level]`"
            }
            Self::ArrowBeforeAction => "an action stands in braces, with no arrow: `num { num.val }`",
            Self::ListOfOptions => "each option has a `#![...]` of its own",
            Self::Bounds => "a parameter is just a name: it has the attributes of whatever its argument is",
            Self::ElementAsArgument => {
                "an argument is one symbol, with no label or suffix; make a rule of this, and pass its name"
            }
        }
    }
}
