//! Rules with parameters: each instance behaves as if it were written out.

use crate::{describe, fault, logged};

#[test]
fn generic_rules_nest() {
    sdt::translator! {
        grammar G;
        skip " ";
        token id = r"[a-z]+";
        token num -> i64 = r"[0-9]+" { num.text.parse()? };
        Parens<X> -> X = "(" X ")" { X.val };
        Spanned<X> -> (X, sdt::Span) = X { (X.val, X.span) };
        List<X, Sep> -> Vec<X> = X ** Sep { X.val };
        Name -> &str = id { id.text };
        pub Call -> (names: Vec<&str>, arguments: Vec<(i64, sdt::Span)>)
            = Parens1<List<Name, ".">> arguments:Parens<List<Spanned<num>, ",">>
              { Call.names = Parens1.val; Call.arguments = arguments.val };
    }
    let (names, arguments) = G::parse_call("(a.b)(7, 42)").unwrap();
    assert_eq!((names, arguments), (vec!["a", "b"], vec![(7, (6..7).into()), (42, (9..11).into())]));
    assert_eq!(G::parse_call("(a,b)()").unwrap_err().expected(), [r#"")""#, r#"".""#]);
}

#[test]
fn one_generic_rule_makes_every_level() {
    sdt::translator! {
        grammar G;
        token digit -> i64 = r"[0-9]" { digit.text.parse()? };
        Level<Op, Next> -> i64 = Level1<Op, Next> Op Next { (Op.val)(Level1.val, Next.val) } | Next;
        Add -> fn(i64, i64) -> i64 = "+" { |a, b| a + b } | "-" { |a, b| a - b };
        Mul -> fn(i64, i64) -> i64 = "*" { |a, b| a * b };
        Atom -> i64 = digit | "(" Sum ")" { Sum.val };
        pub Sum -> i64 = Level<Add, Level<Mul, Atom>>;
    }
    assert_eq!(G::parse_sum("9-4-1+2*(3-1)").unwrap(), 8);
}

#[test]
fn a_generic_rule_may_be_recursive_and_may_swap_its_arguments() {
    sdt::translator! {
        grammar G;
        Alternate<A, B> -> usize = A Alternate1<B, A> { Alternate1.val + 1 } | () { 0 };
        Count<X> -> usize = Count1<X>? X { Count1.val.unwrap_or(0) + 1 };
        pub S -> (usize, usize) = Alternate<"a", "b"> Count<"c"> { (Alternate.val, Count.val) };
    }
    assert_eq!(G::parse_s("ababacc").unwrap(), (5, 2));
    assert_eq!(fault(G::parse_s("abb")), r#"syntax 2..3: "a" "c""#);
}

#[test]
fn a_parameter_hides_a_rule_and_takes_subscripts_and_labels() {
    sdt::translator! {
        grammar G;
        token digit -> u8 = r"[0-9]" { digit.text.parse()? };
        X -> u8 = "x" { 0 };
        Three<X> -> [X; 3] = X1 X2 last:X { [X1.val, X2.val, last.val] };
        Both<T, T1> -> (T, T1) = T T1 { (T.val, T1.val) };
        pub S -> ([u8; 3], u8) = Both<Three<digit>, X>;
    }
    assert_eq!(G::parse_s("123x").unwrap(), ([1, 2, 3], 0));
}

#[test]
fn an_argument_is_no_occurrence() {
    sdt::translator! {
        grammar G;
        token digit -> u8 = r"[0-9]" { digit.text.parse()? };
        Parens<X> -> X = "(" X ")" { X.val };
        pub E -> u8 = digit Parens<E>? { E.val = digit.val + Parens.val.unwrap_or(0) };
    }
    assert_eq!(G::parse_e("1(2(3))").unwrap(), 6);
}

#[test]
fn all_ways_to_write_a_token_give_one_instance() {
    sdt::translator! {
        grammar G;
        #![ignore_case]
        token plus -> u8 = "+" { 1 };
        Many<X> -> Vec<X> = X+ { X.val };
        pub S -> Vec<u8> = Many<"+"> "a" { Many.val } | Many<plus> "b" { Many.val } | Keys { Vec::new() };
        Keys = Many<"k"> "a" | Many<'K'> "b";
    }
    assert_eq!(G::parse_s("++a").unwrap(), [1, 1]);
    assert_eq!(G::parse_s("+b").unwrap(), [1]);
    assert!(G::parse_s("kKb").is_ok());
}

#[test]
fn a_table_and_the_attributes_of_a_rule_are_for_all_its_instances() {
    sdt::translator! {
        grammar G;
        token id = r"[a-z]";
        precedence Ops { left Low; right High; left pair; }
        Ops<Low, High> -> String
            = Ops1<Low, High> Low Ops2<Low, High> { format!("({}{}{})", Ops1.val, Low.text, Ops2.val) }
            | Ops1<Low, High> High Ops2<Low, High> { format!("({}{}{})", Ops1.val, High.text, Ops2.val) }
            | #[level(pair)] Ops1<Low, High> Ops2<Low, High> { format!("({}{})", Ops1.val, Ops2.val) }
            | id { id.text.into() };
        #[greedy(Else)]
        If<Then, Else> -> String = Then If1<Then, Else> (Else If2<Then, Else>)? {
            format!("[{}{}]", If1.val, If2.val.unwrap_or_default())
        } | id { id.text.into() };
        pub S -> [String; 3] = Ops1<"+", "*"> ";" Ops2<"*", "+"> ";" If<"?", ":"> { [Ops1.val, Ops2.val, If.val] };
    }
    assert_eq!(G::parse_s("a+b*cd;a+b*c;??a:b").unwrap(), ["(a+(b*(cd)))", "((a+b)*c)", "[[ab]]"]);
}

#[test]
fn a_parameter_may_close_an_error_alternative() {
    sdt::translator! {
        grammar G;
        token digit -> u8 = r"[0-9]" { digit.text.parse()? };
        Ended<X, End> -> Option<X> = X End { Some(X.val) } | error End { None };
        pub S -> Vec<Option<u8>> = Ended<digit, ";">* { Ended.val };
    }
    let recovered = G::recover_s("1;22;3;");
    assert_eq!(recovered.value.unwrap(), [Some(1), None, Some(3)]);
    assert_eq!(recovered.errors.iter().map(describe).collect::<Vec<_>>(), [r#"syntax 3..4: ";""#]);
}

#[test]
fn instances_take_part_in_searches_and_in_cycles_of_left_recursion() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![two_pass]
        #![search]
        Suffixed<X, Mark> = X Mark { log.push_str(Mark.text) };
        Mirror<X> = X Mirror1<X> X { log.push('m') } | ();
        pub E = Suffixed<E, "!"> | Suffixed<E, "?"> | "(" Mirror<"a"> ")";
    }
    assert_eq!(logged(|log| G::parse_e("(aaaa)?!", log)), "mm?!");
}

#[test]
fn a_tree_spells_an_instance_with_its_arguments() {
    sdt::translator! {
        grammar G;
        #![trace]
        List<X, Sep> = X ++ Sep;
        Parens<X> = "(" X ")";
        pub S = Parens<List<"a", ",">>;
    }
    let tree = G::trace_s("(a)").1.to_string();
    assert!(tree.contains(r#" Parens<List<"a", ",">>"#) && tree.contains(r#" List<"a", ",">"#), "{tree}");
}

#[test]
fn instances_whose_functions_would_have_one_name_stay_apart() {
    sdt::translator! {
        grammar G;
        P<X> -> X = X;
        P_A -> u8 = "0" { 0 };
        A -> u8 = "1" { 1 };
        pub S -> [u8; 2] = P<A> P_A P1<"é"> P2<"è"> P3<"\""> { [P.val, P_A.val] };
    }
    assert_eq!(G::parse_s("10éè\"").unwrap(), [1, 0]);
}
