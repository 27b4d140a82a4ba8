//! Grammars that need `search`, and inputs that are hard for it.

/// A language of assignments and calls, with the given rules for a statement. It gives how many assign.
macro_rules! paths {
    ($(#[$doc:meta])* $name:ident; $($rules:tt)*) => {
        sdt::translator! {
            $(#[$doc])*
            pub grammar $name;
            skip r"\s+";
            token id = r"[A-Za-z_][A-Za-z_0-9]*";
            token num = r"[0-9]+";
            pub Program -> usize = { Program.val = 0 } (Stmt { Program.val += Stmt.val })*;
            Path = id ++ ".";
            Value = Path | num;
            $($rules)*
        }
    };
}

paths! {
    /// Nothing is left to search for.
    Factored;
    Stmt -> usize = Path "=" Value ";" { 1 } | Path "(" Value ** "," ")" ";" { 0 };
}

paths! {
    Searched;
    #[search] Stmt -> usize = Assign { 1 } | Call { 0 };
    Assign = Path "=" Value ";";
    Call = Path "(" Value ** "," ")" ";";
}

paths! {
    Backtracked;
    #[backtrack] Stmt -> usize = Assign { 1 } | Call { 0 };
    Assign = Path "=" Value ";";
    Call = Path "(" Value ** "," ")" ";";
}

sdt::translator! {
    /// On `((n)=n)=n`, the choice at each level depends on what follows the whole of the inside.
    pub grammar Nested;
    #![search]
    #![max_depth = 1_000_000]
    pub Assign -> usize = Sum { 0 } | Atom "=" Assign1 { Atom.val + 1 };
    Sum = Atom ("+" Atom1)*;
    Atom -> usize = "n" { 0 } | "(" Assign ")" { Assign.val };
}

sdt::translator! {
    /// Every way of grouping a chain is a tree. In brackets, one search must first get past all of them.
    pub grammar Chains;
    #![search]
    pub S = E | Group "=" "n";
    E = E1 "+" E2 | "n" | Group;
    Group = "(" E ")";
}

sdt::translator! {
    /// An `else` may belong to any `if` before it. `Outer` prefers the furthest, as the standard of C is printed.
    pub grammar Dangling;
    #![search]
    #![max_depth = 1_000_000]
    pub Inner = "i" Inner1 ("e" Inner2)? | "x";
    pub Outer = "i" Outer1 | "i" Outer1 "e" Outer2 | "x";
}

sdt::translator! {
    /// On a run of `a`, every item is followed as a `Run` up to the end of the input.
    pub grammar Runs;
    #![search]
    pub Program = Item*;
    Item = Run "b" | "a";
    Run = "a"+;
}

sdt::translator! {
    /// Only the last token decides, and the text before it has more trees than any parser can tell apart.
    pub grammar Hopeless;
    #![search]
    #![max_depth = 1_000_000]
    pub S = A "!" | B "?";
    A = "a" A A A | "a" A | "a";
    B = "a" B B B | "a" B | "a";
}

sdt::translator! {
    /// As hopeless, but here the first way is always right.
    pub grammar Words;
    #![search]
    pub S = Item*;
    Item = "a" Word+ | Word;
    Word = "a" | "b";
}

/// A level for every 400 bytes of `size`, since a level costs far more than a byte.
pub fn nested(size: usize) -> String {
    format!("{}n{}", "(".repeat(size / 400), ")=n".repeat(size / 400))
}

/// A hundredth of `size`.
pub fn chain(size: usize) -> String {
    format!("n{}", "+n".repeat(size / 200))
}

pub fn chain_in_brackets(size: usize) -> String {
    format!("({})=n", chain(size))
}

/// A level for every 400 bytes of `size`, and an `else` for every other level.
pub fn nested_ifs(size: usize) -> String {
    format!("{}x{}", "i".repeat(size / 400), "ex".repeat(size / 800))
}

/// A tenth of `size`.
pub fn else_ifs(size: usize) -> String {
    format!("{}x", "ixe".repeat(size / 30))
}

/// A hundredth of `size`.
pub fn run(size: usize) -> String {
    "a".repeat(size / 100)
}

/// A hundredth of `size`, since each token takes all the work that the limit allows.
pub fn hopeless(size: usize) -> String {
    "a".repeat(size / 100) + "?"
}

pub fn words(size: usize) -> String {
    "ab".repeat(size / 200)
}
