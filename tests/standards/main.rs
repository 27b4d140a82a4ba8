//! Grammars of existing languages, typed as they are printed, on text as people write it.

mod c11;
mod sql;

/// The line of the error in a text that has `wrong` in place of `right`, and the line of that place.
#[track_caller]
fn lines_of_damage(text: &str, right: &str, wrong: &str, parse: impl Fn(&str) -> Option<sdt::Error>) -> (usize, usize) {
    let (before, _) = text.split_once(right).expect(right);
    let error = parse(&text.replacen(right, wrong, 1)).expect(wrong);
    assert!(matches!(error.kind(), sdt::ErrorKind::Syntax), "{error}");
    (error.line(), before.matches('\n').count() + 1)
}
