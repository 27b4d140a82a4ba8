sdt::translator! {
    grammar G;
    N -> u8 = "n" { 1 };
    L(elem: String) = "l";
    pub A -> String = N;
    pub B = N L where { L.elem = N.val };
    pub C -> u8 = N* { N.val };
    pub D = "d" { 1 };
    pub E = if { 1 } "e" | "f";
    pub F -> Missing = "f" { panic!() };
}

fn main() {}
