//! Any type, generics or bounds that rustc accepts may stand in a grammar.

#[derive(Debug, Default, PartialEq)]
struct Size<const N: usize>;

macro_rules! byte {
    ($($anything:tt)*) => {
        u8
    };
}

#[test]
fn a_type_may_hold_any_constant_expression() {
    sdt::translator! {
        grammar G(first: [u8; if true { 1 } else { 2 }]);
        pub Block -> [u8; { let n = 1; n + 1 }] = "x" { [first[0]; 2] };
        pub Masked -> [u8; 3 & size_of::<&u8>() | 1] = "x" { first };
        pub Argument(size: Size<{ match 1 < 2 { true => 3, false => 4 } }>) -> Size<{ [3, 4][0] }> = "x" { Argument.size };
        pub Inline -> Option<[u8; const { 1 << 1 }]> = "x" { None };
    }
    assert_eq!(G::parse_block("x", [7]).unwrap(), [7, 7]);
    assert_eq!(G::parse_masked("x", [7]).unwrap(), [7]);
    assert_eq!(G::parse_argument("x", [7], Size).unwrap(), Size::<3>);
    assert_eq!(G::parse_inline("x", [7]).unwrap(), None::<[u8; 2]>);
}

#[test]
fn a_type_may_be_a_macro_in_any_brackets() {
    sdt::translator! {
        grammar G(base: byte! { = });
        extern byte! {} { one -> byte![; 1 < 2] = n @ 1 => n; }
        pub S -> byte! { a, b } = one { base + one.val };
    }
    assert_eq!(G::parse_s("1", [(Ok::<_, ()>(1), 0..1)], 2).unwrap(), 3);
}

#[test]
fn generics_and_bounds_may_hold_expressions_and_defaults() {
    sdt::translator! {
        grammar G<'a, T: Into<[u8; { let n = 2; n }]> + 'a = [u8; { let n = 2; n }], U = (), const N: usize = { let n = 1; n }>
        where
            for<'b> &'b [u8; if true { 2 } else { 3 }]: IntoIterator<Item = &'b u8>,
            ::std::vec::Vec<U>: ::std::default::Default,
            'a: 'a,
            U: From<Size<{ let n = 5; n }>>,;
        pub S(pair: T) -> (usize, U) = "x" { (S.pair.into().len() + N, Size.into()) };
    }
    assert_eq!(G::parse_s::<_, Size<5>, 10>("x", [1, 2]).unwrap(), (12, Size));
}
