//! The text before a token.

#[test]
fn the_gap_holds_comments_and_line_ends() {
    sdt::translator! {
        grammar G;
        skip r"\s+";
        skip r"#[^\n]*";
        token id = r"[a-z]+";
        pub File -> Vec<(&str, usize)> = Line* { Line.val };
        Line -> (&str, usize) = id (if { !next.gap.contains('\n') } word:id)* { (Line.gap.trim(), word.text.len()) };
    }
    let lines = G::parse_file("\u{feff}# first\na b c\nd # second\n e f").unwrap();
    assert_eq!(lines, [("# first", 2), ("", 0), ("# second", 1)]);
}

#[test]
fn the_head_each_occurrence_and_each_labelled_group_have_one() {
    macro_rules! grammar {
        ($name:ident $($option:tt)*) => {
            sdt::translator! {
                grammar $name;
                $($option)*
                skip r"[0-9]+";
                pub S -> [String; 5] = List group:("b" c:"c") Nothing each:"d"* {
                    [S.gap, group.gap, c.gap, Nothing.gap, &(each.gap.join(",") + "/" + &List.val)].map(str::to_owned)
                };
                List -> String = List1 last:"a" { format!("{}{}{}", List1.val, List.gap, last.gap) } | "a" { List.gap.into() };
                Nothing = ();
            }
            assert_eq!($name::parse_s("1a2a3b4c5dd6d7").unwrap(), ["1", "3", "4", "", "5,,6/112"]);
        };
    }
    grammar!(OnePass);
    grammar!(TwoPass #![two_pass]);
}

#[test]
fn at_the_end_of_input_it_is_the_trailing_text() {
    sdt::translator! {
        grammar G;
        skip r"\s+";
        pub S -> bool = "a" end:(if { next.gap.ends_with('\n') } () { true } | () { false }) { end.val };
    }
    assert_eq!(["a \n", "a\n ", "a"].map(|input| G::parse_s(input).unwrap()), [true, false, false]);
}

#[test]
fn another_lexer_has_gaps_too() {
    sdt::translator! {
        grammar G;
        extern u8 { word = 0; }
        pub S -> Vec<&str> = (if { next.gap != "!" } word)* rest:word* { [word.gap, vec!["/"], rest.gap].concat() };
    }
    let tokens = [4..5, 7..8, 9..10].map(|span| (Ok::<_, ()>(0), span));
    assert_eq!(G::parse_s("\u{feff} a, b!c", tokens).unwrap(), [" ", ", ", "/", "!"]);
}

#[test]
fn a_declared_attribute_or_a_parameter_called_next_keeps_its_own() {
    #[derive(Clone, Copy)]
    struct Next {
        gap: u8,
    }
    sdt::translator! {
        grammar G(next: Next);
        pub S -> u8 = if { next.gap > 0 } Item { Item.gap } | "a" { 0 };
        Item -> (gap: u8) = "a" { 7 };
    }
    assert_eq!([1, 0].map(|gap| G::parse_s("a", Next { gap }).unwrap()), [7, 0]);
}
