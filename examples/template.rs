//! Fills in a template. It shows scanner modes, and recovery: every mistake is reported in one run.
//!
//! ```text
//! $ cargo run --example template -- -Dn=3 '{{ n }} file{% if n != 1 %}s{% endif %}, {{ n * 4 ~ " kB" }}'
//! 3 files, 12 kB
//! ```
//!
//! Every value is a text. Arithmetic reads it as an integer, `~` joins two, and all but "", "0" and "false" are true.

mod common;

use std::collections::HashMap;
use std::process::ExitCode;

use common::{Command, Operand};
use sdt::Span;

sdt::translator! {
    pub(crate) grammar Template(variables: &HashMap<&str, &str>, page: &mut String);
    #![start_mode = text]

    // Outside the tags everything is text. A lone `{` is too, since the longer `{{` and `{%` win where they match.
    #[mode(text)] token text = r"[^{\r\n]+|\{";
    #[mode(text)] token newline = r"\r\n|\r|\n";
    #[mode(text)] #[switch(main)] token "{{";
    #[mode(text)] #[switch(main)] token "{%";

    // Inside them, spaces separate tokens.
    skip r"\s+";
    token name = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token number = r"[0-9]+";
    token string = r#""[^"\r\n]*"|'[^'\r\n]*'"#;
    #[switch(text)] token "}}";
    #[switch(text)] token "%}";

    pub Page = { Part.live = true } Part*;

    // A branch that is not taken is still parsed. `live` tells it to write nothing and to overlook faulty values.
    propagate live: bool;

    Branch = Part*;

    // After a syntax error, the innermost rule with an `error` alternative drops the rest of the tag and goes on.
    Part
        = text { if Part.live { page.push_str(text.text) } }
        | newline { if Part.live { page.push('\n') } }
        | "{{" Value "}}" { page.push_str(&Value.val) }
        | "{%" "if" Condition { Branch1.live = Part.live && Condition.val } Branch1
          ("{%" "else" "%}" { Branch2.live = Part.live && !Condition.val } Branch2)?
          "{%" "endif" "%}"
        | error ("}}" | "%}");

    // Catching an error here keeps the `if` open, so that its `endif` is not reported as well.
    Condition -> bool
        = Value "%}" { is_true(&Value.val) }
        | error ("}}" | "%}") { false };

    // `report!` records an error, and the translation goes on.
    Value -> String
        = Expr {
            match Expr.val {
                _ if !Value.live => String::new(),
                Ok(value) => value,
                Err((span, message)) => { report!(span, message); String::new() }
            }
        };

    precedence Expr { left "or"; left "and"; prefix "not"; none "==" "!=" "<" ">"; left "~"; left "+" "-"; left "*"; }

    // A fault is a value here, so that `or` and `and` can drop one in the operand that they do not need.
    Expr -> Result<String, Fault>
        = Expr1 "or" Expr2 { Expr1.val.and_then(|left| if is_true(&left) { Ok(left) } else { Expr2.val }) }
        | Expr1 "and" Expr2 { Expr1.val.and_then(|left| if is_true(&left) { Expr2.val } else { Ok(left) }) }
        | "not" Expr1 { Expr1.val.map(|value| (!is_true(&value)).to_string()) }
        | Expr1 op:("==" | "!=" | "<" | ">") Expr2 { apply(op.text, Expr1.val, Expr2.val, Expr.span) }
        | Expr1 op:"~" Expr2 { apply(op.text, Expr1.val, Expr2.val, Expr.span) }
        | Expr1 op:("+" | "-") Expr2 { apply(op.text, Expr1.val, Expr2.val, Expr.span) }
        | Expr1 op:"*" Expr2 { apply(op.text, Expr1.val, Expr2.val, Expr.span) }
        | "(" Expr1 ")" { Expr1.val }
        | number { Ok(number.text.to_owned()) }
        | string { Ok(string.text[1..string.text.len() - 1].to_owned()) }
        | name {
            let value = variables.get(name.text).map(|&value| value.to_owned());
            value.ok_or_else(|| (name.span, format!("`{0}` has no value: give it one with -D{0}=...", name.text)))
        };
}

/// Where an expression went wrong, and how.
type Fault = (Span, String);

fn is_true(value: &str) -> bool {
    !matches!(value, "" | "0" | "false")
}

fn apply(op: &str, left: Result<String, Fault>, right: Result<String, Fault>, span: Span) -> Result<String, Fault> {
    let (left, right) = (left?, right?);
    let integer = |text: &str| text.parse::<i64>().map_err(|_| (span, format!("{text:?} is not a 64-bit integer")));
    let fitting = |result: Option<i64>| result.ok_or_else(|| (span, "the result does not fit in 64 bits".to_owned()));
    Ok(match op {
        "~" => left + &right,
        "==" => (left == right).to_string(),
        "!=" => (left != right).to_string(),
        "<" => (integer(&left)? < integer(&right)?).to_string(),
        ">" => (integer(&left)? > integer(&right)?).to_string(),
        "+" => fitting(integer(&left)?.checked_add(integer(&right)?))?.to_string(),
        "-" => fitting(integer(&left)?.checked_sub(integer(&right)?))?.to_string(),
        _ => fitting(integer(&left)?.checked_mul(integer(&right)?))?.to_string(),
    })
}

fn main() -> ExitCode {
    let usage = "template [-DNAME=VALUE]... ['Hello, {{ NAME }}!']";
    let is_option = |argument: &str| argument.starts_with("-D") && argument.contains('=');
    Command { usage, operand: Operand::Text, is_option }.run(|input, out| {
        let variables = input.options.iter().filter_map(|option| option.strip_prefix("-D")?.split_once('=')).collect();
        let mut page = String::new();
        let errors = Template::recover_page(&input.text, &variables, &mut page).errors;
        if !errors.is_empty() {
            let rendered: Vec<_> = errors.iter().map(|error| error.render(&input.name, &input.text)).collect();
            return Err(rendered.join("\n\n").into());
        }
        Ok(writeln!(out, "{}", page.strip_suffix('\n').unwrap_or(&page))?)
    })
}
