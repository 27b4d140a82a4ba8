//! Reads JSON as RFC 8259 defines it, and prints it again on one line.
//!
//! ```text
//! $ echo '{ "caf\u00e9": [1.5e3, true, null] }' | cargo run --example json
//! {"café":[1.5e3,true,null]}
//! ```

mod common;

use std::fmt::{self, Display, Formatter, Write};
use std::process::ExitCode;

use common::{Command, Operand};

sdt::translator! {
    pub(crate) grammar Document;
    // A `Json` is printed and dropped by recursion, so the limit on nesting protects those too.
    #![max_depth = 512]

    skip r"[ \t\r\n]+";
    token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    // Between quotes the scanner is in a mode with other tokens, so an error points at the very character.
    #[push(string)] token "\"";
    #[mode(string)] #[pop] token "\"";
    #[mode(string)] token characters = r#"[^"\\\x00-\x1f]+"#;
    #[mode(string)] token escape = r#"\\["\\/bfnrt]"#;
    // A run of them is one token, since a character beyond U+FFFF takes two.
    #[mode(string)] token unicode_escape -> String = r"(\\u[0-9a-fA-F]{4})+" { decode_utf16(unicode_escape.text)? };

    // Read from outside their repetition, `Value1.val` and `Member.val` are vectors.
    pub Value -> Json<'_>
        = "null" { Json::Null }
        | "true" { Json::Bool(true) }
        | "false" { Json::Bool(false) }
        | number { Json::Number(number.text) }
        | String { Json::String(String.val) }
        | "[" Value1 ** "," "]" { Json::Array(Value1.val) }
        | "{" Member ** "," "}" { Json::Object(Member.val) };

    Member -> (String, Json<'_>) = String ":" Value { (String.val, Value.val) };

    String -> String
        = "\"" { String.val = String::new() }
          ( characters { String.val += characters.text }
          | escape { String.val.push(decode_escape(escape.text)) }
          | unicode_escape { String.val += &unicode_escape.val }
          )* "\"";
}

pub(crate) enum Json<'input> {
    Null,
    Bool(bool),
    /// As written, since no machine type holds every JSON number.
    Number(&'input str),
    String(String),
    Array(Vec<Self>),
    /// In order, repeated names included.
    Object(Vec<(String, Self)>),
}

fn decode_escape(escape: &str) -> char {
    match escape.as_bytes()[1] {
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        itself => char::from(itself),
    }
}

fn decode_utf16(escapes: &str) -> Result<String, &'static str> {
    let units = escapes.split("\\u").filter_map(|digits| u16::from_str_radix(digits, 16).ok());
    char::decode_utf16(units).collect::<Result<_, _>>().map_err(|_| "half of a surrogate pair is not a character")
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(text) => f.write_str(text),
            Self::String(text) => Quoted(text).fmt(f),
            Self::Array(items) => {
                f.write_char('[')?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_char(']')
            }
            Self::Object(members) => {
                f.write_char('{')?;
                for (index, (name, value)) in members.iter().enumerate() {
                    write!(f, "{}{}:{value}", comma(index), Quoted(name))?;
                }
                f.write_char('}')
            }
        }
    }
}

struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => c.escape_default().fmt(f)?,
                _ if c.is_control() => write!(f, "\\u{:04x}", u32::from(c))?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

fn main() -> ExitCode {
    Command { usage: "json [FILE]", operand: Operand::File, is_option: |_| false }.run(|input, out| {
        let value = Document::parse_value(&input.text)?;
        Ok(writeln!(out, "{value}")?)
    })
}
