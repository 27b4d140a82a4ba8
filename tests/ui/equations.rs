sdt::translator! {
    grammar G;
    token digit -> u8 = r"[0-9]" { digit.text.len(); };
    N -> u8 = "n" { 1 };
    L(elem: u8) = "l";
    pub A -> u8 = "a" { A.val += 1 };
    pub B -> u8 = B1 "+" N { B.val + N.val } | N;
    pub C -> u8 = "c" { if true { C.val = 1 } else { C.val = 2 } };
    pub D -> u8 = ("d" { D.val = 1 })+;
    pub E -> u8 = ("e" { 1 } | "f" { 2 });
    pub F -> (low: u8, high: u8) = "f" { F.low = 1 };
    pub G(elem: u8) = { G.elem = 1 } "g";
    pub H = "h" { H.text = "" };
    pub I = "i" L;
    pub J = L { L.elem = N.val } N;
    pub K = { println!() } K1 "k" | "k";
    pub M = if { N.val > 0 } N | "m";
}

sdt::translator! {
    grammar TwoPass;
    #![two_pass]
    pub S(is_open: bool) = if { S.is_open } "a" | "b";
}

sdt::translator! {
    grammar Misspelt;
    propagate evn;
    pub S(env: u8) = "s" T;
    T(env: u8) = "t";
}

fn main() {}
