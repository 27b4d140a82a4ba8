//! Where the statements of a `where` block run.

use crate::logged;

#[test]
fn where_orders_equations_by_what_they_read() {
    sdt::translator! {
        grammar G(fresh: &mut u32);
        pub S -> (a: u32, b: u32) = X Y where {
            S.a = S.b + 1;
            let label = { *fresh += 1; *fresh };
            S.b = Y.val + label;
            Y.second = Y.first * 10;
            Y.first = X.val + label;
        };
        X -> u32 = "x" { *fresh += 100; 2 };
        Y(first: u32, second: u32) -> u32 = "y" { Y.first + Y.second };
    }
    assert_eq!(G::parse_s("xy", &mut 0).unwrap(), (1235, 1234));
}

fn mark(log: &mut String, mark: char) -> char {
    log.push(mark);
    mark
}

#[test]
fn inherited_equations_run_before_their_symbol_and_the_rest_at_the_end() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S -> char = X1 X2 where {
            log.push('5');
            X2.b = mark(log, '3');
            S.val = mark(log, '6');
            X1.a = mark(log, '1');
            X2.a = mark(log, '4');
            X1.b = mark(log, '2');
            log.push('7');
        };
        X(a: char, b: char) = "x" where { log.extend(['(', X.a, X.b, ')']) };
    }
    assert_eq!(logged(|log| G::parse_s("xx", log)), "12(12)34(43)567");
}

#[test]
fn a_statement_waits_for_the_equation_that_it_reads() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S -> char = "x" where { log.push(S.val.to_ascii_uppercase()); S.val = mark(log, 'v') };
    }
    assert_eq!(logged(|log| G::parse_s("x", log)), "vV");
}

#[test]
fn a_let_runs_once_before_the_outermost_element_that_reads_it() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S = Y1 (Y2 X)* Y3 where { let c = mark(log, 'c'); X.c = c; let _last = mark(log, 'z'); };
        X(c: char) = "x" { log.push(X.c.to_ascii_uppercase()) };
        Y = "y" { log.push('y') };
    }
    assert_eq!(logged(|log| G::parse_s("yyxyxy", log)), "ycyCyCyz");
    assert_eq!(logged(|log| G::parse_s("yy", log)), "ycyz");
}

#[test]
fn lets_keep_their_order_and_a_format_string_reads_them() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S = X1 X2 where {
            let a = mark(log, 'a');
            let (b, width) = (mark(log, 'b'), 2);
            X2.s = format!("{a}");
            X1.s = format!("{b:-<width$}{{a}}");
        };
        X(s: String) = "x" { *log += &format!("({})", X.s) };
    }
    assert_eq!(logged(|log| G::parse_s("xx", log)), "ab(b-{a})(a)");
}

#[test]
fn a_let_may_read_attributes_and_other_lets() {
    sdt::translator! {
        grammar G;
        token d -> u32 = r"[0-9]" { d.text.parse()? };
        pub S -> (a: u32, b: u32) = d X where {
            (S.a, S.b) = (sum, twice);
            let twice: u32 = d.val * 2;
            let more = twice + 1;
            X.n = more;
            let sum = X.val + more;
        };
        X(n: u32) -> u32 = "x" { X.n * 10 };
    }
    assert_eq!(G::parse_s("3x").unwrap(), (77, 6));
}

#[test]
fn a_field_or_method_does_not_read_a_let_of_its_name() {
    sdt::translator! {
        grammar G;
        pub S -> usize = a:"a" X where { let len = X.val; let start = 1; X.n = a.text.len() + a.span.start; S.val = len + start };
        X(n: usize) -> usize = "x" { X.n * 10 };
    }
    assert_eq!(G::parse_s("ax").unwrap(), 11);
}

#[test]
fn an_equation_for_a_symbol_in_a_group_runs_for_each_match() {
    sdt::translator! {
        grammar G;
        token d -> u32 = r"[0-9]" { d.text.parse()? };
        pub S -> Vec<u32> = (d X)* where { S.val = X.val; X.n = d.val };
        X(n: u32) -> u32 = "x" { X.n * 10 };
    }
    assert_eq!(G::parse_s("1x2x").unwrap(), [10, 20]);
}

#[test]
fn where_goes_with_left_recursion_and_common_prefixes() {
    sdt::translator! {
        grammar G;
        pub L(n: u32) -> u32
            = L1 X "+" where { L.val = L1.val + X.val; X.n = L1.val; L1.n = L.n }
            | L2 X "*" where { L2.n = L.n; X.n = L2.val; L.val = L2.val * X.val }
            | () where { L.val = L.n };
        X(n: u32) -> u32 = "x" { X.n + 1 };
    }
    assert_eq!(G::parse_l("x+x*", 1).unwrap(), 12);
}

#[test]
fn a_let_passes_one_above_it_that_waits_for_it() {
    sdt::translator! {
        grammar G(log: &mut String);
        pub S -> u32 = "a" where {
            let doubled = 2 * S.val;
            let base = 3;
            S.val = base + 1;
            log.push_str(&doubled.to_string());
            log.push('.');
        };
    }
    assert_eq!(crate::logged(|log| G::parse_s("a", log)), "8.");
}
