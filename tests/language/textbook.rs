//! The classic translation schemes, written as the textbooks print them.

use std::collections::VecDeque;

fn cons(head: i64, mut tail: VecDeque<i64>) -> VecDeque<i64> {
    tail.push_front(head);
    tail
}

sdt::translator! {
    grammar Differences;
    skip r"\s+";
    token num -> i64 = r"[0-9]+" { num.text.parse()? };

    pub C -> (list: VecDeque<i64>) = N "#" { L.elem = N.val } L { C.list = L.list };
    L(elem: i64) -> (list: VecDeque<i64>)
        = N ";" { L1.elem = L.elem } L1 { L.list = cons(N.val - L.elem, L1.list) }
        | N { L.list = cons(N.val - L.elem, VecDeque::new()) };
    N -> i64 = num { N.val = num.val };
}

#[test]
fn differences_list() {
    assert_eq!(Differences::parse_c("4 # 9; 5; 4").unwrap(), [5, 1, 0]);
    assert_eq!(Differences::CLASS, sdt::Class::LAttributed);
}

#[test]
fn a_right_recursive_list_has_no_length_limit() {
    let input = format!("1 # {}3", "2;".repeat(999_999));
    let list = Differences::parse_c(&input).unwrap();
    assert_eq!((list.len(), list[0], list[999_999]), (1_000_000, 1, 2));
}

#[test]
fn differences_list_as_a_definition_without_positions() {
    sdt::translator! {
        grammar G;
        token digit -> i64 = r"[0-9]" { digit.text.parse()? };

        pub C -> (list: VecDeque<i64>) = N "#" L where { C.list = L.list; L.elem = N.val };
        L(elem: i64) -> (list: VecDeque<i64>)
            = N ";" L1 where { L.list = cons(N.val - L.elem, L1.list); L1.elem = L.elem }
            | ()       where { L.list = VecDeque::new() };
        N -> i64 = digit;
    }
    assert_eq!(G::parse_c("4#9;5;").unwrap(), [5, 1]);
    assert_eq!(G::parse_c("4#9;5").unwrap_err().expected(), ["\";\""]);
}

#[test]
fn binary_strings_with_a_pair_attribute() {
    sdt::translator! {
        grammar G;
        #![s_attributed]
        pub N -> (u64, u32) = D K { N.val = (D.val.0 * 2u64.pow(K.val.1) + K.val.0, K.val.1) };
        K -> (u64, u32) = N { K.val = (N.val.0, N.val.1 + 1) } | { K.val = (0, 0) };
        D -> (u64, u32) = "0" { D.val = (0, 0) } | "1" { D.val = (1, 0) };
    }
    assert_eq!(G::parse_n("1011").unwrap(), (11, 3));
    assert_eq!(G::CLASS, sdt::Class::SAttributed);
}

#[test]
fn binary_numbers_by_left_recursion() {
    sdt::translator! {
        grammar G;
        pub N -> u64 = N1 "0" { 2 * N1.val } | N1 "1" { 2 * N1.val + 1 } | "0" { 0 } | "1" { 1 };
    }
    assert_eq!(G::parse_n("110100").unwrap(), 52);
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Type {
    Int,
    Real,
}

type Table = Vec<(String, Option<Type>)>;

#[test]
fn type_declarations_inherit_through_left_recursion() {
    sdt::translator! {
        grammar G(table: &mut Table);
        skip r"\s+";
        token id -> (entry: usize) = r"[A-Za-z]+" {
            id.entry = table.len();
            table.push((id.text.to_owned(), None));
        };

        pub D = T { L.in = T.type } L;
        L(in: Type)
            = { L1.in = L.in } L1 "," id { table[id.entry].1 = Some(L.in) }
            | id { table[id.entry].1 = Some(L.in) };
        T -> (type: Type) = "int" { T.type = Type::Int } | "real" { T.type = Type::Real };
    }
    let mut table = Table::new();
    G::parse_d("int NUM, ELEM, K", &mut table).unwrap();
    G::parse_d("real integer", &mut table).unwrap();
    let rows: Vec<_> = table.iter().map(|(name, ty)| (name.as_str(), ty.unwrap())).collect();
    assert_eq!(rows, [("NUM", Type::Int), ("ELEM", Type::Int), ("K", Type::Int), ("integer", Type::Real)]);
}

#[test]
fn counting_declared_names_by_type() {
    sdt::translator! {
        grammar G;
        skip r"\s+";
        token id = r"[a-z]+";

        pub S -> (num: [u32; 3])
            = S1 D { S.num = S1.num; S.num[D.kind] += D.count }
            | D    { S.num = [0; 3]; S.num[D.kind] += D.count };
        D -> (kind: usize, count: u32) = T L ";" { D.kind = T.val; D.count = L.val };
        T -> usize = "int" { 0 } | "real" { 1 } | "char" { 2 };
        L -> u32 = L1 "," id { L1.val + 1 } | id { 1 };
    }
    assert_eq!(G::parse_s("int a, b; char c; int d; real e, f;").unwrap(), [3, 2, 1]);
}

#[test]
fn counting_stars_and_hashes() {
    sdt::translator! {
        grammar G;
        pub S -> (stars: u32, hashes: u32) = B;
        B -> (stars: u32, hashes: u32)
            = B1 "#" { B.stars = B1.stars; B.hashes = B1.hashes + 1 }
            | A "#"  { (B.stars, B.hashes) = (A.val, A.val + 1) };
        A -> u32 = "*" A1 "#" { A1.val + 1 } | () { 0 };
    }
    assert_eq!(G::parse_s("**####").unwrap(), (2, 4));
    assert!(G::parse_s("**##").is_err());
}

sdt::translator! {
    grammar Arithmetic;
    skip r"\s+";
    token num -> i64 = r"[0-9]+" { num.text.parse()? };

    pub Exp -> i64 = Exp1 "+" Term { Exp1.val + Term.val } | Exp1 "-" Term { Exp1.val - Term.val } | Term;
    Term -> i64
        = Term1 "*" Factor { Term1.val * Factor.val }
        | Term1 "/" Factor { Term1.val.checked_div(Factor.val).ok_or("division by zero")? }
        | Factor;
    Factor -> i64 = num | "(" Exp ")" { Exp.val };

    pub Right -> i64 = Term | Term "-" Right1 { Term.val - Right1.val };
    pub Neither -> i64 = Term | Term1 "-" Term2 { Term1.val - Term2.val };
    pub Looped -> i64
        = Term { Looped.val = Term.val }
          ("+" Term { Looped.val += Term.val } | "-" Term { Looped.val = Looped.val - Term.val })*;
    pub Carried -> i64 = Term { Q.sum = Term.val } Q { Q.val };
    Q(sum: i64) -> i64 = "-" Term { Q1.sum = Q.sum - Term.val } Q1 { Q1.val } | () { Q.sum };
}

#[test]
fn the_shape_of_the_grammar_gives_associativity() {
    assert_eq!(Arithmetic::parse_exp("3 + 4 * 18 / (7 - 1)").unwrap(), 15);
    assert_eq!(Arithmetic::parse_exp("(((13-4)+1)*5+1)/(4*4+1)").unwrap(), 3);
    assert_eq!(Arithmetic::parse_exp("9-4-1").unwrap(), 4);
    assert_eq!(Arithmetic::parse_looped("9-4-1").unwrap(), 4);
    assert_eq!(Arithmetic::parse_carried("9-4-1").unwrap(), 4);
    assert_eq!(Arithmetic::parse_right("9-4-1").unwrap(), 6);
    assert_eq!(Arithmetic::parse_neither("(9-4)-1").unwrap(), 4);
    assert_eq!(Arithmetic::parse_neither("9-4-1").unwrap_err().span().range(), 3..4);
}

#[test]
fn errors_say_where_and_what() {
    let error = Arithmetic::parse_exp("5 + * 3").unwrap_err();
    assert_eq!(error.to_string(), r#"1:5: expected "(" or num, found "*""#);
    let error = Arithmetic::parse_exp("1 + 8 / (2 - 2)").unwrap_err();
    assert!(matches!(error.kind(), sdt::ErrorKind::Action(e) if e.to_string() == "division by zero"));
    assert_eq!(error.span().range(), 4..15);
    assert_eq!(Arithmetic::parse_exp("1 + 99999999999999999999").unwrap_err().span().range(), 4..24);
}

#[test]
fn nesting_is_limited_and_never_overflows() {
    let nested = |n| format!("{}7{}", "(".repeat(n), ")".repeat(n));
    let small = std::thread::Builder::new().stack_size(256 << 10);
    let work = move || {
        assert_eq!(Arithmetic::parse_exp(&nested(1_000)).unwrap(), 7);
        assert!(matches!(Arithmetic::parse_exp(&nested(100_000)).unwrap_err().kind(), sdt::ErrorKind::TooDeep));
    };
    small.spawn(work).unwrap().join().unwrap();
}

trait Algebra {
    type Value;
    fn leaf(&self, digits: &str) -> Self::Value;
    fn minus(&self, left: Self::Value, right: Self::Value) -> Self::Value;
}

#[test]
fn one_grammar_serves_several_meanings() {
    sdt::translator! {
        grammar G<A: Algebra>(algebra: &A);
        token num = r"[0-9]+";
        pub E -> A::Value = E1 "-" T { algebra.minus(E1.val, T.val) } | T;
        T -> A::Value = num { algebra.leaf(num.text) };
    }
    struct Evaluate;
    impl Algebra for Evaluate {
        type Value = i32;
        fn leaf(&self, digits: &str) -> i32 {
            digits.parse().unwrap()
        }
        fn minus(&self, left: i32, right: i32) -> i32 {
            left - right
        }
    }
    struct Prefix;
    impl Algebra for Prefix {
        type Value = String;
        fn leaf(&self, digits: &str) -> String {
            digits.to_owned()
        }
        fn minus(&self, left: String, right: String) -> String {
            format!("- {left} {right}")
        }
    }
    assert_eq!(G::parse_e("9-5-1", &Evaluate).unwrap(), 3);
    assert_eq!(G::parse_e("9-4-1", &Prefix).unwrap(), "- - 9 4 1");
}

#[test]
fn side_effects_come_in_tree_order() {
    sdt::translator! {
        grammar G(code: &mut Vec<String>);
        token num = r"[0-9]+";
        pub E = E1 "-" T { code.push("sub".into()) } | T;
        T = num { code.push(format!("push {}", num.text)) } | "(" E ")";
    }
    let mut code = Vec::new();
    G::parse_e("13-(4-5)", &mut code).unwrap();
    assert_eq!(code, ["push 13", "push 4", "push 5", "sub", "sub"]);
}

#[test]
fn pure_recognizers() {
    sdt::translator! {
        grammar G;
        pub AnBn = "a" AnBn "b" | ();
        pub Mirror = "c" | "0" Mirror "0" | "1" Mirror "1";
        pub Brackets = () | "[" Brackets "]" Brackets;
        pub AnBnCm = AnBn Cs;
        Cs = () | "c" Cs;
        pub Polish = "0" | "1" | "+" Polish Polish | "*" Polish Polish;
        pub Nested = "a" "c" | "a" Nested "b";
        pub Late = "e" "e" | "b" A "c" | "b" A "e";
        A = "d" | "c" A;
    }
    assert!(G::parse_an_bn("aabb").is_ok() && G::parse_an_bn("").is_ok() && G::parse_an_bn("aab").is_err());
    assert!(G::parse_mirror("01c10").is_ok() && G::parse_mirror("01c01").is_err());
    assert!(G::parse_brackets("[[][]][]").is_ok() && G::parse_brackets("[]]").is_err());
    assert!(G::parse_an_bn_cm("aabbccc").is_ok() && G::parse_an_bn_cm("abca").is_err());
    assert!(G::parse_polish("+*101").is_ok() && G::parse_polish("+1").is_err());
    assert!(G::parse_nested("aacb").is_ok() && G::parse_nested("aac").is_err());
    assert!(G::parse_late("bcde").is_ok() && G::parse_late("bcdc").is_ok() && G::parse_late("bcd").is_err());
}
