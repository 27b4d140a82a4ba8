//! Deep input for frames of many weights. The target cannot print, so the exit code names the case that failed.

#![deny(warnings)]
#![forbid(unsafe_code)]

use std::hint::black_box;
use std::process::ExitCode;

/// Declares a grammar that only the stack stops.
macro_rules! unlimited {
    ($name:ident; $($items:tt)*) => {
        sdt::translator! { grammar $name; #![max_depth = 10_000_000] $($items)* }
    };
}

unlimited! {
    List;
    pub L -> usize = "x" L1 { black_box(L1.val) + 1 } | () { 0 };
}

unlimited! {
    TwoPass;
    #![two_pass]
    pub S -> usize = "(" S1 ")" { S1.val + 1 } | "n" { 0 };
}

unlimited! {
    Trials;
    #[backtrack]
    pub S -> usize = P "a" { P.val } | Q "b" { Q.val } | "n" { 0 };
    P -> usize = "(" S ")" { S.val };
    Q -> usize = "(" S ")" { S.val + 1 };
}

sdt::translator! {
    grammar Ordinary;
    skip r"\s+";
    token id = r"[a-z]+";
    token num -> i64 = r"[0-9]+" { num.text.parse()? };
    precedence E { left "==" "<"; left "+" "-"; left "*"; prefix "-"; }
    pub E -> i64
        = E1 "==" E2 { i64::from(E1.val == E2.val) }
        | E1 "<" E2 { i64::from(E1.val < E2.val) }
        | E1 "+" E2 { E1.val + E2.val }
        | E1 "-" E2 { E1.val - E2.val }
        | E1 "*" E2 { E1.val * E2.val }
        | "-" E1 { -E1.val }
        | "(" E1 ")" { E1.val }
        | id ("(" E1 ** "," ")")? { E1.val.iter().sum() }
        | num;
}

unlimited! {
    Layers;
    pub A -> String = B ("a" more:B)* { format!("{}{:?}", B.val, more.val.len()) };
    B -> String = C ("b" more:C)* { more.val.concat() + &C.val };
    C -> String = D ("c" more:D)* { more.val.concat() + &D.val };
    D -> String = E ("d" more:E)* { more.val.concat() + &E.val };
    E -> String = F ("e" more:F)* { more.val.concat() + &F.val };
    F -> String = G ("f" more:G)* { more.val.concat() + &G.val };
    G -> String = H ("g" more:H)* { more.val.concat() + &H.val };
    H -> String = "(" A ")" { A.val } | "n" { String::new() };
}

unlimited! {
    ManyLayers;
    pub A -> Vec<u8> = B ("a" more:B)* { [B.val, more.val.concat()].concat() };
    B -> Vec<u8> = C ("b" more:C)? { more.val.unwrap_or(C.val) };
    C -> Vec<u8> = D ("c" more:D)? { more.val.unwrap_or(D.val) };
    D -> Vec<u8> = E ** "d" "." { E.val.concat() };
    E -> Vec<u8> = E1 "e" F { [E1.val, F.val].concat() } | F;
    F -> Vec<u8> = F1 "f" G { [F1.val, G.val].concat() } | G;
    G -> Vec<u8> = H ("g" more:H)* { [H.val, more.val.concat()].concat() };
    H -> Vec<u8> = I ("h" more:I)* { [I.val, more.val.concat()].concat() };
    I -> Vec<u8> = J ("i" more:J)* { [J.val, more.val.concat()].concat() };
    J -> Vec<u8> = K ("j" more:K)* { [K.val, more.val.concat()].concat() };
    K -> Vec<u8> = "(" A ")" { A.val } | "n" { vec![1] };
}

/// Code with many intermediate values, in one step of the parser.
macro_rules! wordy {
    ($($number:literal)*) => {
        [$(format!("{} {:?}", black_box($number) + 1, black_box([$number]).map(|it| it * 2))),*].len()
    };
}

unlimited! {
    Wordy;
    pub L -> usize = "x" L1 { L1.val + wordy!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20) } | () { 0 };
}

unlimited! {
    LargeAttributes;
    pub L -> [u8; 8 << 10] = "x" L1 { black_box(L1.val) } | () { [0; 8 << 10] };
}

unlimited! {
    LargeActions;
    pub L -> usize = X L1 { L1.val + 1 } | () { 0 };
    X = "x" { black_box(&mut [0_u8; 96 << 10]); } | "y" { black_box(&mut [0_u8; 96 << 10]); };
}

struct Case {
    translate: fn(usize) -> Result<(), sdt::Error>,
    /// The depth that must pass in a debug build, and in a release build.
    least: (usize, usize),
}

fn nested(core: &str, close: &str, depth: usize) -> String {
    "(".repeat(depth) + core + &close.repeat(depth)
}

const CASES: &[Case] = &[
    Case { translate: |depth| List::parse_l(&"x".repeat(depth)).map(drop), least: (400, 2_000) },
    Case { translate: |depth| TwoPass::parse_s(&nested("n", ")", depth)).map(drop), least: (300, 1_500) },
    Case { translate: |depth| Trials::parse_s(&nested("n", ")b", depth)).map(drop), least: (100, 1_000) },
    Case { translate: |depth| Ordinary::parse_e(&nested("1", ")", depth)).map(drop), least: (80, 1_000) },
    Case { translate: |depth| Layers::parse_a(&nested("n", ")", depth)).map(drop), least: (20, 300) },
    Case { translate: |depth| ManyLayers::parse_a(&(nested("n", ".)", depth) + ".")).map(drop), least: (10, 100) },
    Case { translate: |depth| Wordy::parse_l(&"x".repeat(depth)).map(drop), least: (10, 300) },
    Case { translate: |depth| LargeAttributes::parse_l(&"x".repeat(depth)).map(drop), least: (5, 10) },
    Case { translate: |depth| LargeActions::parse_l(&"x".repeat(depth)).map(drop), least: (1, 1) },
];

fn main() -> ExitCode {
    for (number, Case { translate, least: (in_debug, in_release) }) in (1..).zip(CASES) {
        let passes = translate(if cfg!(debug_assertions) { *in_debug } else { *in_release }).is_ok();
        let is_stopped = translate(100_000).is_err_and(|error| matches!(error.kind(), sdt::ErrorKind::TooDeep));
        if !(passes && is_stopped) {
            return ExitCode::from(number);
        }
    }
    ExitCode::SUCCESS
}
