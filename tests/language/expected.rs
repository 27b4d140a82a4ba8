//! `#[expected]`: names for what could have come.

/// What an error expects, as one text.
#[track_caller]
fn expected<T: std::fmt::Debug>(result: Result<T, sdt::Error>) -> String {
    result.unwrap_err().expected().join(", ")
}

#[test]
fn rules_tokens_and_tables_have_names() {
    sdt::translator! {
        grammar G;
        skip r"\s+";
        #[expected("a name")] token id = r"[a-z]+";
        token num = r"[0-9]+";
        #[expected("an operator")] precedence E { left "+" "-"; left "*" "/"; prefix "-"; }
        pub S = "let" id "=" E ";";
        #[expected("an expression")] E = E1 ("+" | "-") E2 | E1 ("*" | "/") E2 | "-" E1 | "(" E1 ")" | id | num;
    }
    let message = |input| G::parse_s(input).unwrap_err().to_string();
    assert_eq!(message("let x = ;"), r#"1:9: expected an expression, found ";""#);
    assert_eq!(message("let x = 1 + ;"), r#"1:13: expected an expression, found ";""#);
    assert_eq!(message("let x = 1 2;"), r#"1:11: expected ";" or an operator, found "2""#);
    assert_eq!(message("let x = (1 * 2;"), r#"1:15: expected ")" or an operator, found ";""#);
    assert_eq!(message("let = 1;"), r#"1:5: expected a name, found "=""#);
    let rendered = G::parse_s("let let").unwrap_err().render("input", "let let");
    assert!(rendered.ends_with("though it also fits a name: a literal beats a pattern"), "{rendered}");
}

#[test]
fn the_outermost_name_counts_and_other_ways_stay() {
    sdt::translator! {
        grammar G;
        token id = r"[a-z]";
        pub S = "!" Statement | "?" (Value ";" | id ":") | "#" (Value "." | Label ",");
        #[expected("a statement")] Statement = Value ";" | "{" "}";
        #[expected("a value")] Value = id | "0";
        #[expected("a label")] Label = id | "@";
    }
    assert_eq!(expected(G::parse_s("!")), "a statement");
    assert_eq!(expected(G::parse_s("?")), "a value, id");
    assert_eq!(expected(G::parse_s("#")), "a label, a value, id");
}

#[test]
fn a_name_holds_only_at_the_start_of_its_rule() {
    sdt::translator! {
        grammar G;
        pub S = Modifiers Call ";";
        #[expected("a modifier")] Modifiers = "p"? "s"?;
        #[expected("a call")] Call = Target "(" Target? ")";
        Target = "f" | "g";
    }
    assert_eq!(expected(G::parse_s("")), "a call, a modifier");
    assert_eq!(expected(G::parse_s("p")), r#""s", a call"#);
    assert_eq!(expected(G::parse_s("psf(")), r#"")", "f", "g""#);
}

#[test]
fn what_follows_an_empty_named_rule_keeps_its_own_name() {
    sdt::translator! {
        grammar G;
        pub S = Outer "a";
        pub T = Items "a";
        #[expected("outer")] Outer = Items "b"?;
        #[expected("an item")] Items = "i" Items1 | ();
    }
    assert_eq!(expected(G::parse_s("")), r#""a", outer"#);
    assert_eq!(expected(G::parse_s("i")), r#""a", "b", an item"#);
    assert_eq!(expected(G::parse_t("ii")), r#""a", an item"#);
}

#[test]
fn ways_that_meet_only_at_run_time_count_too() {
    sdt::translator! {
        grammar G;
        #[expected("a letter")] token x = "x";
        pub S = "1" Head x "." | "2" Head "z";
        Head = "h" (Argument)?;
        #[expected("an argument")] Argument = x "!" | "y";
    }
    assert_eq!(expected(G::parse_s("1h")), "a letter, an argument");
    assert_eq!(expected(G::parse_s("2h")), r#""z", an argument"#);
}

#[test]
fn a_table_names_only_what_comes_as_its_operator() {
    sdt::translator! {
        grammar G;
        #[expected("an operator")] precedence E { none "<"; left "-"; left apply; postfix "!"; }
        pub S = E;
        pub Range = E "<" "<";
        #[expected("an operand")] E = E1 "<" E2 | E1 "-" E2 | #[level(apply)] E1 E2 | E1 "!" | "n";
    }
    assert_eq!(expected(G::parse_s("n?")), "an operand, an operator, end of input");
    assert_eq!(expected(G::parse_range("n?")), r#""<", an operand, an operator"#);
}

#[test]
fn a_forbidden_level_takes_its_name_along() {
    sdt::translator! {
        grammar G;
        #[expected("a comparison")] precedence E { none "<" "="; }
        pub E = E1 ("<" | "=") E2 | "n";
    }
    assert_eq!(expected(G::parse_e("nn")), "a comparison, end of input");
    assert_eq!(expected(G::parse_e("n<n=n")), "end of input");
}

#[test]
fn lookahead_trials_and_searches_use_names() {
    macro_rules! grammar {
        ($name:ident, $(#![$option:meta])? , $(#[$attribute:ident])?, $($start:tt)*) => {
            sdt::translator! {
                grammar $name;
                $(#![$option])?
                $(#[$attribute])? pub S = A Type ";" | B Value ".";
                A = $($start)*;
                B = $($start)*;
                #[expected("a type")] Type = "t" | "u";
                #[expected("a value")] Value = "v" | "w";
            }
        };
    }
    grammar!(Ahead, , , "a");
    grammar!(Tried, , #[backtrack], "a"+);
    grammar!(Searched, , #[search], "a"+);
    assert_eq!(expected(Ahead::parse_s("a")), "a type, a value");
    assert_eq!(expected(Tried::parse_s("aaaaa")), r#""a", a type, a value"#);
    assert_eq!(expected(Searched::parse_s("aaaaa")), r#""a", a type, a value"#);
}

#[test]
fn recovery_uses_names() {
    sdt::translator! {
        grammar G;
        pub S = Statement* End;
        #[expected("a statement")] Statement = ("a" | "b") ";" | error ";";
        #[expected("the end")] End = "." | "!";
    }
    let errors = G::recover_s("a;?;b;.").errors;
    assert_eq!(errors.len(), 1);
    assert_eq!(errors[0].expected(), ["a statement", "the end"]);
}

#[test]
fn the_rules_of_a_cycle_have_their_names() {
    sdt::translator! {
        grammar G;
        #![two_pass]
        pub Expression = Access "()" | "n";
        #[expected("a place")] Access = Expression "." | "x" | "y";
    }
    assert_eq!(expected(G::parse_expression("")), r#""n", a place"#);
}

#[test]
fn each_instance_and_each_token_of_another_lexer_has_its_name() {
    sdt::translator! {
        grammar G;
        extern char { #[expected("a digit")] digit = '0'..='9'; "[" = '['; "]" = ']'; }
        pub S = List<digit>;
        #[expected("a list")] List<X> = "[" X* "]";
    }
    let tokens = |text: &'static str| text.char_indices().map(|(at, letter)| (Ok::<_, ()>(letter), at..at + 1));
    assert_eq!(expected(G::parse_s("", tokens(""))), "a list");
    assert_eq!(expected(G::parse_s("[", tokens("["))), r#""]", a digit"#);
}
