//! `#![repair]` beside the other parts of the language.

use crate::describe;

/// The value, then each error.
fn outcome<T: std::fmt::Debug>(recovered: sdt::Recovered<T>) -> String {
    let errors: Vec<_> = recovered.errors.iter().map(describe).collect();
    format!("{:?} | {}", recovered.value, errors.join(" | "))
}

#[test]
fn levels_hold_and_do_not_chain() {
    sdt::translator! {
        grammar G;
        #![repair]
        precedence E { none "<"; left "+"; left apply; }
        pub E -> String
            = E1 "<" E2 { format!("({}<{})", E1.val, E2.val) }
            | E1 "+" E2 { format!("({}+{})", E1.val, E2.val) }
            | #[level(apply)] E1 E2 { format!("({} {})", E1.val, E2.val) }
            | "n" { "n".into() }
            | error { "?".into() };
    }
    assert_eq!(G::recover_e("nn+<n+nnn").value.unwrap(), "(((n n)+?)<(n+((n n) n)))");
    assert_eq!(outcome(G::recover_e("n<n<n")), r#"Some("(n<(n n))") | syntax 3..4: "+" "n" end of input"#);
}

#[test]
fn lookahead_searches_and_greedy_choose_as_on_valid_input() {
    sdt::translator! {
        grammar G;
        #![repair]
        pub S -> String = Statement* { Statement.val.concat() };
        #[greedy("e")]
        Statement -> String
            = "i" Statement1 ("e" Statement2)? { format!("[{}|{}]", Statement1.val, Statement2.val.unwrap_or_default()) }
            | Phrase ";" { Phrase.val.into() };
        #[search] Phrase -> &str = Names "=" { "assign " } | Values "!" { "call " };
        Names = "x"+;
        Values = "x"+;
    }
    assert_eq!(G::recover_s("$iixxxxx=;exxxxx!x=;").value.unwrap(), "[[assign |call ]|]assign ");
}

#[test]
fn cycles_and_visits_walk_the_mended_tokens() {
    sdt::translator! {
        grammar G;
        #![repair]
        #![multi_pass]
        token digit = r"[0-9]";
        pub S -> String = List "." where { List.total = List.count; S.val = List.text1 };
        List(total: usize) -> (count: usize, text1: String)
            = Longer where { Longer.total = List.total; List.count = Longer.count; List.text1 = Longer.text1 }
            | Item where { Item.total = List.total; List.count = 1; List.text1 = Item.val };
        Longer(total: usize) -> (count: usize, text1: String) = List comma:"," Item where {
            List.total = Longer.total;
            Item.total = Longer.total;
            Longer.count = List.count + 1;
            Longer.text1 = format!("{}{}{}", List.text1, comma.text, Item.val)
        };
        Item(total: usize) -> String = digit { format!("{}/{}", digit.text, Item.total) } | error { "?".into() };
    }
    assert_eq!(G::recover_s("12,3,4,,5,6").value.unwrap(), "1/7,2/7,3/7,4/7,?,5/7,6/7");
}

#[test]
fn guards_see_the_mended_tokens() {
    sdt::translator! {
        grammar G(strict: bool);
        #![repair]
        skip r"\s+";
        token word = r"[a-z]+";
        pub S -> Vec<&str> = (Item ";")* { Item.val };
        Item -> &str
            = if { next.text.as_bytes()[0] == b'k' } word ":" word1 { "keyed" }
            | if { !strict } "?" { "loose" }
            | word { "plain" };
    }
    assert_eq!(outcome(G::recover_s("k v; a; ?;", false)), r#"Some(["keyed", "plain", "loose"]) | syntax 2..3: ":""#);
    assert_eq!(G::recover_s("a; a; ? a; a;", true).value.unwrap(), ["plain"; 4]);
    // A guard is never asked about a token that has no text.
    assert_eq!(G::recover_s(": v; a; a;", true).errors.len(), 1);
}

#[test]
fn a_guard_that_fails_ends_the_repair() {
    sdt::translator! {
        grammar G;
        #![repair]
        skip r"\s+";
        token num = r"[0-9]+";
        pub S -> usize = (Item ";")* { Item.span.len() };
        Item
            = if { if next.text == "0" { report!(next.span, "zero"); } next.text.parse::<u8>()? < 10 } num
            | num "!";
    }
    assert_eq!(
        outcome(G::recover_s("0; 1 2; 3; 0;")),
        r#"Some(5) | action 0..1: zero | syntax 5..6: ";" | action 11..12: zero"#
    );
    assert_eq!(
        outcome(G::recover_s("1 2; 3; 4; 300; 5; 6 7;")),
        r#"None | syntax 2..3: ";" | action 10..10: number too large to fit in target type"#
    );
}

#[test]
fn guards_that_allow_nothing_end_it_too() {
    sdt::translator! {
        grammar G;
        #![repair]
        pub S = "a" (if { false } "b");
    }
    assert_eq!(outcome(G::recover_s("a")), r#"None | syntax 1..1: "b""#);
}

#[test]
fn tokens_are_scanned_once() {
    sdt::translator! {
        grammar G;
        #![repair]
        skip r" +";
        token id = r"[a-z]+";
        token big = id if { next.text.len() > 3 };
        #[push(inner)] token "<";
        #[mode(inner)] token words = r"[^>]+";
        #[mode(inner)] #[pop] token ">";
        #[scan(|_, rest: &str| rest.find('.').map(|at| at + 1).ok_or("no full stop"))] token remark = "#";
        pub S -> Vec<&str> = (item:(id | big "!" | "<" words ">" | "=" remark) ";")* { item.text };
    }
    // The dropped `<` still starts the mode in which the rest is one token.
    assert_eq!(outcome(G::recover_s("a; b; < c; d;")), r#"Some(["a", "b", "< c; d;"]) | syntax 13..13: ">""#);
    assert_eq!(
        G::recover_s("a b; long; c; d;").errors.iter().map(describe).next_back().unwrap(),
        r#"syntax 9..10: "!""#
    );
    let errors = G::recover_s("a b; c; d; # e; f;").errors;
    assert_eq!(errors[1].to_string(), "1:12: no full stop");
    // The rest of such a literal cannot be made up.
    assert_eq!(G::recover_s("a; =; b; c;").value, None);
}

#[test]
fn another_lexers_tokens_keep_their_values() {
    sdt::translator! {
        grammar G;
        #![repair]
        extern char { error = &str; digit -> u32 = digit @ '0'..='9' => digit as u32 - 48; "," = ','; }
        pub S -> Vec<u32> = digit ++ "," { digit.val };
    }
    let input = "12,3,4?,5,6x,7";
    let lexed = |(at, letter)| (if letter == '?' { Err("what?") } else { Ok(letter) }, at..at + 1);
    let recovered = G::recover_s(input, input.char_indices().map(lexed));
    assert_eq!(recovered.value.unwrap(), [1, 2, 3, 4, 5, 6, 7]);
    let messages: Vec<_> = recovered.errors.iter().map(ToString::to_string).collect();
    assert_eq!(messages[1..], ["1:7: what?", r#"1:12: expected "," or end of input, found "x""#]);
}

#[test]
fn a_generic_grammar_traces_and_repairs() {
    sdt::translator! {
        grammar G<T: Clone>(unit: &T);
        #![repair]
        #![trace]
        pub S -> Vec<T> = List<Unit> { List.val };
        List<X> -> Vec<T> = "[" X ** "," "]" { X.val };
        Unit -> T = "u" { unit.clone() };
    }
    assert_eq!(G::recover_s("[uu,u", &7).value.unwrap(), [7, 7, 7]);
    assert!(G::trace_s("[u", &7).0.is_err());
}

#[test]
fn a_later_error_knows_the_levels_of_a_cycle() {
    sdt::translator! {
        grammar G;
        #![repair]
        precedence E { left "+"; none "<"; }
        pub E = Test | E1 "+" E2 | "n";
        Test = E "<" "t";
    }
    let errors = G::recover_e("?n+n+n<tn+n+n").errors;
    assert_eq!(describe(&errors[1]), r#"syntax 8..9: "+" end of input"#);
}
