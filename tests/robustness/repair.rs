//! Search and repair, on any text, in a language that needs much of both.

use crate::errors::check_error;

/// Its value spells the tree, with the text of each token.
macro_rules! language {
    ($name:ident $($option:tt)*) => {
        sdt::translator! {
            grammar $name;
            $($option)*
            #![search]
            #![max_depth = 40]
            skip r"\s+";
            skip r"#[^\n]*";
            #[expected("a name")] token id = r"[a-z]+";
            token num -> u8 = r"[0-9]" { num.text.parse().unwrap() };
            #[expected("an operator")] precedence E { none "<"; left "+" "-"; left apply; prefix "-"; postfix "["; }

            pub Block -> String = Statement* { Statement.val.concat() };
            #[expected("a statement")]
            Statement -> String
                = Pattern "=" E end:";" { format!("(= {} {}){}", Pattern.val, E.val, end.text) }
                | E ";" { E.val }
                | if { next.text.starts_with('l') } id ":" Statement1 { format!("({}: {})", id.text, Statement1.val) }
                | "if" E "then" Statement1 ("else" Statement2)?
                  { format!("(if {} {} {})", E.val, Statement1.val, Statement2.val.unwrap_or_default()) }
                | "{" Block "}" { format!("[{}]", Block.val) }
                | "?" Words "!" { Words.val.to_string() };
            Pattern -> String = id { id.text.into() } | "(" Pattern1 ** ","? ")" { format!("({})", Pattern1.val.join(",")) };
            #[expected("an expression")]
            E -> String
                = E1 "<" E2 { format!("(< {} {})", E1.val, E2.val) }
                | E1 op:("+" | "-") E2 { format!("({} {} {})", op.text, E1.val, E2.val) }
                | #[level(apply)] E1 E2 { format!("({} {})", E1.val, E2.val) }
                | "-" E1 { format!("-{}", E1.val) }
                | E1 "[" E2 "]" { format!("{}[{}]", E1.val, E2.val) }
                | "(" E1 ++ "," ")" { format!("({})", E1.val.join(",")) }
                | id { id.text.into() }
                | num { num.val.to_string() }
                | error { "?".into() };
            // A long run has more trees than a search can tell apart.
            Words -> usize = "*" Words1 Words2 { Words1.val + Words2.val } | "*" Words1 { Words1.val } | "*" { 1 };
        }
    };
}

language!(Searching);
language!(Repairing #![repair]);

fn message(error: &sdt::Error) -> String {
    error.to_string()
}

/// Tells whether the input is accepted. Panics if a repair breaks a promise.
pub fn check(input: &str) -> bool {
    let (parsed, sdt::Recovered { value, errors, .. }) =
        (Searching::parse_block(input), Repairing::recover_block(input));
    assert_eq!(errors.first().map(message), parsed.as_ref().err().map(message), "{input:?}");
    assert!(errors.len() < 100 || errors.len() == 100 && value.is_none(), "{input:?}");
    errors.iter().for_each(|error| check_error(error, input));

    let edits: Vec<_> = errors.iter().flat_map(sdt::Error::edits).collect();
    assert!(edits.is_sorted_by(|edit, next| edit.span.end <= next.span.start), "{edits:?} in {input:?}");
    if errors.len() < 100 && errors.iter().all(|error| !error.edits().is_empty()) {
        let mut mended = input.to_owned();
        for edit in edits.into_iter().rev() {
            mended.replace_range(edit.span.range(), &format!(" {} ", edit.text));
        }
        match Searching::parse_block(&mended) {
            Err(error) if matches!(error.kind(), sdt::ErrorKind::TooAmbiguous) => {}
            translation => assert_eq!(translation.as_ref().ok(), value.as_ref(), "{input:?} as {mended:?}"),
        }
    }
    parsed.is_ok()
}
