//! The reports on choices that cannot be decided.

mod fixes;
mod random;
mod reports;

use expect_test::Expect;

fn errors(grammar: &str) -> Vec<String> {
    let diagnostics = sdt_core::check(format!("grammar G; {grammar}").parse().unwrap());
    diagnostics.into_iter().filter(sdt_core::Diagnostic::is_error).map(|it| it.to_string()).collect()
}

/// The grammar with the declarations of one line of help, if that has any.
fn mended(grammar: &str, help: &str) -> Option<String> {
    let (mut quoted, mut mended) = (help.split('`').skip(1).step_by(2), grammar.to_owned());
    while let Some(declaration) = quoted.next() {
        if declaration.starts_with("#[") {
            let rule = quoted.next().unwrap();
            let heads = [format!("pub {rule} ="), format!("pub {rule}("), format!(" {rule} =")];
            let start = heads.iter().find_map(|head| mended.find(head)).unwrap();
            mended.insert_str(start, &format!(" {declaration} "));
        } else {
            mended = format!("{declaration} {}", mended.replace("#![lookahead = 1]", ""));
        }
    }
    (mended != grammar).then_some(mended)
}

fn mended_grammars(grammar: &str, report: &str) -> Vec<String> {
    report.lines().filter(|line| line.starts_with("help:")).filter_map(|help| mended(grammar, help)).collect()
}

/// Compares the errors, and checks that each fix for a conflict makes its report go away.
fn check(grammar: &str, expected: Expect) {
    let reports = errors(grammar);
    expected.assert_eq(&(reports.join("\n\n") + "\n"));
    reports.iter().filter(|report| report.contains("cannot choose")).for_each(|report| check_fixes(grammar, report));
}

fn check_fixes(grammar: &str, report: &str) {
    for mended in mended_grammars(grammar, report) {
        for left in errors(&mended) {
            assert!(left.contains("cannot choose") && left.lines().next() != report.lines().next(), "{mended}\n{left}");
        }
    }
}
