sdt::translator! {
    grammar G;
    token num -> u8 = r"[0-9]" { 1 };
    pub Colon -> u8 : num { num.val }; //~ `=`
    pub Bnf -> u8 ::= num { num.val }; //~ `=`
    pub Arrow -> u8 = num => { num.val }; //~ no arrow
    pub Percent = num % ","; //~ separator
    pub Braces = num { "," num }; //~ repetition
    pub Named = "a" | #[expected("a number")] num; //~ whole rule
}

sdt::translator! {
    grammar End;
    pub S = "a" EOF; //~ whole input
}

fn main() {}
