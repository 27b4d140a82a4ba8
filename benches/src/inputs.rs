//! Generated inputs: valid, of at least the given size in bytes, and the same in every run.

use fastrand::Rng;

const WORDS: &[&str] = &["id", "name", "created_at", "the", "value", "of", "entities", "naïve", "名前", "description"];

/// Half of these start like a keyword.
const NAMES: &[&str] = &[
    "letter",
    "iffy",
    "index",
    "elsewhere",
    "while_open",
    "returned",
    "result",
    "truth",
    "false_start",
    "length", //
    "x",
    "y",
    "n",
    "count",
    "sum",
    "buffer_size",
    "node2",
    "MAX_DEPTH",
    "offset",
    "pos",
];

const ARITHMETIC: &[&str] = &[" + ", " - ", " * ", " / "];
const LOGIC: &[&str] = &[" == ", " != ", " < ", " <= ", " > ", " >= ", " && ", " || "];

/// An indented array of objects, with all kinds of value inside.
pub fn json(size: usize) -> String {
    let mut writer = Writer::new();
    writer.put("[");
    writer.fill(size, ",", |writer| {
        writer.line(1);
        writer.object(1);
    });
    writer.put("\n]\n");
    writer.text
}

/// The `Cargo.lock` of these benchmarks, with its packages repeated.
pub fn lock_file(size: usize) -> String {
    let file = include_str!("../Cargo.lock");
    let packages = &file[file.find("\n[[package]]").unwrap_or(0)..];
    file.to_owned() + &packages.repeat(size / packages.len())
}

/// Integers of 1 to 6 digits between operators, with one operand in five in brackets, nested at most 12 deep.
pub fn arithmetic(size: usize) -> String {
    let mut writer = Writer::new();
    writer.term(0);
    writer.fill(size, "", |writer| writer.next_term(0));
    writer.text
}

/// An indented program with comments.
pub fn statements(size: usize) -> String {
    let mut writer = Writer::new();
    writer.fill(size, "", |writer| writer.statement(0));
    writer.text
}

/// Assignments and calls, each of which starts with a path of one to six names.
pub fn paths(size: usize) -> String {
    let path = |writer: &mut Writer| writer.several(6, ".", |writer| writer.pick(NAMES));
    let value = |writer: &mut Writer| if writer.one_in(2) { path(writer) } else { writer.put("42") };
    let mut writer = Writer::new();
    writer.fill(size, "", |writer| {
        path(writer);
        if writer.one_in(2) {
            writer.between(" = ", ";\n", value);
        } else {
            writer.between("(", ");\n", |writer| writer.several(2, ", ", value));
        }
    });
    writer.text
}

/// Nested blocks of statements. The outermost declares all names at its end, and the others some at any place.
pub fn scopes(size: usize) -> String {
    let mut writer = Writer::new();
    writer.fill(size, "", |writer| writer.scoped(0));
    for name in NAMES {
        writer.between("\nlet ", " = 0;", |writer| writer.put(name));
    }
    writer.text
}

/// Lines of assembly, of which one in ten is a label, and one in ten a jump to any label.
pub fn labels(size: usize) -> String {
    let (mut writer, labels) = (Writer::new(), size / 100);
    for label in 0..labels {
        let target = writer.rng.usize(..labels);
        writer.put(&format!("part{label}:\n"));
        for _ in 0..4 {
            writer.between("    push ", "\n", Writer::integer);
            writer.pick(&["    add\n", "    print\n"]);
        }
        writer.put(&format!("    jump part{target}\n"));
    }
    writer.text
}

struct Writer {
    rng: Rng,
    text: String,
}

impl Writer {
    fn new() -> Self {
        Self { rng: Rng::with_seed(0x5eed), text: String::new() }
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn pick(&mut self, choices: &[&str]) {
        self.text.push_str(choices[self.rng.usize(..choices.len())]);
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn line(&mut self, depth: usize) {
        self.put("\n");
        self.put(&"    ".repeat(depth));
    }

    /// Writes items until the text has `size` bytes.
    fn fill(&mut self, size: usize, separator: &str, item: impl Fn(&mut Self)) {
        item(self);
        while self.text.len() < size {
            self.put(separator);
            item(self);
        }
    }

    /// Writes from one to `most` items.
    fn several(&mut self, most: u32, separator: &str, item: impl Fn(&mut Self)) {
        item(self);
        for _ in 0..self.rng.u32(..most) {
            self.put(separator);
            item(self);
        }
    }

    fn between(&mut self, open: &str, close: &str, inside: impl FnOnce(&mut Self)) {
        self.put(open);
        inside(self);
        self.put(close);
    }

    fn words(&mut self, most: u32) {
        self.several(most, " ", |writer| writer.pick(WORDS));
    }

    fn integer(&mut self) {
        let bound = 10_u32.pow(self.rng.u32(1..=6));
        self.text += &self.rng.u32(..bound).to_string();
    }

    fn object(&mut self, depth: usize) {
        self.put("{");
        self.several(8, ",", |writer| {
            writer.line(depth + 1);
            writer.between("\"", "\": ", |writer| writer.pick(WORDS));
            writer.value(depth + 1);
        });
        self.line(depth);
        self.put("}");
    }

    fn value(&mut self, depth: usize) {
        match self.rng.u32(..if depth < 5 { 10 } else { 8 }) {
            0 => self.pick(&["null", "true", "false", "[]", "{}"]),
            1 | 2 => self.integer(),
            3 => self.text += &(self.rng.f64() * 360.0 - 180.0).to_string(),
            4 => self.between("\"", r#"\n\"\u00e9\"""#, |writer| writer.words(4)),
            5..=7 => self.between("\"", "\"", |writer| writer.words(8)),
            8 => self.between("[", "]", |writer| writer.several(6, ", ", |writer| writer.value(depth + 1))),
            _ => self.object(depth),
        }
    }

    fn term(&mut self, depth: usize) {
        if depth < 12 && self.one_in(5) {
            self.between("(", ")", |writer| {
                writer.term(depth + 1);
                writer.several(4, "", |writer| writer.next_term(depth + 1));
            });
        } else {
            self.integer();
        }
    }

    fn next_term(&mut self, depth: usize) {
        self.pick(ARITHMETIC);
        self.term(depth);
    }

    fn scoped(&mut self, depth: usize) {
        self.line(depth);
        match self.rng.u32(..if depth < 4 { 10 } else { 9 }) {
            0 | 1 => self.between("print ", ";", |writer| writer.sum(0)),
            2..=8 => {
                self.pick(&["let ", ""]);
                self.pick(NAMES);
                self.between(" = ", ";", |writer| writer.sum(0));
            }
            _ => self.between("{", " }", |writer| writer.several(12, "", |writer| writer.scoped(depth + 1))),
        }
    }

    fn sum(&mut self, depth: usize) {
        self.several(2, " + ", |writer| {
            writer.several(2, " * ", |writer| match writer.rng.u32(..if depth < 3 { 8 } else { 7 }) {
                0..=3 => writer.pick(NAMES),
                4..=6 => writer.integer(),
                _ => writer.between("(", ")", |writer| writer.sum(depth + 1)),
            });
        });
    }

    fn statement(&mut self, depth: usize) {
        self.line(depth);
        match self.rng.u32(..if depth < 4 { 20 } else { 16 }) {
            0 | 1 => self.between("// ", "", |writer| writer.words(8)),
            2 => self.between("/* ", " */", |writer| writer.words(12)),
            3 | 4 => self.between("return ", ";", |writer| writer.expression(0)),
            5..=15 => {
                self.pick(&["let ", ""]);
                self.pick(NAMES);
                self.between(" = ", ";", |writer| writer.expression(0));
            }
            16 => self.conditional("while ", depth),
            _ => {
                self.conditional("if ", depth);
                if self.one_in(2) {
                    self.put(" else");
                    self.block(depth);
                }
            }
        }
    }

    fn conditional(&mut self, keyword: &str, depth: usize) {
        self.put(keyword);
        self.expression(1);
        self.pick(LOGIC);
        self.expression(1);
        self.block(depth);
    }

    fn block(&mut self, depth: usize) {
        self.between(" {", "}", |writer| {
            writer.several(5, "", |writer| writer.statement(depth + 1));
            writer.line(depth);
        });
    }

    fn expression(&mut self, depth: usize) {
        self.operand(depth);
        while self.one_in(2) {
            let operators = if self.one_in(4) { LOGIC } else { ARITHMETIC };
            self.pick(operators);
            self.operand(depth);
        }
    }

    fn operand(&mut self, depth: usize) {
        match self.rng.u32(..if depth < 3 { 16 } else { 13 }) {
            0..=7 => self.pick(NAMES),
            8..=11 => self.integer(),
            12 => self.pick(&["true", "false"]),
            13 => self.between("(", ")", |writer| writer.expression(depth + 1)),
            14 => {
                self.pick(&["-", "!"]);
                self.operand(depth + 1);
            }
            _ => {
                self.pick(NAMES);
                self.between("(", ")", |writer| writer.several(3, ", ", |writer| writer.expression(depth + 1)));
            }
        }
    }
}
