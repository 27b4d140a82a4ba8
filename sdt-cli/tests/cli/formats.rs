//! The report, and that text from a grammar stays text in HTML, SVG and DOT.

use expect_test::expect;

use crate::support::{EXPRESSIONS, File, LEFT_RECURSIVE, rust, text};

fn hostile() -> File {
    text(r#"<a&b c> -> "<script>" "\"];x" "&lt;\\" "\u{1}""#)
}

const HOSTILE_INPUT: &str = "<script> \"];x &lt;\\ \u{1}";

#[test]
fn dot_escapes_its_labels() {
    expect![[r#"
        digraph tree {
            ordering=out;
            node [shape=plaintext];
            edge [arrowhead=none];
            n0 [label="<a&amp;b c>"];
            n1 [label="\"<script>\"", shape=box, style=rounded];
            n0 -> n1;
            n2 [label="\"\\\"];x\"", shape=box, style=rounded];
            n0 -> n2;
            n3 [label="&amp;lt;\\", shape=box, style=rounded];
            n0 -> n3;
            n4 [label="\"\\u{1}\"", shape=box, style=rounded];
            n0 -> n4;
        }
    "#]]
    .assert_eq(&hostile().output("tree", &["--dot", HOSTILE_INPUT]));
}

#[test]
fn svg_escapes_its_labels() {
    let svg = hostile().output("tree", &["--svg", HOSTILE_INPUT]);
    let labels: Vec<_> =
        svg.lines().filter_map(|line| line.strip_suffix("</text>")?.split_once('>')).map(|it| it.1).collect();
    expect![[r#"
        &lt;a&amp;b c&gt;
        &quot;&lt;script&gt;&quot;
        &quot;\&quot;];x&quot;
        &amp;lt;\
        &quot;\u{1}&quot;"#]]
    .assert_eq(&labels.join("\n"));
    let svg = rust(r#"token any = r"(?s).+"; pub S = any;"#).output("tree", &["--svg", "</text>\u{0}\u{ffff}"]);
    assert!(svg.contains(r"any &quot;&lt;/text&gt;\0\u{ffff}&quot;"), "{svg}");
}

#[test]
fn html_escapes_names_tokens_actions_and_diagnostics() {
    let items = r#"pub S -> Vec<script> = A { print("<script>", A.text) ; S.val = "<script>" } | "<script>" | "<script>";
        A = "</svg><script>";"#;
    for file in [hostile(), rust(items)] {
        let page = file.run("report", &[]).output;
        assert!(page.contains("&lt;script&gt;") && !page.contains("<script") && !page.contains(['\u{1}', '\u{1b}']));
    }
}

#[test]
fn the_report_is_one_page_with_every_part() {
    let target = File::new("html", "");
    assert_eq!(text(LEFT_RECURSIVE).output("report", &["-o", target.path()]), "");
    let page = std::fs::read_to_string(&target.0).unwrap();
    assert_eq!(page.matches("class=\"railroad\"").count(), 2);
    assert_eq!(page.matches("<td class=\"conflict\">").count(), 2);
    assert!(page.contains("<th>FOLLOW</th>") && page.contains("left recursion becomes a loop"));
    assert!(!page.contains("src=") && !page.contains("url(") && !page.contains("<link"));
    assert_eq!(page.matches("href=").count(), page.matches("href=\"#").count());
}

#[test]
fn the_report_never_overwrites_its_grammar() {
    let file = text(EXPRESSIONS);
    file.run("report", &["-o", file.path()]).says(2, "overwrite");
    file.run("report", &["-o", &format!("{}/page.html", file.path())]).says(2, "cannot write");
}

#[test]
fn just_the_illegal_arrows_are_red() {
    for (alternative, arrows, illegal) in [
        ("X1 X2 where { X1.i = 0; X2.i = X1.val; S.val = X2.val }", 2, 0),
        ("X1 X2 where { X1.i = X2.val; X2.i = 0; S.val = X1.val }", 2, 1),
        ("X1 X2 where { let late = X2.val; X1.i = late; X2.i = 0; S.val = 0 }", 1, 1),
        ("X1 X2 { X1.i = X2.val; X2.i = 0; S.val = X2.val }", 2, 1),
        ("X where { X.i = X.val; S.val = X.val }", 2, 1),
        ("X where { X.i = S.val; S.val = 1 }", 1, 1),
        ("{ S.val = 1; X.i = S.val } X", 1, 0),
        ("{ S.val = 0; X.i = 0 } (X { S.val += X.val })* { log(S.val) }", 2, 0),
    ] {
        let run = rust(&format!("pub S -> u8 = {alternative}; X(i: u8) -> u8 = \"x\" {{ 1 }};")).run("report", &[]);
        let count = |class| run.output.matches(class).count();
        let found = (count("class=\"arrow "), count("class=\"arrow illegal"), run.status.into());
        assert_eq!(found, (arrows, illegal, illegal), "{alternative}");
    }
}

#[test]
fn an_arrow_that_runs_ahead_is_drawn_apart_from_an_illegal_one() {
    for (equations, ahead, illegal) in [
        ("X1.i = 0; X2.i = X1.val", 0, 0),
        ("X1.i = X2.val; X2.i = 0", 1, 0),
        ("X1.i = X1.len + X2.len; X2.i = X1.val", 2, 0),
        ("X1.i = X1.val + X2.len; X2.i = 0", 1, 1),
        ("X1.i = X2.logged; X2.i = 0", 0, 1),
    ] {
        let file = File::new(
            "rs",
            format!(
                "sdt::translator! {{ grammar G(log: &mut Vec<u8>); #![multi_pass] pub S = X1 X2 where {{ {equations} }};
                X(i: u8) -> (val: u8, len: u8, logged: u8) = 'x' {{ X.val = X.i; X.len = 1; X.logged = log[0] }}; }}"
            ),
        );
        let run = file.run("report", &[]);
        let count = |class| run.output.matches(class).count();
        let found = (count("class=\"arrow ahead"), count("class=\"arrow illegal"), run.status.into());
        assert_eq!(found, (ahead, illegal, illegal), "{equations}");
    }
}
