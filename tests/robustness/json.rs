//! The `json` example, on any text.

#[allow(dead_code, reason = "the command line is not run")]
#[path = "../../examples/json.rs"]
mod example;

use example::Document;

use crate::errors::check_error;

/// Tells whether the input is accepted. Panics if `serde_json` disagrees, or what is printed does not read back.
pub fn check(input: &str) -> bool {
    let printed = Document::parse_value(input).map(|value| value.to_string());
    match &printed {
        Ok(printed) => assert_eq!(Document::parse_value(printed).unwrap().to_string(), *printed),
        Err(error) => check_error(error, input),
    }
    match serde_json::from_str::<serde_json::Value>(input.strip_prefix('\u{feff}').unwrap_or(input)) {
        // It has narrower limits on depth and on numbers.
        Err(error) if ["recursion limit", "out of range"].iter().any(|limit| error.to_string().contains(limit)) => {}
        verdict => assert_eq!(printed.is_ok(), verdict.is_ok(), "{input:?}"),
    }
    printed.is_ok()
}
