sdt::translator! {
    grammar Heads;
    pub S = Open<"a"> Twice<"a", "b"> Own<"a">;
    pub Open<X> = X; //~ generic `pub`
    Twice<X, X> = X; //~ parameter `X`
    Own<Own> = "a"; //~ own rule
    S<X> = X; //~ already
    Bounded<X: Clone> = X; //~ just a name
}

sdt::translator! {
    grammar Arguments;
    pub S = List<"a"> //~ takes 2
        | List //~ none
        | Item<"a"> //~ no arguments
        | Lsit<"a", ","> //~ `List`
        | List<Itme, ",">; //~ `Item`
    Item = List<Item*, ",">; //~ suffix
    List<X, Sep> = X ++ Sep;
    Unused<Element> = Elment; //~ `Element`
}

// One mistake gives one message, which names the instances unless they have nothing to do with it.
sdt::translator! {
    grammar Mistakes;
    token num -> (len: usize) = r"[0-9]+" { num.text.len() };
    pub S = Early<"a"> Early<"b"> Len<num> Len<"c"> Len<"d"> Many<Maybe> Many<"e"> "!";
    Early<X> = { X.text; } X; //~ before
    Len<X> -> usize = X { X.len }; //~ Len<"c"> Len<"d">
    Many<X> = X*; //~ Many<Maybe>
    Maybe = "m"?;
}

sdt::translator! {
    grammar Conflict;
    pub S = "(" If<"a"> | "[" If<"b">;
    If<X> = "if" If<X> ("else" If<X>)? | X; //~ If<"a"> If<"b"> greedy
}

fn main() {}
