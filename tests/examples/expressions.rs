use expect_test::expect;

use crate::run::{LONG, output, refusal};

#[test]
fn every_meaning() {
    expect![[r#"
        value:         15
        tree:          Add(3, Div(Mul(4, 18), Sub(7, 1)))
        prefix:        + 3 / * 4 18 - 7 1
        postfix:       3 4 18 * 7 1 - / +
        infix:         (3 + ((4 * 18) / (7 - 1)))
        register code: r0 = 3; r1 = 4; r2 = 18; r1 = r1 * r2; r2 = 7; r3 = 1; r2 = r2 - r3; r1 = r1 / r2; r0 = r0 + r1
        stack code:    push 3; push 4; push 18; mul; push 7; push 1; sub; div; add
        stack result:  15
    "#]]
    .assert_eq(&output("expressions", "3 + 4 * 18 / (7 - 1)"));
}

#[track_caller]
fn check_value(input: &str, value: i64) {
    let output = output("expressions", input);
    assert_eq!(output.lines().next(), Some(&*format!("value:         {value}")));
    assert_eq!(output.lines().last(), Some(&*format!("stack result:  {value}")));
}

#[test]
fn operators_associate_to_the_left() {
    check_value("9-4-1", 4);
    check_value("9-(4-1)", 6);
    check_value("64/4/2", 8);
}

#[test]
fn a_long_chain_makes_a_tree_as_deep() {
    check_value(&format!("0{}", "-1".repeat(LONG)), -i64::try_from(LONG).unwrap());
}

#[test]
fn arithmetic_faults_are_located() {
    assert_eq!(refusal("expressions", "1 + 8 / (2 - 2)"), "1:5: division by zero");
    for input in ["9223372036854775807 + 1", "4294967296 * 4294967296", "(0 - 9223372036854775807 - 1) / (0 - 1)"] {
        assert!(refusal("expressions", input).starts_with("1:1: overflow"));
    }
    assert_eq!(refusal("expressions", "5 + * 3"), r#"1:5: expected "(" or num, found "*""#);
}
