sdt::translator! {
    grammar G;
    #![multi_pass]
    pub S -> u32 = L where { L.width = L.len; S.val = L.len }; //~ circular L.width L.len
    L(width: u32) -> (len: u32) = "x" where { L.len = L.width }; //~ circular L.width L.len
}

fn main() {}
