//! A fragment of `macro_rules!` means in a grammar what it means in plain Rust.

#![deny(unused_parens, unused_braces)]
#![allow(clippy::nonminimal_bool, reason = "the operators are what is tested")]

use std::fmt::Debug;

/// Asserts the value of an action in which `$x` is the given fragment.
macro_rules! check {
    (($($matcher:tt)*) = ($($fragment:tt)*), { $($action:tt)* } => $expected:expr) => {{
        macro_rules! translate {
            ($($matcher)*) => {{
                sdt::translator! {
                    grammar G;
                    pub S -> String = "x" { let value = { $($action)* }; format!("{value:?}") };
                }
                G::parse_s("x").unwrap()
            }};
        }
        assert_eq!(translate!($($fragment)*), format!("{:?}", $expected));
    }};
}

#[derive(Debug, PartialEq)]
struct Holder<T> {
    held: T,
}

fn length<const N: usize>() -> usize {
    N
}

#[test]
fn an_operator_takes_the_whole_expression() {
    check!(($e:expr) = (1 + 2), { $e * 10 } => 30);
    check!(($e:expr) = (1 + 2), { 10 - $e } => 7);
    check!(($e:expr) = (true && false), { !$e } => true);
    check!(($e:expr) = (1 < 2), { $e == true } => true);
    check!(($e:expr) = (1 < 2), { false != $e } => true);
    check!(($e:expr) = (1 << 2 >> 1), { $e + 1 } => 3);
    check!(($e:expr) = (0.5 + 0.5), { $e as u8 } => 1);
    check!(($e:expr) = (1.5 as u8), { $e < 2 } => true);
    check!(($e:expr) = (1..3), { &$e } => 1..3);
    check!(($e:expr) = (false || true), { ..$e } => ..true);
}

#[test]
fn a_method_a_call_an_index_or_a_question_mark_takes_the_whole_expression() {
    check!(($e:expr) = (-1_i32), { $e.abs() } => 1);
    check!(($e:literal) = (-1_i32), { $e.abs() } => 1);
    check!(($e:expr) = (&u8::MAX), { let byte: u8 = $e.wrapping_add(1); byte } => 0);
    check!(($e:expr) = (1..4), { $e.sum::<u8>() } => 6);
    check!(($e:expr) = (|n: u8| n + 1), { $e(1) } => 2);
    check!(($e:expr) = (Holder { held: u8::count_ones }.held), { $e(3) } => 2);
    check!(($e:expr) = (*b"ab"), { $e[1] } => b'b');
    check!(($e:expr) = (*Box::new("7".parse::<u8>())), { $e? } => 7);
}

#[test]
fn a_block_ends_neither_a_fragment_nor_a_condition_early() {
    check!(($e:expr) = (match 1 { 1 => 5, _ => 6 } - 1), { $e } => 4);
    check!(($e:expr) = (Holder { held: 1 }), { match $e { Holder { held } => held } } => 1);
    check!(($e:expr, $b:block) = (Holder { held: 1 } == Holder { held: 2 }, { 1 }), { if $e $b else { 2 } } => 2);
    check!(($e:expr) = (true && false), { if let false = $e { 1 } else { 2 } } => 1);
    check!(($e:expr) = (true && false), { let false = $e else { panic!() }; 1 } => 1);
}

#[test]
fn a_generic_argument_may_be_an_expression_or_a_type() {
    check!(($e:expr) = (1 << 2), { length::<$e>() } => 4);
    check!(($e:expr) = (u8::BITS as usize), { length::<$e>() } => 8);
    check!(($e:expr) = (String::new().len()), { Ord::max(1 < $e, 2 > 1) } => true);
    check!(($t:ty) = (&'static [u8; 2]), { size_of::<Option<$t>>() } => size_of::<usize>());
    check!(($t:ty) = (Vec<u8>), { <$t>::with_capacity(1) } => [0; 0]);
    check!(($t:ty) = (u8), { 1.5 as $t < 2 } => true);
}

#[test]
fn patterns_and_types_in_an_action_stay_whole() {
    check!(($p:pat) = (1 | 2), { matches!(&2, &$p) } => true);
    check!(($p:pat) = (1 | 2), { match 2 { n @ $p => n, _ => 0 } } => 2);
    check!(($p:pat) = (1..=2), { match &2 { &$p => 1, _ => 0 } } => 1);
    check!(($p:pat) = (Ok(7) | Err(7)), { let $p = Ok::<u8, u8>(7) else { panic!() }; 1 } => 1);
    check!(($t:ty) = (dyn Debug + Send), { let shown: &$t = &1; shown } => 1);
    check!(($t:ty, $l:lifetime) = (dyn Debug + Send, 'static), { let shown: &$l $t = &1; shown } => 1);
}

#[test]
fn what_is_no_operand_gets_no_parentheses() {
    check!(($i:item) = (fn one() -> u8 { 1 }), { $i -1 + i16::from(one()) } => 0);
    check!(($i:item) = (const TWO: i8 = 1 + 1;), { $i -TWO } => -2);
    check!(($s:stmt) = (let _ = 1 + 2), { $s; 1 } => 1);
    check!(($s:stmt) = (if 1 + 1 == 3 { panic!() }), { $s; 1 } => 1);
    check!(($v:vis) = (pub(crate)), { #[derive(Debug)] struct Pair($v (u8, u8)); Pair((1, 2)).0 } => (1, 2));
    check!(($p:path) = (self::Holder), { $p { held: 1 }.held } => 1);
    check!(($low:literal, $high:path) = (-2, i8::MAX), { matches!(-1, $low..=$high) } => true);
    check!(($m:meta) = (doc = concat!("a", "b")), { #[$m] const ONE: u8 = 1; ONE } => 1);
}

#[test]
fn a_fragment_may_be_passed_to_another_macro() {
    macro_rules! tenfold {
        ($($tree:tt)*) => { $($tree)* * 10 };
    }
    check!(($f:expr, $e:expr) = ("{}-{}", 1 + 2), { format!($f, $e, 4) } => "3-4");
    check!(($f:expr) = (concat!("{}", "!")), { format!($f, 4) } => "4!");
    check!(($e:expr) = (-1), { concat!($e, "") } => "-1");
    check!(($e:expr) = (1 + 2), { stringify!($e) } => "1 + 2");
    check!(($e:expr) = (1 + 2), { tenfold!($e) } => 30);
    check!(($e:expr) = (1 + 2), { vec![$e * 10] } => [30]);
}

#[test]
fn a_fragment_inside_a_fragment_stays_whole() {
    macro_rules! outer {
        ($inner:expr) => {
            check!(($e:expr) = ($inner), { $e * 10 } => 30);
            check!(($e:expr) = (7 - $inner), { $e * 10 } => 40);
        };
    }
    outer!(1 + 2);
}

#[test]
fn fragments_stay_whole_in_guards_definitions_and_the_actions_of_tokens() {
    fn taking(count: usize) -> impl Fn(&str, &str) -> Result<usize, &'static str> {
        move |_, _| Ok(count)
    }
    macro_rules! grammar {
        ($sum:expr, $both:expr) => {
            sdt::translator! {
                grammar G;
                #[scan(taking($sum * 2))] token t -> usize = "t" { $sum * t.text.len() };
                pub S -> usize = if { !$both } t where { S.val = $sum * t.val } | t { 0 };
            }
        };
    }
    grammar!(1 + 2, true && false);
    assert_eq!(G::parse_s("t123456").unwrap(), 63);
}

#[test]
fn an_item_or_a_block_ends_a_statement_of_an_action() {
    macro_rules! grammar {
        ($item:item, $block:block) => {
            sdt::translator! {
                grammar G;
                pub Ending -> u8 = "x" { $item one() };
                pub Equation -> u8 = "x" { $block $block Equation.val = 2; };
            }
        };
    }
    grammar!(
        fn one() -> u8 {
            1
        },
        {
            std::hint::black_box(0);
        }
    );
    assert_eq!((G::parse_ending("x").unwrap(), G::parse_equation("x").unwrap()), (1, 2));
}

#[test]
fn fragments_stay_whole_in_the_header_in_types_and_in_extern() {
    #[derive(Debug, PartialEq)]
    struct Size<const N: usize>;
    macro_rules! grammar {
        ($sum:expr, $shift:expr, $object:ty, $either:pat) => {
            sdt::translator! {
                grammar G<T: Into<[u8; $sum * 2]>>(shown: &$object) where for<'a> &'a mut $object: Debug;
                extern u8 { n -> u8 = n @ $either => $sum * n; }
                pub S(bytes: T) -> (Size<$shift>, [u8; $sum * 2], String)
                    = n { (Size, S.bytes.into(), format!("{shown:?} {}", n.val)) };
            }
        };
    }
    grammar!(1 + 2, 1 << 2, dyn Debug + Send, 1 | 2);
    let tokens = [(Ok::<_, ()>(2), 0..1)];
    assert_eq!(G::parse_s("2", tokens, &'a', [0; 6]).unwrap(), (Size::<4>, [0; 6], "'a' 6".to_owned()));
}
