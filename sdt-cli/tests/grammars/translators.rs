//! One translator for each kind of decision. The tests compile this file, and also hand it to the command.

sdt::translator! {
    pub grammar Lists;
    #![trace]
    #![ignore_case]

    skip r"\s+";
    token id = r"[a-z]\w*";
    token num = r"[0-9]+(\.[0-9]+)?";
    token string = r#""([^"\\]|\\.)*""#;

    pub Program = Statement* "end";
    Statement = "let" id ("=" Value)? ";" | "let" "(" id ++ "," ")" ";" | Call ";" | id "=" Value ";";
    Call = id "(" Value ** ","? ")";
    pub Value = num | string | "[" (Value | num ".." num)+ "]" | "{" (id ":" Value) ++ (";" | ",")? "}";
}

sdt::translator! {
    pub grammar Operators;
    #![trace]

    skip r"\s+";
    token n = r"[0-9]";
    precedence E { right "?"; none "<" ">"; left "+" "-"; left "*"; prefix "-"; right "^"; postfix "!" "("; }

    #[greedy("else")]
    pub S = "if" E "then" S1 | "if" E "then" S1 "else" S2 | E ";";
    E = E1 "?" E2 ":" E3 | E1 ("<" | ">") E2 | E1 ("+" | "-") E2 | E1 "*" E2 | "-" E1 | E1 "^" E2
      | E1 "!" | E1 "(" E2 ** "," ")" | "[" E1 "]" | n;
}

sdt::translator! {
    pub grammar Trials;
    #![trace]

    skip " ";
    token id = r"[a-c]";

    pub Block = Item ++ ";";
    #[backtrack]
    Item = Pattern "=" Item1 | Tuple "!"? | (id "." id)* "@";
    Pattern = id | "(" Pattern1 ** "," ")";
    Tuple = id | "(" Item ** "," ")";
}

sdt::translator! {
    pub grammar Cycle;
    #![two_pass]
    #![trace]

    pub A = B "x" | "a" | "(" C ")";
    B = A "y" | C "z" | "b";
    C = B "w" | "c" Empty;
    Empty = ();
}

sdt::translator! {
    pub grammar Template;
    #![trace]
    #![start_mode = text]
    #![max_depth = 3]

    #[mode(text)] token words = r"[^{]+";
    #[mode(text)] #[push(main)] token "{";
    #[pop] token "}";
    #[push(main)] token "<";
    skip " ";
    token id = r"[a-z]+";

    pub Page = (words | "{" Code "}")*;
    Code = id | "(" Code1 ")" | "<" Code1;
}

sdt::translator! {
    pub grammar Counter;
    #![trace]

    pub Sum -> usize = { Rest.seen = 0 } Rest { Rest.val };
    Rest(seen: usize) -> usize
        = "+" { Rest1.seen = Rest.seen + 1 } Rest1 { Rest1.val }
        | "-" Tail { Rest.seen }
        | { Rest.seen };
    Tail = "." Tail1 | ();
}

sdt::translator! {
    pub grammar Searches;
    #![trace]
    #![search]

    skip r"(?s) |/\*.*?\*/";
    token id = r"[a-c](?!')";
    precedence E { none ">"; left shift; left apply; }

    pub Block = Block1? Item ";";
    Item = "if" Item1 ("else" Item2)? | Type id | E | "{" Block? E? "}";
    Type = id ("<" Type1 ++ "," ">")?;
    E = E1 ">" E2 | #[level(shift)] E1 ">" ">" E2 | #[level(apply)] E1 E2 | "(" E1 ")" | id;
}

sdt::translator! {
    pub grammar Mended;
    #![repair]
    #![trace]
    skip r"\s+";
    #[expected("a name")] token id = r"[a-z]+";
    token num = r"[0-9]+";
    #[expected("an operator")] precedence E { left "+"; left "*"; }
    pub Program = Statement*;
    #[expected("a statement")] Statement = "let" id "=" E ";" | "print" E ";" | "{" Program "}";
    #[expected("an expression")] E = E1 "+" E2 | E1 "*" E2 | "(" E1 ")" | id | num | error;
}
