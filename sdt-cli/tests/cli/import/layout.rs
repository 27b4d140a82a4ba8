//! The output keeps the original's names, order, labels and comments.

use expect_test::{expect, expect_file};

use super::{combined, grammars_in, import, own_grammars};
use crate::support::File;

#[test]
fn whole_files_read_as_if_written_by_hand() {
    for name in ["hostile", "imports", "modes", "operators", "ties"] {
        let folder = own_grammars().join(name);
        expect_file![folder.join("imported.txt")].assert_eq(&import(&grammars_in(&folder), &[]).output);
    }
}

#[test]
fn comments_stay_where_they_stand() {
    let grammar = "/*\n * A licence.\n */\ngrammar my_language; // after the header\n
        /** Before a rule. */
        s : a=A /* inside */ b+=B # First
          // between alternatives
          | ( A   // in a group
            | B )* # Second
          | /* empty */ # Third
          ; // after a rule

        A : 'a' // in a token
          | 'A' // once more
          ;
        B : 'b'; // after a token
        // at the end";
    expect![[r#"
        /*
         * A licence.
         */

        sdt::translator! {
            pub grammar MyLanguage;
            #![search]

            // after the header

            /* Before a rule. */
            pub s
                = a:A /* inside */ b:B // #First
                // between alternatives
                | (
                    | A // in a group
                    | B
                  )* // #Second
                | (); /* empty */ // #Third
                // after a rule

            // in a token
            // once more
            token A = r"[aA]";
            token B = "b"; // after a token
            // at the end
        }
    "#]]
    .assert_eq(&File::new("g4", grammar).output("import", &[]));
}

#[test]
fn files_are_read_in_any_order_and_found_beside_the_parser() {
    let [lexer, parser] = ["Lexer", "Parser"].map(|part| own_grammars().join(format!("modes/Modes{part}.g4")));
    let both = import(&[lexer.clone(), parser.clone()], &[]);
    assert_eq!(import(&[parser.clone(), lexer.clone()], &[]), both);
    assert_eq!(import(&[parser], &[]), both);
    assert!(import(&[lexer], &[]).output.contains("pub tokens = any_token*;"));
    let folder = own_grammars().join("imports");
    assert_eq!(import(&[folder.join("Main.g4")], &[]), import(&grammars_in(&folder), &[]));
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    let grammar = std::fs::read_to_string(own_grammars().join("hostile/Hostile.g4")).unwrap();
    let imported = |text: &str| File::new("g4", text).output("import", &[]);
    assert_eq!(imported(&format!("\u{feff}{}", grammar.replace('\n', "\r\n"))), imported(&grammar));
    assert_eq!(imported(&grammar.replace('\n', "\r")), imported(&grammar));
}

#[test]
fn the_rules_that_end_in_eof_are_public_or_else_the_first() {
    let public = |items: &str, flags: &[&str]| {
        let output = combined(items).output("import", flags);
        output
            .lines()
            .filter_map(|line| line.strip_prefix("    pub ")?.split(' ').next())
            .skip(1)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let rules = "a : 'a' stop; b : a EOF; c : a a EOF | EOF; stop : ';' | EOF;";
    assert_eq!(public(rules, &[]), "b c");
    assert_eq!(public(rules, &["--start", "a"]), "a");
    assert_eq!(public(rules, &["--start", "c", "--start", "a"]), "a c");
    assert_eq!(public("a : b; b : 'b';", &[]), "a");
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let page = include_str!("../../../../docs/import.md");
    let block = |language: &str| page.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0;
    assert_eq!(File::new("g4", block("antlr")).output("import", &[]), block("rust"));
}
