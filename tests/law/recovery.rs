//! On damaged programs `recover_x` ends, and its first error is that of `parse_x`.
//!
//! Which rule catches an error, in a left-recursive cycle too, is checked on the random grammars: see `Case::repairs`.

use fastrand::Rng;

use crate::coverage::Coverage;
use crate::{pick, rounds};

/// A language with modes, lookahead, backtracking, precedence and `error` alternatives of both kinds.
macro_rules! language {
    ($name:ident $($option:tt)*) => {
        sdt::translator! {
            grammar $name;
            $($option)*
            skip r"\s+";
            token id = r"[a-z]+";
            token num = r"[0-9]+";
            #[push(string)] token "'";
            #[mode(string)] #[pop] token "'";
            #[mode(string)] #[push(main)] token "<";
            #[pop] token ">";
            #[mode(string)] token chunk = r"[^'<]+";
            precedence E { none "=="; left "+" "-"; prefix "-"; postfix "("; }

            pub Program -> Vec<&str> = Stmt* { Stmt.text };
            #[greedy("else")]
            #[backtrack]
            Stmt = Place "=" E ";" | E ";" | Label Stmt | "if" E "then" Stmt ("else" Stmt)? | Block | error (";" | "}");
            Label = id ":";
            Place = id | "(" Place ** "," ")";
            Block = "{" Stmt* "}";
            E = E "==" E | E ("+" | "-") E | "-" E | E "(" Argument ** ","? ")" | "(" E ")" | id | num | Text;
            Argument = E | error;
            Text = "'" (chunk | "<" E ">")* "'";
        }
    };
}

language!(OnePass);
language!(TwoPass #![two_pass]);

const PROGRAM: &str =
    "a = 1; top: if a == 2 then { (b, (c)) = f(a, -3,); { g('x <a + h('y')> z'); } } else (a)(b) - 1; d;";
const DEBRIS: [&str; 16] = ["", ";", "{", "}", "(", ")", ",", "'", "<", ">", "=", " if ", " else ", "x", "€", "\r\n"];

fn damaged(rng: &mut Rng) -> String {
    let copies = *pick(rng, &[1, 1, 1, 2, 3, 40]);
    let mut text: Vec<char> = PROGRAM.repeat(copies).chars().collect();
    for _ in 0..rng.usize(..8 * copies) {
        let start = rng.usize(..=text.len());
        let end = text.len().min(start + rng.usize(..4));
        text.splice(start..end, pick(rng, &DEBRIS).chars());
    }
    text.into_iter().collect()
}

fn facts(error: &sdt::Error) -> (sdt::Span, String, Vec<&'static str>) {
    (error.span(), error.to_string(), error.expected().to_vec())
}

#[test]
fn recovery_ends_and_starts_with_the_error_of_a_plain_parse() {
    let mut coverage = Coverage::default();
    for mut rng in rounds() {
        for input in (0..1000).map(|_| damaged(&mut rng)) {
            let (one, two) = (OnePass::recover_program(&input), TwoPass::recover_program(&input));
            let errors: Vec<_> = one.errors.iter().map(facts).collect();
            assert_eq!(errors, two.errors.iter().map(facts).collect::<Vec<_>>(), "{input:?}");
            assert_eq!(one.value, two.value, "{input:?}");
            for parsed in [OnePass::parse_program(&input), TwoPass::parse_program(&input)] {
                match parsed {
                    Ok(value) => assert!(errors.is_empty() && one.value == Some(value), "{input:?}"),
                    Err(error) => assert_eq!(errors.first(), Some(&facts(&error)), "{input:?}"),
                }
            }
            assert!(errors.len() < 100 || errors.len() == 100 && one.value.is_none(), "{input:?}");
            assert!(errors.iter().all(|error| input.get(error.0.range()).is_some()), "{input:?}");
            coverage.count([
                ("no error", errors.is_empty()),
                ("a value after several errors", errors.len() > 1 && one.value.is_some()),
                ("the limit of errors", errors.len() == 100),
            ]);
        }
    }
    coverage.assert_complete();
}
