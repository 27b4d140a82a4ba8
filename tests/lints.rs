//! Generated code passes the strictest lints in the user's crate, whatever features the grammar uses.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic, rust_2018_idioms, unused_qualifications, unused_lifetimes)]

fn rest_of_line(_open: &str, rest: &str) -> Result<usize, &'static str> {
    rest.find('\n').ok_or("unclosed comment")
}

macro_rules! everything {
    ($name:ident $($option:tt)*) => {
        sdt::translator! {
            /// Uses every feature of the built-in scanner and of the parser.
            pub grammar $name<T>(scale: u8, out: &mut Vec<String>, unused: &str) where T: From<u8>;
            $($option)*
            #![ignore_case]
            #![lookahead = 4]
            #![max_depth = 50]
            skip r"\s+";
            #[scan(rest_of_line)] skip r"#";
            pattern digit = r"[0-9]";
            token num -> u8 = r"(?&digit)+" { num.text.parse()? };
            token id = r"\p{L}+";
            #[push(quote)] token "'";
            #[mode(quote)] #[pop] token "'";
            #[mode(quote)] token chunk = r"[^']+";
            precedence E { none "<"; left "+" "-"; prefix "-"; right "^"; postfix "!"; }
            propagate path, depth, count;

            /// Runs statements.
            pub Program(path: String, depth: u8, count: &mut usize) -> (values: Vec<T>, all: &str)
                = Stmt* { Program.values = Stmt.val.into_iter().flatten().collect(); Program.all = Program.text };

            #[greedy("else")]
            #[backtrack]
            Stmt(path: String, depth: u8, count: &mut usize) -> Option<T>
                = Place "=" E ";" { *Stmt.count += 1; Some(E.val.into()) }
                | E ";" { if E.val == 0 { report!(E.span, "zero"); } None }
                | "if" E ":" Stmt1 ("else" Stmt2)? { Stmt1.val.or(Stmt2.val.flatten()) }
                | "say" Text ++ ","? ";" { out.push(format!("{}{}", Stmt.path, Text.text.concat())); None }
                | "stop" { fail!(Stmt.span, "stopped") }
                | error ";" { out.push(Stmt.path); None };

            Place = id | "(" Place ** "," ")";
            Text = Between<"'", Maybe<chunk>> | if { next.text.len() > 1 } id | Letter;
            Letter = id | "?" "?"+ | "@" Between<"!", Whole> { out.push(Between.val.0.to_string()) };
            Between<Mark, X> -> X = Mark X Mark { X.val };
            Maybe<X> -> Option<X> = X? { X.val };
            Whole -> (scaled: u8, text: &str) = id { Whole.scaled = scale; Whole.text = id.text };

            E(depth: u8) -> u8
                = E1 "<" E2 { u8::from(E1.val < E2.val) }
                | E1 sign:("+" { true } | "-" { false }) E2 { if sign.val { E1.val + E2.val } else { E1.val - E2.val } }
                | E1 "^" E2 where { E.val = E1.val.pow(power); let power = E2.val.into(); }
                | "-" E1 { E1.val.checked_neg().ok_or("negative")? }
                | E1 "!" { E.val = E1.val; E.val *= scale }
                | "(" { E1.depth = E.depth + 1 } E1 ")" { E1.val }
                | id { E.depth }
                | num;

            /// Has attributes that nothing reads.
            pub Idle(in: u8) = Unread | ();
            Unread(in: u8) -> (type: u8, span: ()) = "?" { (Unread.type, Unread.span) = (1, ()) };
        }
    };
}

everything!(OnePass);
everything!(TwoPass #![two_pass]);
everything!(Traced #![trace]);

sdt::translator! {
    /// Stands outside any other macro, where more lints apply.
    pub grammar Plain(total: &mut u32);
    #![trace]
    token digit -> u32 = r"[0-9]" { digit.text.parse()? };
    propagate name: String, sink: &mut String;

    /// A sum.
    pub HTTPSum(name: String, sink: &mut String) -> (sum: u32, names: Vec<String>)
        = HTTPSum1 "+" Term where { HTTPSum.sum = HTTPSum1.sum + Term.val; HTTPSum.names = HTTPSum1.names }
        | Term { HTTPSum.sum = Term.val; HTTPSum.names = vec![HTTPSum.name] };
    Term -> u32
        = digit
        | "(" HTTPSum ")" { *total += 1; HTTPSum.sum }
        | "[" all:digit ** ","? "]" { Term.sink.push_str(&Term.name); all.val.iter().sum() }
        | "!" { return Err("bang".into()) }
        | error { 0 };
}

/// A token of another lexer.
#[derive(Clone, Copy, Debug)]
pub enum Token<'a> {
    /// `,`
    Comma,
    /// Any other text.
    Word(&'a str),
}

sdt::translator! {
    /// Takes its tokens from outside.
    pub grammar External;
    #![s_attributed]
    type Error = std::convert::Infallible;
    extern Token<'input> { "," = Token::Comma; word -> &str = Token::Word(text) => text; }
    /// A list.
    pub Words -> Vec<&str> = word ** "," { word.val };
}

sdt::translator! {
    /// Has the least that a grammar can have.
    pub grammar Least;
    pub S = ();
}

sdt::translator! {
    grammar Private;
    #![two_pass]
    pub A = B "x" | "a";
    pub B = A "y" | "b";
}

sdt::translator! {
    /// Shows that lints still fire inside actions: an expectation that is not met is an error here.
    #[expect(unused_variables)]
    pub grammar Careless;
    pub S = "x" { let forgotten = 1; };
}

macro_rules! searching {
    ($name:ident $($option:tt)*) => {
        sdt::translator! {
            /// Uses all that the grammar of an existing language may need.
            pub grammar $name<T>(types: &[&str], unused: u8) where T: Default;
            #![search]
            $($option)*
            skip r"(?s)\s+|/\*.*?\*/";
            token id = r"[a-z]+(?!')";
            token type_name -> usize = id if { types.contains(&next.text) } { type_name.gap.len() };
            token touching = "(" if { next.gap.is_empty() };
            precedence E { none ">"; left shift; left apply; }

            /// Statements.
            pub List -> Vec<T> = List1? Stmt { let mut all = List1.val.unwrap_or_default(); all.push(T::default()); all };
            Stmt = E ";" | Names "=" E ";" | type_name id | error ";";
            Names = (if { !next.gap.contains('\n') } id)+;
            E = E1 ">" E2 | #[level(shift)] E1 ">" ">" E2 | #[level(apply)] E1 E2 | touching E1 ")" | id;
        }
    };
}

searching!(Searching);
searching!(SearchingTwice #![two_pass] #![trace]);

sdt::translator! {
    /// Searches outside any other macro.
    pub grammar PlainSearch(names: &mut Vec<&'input str>);
    token id = r"[a-z]";
    token known = id if { names.contains(&next.text) };
    /// A choice.
    #[search]
    pub S -> &str = S1? Ids "?" { names.push(Ids.text); S1.val.unwrap_or(S.gap) } | Others known { Others.gap };
    Ids = id+;
    Others = id+;
}

sdt::translator! {
    /// Keeps values between visits and between rounds, lends a table, and brings back a hidden `let`.
    pub grammar Visiting<T>(out: &mut Vec<String>, unit: &str, unused: u8) where T: From<u8>;
    #![multi_pass]
    #![trace]
    token num -> u8 = r"[0-9]" { num.text.parse()? };
    /// Shares.
    pub S -> T = Skipped List where { List.sums = &List.sum; Skipped.sum = List.sum.len(); S.val = List.val };
    Skipped(sum: usize) = "<" Skipped1? ">" where { Skipped1.sum = Skipped.sum };
    List(sums: &Vec<u8>) -> (sum: Vec<u8>, val: T) = (num Share)* Last where {
        let mut all = num.val;
        all.push(Last.val);
        Share.part = num.val + List.sums[0];
        List.sum = all.clone();
        List.val = all[0].into();
    };
    Share(part: u8) = "%" { out.push(format!("{}{unit}", Share.part)) };
    Last -> u8 = "." { let x = 1; out.push(x.to_string()); let x = 2; Last.val = x; out.push(x.to_string()); };
}

#[test]
fn the_grammars_also_run() {
    let mut shares = Vec::new();
    assert_eq!(Visiting::parse_s::<u32>("<>1%2%.", &mut shares, "%", 0).unwrap(), 1);
    assert_eq!(shares, ["2%", "3%", "1", "2"]);
    let input = "(a, b) = 2 ^ 3! # comment\n; IF a: say 'x', yy; else 1;";
    for parse in [OnePass::parse_program::<u32>, TwoPass::parse_program, Traced::parse_program] {
        let (mut out, mut count) = (Vec::new(), 0);
        assert_eq!(parse(input, 2, &mut out, "", ">".into(), 0, &mut count).unwrap(), (vec![64], input));
        assert_eq!((out, count), (vec![">'x'yy".to_owned()], 1));
    }
    assert_eq!(Plain::parse_http_sum("1+([2,3])", &mut 0, String::new(), &mut String::new()).unwrap().0, 6);
    assert_eq!(External::parse_words("a", [(Ok::<_, ()>(Token::Word("a")), 0..1)]).unwrap(), ["a"]);
    assert!(Least::parse_s("").is_ok() && Private::parse_a("ayx").is_ok() && Careless::parse_s("x").is_ok());
    assert_eq!(Searching::parse_list::<u8>("f(x) >> y; a b = c; t x", &["t"], 0).unwrap().len(), 3);
    assert_eq!(SearchingTwice::parse_list::<u8>("a b c d;", &[], 0).unwrap().len(), 1);
    assert!(PlainSearch::parse_s("bcda", &mut vec!["a"]).is_ok());
}

sdt::translator! {
    /// Uses names and repair, with guards that may leave.
    pub grammar Repairing<T>(strict: bool, unit: &T) where T: Clone;
    #![repair]
    #![trace]
    #[expected("a number")] token num = r"[0-9]+";
    #[expected("an operator")] precedence E { left "+"; }

    /// Gives a unit for each sum.
    pub Sums -> Vec<T> = (Sign E ";")* { vec![unit.clone(); E.text.len()] };
    #[expected("a sign")] Sign = (if { strict } "!")?;
    #[expected("a sum")] E
        = E1 "+" E2
        | if { if next.text == "0" { fail!(next.span, "zero") } next.text.parse::<u8>()? < 10 } num
        | num "!"
        | error;
}

#[test]
fn the_repairing_grammar_works() {
    assert_eq!(Repairing::recover_sums("!1+;20;", true, &'u').value.unwrap(), ['u'; 2]);
    assert_eq!(sdt::tokens::<Repairing>("1+?").count(), 3);
}
