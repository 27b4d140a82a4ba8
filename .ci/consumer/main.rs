//! Runs the translators of `lib.rs`. The argument says what the stack should be: `growing` or `fixed`.

use consumer::{Binary, Bytes, Levels, Recursion, Repairing, Script, Searching, Shares, Token};

fn main() {
    let mut lines = Vec::new();
    let script = "top: PRINT 1 + -unit / 2, 'a b',; /* c */ [<<>> = <>] [<<é>>!] if 1 print (2); else print 3;";
    Script::parse_program(script, &mut |line| lines.push(line), 10).unwrap();
    assert_eq!(lines, ["-4 a b", "2", "3"]);

    let errors = Script::recover_program("print +;\ngo; print 1 / 0;", &mut drop, 1).errors;
    assert_eq!(Vec::from_iter(errors.iter().map(|error| (error.line(), error.column()))), [(1, 7), (2, 1), (2, 15)]);
    assert!(Script::trace_program("print 42;", &mut drop, 1).1.to_string().contains("42"));
    assert_eq!(Binary::parse_number("1101", 0).unwrap(), 13);

    let tokens = [Token::Byte(1), Token::Plus, Token::Byte(2)].map(Ok::<_, ()>);
    assert_eq!(Bytes::parse_list("1+2", tokens.into_iter().zip([0..1, 1..2, 2..3])).unwrap(), [2, 1]);

    let items = Searching::parse_unit("t a b c!; /* c */type t; t a; f a b c >> d = e;", &mut Vec::new()).unwrap();
    assert_eq!(items, ["call", " /* c */", "variable", "assignment"]);

    assert_eq!(Repairing::recover_digits("[12,3,,4").value.unwrap(), "123?4");

    let mut shares = Vec::new();
    assert!(Shares::trace_total("1;3;", &mut shares).1.to_string().contains("↓total = 4  ↑sum = 4"));
    assert_eq!(shares, ["25%", "75%"]);
    Shares::parse_total(&"1;".repeat(100_000), &mut shares).unwrap();

    let nested = |pairs| Recursion::parse_nested(&("(".repeat(pairs) + &")".repeat(pairs)));
    let long = "x".repeat(1_000_000);
    nested(50).unwrap();
    assert!(is_too_deep(nested(500)));
    Recursion::parse_left(&long).unwrap();
    assert_eq!(Levels::parse_odd(&long[1..]).unwrap(), long.len() - 1);
    Levels::parse_catching(&long).unwrap();
    assert_eq!(Recursion::parse_right(&long[..50]).unwrap(), 50);
    match std::env::args().nth(1).as_deref() {
        Some("growing") => assert_eq!(Recursion::parse_right(&long).unwrap(), long.len()),
        Some("fixed") => assert!(is_too_deep(Recursion::parse_right(&long))),
        _ => panic!("say whether the stack is `growing` or `fixed`"),
    }
}

fn is_too_deep<T>(result: Result<T, sdt::Error>) -> bool {
    result.is_err_and(|error| matches!(error.kind(), sdt::ErrorKind::TooDeep))
}
