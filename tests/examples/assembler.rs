//! `assembler`

use expect_test::expect;

use crate::run::{output, run};

#[test]
fn labels_are_used_before_they_stand_and_the_columns_line_up() {
    let program = "push 3\nagain: dec\n\n  jz finished ; forward\n; a comment\nprint\njump again\nfinished:\nhalt\n";
    expect![[r#"
        0000  01 03               push 3
        0002  02        again:    dec
        0003  05 0a 00            jz finished
        0006  03                  print
        0007  04 02 00            jump again
        000a            finished:
        000a  00                  halt
    "#]]
    .assert_eq(&output("assembler", program));
    assert_eq!(output("assembler", "halt"), "0000  00        halt\n");
    assert_eq!(output("assembler", ""), "");
}

#[test]
fn all_mistakes_are_reported_in_order() {
    let ran = run("assembler", &[], "a: jump b\npush push\na: push 256\nc:\nc: jz nowhere\n");
    assert_eq!((ran.status, ran.stdout.as_str()), (Some(1), ""));
    expect![[r#"
        <stdin>:1:9: there is no label `b`
        <stdin>:2:6: expected number, found "push"
        <stdin>:3:1: the label `a` is defined twice
        <stdin>:3:9: this number does not fit in a byte
        <stdin>:5:1: the label `c` is defined twice
        <stdin>:5:7: there is no label `nowhere`
    "#]]
    .assert_eq(&ran.stderr);
}

#[test]
fn a_long_program_has_addresses_up_to_its_limit() {
    let program = |lines| format!("jump end\n{}end: halt", "dec\n".repeat(lines));
    assert!(output("assembler", &program(65_532)).starts_with("0000  04 ff ff       jump end\n"));
    assert_eq!(run("assembler", &[], program(65_533)).message(), "<stdin>:1:6: the label `end` lies beyond 64 KiB");
}
