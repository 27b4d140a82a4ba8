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

sdt::translator! {
    grammar UpdatesTooLate;
    #![multi_pass]
    pub S = Item* where {
        let mut names = Vec::new();
        names.extend(Item.name);
        Item.known = names.len();
    };
    Item(known: usize) -> (name: char) = "a" { 'a' };
}

fn main() {}
