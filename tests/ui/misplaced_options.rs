// Each of these options still counts, so the flow to the left raises no second error.
sdt::translator! {
    grammar WithoutBang;
    #[multi_pass] //~ multi_pass `!`
    pub S = A B where { A.width = B.val };
    A(width: u8) = "a";
    B -> u8 = "b" { 1 };
}

sdt::translator! {
    grammar InOneList;
    #![search, multi_pass] //~ of its own
    pub S = A B where { A.width = B.val };
    A(width: u8) = "a";
    B -> u8 = "b" { 1 };
}

sdt::translator! {
    #[repair] //~ repair `grammar` line
    grammar OnTheHeader;
    pub S = "a";
}

sdt::translator! {
    grammar BeforeAToken;
    #[search] //~ search whole grammar
    token a = "a";
    #[search]
    pub S = a* "b" | a* "c";
}

fn main() {}
