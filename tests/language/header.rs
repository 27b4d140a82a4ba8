//! The header, and the functions that a grammar gives.

use std::fmt::Debug;
use std::str::FromStr;

use crate::fault;

#[test]
fn entry_points_are_named_in_snake_case() {
    sdt::translator! {
        grammar G;
        pub ArgList = "a";
        pub EXP = "b";
        pub HTTPHeader = "c";
        pub E2 = "d";
        pub already_snake = "e";
    }
    G::parse_arg_list("a").unwrap();
    G::parse_exp("b").unwrap();
    G::parse_http_header("c").unwrap();
    G::parse_e2("d").unwrap();
    assert_eq!(fault(G::parse_already_snake("ee")), "syntax 1..2: end of input");
}

#[test]
fn arguments_and_results_come_in_declared_order() {
    sdt::translator! {
        grammar G(first: char, second: char,);
        pub S(z: char, a: char,) -> (y: String, b: usize,) = "x" { S.b = 1; S.y = [first, second, S.z, S.a].iter().collect() };
        pub Pair -> (u8, u8) = "x" { (1, 2) };
        pub Single -> (only: u8) = "x" { 3 };
        pub Unit -> () = "x" { Unit.val = () };
    }
    assert_eq!(G::parse_s("x", '1', '2', '3', '4').unwrap(), ("1234".to_owned(), 1));
    assert_eq!(G::parse_pair("x", ' ', ' ').unwrap(), (1, 2));
    assert_eq!(G::parse_single("x", ' ', ' ').unwrap(), 3);
    G::parse_unit("x", ' ', ' ').unwrap();
}

#[test]
fn outer_attributes_go_on_the_struct_and_cfg_covers_everything() {
    sdt::translator! {
        /// Documented.
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        grammar G;
        pub S = "x";
    }
    sdt::translator! {
        #[cfg(any())]
        grammar G(absent: &NoSuchType);
        pub S = "x" { no_such_function() };
    }
    assert_eq!((format!("{G:?}"), size_of::<G>()), ("G".to_owned(), 0));
    G::parse_s("x").unwrap();
}

#[test]
fn a_lint_level_covers_actions_and_the_macros_own_warnings() {
    #[deny(warnings)]
    mod strict {
        sdt::translator! {
            #[allow(deprecated, unused_variables)]
            pub(super) grammar G;
            token unused = r"[0-9]";
            pub S = "x" { let idle = 1; };
            Unreachable = "y";
        }
    }
    assert_eq!(fault(strict::G::parse_s("1")), r#"syntax 0..1: "x""#);
}

#[test]
fn items_stand_in_any_order_and_item_words_may_name_rules() {
    sdt::translator! {
        grammar G;
        pub S -> u8 = { pattern.n = 1 } token skip pattern precedence propagate { token.val + pattern.val };
        token -> u8 = Digit;
        skip = "s";
        pattern(n: u8) -> u8 = "p" { pattern.n };
        precedence = "r";
        propagate = "g";
        token Digit -> u8 = r"[0-9]" { Digit.text.parse()? };
        skip r" ";
        type Error = std::num::ParseIntError;
    }
    assert_eq!(G::parse_s("4 s p r g").unwrap(), 5);
}

#[test]
fn generics_take_lifetimes_types_constants_and_bounds() {
    sdt::translator! {
        grammar G<'t, T, const N: usize>(names: &'t [String; N]) where T: FromStr + Debug, T::Err: Debug;
        token num -> T = r"[0-9]+" { num.text.parse().unwrap() };
        pub S -> Vec<(&'t str, T)> = Item ** "," { Item.val };
        Item -> (&'t str, T) = num { (&names[N - 1], num.val) };
    }
    let names = ["a".to_owned(), "b".to_owned()];
    let items = G::parse_s::<u8, 2>(&String::from("1,2"), &names).unwrap();
    assert_eq!(items, [("b", 1), ("b", 2)]);
}

#[test]
fn a_type_parameter_may_appear_in_actions_alone() {
    sdt::translator! {
        grammar G<T: Default + ToString>;
        pub S -> String = "(" S1 ")" { S1.val } | Leaf;
        Leaf -> String = "x" { T::default().to_string() };
    }
    assert_eq!(G::parse_s::<bool>("((x))").unwrap(), "false");
}

#[test]
fn context_may_be_a_closure_a_trait_object_or_a_borrow_of_the_input() {
    sdt::translator! {
        grammar G<F: Fn(&str) -> usize>(measure: &F, sink: &mut dyn FnMut(usize), seen: &mut Vec<&'input str>);
        token word = r"[a-z]+" { seen.push(word.text) };
        pub S = word { sink(measure(word.text)) } ("," S1)?;
    }
    let (mut total, mut seen) = (0, Vec::new());
    G::parse_s("ab,cde", &str::len, &mut |n| total += n, &mut seen).unwrap();
    assert_eq!((total, seen), (5, vec!["ab", "cde"]));
}

#[test]
fn elided_lifetimes_in_a_synthesized_type_are_the_inputs() {
    use std::borrow::Cow;
    sdt::translator! {
        grammar G(scratch: &str);
        token word = r"[a-z]+";
        pub S(other: &str) -> (cow: Cow<'_, str>, list: Vec<&str>) = word {
            S.cow = word.text.into();
            S.list = vec![&word.text[scratch.len() + S.other.len()..]];
        };
        pub Functions -> (plain: fn(&str) -> &str, boxed: Box<dyn Fn(&str) -> &str>) = word {
            Functions.plain = str::trim;
            Functions.boxed = Box::new(str::trim_end);
        };
    }
    let (cow, list) = G::parse_s("abc", &String::from("-"), &String::from("-")).unwrap();
    assert_eq!((&*cow, list), ("abc", vec!["c"]));
    let (plain, boxed) = G::parse_functions("a", "").unwrap();
    assert_eq!((plain(&String::from(" a ")), boxed(&String::from(" a "))), ("a", " a"));
}

#[test]
fn an_inherited_attribute_may_name_the_inputs_lifetime() {
    sdt::translator! {
        grammar G;
        token word = r"[a-z]+";
        pub S -> &str = word { Longest.best = word.text } Longest { Longest.val };
        Longest(best: &'input str) -> &str
            = "," word { Longest1.best = if word.text.len() > Longest.best.len() { word.text } else { Longest.best } }
              Longest1 { Longest1.val }
            | () { Longest.best };
    }
    assert_eq!(G::parse_s("a,ccc,bb").unwrap(), "ccc");
}

#[test]
fn types_may_hold_commas_arrows_and_doubled_signs() {
    use std::collections::BTreeMap;
    sdt::translator! {
        grammar G<I: Iterator<Item = Vec<u8>>>(source: &mut I);
        pub S(f: fn(u8, u8) -> u8, r: &&u8) -> BTreeMap<u8, Vec<<I as Iterator>::Item>>= "x" {
            BTreeMap::from([((S.f)(**S.r, 2), source.collect())])
        };
        pub Boxed -> Box<dyn Iterator<Item = char> + '_> = "x" { Box::new(Boxed.text.chars()) };
    }
    let mut source = [vec![7]].into_iter();
    assert_eq!(G::parse_s("x", &mut source, u8::max, &&1).unwrap()[&2], [[7]]);
    assert!(G::parse_boxed("x", &mut source).unwrap().eq(['x']));
}

#[test]
fn a_grammar_may_have_no_tokens() {
    sdt::translator! {
        grammar G;
        pub S -> u8 = { 1 };
    }
    assert_eq!(G::parse_s("").unwrap(), 1);
    assert_eq!(fault(G::parse_s("x")), "lexical 0..1: end of input");
}
