//! How files are read.

use crate::support::{EXPRESSIONS, File, rust, text};

#[test]
fn all_notations_mean_the_same() {
    let plain = text("S -> a L | ( S )\nL -> , S | ε").output("sets", &[]);
    for grammar in [
        "S → a L | ( S )\nL → , S | λ",
        "<S> ::= \"a\" <L> | '('<S>')'\n<L> ::= “,” <S> | epsilon",
        "S->a L\n |( S )\nL->, S|ϵ",
        "S -> a L\nL -> , S\nS -> ( S )\nL -> ε",
        "S ->\n  | a L\n  | ( S )\nL -> , S |\n  ε",
        "S\n  -> a ε L | ( S )\rL -> , S | ε\r",
    ] {
        assert_eq!(text(grammar).output("sets", &[]), plain, "{grammar}");
    }
}

#[test]
fn what_an_editor_adds_changes_nothing() {
    let saved = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n\r\n").replace("-> ", "->\t"));
    for (extension, grammar, input) in [
        ("txt", EXPRESSIONS, "id + id"),
        ("rs", "sdt::translator! {\n/// Docs.\ngrammar G;\npub S -> u8 = \"a\" { 1 };\n}", "a"),
    ] {
        for (command, arguments) in [("sets", &[][..]), ("transform", &[]), ("expand", &[]), ("tree", &["-"])] {
            let run = File::new(extension, saved(grammar)).feed(command, arguments, &format!("\u{feff}{input}\r\n"));
            assert_eq!((run.status, &run), (0, &File::new(extension, grammar).feed(command, arguments, input)));
        }
    }
    text("\u{feff}S -> a\r\n\r\n\t| \"b\r\n").run("check", &[]).says(1, "FILE:3:4");
}

#[test]
fn names_need_not_be_rust_and_have_no_macro_meaning() {
    let grammar = "<a  name> -> E' error E1 <ε>\nE' -> a\nerror -> b\nE1 -> c\n<ε> -> d";
    assert_eq!(sdt_cli::check_text(grammar).unwrap(), ["a name", "E'", "error", "E1", "ε"]);
    assert!(text(grammar).output("tree", &["abcd"]).contains("├─ error\n│  └─ b\n├─ E1\n│  └─ c\n"));
    assert_eq!(text("S -> error S1'' | skip\nS1'' -> token").run("tree", &["error token"]).status, 0);
}

#[test]
fn utf_16_needs_its_byte_order_mark() {
    let units = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let file = File::new("txt", units("\u{feff}S → a S\r\n | 𝜀\r\n", bytes));
        assert_eq!(file.output("transform", &[]), "S -> a S | ε\n");
        File::new("txt", units("S -> a", bytes)).run("sets", &[]).says(1, "UTF-16 without a byte-order mark");
    }
    File::new("txt", b"\xff\xfeS").run("sets", &[]).says(1, "starts like UTF-16, but is not");
}

#[test]
fn words_that_only_hold_a_heads_letters_are_tokens() {
    let file = text("S -> ELSE identifier id_list || <= < > \"aSb\" \"|\" '->' \"\\\"\" \"S\" \"x y\" id\nid -> #");
    assert_eq!(file.run("tree", &["ELSE identifier id_list || <= < > aSb | -> \" S x y #"]).errors, "");
}

#[test]
fn what_is_unclear_is_an_error() {
    for (grammar, words) in [
        ("", "has no rules"),
        ("S = a", "`->`"),
        ("a name -> a", "`<a name>`"),
        ("S -> a\nb c", "start a line that goes on with `|`"),
        ("| a", "`->`"),
        ("S ->", "write `ε`"),
        ("S -> a |\nT -> b", "write `ε`"),
        ("S -> | a", "write `ε`"),
        ("T -> int | T -> T", "only one arrow"),
        ("T -> ( T -> T )", "only one arrow"),
        ("S -> a |> b", "put spaces between symbols"),
        ("S -> '('S')'", "a prime or a quote"),
        ("/* S -> a", "comment is not closed"),
        ("S -> a // a \"quote", "pass `--comments`"),
        ("S -> { a\n b }", "pass `--ebnf`"),
        ("S -> \"a", "not closed"),
        ("S -> \"\"", "cannot be empty"),
        ("\"S\" -> a", "must be a name"),
        ("S -> a\u{200b}b", "invisible"),
    ] {
        text(grammar).run("sets", &[]).says(1, words);
    }
    File::new("txt", b"S -> a\n\xff\xfe").run("check", &[]).says(1, "line 2 of FILE is not UTF-8");
}

#[test]
fn no_text_makes_the_reader_panic() {
    let pieces = [
        "S", "A", "a", "->", "→", "|", " ", " ", "\n", "\r", "<", ">", "\"", "'", "\\", "u{", "}", "ε", "é", "\nS -> ",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    let accepted = (0..3_000).filter(|_| {
        let body: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        sdt_cli::check_text(&format!("S -> {body}")).is_ok()
    });
    assert!((100..2_900).contains(&accepted.count()));
}

const SEVERAL: &str = r#"
// translator! { grammar InAComment; }
sdt::translator! { grammar A; pub S = "a"; pub T = "t"; }
fn main() {
    let _ = "translator! { grammar InAString; }";
    translator!(grammar B; pub S = "b";);
}
mod other { sdt::translator! { grammar B; pub S = "c"; } }
macro_rules! template { ($name:ident) => { sdt::translator! { grammar $name; pub S = "d"; } } }
"#;

#[test]
fn every_invocation_is_found() {
    let run = File::new("rs", SEVERAL).run("check", &[]);
    let names: Vec<_> =
        run.says(0, "FILE:9:61 is left out").output.lines().filter_map(|it| it.split_once(": ")).collect();
    assert_eq!(names.iter().map(|(name, _)| *name).collect::<Vec<_>>(), ["A", "B", "B"]);
    File::new("rs", "fn main() {}").run("check", &[]).says(1, "no `translator!`");
    File::new("rs", "fn main() {").run("check", &[]).says(1, "not Rust");
    File::new("rs", "\ntranslator! {}").run("check", &[]).says(1, "FILE:2:");
}

#[test]
fn one_grammar_and_one_start_can_be_picked() {
    let file = File::new("rs", SEVERAL);
    file.run("tree", &["a"]).says(2, "`--grammar` with `A`, `B:6` or `B:8`");
    file.run("sets", &["--json"]).says(2, "`--grammar`");
    file.run("check", &["--grammar", "C"]).says(2, "no grammar `C`");
    assert_eq!(file.output("tree", &["c", "--grammar", "B:8"]), "S\n└─ \"c\"\n");
    assert_eq!(file.output("generate", &["--grammar", "A", "--start", "T", "-n", "1"]), "t\n");
    file.run("tree", &["a", "--grammar", "A", "--start", "U"]).says(2, "`S` and `T`");
    assert_eq!(file.output("tree", &["t", "--start", "T"]), "T\n└─ \"t\"\n");
    rust(r#"S = "a";"#).run("tree", &["a"]).says(1, "no `pub` rule");
}
