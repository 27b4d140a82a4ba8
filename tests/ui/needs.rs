sdt::translator! {
    grammar Differing;
    pub S = { Pair.depth = 1 } Pair<Small, Large>;
    Pair<A, B> = A B; //~ Pair<Small, u8 u64
    Small(depth: u8) = "s";
    Large(depth: u64) = "l";
}

sdt::translator! {
    grammar NotGiven;
    pub S = Parens<Parens<Item>>; //~ Parens<Parens<Item>>
    Parens<X> = "(" X ")";
    Item(depth: u8) = "i";
}

// However many symbols need it, the rule is told once.
sdt::translator! {
    grammar Public;
    propagate scope: &mut Vec<&'input str>;
    pub Reads -> usize = "r" { Reads.scope.len() }; //~ reads
    pub Uses = List<Declares> | "(" Declares ")" Reads; //~ declares
    List<X> = X+;
    Declares(scope: &mut Vec<&'input str>) = "d";
}

sdt::translator! {
    grammar NotNeeded;
    propagate depth: u8;
    pub S = { Item.depth = 1 } Item; //~ need
    Item = "i";
}

// The equation for `Item` is right, though the slip has cost that its need.
sdt::translator! {
    grammar Slip;
    propagate depth: u8;
    pub S -> u8 = { Item.depth = 1 } Item { Item.val };
    Item -> u8 = "i" { Item.dpth }; //~ `depth`
}

sdt::translator! {
    grammar Declarations;
    #![s_attributed]
    propagate depth: u8; //~ s_attributed
    propagate depth: u16; //~ already
    pub S = "s";
}

fn main() {}
