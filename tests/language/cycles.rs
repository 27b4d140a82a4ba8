//! Declarations, recovery and attributes where rules are left-recursive through one another.

use crate::{describe, fault};

#[test]
fn a_none_operator_in_another_rule_of_the_cycle_does_not_chain() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        precedence E { none "is"; left "+"; }
        pub E = E1 "+" E2 | Is | "n";
        Is = E "is" "t";
    }
    G::parse_e("n+nist").unwrap();
    G::parse_e("nist+nist").unwrap();
    assert_eq!(fault(G::parse_e("nistist")), r#"syntax 4..6: "+" end of input"#);
}

#[test]
fn nor_does_one_behind_a_rule_that_only_stands_for_the_operand() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        precedence E { none "is"; }
        pub E = Is | "n";
        pub Operand = E;
        Is = Operand "is" "t";
    }
    for parse in [G::parse_e, G::parse_operand] {
        parse("nist").unwrap();
        assert_eq!(fault(parse("nistist")), "syntax 4..6: end of input");
    }
}

sdt::translator! {
    grammar Catches;
    #![two_pass]
    pub P -> Vec<String> = (A ";")* { A.val };
    A -> String = B "x" { format!("A({})", B.val) } | "a" { "a".into() };
    B -> String = A "y" "z" { format!("B({})", A.val) } | "b" "c" { "b".into() } | error { format!("?{}", B.text) };
}

#[test]
fn the_error_alternative_of_a_left_corner_catches() {
    for (input, value, error) in [
        ("bbx;a;", "A(?bb)", r#"syntax 1..2: "c""#),
        ("ayax;a;", "A(?aya)", r#"syntax 2..3: "z""#),
        ("bxyzx;a;", "A(B(A(?b)))", r#"syntax 1..2: "c""#),
    ] {
        let recovered = Catches::recover_p(input);
        assert_eq!(recovered.value.unwrap(), [value, "a"]);
        assert_eq!(recovered.errors.iter().map(describe).collect::<Vec<_>>(), [error]);
    }
}

#[test]
fn a_rule_that_is_complete_does_not_catch() {
    let recovered = Catches::recover_p("bc;a;");
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
}

#[test]
fn the_innermost_error_alternative_of_a_cycle_catches() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub P -> Vec<&str> = A* { A.val };
        A -> &str = B "x" { B.val } | "a" { "a" } | error ";" { "in A" };
        B -> &str = A "y" { A.val } | "b" "c" { "b" } | error "," { "in B" };
    }
    assert_eq!(G::recover_p("b,xbc;;a").value.unwrap(), ["in B", "in A", "in A", "a"]);
}

#[test]
fn each_level_of_a_cycle_has_its_own_attributes() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        #![trace]
        propagate log;
        pub A(log: &mut Vec<String>) -> (count: usize, last: &str)
            = B "x" { A.log.push(B.text.into()); (A.count, A.last) = (B.val.len(), A.text) }
            | "a" { (A.count, A.last) = (0, "") };
        pub B(log: &mut Vec<String>) -> String = A "y" { "y".repeat(A.count + 1) } | "b" { B.log.clear(); String::new() };
    }
    let mut log = vec!["old".to_owned()];
    assert_eq!(G::parse_a("bxyxyx", &mut log).unwrap(), (2, "bxyxyx"));
    assert_eq!(log, ["b", "bxy", "bxyxy"]);
    assert_eq!(G::parse_b("ayxy", &mut log).unwrap(), "yy");
    let tree = G::trace_a("ayx", &mut Vec::new()).1.to_string();
    assert_eq!(tree.lines().map(|line| line.trim().chars().next().unwrap()).collect::<String>(), "ABA\"\"\"", "{tree}");
}

#[test]
fn a_trial_goes_on_through_the_cycle() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        #[backtrack]
        pub E -> String = Call | Cast | "n" { "n".into() } | "(" E1 ")" { E1.val };
        Call -> String = E "(" Args ")" { format!("call({})", E.val) };
        Cast -> String = E "(" Types ")" "!" { format!("cast({})", E.val) };
        Args = "n"*;
        Types = "n"* "t"?;
    }
    assert_eq!(G::parse_e("n(nnnn)(nnnn)!(nnnn)").unwrap(), "call(cast(call(n)))");
}

#[test]
fn nor_does_one_that_can_be_complete() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub S -> &str = "(" A ")" { A.val };
        A -> &str = B "c" { B.val } | error "e" { "in A" };
        B -> &str = Unit { "b" } | Unit "x" "y" { "b" } | "p" "q"* { "b" } | "p" "r" { "b" } | error "b" { "in B" };
        Unit = C;
        C = A "d" | "d";
    }
    let value = |input| G::recover_s(input).value;
    assert_eq!(["(de)", "(pe)", "(pqe)", "(dxbc)"].map(value), ["in A", "in A", "in A", "in B"].map(Some));
    assert_eq!(fault(G::parse_s("(de)")), r#"syntax 2..3: "c" "x""#);
}

#[test]
fn recovery_in_a_cycle_ends_at_the_end_of_input() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub A = B "x" | error;
        B = Unit "y" | "b" "c" | error;
        Unit = B;
    }
    assert_eq!(["", "b", "bc", "bcy", "byy"].map(|input| G::recover_a(input).errors.len()), [1, 1, 1, 1, 2]);
}

#[test]
fn a_rule_with_an_error_alternative_or_in_a_cycle_may_give_an_impl_trait() {
    sdt::translator! {
        grammar Catching;
        pub S -> usize = T { T.val.count() };
        T -> impl Iterator<Item = u8> = "a" { 0..3_u8 } | error { 0..1_u8 };
    }
    sdt::translator! {
        grammar Cycle;
        #![two_pass]
        pub A -> usize = B "x" { B.val.count() } | "a" { 1 };
        B -> impl Iterator<Item = usize> + use<> = A "y" { 0..A.val + 1 } | "b" { 0..0 };
    }
    assert_eq!(["a", "?"].map(|input| Catching::recover_s(input).value), [Some(3), Some(1)]);
    assert_eq!(Cycle::parse_a("ayxyx").unwrap(), 3);
}
