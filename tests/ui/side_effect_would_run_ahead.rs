sdt::translator! {
    grammar G(stack: &mut Vec<u32>);
    #![multi_pass]
    pub S = A B where { A.size = B.size }; //~ stack B.size
    A(size: u32) = "a" { stack.push(A.size) };
    B -> (size: u32) = "b" { stack.pop().unwrap_or(0) }; //~ stack B.size
}

fn main() {}
