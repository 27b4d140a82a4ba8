sdt::translator! {
    grammar G;
    pub S -> u32 = L where { L.width = L.len; S.val = L.area }; //~ L.width L.len multi_pass
    L(width: u32) -> (len: u32, area: u32) = "x" where { L.len = 1; L.area = L.width };
}

fn main() {}
