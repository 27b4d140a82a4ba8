//! A grammar past a limit gets an error that names it, and where it is cheap to try, one at the limit gets none.

use sdt_core::limits::*;

fn errors(items: &str) -> Vec<String> {
    let problems = sdt_core::check(format!("grammar G; {items}").parse().unwrap()).into_iter();
    problems.filter(sdt_core::Diagnostic::is_error).map(|error| error.to_string()).collect()
}

#[track_caller]
fn refused(items: &str, words: &str) {
    let errors = errors(items);
    assert!(errors.first().is_some_and(|first| first.contains(words)), "{errors:?}");
}

/// `grammar(limit)` passes, and one more does not.
#[track_caller]
fn bounded(what: &str, limit: usize, grammar: impl Fn(usize) -> String) {
    assert_eq!(errors(&grammar(limit)), [""; 0]);
    refused(&grammar(limit + 1), &format!("{what}: the limit is {limit}"));
}

/// Copies of a text, with `@` as the number of the copy and `%` as that of the next.
fn numbered(count: usize, text: &str) -> String {
    (0..count).map(|at| text.replace('@', &at.to_string()).replace('%', &(at + 1).to_string())).collect()
}

#[test]
fn brackets() {
    let nested = |depth| format!("pub S = {}{};", "{".repeat(depth), "}".repeat(depth));
    bounded("brackets inside one another", BRACKET_DEPTH, nested);
}

#[test]
fn groups() {
    let nested = |depth| format!("pub S = {}{};", numbered(depth, "('a' "), numbered(depth, " \"k@\")+"));
    bounded("groups inside one another", GROUP_DEPTH, nested);
}

#[test]
fn elements() {
    bounded("elements in one alternative", ELEMENTS, |count| format!("pub S = {};", "'a' ".repeat(count)));
}

#[test]
fn choices() {
    let stairs = |steps| String::from_iter((0..=steps).map(|step| format!("| {} 'b'", "'a' ".repeat(step))));
    assert_eq!(errors(&format!("pub S = {};", stairs(DECISION_DEPTH / 2))), [""; 0]);
    refused(&format!("pub S = {};", stairs(DECISION_DEPTH + 2)), "choices inside one another");
}

#[test]
fn types() {
    let bounds = |tokens: usize| format!("pub S(a: dyn A{}) = 'a';", " + A".repeat((tokens - 1) / 2));
    bounded("tokens in a type or its bounds", TYPE_TOKENS, bounds);
    let references = |count: usize| format!("pub S(a: {}u8) = 'a';", "& ".repeat(count));
    let arguments = |count: usize| format!("pub S(a: {}u8{}) = 'a';", "Vec<".repeat(count), ">".repeat(count));
    // `syn` reads a type by recursion, on rustc's stack, which is larger than a test's.
    let like_rustc = std::thread::Builder::new().stack_size(8 << 20);
    like_rustc
        .spawn(move || {
            bounded("brackets and references in a type or its bounds", TYPE_NESTING, references);
            bounded("brackets and references in a type or its bounds", TYPE_NESTING, arguments);
        })
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn alternatives() {
    let pairs = |count| String::from_iter((0..count).map(|at| format!("| \"a{}\" \"b{}\"", at / 50, at % 50)));
    bounded("alternatives", ALTERNATIVES, |count| format!("pub S = {};", pairs(count)));
}

#[test]
fn guards() {
    bounded("guards in one choice", GUARDS, |count| format!("pub S = {};", numbered(count, "| if { f(@) } 'a'")));
}

#[test]
fn attributes() {
    let what = "attributes or parameters in one list";
    bounded(what, ATTRIBUTES, |count| format!("pub S({}) = 'a';", numbered(count, "a@: u8,")));
    let synthesized =
        |count| format!("pub S -> ({}) = {{ {} }};", numbered(count, "a@: u8,"), numbered(count, "S.a@ = 0;"));
    bounded(what, ATTRIBUTES, synthesized);
}

#[test]
fn left_recursive_cycles() {
    let cycle = |rules: usize| {
        let links = numbered(rules - 1, r#"R@x = R%x "x@" | "k@";"#);
        format!("#![two_pass] pub S = R0x; {links} R{}x = R0x 'y';", rules - 1)
    };
    bounded("left-recursive through one another", CYCLE, cycle);
}

#[test]
fn tokens() {
    let words = format!("tokens and skips: the limit is {TOKENS}");
    refused(&format!("{} pub S = k0x;", numbered(TOKENS + 1, r#"token k@x = "@";"#)), &words);
    refused(&format!("extern u32 {{ {} }} pub S = k0x;", numbered(TOKENS + 1, "k@x = @;")), &words);
}

#[test]
fn modes() {
    let chain = |modes: usize| {
        let switches = numbered(modes - 2, "#[mode(m@)] #[switch(m%)] token 'a';");
        format!("#[switch(m0)] token 'a'; {switches} #[mode(m{})] token 'a'; pub S = 'a'*;", modes - 2)
    };
    bounded("modes", MODES, chain);
}

#[test]
fn rules() {
    bounded("rules", RULES, |count| format!("pub {} R{}x = 'a';", numbered(count - 1, "R@x = R%x;"), count - 1));
}

#[test]
fn lookahead() {
    let grammar = |tokens: usize| {
        let prefix = |rule: &str| rule.repeat(tokens - 1);
        format!("#![lookahead = {tokens}] A = 'a'; B = 'a'; pub S = {} 'x' | {} 'y';", prefix("A "), prefix("B "))
    };
    assert_eq!(errors(&grammar(LOOKAHEAD)), [""; 0]);
    assert!(errors(&grammar(LOOKAHEAD + 1))[0].contains(&LOOKAHEAD.to_string()));
}

#[test]
fn the_search_for_lookahead_gives_up() {
    let brackets = numbered(30, "| \"k@\" A1? \"j@\"");
    refused(&format!("#![lookahead = {LOOKAHEAD}] A = {brackets}; B = A; pub S = A 'x' | B 'y';"), "cannot choose");
}

#[test]
fn steps() {
    // Each rule of a left-recursive cycle that is called has the alternatives of all.
    let rule = |index: usize| {
        let tails = numbered(80, &format!("| R{}x \"k{index}_@\" 'a' 'b' 'c' ", (index + 1) % 40));
        format!("pub R{index}x = \"r{index}\" {tails};")
    };
    let cycle: String = (0..40).map(rule).collect();
    refused(&format!("#![two_pass] {cycle}"), &format!("steps in the parser: the limit is {STEPS}"));
}

#[test]
fn guarded_lists_inside_one_another_do_not_multiply() {
    let nested = format!("pub S = {}{};", numbered(30, "(if { true } 'a' "), numbered(30, " \"k@\")+"));
    assert_eq!(errors(&nested), [""; 0]);
}

/// How often the class of all characters may be folded.
const FOLDINGS: usize = FOLDING_WORK / 1_200_000;

#[test]
fn only_what_is_folded_counts_as_folded() {
    for pattern in [r"(?i)[^a]", r"(?i:a)[[^a]b]", r"(?i)(?-i)\p{Any}", r"(?i)[a-zà-ÿ]"] {
        let repeated = format!("(?:{pattern})").repeat(2 * FOLDINGS);
        assert_eq!(errors(&format!("token t = r\"{repeated}\"; pub S = t;")), [""; 0]);
    }
}

#[test]
fn pattern_depth() {
    let what = "groups, classes and repetitions inside one another";
    let token = |pattern: String| format!("token t = r\"x{pattern}\"; pub S = t;");
    for (open, close) in [("(", ")"), ("(a|b", "c)"), ("[a", "]"), ("[a-z--b", "]"), ("", "+")] {
        bounded(what, PATTERN_DEPTH, |depth| token(format!("{}d{}", open.repeat(depth), close.repeat(depth))));
    }
    let mixed = |depth: usize| {
        let classes = depth - 200;
        let core = format!("{}d{}", "[a".repeat(classes), "]".repeat(classes));
        token(format!("{}{core}{}", "(a|b".repeat(100), "c)+".repeat(100)))
    };
    bounded(what, PATTERN_DEPTH, mixed);
    let pieces = |depth| {
        let chain = numbered(depth - 1, r#"pattern p% = r"a|b(?&p@)";"#);
        format!(r#"pattern p0 = r"c"; {chain} {}"#, token(format!("(?&p{})", depth - 1)))
    };
    bounded(what, PATTERN_DEPTH, pieces);
    refused(&token(format!("{}{}", "(".repeat(40_000), ")".repeat(40_000))), what);
}

#[test]
fn patterns() {
    let wide_classes = String::from_iter(('一'..).take(CLASSES + 1).flat_map(|letter| ['|', letter, 'x']));
    for pattern in [
        format!("a{{{}}}", STATES + 1),
        format!("a{wide_classes}"),
        String::from_iter((0x1_0000..0x1_1800).map(|first| format!(r"[\x{{{first:x}}}-𰀀]"))),
        "(a|b)*a(a|b){30}".to_owned(),
        "((a{1000}){1000}){1000}".to_owned(),
        // Few states, but each is costly to build.
        "a(b?){5000}".to_owned(),
    ] {
        refused(&format!("token t = r\"{pattern}\"; pub S = t;"), "too large");
    }
    for pattern in [
        format!("[{}]", "a".repeat(PATTERN_BYTES)),
        r"\w".repeat(LARGE_CLASSES + 1),
        format!("(?i){}", r"\p{Any}".repeat(FOLDINGS + 1)),
        format!("(?i){}", "[[^a]b]".repeat(FOLDINGS + 1)),
        format!("(?i){}", r"[[:^alpha:]b]".repeat(FOLDINGS + 1)),
        format!("(?xi){}", r"[a - \x{10FFFF}]".repeat(FOLDINGS + 1)),
        format!("(?i){}[^a]{}", "[a".repeat(FOLDINGS + 1), "]".repeat(FOLDINGS + 1)),
    ] {
        refused(&format!("token t = r\"{pattern}\"; pub S = t;"), "too long");
    }
    let doubling = numbered(60, r#"pattern p% = r"(?&p@)(?&p@)";"#);
    refused(&format!(r#"pattern p0 = r"a"; {doubling} token t = r"(?&p60)"; pub S = t;"#), "too long");
}

#[test]
fn orders_of_visits() {
    // Each caller asks ahead for another set of nine results.
    let callers = |count: usize| {
        let caller = |set: usize| {
            let reads: String = (0..9).filter(|bit| set >> bit & 1 == 1).map(|bit| format!(" + X.s{bit}")).collect();
            format!("| \"k{set}\" X where {{ X.i = 0{reads} }}")
        };
        let (results, equations) = (numbered(9, "s@: u8,"), numbered(9, "X.s@ = 0;"));
        let callers: String = (1..=count).map(caller).collect();
        format!("#![multi_pass] pub S = {callers}; X(i: u8) -> ({results}) = 'x' {{ {equations} }};")
    };
    bounded("orders of visits to one rule", VISIT_ORDERS, callers);
}

#[test]
fn steps_to_order_the_visits() {
    let backwards = |count: usize| {
        let (symbols, equations) = (numbered(count, "x@:X "), numbered(count, "x@.i = x%.s;"));
        format!(
            "#![multi_pass] pub S = {symbols} x{count}:X where {{ {equations} x{count}.i = 0 }}; X(i: u8) -> (s: u8) = 'x' {{ X.i }};"
        )
    };
    assert_eq!(errors(&backwards(300)), [""; 0]);
    let checks = numbered(5_000, "check(@)?;");
    let checked =
        format!("#![multi_pass] pub S = X where {{ X.i = X.s }}; X(i: u8) -> (s: u8) = 'x' {{ {checks} 0 }};");
    refused(&checked, &format!("steps to order the visits: the limit is {VISIT_WORK}"));
}

#[test]
fn a_long_cycle_is_shown_by_its_ends() {
    let links = numbered(2_000, "R@x(i: u8) -> (s: u8) = 'x' R%x where { R%x.i = R@x.i; R@x.s = R%x.s };");
    let grammar =
        format!("pub S = R0x where {{ R0x.i = R0x.s }}; {links} R2000x(i: u8) -> (s: u8) = 'x' {{ R2000x.i }};");
    let errors = errors(&grammar);
    assert!(
        matches!(&errors[..], [only] if only.lines().count() < 20 && only.contains("through 1992 more")),
        "{errors:?}"
    );
}

#[test]
fn a_long_run_of_half_typed_rust_is_left_to_rustc() {
    for junk in ["a => if,", "for ", "let ", "|a| ", "let a = 0;"] {
        let action = format!("match x {{ {} }}; 0", junk.repeat(30_000));
        let grammar = format!("#![multi_pass] pub S = X where {{ X.i = X.val }}; X(i: u8) -> u8 = 'x' {{ {action} }};");
        assert_eq!(sdt_core::check(format!("grammar G; {grammar}").parse().unwrap()).len(), 0, "{junk}");
    }
}

#[test]
fn parameters_of_a_generic_rule() {
    let grammar = |count| format!("pub S = G<{}>; G<{}> = X0;", "'a',".repeat(count), numbered(count, "X@,"));
    bounded("parameters of one rule", PARAMETERS, grammar);
}

#[test]
fn instances() {
    let written = |depth| format!("pub S = {}'a'{}; G<X> = X;", "G<".repeat(depth), ">".repeat(depth));
    bounded("instances inside one another", INSTANCE_DEPTH, written);
    let built = |depth: usize| {
        format!("pub S = R0<'a'>; G<X> = X; {} R{}<X> = X;", numbered(depth - 1, "R@<X> = R%<G<X>>;"), depth - 1)
    };
    bounded("instances inside one another", INSTANCE_DEPTH, built);
    // Each level has twice as many as the one before.
    let doubling =
        format!("pub S = R0<'a'>; A<X> = X; B<X> = X; {} R25<X> = X;", numbered(25, "R@<X> = R%<A<X>> R%<B<X>>;"));
    refused(&doubling, &format!("instances of generic rules: the limit is {INSTANCES}"));
}

#[test]
fn size_of_instances() {
    let doubled =
        |head: &str| format!("pub S = R0<'a'>; {head} = X Y; {} R25<X> = X;", numbered(25, "R@<X> = R%<P<X, X>>;"));
    refused(&doubled("P<X, Y>"), "bytes in the spelling of an instance");
    let wide = format!("pub S = {}'a'{}; P<X> -> (X, X, X, X) = X {{ todo!() }};", "P<".repeat(20), ">".repeat(20));
    refused(&wide, "tokens in the types of an instance");
    let long = format!("pub S = {}; G<X> = X {{ {} }};", numbered(600, "G<\"k@\">"), "f();".repeat(300));
    refused(&long, "tokens in the instances of generic rules");
}

#[test]
fn attributes_that_declare_themselves() {
    let grammar = |count| {
        let (declared, given, read) =
            (numbered(count, "a@: u8,"), numbered(count, "R.a@ = 0;"), numbered(count, "R.a@;"));
        format!("propagate {declared}; pub S = {{ {given} }} R; R = 'a' {{ {read} }};")
    };
    bounded("inherited attributes of one rule", ATTRIBUTES, grammar);
}
