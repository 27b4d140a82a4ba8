//! `--format markdown` and `--format latex`

use std::process::Command;

use expect_test::expect;

use crate::support::{EXPRESSIONS, File, text};

/// Its tokens are markup in one format or the other.
const HOSTILE: &str =
    r##"<a_b c> -> "<b>" "|" "\\|" "$" "#" "%" "&" "{" "~" "^" "`" "*" "[x](y)" "--" "\\input" é α 中 www.a.org"##;

#[test]
fn markdown_has_tables() {
    let file = text("S -> a S | a");
    let outputs = [("sets", None), ("table", None), ("trace", Some("a"))]
        .map(|(command, input)| file.output(command, &[&["--format", "markdown"], input.as_slice()].concat()));
    expect![[r#"
        | rule | nullable | FIRST | FOLLOW |
        | --- | --- | --- | --- |
        | S | no | a | \$ |

        | production | guide set |  |
        | --- | --- | --- |
        | S → a S | a | conflict on a |
        | S → a | a | conflict on a |

        tokens: a

        The grammar as written is not LL(1): 1 conflicting cell.

        |  | a | \$ |
        | --- | --- | --- |
        | S | ! S → a S<br>! S → a |  |

        ! conflict in S on a

        tokens: a

        The grammar as written is not LL(1): 1 conflicting cell.

        | stack | input | production |
        | --- | --- | --- |
        | S \$ | a \$ | S → a   (conflict) |
        | a \$ | a \$ | match a |
        | \$ | \$ | accept |

        |  | leftmost derivation |
        | --- | --- |
        |  | S |
        | ⇒ | a |
    "#]]
    .assert_eq(&outputs.join("\n"));
}

#[test]
fn latex_has_tables() {
    expect![[r#"
        % This compiles on its own, and inside any document.
        \ifdefined\section\else\documentclass{article}\begin{document}\def\sdtend{\end{document}}\fi

        \begin{flushleft}\footnotesize\frenchspacing\setlength{\tabcolsep}{3pt}
        \begin{tabular}{|l|l|l|} \hline
         & \texttt{a} & \texttt{\$} \\ \hline
        \hline
        \texttt{S} & \texttt{! S\,$\rightarrow$\,a S} &  \\
         & \texttt{! S\,$\rightarrow$\,a} &  \\ \hline
        \end{tabular}
        \end{flushleft}

        \begin{flushleft}\footnotesize\frenchspacing\texttt{! conflict in S on a}\end{flushleft}

        \begin{flushleft}\footnotesize\frenchspacing\texttt{tokens: a}\end{flushleft}

        \begin{flushleft}\footnotesize\frenchspacing\texttt{The grammar as written is not LL(1): 1 conflicting cell.}\end{flushleft}

        \csname sdtend\endcsname
    "#]].assert_eq(&text("S -> a S | a").output("table", &["--format", "latex"]));
}

#[test]
fn text_from_the_grammar_stays_text() {
    let tokens = |format| {
        text(HOSTILE).output("sets", &["--format", format]).lines().find(|it| it.contains("tokens")).unwrap().to_owned()
    };
    expect![[r#"
        tokens: \# "\$" % &amp; \* -- "&lt;b>" \[x\](y) "\\\\\|" \\input \^ \` www\.a\.org { "\|" \~ é α 中
        \begin{flushleft}\footnotesize\frenchspacing\texttt{tokens: \# "\$" \% \& * -{}- "\textless{}b\textgreater{}" [x](y) "\textbackslash{}\textbackslash{}\textbar{}" \textbackslash{}input \textasciicircum{} \textasciigrave{} www.a.org \{ "\textbar{}" \textasciitilde{} é $\alpha$ [U+4E2D]}\end{flushleft}"#]].assert_eq(&["markdown", "latex"].map(tokens).join("\n"));
}

#[test]
fn a_trace_that_fails_is_a_whole_document() {
    let run = text(EXPRESSIONS).run("trace", &["id id", "--format", "latex"]);
    assert!(run.says(1, "expected").output.ends_with("\\csname sdtend\\endcsname\n"));
    text(EXPRESSIONS).run("sets", &["--json", "--format", "latex"]).says(2, "cannot be used with");
}

#[test]
#[ignore = "needs pdflatex"]
fn the_latex_compiles_alone_and_inside_a_document_and_fits_the_page() {
    let (sums, long) = (text(EXPRESSIONS), "id+".repeat(30) + "id");
    let translators = File::new("rs", include_str!("../grammars/translators.rs"));
    let latex = |file: &File, command, input: &[&str]| file.output(command, &[input, &["--format", "latex"]].concat());
    let mut documents = vec![latex(&sums, "trace", &[&long])];
    for file in [&sums, &text(HOSTILE), &translators] {
        documents.extend(["sets", "table"].map(|command| latex(file, command, &[])));
    }
    documents.push(format!("\\documentclass{{article}}\\begin{{document}}\n{}\\end{{document}}", documents.concat()));
    for document in documents {
        let file = File::new("tex", &document);
        let _products = ["aux", "log", "pdf"].map(|extension| File(file.0.with_extension(extension)));
        let mut pdflatex = Command::new("pdflatex");
        pdflatex
            .args(["-interaction=nonstopmode", "-halt-on-error", file.path()])
            .current_dir(file.0.parent().unwrap());
        let output = pdflatex.output().unwrap();
        let log = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && !log.contains("Overfull"), "{log}");
    }
}
