//! What a real rust-analyzer makes of a grammar. `SDT_RUST_ANALYZER` names it, unless it is on the path.
//!
//! A place is written as some text of the grammar, with `^` for the cursor.

mod server;

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use serde_json::{Value, json};
use server::Server;

const SOURCE: &str = r#"pub struct Env { pub depth: u32 }
pub struct Item;
sdt::translator! {
    pub grammar G;
    skip " ";
    /// Some letters.
    token word = r"[a-z]+";
    token num -> u32 = r"[0-9]+" { num.text.parse()? };
    token plus = "+";
    propagate env: &Env;
    precedence Sum { left plus; }
    pub List(env: &Env) -> u32 = Item ++ "," { Item.size.iter().sum() };
    /// One item.
    Item -> (size: u32)
        = word { Item.size = word.text.len() as u32 + Item.env.depth }
        | "-" Item1 { Item1.size }
        | "@" num { [1, 2][num.val as usize] }
        | sign:("<" { 1_u8 } | ">" { 2 }) { inner.in = sign.val } inner:Parens<Sum> { inner.val };
    Parens<X> -> X = "(" X ")" { X.val };
    Sum(in: u8) -> u32 = Sum1 plus Sum2 where { Sum1.in = Sum.in; Sum2.in = 0; Sum.val = Sum1.val + Sum2.val } | num;
}
"#;

/// The same with an error, and so with no translator.
fn faulty() -> String {
    SOURCE.replace("| num;", "| num | Missing;")
}

fn server() -> MutexGuard<'static, Server> {
    static SERVER: LazyLock<Mutex<Server>> = LazyLock::new(|| Mutex::new(Server::start()));
    SERVER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Where the cursor of a place is in a text.
#[track_caller]
fn position(text: &str, place: &str) -> Value {
    let start = text.find(&place.replace('^', "")).expect(place);
    let before = &text[..start + place.find('^').expect(place)];
    json!({ "line": before.matches('\n').count(), "character": before.len() - before.rfind('\n').map_or(0, |at| at + 1) })
}

#[track_caller]
fn ask(text: &str, method: &str, place: &str) -> Value {
    let params =
        json!({ "position": position(text, place), "context": { "includeDeclaration": false, "triggerKind": 1 } });
    server().ask(text, method, params)
}

/// Requires that an answer has just these places.
#[track_caller]
fn leads(text: &str, method: &str, from: &str, to: &[&str]) {
    let mut found = Vec::new();
    for location in ask(text, method, from).as_array().expect(from) {
        assert!(server().is_the_file(&location["uri"]), "`{from}` leads to {location}");
        found.push(location["range"]["start"].to_string());
    }
    let mut expected: Vec<_> = to.iter().map(|place| position(text, place).to_string()).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected, "from `{from}`");
}

#[track_caller]
fn hover(text: &str, place: &str) -> String {
    ask(text, "hover", place)["contents"]["value"].as_str().expect(place).to_owned()
}

/// What is offered once some text has been replaced with what is typed.
#[track_caller]
fn offers(old: &str, typed: &str) -> Vec<String> {
    assert!(SOURCE.contains(old), "{old}");
    let answer = ask(&SOURCE.replacen(old, &typed.replace('^', ""), 1), "completion", typed);
    let items = answer["items"].as_array().expect(typed);
    let mut labels: Vec<_> = items.iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect();
    labels.sort();
    labels
}

#[track_caller]
fn offers_among_others(old: &str, typed: &str, expected: &[&str]) {
    let offered = offers(old, typed);
    assert!(expected.iter().all(|name| offered.contains(&(*name).to_owned())), "at `{typed}`: {offered:?}");
}

#[test]
#[ignore = "needs rust-analyzer"]
fn a_name_leads_to_its_declaration_and_nowhere_else() {
    let ways = [
        ("= I^tem ++", "    ^Item ->"),
        ("\"-\" I^tem1", "    ^Item ->"),
        ("{ I^tem1.size", "    ^Item ->"),
        ("precedence S^um", "    ^Sum(in"),
        ("Parens<S^um>", "    ^Sum(in"),
        ("inner:P^arens", "    ^Parens<X>"),
        ("= w^ord {", "token ^word"),
        ("left p^lus", "token ^plus"),
        ("{ n^um.text", "token ^num"),
        ("[n^um.val", "token ^num"),
        ("\"(\" ^X", "Parens<^X>"),
        ("{ i^nner.in", "^inner:"),
        ("Item1.s^ize", "(^size: u32"),
        ("Item.s^ize.iter", "(^size: u32"),
        ("Item.s^ize =", "(^size: u32"),
        ("Item.e^nv", "propagate ^env"),
        ("inner.i^n", "Sum(^in"),
        ("Sum1.v^al", "u8) ^-> u32"),
        ("sign.v^al", "^sign:"),
        ("env.d^epth", "pub ^depth"),
    ];
    for text in [SOURCE, &faulty()] {
        for (from, to) in ways {
            leads(text, "definition", from, &[to]);
        }
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn the_uses_of_a_name_are_found() {
    let uses_of_size = ["Item.^size.iter", "Item.^size =", "Item1.^size"];
    for text in [SOURCE, &faulty()] {
        leads(text, "references", "    I^tem ->", &["= ^Item ++", "^Item.size.iter", "^Item.size =", "^Item.env"]);
        leads(text, "references", "token p^lus", &["left ^plus", "Sum1 ^plus"]);
        leads(text, "references", "(s^ize: u32", &uses_of_size);
        leads(text, "references", "Item1.s^ize", &uses_of_size);
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn a_hover_tells_of_the_name_and_of_no_generated_word() {
    let hovers: [(&str, &[&str]); 8] = [
        ("= I^tem ++", &["Item(env: &Env) -> (size: u32)", "One item."]),
        ("    I^tem ->", &["One item."]),
        ("inner:P^arens", &["Parens<X>(in: u8) -> X"]),
        ("= w^ord {", &[r#"token word = r"[a-z]+""#, "Some letters."]),
        ("Item1.s^ize", &["size: u32"]),
        ("Item.s^ize.iter", &["Vec<u32>"]),
        ("sign.v^al", &["u8"]),
        ("word.t^ext", &["str"]),
    ];
    for text in [SOURCE, &faulty()] {
        for (place, expected) in hovers {
            let shown = hover(text, place);
            assert!(expected.iter().all(|part| shown.contains(part)), "at `{place}`: {shown}");
            assert!(shown.len() < 300, "at `{place}`: {shown}");
        }
    }
}

#[test]
#[ignore = "needs rust-analyzer"]
fn just_the_symbols_complete_in_a_body() {
    let symbols = ["Item", "List", "Parens", "Sum", "num", "plus", "word"];
    for (old, typed) in [
        ("= Item ++", "= It^ ++"),
        ("= Item ++", "= Item^ ++"),
        ("= Item ++", "= ^ ++"),
        ("= Item ++ \",\" { Item.size.iter().sum() };", "= \"a\" | ^"),
        ("Parens<Sum>", "Parens<S^ "),
        ("inner:Parens<Sum>", "inner: ^ "),
        ("| num;", "| num ^;"),
        ("left plus", "left pl^"),
    ] {
        assert_eq!(offers(old, typed), symbols, "at `{typed}`");
    }
    offers_among_others("\"(\" X", "\"(\" ^ \"!\"", &["X", "Item"]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn attributes_complete_after_a_dot() {
    let of_item = ["env", "size", "text", "span", "gap"];
    offers_among_others("+ Item.env.depth", "+ Item.^ ", &of_item);
    offers_among_others("{ Item1.size", "{ Item1.si^ ", &of_item);
    offers_among_others("{ Item1.size", "{ Item1.^size", &of_item);
    // Before its symbol has been typed, and in a rule that does not parse.
    offers_among_others("Item ++ \",\" { Item.size.iter().sum() };", "{ Item.^ } ++", &of_item);
    offers_among_others("{ inner.val", "{ inner.^ ", &["in", "val"]);
    offers_among_others("{ X.val", "{ X.^ ", &["val", "span"]);
    offers_among_others("= word {", "= if { next.^ } word {", &["text", "gap"]);
    assert!(!offers("word.text.len()", "word.^ ").contains(&"size".to_owned()));
}

#[test]
#[ignore = "needs rust-analyzer"]
fn rust_completes_in_an_action_whether_or_not_the_grammar_has_errors() {
    offers_among_others("Item.env.depth }", "Item.env.^ }", &["depth"]);
    offers_among_others("Item.env.depth }", "Item.env.^ } Missing", &["depth"]);
}

#[test]
#[ignore = "needs rust-analyzer"]
fn only_the_errors_of_the_grammar_are_underlined() {
    let underlined = |text: &str| -> Vec<Value> {
        let answer = server().ask(text, "diagnostic", json!({}));
        answer["items"].as_array().unwrap().iter().map(|item| item["range"]["start"].clone()).collect()
    };
    assert_eq!(underlined(SOURCE), [Value::Null; 0]);
    assert_eq!(underlined(&faulty()), [position(&faulty(), "^Missing")]);
    for example in [include_str!("../../examples/assembler.rs"), include_str!("../../examples/template.rs")] {
        // Their shared module is not here.
        assert_eq!(underlined(&example.replace("mod common;", "")), [Value::Null; 0]);
    }
}
