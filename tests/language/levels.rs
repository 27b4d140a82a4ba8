//! Precedence levels with a name.

use crate::fault;

#[test]
fn levels_by_name() {
    sdt::translator! {
        grammar G;
        skip " ";
        token id = r"[a-z]+";
        precedence E { left ">"; left shift; left "+" "-"; prefix "-"; left apply; }
        pub Let -> String = Type "=" E { E.val };
        Type = id ("<" Type ++ "," ">")?;
        E -> String
            = E1 ">" E2 { format!("({}>{})", E1.val, E2.val) }
            | #[level(shift)] E1 ">" ">" E2 { format!("({}>>{})", E1.val, E2.val) }
            | E1 op:("+" | "-") E2 { format!("({}{}{})", E1.val, op.text, E2.val) }
            | "-" E1 { format!("(-{})", E1.val) }
            | #[level(apply)] E1 E2 { format!("({} {})", E1.val, E2.val) }
            | "(" E1 ")" { E1.val }
            | id { id.text.into() };
    }
    let shape = |text| G::parse_let(&format!("v<v<t>> = {text}")).unwrap();
    assert_eq!(shape("a > b >> c"), "(a>(b>>c))");
    assert_eq!(shape("a >> b > c"), "((a>>b)>c)");
    assert_eq!(shape("a > b > c >> d + e"), "((a>b)>(c>>(d+e)))");
    assert_eq!(shape("f p q - -g r"), "(((f p) q)-(-(g r)))");
}

#[test]
fn a_name_may_have_any_kind_of_level_and_share_it_with_tokens() {
    sdt::translator! {
        grammar G;
        skip " ";
        token id = r"[a-z]";
        precedence E { prefix lambda; none "<" not_in; left "-"; right power; prefix cast; postfix index; }
        pub E -> String
            = #[level(lambda)] "|" id "|" E1 { format!("(|{}|{})", id.text, E1.val) }
            | E1 "<" E2 { format!("({}<{})", E1.val, E2.val) }
            | #[level(not_in)] E1 "not" "in" E2 { format!("({}!{})", E1.val, E2.val) }
            | E1 "-" E2 { format!("({}-{})", E1.val, E2.val) }
            | #[level(power)] E1 "-" "^" E2 { format!("({}^{})", E1.val, E2.val) }
            | #[level(cast)] "(" id ")" E1 { format!("({}:{})", id.text, E1.val) }
            | #[level(index)] E1 "[" E2 "]" { format!("{}[{}]", E1.val, E2.val) }
            | id { id.text.into() };
    }
    assert_eq!(G::parse_e("a - b -^ c -^ d - e").unwrap(), "((a-(b^(c^d)))-e)");
    assert_eq!(G::parse_e("(t) a[b < c] -^ |x| d not in e").unwrap(), "((t:a[(b<c)])^(|x|(d!e)))");
    assert!(fault(G::parse_e("a not in b < c")).starts_with("syntax 11..12"));
    assert!(fault(G::parse_e("a < b not in c")).starts_with("syntax 6..9"));
}

#[test]
fn a_guard_tells_which_alternative_is_coming_before_its_level_applies() {
    sdt::translator! {
        grammar G;
        skip " ";
        token id = r"[a-z]";
        precedence E { left "+"; left touching; }
        pub E -> String
            = #[level(touching)] if { next.gap.is_empty() } E1 "+" E2 { format!("[{}+{}]", E1.val, E2.val) }
            | E1 "+" E2 { format!("({}+{})", E1.val, E2.val) }
            | id { id.text.into() };
    }
    assert_eq!(G::parse_e("a + b+c+d + e").unwrap(), "((a+[[b+c]+d])+e)");
}

#[test]
fn an_inner_operand_takes_every_operator_and_a_search_settles_the_rest() {
    sdt::translator! {
        grammar G;
        #![search]
        skip " ";
        token id = r"[a-z]";
        precedence E { left "or"; left "and"; left range; }
        pub E -> String
            = E1 "or" E2 { format!("({}|{})", E1.val, E2.val) }
            | E1 "and" E2 { format!("({}&{})", E1.val, E2.val) }
            | #[level(range)] E1 "between" E2 "and" E3 { format!("[{} {} {}]", E1.val, E2.val, E3.val) }
            | id { id.text.into() };
    }
    assert_eq!(G::parse_e("a between b or c and d or e").unwrap(), "([a (b|c) d]|e)");
    assert_eq!(G::parse_e("a between b and c and d").unwrap(), "[a (b&c) d]");
}
