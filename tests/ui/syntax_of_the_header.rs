sdt::translator! {
    pub S = "a";
}

sdt::translator! {
    #![two_pass]
    grammar Late;
}

sdt::translator! {
    grammar Counting(mut count: u8);
    pub S = "a";
}

sdt::translator! {
    grammar Options;
    #![lookahed = 2]
    #![fast]
    #![lookahead = 0]
    #![max_depth]
    pub S = "a";
}

fn main() {}
