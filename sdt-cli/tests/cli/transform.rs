//! `transform` keeps the language, and leaves no left recursion and no common prefix.

use std::collections::{BTreeMap, BTreeSet};

use expect_test::expect;

use crate::support::{LEFT_RECURSIVE, rust, text};

#[test]
fn gives_the_textbooks_answers() {
    let grammars = [LEFT_RECURSIVE, "S -> A a | b\nA -> A c | S d | ε", "S -> i E t S | i E t S e S | a\nE -> b"];
    expect![[r#"
        E -> T E'
        E' -> + T E' | ε
        T -> ( E ) | id

        S -> A a | b
        A -> b d A' | A'
        A' -> c A' | a d A' | ε

        S -> i E t S S' | a
        S' -> e S | ε
        E -> b
    "#]]
    .assert_eq(&grammars.map(|grammar| text(grammar).output("transform", &[])).join("\n"));
}

#[test]
fn writes_what_it_reads_back() {
    let file = rust(
        r#"token id = r"[a-z]+"; epsilon = "ε" | "<a" "b>" | "->" | "'" | "\\" | "a b" | "\t" | "|" | "||" | "$" | "xL";
        pub L = L1 "," epsilon | id ++ "L"? | "id";"#,
    );
    let once = file.output("transform", &[]);
    expect![[r#"
        L -> id_ L_1 L' | id L'
        L_1 -> "L" L_2 | ε
        L_2 -> id_ L_1 | ε
        L' -> , <epsilon> L' | ε
        <epsilon> -> "ε" | "<a" b> | "->" | "'" | \ | "a b" | "\t" | "|" | || | "$" | "xL"
    "#]]
    .assert_eq(&once);
    assert_eq!(text(&once).output("transform", &[]), once);
}

#[test]
fn refuses_a_rule_that_derives_nothing() {
    text("S -> S a").run("transform", &[]).says(1, "`S`");
}

type Rules = BTreeMap<String, Vec<Vec<String>>>;

fn parsed(grammar: &str) -> Rules {
    let rule = |line: &str| {
        let (head, bodies) = line.split_once(" -> ").unwrap();
        let body = |body: &str| body.split_whitespace().filter(|&symbol| symbol != "ε").map(str::to_owned).collect();
        (head.to_owned(), bodies.split('|').map(body).collect())
    };
    grammar.replace("\n ", " ").lines().map(rule).collect()
}

/// Each rule's sentences of up to four tokens.
fn languages(rules: &Rules) -> BTreeMap<&String, BTreeSet<String>> {
    let mut known: BTreeMap<_, _> = rules.keys().map(|head| (head, BTreeSet::new())).collect();
    loop {
        let extend = |starts: BTreeSet<String>, symbol: &String| {
            let ends = known.get(symbol).cloned().unwrap_or_else(|| BTreeSet::from([symbol.clone()]));
            let joined = starts.iter().flat_map(|start| ends.iter().map(move |end| format!("{start}{end}")));
            joined.filter(|sentence| sentence.len() <= 4).collect()
        };
        let sentences = |body: &Vec<String>| body.iter().fold(BTreeSet::from([String::new()]), extend);
        let next = rules.iter().map(|(head, bodies)| (head, bodies.iter().flat_map(sentences).collect())).collect();
        if known == next {
            return known;
        }
        known = next;
    }
}

#[test]
fn keeps_the_language_of_random_grammars() {
    let (mut random, mut compared) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..300 {
        let mut body = || {
            let symbols: Vec<_> =
                (0..random.usize(..4)).map(|_| ["A", "B", "C", "x", "y"][random.usize(..5)]).collect();
            if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") }
        };
        let grammar = ["A", "B", "C"].map(|head| format!("{head} -> {} | {}\n", body(), body())).concat();
        let run = text(&grammar).run("transform", &[]);
        if run.status != 0 {
            run.says(1, "can never finish");
            continue;
        }
        let (before, after) = (parsed(&grammar), parsed(&run.output));
        let kept = languages(&after);
        assert!(languages(&before).iter().all(|(head, language)| kept[head] == *language), "{grammar}\n{}", run.output);
        let has_prefix =
            |bodies: &Vec<Vec<_>>| bodies.iter().map(|it| it.first()).collect::<BTreeSet<_>>().len() < bodies.len();
        assert!(!after.values().any(has_prefix), "{}", run.output);
        assert!(!text(&run.output).output("sets", &[]).contains("left recursion"), "{grammar}\n{}", run.output);
        compared += 1;
    }
    assert!(compared > 150);
}
