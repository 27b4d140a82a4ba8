//! Checks the claims of reports on random grammars, against a count of parse trees that shares nothing with them.

use std::collections::HashMap;

use super::{check_fixes, errors};

/// The alternatives of the rules `A`, `B` and `C`, with a character for each symbol.
type Rules = Vec<Vec<String>>;

/// How many trees, up to two, the symbols have for the text, with no more than `depth` rules inside one another.
fn trees(
    rules: &Rules,
    symbols: &str,
    text: &str,
    depth: usize,
    known: &mut HashMap<(String, String, usize), u8>,
) -> u8 {
    let key = (symbols.to_owned(), text.to_owned(), depth);
    let count = match symbols.as_bytes() {
        _ if known.contains_key(&key) => known[&key],
        [] | [b'a'..=b'z'] => u8::from(symbols == text),
        [_] if depth == 0 => 0,
        [rule] => rules[usize::from(rule - b'A')].iter().map(|it| trees(rules, it, text, depth - 1, known)).sum(),
        _ => (0..=text.len()).fold(0, |count, at| {
            let first = trees(rules, &symbols[..1], &text[..at], depth, known);
            if first == 0 {
                count
            } else {
                (count + first * trees(rules, &symbols[1..], &text[at..], depth, known)).min(2)
            }
        }),
    };
    *known.entry(key).or_insert(count.min(2))
}

#[test]
fn on_random_grammars_each_ambiguity_is_real_and_each_fix_works() {
    let (mut random, mut ambiguities, mut tried) = (fastrand::Rng::with_seed(1), 0, String::new());
    for _ in 0..600 {
        let mut alternative = || (0..random.usize(..4)).map(|_| random.choice(*b"ABCxyzw").unwrap() as char).collect();
        let rules: Rules = [2, 3, 2].map(|count| (0..count).map(|_| alternative()).collect()).into();
        let symbol = |it: char| if it.is_lowercase() { format!("\"{it}\" ") } else { format!("{it} ") };
        let written = |it: &String| if it.is_empty() { "()".to_owned() } else { it.chars().map(symbol).collect() };
        let rule =
            |(name, own): (char, &Vec<_>)| format!("{name} = {};", Vec::from_iter(own.iter().map(written)).join("| "));
        let options = if random.bool() { "#![two_pass]" } else { "" };
        let grammar = format!("{options} pub {}", Vec::from_iter(('A'..).zip(&rules).map(rule)).join(" "));
        let reports = errors(&grammar);
        if !reports.iter().all(|it| it.contains("cannot choose")) {
            continue;
        }
        for report in &reports {
            if check_fixes(&grammar, report) > 0 {
                tried += report;
            }
            let Some((_, claim)) = report.split_once("is ambiguous: ") else { continue };
            let text = claim.strip_prefix('`').map_or("", |it| &it[..it.find('`').unwrap()]).replace(' ', "");
            let root = &claim[..claim.find('[').unwrap()];
            assert_eq!(
                trees(&rules, &root[root.len() - 1..], &text, text.len() + 8, &mut HashMap::new()),
                2,
                "{grammar}\n{report}"
            );
            ambiguities += 1;
        }
    }
    assert!(ambiguities > 50, "only {ambiguities} ambiguities");
    for fix in ["`#[greedy(", "`#[search]`", "`precedence "] {
        assert!(tried.matches(fix).count() >= 3, "too few reports offer {fix}");
    }
}
