//! Each check of names, types and constants. One mistake gives one message, where `^` stands.

use crate::compiler::errors;

#[track_caller]
fn check(template: &str, cases: &[(&str, &str)]) {
    for (mistake, message) in cases {
        let source = template.replace('…', mistake);
        let (before, after) = source.split_once('^').unwrap();
        let (line, column) = (before.split('\n').count(), before.rsplit('\n').next().unwrap().len() + 1);
        assert_eq!(errors(&format!("{before}{after}")), [format!("{line}:{column}: {message}")], "{mistake}");
    }
}

const DECLARATION: &str = "MODULE M; … END M.";
const STATEMENT: &str = "MODULE M;
    CONST k = 3;
    TYPE A = ARRAY k OF INTEGER; B = ARRAY k OF INTEGER; R = RECORD f: INTEGER END;
    VAR i: INTEGER; t: BOOLEAN; a: A; b: B; r: R; u: ARRAY k OF INTEGER;
    PROCEDURE P(n: INTEGER; VAR a: A); END P;
BEGIN … END M.";

const NOT_INTEGER: &str = "expected INTEGER, found BOOLEAN";
const NOT_BOOLEAN: &str = "expected BOOLEAN, found INTEGER";
const NOT_CONSTANT: &str = "expected a constant";
const NOT_VARIABLE: &str = "expected a variable, found a constant";

#[test]
fn a_name_is_declared_once() {
    let twice = "`x` is already declared in this block";
    let cases = [
        ("CONST x = 1; ^x = 2;", twice),
        ("CONST x = 1; TYPE ^x = INTEGER;", twice),
        ("VAR x, ^x: INTEGER;", twice),
        ("VAR x: INTEGER; PROCEDURE ^x; END x;", twice),
        ("PROCEDURE P(x: INTEGER; ^x: BOOLEAN); END P;", twice),
        ("PROCEDURE P(x: INTEGER); VAR ^x: INTEGER; END P;", twice),
        ("VAR r: RECORD x: INTEGER; ^x: BOOLEAN END;", "this record already has a field `x`"),
    ];
    check(DECLARATION, &cases);
}

#[test]
fn a_name_is_used_in_its_scope() {
    let undeclared = "`x` is not declared";
    let cases = [
        ("CONST x = ^x + 1;", undeclared),
        ("TYPE x = ARRAY 2 OF ^x;", undeclared),
        ("PROCEDURE P; BEGIN ^x(1) END P; PROCEDURE x; END x;", undeclared),
        ("PROCEDURE P; VAR x: INTEGER; END P; BEGIN ^x[1].f := 1", undeclared),
        ("VAR v: ^x; BEGIN v := v + 1; v.f := ~v; Read(v); FOR v := -v TO v DO END", undeclared),
        ("CONST n = ^x; VAR a: ARRAY n OF INTEGER; i: INTEGER; BEGIN FOR i := 1 TO a[9] BY n DO END", undeclared),
        (
            "VAR x: INTEGER; PROCEDURE P(x: INTEGER); PROCEDURE Q; BEGIN Write(^x) END Q; END P;",
            "`x` is a variable of an enclosing procedure; pass it as a parameter",
        ),
        ("PROCEDURE P; END ^Q;", "expected `P`, the name of the block that ends here"),
    ];
    check(DECLARATION, &cases);
    check("MODULE M; END ….", &[("^m", "expected `M`, the name of the block that ends here")]);
}

#[test]
fn a_name_is_used_as_what_it_is() {
    check(DECLARATION, &[("VAR x: ^TRUE;", "`TRUE` is not a type")]);
    let cases = [
        ("^i(1)", "`i` is not a procedure"),
        ("i := ^P", "`P` is not a variable or a constant"),
        ("^A := a", "`A` is not a variable or a constant"),
        ("^k := 1", NOT_VARIABLE),
    ];
    check(STATEMENT, &cases);
}

#[test]
fn constants() {
    let cases = [
        ("CONST x = ^2147483648;", "this number is larger than 2147483647"),
        ("CONST x = 2147483647 ^+ 1;", "overflow: 2147483648 does not fit in an INTEGER"),
        ("CONST x = 65536 ^* 65536;", "overflow: 4294967296 does not fit in an INTEGER"),
        ("CONST min = -2147483647 - 1; x = ^-min;", "overflow: 2147483648 does not fit in an INTEGER"),
        ("CONST min = -2147483647 - 1; x = min ^DIV (-1);", "overflow: 2147483648 does not fit in an INTEGER"),
        ("CONST x = 1 ^DIV (2 - 2);", "division by zero"),
        ("VAR v: INTEGER; BEGIN v := v ^MOD 0", "division by zero"),
        ("VAR v: INTEGER; PROCEDURE P; CONST x = ^v + 1; END P;", NOT_CONSTANT),
    ];
    check(DECLARATION, &cases);
}

#[test]
fn types() {
    let parameter = "an array or record parameter must be VAR, and of a named type";
    let cases = [
        ("TYPE T = ARRAY ^TRUE OF INTEGER;", NOT_INTEGER),
        ("VAR n: INTEGER; a: ARRAY ^n OF INTEGER;", NOT_CONSTANT),
        ("TYPE T = ARRAY ^0 OF INTEGER;", "the length of an array must be positive, but is 0"),
        (
            "TYPE T = ARRAY ^65536 OF ARRAY 65536 OF INTEGER;",
            "this type would hold 4294967296 values, and the limit is 268435456",
        ),
        (
            "VAR a, ^b: ARRAY 200000000 OF INTEGER;",
            "the variables of this block would hold 400000000 values, and the limit is 268435456",
        ),
        ("TYPE T = RECORD END; PROCEDURE P(^x: T); END P;", parameter),
        ("PROCEDURE P(VAR ^x: ARRAY 2 OF INTEGER); END P;", parameter),
    ];
    check(DECLARATION, &cases);
}

#[test]
fn operators() {
    for op in ["+", "-", "*", "DIV", "MOD", "<", "<=", ">", ">="] {
        let cases = [
            (&*format!("i := i ^{op} t"), "expected INTEGER on both sides, found INTEGER and BOOLEAN"),
            (&*format!("i := t ^{op} t"), "expected INTEGER on both sides, found BOOLEAN and BOOLEAN"),
        ];
        check(STATEMENT, &cases);
    }
    let cases = [
        ("t := t ^& i", "expected BOOLEAN on both sides, found BOOLEAN and INTEGER"),
        ("t := i ^OR i", "expected BOOLEAN on both sides, found INTEGER and INTEGER"),
        ("t := t ^= i", "expected BOOLEAN on both sides, found BOOLEAN and INTEGER"),
        ("t := a ^# a", "expected INTEGER on both sides, found A and A"),
        ("t := ~^i", NOT_BOOLEAN),
        ("i := ^-t", NOT_INTEGER),
        ("t := ^+t", NOT_INTEGER),
    ];
    check(STATEMENT, &cases);
}

#[test]
fn selectors() {
    let cases = [
        ("i := r.^g", "R has no field `g`"),
        ("i := a.^f", "only a record has fields, and this is A"),
        ("i := k[^0]", "only an array can be indexed, and this is INTEGER"),
        ("a[^t] := 1", NOT_INTEGER),
        ("a[^k] := 1", "the index 3 is outside 0..2"),
        ("a[^-1] := 1", "the index -1 is outside 0..2"),
    ];
    check(STATEMENT, &cases);
}

#[test]
fn assignments_and_arguments() {
    let cases = [
        ("r.f := ^t", NOT_INTEGER),
        ("a := ^u", "expected A, found an unnamed array; types match only if they share a declaration"),
        ("P(1, ^b)", "expected A, found B; types match only if they share a declaration"),
        ("P(^t, a)", NOT_INTEGER),
        ("^P(1)", "expected 2 arguments, found 1"),
        ("^Write", "expected 1 argument, found 0"),
        ("^WriteLn(1)", "expected 0 arguments, found 1"),
        ("Read(^k)", NOT_VARIABLE),
        ("Read(^(i))", "expected a variable, found an expression"),
        ("Read(^+i)", "expected a variable, found an expression"),
        ("Read(^t)", NOT_INTEGER),
    ];
    check(STATEMENT, &cases);
}

#[test]
fn control_statements() {
    let cases = [
        ("IF ^i THEN END", NOT_BOOLEAN),
        ("IF t THEN ELSIF ^i THEN END", NOT_BOOLEAN),
        ("WHILE ^i DO END", NOT_BOOLEAN),
        ("FOR ^t := 1 TO 2 DO END", NOT_INTEGER),
        ("FOR ^k := 1 TO 2 DO END", NOT_VARIABLE),
        ("FOR i := ^t TO 2 DO END", NOT_INTEGER),
        ("FOR i := 1 TO ^t DO END", NOT_INTEGER),
        ("FOR i := 1 TO 2 BY ^TRUE DO END", NOT_INTEGER),
        ("FOR i := 1 TO 2 BY ^i DO END", NOT_CONSTANT),
        ("FOR i := 1 TO 2 BY ^k - 3 DO END", "the step must not be zero"),
        ("CASE ^t OF 1: END", NOT_INTEGER),
        ("CASE i OF 1, ^TRUE: END", NOT_INTEGER),
        ("CASE i OF 1: | ^i: END", NOT_CONSTANT),
        ("CASE i OF 1..^i: END", NOT_CONSTANT),
    ];
    check(STATEMENT, &cases);
}
