//! `is_incomplete`, and what `render` says of an open string or comment.

sdt::translator! {
    grammar Script;
    skip r"\s+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token id = r"[a-z]+";
    token num = r"[0-9]+(\.[0-9]+)?";
    token string = r#""[^"]*""#;
    #[expected("a character")] token character = r"'[^'\n]*'";
    #[scan(nested)] token list = "[";
    pub Program = ("print" E ";")*;
    E = E1 ("+" | "/" | "*" | "&&") Operand | Operand;
    Operand = "(" E ")" | id | num | string | character | list;
}

fn nested(_: &str, rest: &str) -> Result<usize, &'static str> {
    match rest.find([']', '!']) {
        Some(at) if rest[at..].starts_with(']') => Ok(at + 1),
        Some(_) => Err("no shouting"),
        None => Err(sdt::UNCLOSED),
    }
}

fn is_incomplete(input: &str) -> bool {
    Script::parse_program(input).unwrap_err().is_incomplete()
}

fn note(input: &str) -> Option<String> {
    let rendered = Script::parse_program(input).unwrap_err().render("input", input);
    Some(rendered.split_once("= note: ")?.1.to_owned())
}

#[test]
fn a_prompt_asks_for_more_at_the_end_and_inside_what_is_open() {
    for input in ["print (1 +", "print 1 \n", "print \"ab", "print \"", "print 1 /* so", "/*", "print 1 &", "print [a"]
    {
        assert!(is_incomplete(input), "{input}");
    }
}

#[test]
fn it_does_not_where_more_input_cannot_help() {
    for input in
        ["print )", "print $", "print ) \"ab", "print print", "print 1 2", "print 'a\n", "print [a!", "print & "]
    {
        assert!(!is_incomplete(input), "{input}");
    }
}

#[test]
fn only_the_input_can_be_incomplete() {
    sdt::translator! {
        grammar G;
        pub S = "a" End;
        End = () { fail!(End.span, "no") };
    }
    assert!(!G::parse_s("a").unwrap_err().is_incomplete());
    assert!(!sdt::Error::at("a", sdt::Span { start: 1, end: 1 }, "no").is_incomplete());
}

#[test]
fn an_open_string_or_comment_says_so() {
    assert_eq!(note("print \"ab").unwrap(), "string starts here and is never closed: the input ends inside it");
    assert_eq!(note("print 'a\n';").unwrap(), "a character starts here and is not closed before the end of its line");
    assert_eq!(
        note("print 1\n /* so").unwrap(),
        "a comment or other skipped text starts at 2:2 and is never closed: the input ends inside it"
    );
    assert_eq!(Script::parse_program("print [a").unwrap_err().to_string(), format!("1:7: {}", sdt::UNCLOSED));
}

#[test]
fn half_of_another_token_is_not_called_open() {
    assert_eq!([note("print 1 &"), note("print 1."), note("print $")], [None, None, None]);
    assert!(is_incomplete("print 1."));
}
