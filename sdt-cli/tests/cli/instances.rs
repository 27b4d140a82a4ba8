//! Every command shows an instance of a generic rule with its arguments.

use crate::support::{rust, text};

const GRAMMAR: &str = r#"
    token num -> (len: usize, value: u8) = r"[0-9]" { num.len = 1; num.value = 0 };
    pub S -> usize = Parens<List<num, ",">> { Parens.val.len() };
    Parens<X> -> X = "(" X ")" { X.val };
    List<X, Sep> -> Vec<X> = X ++ Sep ";" { X.val } | X Sep "!" { Vec::new() };"#;

#[test]
fn tables_and_trees_spell_the_arguments() {
    let file = rust(&GRAMMAR.replace(r#" | X Sep "!" { Vec::new() }"#, ""));
    for (command, arguments) in [("sets", &[][..]), ("table", &[]), ("trace", &["(1,2;)"]), ("tree", &["(1,2;)"])] {
        let output = file.output(command, arguments);
        assert!(output.contains(r#"Parens<List<num, ",">>"#), "{command}: {output}");
    }
    let checked = rust(GRAMMAR).output("check", &[]);
    assert!(checked.contains(r#"List<num, ",">: needs 2 tokens of lookahead"#), "{checked}");
}

#[test]
fn code_and_text_grammars_have_a_plain_name_for_each() {
    let file = rust(GRAMMAR);
    assert!(file.output("expand", &[]).contains("fn __parse_Parens_List_num_COMMA"));
    let transformed = file.output("transform", &[]);
    assert!(transformed.contains("S -> Parens_List_num_COMMA"), "{transformed}");
    assert!(text(&transformed).output("sets", &[]).contains("List_num_COMMA"));
}

#[test]
fn a_plain_name_keeps_the_letters_of_any_script_and_spells_out_literals() {
    let file =
        rust(r#"pub S = Список<Имя> Pair<"\"", "²"> Pair<"\\", "+">; Имя = "a"; Список<X> = X+; Pair<X, Y> = X Y;"#);
    let (expanded, transformed) = (file.output("expand", &[]), file.output("transform", &[]));
    for name in ["Список_Имя", "Pair_DOUBLE_QUOTE_TOKEN", "Pair_TOKEN_PLUS"] {
        assert!(expanded.contains(&format!("fn __parse_{name}")), "{expanded}");
        assert!(transformed.contains(&format!("{name} ->")), "{transformed}");
    }
}

#[test]
fn a_report_has_the_types_of_the_arguments() {
    let page = rust(GRAMMAR).output("report", &[]);
    assert!(page.contains("val: Vec&lt;(usize, u8)&gt;") && page.contains("X.val = (X.len, X.value)"), "{page}");
    assert!(!page.contains("X:(…)"), "{page}");
}
