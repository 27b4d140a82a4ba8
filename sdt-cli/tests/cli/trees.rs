//! Trees and derivations for any grammar.

use std::collections::BTreeSet;

use expect_test::expect;

use crate::support::{LEFT_RECURSIVE, rust, text};

const AMBIGUOUS: &str = "E -> E + E | E * E | id";

#[test]
fn an_ambiguous_input_has_each_of_its_derivations() {
    let run = text(AMBIGUOUS).run("tree", &["id + id * id", "--all", "--derivation", "rightmost"]);
    expect![[r#"
        tree 1
           E
        => E + E
        => E + E * E
        => E + E * id
        => E + id * id
        => id + id * id

        tree 2
           E
        => E * E
        => E * id
        => E + E * id
        => E + id * id
        => id + id * id
    "#]]
    .assert_eq(&run.says(0, "the input has 2 trees").output);
    let svg = text(AMBIGUOUS).output("tree", &["id + id * id", "--all", "--svg"]);
    assert_eq!((svg.matches("<svg").count(), svg.matches("<text").count()), (1, 20));
}

#[test]
fn the_first_tree_groups_to_the_left_and_gives_an_else_to_the_nearest_if() {
    let derived = |grammar, input| text(grammar).run("tree", &[input, "--derivation", "leftmost"]);
    assert!(
        derived(AMBIGUOUS, "id + id + id").says(0, "`--all` gives each").output.contains("=> E + E\n=> E + E + E\n")
    );
    assert!(derived("S -> if S | if S else S | a", "if if a else a").output.contains("=> if S\n"));
    assert!(
        derived("S -> if S Else | a\nElse -> else S | ε", "if if a else a").output.contains("=> if if a else S Else\n")
    );
    assert_eq!(derived(AMBIGUOUS, "id + id").errors, "");
}

#[test]
fn the_macros_parser_gives_the_same_derivation_as_the_trace() {
    let (file, input) = (text(LEFT_RECURSIVE), "( id + id ) + id");
    let derivation = file.output("tree", &[input, "--derivation", "leftmost"]);
    assert!(file.output("trace", &[input]).ends_with(&format!("derivation\n{derivation}")));
    assert_eq!(file.output("tree", &[input, "--all"]), file.output("tree", &[input]));
    let mended = rust(r#"#![repair] pub S = "(" "a" ")";"#).run("tree", &["(?a", "--derivation", "rightmost"]);
    assert_eq!((mended.status, &mended.output[..]), (1, "   S\n=> \"(\" \"a\" \")\"\n"));
}

#[test]
fn rejected_input_is_located() {
    let file = text("S -> a S a | b S b | Never | ε\nNever -> c Never");
    file.run("tree", &["abab?"]).says(1, r#"expected "a" or "b", found "?""#).says(1, "input:1:5");
    file.run("tree", &["aac"]).says(1, r#"expected "a", "b" or end of input, found "c""#);
    text("S -> S a").run("tree", &["a"]).says(1, "can never finish");
}

#[test]
fn endless_ambiguity_shows_the_smallest_trees() {
    let run = text("S -> S S | ( S ) | ε").run("tree", &["()", "--all"]);
    let sizes: Vec<_> =
        run.says(0, "more than 100 trees").output.split("\n\n").map(|it| it.matches('S').count()).collect();
    assert!(sizes.len() == 100 && sizes[..5] == [2, 4, 4, 4, 6], "{sizes:?}");
    assert!(sizes.is_sorted());
    text(AMBIGUOUS).run("tree", &[&"id + ".repeat(500)]).says(1, "too many steps to find the trees");
    assert!(text("L -> L a | L | ε").output("tree", &[&"a".repeat(30_000)]).contains("[30001] ε\n"));
}

#[test]
fn groups_get_no_nodes() {
    let run = text("S -> { a } { a } b?").run("tree", &["aa", "--all", "--ebnf"]);
    assert_eq!(run.says(0, "shown once").output, "S\n├─ a\n└─ a\n");
    let file = rust(r#"precedence E { left "+"; } pub E = E "+" E | "n";"#);
    file.run("tree", &["n+n+n", "--all"]).says(0, "the productions alone").says(0, "has 2 trees");
}

/// The leftmost derivations of an input from a form, by brute force. No body is empty or just one rule.
fn derivations(form: String, input: &str, rules: &[(char, String)], found: &mut BTreeSet<String>, steps: &str) {
    let spaced: Vec<_> = form.chars().map(String::from).collect();
    let steps = format!("{steps}{} {}\n", if steps.is_empty() { "  " } else { "=>" }, spaced.join(" "));
    let Some(at) = form.find(char::is_uppercase) else {
        found.extend((form == input).then_some(steps));
        return;
    };
    if form.len() <= input.len() && input.starts_with(&form[..at]) {
        for (_, body) in rules.iter().filter(|(head, _)| form[at..].starts_with(*head)) {
            derivations(format!("{}{body}{}", &form[..at], &form[at + 1..]), input, rules, found, &steps);
        }
    }
}

#[test]
fn all_trees_are_those_that_brute_force_finds() {
    let (mut random, mut ambiguous) = (fastrand::Rng::with_seed(9), 0);
    for _ in 0..400 {
        let mut rules = BTreeSet::from([('S', "a".to_owned()), ('T', "b".to_owned())]);
        for head in ['S', 'S', 'S', 'T', 'T'] {
            rules.insert((
                head,
                (0..random.usize(2..4)).map(|_| ['S', 'S', 'T', 'a', 'b'][random.usize(..5)]).collect(),
            ));
        }
        let rules: Vec<_> = rules.into_iter().collect();
        let input: String = (0..random.usize(3..7)).map(|_| ['a', 'a', 'b'][random.usize(..3)]).collect();
        let mut expected = BTreeSet::new();
        derivations("S".to_owned(), &input, &rules, &mut expected, "");
        let grammar: String = rules.iter().map(|(head, body)| format!("{head} -> {body}\n")).collect();
        let run = text(&grammar).run("tree", &[&input, "--compact", "--all", "--derivation", "leftmost"]);
        let without_title =
            |part: &str| part.lines().filter(|line| !line.starts_with("tree")).map(|it| format!("{it}\n")).collect();
        let found: BTreeSet<String> = run.output.split_terminator("\n\n").map(without_title).collect();
        assert!(found.is_subset(&expected) && found.len() == expected.len().min(100), "{grammar}{input}");
        assert_eq!(run.status == 0, !expected.is_empty());
        ambiguous += usize::from(expected.len() > 1);
    }
    assert!(ambiguous > 50, "{ambiguous}");
}
