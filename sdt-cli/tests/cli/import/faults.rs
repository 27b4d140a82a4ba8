//! What is refused, and what is warned of.

use expect_test::expect;

use super::{combined, import, own_grammars};
use crate::support::File;

#[test]
fn a_file_that_is_no_grammar_gets_a_located_error() {
    let run = File::new("g4", "%token NUM\n%%\nexpr : NUM ;\n").run("import", &[]);
    assert_eq!((run.status, run.output.as_str()), (1, ""));
    expect![[r#"
        error: expected `grammar`, `lexer grammar` or `parser grammar`, found "%"
         --> FILE:1:1
          |
        1 | %token NUM
          | ^
    "#]]
    .assert_eq(&run.errors);
    File::new("g4", "").run("import", &[]).says(1, "FILE:1:1");
    File::new("g4", b"\xFF\xFEg\0r\0").run("import", &[]).says(1, "FILE:1:1").says(1, "the encoding UTF-8");
}

#[test]
fn each_fault_is_shown_where_it_stands() {
    for (items, message, place) in [
        ("s : A\nA : 'a';", "found \":\"", "3:3"),
        ("s : 'a;", "closed", "2:5"),
        ("s : { ( ;", "closed", "2:5"),
        ("s : t;", "there is no rule `t`", "2:5"),
        ("s : A; s : A;", "there is already a rule `s`", "2:8"),
        ("s : [a-z];", "only a lexer rule can have ranges and sets", "2:5"),
        ("s : A -> skip;", "only a lexer rule can have commands", "2:10"),
        ("s : ~s;", "`~` takes only tokens", "2:5"),
        ("A : B;", "there is no lexer rule `B`", "2:5"),
        ("A : 'a'? A 'b';", "cannot be left-recursive", "2:1"),
        ("A : '\\q';", "`\\q` is no escape", "2:5"),
        ("A : '\\u12';", "needs a code point", "2:5"),
        ("A : [z-a];", "runs backwards", "2:5"),
        ("A : ~'ab';", "must be one character", "2:5"),
        ("A : [\\p{Tasty}];", "`Tasty` is not known", "2:5"),
        ("A : 'a' -> pushMode(M);", "there is no mode `M`", "2:12"),
        ("A : 'a' -> jump;", "expected one of the commands", "2:12"),
        ("import Absent;", "there is no file", "2:8"),
        ("A : 'a';\ns : t A; t : s A | A;", "left-recursive through one another", "3:1"),
        ("A : 'a';\ns : (A?)*;", "can be empty, so it cannot be repeated", "3:1"),
    ] {
        combined(items).run("import", &[]).says(1, message).says(1, &format!("FILE:{place}\n"));
    }
}

#[test]
fn a_parser_grammar_makes_no_tokens_of_its_literals() {
    File::new("g4", "parser grammar P;\ns : 'x';").run("import", &[]).says(1, "no lexer rule is just 'x'");
}

#[test]
fn wrong_use_has_status_2() {
    combined("start : 'a';").run("import", &["--start", "strat"]).says(2, "did you mean `start`?");
    import(&[own_grammars().join("Absent.g4")], &[]).says(2, "cannot read Absent.g4");
    let two = ["loops/Loops.g4", "ties/Ties.g4"].map(|file| own_grammars().join(file));
    import(&two, &[]).says(2, "both have lexer rules");
}

#[test]
fn code_is_kept_in_its_place_with_a_warning() {
    let run = combined("s : {ready()}? 'a' {count++;} 'b';").run("import", &[]);
    assert!(run.output.contains(r#"= /* {ready()}? */ "a" /* {count++;} */ "b";"#), "{}", run.output);
    expect![[r#"
        warning: this predicate is not translated: it is kept as a comment, and counts as true
         --> FILE:2:5
          |
        2 | s : {ready()}? 'a' {count++;} 'b';
          |     ^^^^^^^^^^

        warning: this action is not translated, and is kept as a comment
         --> FILE:2:20
          |
        2 | s : {ready()}? 'a' {count++;} 'b';
          |                    ^^^^^^^^^^

    "#]]
    .assert_eq(&run.errors);
}

#[test]
fn what_does_not_carry_over_is_warned_of() {
    for (items, message) in [
        ("options { superClass = Base; } s : 'a';", "the class `Base`"),
        ("s : NAME; NAMES : 'a';", "no lexer rule defines `NAME`"),
        ("A : 'a' -> type(EOF);", "no token of sdt ends the input"),
        ("s returns [int n] : 'a';", "not translated into attributes"),
        ("A : 'a' -> pushMode(M); mode M; B : 'b'* -> popMode;", "changes the mode only where it matches some text"),
        ("A : 'a' -> popMode, popMode;", "only the first `popMode`"),
        ("A : 'a' -> more; B : 'b'; C : 'c' -> skip;", "a token has it in `.gap`"),
    ] {
        combined(items).run("import", &[]).says(0, message);
    }
    File::new("g4", b"// Andr\xE9\ngrammar G; s : 'a';").run("import", &[]).says(0, "FILE:1:8");
}

#[test]
fn no_grammar_takes_long_or_overflows_the_stack() {
    let chain = |count: usize, body: &str| {
        let fragment =
            |index: usize| format!("fragment F{index} : {};\n", body.replace('F', &format!("F{}", index + 1)));
        format!("A : F0;\n{}fragment F{count} : 'a';", (0..count).map(fragment).collect::<String>())
    };
    for (items, message) in [
        (format!("s : {}'a'{};", "(".repeat(100_000), ")".repeat(100_000)), "too deep"),
        (chain(5_000, "F"), "too large or too intricate"),
        (chain(60, "F F"), "too large or too intricate"),
        (format!("A : [ab]* 'a' {};", "[ab] ".repeat(40)), "too large or too intricate"),
        (format!("e : {} 'a';", "e '+' e |".repeat(3_000)), "too many alternatives"),
        ((0..300).map(|mode| format!("mode M{mode};")).collect(), "too many modes"),
        (format!("s : {};", "~'a' ".repeat(600)), "too many uses of `~`"),
    ] {
        let output = combined(&items).process("import").output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && errors.contains(message), "{errors}");
    }
}
