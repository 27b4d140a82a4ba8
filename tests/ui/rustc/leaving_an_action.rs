sdt::translator! {
    grammar Break;
    pub S = ("a" { break; })*;
}

sdt::translator! {
    grammar Continue;
    pub S = ("a" { continue; })*;
}

sdt::translator! {
    grammar Closure;
    pub S = "a" { [1].iter().for_each(|_| fail!(S.span, "no")); };
}

sdt::translator! {
    grammar Value;
    pub S -> u8 = "a" { return 1; };
}

sdt::translator! {
    grammar Formatted;
    pub S = "a" { report!(S.span, "no {}", S.text); fail!("no") };
}

fn main() {}
