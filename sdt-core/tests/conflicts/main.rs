//! The reports on choices that cannot be decided.

mod fixes;
mod random;
mod reports;
mod warnings;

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
    for report in reports.iter().filter(|report| report.contains("cannot choose")) {
        check_fixes(grammar, report);
    }
}

/// Checks each fix that a report offers, and gives how many those are. Every report has some help.
fn check_fixes(grammar: &str, report: &str) -> usize {
    assert!(report.contains("\nhelp: "), "{report}");
    let all_mended = mended_grammars(grammar, report);
    let alike = |errors: &[String]| errors.iter().filter(|it| it.lines().next() == report.lines().next()).count();
    for mended in &all_mended {
        let left = errors(mended);
        let is_gone = alike(&left) < alike(&errors(grammar));
        assert!(is_gone && left.iter().all(|it| it.contains("cannot choose")), "{mended}\n{left:#?}");
    }
    all_mended.len()
}
