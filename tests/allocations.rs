//! What a translator puts on the heap, beyond what its actions build.

use allocation_counter::measure;

sdt::translator! {
    grammar Program;
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token id = r"\p{L}+";
    token num -> u64 = r"[0-9]+" { num.text.parse()? };
    #[push(string)] token "\"";
    #[mode(string)] #[pop] token "\"";
    #[mode(string)] token chunk = r#"[^"]+"#;

    precedence E { left "+"; left "*" "/"; }
    pub Sum -> u64 = { Sum.val = 0 } (Stmt { Sum.val += Stmt.val })*;
    Stmt -> u64 = Target "=" E ";" { E.val } | Call ";" { 0 } | "let" id ";" { 0 } | error ";" { 0 };
    Target = id;
    Call = id "(" ("\"" chunk "\"") ** "," ")";
    E -> u64
        = E1 "+" E2 { E1.val + E2.val }
        | E1 "*" E2 { E1.val * E2.val }
        | E1 "/" E2 { E1.val / E2.val }
        | "(" E1 ")" { E1.val }
        | num;
}

#[test]
fn a_successful_parse_allocates_nothing() {
    let input = r#"let größe; /* a comment */ größe = 2 * (3 + 4) / 7; print("a", "b");"#.repeat(100);
    let heap = measure(|| assert_eq!(Program::parse_sum(&input).unwrap(), 200));
    assert_eq!(heap.count_total, 0);
}

#[test]
fn an_error_does_allocate() {
    assert!(measure(|| assert!(Program::parse_sum("a = ;").is_err())).count_total > 0);
}

#[test]
fn the_tree_of_two_passes_takes_at_most_16_bytes_for_each_token_and_node() {
    sdt::translator! {
        grammar Depths;
        #![two_pass]
        pub L(depth: usize) -> usize = { L1.depth = L.depth + 1 } L1 B { L1.val } | B { L.depth };
        B = "0" | "1";
    }
    const BITS: usize = 20_000;
    let input = "01".repeat(BITS / 2);
    let heap = measure(|| assert_eq!(Depths::parse_l(&input, 1).unwrap(), BITS));
    // Each bit is a token, a `B` and an `L`.
    assert!(heap.bytes_max <= 16 * 3 * BITS as u64, "{heap:?}");
    assert!(heap.count_total < 100, "{heap:?}");
}

#[test]
fn a_visit_allocates_only_for_the_nodes_that_keep_something() {
    sdt::translator! {
        grammar Sizes;
        #![multi_pass]
        token num -> usize = r"[0-9]" { num.text.parse()? };
        propagate total;
        pub S -> usize = Item* where { let total = Item.size.iter().sum(); Item.total = total; S.val = Item.val.iter().sum() };
        Item(total: usize) -> (size: usize, val: usize)
            = "(" Idle ")" { Item.size = 1; Item.val = Idle.val }
            | num { Item.size = num.val; Item.val = Item.total / num.val };
        Idle(total: usize) -> usize = "x" Idle1 { Idle1.val } | () { Idle.total };
    }
    let allocations = |item: &str| {
        let input = item.repeat(10_000);
        measure(|| assert!(Sizes::parse_s(&input).unwrap() > 0)).count_total
    };
    assert!(allocations("(xxx)") < 100);
    assert!((10_000..10_100).contains(&allocations("2")));
}

#[test]
fn lookahead_past_long_comments_and_tokens_allocates_nothing() {
    let (name, comment) = ("n".repeat(1_000), format!("/*{}*/", "c".repeat(1_000)));
    let input = format!("{name} {comment} = {comment} 1;").repeat(100);
    let heap = measure(|| assert_eq!(Program::parse_sum(&input).unwrap(), 100));
    assert_eq!(heap.count_total, 0);
}

#[test]
fn a_growing_stack_allocates_nothing() {
    let input = format!("a = {}1{};", "(".repeat(1_000), ")".repeat(1_000));
    let heap = measure(|| assert_eq!(Program::parse_sum(&input).unwrap(), 1));
    assert_eq!(heap.count_total, 0);
}

#[test]
fn a_search_lets_go_of_the_text_that_the_parser_has_passed() {
    sdt::translator! {
        grammar Calls;
        #![search]
        pub Program = (Assign | Call)*;
        Assign = Path "=";
        Call = Path "!";
        Path = ("a" | "(" Program ")")+;
    }
    let peak = |statements| {
        let mut random = fastrand::Rng::with_seed(1);
        let mut statement = |_| "a".repeat(random.usize(1..100)) + ["(aaaa=)!", "="][random.usize(..2)];
        let input: String = (0..statements).map(&mut statement).collect();
        measure(|| Calls::parse_program(&input).unwrap()).bytes_max
    };
    let (short, long) = (peak(1_000), peak(10_000));
    assert!(long <= 2 * short && long < 200_000, "{short} bytes, then {long}");
}
