use expect_test::expect;

use crate::run::{LONG, output, refusal, run};

#[test]
fn pages() {
    for (template, page) in [
        ("Hello, {{ who }}! {a} }} if", "Hello, a=b! {a} }} if"),
        ("{{ n }} file{% if n != 1 %}s{% endif %}, {{ n * 4 ~ ' kB' }}", "3 files, 12 kB"),
        ("{{ 1 + 2 * (n - 1) }} {{ \"}}\" }} {{ not n < 10 }} {{ '' or 'none' }}", "5 }} false none"),
        (
            "{% if n > 5 %}a{% if 1 %}b{% else %}c{% endif %}{% else %}d{% if 0 %}e{% else %}f{% endif %}{% endif %}",
            "df",
        ),
        ("{% if 0 and missing %}{{ missing }}\n{% endif %}{{ n or missing }}", "3"),
    ] {
        assert_eq!(run("template", &["-Dwho=a=b", "-Dn=3", template], "").output(), format!("{page}\n"));
    }
}

#[test]
fn each_mistake_is_reported_once() {
    let template = "{{ 1 + }}\n{{ who }}\n{% if == %}a{% endif %}\n{% for x %}\n{{ 2 * 'b' }}\n{% endif %}\n{% if 1 %}";
    expect![[r#"
        error: expected "(", "not", name, number or string, found "}}"
         --> 1:8
          |
        1 | {{ 1 + }}
          |        ^^

        error: `who` has no value: give it one with -Dwho=...
         --> 2:4
          |
        2 | {{ who }}
          |    ^^^

        error: expected "(", "not", name, number or string, found "=="
         --> 3:7
          |
        3 | {% if == %}a{% endif %}
          |       ^^

        error: expected "if", found "for"
         --> 4:4
          |
        4 | {% for x %}
          |    ^^^

        error: "b" is not a 64-bit integer
         --> 5:4
          |
        5 | {{ 2 * 'b' }}
          |    ^^^^^^^

        error: expected "if", found "endif"
         --> 6:4
          |
        6 | {% endif %}
          |    ^^^^^

        error: expected "{%", "{{", newline or text, found end of input
         --> 7:11
          |
        7 | {% if 1 %}
          |           ^"#]]
    .assert_eq(&refusal("template", template));
}

#[test]
fn long_templates() {
    assert_eq!(output("template", &format!("{{{{ {}1 }}}}", "not ".repeat(LONG))), "true\n");
    assert_eq!(output("template", &format!("{{{{ 1{} }}}}", "~1".repeat(LONG))).len(), LONG + 2);
    assert_eq!(output("template", &"{{1}}".repeat(LONG)).len(), LONG + 1);
}
