//! `transform --actions` keeps what a translator computes, and leaves no direct left recursion.

use std::process::Command;

use expect_test::expect;

use crate::package;
use crate::support::{File, LEFT_RECURSIVE, rust, text};

#[test]
fn gives_the_textbooks_answer() {
    let file = rust(
        r#"    token num -> i64 = r"[0-9]+" { num.text.parse()? };
    pub E -> i64 = E1 "-" num { E1.val - num.val } | num; // This stays."#,
    );
    expect![[r#"
        sdt::translator! { grammar G;
            token num -> i64 = r"[0-9]+" { num.text.parse()? };
            pub E -> i64
                = num { ERest.inh = num.val } ERest { E.val = ERest.val };
            ERest(inh: i64) -> i64
                = "-" num { ERest1.inh = ERest.inh - num.val } ERest1 { ERest.val = ERest1.val }
                | () { ERest.val = ERest.inh }; // This stays.
        }
    "#]]
    .assert_eq(&file.output("transform", &["--actions"]));
}

#[test]
fn its_output_compiles_and_gives_the_same_values() {
    let before = include_str!("../grammars/left_recursive.rs");
    let after = File::new("rs", before).output("transform", &["--actions"]);
    let again = File::new("rs", &after).run("transform", &["--actions"]);
    assert_eq!(again.says(0, "no rule has direct left recursion").output, after);
    let programs = package::build("actions", &[before.to_owned(), after]).into_iter();
    let printed: Vec<_> = programs.map(|program| Command::new(program.unwrap()).output().unwrap()).collect();
    assert!(printed[0].status.success() && printed[0].stdout.starts_with(b"Some(4)\nSome(13)\n"));
    assert_eq!(printed[0], printed[1]);
}

#[test]
fn says_what_it_cannot_keep() {
    for (items, words) in [
        (r#"precedence E { left "+"; } pub E = E1 "+" E2 | "n";"#, "a rule of its own"),
        (r#"pub E -> &str = E1 "+" { E.text } | "n" { "" };"#, "`E.text` starts before"),
        (r#"#![two_pass] pub E(n: u8) = { E1.n = E.n + 1 } E1 "+" | "n";"#, "on the way down"),
        (r#"L<X> = L1<X>? X; pub S = L<"a">;"#, "one without"),
        (
            r#"#![multi_pass] pub E = E1 A B where { A.n = B.val } | "n"; A(n: u8) = "a"; B -> u8 = "b" { 1 };"#,
            "from its right",
        ),
        ("pub E = E1 Unknown;", "`Unknown`"),
    ] {
        rust(items).run("transform", &["--actions"]).says(1, words).says(1, "FILE:2:");
    }
    rust(r#"#![two_pass] pub A = B "x" | "a"; B = A "y";"#).run("transform", &["--actions"]).says(0, "indirect");
    rust("pub E = E1 \"+\" // A sum.\n| \"n\";").run("transform", &["--actions"]).says(0, "comments between");
    text(LEFT_RECURSIVE).run("transform", &["--actions"]).says(2, "has no actions");
}
