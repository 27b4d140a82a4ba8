//! sdt's contestants: plain grammars, whose actions do what the peers' do.

use peers::arithmetic::{div, int};
use peers::json::{Value, float, unquote};
use peers::statements::{argument, assign, name};

/// Declares a grammar under three names: as it stands, with `#![two_pass]`, and with `#![repair]`.
macro_rules! in_each_kind_of_passes {
    ($one:ident, $two:ident, $repair:ident; $($items:tt)*) => {
        sdt::translator! { pub grammar $one; $($items)* }
        sdt::translator! { pub grammar $two; #![two_pass] $($items)* }
        sdt::translator! { pub grammar $repair; #![repair] $($items)* }
    };
}

in_each_kind_of_passes! {
    Json, JsonTwoPass, JsonRepair;

    skip r"[ \t\r\n]+";
    token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token string = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;

    pub Value -> Value<'input>
        = string                { Value::Str(unquote(string.text)) }
        | number                { Value::Num(float(number.text)) }
        | "{" Member ** "," "}" { Value::Obj(Member.val) }
        | "[" Value1 ** "," "]" { Value::Arr(Value1.val) }
        | "null"                { Value::Null }
        | "true"                { Value::Bool(true) }
        | "false"               { Value::Bool(false) };
    Member -> (&str, Value<'input>) = string ":" Value { (unquote(string.text), Value.val) };
}

in_each_kind_of_passes! {
    Layered, LayeredTwoPass, LayeredRepair;

    skip r"[ \t\r\n]+";
    token num -> i64 = r"[0-9]+" { int(num.text.as_bytes()) };

    pub E -> i64
        = E1 "+" T { E1.val.wrapping_add(T.val) }
        | E1 "-" T { E1.val.wrapping_sub(T.val) }
        | T;
    T -> i64
        = T1 "*" F { T1.val.wrapping_mul(F.val) }
        | T1 "/" F { div(T1.val, F.val) }
        | F;
    F -> i64 = num | "(" E ")" { E.val };
}

sdt::translator! {
    pub grammar Precedence;

    skip r"[ \t\r\n]+";
    token num -> i64 = r"[0-9]+" { int(num.text.as_bytes()) };

    precedence E { left "+" "-"; left "*" "/"; }
    pub E -> i64
        = E1 "+" E2  { E1.val.wrapping_add(E2.val) }
        | E1 "-" E2  { E1.val.wrapping_sub(E2.val) }
        | E1 "*" E2  { E1.val.wrapping_mul(E2.val) }
        | E1 "/" E2  { div(E1.val, E2.val) }
        | "(" E1 ")" { E1.val }
        | num;
}

in_each_kind_of_passes! {
    Statements, StatementsTwoPass, StatementsRepair;

    skip r"[ \t\r\n]+";
    skip r"//[^\n]*";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token id -> i64 = r"[A-Za-z_][A-Za-z0-9_]*" { name(id.text.as_bytes()) };
    token num -> i64 = r"[0-9]+" { int(num.text.as_bytes()) };
    propagate weight;

    pub Program -> i64 = { Stmts.weight = 1 } Stmts { Stmts.val };
    Stmts(weight: i64) -> i64 = { Stmts.val = 0 } (Stmt { Stmts.val = Stmts.val.wrapping_add(Stmt.val) })*;
    Block(weight: i64) -> i64 = "{" Stmts "}" { Stmts.val };
    Stmt(weight: i64) -> i64
        = "let"? id "=" E ";" { assign(Stmt.weight, id.val, E.val) }
        | "if" E { Block1.weight = Stmt.weight + 1 } Block1 ("else" { Block2.weight = Stmt.weight + 1 } Block2)?
          { E.val.wrapping_add(Block1.val).wrapping_sub(Block2.val.unwrap_or(0)) }
        | "while" E { Block.weight = Stmt.weight + 10 } Block { E.val.wrapping_add(Block.val) }
        | "return" E ";" { Stmt.weight.wrapping_mul(E.val) };

    precedence E {
        left "||"; left "&&"; left "==" "!="; left "<" "<=" ">" ">="; left "+" "-"; left "*" "/"; prefix "-" "!";
    }
    E -> i64
        = E1 "||" E2 { E1.val | E2.val }
        | E1 "&&" E2 { E1.val & E2.val }
        | E1 "==" E2 { i64::from(E1.val == E2.val) }
        | E1 "!=" E2 { i64::from(E1.val != E2.val) }
        | E1 "<" E2  { i64::from(E1.val < E2.val) }
        | E1 "<=" E2 { i64::from(E1.val <= E2.val) }
        | E1 ">" E2  { i64::from(E1.val > E2.val) }
        | E1 ">=" E2 { i64::from(E1.val >= E2.val) }
        | E1 "+" E2  { E1.val.wrapping_add(E2.val) }
        | E1 "-" E2  { E1.val.wrapping_sub(E2.val) }
        | E1 "*" E2  { E1.val.wrapping_mul(E2.val) }
        | E1 "/" E2  { div(E1.val, E2.val) }
        | "-" E1     { E1.val.wrapping_neg() }
        | "!" E1     { !E1.val }
        | "(" E1 ")" { E1.val }
        | id "(" { E.val = id.val } (E1 { E.val = argument(E.val, E1.val) }) ** "," ")"
        | id
        | num
        | "true"     { 1 }
        | "false"    { 0 };
}

sdt::translator! {
    pub grammar LayeredStatements;

    skip r"[ \t\r\n]+";
    skip r"//[^\n]*";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token id -> i64 = r"[A-Za-z_][A-Za-z0-9_]*" { name(id.text.as_bytes()) };
    token num -> i64 = r"[0-9]+" { int(num.text.as_bytes()) };
    propagate weight;

    pub Program -> i64 = { Stmts.weight = 1 } Stmts { Stmts.val };
    Stmts(weight: i64) -> i64 = { Stmts.val = 0 } (Stmt { Stmts.val = Stmts.val.wrapping_add(Stmt.val) })*;
    Block(weight: i64) -> i64 = "{" Stmts "}" { Stmts.val };
    Stmt(weight: i64) -> i64
        = "let"? id "=" Or ";" { assign(Stmt.weight, id.val, Or.val) }
        | "if" Or { Block1.weight = Stmt.weight + 1 } Block1 ("else" { Block2.weight = Stmt.weight + 1 } Block2)?
          { Or.val.wrapping_add(Block1.val).wrapping_sub(Block2.val.unwrap_or(0)) }
        | "while" Or { Block.weight = Stmt.weight + 10 } Block { Or.val.wrapping_add(Block.val) }
        | "return" Or ";" { Stmt.weight.wrapping_mul(Or.val) };

    Or -> i64 = Or1 "||" And { Or1.val | And.val } | And;
    And -> i64 = And1 "&&" Equality { And1.val & Equality.val } | Equality;
    Equality -> i64
        = Equality1 op:("==" | "!=") Relation { i64::from((Equality1.val == Relation.val) == (op.text == "==")) }
        | Relation;
    Relation -> i64 = Relation1 op:("<" | "<=" | ">" | ">=") Sum { compare(op.text, Relation1.val, Sum.val) } | Sum;
    Sum -> i64
        = Sum1 "+" Product { Sum1.val.wrapping_add(Product.val) }
        | Sum1 "-" Product { Sum1.val.wrapping_sub(Product.val) }
        | Product;
    Product -> i64
        = Product1 "*" Unary { Product1.val.wrapping_mul(Unary.val) }
        | Product1 "/" Unary { div(Product1.val, Unary.val) }
        | Unary;
    Unary -> i64 = "-" Unary1 { Unary1.val.wrapping_neg() } | "!" Unary1 { !Unary1.val } | Atom;
    Atom -> i64
        = "(" Or ")" { Or.val }
        | id "(" { Atom.val = id.val } (Or { Atom.val = argument(Atom.val, Or.val) }) ** "," ")"
        | id
        | num
        | "true"     { 1 }
        | "false"    { 0 };
}

fn compare(operator: &str, a: i64, b: i64) -> i64 {
    i64::from(match operator {
        "<" => a < b,
        "<=" => a <= b,
        ">" => a > b,
        _ => a >= b,
    })
}
