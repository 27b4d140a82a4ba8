sdt::translator! {
    grammar MutableAttribute;
    #![multi_pass]
    pub S(out: &mut Vec<u32>) = A B where { A.size = B.size; B.out = S.out };
    A(size: usize) = "a";
    B(out: &mut Vec<u32>) -> (size: usize) = "b" { B.out.len() }; //~ B.out A.size
}

sdt::translator! {
    grammar InAToken(names: &mut Vec<String>);
    #![multi_pass]
    token id -> usize = r"[a-z]+" { names.push(id.text.to_owned()); names.len() }; //~ names A.size C.val
    pub S = A B where { A.size = B.size };
    A(size: usize) = "!";
    B -> (size: usize) = C { let doubled = 2 * C.val; doubled };
    C -> usize = id;
}

sdt::translator! {
    grammar InAGroup;
    #![multi_pass]
    pub S = A B where { A.size = B.size };
    A(size: u32) = "a";
    B -> (size: u32) = { B.size = 0 } ("b" { B.size += 1 })*; //~ group B.size
}

sdt::translator! {
    grammar ReadBeforeAnUpdate(log: &mut Vec<usize>);
    #![multi_pass]
    pub S = A B where { A.size = B.size };
    A(size: usize) = "a";
    B -> (size: usize) = "b" {
        let mut size = 1;
        log.push(size); //~ size update
        size += 1;
        size
    };
}

sdt::translator! {
    grammar TakingTurns(log: &mut Vec<u32>);
    #![multi_pass]
    pub S = A List where { A.size = List.sum };
    A(size: u32) = "a";
    List -> (sum: u32) = (Item1 Item2)* where {
        let mut count = 0;
        Item1.number = { count += 1; count };
        Item2.number = count; //~ count update
        List.sum = Item1.val.iter().sum();
    };
    Item(number: u32) -> u32 = "i" { Item.number };
}

sdt::translator! {
    grammar InlineActionsOnlyLookLeft;
    #![multi_pass]
    pub S = { A.size = B.size } A B; //~ A.size B.size where
    A(size: u32) = "a";
    B -> (size: u32) = "b" { 1 };
}

// The option would not cure this one, so its help does not name it.
sdt::translator! {
    grammar NoCure(stack: &mut Vec<u32>);
    pub S = A B where { A.size = B.size }; //~ A.size B.size
    A(size: u32) = "a";
    B -> (size: u32) = "b" { stack.pop().unwrap_or(0) };
}

fn main() {}
