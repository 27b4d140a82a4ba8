//! Translation schemes for `sdt transform --actions`. The program prints what each makes of some inputs.

sdt::translator! {
    grammar Textbook;
    #![s_attributed]
    token digit -> i64 = r"[0-9]" { digit.text.parse()? };

    /// A comment stays.
    pub E -> i64 = E1 "+" T { E1.val + T.val } | E1 "-" T { E.val = E1.val - T.val } | T;
    T -> i64 = T1 "*" F where { T.val = T1.val * F.val } | F;
    F -> i64 = "(" E ")" { E.val } | digit;
}

sdt::translator! {
    grammar Effects(log: &mut Vec<String>);
    token id = r"[a-z]";

    // The statement of a `where` runs at the end of its own level, before the next starts.
    pub L(kind: &str)
        = L1 "," Name ++ "."? where { log.push(format!("level {}", L.kind)); L1.kind = L.kind; Name.kind = L.kind }
        | "(" { inner.kind = "inner" } inner:L ")" { log.push("closed".to_owned()) }
        | Name;
    Name(kind: &str) = id { log.push(format!("{} {}", Name.kind, id.text)) };
}

sdt::translator! {
    grammar Attributes;
    token id = r"[a-z]";
    propagate depth: usize;

    // Each level has its own `prefix`, which it may change or give away.
    pub Names(prefix: String, depth: usize) -> (all: Vec<String>, last: &str, inh_all: usize)
        = { Names1.prefix = Names.prefix } Names1 "," Name {
            Names.all = Names1.all;
            Names.prefix.push('-');
            Names.all.push(Names.prefix + Name.text + "
                ");
            (Names.last, Names.inh_all) = (Name.text, Names1.inh_all + Name.val + Names1.last.len());
        }
        | Name { Names.all = vec![Names.prefix + Name.text]; Names.last = Name.text; Names.inh_all = Name.val };
    Name -> usize = id { Name.depth };
}

sdt::translator! {
    grammar Groups;
    token digit -> i64 = r"[0-9]" { digit.text.parse()? };

    pub E -> i64
        = E1 ("+" digit { E.val = E1.val + digit.val } | "-" digit { E.val = E1.val - digit.val })
        | E1 "*" sign:("-" { -1 } | () { 1 }) digit+ { E1.val * sign.val * digit.val.iter().sum::<i64>() }
        | if { next.text == "!" } E1 ("!" | "?") { -E1.val }
        | E1 "/" { fail!(E.span, "no division") }
        | "[" E "]" { 0 }
        | digit { E.val = digit.val } ("#" { E.val += 1 })*
        | error ";" { 0 };
}

sdt::translator! {
    grammar Spans;
    skip " ";

    pub L -> Vec<sdt::Span> = L1 "x" { let mut all = L1.val; all.extend([L1.span, L.span]); all } | () { vec![L.span] };
    pub M -> Vec<sdt::Span> = M1? "x" { M1.val.unwrap_or_default().into_iter().chain(M1.span).chain([M.span]).collect() };
}

sdt::translator! {
    grammar Generic;
    token digit -> u8 = r"[0-9]" { digit.text.parse()? };

    List<X, Sep> -> Vec<X> = List1<X, Sep> Sep X { List1.val.push(X.val); List1.val } | X { vec![X.val] };
    Scaled(by: u8) -> (low: u8, high: u8) = digit { Scaled.low = digit.val; Scaled.high = digit.val * Scaled.by };
    pub Both -> (Vec<u8>, Vec<(u8, u8)>) = a:List<digit, ","> { b.by = 3 } ";" b:List<Scaled, "+"> { (a.val, b.val) };
}

sdt::translator! {
    grammar Declared;
    token digit -> i64 = r"[0-9]" { digit.text.parse()? };

    #[greedy("-", "else")]
    pub E -> i64 = E1 "-" E2 { E1.val - E2.val } | "if" "c" ("else" "c")? { 0 } | digit;
    pub S -> i64 = Run "a"+ "c" { Run.val };
    #[search]
    Run -> i64 = Run1 "a"+ "b" { Run1.val + 1 } | "s" { 0 };
    pub Stop = E "else";
}

sdt::translator! {
    grammar Shared;
    token id = r"[a-z]";

    pub P(scale: u32) -> u32
        = { P1.scale = P.scale } P1 "." id { P1.val + P.scale }
        | { P1.scale = P.scale } P1 "." id "(" ")" { P1.val * P.scale }
        | { P.val = P.scale } id "!"
        | { P.val = P.scale } id "?" { P.val += 1 };
}

fn main() {
    let long = "1".to_owned() + &"-1".repeat(100_000);
    for input in ["9-4-1", "2*(3-1-1)*4+5", "7", &long] {
        println!("{:?}", Textbook::parse_e(input).ok());
    }
    for input in ["a,b.c.,d", "(a,b),c", "a,"] {
        let mut log = Vec::new();
        println!("{:?} {log:?}", Effects::parse_l(input, &mut log, "outer").ok());
    }
    println!("{:?}", Attributes::parse_names("a,b,c", "p".to_owned(), 2).ok());
    for input in ["1##+2*-34-5!", "[1+1]+2", "1?", "1/", "1+"] {
        println!("{:?}", Groups::parse_e(input).ok());
    }
    println!("{:?} {:?}", Spans::parse_l("  x x  x ").ok(), Spans::parse_m("  x x  x ").ok());
    println!("{:?}", Generic::parse_both("1,2,3;4+5").ok());
    println!("{:?} {:?}", Declared::parse_e("9-4-ifcelsec-1").ok(), Declared::parse_s("saabaaabaac").ok());
    println!("{:?} {:?}", Shared::parse_p("a?.b.c().d", 3).ok(), Shared::parse_p("a!", 3).ok());
}
