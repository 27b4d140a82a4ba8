//! Grammars as courses print them: each gets the right reading, or a message that names the cause and the cure.

use crate::support::{File, rust, text};

/// The productions as the command has read them, as `S -> a | b; T -> c`, and what it says about them.
#[track_caller]
pub fn reading(file: &File, flags: &[&str]) -> (String, String) {
    let run = file.run("sets", flags);
    assert_eq!(run.status, 0, "{}", run.errors);
    let (mut read, mut last_head) = (String::new(), "");
    for row in run.output.split("\n\n").nth(1).unwrap().lines().skip(1) {
        let (head, body) = row.split("  ").next().unwrap().split_once(" -> ").unwrap();
        read += &if head == last_head { format!(" | {body}") } else { format!("; {head} -> {body}") };
        last_head = head;
    }
    let remarks =
        run.errors.lines().filter(|line| !line.contains("`sdt check` finds") && !line.contains("stand for groups"));
    (read[2..].to_owned(), remarks.collect::<Vec<_>>().join("\n"))
}

/// Requires a reading without a warning, and these words in a note. Without any, there must be no note.
#[track_caller]
fn reads(grammar: &str, flags: &[&str], expected: &str, note: &str) {
    let (read, remarks) = reading(&text(grammar), flags);
    assert_eq!(read, expected, "{grammar}");
    let is_right = if note.is_empty() { remarks.is_empty() } else { remarks.contains(note) };
    assert!(is_right && !remarks.contains("warning"), "{grammar}\n{remarks}");
}

/// Requires the plain reading, and a warning with these words.
#[track_caller]
fn warns(grammar: &str, token: &str, cure: &str) {
    let run = text(grammar).run("sets", &[]);
    let tokens = run.says(0, "warning: ").says(0, cure).output.lines().find_map(|line| line.strip_prefix("tokens:"));
    assert!(tokens.unwrap().split(' ').any(|it| it == token), "{grammar}: {tokens:?}");
}

#[test]
fn symbols_written_together() {
    for (grammar, expected) in [
        ("S -> aSb | (S) | S+S | +SS | 0S0 | ε", "S -> a S b | ( S ) | S + S | + S S | 0 S 0 | ε"),
        ("S -> iSS' | N#S\nS' -> bS'\nN -> N,id", "S -> i S S' | N # S; S' -> b S'; N -> N , id"),
        ("S -> bAe | ee\nA -> id | int | digit", "S -> b A e | e e; A -> id | int | digit"),
        ("S -> aABe\nA -> Abc | b\nB -> cd", "S -> a A B e; A -> A b c | b; B -> c d"),
        ("S -> 0S1 | 01 | () | aε", "S -> 0 S 1 | 0 1 | ( ) | a"),
        ("S -> xSint | xint | idid", "S -> x S int | x int | id id"),
        ("S -> SS+ | SS* | a", "S -> S S + | S S * | a"),
        (
            "S -> while(T)S | id:=T\nT -> True | T<=T | SorT",
            "S -> while ( T ) S | id := T; T -> True | T <= T | S or T",
        ),
        ("E -> E+T | T\nT -> value | NUM | 42", "E -> E + T | T; T -> value | NUM | 42"),
        ("sum -> sum+term | (sum)\nterm -> int-literal | ab", "sum -> sum + term | ( sum ); term -> int-literal | ab"),
        ("<S> ::= a<S>b | <S>+<S> | ab", "S -> a S b | S + S | a b"),
    ] {
        reads(grammar, &[], expected, "symbols are written together");
    }
    reads("S -> +|-|* | \"(\"S\")\"", &[], "S -> + | - | * | ( S )", "");
    reads("S -> aS | id", &[], "S -> a S | id", "kept whole: `id`; `--compact`");
}

#[test]
fn subscripts_and_digits() {
    for (grammar, expected) in [
        ("E → E_1 + T | T\nT → T₁ * x | x", "E -> E + T | T; T -> T * x | x"),
        ("E -> E1+E2 | (E_{1}) | x", "E -> E + E | ( E ) | x"),
        ("L -> L1 B | B\nB -> 0 | 1", "L -> L B | B; B -> 0 | 1"),
        ("T' -> * T1' | ε", "T' -> * T' | ε"),
        ("<e> ::= <e1> + <e>_2 | <e>₁ - x", "e -> e + e | e - x"),
        ("exp1 -> exp2 + x\nexp -> x", "exp -> exp + x | x"),
    ] {
        reads(grammar, &[], expected, "read as a subscript");
    }
    for (grammar, expected) in [
        ("N -> N0 | N1 | 0 | 1", "N -> N 0 | N 1 | 0 | 1"),
        ("N -> N1 | ε", "N -> N 1 | ε"),
        ("S -> A1 | A2\nA -> a", "S -> A 1 | A 2; A -> a"),
        ("S -> A1A\nA -> 0A | ε", "S -> A 1 A; A -> 0 A | ε"),
    ] {
        reads(grammar, &[], expected, "a digit is read as a token");
    }
}

#[test]
fn lines_numbers_and_comments() {
    let expected = "E -> E + T | T; T -> id";
    for grammar in [
        "(1) E → E + T\n2 E → T\n3. T → id",
        "1: E -> E + T\n2)   | T\n[3]T -> id",
        "E -> E + T (1)\nE -> T (2)\nT -> id (3)",
        "# Sums, and it's \"all\nE -> E + T |\n  // E -> x\n  T\n/* Terms\n*/\n% T -> y\nT -> id",
        "E -> E + T\n  -> T\nT -> id",
    ] {
        reads(grammar, &[], expected, "");
    }
    for grammar in ["E -> E + T | T    T -> id", "1. E -> E + T  2. E -> T  3. T -> id", "E -> E + T | T, T -> id"] {
        reads(grammar, &[], expected, "starts a new rule in the middle of a line");
    }
    reads("E ->\n 1 E => E |\n 2 | => E |\n 3 '->' E", &[], "E -> 1 E => E | 2 | => E | 3 \"->\" E", "");
    for grammar in ["S → aSb,\nS → ab,\nS → λ", "S → aSb | ab,\nS → λ.", "S → aSb, S → ab | λ."] {
        reads(grammar, &[], "S -> a S b | a b | ε", "read as punctuation");
    }
    reads("L -> L x ,\nL -> ,\nL -> x .", &[], "L -> L x , | , | x .", "");
    reads("#S -> b S\nS -> a", &[], "S -> a", "`#S -> b S` is read as a comment");
    reads("S → xSy | zT    T → T,z | ϵ", &[], "S -> x S y | z T; T -> T , z | ε", "written together");
}

#[test]
fn other_signs() {
    for arrow in ["⟶", "-->", "−>", "=>", "\u{f0ae}"] {
        reads(&format!("S {arrow} a ∣ b T\nT{arrow}c"), &[], "S -> a | b T; T -> c", "");
    }
    for empty in ["eps", "𝜀", "ɛ", "Λ", "\\epsilon", "%empty", "<empty>", "\u{f065}"] {
        reads(&format!("S -> a S | {empty}"), &[], "S -> a S | ε", "read as an empty alternative");
    }
    reads("S -> a | b ∣ c", &[], "S -> a | b | c", "`∣` is read as a bar");
}

#[test]
fn ranges() {
    for dots in ["...", "…", "⋯", ". . ."] {
        reads(&format!("D -> 0 | 1 | {dots} | 4 | x | {dots} | z"), &[], "D -> 0 | 1 | 2 | 3 | 4 | x | y | z", "range");
    }
    reads("D -> 8|9|...|11 | 'a'..'c'", &[], "D -> 8 | 9 | 10 | 11 | a | b | c", "range");
    reads("D -> 0 | 2 | ... | 6", &[], "D -> 0 | 2 | 4 | 6", "range");
    reads("S -> R | ... | T", &[], "S -> R | \"S\" | T", "range");
    assert_eq!(reading(&text("T -> array [ 1 .. 4 ]"), &[]).0, "T -> array [ 1 \"..\" 4 ]");
    warns("D -> a | ... | 9", "\"...\"", "a range stands between");
    warns("D -> a | ... | я", "\"...\"", "a range stands between");
    warns("D -> 0-9", "0-9", "`--token");
    text("D -> 0 | ... | 4000000000").run("sets", &[]).says(1, "too many symbols");
}

#[test]
fn the_end_marker() {
    reads("S' -> S $\nS -> a S | a", &[], "S' -> S; S -> a S | a", "read as the end of input");
    reads("S -> a S $ | a", &[], "S -> a S \"$\" | a", "`$` is read as a token");
    let file = text("S -> a T$\nT -> b | ε");
    for input in ["a b $", "ab$"] {
        assert_eq!(file.output("trace", &[input]), file.output("trace", &["a b"]));
    }
    file.run("tree", &["a $ b"]).says(1, "found \"$\"");
    assert_eq!(text("S -> a \"$\"").output("tree", &["a$"]), "S\n├─ a\n└─ \"$\"\n");
    assert_eq!(text("S -> ε").output("tree", &["ε"]), "S\n└─ ε\n");
}

#[test]
fn a_clean_file_keeps_its_meaning_without_a_word() {
    for grammar in [
        "E -> E => E | E // E | N # E | $ E | eps E | E ... E | E ⟶ E; N -> n",
        "B -> { L }; L -> S L | ε; S -> id [ E ] | B | { }; E -> E + id | id | [ num ]",
        "S -> S S + | S * | ( S ) * S | Op; Op -> ( | ) | + | ? | <= | < | = | || | ++",
        "1 -> # E1; # -> a; E1 -> IF id_1 identifier",
        "R -> L .. U; L -> l; U -> u",
        "%start -> %list; %list -> #item %list | ε; #item -> a",
    ] {
        let (read, remarks) = reading(&text(&grammar.replace("; ", "\n")), &[]);
        assert_eq!((read.replace('"', ""), remarks), (grammar.to_owned(), String::new()));
    }
}

#[test]
fn trailing_comments_need_their_flag() {
    let grammar = "S -> S + S  // addition\nS -> ε      # nothing";
    warns(grammar, "addition", "`--comments`");
    warns("S -> a # the first", "first", "`--comments`");
    warns("S -> a  % first", "first", "start it with `//` and pass `--comments`");
    reads("S -> S % digit | -- x", &[], "S -> S % digit | -- x", "");
    reads(grammar, &["--comments"], "S -> S + S | ε", "");
    reads(
        "S -> \"#\" a// it's -> \"x\n | /* none */ N#S\nN -> n",
        &["--comments"],
        "S -> # a | N # S; N -> n",
        "together",
    );
}

#[test]
fn ebnf_needs_its_flag() {
    let sums = "SUM ::= PART { ( + | - ) PART }\nPART ::= x | [ - ] num";
    for (grammar, token) in [
        (sums, "{"),
        ("<n> ::= <d>{<d>}\n<d> ::= 0", "{"),
        ("S -> if c S [ else S ] | x", "["),
        ("P -> { S }\nS -> x", "{"),
        ("S -> ( a | b ) c", "("),
        ("S -> A* b\nA -> a", "*"),
        ("S -> a ( , a ) *", "*"),
        ("S -> a? b", "a?"),
        ("S -> T ;\nT -> t ;", ";"),
    ] {
        warns(grammar, token, "`--ebnf`");
    }
    let accepts = |grammar: &str, inputs: &[&str]| {
        let file = text(grammar);
        inputs.iter().map(|input| file.run("tree", &["--ebnf", input]).status == 0).collect::<Vec<_>>()
    };
    assert_eq!(accepts(sums, &["x + - num - x", "x +", "x { x }"]), [true, false, false]);
    assert_eq!(accepts("S -> a+ b? {c}+ (d|ε)('+'|'*')*", &["aacc+*", "abcd", "bc", "ab"]), [true, true, false, false]);
    assert_eq!(accepts("E -> E + F | F ;\nF -> ( E )\n | f ( [ E ] ) ;", &["f(f())+(f())", "f"]), [true, false]);
    assert_eq!(accepts("S -> '(' ( a ) * b {\n c }", &["(aabcc", "((a)*b"]), [true, false]);
    text("S -> ( a ]").run("sets", &["--ebnf"]).says(1, "closes nothing");
    text("S -> { a").run("sets", &["--ebnf"]).says(1, "is not closed");
    text(&format!("S -> {}", "( ".repeat(999))).run("sets", &["--ebnf"]).says(1, "too many groups");
}

#[test]
fn compact_makes_every_character_a_symbol() {
    for (grammar, token) in [
        ("S → x S y | xy", "xy"),
        ("S -> A B\nA -> aa\nB -> b", "aa"),
        ("S -> ( S ) | ()", "()"),
        ("s -> asb | ε", "asb"),
        ("S -> AB\nA -> a", "AB"),
        ("S -> x = id;", "id;"),
    ] {
        warns(grammar, token, "`--compact`");
    }
    reads("S → x S y | xy | id | S1 | eps", &["--compact"], "S -> x S y | x y | i d | S 1 | ε", "empty");
    reads(
        "S -> aS'_1 | id:=\"ab\"\nS' -> b",
        &["--compact", "--token=id=[x-z]+"],
        "S -> a S' | id : = ab; S' -> b",
        "",
    );
}

#[test]
fn a_name_without_a_rule_and_a_doubtful_empty_text_get_a_warning() {
    let misspelt = "<sum> ::= <term> | <trem> + <sum>\n<term> ::= x";
    warns(misspelt, "trem", "did you mean `<term>`?");
    warns("S -> a A", "A", "`A` has no rule");
    warns("S -> aS' | b", "\"S'\"", "`S'` has no rule");
    warns("S -> S₁' b | aS", "\"S'\"", "`S'` has no rule");
    warns("S -> a S | e", "e", "write `ε`");
    warns("E -> λ x . E | x", "x", "write `\"λ\"`");
    reads(misspelt, &["--token", "<trem>=t+"], "sum -> term | trem + sum; term -> x", "");
}

#[test]
fn what_no_flag_cures_gets_a_warning_too() {
    warns("S -> aS / b", "/", "write `|` between alternatives");
    warns("sum -> + sum / ε", "/", "write `|` between alternatives");
    warns("R -> R|R | RR | a", "a", "write `\"|\"` for a token");
    warns("S -> aSb | ε.", ".", "if it ends a sentence");
    warns("S -> a S | ^", "^", "write `ε`");
    for action in ["{ E.val = E1.val + 1 }", "E.val:=E1.val", "{print('+')}", "{ print ( x ) }"] {
        warns(&format!("E -> E1 + x {action} | x"), "x", "looks like an action");
    }
    reads("E -> E / x\nE -> E O x\nE -> E * x\nO -> +\nO -> ^", &[], "E -> E / x | E O x | E * x; O -> + | ^", "");
    reads("S -> E.id = E\nE -> x", &[], "S -> E . id = E; E -> x", "written together");
}

#[test]
fn a_token_may_have_a_pattern() {
    let (file, token) = (text("E -> E + T | T\nT -> T * num | num | error"), "--token=num=[0-9]+");
    assert!(file.output("trace", &["3 + 5 * 7", token]).ends_with("=> num + num * num\n"));
    assert!(file.output("tree", &["35+?", token, "--token", "error=[?]"]).contains("num \"35\""));
    assert!(file.output("expand", &[token]).contains("fn parse_e<"));
    assert!(file.output("generate", &[token]).contains(char::is_numeric));
    file.run("trace", &["3 + 5"]).says(1, "`--token 'num=[0-9]+'`");
    for (argument, words) in [("num", "`=`"), ("T=t", "has a rule"), ("id=i", "in no production"), ("num=[", "invalid")]
    {
        file.run("sets", &["--token", argument]).says(2, words);
    }
    rust(r#"pub S = "a";"#).run("sets", &[token]).says(2, "are for text grammars");
}

#[test]
fn every_command_starts_from_any_head() {
    let file = text("<digit> ::= 0 | 1 | ... | 9\n<number> ::= <digit> | <digit> <number>");
    file.run("sets", &[]).says(0, "pass `--start number`");
    for (command, arguments, words) in [
        ("check", &[][..], "number: S-attributed"),
        ("sets", &["--json"], r#""9\""], "follow": ["end of input"]}}}"#),
        ("table", &[], "! number -> digit number"),
        ("transform", &[], "number -> digit number'\n"),
        ("trace", &["42"], "=> 4 2\n"),
        ("tree", &["42"], "└─ number"),
        ("generate", &["--seed=1"], " "),
        ("expand", &[], "fn parse_number<"),
        ("expand", &["--pseudo"], "else if next in { $ }"),
        ("report", &[], "<h3>"),
    ] {
        let run = file.run(command, &[arguments, &["--start", "<number>"]].concat());
        assert!(run.output.contains(words) && !run.errors.contains("warning"), "{command}: {run:?}");
    }
    file.run("check", &["--start", "0"]).says(2, "`digit` and `number`");
    let file = rust(r#"propagate n: u8; pub S = { T.n = 1 } T "b"; T -> u8 = "a" { T.n };"#);
    assert_eq!(file.output("tree", &["a", "--start", "T"]), "T\n└─ \"a\"\n");
    assert!(file.output("sets", &["--json", "--start", "T"]).ends_with("\"follow\": [\"end of input\"]}}}\n"));
}

#[test]
fn three_commands_say_which_tokens_they_read() {
    for grammar in ["E -> (E) | id", "E -> (E) | id | EE"] {
        for command in ["sets", "table", "check"] {
            assert!(text(grammar).run(command, &[]).output.lines().any(|line| line == "tokens: ( ) id"), "{command}");
        }
    }
}

#[test]
fn no_help_has_the_syntax_of_the_macro() {
    for grammar in [
        "E -> E + E | E * E | id",
        "S -> if S | if S else S | a",
        "S -> A a a a b | B a a a c\nA -> ε\nB -> ε",
        "S -> a S a | b S b | ε",
        "S -> A | ε\nA -> ε",
        "S -> A S b | c\nA -> ε",
        "S -> S | a\nT -> T b",
        "S -> a\nT -> b",
        "S -> { [ a ] } { b } b",
    ] {
        let errors = text(grammar).run("check", &["--ebnf"]).errors;
        assert!(errors.contains("help: "), "{grammar}");
        for syntax in ["#[", "#![", "precedence", "pub", "`()`", "search", "skip"] {
            assert!(!errors.contains(syntax), "{errors}");
        }
    }
}
