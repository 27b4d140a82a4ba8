sdt::translator! {
    grammar G;
    precedence A { left "+"; left shift; }
    pub A = A "+" A | #[level(shift)] A ">" ">" A | #[level(shfit)] A "<" "<" A | "n";
    precedence B { left group; }
    pub B = #[level(group)] "(" B ")" | "n";
    pub C = #[level(apply)] C C | "n";
    precedence D { left twice; right twice; }
    pub D = #[level(twice)] D D | "n";
}

sdt::translator! {
    grammar Misplaced;
    precedence E { left apply; }
    pub E = if { true } #[level(apply)] E E | "n";
    pub F = "f" (#[level(apply)] "g" | "h");
}

fn main() {}
