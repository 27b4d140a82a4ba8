//! What a parameter stands for: in types, and as `X.val`.

use crate::Unique;

#[test]
fn val_is_all_that_the_argument_synthesizes() {
    sdt::translator! {
        grammar G;
        token word = r"[a-z]+";
        Named -> (name: &str) = "$" word { word.text };
        Pair -> (name: &str, id: Unique) = "@" word { Pair.name = word.text; Pair.id = Unique(7) };
        Same<X> -> X = X;
        Many<X> -> Vec<X> = X* { X.val };
        Maybe<X> -> Option<X> = (X ";")? { X.val };
        pub Nothing -> ((), Vec<()>, Option<()>) = Same<"!"> Many<"?"> Maybe<"."> { (Same.val, Many.val, Maybe.val) };
        pub One -> (&str, Vec<&str>) = Same<Named> Many<Named> { (Same.val, Many.val) };
        pub Several -> (val: (&str, Unique), rest: Vec<(&str, Unique)>)
            = Same<Pair> Many<Pair> { Several.val = Same.val; Several.rest = Many.val };
    }
    assert_eq!(G::parse_nothing("!??.;").unwrap(), ((), vec![(), ()], Some(())));
    assert_eq!(G::parse_one("$a$b").unwrap(), ("a", vec!["b"]));
    assert_eq!(G::parse_several("@a@b").unwrap(), (("a", Unique(7)), vec![("b", Unique(7))]));
}

#[test]
fn a_declared_val_hides_the_whole() {
    sdt::translator! {
        grammar G;
        Sized -> (val: u8, len: u32) = "s" { Sized.val = 1; Sized.len = 2 };
        Both<X> -> X = X { (X.val + 1, X.len) };
        pub S -> (u8, u32) = Both<Sized>;
    }
    assert_eq!(G::parse_s("s").unwrap(), (2, 2));
}

#[test]
fn the_attributes_are_the_fields_of_val() {
    sdt::translator! {
        grammar G;
        Pair -> (id: Unique, count: u8) = "p" { Pair.id = Unique(1); Pair.count = 2 };
        Bump<X> -> X = X {
            if X.id.0 == 0 { fail!(X.span, "no id") }
            X.count += 1;
            X.count = X.count * 10;
            X.val.0.0 = X.count.into();
            X.id.0 += 1;
            X.val
        };
        pub S -> (Unique, u8) = Bump<Pair>;
    }
    assert_eq!(G::parse_s("p").unwrap(), (Unique(31), 30));
}

#[test]
fn alternatives_share_a_prefix_whichever_way_they_read_a_parameter() {
    sdt::translator! {
        grammar G;
        Pair -> (name: String, count: u8) = "p"+ { Pair.name = Pair.text.into(); Pair.count = 2 };
        Long = "l"+;
        Once<X> -> String = X Long "1" { X.val.0 } | X Long "2" { X.name } | X Long "3" { String::new() };
        Often<X> -> usize = (X ",")+ "1" { X.val.len() } | (X ",")+ "2" { X.name.concat().len() };
        pub S -> (String, usize) = Once<Pair> Often<Pair> { (Once.val, Often.val) };
    }
    assert_eq!(G::parse_s("ppll1ppp,p,1").unwrap(), ("pp".into(), 2));
    assert_eq!(G::parse_s("ppll2ppp,p,2").unwrap(), ("pp".into(), 4));
}

#[test]
fn an_attribute_may_be_collected_or_copied_beside_val() {
    sdt::translator! {
        grammar G;
        Pair -> (name: String, id: Unique) = "p" { Pair.name = "p".into(); Pair.id = Unique(1) };
        Names<X> -> (Vec<String>, Vec<X>) = X* { (X.name, X.val) };
        Copies<X> -> (name: String, val: X) = X;
        pub S -> usize = Copies<Pair> Names<Pair> {
            Copies.name.len() + Copies.val.0.len() + Names.val.0.len() + Names.val.1.len()
        };
    }
    assert_eq!(G::parse_s("pppp").unwrap(), 8);
}

#[test]
fn val_runs_ahead() {
    sdt::translator! {
        grammar G;
        #![multi_pass]
        Pair -> (a: u8, b: u8) = "p" { Pair.a = 1; Pair.b = 2 };
        Echo(sum: u8) -> u8 = "e" { Echo.sum };
        Before<X> -> u8 = Echo X1 X2* where {
            Echo.sum = X1.val.0 + X2.val.iter().map(|pair| pair.1).sum::<u8>();
            Before.val = Echo.val;
        };
        pub S -> u8 = Before<Pair>;
    }
    assert_eq!(G::parse_s("eppp").unwrap(), 5);
    assert_eq!(G::CLASS, sdt::Class::NonCircular);
}

#[test]
fn a_parameter_is_a_type_only_where_one_stands() {
    mod other {
        pub type Item = bool;
    }
    sdt::translator! {
        grammar G;
        token word -> &str = r"[a-z]" { word.text };
        Words -> std::vec::IntoIter<&str> = word* { word.val.into_iter() };
        Double -> fn(u8) -> u8 = "2" { |n| 2 * n };
        Lazy<Item> -> (Box<dyn Iterator<Item = Item> + 'input>, other::Item)
            = Item { (Box::new(std::iter::once(Item.val)), true) };
        Later<X> -> Box<dyn Fn() -> X + 'input> = X { Box::new(move || X.val) };
        Apply<X>(with: fn(X) -> usize) -> usize = X { (Apply.with)(X.val) };
        pub S -> (usize, u8, usize) = Lazy<Words> Later<Double> { Apply.with = str::len } Apply<word> {
            (Lazy.val.0.flatten().count(), (Later.val)()(4), Apply.val)
        };
    }
    assert_eq!(G::parse_s("abc2x").unwrap(), (3, 8, 1));
}
