//! What rules inherit without declaring it: through a generic rule, and by `propagate` with a type.

use crate::logged;

#[test]
fn inherited_attributes_pass_through() {
    sdt::translator! {
        grammar G;
        Parens<X> -> X = "(" X ")" { X.val };
        Many<X> -> Vec<X> = X* { X.val };
        pub Item(depth: u32) -> u32
            = "x" { Item.depth }
            | { Parens.depth = Item.depth + 1 } Parens<Many<Item>> { Parens.val.iter().sum() };
    }
    assert_eq!(G::parse_item("(x(xx)x)", 0).unwrap(), 6);
}

#[test]
fn rules_inherit_what_they_need() {
    type Env<'a> = [(&'a str, i64)];
    sdt::translator! {
        grammar G;
        skip " ";
        token id = r"[a-z]";
        token num -> i64 = r"[0-9]+" { num.text.parse()? };
        propagate env: &Env<'_>;
        pub Program -> i64 = { Sum.env = &[] } Sum { Sum.val };
        Sum -> i64 = Sum1 "+" Atom { Sum1.val + Atom.val } | Atom;
        Atom -> i64 = Number | Variable | Let;
        Number -> i64 = num;
        Variable -> i64 = id { Variable.env.iter().rfind(|it| it.0 == id.text).ok_or("unbound")?.1 };
        Let -> i64 = "let" id "=" Sum1 "in" {
            let inner = [Let.env, &[(id.text, Sum1.val)]].concat();
            Sum2.env = &inner;
        } Sum2 "end" { Sum2.val };
    }
    assert_eq!(G::parse_program("let x = 1 in x + let x = x + 9 in x + x end end").unwrap(), 21);
    assert_eq!(G::CLASS, sdt::Class::LAttributed);
}

#[test]
fn an_instance_inherits_only_what_has_no_equation() {
    sdt::translator! {
        grammar G;
        Leaf(a: u8, b: u8) -> u8 = "x" { 10 * Leaf.a + Leaf.b };
        Fixed<X> -> X = { X.a = 7 } X { X.val };
        Second<X> -> (X, X) = X1 X2 where { (X2.a, X2.b) = (Second.b, Second.a); Second.val = (X1.val, X2.val) };
        Declared<X>(a: u8) -> X = "(" X ")" { X.val + Declared.a };
        pub S(a: u8, b: u8) -> (u8, (u8, u8), u8) = Fixed<Leaf> Second<Leaf> Declared<Leaf> where {
            Fixed.b = S.b;
            (Second.a, Second.b) = (S.a, S.b);
            (Declared.a, Declared.b) = (S.a, S.b);
            S.val = (Fixed.val, Second.val, Declared.val);
        };
    }
    assert_eq!(G::parse_s("xxx(x)", 1, 2).unwrap(), (72, (12, 21), 13));
}

#[test]
fn what_passes_through_keeps_the_type_of_the_argument() {
    sdt::translator! {
        grammar G;
        propagate out: &String;
        Write(out: &mut String) = "w" { Write.out.push('w') };
        Read -> usize = "r" { Read.out.len() };
        Chain<X> -> Vec<X> = Chain1<X> X { Chain1.val.push(X.val); Chain1.val } | () { Vec::new() };
        Sized<X> -> usize = Chain<X> { Sized.out.len() };
        pub S(out: &mut String) -> (usize, Vec<usize>) = Sized<Write> Chain<Read> { (Sized.val, Chain.val) };
    }
    assert_eq!(G::parse_s("wwrr", &mut String::new()).unwrap(), (2, vec![2, 2]));
}

#[test]
fn a_declaration_decides_between_two_types() {
    sdt::translator! {
        grammar G;
        Write(out: &mut String) = "w" { Write.out.push('w') };
        Read(out: &str) = "r" { assert_eq!(Read.out, "w") };
        Both<A, B>(out: &mut String) = A B;
        pub S(out: &mut String) = Both<Write, Read>;
    }
    assert_eq!(logged(|log| G::parse_s("wr", log)), "w");
}

#[test]
fn a_rule_needs_what_any_of_its_code_reads() {
    sdt::translator! {
        grammar G;
        propagate limit: usize, name: &str, plain;
        pub S(plain: u8) -> String = { Both.limit = 1; Both.name = "n" } Both { Both.val };
        Both(plain: u8) -> String = Guarded Caught Old { format!("{}{}{}", Guarded.val, Caught.val, Old.val) };
        Guarded -> u8 = if { Guarded.limit > 0 } "g" { 1 } | "g" { 0 };
        Caught -> String = "c" { String::new() } | error ";" { Caught.name.into() };
        Old(plain: u8) -> u8 = "o" { Old.plain };
    }
    assert_eq!(G::recover_s("gg;o", 5).value.unwrap(), "1n5");
}

/// A rule with the attribute would move it, or clone it in a repetition.
#[test]
fn a_rule_that_does_not_need_it_does_not_inherit_it() {
    sdt::translator! {
        grammar G;
        propagate key: crate::Unique;
        pub S -> u32 = Idle* Own Own1 { Own.val + Own1.val };
        Idle = "i";
        Own -> u32 = { User.key = crate::Unique(2) } User Idle* ";" { User.val };
        User -> u32 = "u" { User.key.0 };
    }
    assert_eq!(G::parse_s("iiui;u;").unwrap(), 4);
}

#[test]
fn a_need_climbs_through_cycles_and_in_any_direction() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        propagate total: usize;
        pub S -> String = A where { A.total = A.len; S.val = A.val };
        A -> (val: String, len: usize) = B "a" where { A.val = B.val; A.len = B.len + 1 };
        B -> (val: String, len: usize)
            = A "b" where { B.val = A.val; B.len = A.len + 1 }
            | "x" where { B.val = B.total.to_string(); B.len = 1 };
    }
    assert_eq!(G::parse_s("xaba").unwrap(), "4");
}
