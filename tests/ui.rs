//! What users see when a grammar does not compile. `TRYBUILD=overwrite` writes the snapshots anew.

use std::fs;
use std::path::Path;

#[test]
fn messages_of_the_macro() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
#[ignore = "the text is rustc's own, and changes with its version"]
fn messages_of_rustc() {
    trybuild::TestCases::new().compile_fail("tests/ui/rustc/*.rs");
}

/// The line and the message of each error in a snapshot, without the source that it quotes.
fn errors(snapshot: &str) -> Vec<(usize, String)> {
    let error = |text: &str| {
        let (message, place) = text.split_once("--> ")?;
        Some((place.split(':').nth(1)?.parse().ok()?, message.to_owned()))
    };
    format!("\n{snapshot}").split("\nerror").skip(1).map(|text| error(text).expect(text)).collect()
}

/// In a case with `//~ WORDS`, errors stand only on marked lines, and one has the words of its line.
fn check_marks(case: &Path) -> bool {
    let source = fs::read_to_string(case).unwrap();
    if !source.contains("//~") {
        return false;
    }
    let has_its_words = |(line, message): &(usize, String)| {
        let mark = source.lines().nth(line - 1).and_then(|line| line.split_once("//~"));
        let (_, words) = mark.unwrap_or_else(|| panic!("{}:{line} is not marked", case.display()));
        words.split_whitespace().all(|word| message.contains(word))
    };
    let errors = errors(&fs::read_to_string(case.with_extension("stderr")).unwrap());
    assert_ne!(errors.into_iter().filter(has_its_words).count(), 0, "no error of {} has its words", case.display());
    true
}

#[test]
fn snapshots_agree_with_the_marks_in_their_cases() {
    for folder in ["tests/ui", "tests/ui/rustc"] {
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let cases = paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs"));
        assert_ne!(cases.filter(|case| check_marks(case)).count(), 0, "no case in {folder} has marks");
    }
}

/// This compiles only if the first grammar warns and the others do not.
#[test]
#[deny(deprecated, unfulfilled_lint_expectations)]
fn allow_on_the_header_silences_warnings() {
    macro_rules! with_an_unreached_rule {
        ($(#$level:tt $name:ident)*) => {$(
            sdt::translator! {
                #$level
                grammar $name;
                pub S = "a";
                Unreached = "b";
            }
            assert!($name::parse_s("a").is_ok());
        )*};
    }
    with_an_unreached_rule! {
        #[expect(deprecated)] Warns
        #[allow(deprecated)] AllowsDeprecated
        #[allow(unused)] AllowsUnused
        #[allow(dead_code)] AllowsDeadCode
    }
}
