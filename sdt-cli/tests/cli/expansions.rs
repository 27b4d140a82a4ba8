//! Whole expansions, which should read as if written by hand. A change to `emit` shows here.

use expect_test::expect_file;

use crate::support::rust;

/// The worked example of `docs/architecture.md`.
#[test]
fn a_list_with_an_inherited_attribute() {
    let grammar = rust(
        r##"
        skip r" +";
        token num -> i64 = r"[0-9]+" { num.text.parse()? };
        pub C -> Vec<i64> = num "#" L where { L.elem = num.val; C.val = L.val };
        L(elem: i64) -> Vec<i64>
            = num ";" L1 where { L.val = cons(num.val - L.elem, L1.val); L1.elem = L.elem }
            | num where { L.val = cons(num.val - L.elem, Vec::new()) };
        "##,
    );
    expect_file!["../expansions/differences.txt"].assert_eq(&grammar.output("expand", &[]));
}

#[test]
fn operators_keywords_and_recovery() {
    let grammar = rust(
        r#"
        skip r" +";
        token id = r"[a-z]+";
        precedence E { none "<"; left "+" "-"; }
        pub Program -> Vec<i64> = Stmt* { Stmt.val };
        Stmt -> i64 = "print" E ";" { E.val } | id "=" E ";" { E.val } | error ";" { 0 };
        E -> i64
            = E1 "<" E2 { (E1.val < E2.val).into() }
            | E1 "+" E2 { E1.val + E2.val }
            | E1 "-" E2 { E1.val - E2.val }
            | "1" { 1 };
        "#,
    );
    expect_file!["../expansions/statements.txt"].assert_eq(&grammar.output("expand", &[]));
}
