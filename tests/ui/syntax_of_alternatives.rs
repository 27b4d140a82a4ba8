sdt::translator! {
    grammar G;
    pub A = "a" | ;
    pub B = r"b+";
    pub C = "("C")" | "c";
    pub D = "d"*?;
    pub E = "e" if { true } "e";
    pub F = ("f" where { f() });
    pub G = "g" { g() } where { g() };
    pub H = "h" where { h() } "h";
    pub I = "i" ** ;
    pub J = ["j"];
    pub K = "k", "k";
    pub L = "l" / "m";
    pub M = "a".."z";
    pub N = !"n" "m";
}

fn main() {}
