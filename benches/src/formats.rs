//! Grammars for the formats that have crates of their own.

use peers::json::unquote;
use serde_json::{Map, Number, Value};

sdt::translator! {
    pub grammar CheckedJson;

    skip r"[ \t\r\n]+";
    token number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token string = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;

    pub Value = string | number | "{" Member ** "," "}" | "[" Value1 ** "," "]" | "null" | "true" | "false";
    Member = string ":" Value;
}

sdt::translator! {
    pub grammar DecodedJson;

    skip r"[ \t\r\n]+";
    token integer -> Number = r"-?(0|[1-9][0-9]*)" { whole(integer.text).ok_or("out of range")? };
    token float -> Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" {
        Number::from_f64(float.text.parse()?).ok_or("out of range")?
    };
    token plain = r#""[^"\\\x00-\x1F]*""#;
    token escaped = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;

    pub Value -> Value
        = Text                  { Value::String(Text.val) }
        | integer               { Value::Number(integer.val) }
        | float                 { Value::Number(float.val) }
        | "[" Value1 ** "," "]" { Value::Array(Value1.val) }
        | "null"                { Value::Null }
        | "true"                { Value::Bool(true) }
        | "false"               { Value::Bool(false) }
        | "{" { let mut members = Map::new(); }
          (Text ":" Value1 { members.insert(Text.val, Value1.val); }) ** "," "}" { Value::Object(members) };
    Text -> String
        = plain   { unquote(plain.text).to_owned() }
        | escaped { unescape(unquote(escaped.text)).ok_or("half of a surrogate pair")? };
}

/// The nearest float stands in for an integer that has more than 64 bits.
fn whole(text: &str) -> Option<Number> {
    let exact = if text.starts_with('-') {
        text.parse::<i64>().map(Number::from)
    } else {
        text.parse::<u64>().map(Number::from)
    };
    exact.ok().or_else(|| Number::from_f64(text.parse().ok()?))
}

fn unescape(mut text: &str) -> Option<String> {
    let mut decoded = String::with_capacity(text.len());
    while let Some((before, escape)) = text.split_once('\\') {
        let unit = |at: usize| u16::from_str_radix(escape.get(at..at + 4)?, 16).ok();
        let (letter, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{c}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => match char::from_u32(unit(1)?.into()) {
                Some(letter) => (letter, 5),
                None if escape[5..].starts_with("\\u") => (char::decode_utf16([unit(1)?, unit(7)?]).next()?.ok()?, 11),
                None => return None,
            },
            itself => (char::from(itself), 1),
        };
        decoded.push_str(before);
        decoded.push(letter);
        text = &escape[length..];
    }
    decoded.push_str(text);
    Some(decoded)
}

// TOML 1.0. `1979-05-27` and `true` are keys before a `=` and values behind it, so the scanner has modes: `main` and
// `table` for keys, `value` for one value, and `array` for many.
sdt::translator! {
    pub grammar Toml;

    pattern escape = r#"\\([btnfr"\\]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})"#;
    pattern basic_letter = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|(?&escape)"#;
    pattern literal_letter = r"[^'\x00-\x08\x0A-\x1F\x7F]";
    pattern basic_text = r#""(?&basic_letter)*""#;
    pattern literal_text = r"'(?&literal_letter)*'";
    pattern long_basic = r#""""("{0,2}((?&basic_letter)|\r?\n|\\[ \t]*\r?\n))*"{3,5}"#;
    pattern long_literal = r"'''('{0,2}((?&literal_letter)|\r?\n))*'{3,5}";
    pattern any_text = r"(?&basic_text)|(?&literal_text)|(?&long_basic)|(?&long_literal)";
    pattern digits = r"[0-9](_?[0-9])*";
    pattern decimal = r"[+-]?(0|[1-9](_?[0-9])*)(\.(?&digits))?([eE][+-]?(?&digits))?|[+-]?(inf|nan)";
    pattern any_number = r"(?&decimal)|0x[0-9A-Fa-f](_?[0-9A-Fa-f])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
    pattern time = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    pattern any_moment = r"(?&time)|[0-9]{4}-[0-9]{2}-[0-9]{2}([Tt ](?&time)([Zz]|[+-][0-9]{2}:[0-9]{2})?)?";

    #[mode(main, table, value, array)] skip r"[ \t]+";
    #[mode(main, array)] skip r"#[^\x00-\x08\x0A-\x1F\x7F]*";
    #[mode(array)] skip r"\r?\n";

    token newline = r"\r?\n";
    #[mode(main, table)] token bare = r"[A-Za-z0-9_-]+";
    #[mode(main, table)] token quoted = r"(?&basic_text)|(?&literal_text)";
    #[mode(main, table)] token ".";
    #[mode(main, table)] #[push(value)] token "=";
    #[mode(table, array)] token ",";
    #[mode(table)] #[pop] token "}";
    token "["; token "]";

    #[mode(value)] #[pop] token text = r"(?&any_text)";
    #[mode(value)] #[pop] token number = r"(?&any_number)";
    #[mode(value)] #[pop] token moment = r"(?&any_moment)";
    #[mode(value)] #[pop] token truth = r"true|false";
    #[mode(value)] #[switch(array)] token "[";
    #[mode(value)] #[switch(table)] token "{";

    #[mode(array)] token text_item = r"(?&any_text)";
    #[mode(array)] token number_item = r"(?&any_number)";
    #[mode(array)] token moment_item = r"(?&any_moment)";
    #[mode(array)] token truth_item = r"true|false";
    #[mode(array)] #[push(array)] token "[";
    #[mode(array)] #[push(table)] token "{";
    #[mode(array)] #[pop] token "]";

    pub Document -> usize = { Document.val = 0 } (Line { Document.val += Line.val }) ++ newline;
    Line -> usize = Pair | "[" Key "]" { 0 } | "[[" Key "]]" { 0 } | { 0 };
    Pair -> usize = Key "=" Value { Value.val + 1 };
    Key = (bare | quoted) ++ ".";
    Value -> usize = (text | number | moment | truth) { 0 } | Array | Table;
    Item -> usize = (text_item | number_item | moment_item | truth_item) { 0 } | Array | Table;
    Array -> usize = "[" { Array.val = 0 } (Item { Array.val += Item.val } ("," Item1 { Array.val += Item1.val })* ","?)? "]";
    Table -> usize = "{" { Table.val = 0 } (Pair { Table.val += Pair.val }) ** "," "}";
}
