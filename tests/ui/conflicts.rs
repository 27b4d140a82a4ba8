sdt::translator! {
    grammar G;
    pub Stmt = "if" "c" Stmt ("else" Stmt)? | "x";
    pub Stamp = Date | Time;
    Date = "1" "2" "3" "-";
    Time = "1" "2" "3" ":";
    pub Sentence
        = { println!("question") } Words "?"
        | { println!("order") } Words "!";
    Words = "w"+;
}

fn main() {}
