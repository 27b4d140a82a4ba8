//! Tokens that repeat one class. The scanner reads those a word at a time, in several ways.

use regex::Regex;

/// Requires the longest match of each class, whatever character comes at whatever place in a word.
macro_rules! each_character_ends_a_run_or_not {
    ($($name:ident: $member:literal in $pattern:literal;)*) => {$(
        #[test]
        fn $name() {
            sdt::translator! {
                grammar Run;
                token run = $pattern;
                token other = r"(?s).";
                pub First -> &str = run (run1 | other)* { run.text };
            }
            let longest = Regex::new(&format!("^{}", $pattern)).unwrap();
            for character in ('\0'..='\u{100}').chain(['\u{7ff}', '東', '😀']) {
                for before in 1..20 {
                    for after in [0, 1, 12] {
                        let input = format!("{}{character}{}", $member.repeat(before), $member.repeat(after));
                        assert_eq!(Run::parse_first(&input).ok(), longest.find(&input).map(|it| it.as_str()));
                    }
                }
            }
        }
    )*};
}

each_character_ends_a_run_or_not! {
    digits: "7" in r"[0-9]+";
    later_digits: "7" in r"([0-9]x|[0-9]+)";
    names: "_" in r"[A-Za-z0-9_]+";
    names_beyond_ascii: "é" in r"\w+";
    the_ends_of_ascii: "\0" in r"[\x00-\x02\x7e\x7f]+";
    too_many_ranges: "a" in r"[acegik]+";
    a_line: "é" in r"[^\n]+";
    the_body_of_a_string: "a" in r#"[^"\\\x00-\x1F]+"#;
    the_same_with_tabs: "東" in r#"[^"\\\x00-\x08\x0A-\x1F\x7F]+"#;
}

#[test]
fn a_cycle_with_several_ways_in() {
    const LONG_STRING: &str = r#"^"""("{0,2}([^"\\]|\\[a-z]|\\ *\n))*"{3,5}"#;
    sdt::translator! {
        grammar Strings;
        token string = r#""""("{0,2}([^"\\]|\\[a-z]|\\ *\n))*"{3,5}"#;
        pub Only = string;
    }
    let (whole, mut rng) = (Regex::new(&format!("{LONG_STRING}$")).unwrap(), fastrand::Rng::with_seed(1));
    let mut accepted = 0;
    for _ in 0..5000 {
        let pieces = ["\"", "\"\"", "\\", "a", " ", "\n", "a longer text"];
        let body: String = (0..rng.u8(..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let input = format!(r#""""{body}""""#);
        assert_eq!(Strings::parse_only(&input).is_ok(), whole.is_match(&input), "{input:?}");
        accepted += usize::from(whole.is_match(&input));
    }
    assert!((1000..4500).contains(&accepted), "{accepted}");
}
