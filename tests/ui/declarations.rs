sdt::translator! {
    grammar G;
    token id = r"[a-z]+";
    token id = r"[A-Z]+";
    #[push(strng)] token quote = "'";
    #[mode(string)] token chars = r"[^']+";
    pub S = Exp Statement;
    S = "s";
    Expr = "e";
    error = "error";
    pub ArgList = "1";
    pub Arg_List = "2";
    #[greedy(Expr)] pub T = "t";
    precedence id { left "t"; }
    pub U -> (size: u8, size: u8) = "u" { U.size = 1 };
    pub V = id ** Expr;
    pub W -> usize = Exor { Expr.text.len() };
}

sdt::translator! {
    grammar Foreign;
    extern u8 { "+" = b'+'; }
    skip " ";
    pub S = "+" "-";
}

sdt::translator! {
    grammar Deep;
    pub S = (((((((((((((((((((((((((((((((((("a"))))))))))))))))))))))))))))))))));
}

fn main() {}
