//! Finds the end of code in a target language. Its brackets nest, but not those in its strings and comments.

/// The length of the rest of an action, after its `{`.
pub fn rest_of_action(_open: &str, rest: &str) -> Result<usize, &'static str> {
    rest_of_code(rest.as_bytes(), b'{', b'}')
}

/// The length of the rest of some arguments, after their `[`.
pub fn rest_of_arguments(_open: &str, rest: &str) -> Result<usize, &'static str> {
    rest_of_code(rest.as_bytes(), b'[', b']')
}

fn rest_of_code(code: &[u8], open: u8, close: u8) -> Result<usize, &'static str> {
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 {
        let rest = code.get(at..).unwrap_or_default();
        at += match rest {
            [] => return Err(sdt::UNCLOSED),
            [b'\\', ..] => 2,
            [b'"' | b'\'', ..] => quoted_length(rest).unwrap_or(1),
            [b'/', b'/', ..] => rest.iter().position(|&byte| byte == b'\n').ok_or(sdt::UNCLOSED)?,
            [b'/', b'*', inside @ ..] => inside.windows(2).position(|pair| pair == b"*/").ok_or(sdt::UNCLOSED)? + 4,
            [byte, ..] => {
                depth = depth + usize::from(*byte == open) - usize::from(*byte == close);
                1
            }
        };
    }
    Ok(at)
}

/// The length of the string that starts here. A quote with no partner on its line, as in a lifetime, starts none.
fn quoted_length(code: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *code.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == code[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}
