sdt::translator! {
    grammar G;
    #![multi_pass]
    pub S -> usize = L where { L.unit = 1; L.names = vec!["a"]; L.width = L.len; S.val = L.val };
    L(unit: usize, names: Vec<&str>, width: usize) -> (len: usize, val: usize) = "x" where {
        L.len = L.names.len() * L.unit;
        L.val = L.width * L.unit
            + L.names.len(); //~ L.names lifetimes
    };
}

fn main() {}
