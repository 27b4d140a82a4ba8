//! What must hold of a translator's errors, whatever the input.

#![allow(dead_code, reason = "a fuzz target uses a part of this module")]

/// The error stands in the input, and can be shown.
pub fn check_error(error: &sdt::Error, input: &str) {
    assert!(input.get(error.span().range()).is_some(), "{error:?} is not on the characters of {input:?}");
    let (message, place) = (error.to_string(), format!("{}:{}", error.line(), error.column()));
    assert!(message.starts_with(&place) && !message.contains(['\n', '\r']), "{message:?}");
    assert!(error.expected().is_sorted(), "{error:?}");
    assert!(error.render("input", input).contains(&format!("input:{place}")), "{error:?} in {input:?}");
}

/// Recovery finds first the error that stops a plain parse, and none if that succeeds.
pub fn check_recovery(parsed: &Result<(), sdt::Error>, recovered: &sdt::Recovered<()>, input: &str) {
    assert_eq!(recovered.errors.first().map(ToString::to_string), parsed.as_ref().err().map(ToString::to_string));
    assert!(recovered.value.is_some() || !recovered.errors.is_empty(), "neither a value nor an error for {input:?}");
    assert!(recovered.errors.len() <= 100);
    recovered.errors.iter().for_each(|error| check_error(error, input));
}
