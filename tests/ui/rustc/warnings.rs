#![deny(deprecated)]
#![allow(dead_code)]

sdt::translator! {
    grammar G;
    token unused = r"[0-9]+";
    propagate depth;
    precedence S { left "?"; }
    #[greedy("a")]
    #[backtrack]
    pub S = "a";
    Unreached = "b";
}

sdt::translator! {
    grammar NoEntry;
    S = "a";
}

fn main() {}
