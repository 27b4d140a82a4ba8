sdt::translator! {
    grammar WithoutTheOption;
    pub S = A B where { A.i = B.s; B.i = A.s }; //~ circular A.i B.s C.s
    A(i: u32) -> (s: u32) = "a" { A.i };
    B(i: u32) -> (s: u32) = "b" { 0 } | C where { let twice = 2 * B.i; C.i = twice; B.s = C.s };
    C(i: u32) -> (s: u32) = "c" { C.s = 0; C.s += C.i };
}

sdt::translator! {
    grammar ThroughAList;
    #![multi_pass]
    pub S = Item* where {
        let total: u32 = Item.size.iter().sum(); //~ circular total Item.size
        Item.total = total;
    };
    Item(total: u32) -> (size: u32) = "i" { Item.total };
}

sdt::translator! {
    grammar InNoSingleTree;
    #![multi_pass]
    pub S = X where { X.a = X.from_b; X.b = X.from_a }; //~ circular alternatives
    X(a: u32, b: u32) -> (from_a: u32, from_b: u32)
        = "a" where { X.from_a = X.a; X.from_b = 0 }
        | "b" where { X.from_a = 0; X.from_b = X.b };
}

sdt::translator! {
    grammar InAnAction;
    pub S = { L.width = L.len } L; //~ circular L.width L.len
    L(width: u32) -> (len: u32) = "x" { L.width };
}

fn main() {}
