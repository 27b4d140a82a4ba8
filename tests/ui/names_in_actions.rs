sdt::translator! {
    grammar G(count: &mut u8);
    N -> u8 = "n" { 1 };
    pub A -> u8 = N { N.depth };
    pub B -> u8 = N1 { N.val };
    pub C -> u8 = "c" { N.val };
    pub D -> u8 = N N { N.val };
    pub E -> u8 = "(" E ")" { E.val } | N;
    pub F -> u8 = sign:("+" { 1 } | "-") { sign.val };
    pub G = "g" { let count = 1; };
    pub H = N where { let x = 1; println!("{x}"); let x = 2; };
}

fn main() {}
