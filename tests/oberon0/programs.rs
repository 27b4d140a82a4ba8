//! Good programs, run.

use crate::{compiler::compile, executable::Executable};

fn build(declarations: &str, statements: &str) -> Executable {
    Executable::build(&compile(&format!("MODULE M; {declarations} BEGIN {statements} END M.")))
}

#[track_caller]
fn check(declarations: &str, statements: &str, expected: &str) {
    assert_eq!(build(declarations, statements).output("").trim_start(), expected);
}

#[test]
fn the_sample_prints_the_primes() {
    let executable = Executable::build(&compile(include_str!("../../examples/oberon0/primes.ob")));
    assert_eq!(executable.output(""), " 2 3 5 7 11 13 17 19 23 29 31 37 41 43 47\n");
}

#[test]
fn operators_bind_as_in_oberon() {
    check("", "Write(2 + 3 * 4); Write(9 - 4 - 1); Write(-7 DIV 2); Write((-7) DIV 2); Write(+5)", "14 4 -3 -4 5");
    check("VAR t, f: BOOLEAN;", "t := ~f; IF t OR t & f THEN Write(1) END; IF ~t & f THEN Write(2) END", "1");
}

#[test]
fn folding_agrees_with_running() {
    let bit = "VAR a, b: INTEGER; PROCEDURE Bit(x: BOOLEAN); BEGIN IF x THEN Write(1) ELSE Write(0) END END Bit;";
    let all = |a: &str, b: &str| {
        let numbers = ["+", "-", "*", "DIV", "MOD"].map(|op| format!("Write({a} {op} {b});"));
        let truths = ["=", "#", "<", "<=", ">", ">="].map(|op| format!("Bit({a} {op} {b});"));
        let logic = ["&", "OR", "=", "#", "& ~"].map(|op| format!("Bit(({a} > 0) {op} ({b} > 0));"));
        numbers.concat() + &truths.concat() + &logic.concat()
    };
    for (a, b, expected) in [
        ("7", "2", "9 5 14 3 1 0 1 0 0 1 1 1 1 1 0 0"),
        ("(-7)", "2", "-5 -9 -14 -4 1 0 1 1 1 0 0 0 1 0 1 0"),
        ("7", "(-2)", "5 9 -14 -4 -1 0 1 0 0 1 1 0 1 0 1 1"),
        ("(-7)", "(-7)", "-14 0 49 1 0 1 0 0 1 0 1 0 0 1 0 0"),
    ] {
        let statements = format!("a := {a}; b := {b}; {} WriteLn; {}", all(a, b), all("a", "b"));
        check(bit, &statements, &format!("{expected}\n {expected}"));
    }
}

#[test]
fn arithmetic_wraps_at_run_time() {
    check(
        "CONST min = -2147483647 - 1; VAR x: INTEGER;",
        "x := min; Write(x - 1); Write(-x); Write(x DIV (-1)); Write(x MOD (-1)); Write(min MOD (-1))",
        "2147483647 -2147483648 -2147483648 0 0",
    );
}

#[test]
fn logic_skips_its_right_side() {
    check("VAR x: INTEGER;", "IF (x = 0) OR (1 DIV x = 0) THEN Write(1) END; IF (x # 0) & (1 DIV x = 0) THEN END", "1");
}

#[test]
fn if_and_while() {
    let statements = "WHILE i < 4 DO
        IF i = 0 THEN Write(10) ELSIF i = 1 THEN Write(11) ELSIF i < 3 THEN ; ELSE Write(13) END; i := i + 1
    END";
    check("VAR i: INTEGER;", statements, "10 11 13");
}

#[test]
fn for_loops() {
    let variables = "CONST down = -2; VAR i, j, n: INTEGER;";
    check(variables, "FOR i := 5 TO 0 BY down DO Write(i) END; FOR i := 1 TO 0 DO Write(9) END", "5 3 1");
    check(variables, "n := 2; FOR i := 1 TO n DO n := 9; FOR j := i TO 2 DO Write(10 * i + j) END END", "11 12 22");
    check(variables, "FOR i := 2147483646 TO 2147483647 DO Write(i) END", "2147483646 2147483647");
}

#[test]
fn the_first_matching_label_wins() {
    let statements = "FOR i := -1 TO 5 DO
        CASE i OF two, -1: Write(1) | | 1..two + 1: CASE i OF 3: Write(3) END; Write(2) | 5..4: ELSE Write(0) END
    END";
    check("CONST two = 2; VAR i: INTEGER;", statements, "1 0 2 1 3 2 0 0");
}

#[test]
fn value_and_var_parameters() {
    let declarations = "VAR x, y: INTEGER;
        PROCEDURE Count(VAR i: INTEGER); BEGIN FOR i := 1 TO 3 DO END END Count;
        PROCEDURE Set(a: INTEGER; VAR b: INTEGER); BEGIN a := 7; Count(b); b := b * a END Set;";
    check(declarations, "x := 1; Set(x, y); Write(x); Write(y)", "1 28");
}

#[test]
fn nested_procedures_see_outer_constants_types_and_procedures() {
    let declarations = "CONST k = 1; VAR calls: INTEGER;
        PROCEDURE P(n: INTEGER);
            CONST k = 10; TYPE T = ARRAY k OF INTEGER;
            PROCEDURE Q(n: INTEGER); VAR t: T; BEGIN t[9] := n + k; Write(t[9]); P(n - 1) END Q;
        BEGIN calls := calls + 1; IF n > 0 THEN Q(n) END END P;
        PROCEDURE Q(); BEGIN Write(k) END Q;";
    check(declarations, "P(2); Q; Q(); Write(calls)", "12 11 1 1 3");
}

#[test]
fn arrays_and_records() {
    let declarations = "TYPE Point = RECORD x, y: INTEGER; END; Alias = Point; Grid = ARRAY 2 OF ARRAY 3 OF Point;
        VAR g, h: Grid; p: Alias; nothing: RECORD END;
        PROCEDURE Move(VAR g: Grid; VAR x: INTEGER); BEGIN g[1][2].y := 5; x := x + 1 END Move;";
    let statements =
        "Move(g, g[1][2].x); h := g; g[1][2].x := 9; p := h[1][2]; Write(p.x); Write(p.y); Write(h[0][0].x)";
    check(declarations, statements, "1 5 0");
}

#[test]
fn names_may_be_c_keywords_or_predeclared() {
    let declarations = "TYPE struct = RECORD int: INTEGER END; VAR while: struct; TRUE, next, selector: INTEGER;
        PROCEDURE main(char: INTEGER); BEGIN Write(char) END main;
        PROCEDURE Write(printf: INTEGER); BEGIN main(printf + 1) END Write;";
    let statements = "while.int := 1; FOR next := 1 TO 2 DO CASE next OF 2: TRUE := selector + 2 END END;
        Write(while.int + TRUE)";
    check(declarations, statements, "4");
}

#[test]
fn comments_nest() {
    check("(* é (* (**) *) Write(1) *)", "Write((* ) *) 2)", "2");
}

#[test]
fn faults_at_run_time_stop_the_program() {
    let executable = build("VAR i: INTEGER; a: ARRAY 3 OF INTEGER;", "Read(i); Read(a[i]); Write(12 DIV a[i])");
    assert_eq!(executable.output(" 2\n-4\n"), " -3");
    for (input, message) in [
        ("3 1", "index out of range"),
        ("-1 1", "index out of range"),
        ("0 0", "division by zero"),
        ("0", "Read found no INTEGER"),
        ("0 2147483648", "Read found no INTEGER"),
    ] {
        let output = executable.run(input);
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(String::from_utf8_lossy(&output.stderr), format!("error: {message}\n"));
    }
}
