//! Generated code among the user's names and inside the user's macros.

use crate::fault;

#[allow(dead_code)]
mod shadowed_prelude {
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    mod core {}
    mod std {}

    sdt::translator! {
        pub grammar G(input: u8, parser: u8);
        pub token -> usize = skip* { skip.text.len() + usize::from(input + parser) };
        skip = "x" "y"?;
    }
}

#[test]
fn generated_names_do_not_clash_with_the_users() {
    assert_eq!(shadowed_prelude::G::parse_token("xxyx", 10, 20).unwrap(), 33);
}

#[test]
fn locals_and_items_keep_their_meaning_whatever_they_are_called() {
    struct Parser(u8);
    struct Token(u8);
    const START: u8 = 3;
    fn scan() -> u8 {
        4
    }
    fn parse_s() -> u8 {
        5
    }
    fn s() -> u8 {
        6
    }
    sdt::translator! {
        grammar G(tokens: u8, p: u8);
        pub S -> Vec<u8>
            = { let (start, span, next, value, input) = (7, 8, 9, 10, 11); let a_val = 12; } a:A "y"* {
                vec![Parser(1).0, Token(2).0, START, scan(), parse_s(), s(), start, span, next, value, input, a_val, a.val, tokens, p]
            };
        A -> u8 = "x" { 13 };
    }
    assert_eq!(G::parse_s("xy", 14, 15).unwrap(), Vec::from_iter(1..=15));
}

#[test]
fn names_that_differ_only_in_case_or_underscores_stay_apart() {
    sdt::translator! {
        grammar G;
        token X -> u8 = "x" { 1 };
        pub S -> [u8; 4] = X x a:Both a_b:Both { [X.val, x.val, a.b_c, a_b.c] };
        x -> u8 = "y" { 2 };
        Both -> (b_c: u8, c: u8) = "z" { Both.b_c = 3; Both.c = 4 };
    }
    assert_eq!(G::parse_s("xyzz").unwrap(), [1, 2, 3, 4]);
}

#[test]
fn a_rule_a_type_and_a_variable_may_share_a_name() {
    #[derive(Debug, PartialEq)]
    enum Expr {
        Leaf(usize),
        Minus(Box<Expr>),
    }
    struct Inner {
        val: usize,
    }
    struct Outer {
        num: Inner,
    }
    sdt::translator! {
        grammar G;
        token num -> usize = r"[0-9]" { num.text.parse()? };
        pub Expr -> Expr
            = "-" Expr1 { Expr::Minus(Box::new(Expr1.val)) }
            | num {
                let outer = Outer { num: Inner { val: 10 } };
                let num = "123";
                Expr::Leaf(num.val + outer.num.val + num.len() + num.parse::<usize>()? + (0..num.val).len())
            };
    }
    assert_eq!(G::parse_expr("-2").unwrap(), Expr::Minus(Box::new(Expr::Leaf(140))));
}

#[test]
fn a_grammar_may_be_assembled_from_macro_fragments() {
    macro_rules! folder {
        ($(#[$meta:meta])* $vis:vis $name:ident, $ty:ty, $sign:literal, $digits:literal, $zero:expr, $step:path, $limit:literal) => {
            sdt::translator! {
                $(#[$meta])* $vis grammar $name(scale: $ty);
                #![max_depth = $limit]
                token num -> $ty = $digits { num.text.parse()? };
                pub S -> $ty = S1 $sign num { $step(S1.val, num.val * scale) } | () { $zero * <$ty>::from(2u8) };
            }
        };
    }
    folder!(#[derive(Debug)] pub Max, u8, "+", r"[0-9]", 1 + 1, u8::max, 5);
    folder!(Sum, f32, ',', r"[0-9.]+", 0.5, std::ops::Add::add, 5);
    assert_eq!((Max::parse_s("", 1).unwrap(), Max::parse_s("+7+3", 2).unwrap()), (4, 14));
    assert_eq!(Sum::parse_s(",1.5", 2.0).unwrap().to_string(), "4");
}

#[test]
fn a_macros_caller_may_write_the_actions() {
    macro_rules! words {
        ($context:ident, $word:ident, $text:ty, $action:block, $check:expr) => {
            sdt::translator! {
                grammar G($context: &mut usize);
                token $word = r"[a-z]+";
                pub S -> Vec<$text> = all:($word { if $check { fail!($word.span, "long") } } $action)* ";" { all.val };
            }
        };
    }
    words!(
        count,
        name,
        &str,
        {
            *count += 1;
            name.text
        },
        name.text.len() > 3
    );
    let mut count = 0;
    assert_eq!((G::parse_s("ab;", &mut count).unwrap(), count), (vec!["ab"], 1));
    assert_eq!(fault(G::parse_s("abcd;", &mut count)), "action 0..4: long");
}

#[test]
fn a_macro_may_add_to_its_callers_rules() {
    macro_rules! with_numbers {
        ($($rules:tt)*) => {
            sdt::translator! {
                grammar G;
                token num -> u8 = r"[0-9]+" { num.text.parse()? };
                $($rules)*
            }
        };
    }
    with_numbers! {
        pub S -> u8 = num { if num.val == 0 { fail!(num.span, "zero") } report!(S.span, "late"); num.val };
    }
    assert_eq!(fault(G::parse_s("0")), "action 0..1: zero");
    assert_eq!(G::recover_s("7").value, Some(7));
}

#[test]
#[expect(non_snake_case, reason = "these are the names that attributes would get")]
fn a_variable_may_have_the_name_of_an_attribute() {
    sdt::translator! {
        grammar G(N_val: u32);
        pub S -> String = N { let S_val = 10; S.val = format!("{} {N_val} {S_val}", N.val); S.val += "!" };
        N -> u32 = "n" { 1 };
    }
    assert_eq!(G::parse_s("n", 2).unwrap(), "1 2 10!");
}

#[test]
fn an_attribute_may_come_from_another_macro_than_its_grammar() {
    macro_rules! with_action {
        ($name:ident, $($action:tt)*) => {
            sdt::translator! {
                grammar $name;
                pub S -> u32 = N { S.val = N.val; $($action)*; S.val += 1 };
                N -> u32 = "n" { 2 };
            }
        };
    }
    with_action!(G, S.val *= N.val + 3);
    assert_eq!(G::parse_s("n").unwrap(), 11);
}

#[test]
#[deny(warnings)]
fn an_attribute_may_stand_wherever_a_variable_may() {
    macro_rules! word {
        ($word:ident) => {
            $word
        };
    }
    macro_rules! with_macro {
        ($word:path) => {
            sdt::translator! {
                grammar G;
                pub Let -> u32 = N? { if let Some(N.val) = N.val { N.val } else { 0 } };
                pub Arm -> u32 = N? { match N.val { Some(N.val) => N.val + 1, None => 0 } };
                pub Loop -> u32 = N* { Loop.val = 0; for N.val in N.val { Loop.val += N.val } };
                pub Closure -> u32 = N* { N.val.iter().map(|N.val| N.val * 2).sum() };
                pub Word -> u32 = N { $word!(N.val) };
                pub Unread(depth: u32) -> u32 = { Unread.depth += 1 } N { Unread.val = Unread.depth; Unread.depth -= 1 };
                N -> u32 = "n" { 2 };
            }
        };
    }
    with_macro!(word);
    let values =
        [G::parse_let("n"), G::parse_arm("n"), G::parse_loop("nn"), G::parse_closure("nnn"), G::parse_word("n")];
    assert_eq!(values.map(Result::unwrap), [2, 3, 4, 12, 2]);
    assert_eq!(G::parse_unread("n", 1).unwrap(), 2);
}
