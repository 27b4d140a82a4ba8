sdt::translator! {
    grammar G;
    #[search]
    pub S = A "x" | B "y";
    #[backtrack] //~ backtrack search
    A = B "p" | C "q";
    B = "b"+;
    C = "b"+;
}

fn main() {}
