sdt::translator! {
    grammar G;
    pub A = "a" | error ";" | error "}";
    pub B = "b" | error ";" "}";
    pub C = "c" error;
}

sdt::translator! {
    grammar Alone;
    pub S = error ";";
}

fn main() {}
