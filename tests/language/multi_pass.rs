//! Attributes in any direction: the classic definitions that are not L-attributed.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

sdt::translator! {
    grammar Knuth;
    #![multi_pass]
    pub N -> (v: f64)
        = L where { N.v = L.v; L.s = 0 }
        | L1 "." L2 where { N.v = L1.v + L2.v; L1.s = 0; L2.s = -L2.l };
    L(s: i32) -> (v: f64, l: i32)
        = B where { L.v = B.v; B.s = L.s; L.l = 1 }
        | L1 B where { L.v = L1.v + B.v; B.s = L.s; L1.s = L.s + 1; L.l = L1.l + 1 };
    B(s: i32) -> (v: f64) = "0" where { B.v = 0.0 } | "1" where { B.v = 2f64.powi(B.s) };
}

#[test]
fn binary_fractions_as_knuth_defined_them() {
    assert_eq!(Knuth::parse_n("1101.01").unwrap(), 13.25);
    assert_eq!(Knuth::CLASS, sdt::Class::NonCircular);
    assert_eq!(Knuth::parse_n(&format!("1.1{}", "0".repeat(300_000))).unwrap(), 1.5);
}

#[test]
fn the_type_stands_to_the_right_and_effects_keep_their_order() {
    sdt::translator! {
        grammar G(out: &mut Vec<String>);
        #![multi_pass]
        skip " ";
        token id = r"[a-z]+";
        pub D = L ":" T where { L.in = T.type };
        T -> (type: &'static str) = "integer" { out.push("the type".into()); "i32" } | "char" { "u8" };
        L(in: &str)
            = L1 "," id where { L1.in = L.in; out.push(format!("{}: {}", id.text, L.in)) }
            | id where { out.push(format!("{}: {}", id.text, L.in)) };
    }
    let mut out = Vec::new();
    G::parse_d("a, b : integer", &mut out).unwrap();
    assert_eq!(out, ["a: i32", "b: i32", "the type"]);
}

#[test]
fn every_statement_runs_once() {
    fn counted<T>(runs: &Cell<usize>, value: T) -> T {
        runs.set(runs.get() + 1);
        value
    }
    sdt::translator! {
        grammar Repmin(runs: &Cell<usize>);
        #![multi_pass]
        token n -> i32 = r"[0-9]+" { counted(runs, n.text.parse()?) };
        pub Root -> String = T where { T.rep = T.min; Root.val = T.out };
        T(rep: i32) -> (min: i32, out: String)
            = n where { T.min = counted(runs, n.val); T.out = format!("{}>{}", n.val, T.rep) }
            | "(" T1 "," T2 ")" where {
                T1.rep = T.rep;
                T2.rep = T.rep;
                T.min = counted(runs, T1.min.min(T2.min));
                T.out = format!("({},{})", T1.out, T2.out);
            };
    }
    let runs = Cell::new(0);
    assert_eq!(Repmin::parse_root("(3,(1,2))", &runs).unwrap(), "(3>1,(1>1,2>1))");
    assert_eq!(runs.get(), 3 + 3 + 2);
}

/// Not `Clone`, and it borrows the scope around it.
struct Scope<'a> {
    names: Vec<String>,
    outer: Option<&'a Scope<'a>>,
}

impl Scope<'_> {
    fn distance(&self, name: &str) -> Option<usize> {
        if self.names.iter().any(|it| it == name) { Some(0) } else { Some(self.outer?.distance(name)? + 1) }
    }
}

#[test]
fn a_name_is_used_before_its_declaration() {
    sdt::translator! {
        grammar G(out: &mut Vec<usize>);
        #![multi_pass]
        skip " ";
        token id = r"[a-z]";
        propagate scope;
        pub Program = Block where { let top = Scope { names: Vec::new(), outer: None }; Block.scope = &top };
        Block(scope: &Scope<'_>) = "[" Item* "]" where {
            let inner = Scope { names: Item.declared.into_iter().flatten().collect(), outer: Some(Block.scope) };
            Item.scope = &inner;
        };
        Item(scope: &Scope<'_>) -> (declared: Option<String>)
            = "decl" id { Some(id.text.to_owned()) }
            | "use" id {
                match Item.scope.distance(id.text) {
                    Some(distance) => out.push(distance),
                    None => report!(id.span, "undeclared"),
                }
                None
            }
            | Block { None };
    }
    let mut out = Vec::new();
    let recovered = G::recover_program("[use x [use y use z use x decl y] use y decl x]", &mut out);
    assert_eq!(out, [0, 0, 1]);
    assert_eq!(recovered.errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [18, 38]);
}

#[test]
fn three_visits_lend_one_table_twice() {
    type Table<'a> = HashMap<&'a str, usize>;
    sdt::translator! {
        grammar G;
        #![multi_pass]
        skip " ";
        token id = r"[a-z]+";
        token num -> usize = r"[0-9]+" { num.text.parse()? };
        pub Program -> Vec<usize> = Item ** ";" where {
            let sizes: Table = Item.size.into_iter().flatten().collect();
            let variables: Table = Item.variable.into_iter().flatten().collect();
            Item.sizes = &sizes;
            Item.variables = &variables;
            Program.val = Item.shown.into_iter().flatten().collect();
        };
        Item(sizes: &Table<'_>, variables: &Table<'_>)
            -> (size: Option<(&str, usize)>, variable: Option<(&str, usize)>, shown: Option<usize>)
            = "type" id num where { Item.size = Some((id.text, num.val)); Item.variable = None; Item.shown = None }
            | "var" id1 id2 where {
                Item.size = None;
                Item.variable = Some((id1.text, Item.sizes[id2.text]));
                Item.shown = None;
            }
            | "show" id1 id2 where {
                Item.size = None;
                Item.variable = None;
                Item.shown = Some(Item.variables[id1.text] * Item.sizes[id2.text]);
            };
    }
    assert_eq!(G::parse_program("show v small; var v big; type big 8; type small 2").unwrap(), [16]);
}

#[test]
fn two_callers_need_opposite_orders() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        pub S -> i32
            = "l" X where { X.a = 1; X.b = X.from_a * 10; S.val = X.from_b }
            | "r" X where { X.b = 1; X.a = X.from_b * 10; S.val = X.from_a };
        X(a: i32, b: i32) -> (from_a: i32, from_b: i32)
            = "x" X1 where { X1.a = X.a + 1; X1.b = X.b + 2; X.from_a = X1.from_a; X.from_b = X1.from_b }
            | () where { X.from_a = X.a; X.from_b = X.b };
    }
    assert_eq!((G::parse_s("lxx").unwrap(), G::parse_s("rxx").unwrap()), (34, 52));
}

#[test]
fn values_flow_backwards_through_a_list() {
    sdt::translator! {
        grammar Liveness(dead: &mut Vec<&'input str>);
        #![multi_pass]
        skip " ";
        token id = r"[a-z]";
        pub Code(after: Vec<&'input str>) -> (before: Vec<&str>)
            = Step Code1 where { Code1.after = Code.after; Step.after = Code1.before; Code.before = Step.before }
            | () where { Code.before = Code.after };
        Step(after: Vec<&'input str>) -> (before: Vec<&str>) = id1 "=" id2 ";" where {
            let is_dead = !Step.after.contains(&id1.text);
            Step.before = Step.after.iter().copied().filter(|name| *name != id1.text).collect();
            if !is_dead { Step.before.push(id2.text) }
            if is_dead { dead.push(id1.text) }
        };
    }
    let mut dead = Vec::new();
    assert_eq!(Liveness::parse_code("a = x; b = y; c = a; d = b;", &mut dead, vec!["c"]).unwrap(), ["x"]);
    assert_eq!(dead, ["b", "d"]);
}

#[test]
fn checks_and_updates_go_with_what_runs_ahead() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        token num -> u32 = r"[0-9]" { num.text.parse()? };
        pub S -> Vec<u32> = Echo "=" L where { Echo.said = L.val; S.val = Echo.val };
        Echo(said: Vec<u32>) -> Vec<u32> = "e" { Echo.said };
        L -> Vec<u32> = L1 Q { L1.val.push(Q.val); L1.val } | () { Vec::new() };
        Q -> u32 = num1 "/" num2 {
            if num2.val == 0 { fail!(num2.span, "zero") }
            num1.val / num2.val
        };
    }
    assert_eq!(G::parse_s("e=8/29/3").unwrap(), [4, 3]);
    assert_eq!(G::parse_s("e=8/0").unwrap_err().to_string(), "1:5: zero");
}

#[test]
fn an_l_attributed_grammar_is_left_alone() {
    sdt::translator! {
        grammar G(log: &RefCell<String>);
        #![multi_pass]
        pub S = A1 A2 where { A1.i = 1; A2.i = A1.val };
        A(i: u32) -> u32 = "a" { log.borrow_mut().push('('); A.val = A.i + 1; log.borrow_mut().push(')') };
    }
    let log = RefCell::default();
    G::parse_s("aa", &log).unwrap();
    assert_eq!((log.into_inner(), G::CLASS), ("()()".to_owned(), sdt::Class::LAttributed));
}

#[test]
fn a_failure_between_visits_drops_a_long_list() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        token word -> String = r"[a-z]" { word.text.to_owned() };
        pub S -> usize = L where { L.share = 100usize.checked_div(L.len % 2).ok_or("even")?; S.val = L.sum };
        L(share: usize) -> (len: usize, sum: usize)
            = L1 word where { L1.share = L.share; L.len = L1.len + word.val.len(); L.sum = L1.sum + L.share * word.val.len() }
            | () where { L.len = 0; L.sum = 0 };
    }
    assert_eq!(G::parse_s("abc").unwrap(), 300);
    assert!(G::parse_s(&"a".repeat(500_000)).unwrap_err().to_string().ends_with("even"));
}
