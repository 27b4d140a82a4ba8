sdt::translator! {
    grammar G(types: &mut Vec<String>);
    #![two_pass]
    token id = r"[a-z]+";
    token type_name = id if { types.iter().any(|name| name == next.text) };
    token short = id if { next.text.len() < 3 };
    token shorter = short if { next.text.len() < 2 };
    token of_a_rule = S if { true };
    token of_nothing = name if { true };
    #[push(other)] token pushing = id if { true };
    #[mode(other)] #[pop] token "x";
    pub S = id type_name short shorter of_a_rule of_nothing pushing "x";
}

fn main() {}
