//! Snapshots of finished plans, one for each lowering, and what the validator makes of broken ones.

mod print;

use expect_test::{Expect, expect};
use sdt_core::Analysis;
use sdt_core::plan::{Attribute, Control, Step, Transfer, visit_blocks_mut};

fn analysis(items: &str) -> Analysis {
    let (analysis, diagnostics) = sdt_core::read(format!("grammar G; {items}").parse().unwrap());
    assert!(diagnostics.is_empty(), "{}", diagnostics[0]);
    analysis.unwrap()
}

fn check(items: &str, expected: Expect) {
    let analysis = analysis(items);
    let translator = analysis.translator().unwrap();
    translator.validate().unwrap();
    let passes: Vec<_> = translator.passes().map(|pass| print::print(pass, &translator, &analysis.scheme)).collect();
    expected.assert_eq(&passes.join("\n"));
}

/// The worked example of `docs/architecture.md`.
const DIFFERENCES: &str = r#"
    token num -> i64 = r"[0-9]+" { num.text.parse()? };
    pub L(elem: i64) -> Vec<i64>
        = num ";" L1 where { L.val = cons(num.val - L.elem, L1.val); L1.elem = L.elem }
        | num where { L.val = cons(num.val - L.elem, Vec::new()) };
"#;

#[test]
fn a_shared_prefix() {
    check(
        DIFFERENCES,
        expect![[r#"
        Translate L(L.elem)
          set num.start
          match num
          call num(num.start) -> num.val
          choice ";" => 0, else 1
            0:
              match ";"
              L1.elem = keep L.elem
              call L(L1.elem) -> L1.val
              L.val = action(num.val, L.elem, L1.val)
              return L.val
            1:
              pass over ";"
              L.val = action(num.val, L.elem)
              return L.val
        Translate num(num.start)
          set num.text
          num.val = action(num.text)
          return num.val
    "#]],
    );
}

#[test]
fn precedence_under_an_error_alternative() {
    let grammar = r#"
        precedence E { none "<"; left "+"; }
        pub E(unit: u8) -> u8
            = E1 "<" E2 { E1.val.min(E2.val) } | E1 "+" E2 { E1.val + E2.val } | "n" { E.unit } | error { 0 };
        propagate unit;
    "#;
    check(
        grammar,
        expect![[r#"
        Translate E(passed E.unit)
          set E.start
          try
            E.unit = keep passed E.unit
            match "n"
            E.val = E.unit
          catch, to "+" "<" end of input
            call E#1(keep E.start) -> E.val
          loop
            try
              choice "<" up to floor 0, "+" up to floor 1, "<" => 0, "+" => 1, else 2
                0:
                  E1.val = E.val
                  E.unit = keep passed E.unit
                  match "<"
                  E2.unit = E.unit
                  call E(E2.unit) -> E2.val, floor 1
                  E.val = action(E1.val, E2.val)
                  forbid level 0
                1:
                  E1.val = E.val
                  E.unit = keep passed E.unit
                  match "+"
                  E2.unit = E.unit
                  call E(E2.unit) -> E2.val, floor 2
                  E.val = action(E1.val, E2.val)
                2:
                  pass over "+" "<"
                  exit
            catch, to "+" "<" end of input
              call E#1(keep E.start) -> E.val
          return E.val
        Translate E#1(E.start)
          E.val = action()
          return E.val
    "#]],
    );
}

#[test]
fn a_guarded_list_and_a_tail_call() {
    check(
        r#"pub S -> u8 = a:(if { f() } "a")+ { g(a.text); } "," S1 { S1.val } | () { 0 };"#,
        expect![[r#"
        Translate S()
          choice "a" => 0, else 1
            0:
              set [a.text]
              loop
                set a.start
                choice "a" if its guard => 0, else fail; in later rounds "a" if its guard => 0, else 1
                  0:
                    match "a"
                    set a.text
                    [a.text] += a.text
                  1:
                    pass over "a"
                    exit
              action([a.text])
              match ","
              call S() -> S1.val, may jump
              S.val = S1.val
              return S.val
            1:
              pass over "a"
              S.val = action()
              return S.val
    "#]],
    );
}

#[test]
fn visits_that_keep_and_lend() {
    let analysis = analysis(
        r#"
        #![multi_pass]
        token num -> u8 = r"[0-9]" { num.text.parse()? };
        pub S = Title Row where { Title.sums = &Row.sums; Row.sums_again = &Row.sums };
        Title(sums: &[u8]) = "t";
        Row(sums_again: &[u8]) -> (sums: Vec<u8>) = (num Cell)* where {
            Row.sums = num.val;
            Cell.share = num.val / Row.sums_again[0];
        };
        Cell(share: u8) = "%";
        "#,
    );
    let translator = analysis.translator().unwrap();
    translator.validate().unwrap();
    expect![[r#"
        Walk S()
          set Mark(0)
          skip a node
          call Row#5() -> Row.sums
          Title.sums = action(Row.sums)
          go to Mark(0)
          call Title(Title.sums)
          Row.sums_again = action(Row.sums)
          call Row#6(Row.sums_again)
          return
        Walk Title(Title.sums)
          enter the node
          advance
          return
        Walk Cell(Cell.share)
          enter the node
          advance
          return
        Walk num(num.start)
          set num.text
          num.val = action(num.text)
          return num.val
        Walk Row#5()
          enter the node
          set [num.val]
          set Queue(2)
          loop
            choice by the log
              0:
                set num.start
                advance
                call num(num.start) -> num.val
                [num.val] += keep num.val
                skip a node
                Queue(2) += num.val
              1:
                exit
          Row.sums = [num.val]
          leave Row#7 with num.queue
          return Row.sums
        Walk Row#6(Row.sums_again)
          enter the node
          call Row#7(Row.sums_again)
          return
        Walk Row#7(Row.sums_again)
          loop
            choice by the log
              0:
                num.val = take from Queue(2)
                advance
                freeze num.val
                Cell.share = action(num.val, Row.sums_again)
                thaw
                call Cell(Cell.share)
              1:
                exit
          return
    "#]]
    .assert_eq(&print::print(translator.walker.as_ref().unwrap(), &translator, &analysis.scheme));
}

#[test]
fn a_cycle_in_two_passes() {
    let grammar = r#"
        #![two_pass]
        pub A -> u8 = B "x" { B.val.into() } | "a" { 1 };
        B -> bool = A "y" { A.val > 0 } | error { false };
    "#;
    check(
        grammar,
        expect![[r#"
        Log A()
          log Mark
          stage 0
            log Arm(0)
            log BeginToken
            match "a"
            log EndToken
            goto 1
          stage 1
            choice "y" => 0, else 1
              0:
                try
                  log Arm(1)
                  log BeginToken
                  match "y"
                  log EndToken
                  goto 2
                catch, to "x"
                  log Rewind
                  log Arm(1)
                  goto 2
              1:
                pass over "y"
                log Arm(2)
          stage 2
            choice "x" => 0, else fail
              0:
                log Arm(0)
                log BeginToken
                match "x"
                log EndToken
                goto 1
          return

        Walk A()
          set A.start
          set [A.val]
          set [B.val]
          choice by the log
            0:
              call A#3(keep A.start) -> A.val
              [A.val] += A.val
            1:
              call B#5(keep A.start) -> B.val
              [B.val] += B.val
          loop
            choice by the log
              0:
                B.val = take [B.val]
                call A#2(keep A.start, B.val) -> A.val
                [A.val] += A.val
              1:
                A.val = take [A.val]
                call B#4(keep A.start, A.val) -> B.val
                [B.val] += B.val
              2:
                exit
          A.val = take [A.val]
          return A.val
        Walk A#2(A.start, B.val)
          advance
          A.val = action(B.val)
          return A.val
        Walk A#3(A.start)
          advance
          A.val = action()
          return A.val
        Walk B#4(B.start, A.val)
          advance
          B.val = action(A.val)
          return B.val
        Walk B#5(B.start)
          advance
          B.val = action()
          return B.val
    "#]],
    );
}

#[test]
fn trials() {
    check(
        r#"#[backtrack] pub S = Run "b" { f() } | "a"+ "c" { g() }; Run = "a"+;"#,
        expect![[r#"
        Translate S()
          choice "a" => ("b" => 0, "c" => 1, "a" => ("b" => 0, "c" => 1, "a" => trials [0, 1], else fail), else fail), else fail
            0:
              call Run()
              match "b"
              action()
              return
            1:
              loop
                choice else 0; in later rounds "a" => 0, else 1
                  0:
                    match "a"
                  1:
                    pass over "a"
                    exit
              match "c"
              action()
              return
        Translate Run()
          loop
            match "a"
            choice "a" => 0, else 1
              0:
              1:
                pass over "a"
                exit
          return

        Try Run()
          loop
            match "a"
            choice "a" => 0, else 1
              0:
              1:
                pass over "a"
                exit
            ask the memo
          return
        Try S#2()
          call Run()
          match "b"
          return
        Try S#3()
          loop
            choice else 0; in later rounds "a" => 0, else 1
              0:
                match "a"
              1:
                pass over "a"
                exit
            ask the memo
          match "c"
          return
    "#]],
    );
}

/// What the validator says once every sequence of steps has been changed.
fn broken_by(change: fn(&mut Vec<Step>)) -> String {
    let analysis = analysis(DIFFERENCES);
    let mut translator = analysis.translator().unwrap();
    for function in translator.parser.plan.functions.values_mut() {
        visit_blocks_mut(&mut function.body, &mut |steps| change(steps));
    }
    translator.validate().unwrap_err()
}

#[test]
fn the_validator_finds_broken_plans() {
    let undeclared = broken_by(|steps| steps.retain(|step| !matches!(step, Step::Attribute(Attribute::Declare(_)))));
    let endless = broken_by(|steps| steps.retain(|step| !matches!(step, Step::Control(Control::Return(_)))));
    let outside = broken_by(|steps| steps.insert(0, Control::Exit.into()));
    let moved = broken_by(|steps| {
        for step in steps {
            if let Step::Attribute(Attribute::Equate(_, _, source)) = step {
                source.transfer = Transfer::Move;
            }
        }
    });
    expect![[r#"
        function 0 of Translate breaks: every variable is in scope
        function 0 of Translate breaks: every path returns
        function 0 of Translate breaks: every exit is in a loop
        function 0 of Translate breaks: every variable is read with a value
    "#]]
    .assert_eq(&[undeclared, endless, outside, moved, String::new()].join("\n"));
}
