//! rust-peg over bytes.
use super::{Value, float, text};

peg::parser! {
    grammar json(src: &'input str) for [u8] {
        pub rule document() -> Value<'input> = _ v:value() { v }

        rule value() -> Value<'input> = v:bare() _ { v }
        rule bare() -> Value<'input>
            = s:string() { Value::Str(s) }
            / n:$(number()) { Value::Num(float(text(src, n))) }
            / "{" _ m:(member() ** ("," _)) "}" { Value::Obj(m) }
            / "[" _ v:(value() ** ("," _)) "]" { Value::Arr(v) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
        rule member() -> (&'input str, Value<'input>) = k:string() _ ":" _ v:value() { (k, v) }

        rule string() -> &'input str
            = "\"" s:$(quiet! { plain()* (escape() plain()*)* }) "\"" { text(src, s) }
        rule plain() = [^ b'"' | b'\\' | 0..=0x1f]
        rule escape()
            = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
                / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>)
        rule number() = quiet! {
            "-"? ("0" / [b'1'..=b'9'] [b'0'..=b'9']*)
            ("." [b'0'..=b'9']+)?
            ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+)?
        }
        rule _ = quiet! { [b' ' | b'\t' | b'\n' | b'\r']* }
    }
}

pub fn parse(src: &str) -> Option<Value<'_>> {
    json::document(src.as_bytes(), src).ok()
}
