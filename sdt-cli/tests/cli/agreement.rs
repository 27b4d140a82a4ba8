//! The interpreter and the compiled translators give the same tree, or the same error at the same place.

use crate::support::File;
use crate::translators::{Counter, Cycle, Lists, Operators, Searches, Template, Trials};

/// The depth and name of each node, or else the error.
type Verdict = Result<Vec<(usize, String)>, String>;

fn compiled<T>((result, tree): (Result<T, sdt::Error>, sdt::Tree)) -> Verdict {
    result.map_err(|error| error.to_string())?;
    let node = |line: &str| (line.len() - line.trim_start().len(), line.trim_start().to_owned());
    Ok(tree.to_string().lines().map(node).map(|(indent, rest)| named(indent / 2, &rest)).collect())
}

/// A deep node has its depth before its name.
fn named(depth: usize, line: &str) -> (usize, String) {
    let numbered = line.strip_prefix('[').and_then(|rest| rest.split_once("] "));
    let (depth, line) = numbered.map_or((depth, line), |(depth, rest)| (depth.parse().unwrap(), rest));
    (depth, line.split(' ').next().unwrap().to_owned())
}

fn interpreted(file: &File, grammar: &str, input: &str) -> Verdict {
    let run = file.feed("tree", &["--grammar", grammar, "-"], input);
    if run.status != 0 {
        let (message, rest) = run.errors.strip_prefix("error: ").unwrap().split_once('\n').unwrap();
        let place = rest.lines().next().unwrap().split_once("input:").unwrap().1;
        return Err(format!("{place}: {message}"));
    }
    let node = |line: &str| {
        let rest = line.trim_start_matches([' ', '│', '├', '└', '─']);
        named((line.chars().count() - rest.chars().count()) / 3, rest)
    };
    Ok(run.output.lines().map(node).filter(|(_, name)| name != "ε").collect())
}

/// A sentence with a piece left out, doubled, or replaced by another or by a stray character.
fn damaged(sentence: &str, random: &mut fastrand::Rng) -> String {
    let letters: Vec<_> = sentence.chars().collect();
    let mut piece = || {
        let start = random.usize(..=letters.len());
        start..(start + random.usize(1..4)).min(letters.len())
    };
    let (hole, other, mut damaged) = (piece(), piece(), letters.clone());
    match random.u8(..8) {
        0 => damaged.truncate(hole.start),
        1 => damaged.insert(hole.start, '§'),
        2..=4 => drop(damaged.drain(hole)),
        5 => drop(damaged.splice(hole.start..hole.start, letters[hole].to_vec())),
        _ => drop(damaged.splice(hole, letters[other].to_vec())),
    }
    damaged.into_iter().collect()
}

/// A translator cuts a long offending text at another length.
fn without_found(verdict: Verdict) -> Verdict {
    verdict.map_err(|message| message.split(", found \"").next().unwrap().to_owned())
}

fn agree(grammar: &str, translate: impl Fn(&str) -> Verdict, chosen: &[&str]) {
    let (file, mut random) = (File::new("rs", include_str!("../grammars/translators.rs")), fastrand::Rng::with_seed(1));
    let sentences = file.output("generate", &["--grammar", grammar, "-n", "40", "--seed", "7"]);
    assert_eq!(sentences.lines().count(), 40);
    let mut inputs: Vec<_> = chosen.iter().map(|&input| input.to_owned()).collect();
    for sentence in sentences.lines() {
        assert_eq!(translate(sentence).err(), None, "{sentence}");
        assert_eq!(file.feed("trace", &["--grammar", grammar, "-"], sentence).status, 0, "{sentence}");
        inputs.extend([sentence.to_owned(), damaged(sentence, &mut random), damaged(sentence, &mut random)]);
    }
    assert!(inputs.iter().filter(|input| translate(input).is_err()).count() >= 10);
    for input in inputs {
        assert_eq!(without_found(interpreted(&file, grammar, &input)), without_found(translate(&input)), "{input}");
    }
}

#[test]
fn on_lists_keywords_and_lookahead() {
    agree("Lists", |input| compiled(Lists::trace_program(input)), &["LET lets; End", "a = [1 1..2 1.]; end", "a b"]);
}

#[test]
fn on_precedence_and_greedy() {
    let chosen = ["1 < 2 < 3;", "1 < 2 + 3 > 4;", "1 < -2 4", "2 ^ -3 ^ 4 * 5;", "if 1 then if 2 then 3; else 4;"];
    agree("Operators", |input| compiled(Operators::trace_s(input)), &chosen);
}

#[test]
fn on_trials() {
    let nested = format!("{}a{}", "(".repeat(30), ")".repeat(30));
    agree("Trials", |input| compiled(Trials::trace_block(input)), &[&nested, &nested[1..], "(a, b) = (a = b, c!) c"]);
}

#[test]
fn on_searches_and_levels_by_name() {
    let chosen = ["a<b<c>> a; a b >> c > a;", "a > b > c;", "{ a b c; /* ; */ a b c };", "if if a else b", "a'"];
    agree("Searches", |input| compiled(Searches::trace_block(input)), &chosen);
}

#[test]
fn on_indirect_left_recursion() {
    agree("Cycle", |input| compiled(Cycle::trace_a(input)), &["ayxyx", "(bwzw)", "ay"]);
}

#[test]
fn on_modes_and_depth() {
    let [brackets, pushes] = ["(", "<"].map(|open| format!("{{{}a", open.repeat(40)));
    agree("Template", |input| compiled(Template::trace_page(input)), &[&brackets, &pushes, "a {(((b)))} c"]);
}

#[test]
fn on_attributes_and_right_recursion() {
    agree("Counter", |input| compiled(Counter::trace_sum(input)), &["++-..", "+."]);
}
