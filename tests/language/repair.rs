//! `#![repair]`: which edits it makes, and what users see of them.

use crate::{describe, nested, on_a_small_stack};

sdt::translator! {
    grammar Script;
    #![repair]
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    #[expected("a name")] token id = r"[a-z]+";
    token num = r"[0-9]+";
    #[expected("an operator")] precedence E { left "+" "-"; left "*" "/"; prefix "-"; }

    pub Program -> String = Statement* { Statement.val.concat() };
    Statement -> String
        = "let" id "=" E ";" { format!("{}={};", id.text, E.val) }
        | "print" E end:";" { format!("{}{}", E.val, end.text) }
        | "fun" id "(" id1 ** "," ")" "{" Program "}" { format!("{}/{}[{}]", id.text, id1.text.len(), Program.val) };
    #[expected("an expression")]
    E -> String
        = E1 op:("+" | "-") E2 { format!("({}{}{})", E1.val, op.text, E2.val) }
        | E1 op:("*" | "/") E2 { format!("({}{}{})", E1.val, op.text, E2.val) }
        | "-" E1 { format!("-{}", E1.val) }
        | "(" E1 ")" { E1.val }
        | leaf:(id | num) { leaf.text.into() }
        | error { "?".into() };
}

/// The value and the number of errors, of which the first must be that of `parse_program`.
#[track_caller]
fn repaired(input: &str) -> (Option<String>, usize) {
    let recovered = Script::recover_program(input);
    let first = Script::parse_program(input).unwrap_err();
    assert_eq!(
        (describe(&recovered.errors[0]), recovered.errors[0].to_string()),
        (describe(&first), first.to_string())
    );
    assert_eq!(first.edits(), []);
    (recovered.value, recovered.errors.len())
}

fn edits(input: &str) -> Vec<(std::ops::Range<usize>, &'static str)> {
    let errors = Script::recover_program(input).errors;
    errors.iter().flat_map(sdt::Error::edits).map(|edit| (edit.span.range(), edit.text)).collect()
}

fn help(input: &str) -> Option<String> {
    let rendered = Script::recover_program(input).errors[0].render("input", input);
    Some(rendered.split_once("= help: ")?.1.to_owned())
}

#[test]
fn valid_input_has_no_error() {
    let recovered = Script::recover_program("let x = 1 + 2; print x;");
    assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some("x=(1+2);x;"), 0));
}

#[test]
fn one_mistake_is_one_error() {
    assert_eq!(repaired("print 1 print 2;"), (Some("1;2;".into()), 1));
    assert_eq!(repaired("let x = ; print x;"), (Some("x=?;x;".into()), 1));
    assert_eq!(repaired("let x = 1 $ ; print x;"), (Some("x=1;x;".into()), 1));
    assert_eq!(repaired("fun f() { print 1;"), (Some("f/0[1;]".into()), 1));
    assert_eq!(repaired("fun f(a, b { print a; } print 2;"), (Some("f/2[a;]2;".into()), 1));
    assert_eq!(repaired("fun f(a b) { let x = 1; print x; }"), (Some("f/2[x=1;x;]".into()), 1));
    assert_eq!(repaired("print 1 print 2; let y 3; print 4;"), (Some("1;2;y=3;4;".into()), 2));
}

#[test]
fn a_repair_may_start_before_the_error() {
    assert_eq!(repaired("let f() { print 1; }"), (Some("f/0[1;]".into()), 1));
    assert_eq!(edits("let f() { print 1; }"), [(0..0, "fun"), (0..3, "")]);
}

#[test]
fn the_repair_that_gets_furthest_wins() {
    // To insert an operator would do as well for the next three tokens.
    assert_eq!(edits("print (1 + 2 ( - 3 + 4) * 5;"), [(13..14, "")]);
    assert_eq!(edits("fun f() print 1; print 2; } print 3;"), [(7..7, "{")]);
}

#[test]
fn later_errors_are_as_exact_as_the_first() {
    let errors = Script::recover_program("print 1 print 2; let = 3; print 4 + 5 5; print 6; ? print 7; print (").errors;
    let messages: Vec<_> = errors.iter().map(ToString::to_string).collect();
    assert_eq!(
        messages,
        [
            r#"1:9: expected ";" or an operator, found "print""#,
            r#"1:22: expected a name, found "=""#,
            r#"1:39: expected ";" or an operator, found "5""#,
            r#"1:51: expected "fun", "let", "print" or end of input, found "?""#,
            "1:69: expected an expression, found end of input",
        ]
    );
    assert!(matches!(errors[3].kind(), sdt::ErrorKind::Lexical));
    assert_eq!(errors.iter().map(sdt::Error::is_incomplete).collect::<Vec<_>>(), [false, false, false, false, true]);
}

#[test]
fn no_action_sees_a_made_up_name() {
    assert_eq!(repaired("let = 1 + 2 * 3; print 1 print 2;"), (None, 2));
    assert_eq!(edits("let = 1 + 2 * 3; print 1 print 2;"), [(24..24, ";")]);
}

#[test]
fn the_repair_is_shown() {
    assert_eq!(edits("print 1 print 2;"), [(7..7, ";")]);
    assert_eq!(help("print 1 print 2;").unwrap(), r#"insert ";" at 1:8"#);
    assert_eq!(help("print 1 $\u{7};").unwrap(), r#"remove "$\u{7}" at 1:9"#);
    assert_eq!(help("let x\n* 1;").unwrap(), r#"replace "*" with "=" at 2:1"#);
    assert_eq!(help("print (1 print 2;").unwrap(), r#"insert ") ;" at 1:9"#);
    assert_eq!((help("let x = ;"), edits("let x = ;")), (None, vec![]));
}

#[test]
fn what_is_open_at_the_end_is_closed() {
    assert_eq!(repaired("fun f() { fun g() { print (((((1 +"), (Some("f/0[g/0[(1+?);]]".into()), 1));
}

#[test]
fn a_stretch_of_nonsense_is_dropped_with_its_brackets_in_pairs() {
    let around = |nonsense| repaired(&format!("fun f() {{ print (1 {nonsense} print 2; }} print 3;"));
    let mended = (Some("f/0[1;2;]3;".into()), 1);
    assert_eq!(around("= = = = = = = = =);"), mended);
    assert_eq!(around("= = = = = = = = =;"), mended);
    assert_eq!(around("= = = = = = = { print 0; print 0; } = =);"), mended);
    assert_eq!(around("= = = = = = = ; print 0; print 0; = = =);"), mended);
    assert_eq!(around("= = = = = = = ) = = = = = = ;"), mended);
}

#[test]
fn it_stops_at_the_hundredth_error() {
    assert_eq!(repaired(&"print 1 + 2 + 3 ".repeat(99)), (Some("((1+2)+3);".repeat(99)), 99));
    assert_eq!(repaired(&"print 1 + 2 + 3 ".repeat(100)), (None, 100));
    assert_eq!(repaired(&"print 1 + 2 + 3 ".repeat(500)), (None, 100));
}

#[test]
fn nesting_is_limited_after_an_error_too() {
    on_a_small_stack(|| {
        assert_eq!(repaired(&format!("$ print {};", nested("(", "1", ")", 1000))), (Some("1;".into()), 1));
        let recovered = Script::recover_program(&format!("$ print {} 1 $ + 2 + 3", "(".repeat(20_000)));
        assert_eq!(recovered.value, None);
        assert_eq!(recovered.errors.iter().map(describe).skip(1).collect::<Vec<_>>(), ["too deep"]);
    });
}

#[test]
fn a_long_input_with_many_states_is_mended_to_its_end() {
    // Each line nests in another way, so the states that are no longer needed must be forgotten on the way.
    let line = |number: usize| {
        let openings: String = (0..16).map(|bit| if number >> bit & 1 == 1 { "-(" } else { "(1*" }).rev().collect();
        format!("print {openings}1{};", ")".repeat(16))
    };
    let input = format!("$ {} print 1", (0..20_000).map(|number| line(number * 40_503 % 65_536)).collect::<String>());
    let (value, errors) = repaired(&input);
    assert_eq!((value.unwrap().matches(';').count(), errors), (20_001, 2));
}

#[test]
fn an_inserted_literal_has_its_text_and_an_empty_span() {
    sdt::translator! {
        grammar G;
        #![repair]
        skip r"\s+";
        token semicolon -> usize = ";" { semicolon.text.len() };
        pub S -> String = open:"(" Word Nothing End Nothing1 Word1 Word2 Word3 {
            let spans = [open.span, Nothing.span, End.span, Nothing1.span].map(sdt::Span::range);
            let parts = Vec::from_iter([open.text, Nothing.text, End.text, Nothing1.text].into_iter().zip(spans));
            format!("{parts:?} {:?} {} {:?}", End.gap, End.val, Word1.gap)
        };
        End -> usize = semicolon;
        Nothing = ();
        Word = "w";
    }
    let value = |input| G::recover_s(input).value.unwrap();
    assert_eq!(value("(w  w w w"), r#"[("(", 0..1), ("", 2..2), (";", 2..2), ("", 2..2)] "" 1 "  ""#);
    assert_eq!(value("(ww w w"), r#"[("(", 0..1), ("", 2..2), (";", 2..2), ("", 2..2)] "" 1 """#);
    assert_eq!(value("\u{feff} w ; ? w w w"), r#"[("(", 3..3), ("", 5..5), (";", 6..7), ("", 7..7)] " " 1 " ""#);
}

#[test]
fn an_error_alternative_only_stands_in() {
    sdt::translator! {
        grammar G;
        #![repair]
        skip r"\s+";
        pub S -> Vec<String> = ("[" Item "]")* { Item.val };
        Item -> String = "a" { "a".into() } | error "]" { format!("?{:?}{:?}", Item.span.range(), Item.text) };
    }
    assert_eq!(G::recover_s("[a] [ ] [a]").value.unwrap(), ["a", r#"?5..5"""#, "a"]);
    assert_eq!(G::recover_s("[a] [a $] [a]").value.unwrap(), ["a", "a", "a"]);
}

#[test]
fn actions_run_once_and_report_after_the_syntax_errors() {
    sdt::translator! {
        grammar G(log: &mut String);
        #![repair]
        token digit = r"[0-9]";
        pub S = (digit { log.push_str(digit.text); if digit.text == "0" { report!(digit.span, "zero"); } } ";")*;
    }
    let mut log = String::new();
    let errors = G::recover_s("0;12;3;", &mut log).errors;
    assert_eq!(errors.iter().map(describe).collect::<Vec<_>>(), [r#"syntax 3..4: ";""#, "action 0..1: zero"]);
    assert_eq!(log, "0123");
}

#[test]
fn nesting_that_only_the_tree_shows_is_limited_too() {
    sdt::translator! {
        grammar G;
        #![repair]
        #![max_depth = 3]
        pub S = Open ")" | "x";
        Open = "(" S;
    }
    assert!(G::recover_s(&format!("?{}", nested("(", "x", ")", 3))).value.is_some());
    let errors = G::recover_s(&format!("?{}?", nested("(", "x", ")", 30))).errors;
    assert_eq!(errors.iter().map(describe).skip(1).collect::<Vec<_>>(), ["too deep"]);
}
