//! Tokens with a condition.

use crate::{describe, fault, logged};

#[test]
fn a_name_is_a_type_from_its_declaration_on() {
    sdt::translator! {
        grammar G(types: &mut Vec<&'input str>);
        #![search]
        skip " ";
        token id = r"[a-z]+";
        token type_name = id if { types.contains(&next.text) };
        pub Unit -> Vec<&str> = Item* { Item.val };
        Item -> &str
            = "typedef" Type id ";" { types.push(id.text); "typedef" }
            | Function { "function" }
            | Variable { "variable" }
            | id "*" id ";" { "product" };
        Function = Type "*"* id "(" ")" "{" Item* "}";
        Variable = Type "*"* id ";";
        Type = "int" | type_name;
    }
    let input = "t * x; typedef int t; t * x; t * * * f() { typedef t u; u * y; } u z;";
    assert_eq!(
        G::parse_unit(input, &mut Vec::new()).unwrap(),
        ["product", "typedef", "variable", "function", "variable"]
    );
}

#[test]
fn the_first_condition_that_holds_wins_and_the_base_is_what_is_left() {
    sdt::translator! {
        grammar G(log: &mut String);
        skip " ";
        token id = r"[a-z]+" { log.push('i') };
        token long -> usize = id if { next.text.len() > 2 } { log.push('l'); long.text.len() };
        token vowel = id if { next.text.starts_with('a') };
        token touching = "(" if { next.gap.is_empty() };
        pub S = (id | long { log.push_str(&long.val.to_string()) } | vowel { log.push('v') } | touching | "(" "!")*;
        pub Name = id;
    }
    assert_eq!(logged(|log| G::parse_s("b abcd ab( (!", log)), "il4v");
    assert_eq!(fault(G::parse_name("abc", &mut String::new())), "syntax 0..3: id");
    assert_eq!(fault(G::parse_s("b ( b", &mut String::new())), r#"syntax 4..5: "!""#);
}

#[test]
fn it_changes_modes_as_its_base_does() {
    sdt::translator! {
        grammar G;
        skip " ";
        #[push(quoted)] token "<";
        token tag = "<" if { next.gap.is_empty() };
        #[mode(quoted)] #[pop] token chunk = r"[^>]*>";
        pub S -> Vec<&str> = (tag chunk | "<" other:chunk)* { chunk.text };
    }
    assert_eq!(G::parse_s("<a b> <c><d>").unwrap(), ["a b>", "d>"]);
}

#[test]
fn it_sees_the_action_just_before_it_though_the_token_has_been_looked_at() {
    sdt::translator! {
        grammar G(known: &mut Vec<&'input str>);
        skip " ";
        token id = r"[a-z]+";
        token name = id if { known.contains(&next.text) };
        pub S -> usize = Declaration* name* { name.text.len() };
        // The `?` looks at the token after the declaration before its action runs.
        Declaration = id "!"? { known.push(id.text) };
    }
    assert_eq!(G::parse_s("a b! c c a", &mut Vec::new()).unwrap(), 2);
}

#[test]
fn a_token_keeps_the_kind_by_which_its_alternative_was_chosen() {
    sdt::translator! {
        grammar G(is_on: &mut bool);
        token on = "a" if { *is_on };
        pub S -> String = each:({ *is_on = false } On { '1' } | { *is_on = true } "a" { '0' })* { each.val.into_iter().collect() };
        On = on | "b";
    }
    assert_eq!(G::parse_s("aaaa", &mut true).unwrap(), "1010");
}

#[test]
fn what_a_search_has_learnt_is_learnt_again_after_an_action() {
    sdt::translator! {
        grammar G(types: &mut Vec<&'input str>);
        #![search]
        skip " ";
        token id = r"[a-z]+";
        token type_name = id if { types.contains(&next.text) };
        pub S -> String = Block "!" { Block.val } | Again "?" { Again.val };
        Again -> String = Block;
        Block -> String = "{" Item* "}" { Item.val.into_iter().collect() };
        Item -> char = "type" id { types.push(id.text); 't' } | Pointer { 'p' } | Product { '*' };
        Pointer = "("* type_name ")"* "*" id;
        Product = "("* id ")"* "*" id;
    }
    assert_eq!(G::parse_s("{ ((((t)))) * x type t ((((t)))) * x ((((u)))) * x }?", &mut Vec::new()).unwrap(), "*tp*");
}

#[test]
fn so_is_what_a_trial_has_learnt() {
    sdt::translator! {
        grammar G(types: &mut Vec<&'input str>);
        skip " ";
        token id = r"[a-z]+";
        token type_name = id if { types.contains(&next.text) };
        #[backtrack] pub S -> String = Block "!" { Block.val } | Again "?" { Again.val };
        Again -> String = Block;
        Block -> String = "{" Item* "}" { Item.val.into_iter().collect() };
        #[backtrack] Item -> char = "type" id { types.push(id.text); 't' } | Product { '*' } | Pointer { 'p' };
        Pointer = "("* type_name ")"* "*" id;
        Product = "("* id ")"* "*" id;
    }
    assert_eq!(G::parse_s("{ ((((t)))) * x type t ((((t)))) * x }?", &mut Vec::new()).unwrap(), "*tp");
}

#[test]
fn recovery_knows_the_kinds_too() {
    sdt::translator! {
        grammar G;
        skip " ";
        token id = r"[a-z]+";
        token end = id if { next.text == "end" };
        pub S -> usize = Item* { Item.text.len() };
        Item = id "=" id end | error end;
    }
    let recovered = G::recover_s("a = = b c end d = e end");
    assert_eq!((recovered.value, describe(&recovered.errors[0])), (Some(2), "syntax 4..5: id".to_owned()));
}

#[test]
fn the_base_may_come_from_another_lexer_and_under_two_passes() {
    sdt::translator! {
        grammar G(types: &[&str]);
        #![two_pass]
        extern char { id -> char = letter @ 'a'..='z' => letter; "*" = '*'; }
        token type_name -> usize = id if { types.contains(&next.text) } { type_name.span.start };
        pub S -> String = type_name "*" id { format!("{} {}", type_name.val, id.val) } | id1 "*" id2 { id1.val.into() };
    }
    let parse = |input: &str| {
        G::parse_s(input, input.char_indices().map(|(at, it)| (Ok::<_, ()>(it), at..at + 1)), &["t"]).unwrap()
    };
    assert_eq!([parse("t*x"), parse("u*x")], ["0 x", "u"]);
}
