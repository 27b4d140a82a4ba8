fn length(text: &String) -> usize {
    text.len()
}

sdt::translator! {
    grammar G;
    token n -> i32 = r"[0-9]+" { n.text.parse::<i32>() }; //~ mismatched types
    token word -> String = r"[a-z]+" { word.text.to_owned() };
    pub Sum -> i64 = n { n.val + 1 }; //~ mismatched types
    pub Length -> usize = word { length(word.val) }; //~ mismatched types
    pub Maybe -> Option<i32> = n { n.val }; //~ mismatched types
    pub Long = if { next.text.len > 3 } word | n; //~ method
}

fn main() {}
