//! Random attributed grammars behave as the walk of their parse tree does.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::batch::{self, Program};
use crate::coverage::Coverage;
use crate::grammars::decorate::decorated;
use crate::grammars::features::features;
use crate::grammars::{Grammar, NUMBER, STRAY, shape, spell};
use crate::reference::{Bnf, Chart, walk};
use crate::{errors, pick, rounds};

const GRAMMARS: usize = 80;
/// An input with this many trees is not compared with them.
const MAX_TREES: usize = 40;

#[test]
fn translators_do_what_a_walk_of_the_tree_does() {
    let mut coverage = Coverage::default();
    let mut faults = Vec::new();
    for mut rng in rounds() {
        let cases: Vec<_> = std::iter::repeat_with(|| Case::new(&mut rng)).flatten().take(GRAMMARS).collect();
        let programs: Vec<_> = cases.iter().map(Case::program).collect();
        for (case, answers) in cases.iter().zip(batch::run("one-law", &programs)) {
            coverage.count(features(&case.grammar));
            match answers {
                Ok(answers) => faults.extend(case.shortest_fault(&answers, &mut coverage)),
                Err(failure) => faults.push(format!("{}{failure}", case.grammar)),
            }
        }
    }
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} grammars break the law:\n\n{}", faults.len(), faults.join("\n\n"));
    coverage.assert_complete();
}

#[test]
fn no_ambiguous_grammar_is_accepted() {
    let mut coverage = Coverage::default();
    for mut rng in rounds() {
        for _ in 0..60 {
            let mut grammar = shape::seedling(&mut rng);
            for _ in 0..15 {
                let candidate = shape::changed(&mut rng, &grammar);
                let (accepted, witness) = (candidate.is_accepted(), ambiguous_input(&mut rng, &candidate));
                coverage.count([("an accepted grammar", accepted), ("an ambiguous grammar", witness.is_some())]);
                if accepted {
                    assert_eq!(witness, None, "this input has two trees in\n{candidate}");
                    grammar = candidate;
                }
            }
        }
    }
    coverage.assert_complete();
}

fn ambiguous_input(rng: &mut Rng, grammar: &Grammar) -> Option<String> {
    let bnf = Bnf::new(grammar);
    let sentences: BTreeSet<_> = (0..20).filter_map(|_| bnf.sentence(rng, 7)).collect();
    sentences.iter().find(|tokens| Chart::new(&bnf, tokens).trees(2).len() > 1).map(|tokens| spell(tokens))
}

struct Case {
    grammar: Grammar,
    /// Whether the contract fixes the position and the expected set of each error.
    exact_errors: bool,
    /// Shortest first.
    inputs: Vec<Vec<char>>,
}

impl Case {
    fn new(rng: &mut Rng) -> Option<Self> {
        let bare = shape::grown(rng);
        let mut grammar = (0..5).map(|_| decorated(rng, &bare)).find(|grammar| {
            let errors = errors(&grammar.to_string());
            assert!(errors.is_empty() || !grammar.two_pass, "two passes refuse the actions of\n{grammar}{errors:#?}");
            errors.is_empty()
        })?;
        let exact_errors = grammar.tiebreak.is_none() && grammar.is_accepted_with_lookahead(1);
        // A higher limit must change nothing, since each decision uses the fewest tokens.
        if grammar.tiebreak.is_none() && rng.bool() {
            grammar.lookahead = None;
        }
        Some(Self { inputs: inputs(rng, &grammar), exact_errors, grammar })
    }

    fn program(&self) -> Program {
        let inherited = [r#", "0".into()"#, r#", "1".into()"#][..self.grammar.rules[0].inherited.unwrap()].concat();
        let mut calls = format!("logged(|log| G::parse_a(input, log{inherited})), ");
        calls += &format!("logged(|log| first_error(G::recover_a(input, log{inherited}))), ");
        if self.grammar.trace {
            calls += &format!("logged(|log| G::trace_a(input, log{inherited}).0)");
        }
        Program {
            grammar: self.grammar.to_string(),
            call: format!("[{calls}].join(\" | \")"),
            inputs: self.inputs.iter().map(|tokens| spell(tokens)).collect(),
        }
    }

    fn shortest_fault(&self, answers: &[String], coverage: &mut Coverage) -> Option<String> {
        let bnf = Bnf::new(&self.grammar);
        self.inputs.iter().zip(answers).find_map(|(tokens, answer)| {
            let wanted = self.judge(&Chart::new(&bnf, tokens), tokens, answer, coverage).err()?;
            Some(format!("{}input:  {:?}\ngives:  {answer}\nwanted: {wanted}", self.grammar, spell(tokens)))
        })
    }

    /// Says what was wanted, if `answer` is not that.
    fn judge(
        &self,
        chart: &Chart<'_, '_>,
        tokens: &[char],
        answer: &str,
        coverage: &mut Coverage,
    ) -> Result<(), String> {
        let require = |holds, wanted: &str| if holds { Ok(()) } else { Err(wanted.to_owned()) };
        let (parsed, others) = answer.split_once(" | ").ok_or("no panic")?;
        let (verdict, log) = parsed.split_once('\t').unwrap();
        let trees = chart.trees(MAX_TREES);
        let succeeded = verdict.starts_with('"');
        coverage.count([
            ("a translation", succeeded),
            ("an ambiguity that a declaration settles", succeeded && trees.len() > 1),
            ("an exact syntax error", self.exact_errors && verdict.starts_with("Syntax")),
            ("an exact lexical error", self.exact_errors && verdict.starts_with("Lexical")),
        ]);

        // `greedy` and `backtrack` choose among the trees, and may leave none.
        if self.grammar.tiebreak.is_none() {
            require(trees.len() <= 1, "a compile error, since the input has two trees")?;
            require(succeeded || trees.is_empty(), "a value")?;
        }
        if succeeded {
            let walks: Vec<_> = trees.iter().map(|tree| walk(tree, &spell(tokens))).collect();
            require(!walks.is_empty(), "an error")?;
            require(walks.len() == MAX_TREES || walks.iter().any(|walk| walk == parsed), &walks.join("\n    or: "))?;
        } else {
            let error = exact_error(chart, tokens);
            require(!self.exact_errors || verdict == error, &error)?;
            require(!self.grammar.two_pass || log.is_empty(), "no action, since the input has an error")?;
        }
        others.split(" | ").try_for_each(|other| {
            let agrees = if succeeded { other == parsed } else { other.split('\t').next() == Some(verdict) };
            require(agrees, "the same from `parse_a`, `recover_a` and `trace_a`")
        })
    }
}

fn exact_error(chart: &Chart<'_, '_>, tokens: &[char]) -> String {
    let name = |token| match token {
        None => "end of input".to_owned(),
        Some(NUMBER) => NUMBER.to_string(),
        Some(literal) => format!("\"{literal}\""),
    };
    let mut expected: Vec<_> = chart.expected().into_iter().map(name).collect();
    expected.sort();
    let (start, found) = (2 * chart.viable() + 1, tokens.get(chart.viable()));
    let kind = if found == Some(&STRAY) { "Lexical" } else { "Syntax" };
    format!("{kind} {:?} {expected:?}", start..start + usize::from(found.is_some()))
}

/// Sentences, and each of them with a token dropped, added or changed, or cut short.
fn inputs(rng: &mut Rng, grammar: &Grammar) -> Vec<Vec<char>> {
    let bnf = Bnf::new(grammar);
    let alphabet = [grammar.tokens(), vec![STRAY]].concat();
    let max_tokens = if grammar.tiebreak.is_some() { 8 } else { 14 };
    let mut inputs = BTreeSet::from([Vec::new()]);
    let mut sentences = 0;
    for _ in 0..300 {
        let Some(sentence) = bnf.sentence(rng, max_tokens) else { continue };
        if sentences < 40 && inputs.insert(sentence.clone()) {
            sentences += 1;
            for _ in 0..3 {
                let mut damaged = sentence.clone();
                let start = rng.usize(..=damaged.len());
                let end = damaged.len().min(start + pick(rng, &[0, 1, 1, max_tokens]));
                damaged.splice(start..end, rng.bool().then(|| *pick(rng, &alphabet)));
                inputs.insert(damaged);
            }
        }
    }
    let mut inputs = Vec::from_iter(inputs);
    inputs.sort_by_key(Vec::len);
    inputs
}
