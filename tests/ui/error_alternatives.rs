sdt::translator! {
    grammar G;
    pub A = "a" | error ";" | error "}";
    pub B = "b" | error ";" "}";
    pub C = "c" error;
}

fn main() {}
