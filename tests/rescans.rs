//! Lookahead, trials and recovery do not read the same text without end. A `#[scan]` function counts what is read.

use std::cell::Cell;

thread_local! {
    static BYTES_READ: Cell<usize> = const { Cell::new(0) };
}

/// The length of the rest of a token that ends with `>`.
fn through_bracket(_: &str, rest: &str) -> Result<usize, &'static str> {
    let length = rest.find('>').map(|at| at + 1);
    BYTES_READ.set(BYTES_READ.get() + length.unwrap_or(rest.len()));
    length.ok_or("never closed")
}

/// What `translate` gives, and how many times over the function has read the input.
fn with_readings<T>(input: &str, translate: impl FnOnce(&str) -> T) -> (T, usize) {
    BYTES_READ.set(0);
    let result = translate(input);
    (result, BYTES_READ.get() / input.len())
}

const LEVELS: usize = 5_000;

sdt::translator! {
    /// Each `^` leaves a level that looks past the `.`.
    grammar Peeks;
    skip r" +";
    #[scan(through_bracket)] skip "#";
    #[scan(through_bracket)] token tag = "<";
    precedence E { right "^"; postfix "."; }
    pub S -> usize = E "." tag { tag.text.len() };
    E = E1 "^" E2 | E1 "." "f" | "n";
}

#[test]
fn lookahead_reads_long_text_a_bounded_number_of_times() {
    let long = "x".repeat(LEVELS);
    let endings = [(format!("<{long}>"), LEVELS + 2), (format!("#{long}><>"), 2), ("#x> ".repeat(LEVELS) + "<>", 2)];
    for (ending, tag_length) in endings {
        let (result, readings) = with_readings(&("n^".repeat(LEVELS) + "n." + &ending), Peeks::parse_s);
        assert_eq!(result.unwrap(), tag_length);
        assert!(readings < 30, "{readings} times for {}", &ending[..8]);
    }
}

sdt::translator! {
    /// Each `x` leaves a level whose trial reads what comes after the last.
    grammar Trials;
    token word = r"'[a-z]*'";
    #[scan(through_bracket)] token tag = "<";
    pub S -> usize = L word tag? "." { word.text.len() };
    L = "x" L1 Tail | ();
    #[backtrack] Tail = word tag* "!" | ();
}

#[test]
fn trials_read_a_long_token_a_bounded_number_of_times() {
    let long = "y".repeat(LEVELS);
    let input = format!("{}'{long}'<{long}>.", "x".repeat(900));
    let (result, readings) = with_readings(&input, Trials::parse_s);
    assert_eq!(result.unwrap(), LEVELS + 2);
    assert!(readings < 30, "{readings} times");
}

#[test]
fn trials_read_a_bad_token_a_bounded_number_of_times() {
    sdt::translator! {
        grammar G;
        #[scan(through_bracket)] token tag = "<";
        pub S = Item* tag;
        #[backtrack] Item = Run tag "!" | "a";
        Run = "a"+;
    }
    let (result, readings) = with_readings(&format!("{}<{}", "a".repeat(300), "y".repeat(LEVELS)), G::parse_s);
    assert_eq!(result.unwrap_err().to_string(), "1:301: never closed");
    assert!(readings < 40, "{readings} times");
}

#[test]
fn a_run_of_skips_that_is_not_read_again_still_changes_the_mode() {
    sdt::translator! {
        grammar G;
        skip r" +";
        #[push(inner)] skip "{";
        #[mode(inner)] token end = "f";
        precedence E { right "^"; postfix "."; }
        pub S = E "." end;
        E = E1 "^" E2 | E1 "." "f" | "n";
    }
    G::parse_s(&format!("{}n.{}{{f", "n^".repeat(LEVELS), " ".repeat(LEVELS))).unwrap();
}

sdt::translator! {
    grammar Comments;
    skip " ";
    #[scan(through_bracket)] skip "<";
    pub P -> usize = S* { S.val.iter().sum() };
    S -> usize = "a" ";" { 1 } | error ";" { 0 };
}

#[test]
fn recovery_gives_up_on_comments_that_never_close() {
    let (recovered, readings) = with_readings(&"<".repeat(50_000), Comments::recover_p);
    assert_eq!(Vec::from_iter(recovered.errors.iter().map(ToString::to_string)), ["1:1: never closed"]);
    assert!(readings < 250, "{readings} times");
}

#[test]
fn recovery_gets_past_200_bad_tokens_however_much_follows() {
    let recovered = Comments::recover_p(&("<<<<;".repeat(50) + &"a; ".repeat(400_000)));
    assert_eq!((recovered.value, recovered.errors.len()), (Some(400_000), 50));
}
