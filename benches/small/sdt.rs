//! A small translator, to time a clean build with.

sdt::translator! {
    grammar Calc;

    skip r"[ \t\r\n]+";
    token num -> i64 = r"[0-9]+" { num.text.parse()? };

    pub E -> i64 = E1 "+" T { E1.val + T.val } | E1 "-" T { E1.val - T.val } | T;
    T -> i64 = T1 "*" F { T1.val * F.val } | T1 "/" F { T1.val / F.val } | F;
    F -> i64 = num | "(" E ")" { E.val };
}

fn main() {
    assert_eq!(Calc::parse_e("3 + 4 * 18 / (7 - 1)").unwrap(), 15);
}
