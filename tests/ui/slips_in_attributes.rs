sdt::translator! {
    grammar Lifetime;
    token id = r"[a-z]+";
    pub S -> Vec<&'a str> = Name { vec![Name.val] }; //~ 'a 'input
    Name -> &'a str = id { id.text };
}

sdt::translator! {
    grammar AttributeAsType;
    pub S = List<"a">;
    List<X> -> Vec<X.val> = X* { X.val }; //~ type attribute
}

sdt::translator! {
    grammar Semicolon;
    pub S -> u8 = A where {
        A.depth = 1 //~ `;`
        S.val = A.val
    };
    A(depth: u8) -> u8 = "a" { A.depth };
}

sdt::translator! {
    grammar Subscript;
    pub S -> u8 = "(" S ")" { S1.val + 1 } | "a" { 0 }; //~ `S1` body
}

sdt::translator! {
    grammar Argument;
    pub S -> u8 = Parens<Item> { Item.val }; //~ argument `Parens`
    Parens<X> -> X = "(" X ")" { X.val };
    Item -> u8 = "i" { 1 };
}

sdt::translator! {
    grammar Untyped;
    propagate depth;
    pub S(depth: u8) -> u8 = Item { Item.val };
    Item -> u8 = "i" { Item.depth }; //~ propagate Type
}

// `X.val` is the pair, so `names` would wait for `code`.
sdt::translator! {
    grammar Joined;
    #![multi_pass]
    pub S -> u8 = Parens<Item> where { Parens.scope = Parens.val.0; S.val = Parens.val.1 }; //~ circular `X.val`
    Parens<X> -> X = "(" X ")" { X.val };
    Item(scope: u8) -> (names: u8, code: u8) = "i" { Item.names = 1; Item.code = Item.scope };
}

fn main() {}
