//! Files as editors save them, and files that are huge or damaged.

use crate::compiler::{compile, errors, run};

const SAMPLE: &str = include_str!("../../examples/oberon0/primes.ob");

/// Too long for a recursion on the stack, or for quadratic time.
const LONG: usize = 100_000;

fn module(statement: &str) -> String {
    format!("MODULE M; VAR x: INTEGER; t: BOOLEAN; a: ARRAY 1 OF INTEGER; BEGIN {statement} END M.")
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    let faulty = SAMPLE.replace("Write(n)", "Write(m)");
    let (code, messages) = (compile(SAMPLE), errors(&faulty));
    let savings: [fn(&str) -> String; 4] = [
        |text| text.replace('\n', "\r\n"),
        |text| text.replace('\n', "\r"),
        |text| format!("\u{feff}{text}"),
        |text| text.trim_end().to_owned(),
    ];
    for save in savings {
        assert_eq!(compile(&save(SAMPLE)), code);
        assert_eq!(errors(&save(&faulty)), messages);
    }
}

#[test]
fn what_is_no_program_is_refused() {
    assert_eq!(run(b"MODULE M;\n(* \xff *) END M.").unwrap_err(), "<stdin>:2:4: the input is not UTF-8\n");
    assert_eq!(errors(""), [r#"1:1: expected "MODULE", found end of input"#]);
}

#[test]
fn absurd_nesting_is_refused() {
    let nest = |open: &str, inside: &str, close: &str| format!("{}{inside}{}", open.repeat(LONG), close.repeat(LONG));
    for source in [
        module(&format!("x := {}", nest("(", "1", ")"))),
        module(&format!("x := {}", nest("a[", "0", "]"))),
        module(&nest("IF t THEN ", "", " END")),
        format!("MODULE M; {} END M.", nest("PROCEDURE P; ", "", "END P; ")),
        format!("MODULE M; VAR r: {}; END M.", nest("RECORD f: ", "INTEGER", " END")),
    ] {
        let errors = errors(&source);
        assert!(errors.len() == 1 && errors[0].contains("deep"), "{errors:?}");
    }
}

#[test]
fn long_chains_are_not_nesting() {
    for (statement, piece) in [
        (format!("x := x{}", " - x".repeat(LONG)), "subtract("),
        (format!("t := t{}", " & t".repeat(LONG)), " && t_"),
        (format!("t := {}t", "~".repeat(LONG)), "!"),
        ("x := 1;".repeat(LONG), "x_ = 1;"),
        (format!("IF t THEN {} END", "ELSIF t THEN ".repeat(LONG)), "else if"),
        (format!("CASE x OF {} END", "1: |".repeat(LONG)), "break;"),
    ] {
        assert!(compile(&module(&statement)).matches(piece).count() >= LONG, "{piece}");
    }
    assert!(compile(&module(&format!("x := 0{}", " + 1".repeat(LONG)))).contains(&format!("x_ = {LONG};")));
}

#[test]
fn long_chains_of_types_and_names() {
    let names = (0..LONG).map(|n| format!("v{n}")).collect::<Vec<_>>().join(", ");
    let (arrays, indices) = ("ARRAY 1 OF ".repeat(LONG), "[0]".repeat(LONG));
    let code = compile(&format!(
        "MODULE M; VAR {names}: INTEGER; r: RECORD {names}: INTEGER END; a: {arrays} INTEGER;
        BEGIN a{indices} := r.v7 END M."
    ));
    assert_eq!(code.matches(".at[").count(), LONG);
}

#[test]
fn a_damaged_program_is_compiled_or_refused() {
    let words: Vec<&str> = SAMPLE.split_whitespace().collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut damaged = words.clone();
        for _ in 0..rng.u32(1..4) {
            damaged[rng.usize(..words.len())] = if rng.bool() { "" } else { words[rng.usize(..words.len())] };
        }
        let source = damaged.join(" ");
        match run(&source) {
            Ok(code) => assert!(!code.contains('?'), "something unknown was not reported: {source}"),
            Err(messages) => assert!(messages.starts_with("error: "), "{source}"),
        }
    }
}
