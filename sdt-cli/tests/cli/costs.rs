//! The sentences that a declaration costs a grammar.

use crate::support::rust;

/// The sentences that `check` says are lost. Each must be rejected as the grammar stands.
fn costs(items: &str) -> Vec<String> {
    let file = rust(&format!(r#"skip " "; {items}"#));
    let mut costs = Vec::new();
    for line in file.output("check", &[]).lines() {
        let Some((declaration, sentence)) = line.split_once(" costs the sentence ") else { continue };
        assert_eq!(file.run("tree", &[sentence.trim_matches('`')]).status, 1, "{line}");
        costs.push(format!("{} {sentence}", declaration.rsplit_once(": ").unwrap().1));
    }
    costs
}

#[test]
fn each_kind_of_declaration_may_cost_one() {
    let block =
        r#"#[greedy("x", "{")] pub Block = "{" Stmt* Expr? "}"; Stmt = "x" ";" | Block; Expr = "x" | Block | "n";"#;
    assert_eq!(costs(block), [r#"#[greedy("x", "{")] `{ x }`"#]);
    let trial = r#"pub S = Start "b"* "c"; #[backtrack] Start = Short | Long; Short = "a"+; Long = "a"+ "b"+ "d";"#;
    assert_eq!(costs(trial), ["#[backtrack] `a b b d c`"]);
    assert_eq!(costs(r#"precedence E { none "<"; } pub E = E "<" E | "n";"#), ["precedence E `n < n < n`"]);
}

#[test]
fn one_that_only_picks_a_tree_costs_none() {
    let items = r#"precedence E { left "+"; prefix "-"; } E = E "+" E | "-" E | "n";
        #[greedy("else")] pub S = "if" E S ("else" S)? | T; #[backtrack] T = A "!" | B "?"; A = "a"+; B = "a"+;"#;
    assert_eq!(costs(items), [""; 0]);
}

/// The declaration of the first help, and the rule that it goes on if it is no item of its own.
fn first_help(errors: &str) -> Option<(&str, Option<&str>)> {
    let mut quoted = errors.lines().find(|line| line.contains("help: "))?.split('`').skip(1).step_by(2);
    let declaration = quoted.next()?;
    Some((declaration, if declaration.starts_with("#[") { quoted.next() } else { None }))
}

#[test]
fn following_the_helps_costs_a_random_grammar_no_sentence() {
    let (mut random, mut followed) = (fastrand::Rng::with_seed(2), String::new());
    for _ in 0..150 {
        let symbols = ["A", "B", "A", "B", "A?", "B*", "'x'", "'y'", "'z'", "'w'", "'x'?", "('y' A)?", "('z' B)*"];
        let mut alternative =
            || Vec::from_iter((0..random.usize(1..4)).map(|_| random.choice(symbols).unwrap())).join(" ");
        let [a, b, c] = [(); 3].map(|()| alternative());
        let rules = format!("\npub A = {a} | {b} | 'v';\nB = {c} | 'u';\n");
        let searching = rust(&format!("#![search] {rules}"));
        if searching.run("check", &[]).status != 0 {
            continue;
        }
        let mut items = rules;
        loop {
            let run = rust(&items).run("check", &[]);
            let Some((declaration, rule)) = first_help(&run.errors).filter(|_| run.status != 0) else { break };
            followed += declaration;
            items = match rule {
                Some("A") => items.replace("\npub A", &format!(" {declaration}\npub A")),
                Some(_) => items.replace("\nB", &format!(" {declaration}\nB")),
                None if declaration.starts_with("#![") => {
                    format!("{declaration}\n{}", items.replace("#![lookahead", "//"))
                }
                None => format!("{items} {declaration}"),
            };
            assert!(items.len() < 600, "the helps do not end: {items}");
        }
        let mended = rust(&items);
        for sentence in searching.output("generate", &["-n", "15", "--seed", "1"]).lines() {
            assert_eq!(mended.feed("tree", &["-"], sentence).status, 0, "{items} rejects {sentence}");
        }
    }
    for declaration in ["#[greedy(", "#[search]", "precedence "] {
        assert!(followed.contains(declaration), "no help offers {declaration}");
    }
}
