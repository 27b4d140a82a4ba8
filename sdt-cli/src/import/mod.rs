//! `sdt import`: turns an ANTLR 4 grammar into a Rust file with a `translator!` that accepts the same text.
//!
//! `g4` reads the files. `scanner` and `rules` make the declarations of `output` from them, `print` lays those out
//! among the original's comments, and `verdict` asks the macro about the result.

mod g4;
mod names;
mod output;
mod print;
mod rules;
mod scanner;
mod verdict;
mod warnings;

use crate::arguments::Import;
use crate::console::{Console, Outcome};
use g4::files::{self, Grammar};
use names::Names;
use output::Translator;
use verdict::Verdict;
use warnings::Warnings;

/// A grammar that the macro refuses is still printed, since it may take only a small edit.
pub fn run(arguments: &Import, console: &mut Console<'_>) -> Outcome {
    let mut warnings = Warnings::default();
    let grammar = files::load(&arguments.files, &mut warnings)?;
    let mut names = Names::new(&grammar);
    let mut translator = convert(&grammar, &arguments.start, &mut names, &mut warnings)?;
    warnings.add_code(&grammar.items);
    warnings.add_undefined_tokens(&grammar.items);
    let mut body = print::body(&grammar.items, &translator);
    let mut verdict = Verdict::new(&body)?;
    // Only the macro knows which tokens an adjacent operand would lose, so mending that takes a second round.
    if !verdict.yielded.is_empty() {
        rules::adjacent::claim(verdict.yielded, &mut translator, &mut names);
        body = print::body(&grammar.items, &translator);
        verdict = Verdict::new(&body)?;
    }
    let entry = if arguments.main { verdict.entry.as_deref() } else { None };
    console.line(print::file(&grammar.items, &translator, &body, &print::Frame { excuse: verdict.excuse(), entry }))?;
    warnings.tell(console);
    verdict.require_sound(&grammar.items, &body)
}

fn convert(grammar: &Grammar, starts: &[String], names: &mut Names, warnings: &mut Warnings) -> Outcome<Translator> {
    let mut translator = Translator {
        name: names::type_name(&grammar.name),
        ignores_case: false,
        declarations: grammar.items.iter().map(|_| Vec::new()).collect(),
        scan_functions: Vec::new(),
        rare_token: None,
    };
    let vocabulary = scanner::convert(grammar, names, &mut translator, warnings)?;
    rules::convert(grammar, starts, vocabulary, names, &mut translator)?;
    Ok(translator)
}
