//! `#![trace]` and the tree that it gives.

use expect_test::expect;
use sdt::{Node, Tree};

/// Defines the same grammar under any options.
macro_rules! sums {
    ($name:ident $(, $option:ident)?) => {
        sdt::translator! {
            grammar $name;
            #![trace]
            $(#![$option])?
            skip r" +";
            token digit -> i32 = r"[0-9]" { digit.text.parse()? };
            propagate scale;
            pub Sum(scale: i32) -> i32 = Sum1 "+" Term { Sum1.val + Term.val } | Term;
            Term(scale: i32) -> i32
                = Sign digit { Sign.val * digit.val * Term.scale }
                | "(" { Sum.scale = Term.scale * 10 } Sum ")" { Sum.val };
            Sign -> i32 = "-" { -1 } | () { 1 };
        }
    };
}

sums!(OnePass);
sums!(TwoPass, two_pass);

#[test]
fn a_tree_is_of_the_grammar_as_written() {
    let (value, tree) = OnePass::trace_sum("1 + (-2) + 3", 2);
    assert_eq!(value.unwrap(), -32);
    expect![[r#"
        Sum  ↓scale = 2  ↑val = -32
          Sum  ↓scale = 2  ↑val = -38
            Sum  ↓scale = 2  ↑val = 2
              Term  ↓scale = 2  ↑val = 2
                Sign  ↑val = 1
                digit "1"  ↑val = 1
            "+"
            Term  ↓scale = 2  ↑val = -40
              "("
              Sum  ↓scale = 20  ↑val = -40
                Term  ↓scale = 20  ↑val = -40
                  Sign  ↑val = -1
                    "-"
                  digit "2"  ↑val = 2
              ")"
          "+"
          Term  ↓scale = 2  ↑val = 6
            Sign  ↑val = 1
            digit "3"  ↑val = 3
    "#]]
    .assert_eq(&tree.to_string());
}

/// Everything that a program can ask of the nodes, parents first.
fn facts(node: Node<'_>) -> Vec<String> {
    let own = format!("{node:?} {} {:?}", node.is_token(), node.text());
    [own].into_iter().chain(node.children().flat_map(facts)).collect()
}

#[test]
fn two_passes_give_the_same_tree() {
    let input = " 1 + (-2 + 4) + 3 ";
    let (one, two) = (OnePass::trace_sum(input, 2).1, TwoPass::trace_sum(input, 2).1);
    assert_eq!(facts(one.root().unwrap()), facts(two.root().unwrap()));
}

#[test]
fn a_program_can_walk_the_tree() {
    let tree = OnePass::trace_sum(" 1 + 2 ", 3).1;
    let root = tree.root().unwrap();
    assert_eq!((root.name(), root.span().range(), root.text()), ("Sum", 1..6, "1 + 2"));
    let attributes = root.attributes().iter().map(|it| (it.name(), it.value(), it.is_inherited()));
    assert_eq!(Vec::from_iter(attributes), [("scale", "3", true), ("val", "9", false)]);
    let children = root.children().map(|child| (child.name(), child.text(), child.is_token()));
    assert_eq!(Vec::from_iter(children), [("Sum", "1", false), ("\"+\"", "+", true), ("Term", "2", false)]);

    let sign = root.children().next_back().unwrap().children().next().unwrap();
    assert_eq!((sign.name(), sign.span().range(), sign.is_token(), sign.children().len()), ("Sign", 4..4, false, 0));
}

#[test]
fn a_tree_goes_up_to_the_error() {
    let (value, tree) = OnePass::trace_sum("1 + (2 3", 1);
    assert_eq!(value.unwrap_err().column(), 8);
    expect![[r#"
        Sum  ↓scale = 1
          Sum  ↓scale = 1  ↑val = 1
            Term  ↓scale = 1  ↑val = 1
              Sign  ↑val = 1
              digit "1"  ↑val = 1
          "+"
          Term  ↓scale = 1
            "("
            Sum  ↓scale = 10  ↑val = 20
              Term  ↓scale = 10  ↑val = 20
                Sign  ↑val = 1
                digit "2"  ↑val = 2
    "#]]
    .assert_eq(&tree.to_string());
}

#[test]
fn a_very_deep_tree_prints_in_linear_space_on_a_small_stack() {
    const TERMS: usize = 50_000;
    let work = || {
        let tree: Tree = OnePass::trace_sum(&format!("1{}", "+1".repeat(TERMS - 1)), 1).1;
        let nodes = 5 * TERMS - 1;
        let text = tree.to_string();
        assert_eq!(text.lines().count(), nodes);
        assert!(text.len() < 150 * nodes && text.contains(&format!("[{TERMS}] Term")));
        assert_eq!(tree.to_dot().matches(" -> ").count(), nodes - 1);
        assert!(tree.clone() == tree && format!("{tree:?}").contains("Sum"));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn values_are_cut_and_need_no_debug() {
    struct Opaque;
    struct Endless;
    impl std::fmt::Debug for Endless {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            loop {
                f.write_str("é\n")?;
            }
        }
    }
    sdt::translator! {
        grammar G;
        #![trace]
        pub S -> (opaque: Opaque, endless: Endless) = "x" { S.opaque = Opaque; S.endless = Endless };
    }
    let tree = G::trace_s("x").1;
    let [opaque, endless] = tree.root().unwrap().attributes() else { panic!("{tree}") };
    assert_eq!((opaque.value(), endless.value().chars().count()), ("_", 200));
    assert_eq!(tree.to_string().lines().count(), 2);
}

#[test]
fn input_stays_text_in_dot() {
    sdt::translator! {
        grammar G;
        #![trace]
        token any = r"(?s).+";
        pub S = any;
    }
    let dot = G::trace_s("</b>&lt;\"\\N\n\0").1.to_dot();
    assert!(dot.contains(r"<b>any &quot;&lt;/b&gt;&amp;lt;\\&quot;\\\\N\\n\\0&quot;</b>"), "{dot}");
}
