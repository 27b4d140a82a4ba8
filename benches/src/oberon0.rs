//! The syntax of Oberon-0, with repair and without actions.

use crate::comments::rest_of_comment;

sdt::translator! {
    /// It has no `error` alternative, since the peer has nothing like that.
    pub grammar Oberon;
    #![repair]
    #![max_depth = 2_000_000]

    skip r"\s+";
    #[scan(rest_of_comment)] skip r"\(\*";
    token id = r"[A-Za-z][A-Za-z0-9]*";
    token number = r"[0-9]+";

    pub Module = "MODULE" id ";" Block ".";
    Block
        = ("CONST" (id "=" Expression ";")*)? ("TYPE" (id "=" Type ";")*)? ("VAR" (Typed ";")*)?
          ("PROCEDURE" id ("(" Section ** ";" ")")? ";" Block ";")*
          ("BEGIN" Statements)? "END" id;
    Section = "VAR"? Typed;
    Typed = id ++ "," ":" Type;
    Type = id | "ARRAY" Expression "OF" Type | "RECORD" Typed? (";" Typed?)* "END";

    Statements = Statement (";" Statement)*;
    Statement
        = Designator ":=" Expression
        | id ("(" Expression ** "," ")")?
        | "IF" Expression "THEN" Statements ("ELSIF" Expression "THEN" Statements)* ("ELSE" Statements)? "END"
        | "WHILE" Expression "DO" Statements "END"
        | "FOR" id ":=" Expression "TO" Expression ("BY" Expression)? "DO" Statements "END"
        | "CASE" Expression "OF" Arm? ("|" Arm?)* ("ELSE" Statements)? "END"
        | ();
    Arm = (Expression (".." Expression)?) ++ "," ":" Statements;

    Expression = Sum (("=" | "#" | "<" | "<=" | ">" | ">=") Sum)?;
    Sum = ("+" | "-")? Term (("+" | "-" | "OR") Term)*;
    Term = Factor (("*" | "DIV" | "MOD" | "&") Factor)*;
    Factor = Designator | number | "(" Expression ")" | "~" Factor;
    Designator = id ("." id | "[" Expression "]")*;
}

/// A sample of each of its tokens.
pub const TOKENS: &str = "MODULE CONST TYPE VAR PROCEDURE BEGIN END ARRAY OF RECORD IF THEN ELSIF ELSE WHILE DO FOR TO BY \
                          CASE OR DIV MOD x 1 ; . = ( ) , : := | .. # < <= > >= + - * & ~ [ ]";

/// A module of about this many bytes, in which this many `THEN` are missing.
pub fn with_mistakes(size: usize, mistakes: usize) -> String {
    let line = "IF a[i] < (n + 1) * 2 THEN sum := sum + a[i].value; Write(sum, 10) END;\n";
    let stretch = line.replace("THEN", "") + &line.repeat(size / line.len() / mistakes);
    format!("MODULE M; BEGIN\n{} END M.", stretch.repeat(mistakes))
}

/// Of which each that is no UTF-8 becomes a replacement character.
pub fn random_bytes(count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(0);
    String::from_utf8_lossy(&Vec::from_iter((0..count).map(|_| random.u8(..)))).into_owned()
}

pub fn unclosed_brackets(count: usize) -> String {
    format!("MODULE M; BEGIN x := {}", "(".repeat(count))
}
