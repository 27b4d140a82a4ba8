sdt::translator! {
    grammar Repairing;
    #![repair]
    #[expected("a name")] token id = r"[a-z]+";
    #[expected("an operator")] precedence E { none "<"; left apply; }
    pub S = (Label? E ";")*;
    #[expected("a label")] Label = if { next.text != "x" } id ":" | error;
    #[expected("an expression")] E = E1 "<" E2 | #[level(apply)] E1 E2 | "(" S ")" | id | error;
}
