//! sdt's grammars, under the signatures that the peers have.

use crate::formats::{CheckedJson, DecodedJson, Toml};
use crate::forward::{self, Op};
use crate::grammars::{
    Json, JsonRepair, JsonTwoPass, Layered, LayeredRepair, LayeredStatements, LayeredTwoPass, Precedence, Statements,
    StatementsRepair, StatementsTwoPass,
};
use crate::searches::{Backtracked, Factored, Searched};
use peers::json::specialists::{Check, Decode, Decoded};
use peers::{arithmetic, json};

pub const ONE_PASS: &str = "sdt";
pub const TWO_PASS: &str = "sdt, two_pass";
pub const REPAIR: &str = "sdt, repair";

pub const JSON: &[(&str, json::Parse)] = &[
    (ONE_PASS, |src| Json::parse_value(src).ok()),
    (TWO_PASS, |src| JsonTwoPass::parse_value(src).ok()),
    (REPAIR, |src| unrepaired(JsonRepair::recover_value(src))),
];

pub const CHECKED_JSON: &[(&str, Check)] = &[(ONE_PASS, |src| CheckedJson::parse_value(src).ok())];
pub const DECODED_JSON: &[(&str, Decode)] = &[(ONE_PASS, |src| DecodedJson::parse_value(src).ok().map(Decoded))];
pub const TOML: &[(&str, Count)] = &[(ONE_PASS, |src| Toml::parse_document(src).ok())];

pub const ARITHMETIC: &[(&str, arithmetic::Parse)] = &[
    (ONE_PASS, |src| Layered::parse_e(src).ok()),
    ("sdt, precedence", |src| Precedence::parse_e(src).ok()),
    (TWO_PASS, |src| LayeredTwoPass::parse_e(src).ok()),
    (REPAIR, |src| unrepaired(LayeredRepair::recover_e(src))),
];

pub const STATEMENTS: &[(&str, arithmetic::Parse)] = &[
    (ONE_PASS, |src| Statements::parse_program(src).ok()),
    ("sdt, layered", |src| LayeredStatements::parse_program(src).ok()),
    (TWO_PASS, |src| StatementsTwoPass::parse_program(src).ok()),
    (REPAIR, |src| unrepaired(StatementsRepair::recover_program(src))),
];

type Count = fn(&str) -> Option<usize>;

pub const PATHS: &[(&str, Count)] = &[
    ("sdt, search", |src| Searched::parse_program(src).ok()),
    ("sdt, backtrack", |src| Backtracked::parse_program(src).ok()),
];

/// The peer of those is the same grammar, factored by hand.
pub const FACTORED: &[(&str, Count)] = &[("sdt, factored", |src| Factored::parse_program(src).ok())];

type Compile = fn(&str) -> Option<Vec<Op>>;

/// Ours, and then what a user does without it.
pub const SCOPES: &[(&str, Compile)] =
    &[("sdt, multi_pass", forward::scopes_in_visits), ("a tree and two walks", forward::scopes_in_walks)];
pub const LABELS: &[(&str, Compile)] =
    &[("sdt, multi_pass", forward::labels_in_visits), ("a tree and two walks", forward::labels_in_walks)];

/// The value of an input that needed no repair. The other contestants have none for the rest.
fn unrepaired<T>(recovered: sdt::Recovered<T>) -> Option<T> {
    recovered.value.filter(|_| recovered.errors.is_empty())
}

/// A random slip in a valid input must get the same result from every contestant, or they race on different work.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::inputs;

    /// `text` with up to three random edits of one character, 10,000 times over.
    fn mutants(text: &str, alphabet: &str) -> Vec<String> {
        let alphabet: Vec<char> = alphabet.chars().collect();
        let mut rng = fastrand::Rng::with_seed(1);
        let mutant = |_| {
            let mut chars: Vec<char> = text.chars().collect();
            for _ in 0..rng.u32(..4) {
                let at = rng.usize(..chars.len());
                let (removed, added) = (rng.usize(..2), rng.usize(..2));
                chars.splice(at..at + removed, rng.choice(&alphabet).copied().into_iter().take(added));
            }
            chars.into_iter().collect()
        };
        (0..10_000).map(mutant).collect()
    }

    fn agree<'a, T: PartialEq + std::fmt::Debug>(field: &[(&str, impl Fn(&'a str) -> Option<T>)], texts: &'a [String]) {
        let mut accepted = 0;
        for text in texts {
            let expected = field[0].1(text);
            for (name, parse) in field {
                assert_eq!(parse(text), expected, "{name} on {text:?}");
            }
            accepted += usize::from(expected.is_some());
        }
        assert!(0 < accepted && accepted < texts.len());
    }

    #[test]
    fn all_read_the_same_json() {
        let text =
            r#"{"a\n\u00e9 名前 long enough": [0, -1.5e+3,1234567890.25 ,true, false, null, {}, []], "":{"b":"é"}}"#;
        agree(&[json::PEERS, JSON].concat(), &mutants(text, "{}[]:,\"\\/u019.eE+- \t\r\n\0\x1f\x7f!é名"));
    }

    #[test]
    fn the_specialists_read_the_same_json() {
        let text =
            r#"{"a\n\u00e9\ud83d\ude00 名前": [1, -1.5e+3,1234567890.25 ,true, false, null, {}, []], "":{"b":"é"}}"#;
        let texts = mutants(text, "{}[]:,\"\\/u019.+- \t\r\n\0\x1f\x7f!é名");
        agree(&[json::specialists::DECODERS, DECODED_JSON].concat(), &texts);
        // sonic-rs does not look into the escapes of what it ignores.
        agree(&[&json::specialists::CHECKERS[..1], CHECKED_JSON].concat(), &texts);
    }

    /// The peer checks less, so it only has to accept what sdt does.
    #[test]
    fn what_is_toml_has_the_same_pairs() {
        let text = r#"# All kinds of value.
a.'b'."c\t" = [1_000, -2.5e3, 0xff, inf, true, [], { d = 1979-05-27 07:32:00Z, true = '' }, # more
  07:32:00, ]
[[1979-05-27]]
e = """one "" \
  two""""
[f . g]
h = { i = '''it's''', j = {} }
"#;
        assert_eq!(TOML[0].1(text), Some(7));
        let mut accepted = 0;
        let texts = mutants(text, "[]{}=,.\"'\\#_-:019ae \t\né");
        for text in &texts {
            if let Some(pairs) = TOML[0].1(text) {
                assert_eq!(peers::toml::PEERS[0].1(text), Some(pairs), "{text:?}");
                accepted += 1;
            }
        }
        assert!(0 < accepted && accepted < texts.len());
    }

    #[test]
    fn all_read_the_same_arithmetic() {
        agree(&[arithmetic::PEERS, ARITHMETIC].concat(), &mutants(&inputs::arithmetic(60), "+-*/():09 \t\n\0é"));
    }

    #[test]
    fn all_read_the_same_paths() {
        agree(&[FACTORED, PATHS].concat(), &mutants(&inputs::paths(200), ".=(),;0a \n"));
    }

    #[test]
    fn visits_and_walks_give_the_same_code() {
        agree(SCOPES, &mutants(&inputs::scopes(200), "+*(){}=;0x \n"));
        agree(LABELS, &mutants(&inputs::labels(300), ":01p \n"));
    }

    #[test]
    fn all_read_the_same_statements() {
        let field = [peers::statements::PEERS, STATEMENTS].concat();
        agree(&field, &mutants(&inputs::statements(500), "+-*/(){}<>=!&|,;09eft_ \né"));
    }
}
