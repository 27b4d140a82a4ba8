//! What the imports of our own grammars accept.
//!
//! Each folder of `tests/antlr` has a grammar and a `cases.txt`. A line of that is an input, with `\n` for a line end,
//! after `+` if ANTLR 4.13 reads all of it without an error, and else after `-`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::{entries, grammars_in, import, name_of, own_grammars};
use crate::package;
use crate::support::File;

/// The executable for each folder.
static PROGRAMS: LazyLock<BTreeMap<String, PathBuf>> = LazyLock::new(|| {
    let folders = entries(&own_grammars());
    let imported = |folder: &PathBuf| {
        let run = import(&grammars_in(folder), &["--main", "--start", "file"]);
        assert_eq!(run.status, 0, "{}", run.errors);
        run.output
    };
    let built = package::build("imported", &Vec::from_iter(folders.iter().map(imported)));
    let executables = built.into_iter().map(|it| it.unwrap_or_else(|message| panic!("{message}")));
    folders.iter().map(|folder| name_of(folder)).zip(executables).collect()
});

fn parse(language: &str, input: impl AsRef<[u8]>) -> (Option<i32>, String) {
    package::run(&PROGRAMS[language], &[&File::new("txt", input).0])
}

#[test]
fn each_accepts_what_its_original_does() {
    let mut count = 0;
    for language in PROGRAMS.keys() {
        for case in std::fs::read_to_string(own_grammars().join(language).join("cases.txt")).unwrap().lines() {
            let (sign, input) = case.split_at(2);
            let (status, errors) = parse(language, input.replace("\\n", "\n"));
            assert_eq!(status, Some(if sign == "+ " { 0 } else { 1 }), "{language}: {case}\n{errors}");
            count += 1;
        }
    }
    assert!(count > 80, "only {count} cases");
}

#[test]
fn main_goes_through_all_files() {
    let (good, bad, missing) = (File::new("txt", "[a b]"), File::new("txt", "[a\t"), Path::new("missing.txt"));
    assert_eq!(package::run(&PROGRAMS["loops"], &[&good.0, &good.0]), (Some(0), String::new()));
    let (status, errors) = package::run(&PROGRAMS["loops"], &[&bad.0, missing, &good.0]);
    assert_eq!(status, Some(1));
    assert!(errors.contains(&format!("{}:1:3", bad.path())) && errors.contains("cannot read missing.txt"), "{errors}");
    assert_eq!(parse("lazy", b"\"\xE9\",").0, Some(0), "as in ANTLR, a stray byte is one character");
}

#[test]
fn tokens_nest_as_deep_as_memory_allows() {
    let nested = |open: &str, close: &str, closed: usize| open.repeat(20_000) + &close.repeat(closed);
    assert_eq!(parse("nesting", nested("/* ", " */", 20_000)).0, Some(0));
    assert_eq!(parse("nesting", nested("{", "}", 20_000)).0, Some(0));
    // The second could be read again from each of its comments on.
    for input in [nested("{", "}", 19_999), nested("/* /* */ ", "", 0)] {
        let (status, errors) = parse("nesting", input);
        assert!(status == Some(1) && errors.contains(":1:1\n"), "{errors}");
    }
}
