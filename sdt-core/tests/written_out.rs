//! What the macro is left to write costs nothing: the expansion is that of the grammar written out, but for names.

use proc_macro2::{TokenStream, TokenTree};

/// The expansion, with each word replaced by the number of different words before its first use.
fn shape(items: &str) -> Vec<String> {
    let grammar: TokenStream = format!("grammar G; {items}").parse().unwrap();
    assert_eq!(sdt_core::check(grammar.clone()).len(), 0, "{items}");
    let mut shape = Vec::new();
    flatten(sdt_core::expand(grammar), &mut Vec::new(), &mut shape);
    shape
}

fn flatten(tokens: TokenStream, words: &mut Vec<String>, shape: &mut Vec<String>) {
    for tree in tokens {
        match tree {
            TokenTree::Group(group) => {
                shape.push(format!("{:?}", group.delimiter()));
                flatten(group.stream(), words, shape);
                shape.push("end".to_owned());
            }
            TokenTree::Ident(word) => {
                let word = word.to_string();
                let known = words.iter().position(|it| *it == word);
                shape.push(format!("word {}", known.unwrap_or(words.len())));
                if known.is_none() {
                    words.push(word);
                }
            }
            other => shape.push(other.to_string()),
        }
    }
}

#[test]
fn instances_and_needs_expand_as_if_written_out() {
    let short = r#"
        token num -> i64 = r"[0-9]+" { num.text.parse()? };
        propagate depth: i64;
        pub S -> i64 = { Chain.depth = 0 } Chain<Atom, "+"> { Chain.val };
        Chain<X, Op> -> X = Chain1<X, Op> Op X { Chain1.val + X.val } | X;
        List<Y, Sep> -> Vec<Y> = "[" Y ** Sep "]" { Y.val };
        Atom -> i64 = num { num.val + Atom.depth } | List<Atom, ","> { List.val.iter().sum() };"#;
    let long = r#"
        token num -> i64 = r"[0-9]+" { num.text.parse()? };
        propagate depth;
        pub S -> i64 = { Sum.depth = 0 } Sum { Sum.val };
        Sum(depth: i64) -> i64 = Sum1 "+" x:Atom { Sum1.val + x.val } | x:Atom;
        Atoms(depth: i64) -> Vec<i64> = "[" y:Atom ** "," "]" { y.val };
        Atom(depth: i64) -> i64 = num { num.val + Atom.depth } | Atoms { Atoms.val.iter().sum() };"#;
    for options in ["", "#![two_pass]"] {
        assert!(shape(&format!("{options} {short}")) == shape(&format!("{options} {long}")), "with `{options}`");
    }
    assert!(shape(short) != shape(&long.replace("**", "++")), "the comparison sees no difference");
}
