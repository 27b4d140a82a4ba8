//! Comments nest, which no pattern can say.

/// The length of the rest of a comment, after its `(*`.
pub fn rest_of_comment(_open: &str, rest: &str) -> Result<usize, &'static str> {
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2).ok_or(sdt::UNCLOSED)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Ok(at)
}
