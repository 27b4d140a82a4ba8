struct Key;

sdt::translator! {
    grammar G(limit: u8);
    pub A(key: Key) = { L1.key = A.key } L1 { L2.key = A.key } L2;
    L(key: Key) = "l";
}

sdt::translator! {
    grammar Nested(limit: u8);
    pub B = "b" { if limit > 0 { limit = 0; } };
}

fn main() {}
