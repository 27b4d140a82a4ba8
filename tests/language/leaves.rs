//! Recursive rules that mostly do not recurse. An optimized build copies those into their callers, which must not show.

use crate::{Unique, fault, logged, nested};

sdt::translator! {
    grammar Lists(log: &mut String);
    #![max_depth = 20]

    skip " ";
    token num -> u32 = r"[0-9]+" { *log += "n"; num.text.parse()? };

    pub Top -> u32 = { Value.mark = Unique(0) } Value { Value.val };
    Value(mark: Unique) -> u32
        = num { *log += &Value.mark.0.to_string(); num.val }
        | "x" { fail!(Value.span, "no x") }
        | "-" { Value1.mark = Value.mark } Value1 { Value1.val }
        | "[" { *log += "["; Value.val = 0 }
          ({ Value1.mark = Unique(Value.mark.0 + 1) } Value1 { Value.val += Value1.val }) ** "," "]" { *log += "]" };
}

#[test]
fn each_action_runs_once() {
    assert_eq!(logged(|log| Lists::parse_top("[1, [-2, []], --[3]]", log)), "[n1[n2[]][n2]]");
    assert_eq!(Lists::parse_top("[1, [-2, []], --[3]]", &mut String::new()).unwrap(), 6);
}

#[test]
fn errors_keep_their_places() {
    let error = |input: &str| fault(Lists::parse_top(input, &mut String::new()));
    assert_eq!(error("[1, [x]]"), "action 5..6: no x");
    assert_eq!(error("[1, [2,]]"), r#"syntax 7..8: "-" "[" "x" num"#);
    assert_eq!(error(&nested("[", "1", "]", 300)), "too deep");
}
