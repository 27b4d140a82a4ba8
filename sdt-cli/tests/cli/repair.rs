//! `sdt tree` under `#![repair]`.

use expect_test::expect;

use crate::support::{File, rust};
use crate::translators::Mended;

fn translators() -> File {
    File::new("rs", include_str!("../grammars/translators.rs"))
}

#[test]
fn the_tree_marks_what_was_inserted_and_dropped() {
    let run = translators().run("tree", &["--grammar", "Mended", "let = 1 + 2; print 3 $ + 4 * ; print (5 ?"]);
    assert_eq!(run.status, 1);
    expect![[r#"
        Program
        ├─ Statement
        │  ├─ "let"
        │  ├─ id (inserted)
        │  ├─ "="
        │  ├─ E
        │  │  ├─ E
        │  │  │  └─ num "1"
        │  │  ├─ "+"
        │  │  └─ E
        │  │     └─ num "2"
        │  └─ ";"
        ├─ Statement
        │  ├─ "print"
        │  ├─ E
        │  │  ├─ E
        │  │  │  └─ num "3"
        │  │  ├─ "$" (dropped)
        │  │  ├─ "+"
        │  │  └─ E
        │  │     ├─ E
        │  │     │  └─ num "4"
        │  │     ├─ "*"
        │  │     └─ E
        │  │        └─ error (inserted)
        │  └─ ";"
        ├─ Statement
        │  ├─ "print"
        │  ├─ E
        │  │  ├─ "("
        │  │  ├─ E
        │  │  │  └─ num "5"
        │  │  └─ ")" (inserted)
        │  └─ ";" (inserted)
        └─ "?" (dropped)
    "#]]
    .assert_eq(&run.output);
}

#[test]
fn its_errors_are_those_of_the_translator() {
    let (file, mut random) = (translators(), fastrand::Rng::with_seed(1));
    let words = ["let", "print", "x", "1", "=", ";", "+", "*", "(", ")", "{", "}", "?", "print x + 1;", "let y = (2);"];
    for _ in 0..150 {
        let input = Vec::from_iter((0..random.usize(1..30)).map(|_| words[random.usize(..words.len())])).join(" ");
        let run = file.feed("tree", &["--grammar", "Mended", "-"], &input);
        let messages = run.errors.lines().filter_map(|line| line.strip_prefix("error: "));
        let places = run.errors.lines().filter_map(|line| line.trim_start().strip_prefix("--> input:"));
        let interpreted: Vec<_> = places.zip(messages).map(|(place, message)| format!("{place}: {message}")).collect();
        let compiled: Vec<_> = Mended::recover_program(&input).errors.iter().map(ToString::to_string).collect();
        assert_eq!(interpreted, compiled, "{input}");
        assert!(run.output.starts_with("Program"), "{input}");
    }
}

#[test]
fn pictures_mark_them_too() {
    let file = rust(r#"#![repair] pub S = "a" "b" "c" "d" "e";"#);
    for (format, mark) in [("--dot", "dashed"), ("--svg", "stroke-dasharray")] {
        assert_eq!(file.run("tree", &[format, "a<cde"]).output.matches(mark).count(), 2);
    }
}

#[test]
fn conditions_guards_and_the_line_end_of_echo_are_no_errors() {
    let file = rust(
        r#"#![repair] token id = r"[a-z]"; token big = id if { true };
        pub S = ("(" (big "!" | if { true } "?" | "?" "?") ")")*;"#,
    );
    let run = file.feed("tree", &["-"], "$(??)(?)(a!)(??)\n");
    assert_eq!(run.errors.matches("error: ").count(), 1, "{}", run.errors);
    assert_eq!(run.output.matches("(dropped)").count(), 1, "{}", run.output);
}

#[test]
fn there_is_no_tree_where_the_repair_stops() {
    let file = rust(r#"#![repair] #![max_depth = 2] pub S = ("(" S ")" ";")*;"#);
    assert_eq!(file.run("tree", &[&format!("${}", "(".repeat(50))]).says(1, "nested too deeply").output, "");
    let run = file.run("tree", &[&"();();()".repeat(200)]);
    assert_eq!((run.errors.matches("error: ").count(), run.output.as_str()), (100, ""));
}
