//! Precedence tables.

use crate::{Unique, fault, logged};

#[test]
fn precedence_settles_an_ambiguous_grammar() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token id = r"[a-z]";
        precedence E {
            right "?"; left "and"; none "<" "between"; left "+" "-"; left "*" "/";
            prefix "-"; right "^"; postfix "!" "(";
        }
        pub E -> String
            = E1 "?" E2 ":" E3 { format!("(? {} {} {})", E1.val, E2.val, E3.val) }
            | E1 "and" E2 { format!("(and {} {})", E1.val, E2.val) }
            | E1 "<" E2 { format!("(< {} {})", E1.val, E2.val) }
            | E1 "between" E2 "and" E3 { format!("(between {} {} {})", E1.val, E2.val, E3.val) }
            | E1 op:("+" | "-") E2 { format!("({} {} {})", op.text, E1.val, E2.val) }
            | E1 op:("*" | "/") E2 { format!("({} {} {})", op.text, E1.val, E2.val) }
            | "-" E1 { format!("(neg {})", E1.val) }
            | E1 "^" E2 { format!("(^ {} {})", E1.val, E2.val) }
            | E1 "!" { format!("(! {})", E1.val) }
            | E1 "(" arg:E ** "," ")" { format!("(call {} {})", E1.val, arg.val.join(" ")) }
            | "(" E1 ")" { E1.val }
            | id { id.text.to_owned() };
    }
    for (input, tree) in [
        ("a - b - c * d", "(- (- a b) (* c d))"),
        ("a ^ b ^ c", "(^ a (^ b c))"),
        ("-a ^ b * c", "(* (neg (^ a b)) c)"),
        ("a ^ -b + c", "(+ (^ a (neg b)) c)"),
        ("a ? b : c ? d : e", "(? a b (? c d e))"),
        ("-f(a, b + c)!", "(neg (! (call f a (+ b c))))"),
        ("a between b + c and d and e", "(and (between a (+ b c) d) e)"),
    ] {
        assert_eq!(G::parse_e(input).unwrap(), tree);
    }
    assert_eq!(G::parse_e("a and b < c < d").unwrap_err().span().range(), 12..13);
}

sdt::translator! {
    grammar Shapes;
    skip r" +";
    token id = r"[a-z]";
    precedence E {
        prefix "if"; postfix "?"; left "and"; prefix "not"; none "<" ">" "between"; left "+"; right "^"; prefix "-";
    }
    pub E -> String
        = "if" E1 "then" E2 { format!("(if {} {})", E1.val, E2.val) }
        | E1 "?" { format!("({}?)", E1.val) }
        | E1 "and" E2 { format!("({} and {})", E1.val, E2.val) }
        | "not" E1 { format!("(not {})", E1.val) }
        | E1 op:("<" | ">") E2 { format!("({} {} {})", E1.val, op.text, E2.val) }
        | E1 "between" E2 "and" E3 { format!("({} in {}..{})", E1.val, E2.val, E3.val) }
        | E1 "+" E2 { format!("({} + {})", E1.val, E2.val) }
        | E1 "^" E2 { format!("({} ^ {})", E1.val, E2.val) }
        | "-" E1 { format!("(-{})", E1.val) }
        | "[" E1 "]" { E1.val }
        | id { id.text.into() };
}

#[test]
fn a_loose_prefix_operator_starts_any_operand_and_takes_what_is_tighter() {
    assert_eq!(Shapes::parse_e("a + not b < c and d").unwrap(), "((a + (not (b < c))) and d)");
    assert_eq!(Shapes::parse_e("- not a + b").unwrap(), "(-(not (a + b)))");
    assert_eq!(Shapes::parse_e("a < not b < c").unwrap(), "(a < (not (b < c)))");
    assert_eq!(Shapes::parse_e("a ^ if b and c then d and e?").unwrap(), "(a ^ (if (b and c) ((d and e)?)))");
    assert_eq!(Shapes::parse_e("- - a ^ b").unwrap(), "((-(-a)) ^ b)");
}

#[test]
fn a_loose_postfix_operator_may_be_followed_by_a_tighter_one() {
    assert_eq!(Shapes::parse_e("a + b ? + c").unwrap(), "(((a + b)?) + c)");
    assert_eq!(Shapes::parse_e("a < b ? < c").unwrap(), "(((a < b)?) < c)");
}

#[test]
fn expected_leaves_out_the_operators_that_may_not_come() {
    assert_eq!(fault(Shapes::parse_e("a < b > c")), r#"syntax 6..7: "+" "?" "^" "and" end of input"#);
    assert_eq!(fault(Shapes::parse_e("[a < b + c < d]")), r#"syntax 11..12: "+" "?" "]" "^" "and""#);
    assert_eq!(fault(Shapes::parse_e("not a < b < c")), r#"syntax 10..11: "+" "?" "^" "and" end of input"#);
    assert_eq!(fault(Shapes::parse_e("a + not b < c < d")), r#"syntax 14..15: "+" "?" "^" "and" end of input"#);
    assert_eq!(fault(Shapes::parse_e("a <")), r#"syntax 3..3: "-" "[" "if" "not" id"#);
    assert_eq!(Shapes::parse_e("[a < b] < c").unwrap(), "((a < b) < c)");
}

#[test]
fn an_inner_operand_stops_at_the_infix_token_after_it() {
    assert_eq!(Shapes::parse_e("a between b < c and d and e").unwrap(), "((a in (b < c)..d) and e)");
    assert_eq!(Shapes::parse_e("a between [b and c] and d").unwrap(), "(a in (b and c)..d)");
    assert_eq!(fault(Shapes::parse_e("a between b ? and c")), r#"syntax 12..13: "+" "<" ">" "^" "and" "between""#);
}

#[test]
fn actions_and_inherited_attributes_go_through_operators() {
    sdt::translator! {
        grammar G(log: &mut String);
        propagate depth;
        precedence E { left "+"; right "^"; prefix "-"; }
        pub E(depth: u32) -> Unique
            = E1 { log.push('l') } "+" E2 { *log += &format!("[{}]", E.text); Unique(E1.val.0 + E2.val.0) }
            | E1 "^" { E2.depth = E.depth + 1 } E2 { *log += &format!("[{}]", E2.text); E2.val }
            | "-" { E1.depth = 0 } E1 { E1.val }
            | "x" { *log += &E.depth.to_string(); Unique(E.depth) };
    }
    assert_eq!(logged(|log| G::parse_e("x+x^x^-x+x", log, 1)), "1l120[-x][x^-x][x+x^x^-x]l1[x+x^x^-x+x]");
    assert_eq!(G::parse_e("x^x+x", &mut String::new(), 1).unwrap(), Unique(3));
}

#[test]
fn operators_may_be_named_tokens_or_rules_and_share_a_prefix() {
    sdt::translator! {
        grammar G;
        skip r" +";
        token times = r"[*×]";
        precedence E { none "is"; left "+" "-"; left times; postfix "["; }
        pub E -> String
            = E1 "is" E2 { format!("({} = {})", E1.val, E2.val) }
            | E1 "is" "not" E2 { format!("({} ≠ {})", E1.val, E2.val) }
            | E1 Add E2 { format!("({} {} {})", E1.val, Add.text, E2.val) }
            | E1 times E2 { format!("({} * {})", E1.val, E2.val) }
            | E1 "[" E2 "]" { format!("{}[{}]", E1.val, E2.val) }
            | E1 "[" E2 ":" E3 "]" { format!("{}[{}:{}]", E1.val, E2.val, E3.val) }
            | "x" { "x".into() };
        Add = "+" | "-";
    }
    assert_eq!(G::parse_e("x - x × x[x is x : x] is not x + x").unwrap(), "((x - (x * x[(x = x):x])) ≠ (x + x))");
}

#[test]
fn juxtaposition_has_the_level_of_the_tokens_that_start_an_operand() {
    sdt::translator! {
        grammar G;
        token id = r"[a-z]";
        precedence E { left "+"; left id "("; }
        pub E -> String
            = E1 "+" E2 { format!("({}+{})", E1.val, E2.val) }
            | E1 E2 { format!("({}{})", E1.val, E2.val) }
            | "(" E1 ")" { E1.val }
            | id { id.text.into() };
    }
    assert_eq!(G::parse_e("fab+g(c+d)").unwrap(), "(((fa)b)+(g(c+d)))");
}

#[test]
fn each_rule_has_its_own_table() {
    sdt::translator! {
        grammar G;
        precedence A { left "+"; left "*"; }
        precedence B { right "*"; right "+"; }
        pub A -> u32 = A1 "+" A2 { A1.val + A2.val } | A1 "*" A2 { A1.val * A2.val } | "[" B "]" { B.val } | "2" { 2 };
        B -> u32 = B1 "+" B2 { B1.val + B2.val } | B1 "*" B2 { B1.val * B2.val } | "(" A ")" { A.val } | "3" { 3 };
    }
    assert_eq!(G::parse_a("2+2*[3+3*(2*2+2)]").unwrap(), 74);
}

#[test]
fn a_none_operator_that_the_caller_needs_is_expected() {
    sdt::translator! {
        grammar G;
        precedence E { none "<"; }
        pub S = E "<" "x";
        E = E1 "<" E2 | "n";
    }
    G::parse_s("n<n<x").unwrap();
    assert_eq!(fault(G::parse_s("n<n")), r#"syntax 3..3: "<""#);
}

#[test]
fn a_trial_leaves_a_none_operator_to_the_caller() {
    sdt::translator! {
        grammar G;
        precedence E { none "<"; }
        #[backtrack] pub Either -> &str = A "a" { "a" } | B "b" { "b" };
        #[backtrack] pub First -> &str = A { "first" } | Any { "second" };
        A = E "<" "x";
        B = E "<" "x";
        Any = ("n" | "<" | "x")+;
        E = E1 "<" E2 | "n";
    }
    assert_eq!(["n<n<xa", "n<n<xb"].map(|input| G::parse_either(input).unwrap()), ["a", "b"]);
    assert_eq!(["n<n<x", "n<n<n<x"].map(|input| G::parse_first(input).unwrap()), ["first", "second"]);
}

#[test]
fn a_level_that_a_trial_forbids_is_allowed_again_after_it() {
    sdt::translator! {
        grammar G;
        precedence E { none "<"; }
        #[backtrack] pub S -> &str = E "!" { "whole" } | Skip E "?" { "rest" };
        Skip = Operand "<";
        E = E1 "<" E2 | Operand;
        Operand = "(" Operand1 ")" | "n";
    }
    assert_eq!(G::parse_s("((n))<n<n?").unwrap(), "rest");
}
