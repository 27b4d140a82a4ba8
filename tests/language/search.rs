//! Which way a search takes.

use std::cell::Cell;

use crate::{describe, fault, logged};

#[test]
fn a_way_that_matches_but_leads_nowhere_is_not_taken() {
    sdt::translator! {
        grammar G;
        skip " ";
        token id = r"[a-z]+";
        pub S -> &str = "for" Head "in" Expr { Head.val } | "x" Head "{" "}" { Head.val };
        #[search] Head -> &str = Expr { "expression" } | Pattern { "pattern" };
        Expr = id ++ ".";
        Pattern = id ++ "." "{" id "}";
    }
    assert_eq!(G::parse_s("for a.b { c } in d").unwrap(), "pattern");
    assert_eq!(G::parse_s("for a.b in d").unwrap(), "expression");
    assert_eq!(G::parse_s("x a.b { }").unwrap(), "expression");
    assert_eq!(G::parse_s("x a.b { c } { }").unwrap(), "pattern");
}

#[test]
fn a_choice_knows_its_caller() {
    sdt::translator! {
        grammar G;
        #![search]
        pub S -> usize = "x" A "a" { A.val } | "y" A { A.val };
        A -> usize = "a" { 1 } | () { 0 };
    }
    assert_eq!(["xa", "xaa", "y", "ya"].map(|input| G::parse_s(input).unwrap()), [0, 1, 0, 1]);
}

#[test]
fn palindromes_run_each_action_once_and_in_order() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![search]
        pub P(depth: usize)
            = "a" { log.push('<'); P1.depth = P.depth + 1 } P1 "a" { log.push('>') }
            | "b" { log.push('['); P1.depth = P.depth + 1 } P1 "b" { log.push(']') }
            | () { log.push_str(&P.depth.to_string()) };
    }
    let mut log = String::new();
    G::parse_p("aabbaaaabbaa", &mut log, 0).unwrap();
    assert_eq!(log, "<<[[<<6>>]]>>");
}

#[test]
fn a_list_leaves_what_comes_after_it() {
    sdt::translator! {
        grammar G;
        #![search]
        skip " ";
        token id = r"[a-z]+";
        pub Block -> (usize, bool) = "{" Stmt* Expr? "}" { (Stmt.text.len(), Expr.text.is_some()) };
        Stmt = Path ";" | Block;
        Expr = Path | Block;
        Path = id ++ ".";
    }
    assert_eq!(G::parse_block("{ a.b.c; d.e.f }").unwrap(), (1, true));
    // Ambiguous: going on comes before stopping.
    assert_eq!(G::parse_block("{ a; { b } }").unwrap(), (2, false));
}

#[test]
fn errors_are_exact_and_recovery_works_inside() {
    sdt::translator! {
        grammar G;
        #![lookahead = 1]
        skip " ";
        token id = r"[a-z]+";
        pub P -> Vec<&str> = S* { S.val };
        #[search] S -> &str = Assign { "assign" } | Call { "call" } | error ";" { "?" };
        Assign = Path "=" id ";";
        Call = Path "{" S* "}";
        Path = id ++ ".";
    }
    let error = G::parse_p("a.b.c d").unwrap_err();
    assert_eq!((error.span().start, error.expected()), (6, &[r#"".""#, r#""=""#, r#""{""#][..]));
    let recovered = G::recover_p("a.b.c { x = y; z = ; w = v; } k = l;");
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["call", "assign"], 1));
}

#[test]
fn the_same_tokens_are_decided_anew_for_each_caller() {
    sdt::translator! {
        grammar G;
        #![search]
        #![lookahead = 1]
        pub All -> Vec<usize> = S* { S.val };
        S -> usize = "x" A "a" ";" { A.val } | "y" A ";" { A.val };
        A -> usize = "a" { 1 } | () { 0 };
    }
    assert_eq!(G::parse_all("xa;ya;xa;xaa;ya;").unwrap(), [0, 1, 0, 1, 1]);
}

#[test]
fn alternatives_stand_in_written_order_and_a_shared_prefix_comes_first() {
    sdt::translator! {
        grammar G;
        #![search]
        pub Inner -> String = "i" Inner1 ("e" Inner2)? { format!("({}{})", Inner1.val, Inner2.val.unwrap_or_default()) } | X;
        pub Outer -> String
            = "i" Outer1 { format!("({})", Outer1.val) }
            | "i" Outer1 "e" Outer2 { format!("({}{})", Outer1.val, Outer2.val) }
            | X;
        X -> String = "x" { "x".into() };
        pub Shared -> usize = Run "!" { 0 } | Other "b" { 1 } | Run "b" { 2 };
        Run = "a"+;
        Other = "a"+;
    }
    assert_eq!(G::parse_inner("iixex").unwrap(), "((xx))");
    assert_eq!(G::parse_outer("iixex").unwrap(), "((x)x)");
    assert_eq!(G::parse_outer("iiixexex").unwrap(), "(((x)x)x)");
    assert_eq!(G::parse_shared("aaaab").unwrap(), 2);
}

#[test]
fn a_declaration_comes_before_the_search() {
    sdt::translator! {
        grammar G;
        #![search]
        precedence E { left "-"; }
        #[greedy("e")]
        pub S -> String = "i" S1 { format!("({})", S1.val) } | "i" S1 "e" S2 { format!("({}{})", S1.val, S2.val) } | E;
        E -> String = E1 "-" E2 { format!("[{}-{}]", E1.val, E2.val) } | "x" { "x".into() };
    }
    assert_eq!(G::parse_s("iixex-x-x").unwrap(), "((x[[x-x]-x]))");
}

#[test]
fn where_no_way_gets_through_the_actions_of_the_furthest_run() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![search]
        #![lookahead = 1]
        pub S = { log.push('1') } A "x" | { log.push('2') } A "y" "y" | { log.push('3') } A "y" "z";
        A = "a"+;
    }
    let mut log = String::new();
    assert_eq!(fault(G::parse_s("aayx", &mut log)), r#"syntax 3..4: "y" "z""#);
    assert_eq!(fault(G::parse_s("aa@", &mut log)), r#"lexical 2..3: "a" "x" "y""#);
    assert_eq!(log, "21");
}

#[test]
fn a_guard_that_reads_only_next_is_asked_ahead() {
    sdt::translator! {
        grammar G;
        #![search]
        skip " ";
        token id = r"[a-z]+";
        pub All -> Vec<&str> = S* { S.val };
        S -> &str = Names Word ";" { "word" } | Path id ";" { "other" };
        Names = id ++ ".";
        Path = id ++ ".";
        Word = if { next.text == "async" } id;
    }
    assert_eq!(G::parse_all("a.b.c async; a.b.c d; a.b.c async;").unwrap(), ["word", "other", "word"]);
}

#[test]
fn another_guard_is_only_asked_ahead_under_two_passes() {
    macro_rules! grammar {
        ($name:ident $($option:tt)*) => {
            sdt::translator! {
                grammar $name(is_on: bool, asked: &Cell<usize>);
                #![search]
                $($option)*
                pub S -> usize = A Word { 1 } | B "w" { 2 };
                A = "a"+;
                B = "a"+;
                Word = if { asked.set(asked.get() + 1); is_on } "w";
            }
        };
    }
    grammar!(OnePass);
    grammar!(TwoPass #![two_pass]);
    let asked = Cell::new(0);
    assert_eq!((OnePass::parse_s("aaaaw", true, &asked).unwrap(), asked.get()), (1, 1));
    assert!(fault(OnePass::parse_s("aaaaw", false, &asked)).starts_with("syntax 4..5"));
    assert_eq!([true, false].map(|is_on| TwoPass::parse_s("aaaaw", is_on, &asked).unwrap()), [1, 2]);
}

#[test]
fn it_looks_through_modes_and_runs_no_action_of_a_token() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![search]
        skip " ";
        token id = r"[a-z]+" { log.push_str(id.text) };
        #[push(quoted)] token "<";
        #[mode(quoted)] #[pop] token ">";
        #[mode(quoted)] token chunk = r"[^>]+" { log.push_str(chunk.text) };
        pub S = ({ log.push('?') } Question | { log.push('!') } Order)*;
        Question = (id | "<" chunk ">")+ "?";
        Order = (id | "<" chunk ">")+ "!";
    }
    assert_eq!(logged(|log| G::parse_s("a <b? > c! <d!> e f? a <b? > c!", log)), "!ab? c?d!ef!ab? c");
}

#[test]
fn it_looks_ahead_in_the_tokens_of_another_lexer() {
    enum Tok {
        Num(crate::Unique),
        Sum,
        Count,
    }
    sdt::translator! {
        grammar G<T> where T: From<u32>;
        #![search]
        extern Tok { num -> crate::Unique = Tok::Num(value) => value; "+" = Tok::Sum; "#" = Tok::Count; }
        pub All -> Vec<T> = each:(Sum { Sum.val.into() } | Count { Count.val.into() })* { each.val };
        Sum -> u32 = num+ "+" { num.val.iter().map(|it| it.0).sum() };
        Count -> u32 = num+ "#" { num.val.len().try_into()? };
    }
    let lex = |input: &'static str| {
        input.char_indices().map(|(at, it)| {
            let other = if it == '+' { Tok::Sum } else { Tok::Count };
            (Ok::<_, ()>(it.to_digit(10).map_or(other, |it| Tok::Num(crate::Unique(it)))), at..at + 1)
        })
    };
    assert_eq!(G::parse_all::<u64>("12345+12345#9999+", lex("12345+12345#9999+")).unwrap(), [15, 5, 36]);
    assert_eq!(fault(G::parse_all::<u64>("12345", lex("12345"))), r##"syntax 5..5: "#" "+" num"##);
}

#[test]
fn each_search_after_an_error_starts_afresh() {
    sdt::translator! {
        grammar G;
        #![search]
        #![lookahead = 1]
        pub P -> String = S* { S.val.into_iter().collect() };
        S -> char = A "x" ";" { 'x' } | B "y" ";" { 'y' } | error ";" { '?' };
        A = "a"+;
        B = "a"+;
    }
    let recovered = G::recover_p("aay;aa;aax;aaya;aa@x;aay;");
    assert_eq!(recovered.value.unwrap(), "y?x??y");
    let errors: Vec<_> = recovered.errors.iter().map(describe).collect();
    assert_eq!(errors, [r#"syntax 6..7: "a" "x" "y""#, r#"syntax 14..15: ";""#, r#"lexical 18..19: "a" "x" "y""#]);
}

#[test]
fn a_trace_has_only_the_way_that_is_taken() {
    sdt::translator! {
        grammar G;
        #![search]
        #![trace]
        pub S = Wrong "x" | Right "y";
        Wrong = "a"+;
        Right = "a"+;
    }
    let (result, tree) = G::trace_s("aaaay");
    assert!(result.is_ok() && tree.to_string().contains("Right") && !tree.to_string().contains("Wrong"), "{tree}");
}

#[test]
fn a_precedent_holds_only_in_the_callers_that_have_settled_it() {
    sdt::translator! {
        grammar G;
        #![search]
        #![lookahead = 1]
        pub P -> String = S* { S.val.into_iter().collect() };
        S -> char = "x" Outer "a" ";" { Outer.val } | "y" Outer ";" { Outer.val };
        Outer -> char = A "b"? { A.val };
        A -> char = "a" { '1' } | () { '0' };
    }
    // The same tokens come in the same first caller, and only the second tells.
    assert_eq!(G::parse_p("xa;ya;xa;ya;xaa;y;xa;").unwrap(), "0101100");
    assert_eq!(fault(G::parse_p("xaa;xaa;yaa;")), r#"syntax 10..11: ";" "b""#);
}

#[test]
fn a_precedent_holds_only_for_the_tokens_that_a_shared_call_has_looked_at() {
    sdt::translator! {
        grammar G;
        #![search]
        pub P -> String = S* { S.val.into_iter().collect() };
        S -> char = Inner "." { Inner.val } | Twin "!" { '!' };
        Twin = Inner;
        Inner -> char = Run "b" "c" "d" { 'd' } | Short "b" "c" "e" { 'e' };
        Run = "a"+ (B "c" "e" "e")?;
        Short = "a"+;
        B = "b";
    }
    assert_eq!(G::parse_p("aaabcd.aaabce.aaabceebcd.aaabce!aaabce.aaabcd.").unwrap(), "ded!ed");
}
