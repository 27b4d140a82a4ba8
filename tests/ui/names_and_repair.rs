sdt::translator! {
    grammar Names;
    #[expected("blanks")] skip r" +";
    #[expected(name)] token id = r"[a-z]+";
    #[expected = "a number"] token num = r"[0-9]+";
    #[expect("an operator")] precedence E { left "+"; }
    #[expected("a sum")] #[expected("an expression")] pub E = E1 "+" E2 | Atom;
    #[expected("")] Atom = id | num;
}

sdt::translator! {
    grammar Repairs;
    #![repair]
    #[backtrack] pub S = A "x" | B "y";
    A = "a"+;
    B = "a"+;
}

sdt::translator! {
    grammar Foreign;
    extern u8 { error = String; error = (); byte = _; }
    pub S = byte;
}

fn main() {
    // A grammar with an error still has its tokens.
    sdt::tokens::<Names>("").count();
}
