//! The crates that read JSON and nothing else.

use serde::de::IgnoredAny;
use serde_json::Value;

/// A contestant that only checks a document.
pub type Check = fn(&str) -> Option<()>;

/// The peers that check, by name.
pub const CHECKERS: &[(&str, Check)] = &[
    ("serde_json", |src| serde_json::from_str::<IgnoredAny>(src).ok().map(drop)),
    ("sonic-rs", |src| sonic_rs::from_str::<IgnoredAny>(src).ok().map(drop)),
];

/// A contestant that decodes a document.
pub type Decode = fn(&str) -> Option<Decoded>;

/// The peers that decode, by name.
pub const DECODERS: &[(&str, Decode)] = &[
    ("serde_json", |src| serde_json::from_str(src).ok().map(Decoded)),
    ("sonic-rs", |src| sonic_rs::from_str(src).ok().map(Decoded)),
];

/// A value that equals another if only the last digits of their floats differ, which `serde_json` does not round
/// exactly.
#[derive(Debug)]
pub struct Decoded(pub Value);

impl PartialEq for Decoded {
    fn eq(&self, other: &Self) -> bool {
        are_close(&self.0, &other.0)
    }
}

fn are_close(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_close(a, b)),
        (Value::Object(a), Value::Object(b)) => {
            a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(a, b)| are_close(a, b))
        }
        _ => match (a.as_f64(), b.as_f64()) {
            (Some(x), Some(y)) if a.is_f64() || b.is_f64() => (x - y).abs() <= x.abs() * 1e-15,
            _ => a == b,
        },
    }
}
