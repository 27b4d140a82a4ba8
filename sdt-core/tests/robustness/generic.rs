sdt::translator! {
    grammar Generic;
    token num -> (len: usize, value: u8) = r"[0-9]+" { num.len = num.text.len(); num.value = num.text.parse()? };
    propagate depth: u8;
    precedence Chain { left Op; }
    pub S -> usize = { List.depth = 0 } List<Chain<Item, "+">, ","> { List.val.len() };
    List<X, Sep> -> Vec<X> = X ** Sep { X.val };
    Chain<X, Op> -> X = Chain1<X, Op> Op Chain2<X, Op> { Chain1.val + Chain2.val } | X;
    Item -> u8 = Checked<num> { Checked.val.1 + Item.depth };
    Checked<X> -> X = X { X.len += 1; X.val } | error ";" { (0, 0) };
}
