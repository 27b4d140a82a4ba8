//! Random grammars, printed in the styles of courses, read back the same or get a message.

use fastrand::Rng;

use crate::courses::reading;
use crate::support::{File, text};

const HEADS: [&str; 4] = ["S", "A", "B'", "T"];
const ALPHABETS: [&[&str]; 4] =
    [&["a", "b", "c"], &["0", "1"], &["+", "*", "(", ")", ",", "id"], &["x", "y", "0", "1", "#", "int", "-"]];

/// The alternatives of each head.
type Rules = Vec<Vec<Vec<&'static str>>>;

/// Each rule leads to the next, so that the start reaches all.
fn rules(random: &mut Rng) -> Rules {
    let (count, tokens) = (random.usize(1..=HEADS.len()), ALPHABETS[random.usize(..ALPHABETS.len())]);
    let symbols = [&HEADS[..count], tokens].concat();
    let rule = |index: usize| {
        let alternatives = 0..random.usize(1..4);
        let mut body = |_| (0..random.usize(..5)).map(|_| symbols[random.usize(..symbols.len())]).collect::<Vec<_>>();
        let mut bodies: Vec<_> = alternatives.map(&mut body).collect();
        bodies[0].extend(HEADS[..count].get(index + 1));
        bodies
    };
    (0..count).map(rule).collect()
}

#[derive(Clone)]
struct Style {
    arrow: &'static str,
    bar: &'static str,
    empty: &'static str,
    /// What stands between two symbols, and between two rules.
    space: &'static str,
    line_end: &'static str,
    /// What a head looks like in a body, with `H` for its name, `P` for its prime and `N` for a number.
    occurrence: &'static str,
    /// What starts each production, with `N` for its number. With any, a production has one alternative.
    number: &'static str,
    /// What comes before the first rule, and after each line.
    preamble: &'static str,
    comment: &'static str,
}

const PLAIN: Style = Style {
    arrow: " -> ",
    bar: " | ",
    empty: "ε",
    space: " ",
    line_end: "\n",
    occurrence: "HP",
    number: "",
    preamble: "",
    comment: "",
};

impl Style {
    fn body(&self, symbols: &[&str]) -> String {
        let symbol = |(at, symbol): (usize, &&str)| match HEADS.contains(symbol) {
            true => self
                .occurrence
                .replace('N', &(at + 1).to_string())
                .replace('P', &symbol[1..])
                .replace('H', &symbol[..1]),
            false => (*symbol).to_owned(),
        };
        let symbols: Vec<_> = symbols.iter().enumerate().map(symbol).collect();
        if symbols.is_empty() { self.empty.to_owned() } else { symbols.join(self.space) }
    }

    fn print(&self, rules: &Rules) -> String {
        let mut lines = Vec::new();
        for (head, bodies) in HEADS.iter().zip(rules) {
            for bodies in bodies.chunks(if self.number.is_empty() { bodies.len() } else { 1 }) {
                let number = self.number.replace('N', &(lines.len() + 1).to_string());
                let bodies: Vec<_> = bodies.iter().map(|body| self.body(body)).collect();
                lines.push(format!("{number}{head}{}{}{}", self.arrow, bodies.join(self.bar), self.comment));
            }
        }
        self.preamble.to_owned() + &lines.join(self.line_end)
    }

    /// One with other signs and another layout, none of which leaves anything open.
    fn mixed(random: &mut Rng) -> Self {
        let mut pick = |options: &[&'static str]| options[random.usize(..options.len())];
        Self {
            arrow: pick(&[" -> ", " → ", " ::= ", " ⟶ ", " --> ", " −> ", " => ", " \u{f0ae} ", "→"]),
            bar: pick(&[" | ", " ∣ ", "\n  | "]),
            empty: pick(&["ε", "λ", "eps", "𝜀", "ɛ", "Λ", "\\epsilon", "%empty", "<empty>", "\u{f065}"]),
            line_end: pick(&["\n", "\r\n", "\n\n// A comment -> here\n", "     "]),
            number: pick(&["", "", "N ", "N. ", "N: ", "(N) "]),
            preamble: pick(&["", "# The grammar's title\n"]),
            ..PLAIN
        }
    }
}

const GRAMMARS: usize = 250;

/// Prints random grammars and reads them back. A reading may only be wrong beside one of the `messages`.
/// Gives how many were right.
#[track_caller]
fn read_back(style: impl Fn(&mut Rng) -> Style, flags: &[&str], messages: &[&str]) -> usize {
    let (mut random, mut right) = (Rng::with_seed(17), 0);
    for _ in 0..GRAMMARS {
        let rules = rules(&mut random);
        let printed = style(&mut random).print(&rules);
        let (read, remarks) = reading(&text(&printed), flags);
        let is_right = read == Style { line_end: "; ", ..PLAIN }.print(&rules);
        assert!(is_right || messages.iter().any(|it| remarks.contains(it)), "{printed}\n{read}\n{remarks}");
        right += usize::from(is_right);
    }
    right
}

#[test]
fn signs_and_layout_change_nothing() {
    read_back(|_| PLAIN, &[], &[]);
    // A comma that ends a rule may separate it from the next on its line.
    assert!(read_back(Style::mixed, &[], &["is read as a separator"]) > GRAMMARS * 19 / 20);
}

#[test]
fn symbols_written_together() {
    let together = |random: &mut Rng| Style { space: "", ..Style::mixed(random) };
    let messages = ["`--compact`", "quote a word", "is read as a separator"];
    let right = read_back(together, &[], &messages);
    assert!(right > GRAMMARS * 3 / 4, "{right}");
}

#[test]
fn the_flag_cures_what_is_left() {
    let together = |_: &mut Rng| Style { space: "", ..PLAIN };
    let mut random = Rng::with_seed(4);
    for _ in 0..GRAMMARS {
        let rules = rules(&mut random);
        let printed = together(&mut random).print(&rules);
        let words = ["id", "int"].into_iter().filter(|word| printed.contains(word));
        let tokens: Vec<_> = words.map(|word| format!("--token={word}=[k-m]{word}")).collect();
        let flags: Vec<_> = tokens.iter().map(String::as_str).chain(["--compact"]).collect();
        assert_eq!(reading(&text(&printed), &flags).0, Style { line_end: "; ", ..PLAIN }.print(&rules), "{printed}");
    }
}

#[test]
fn subscripts() {
    for occurrence in ["H_NP", "HP_N", "HP₁", "<HP>_N"] {
        read_back(|_| Style { occurrence, ..PLAIN }, &[], &[]);
    }
    let right = read_back(|_| Style { occurrence: "HPN", ..PLAIN }, &[], &["a digit is read as a token"]);
    assert!(right > GRAMMARS / 2, "{right}");
}

#[test]
fn trailing_comments() {
    for comment in ["  // a remark", " # S derives this"] {
        assert_eq!(read_back(|_| Style { comment, ..PLAIN }, &[], &["`--comments`"]), 0);
    }
    let mut random = Rng::with_seed(5);
    for _ in 0..GRAMMARS {
        let rules = rules(&mut random);
        let printed = Style { comment: " // it's \"S\" -> a | b", ..PLAIN }.print(&rules).replace('#', "\"#\"");
        assert_eq!(reading(&text(&printed), &["--comments"]).0, Style { line_end: "; ", ..PLAIN }.print(&rules));
    }
}

#[test]
fn ranges_end_markers_and_utf_16() {
    let mut random = Rng::with_seed(6);
    for _ in 0..GRAMMARS {
        let (rules, first) = (PLAIN.print(&rules(&mut random)), random.u8(b'i'..b'p'));
        let letters: Vec<_> = (first..first + random.u8(3..9)).map(|letter| char::from(letter).to_string()).collect();
        let dots = ["...", "…", "⋯"][random.usize(..3)];
        let printed =
            format!("\u{feff}Z -> S R $\n{rules}\nR -> {} | {dots} | {}", letters[0], letters[letters.len() - 1]);
        let file = File::new("txt", printed.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        let expected = format!("Z -> S R\n{rules}\nR -> {}", letters.join(" | "));
        assert_eq!(reading(&file, &[]).0, expected.replace('\n', "; "));
    }
}

/// A random element in EBNF, and the same in a `translator!`.
fn element(depth: usize, random: &mut Rng) -> (String, String) {
    if depth == 0 {
        let token = ["a", "b", "c"][random.usize(..3)];
        return (token.to_owned(), format!("{token:?}"));
    }
    let [(one, first), (other, second)] = [(); 2].map(|()| element(random.usize(..depth), random));
    match random.usize(..5) {
        0 => (format!("{{ {one} {other} }}"), format!("({first} {second})*")),
        1 => (format!("[{one} | {other}]"), format!("({first} | {second})?")),
        2 => (format!("( {one} | {other} )"), format!("({first} | {second})")),
        kind => {
            let suffix = ["*", "+", "?"][random.usize(..3)];
            let (text, rust) = if kind == 3 {
                ("d".to_owned(), "\"d\"".to_owned())
            } else {
                (format!("({one} {other})"), format!("({first} {second})"))
            };
            (text + suffix, rust + suffix)
        }
    }
}

#[test]
fn ebnf_is_that_of_the_macro_or_gets_a_warning() {
    let mut random = Rng::with_seed(7);
    for _ in 0..GRAMMARS {
        let [(one, first), (other, second)] = [(); 2].map(|()| element(random.usize(1..4), &mut random));
        let file = text(&format!("S -> {one} T\nT -> x {other} | y"));
        let twin = crate::support::rust(&format!("pub S = {first} T; T = \"x\" {second} | \"y\";"));
        assert_eq!(reading(&file, &["--ebnf"]).0, reading(&twin, &[]).0.replace('"', ""), "{one}, {other}");
        file.run("sets", &[]).says(0, "`--ebnf`");
    }
}
