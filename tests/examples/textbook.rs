//! `differences`, `binary` and `declarations`.

use expect_test::expect;

use crate::run::{LONG, output, refusal, run};

#[test]
fn differences() {
    assert_eq!(output("differences", "4 # 9; 5; 4"), "[5, 1, 0]\n");
    assert_eq!(output("differences", "9223372036854775807 # 0"), "[-9223372036854775807]\n");
    assert_eq!(refusal("differences", "4 # 9;\n; 5"), r#"2:1: expected num, found ";""#);
    assert!(refusal("differences", "4 # 99999999999999999999").starts_with("1:5: "));
    let long = output("differences", &format!("1 # {}3", "2;".repeat(LONG)));
    assert!(long == format!("[{}2]\n", "1, ".repeat(LONG)));
}

#[test]
fn the_three_ways_of_binary_agree() {
    let all = |value: u64| format!("pair:        {value}\nleft:        {value}\naccumulator: {value}\n");
    for value in [0, 1, 2, 11, 52, 1 << 63, u64::MAX] {
        assert_eq!(output("binary", &format!("{value:b}")), all(value));
    }
    assert_eq!(output("binary", &format!("{}101", "0".repeat(LONG))), all(5));
}

#[test]
fn binary_takes_fractions() {
    for (numeral, value) in [("1101.01", "13.25"), ("0.001", "0.125"), (&format!("1.1{}", "0".repeat(LONG)), "1.5")] {
        assert_eq!(output("binary", numeral), format!("knuth:       {value}\n"));
    }
    assert_eq!(run("binary", &["--knuth", "1011"], "").output(), "knuth:       11\n");
    assert!(run("binary", &["--tree", "1.01"], "").output().contains("L  ↓scale = -2  ↑val = 0.25  ↑len = 2"));
    assert_eq!(refusal("binary", "1."), r#"1:3: expected "0" or "1", found end of input"#);
    assert!(refusal("binary", format!("1{}.0", "0".repeat(1024))).ends_with("too large for an `f64`"));
}

#[test]
fn each_way_of_binary_refuses_bad_input() {
    for way in ["--pair", "--left", "--accumulator"] {
        let refusal = |input| run("binary", &[way, input], "").message();
        assert_eq!(refusal("102"), r#"<argument>:1:3: expected bit or end of input, found "2""#);
        assert!(refusal(&format!("{:b}", 1_u128 << 64)).ends_with("does not fit in 64 bits"));
    }
}

#[test]
fn declarations() {
    assert_eq!(
        output("declarations", "int NUM, ELEM, K; real x;"),
        "NUM: int\nELEM: int\nK: int\nx: real\n3 int, 1 real\n"
    );
    assert_eq!(output("declarations", ""), "0 int, 0 real\n");
    assert_eq!(refusal("declarations", "int a, b;\nreal c, a;"), "2:9: `a` is declared twice");
    let names: String = (0..LONG).map(|index| format!("n{index}, ")).collect();
    assert!(output("declarations", &format!("real {names}last;")).ends_with(&format!("0 int, {} real\n", LONG + 1)));
}

#[test]
fn a_tree_shows_what_goes_down_and_what_comes_up() {
    expect![[r##"
        C  ↑list = [5, 1]
          N  ↑val = 4
            num "4"  ↑val = 4
          "#"
          L  ↓elem = 4  ↑list = [5, 1]
            N  ↑val = 9
              num "9"  ↑val = 9
            ";"
            L  ↓elem = 4  ↑list = [1]
              N  ↑val = 5
                num "5"  ↑val = 5
    "##]]
    .assert_eq(&run("differences", &["--tree", "4 # 9; 5"], "").output());
}

#[test]
fn a_tree_is_printed_up_to_an_error() {
    let ran = run("declarations", &["--tree", "int a, 1"], "");
    assert_eq!((ran.status, ran.stderr.as_str()), (Some(1), "<argument>:1:8: expected id, found \"1\"\n"));
    assert!(ran.stdout.starts_with("Program\n") && ran.stdout.contains("id \"a\""), "{}", ran.stdout);
}

#[test]
fn dot_gives_one_graph_with_a_node_for_each_line_of_the_tree() {
    for (example, way, input) in [
        ("differences", None, "4 # 9; 5"),
        ("binary", Some("--accumulator"), "101"),
        ("declarations", None, "int a, b;"),
    ] {
        let dot = run(example, &["--dot"], input).output();
        let nodes = run(example, &Vec::from_iter(way.into_iter().chain(["--tree"])), input).output().lines().count();
        let count = |text| dot.matches(text).count();
        assert_eq!((count("digraph"), count("[label="), count(" -> ")), (1, nodes, nodes - 1), "{dot}");
    }
}
