//! No input makes the command hang or overflow its stack.

use crate::support::{EXPRESSIONS, File, rust, text};

const MEGABYTE: usize = 1 << 20;

fn nested(depth: usize) -> String {
    "(".repeat(depth) + &")".repeat(depth)
}

/// Rules `A0` to `A{count}`, each but the last with a body in terms of the next.
fn chain(count: usize, body: &str, last: &str) -> String {
    let rule = |index: usize| format!("A{index} -> {}\n", body.replace("NEXT", &format!("A{}", index + 1)));
    (0..count).map(rule).collect::<String>() + &format!("A{count} -> {last}")
}

#[test]
fn four_megabytes_is_the_most() {
    let padded = |size: usize| "S -> a".to_owned() + &" ".repeat(size - 6);
    assert_eq!(text(&padded(4 * MEGABYTE)).run("check", &[]).status, 0);
    text(&padded(4 * MEGABYTE + 1)).run("check", &[]).says(1, "FILE is too large: the limit is 4 MB");
    text("S -> a").feed("tree", &["-"], &padded(5 * MEGABYTE)).says(1, "the input is too large");
}

#[test]
fn brackets_nest_256_deep() {
    let beside = |depth| File::new("rs", format!("translator! {{ grammar G; pub S = \"a\"; }} {}", nested(depth)));
    let inside = |depth| rust(&format!("pub S = \"a\" {{ {} }};", nested(depth)));
    for file in [beside(256), inside(255)] {
        assert!(file.process("expand").output().unwrap().status.success());
    }
    for file in [beside(257), beside(200_000), inside(256), inside(200_000)] {
        file.run("check", &[]).says(1, "too many brackets inside one another: the limit is 256");
    }
}

#[test]
fn expand_survives_a_deep_expression_without_brackets() {
    for (operator, count) in [("!", 4_900), ("|a| ", 1_600), ("a = ", 2_400), ("return ", 4_900), ("!", 100_000)] {
        let file = rust(&format!("pub S -> bool = \"a\" {{ {}true }};", operator.repeat(count)));
        assert!(file.process("expand").output().unwrap().status.success(), "{count} of {operator}");
    }
}

#[test]
fn text_grammars_have_bounds() {
    text(&format!("S -> {}", "a ".repeat(1_001))).run("check", &[]).says(1, "too many symbols in an alternative");
    text(&format!("S -> {}", "a".repeat(100_000))).run("check", &[]).says(1, "too many characters");
    text(&"S -> a\n".repeat(20_000)).run("check", &[]).says(1, "too many alternatives");
    text(&chain(10_000, "NEXT", "a")).run("check", &[]).says(1, "too many rules");
    let long = "A".repeat(250);
    text(&format!("{long}x -> {long}\n").repeat(100)).run("check", &[]).says(1, "to look for heads inside words");
}

#[test]
fn a_deep_tree_needs_no_stack() {
    let (file, input) = (text("L -> a L | ε"), "a".repeat(30_000));
    assert!(file.output("tree", &[&input]).ends_with("[30001] ε\n"));
    assert_eq!(file.output("tree", &["--svg", &input]).matches("<text").count(), 60_002);
    file.run("trace", &[&input]).says(1, "too many steps to trace");
    text(EXPRESSIONS).run("tree", &[&"(".repeat(20_000)]).says(1, "nested too deeply");
}

#[test]
fn exponential_results_are_refused() {
    text(&chain(40, "NEXT x | NEXT y", "z | A0 w").lines().rev().collect::<Vec<_>>().join("\n"))
        .run("transform", &[])
        .says(1, "transformed grammar");
    text(&chain(80, "NEXT NEXT", "a")).run("generate", &[]).says(1, "too many symbols in the shortest derivation");
    text(&chain(80, "NEXT NEXT", "ε")).run("tree", &[""]).says(1, "too many nodes");
}

#[test]
fn generate_ends_on_any_grammar() {
    assert_eq!(text("S -> S S S S | a").output("generate", &["-n", "50"]).lines().count(), 50);
    text("S -> a S").run("generate", &[]).says(1, "`S`");
    rust(r#"token id = r"[a-z]+"; pub S = id id;"#).run("generate", &[]).says(1, "refuses 200 random derivations");
}

#[test]
fn falling_back_does_not_rescan() {
    let file = rust(r#"skip "a"; token long = r"a+b"; pub S = long?;"#);
    assert_eq!(file.output("tree", &[&"a".repeat(100_000)]), "S\n└─ ε\n");
}
