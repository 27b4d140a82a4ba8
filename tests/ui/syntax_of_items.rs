sdt::translator! {
    grammar G;
    type Error = String;
    type Error = u8;
    tokn a = "a";
    pub token b = "b";
    token c(depth: u8) = "c";
    #[skip] token d = "d";
    #[pop] #[push(main)] token e = "e";
    #[mode(main)] propagate depth;
    precedence A { tight "a"; }
    use std::fmt;
    #[inline] A = "a";
    pub(crate) B = "b";
    C -> "c" B;
    D ::= "d";
    E -> u8 u8 = "e" { 1 };
    F(depth) = "f";
    G = "g"
    pub H = "h";
}

fn main() {}
