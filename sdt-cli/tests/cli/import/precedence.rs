//! An imported rule groups its operators as ANTLR does, and a non-greedy loop stops where ANTLR's does.

use super::combined;
use crate::support::File;

/// The input, with brackets around each `e` of more than one token.
fn grouped(rules: &str, input: &str) -> String {
    let imported = File::new("rs", combined(&format!("{rules}\nID : [a-z];")).output("import", &[]));
    let (mut text, mut open) = (String::new(), Vec::<(usize, usize)>::new());
    for line in imported.output("tree", &[input]).lines().chain([""]) {
        let node = line.trim_start_matches(['│', '├', '└', '─', ' ']);
        let depth = line.chars().count() - node.chars().count();
        while let Some((_, start)) = open.pop_if(|(own, _)| *own >= depth) {
            if text.len() > start + 1 {
                text = format!("{}[{}]", &text[..start], &text[start..]);
            }
        }
        if node == "e" {
            open.push((depth, text.len()));
        }
        text.extend(node.split('"').nth(1));
    }
    text
}

#[test]
fn the_earlier_alternative_binds_tighter() {
    let rules = "e : e '!' | <assoc=right> e '^' e | '-' e | e ('*' | '/') e | e '+' e | '~' e | e '?' | ID;";
    for (input, expected) in [
        ("a+b*c/d+e", "[[a+[[b*c]/d]]+e]"),
        ("a^b^c", "[a^[b^c]]"),
        ("-a^b!*c", "[[-[a^[b!]]]*c]"),
        ("a*~b+c", "[a*[~[b+c]]]"),
        ("~a+b?*c", "[[[~[a+b]]?]*c]"),
    ] {
        assert_eq!(grouped(rules, input), expected);
    }
}

#[test]
fn an_inner_operand_takes_every_operator() {
    let rules = "e : e '+' e | <assoc=right> e '?' e ':' e | e '=' e | ID;";
    assert_eq!(grouped(rules, "a?b=c:d?e:f+g=h"), "[[a?[b=c]:[d?e:[f+g]]]=h]");
}

#[test]
fn so_does_one_at_the_end_of_a_group() {
    assert_eq!(grouped("e : e ('*' e | '!') | e '+' e | ID;", "a*b+c"), "[a*[b+c]]");
}

#[test]
fn adjacent_operands_compete_with_operators_by_their_order() {
    assert_eq!(grouped("e : e e | '-' e | e '-' e | ID;", "fx-y"), "[[fx][-y]]");
    assert_eq!(grouped("e : e '-' e | e e | '-' e | ID;", "fx-y"), "[f[x-y]]");
}

#[test]
fn a_non_greedy_loop_takes_as_little_as_will_do() {
    let with = |suffix: &str| grouped(&format!("s : e ID*; e : '<' '>' ID{suffix};"), "<>abc");
    assert_eq!(["??", "*?", "+?", "*"].map(with), ["[<>]abc", "[<>]abc", "[<>a]bc", "[<>abc]"]);
}
