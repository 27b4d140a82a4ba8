sdt::translator! {
    grammar G;
    precedence A { left "+"; right "+"; }
    pub A = A "+" A | "n";
    precedence B { left "+"; left "*"; }
    pub B = B ("+" | "*") B | "n";
    precedence C { left "+"; }
    pub C = C "+" C | "-" C | "n";
    #[backtrack]
    pub D = Guarded "x" | "d"+ "y";
    Guarded = (if { true } "d")+;
}

fn main() {}
