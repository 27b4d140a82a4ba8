//! Runs the code for random programs, and compares it with evaluating them directly.

use std::collections::HashMap;

use expect_test::expect;
use fastrand::Rng;

use crate::run::{LONG, output, refusal};

#[test]
fn jumping_code() {
    expect![[r#"
            if x < 100 goto L2
            goto L3
        L3:
            if x > 200 goto L4
            goto L1
        L4:
            if x != y goto L2
            goto L1
        L2:
            x = 0
        L1:
    "#]]
    .assert_eq(&output("three_address", "if (x < 100 || x > 200 && x != y) x = 0;"));
}

#[test]
fn errors_are_located() {
    assert_eq!(
        refusal("three_address", "x = 1;\nelse"),
        r#"2:1: expected "if", "while", "{", end of input or id, found "else""#
    );
    assert!(refusal("three_address", "if ((a + b) c) x = 1;").starts_with("1:13: "));
}

#[test]
fn chains_are_not_nesting() {
    let lines = |program: String| output("three_address", &program).lines().count();
    assert_eq!(lines(format!("x = {}1;", "-".repeat(LONG))), LONG + 2);
    assert_eq!(lines(format!("x = 1{};", "+1".repeat(LONG))), LONG + 2);
    assert_eq!(lines(format!("if ({}true) {{}}", "!".repeat(LONG))), 3);
    assert_eq!(lines(format!("{}{{}}", "if (true) {} else ".repeat(LONG / 10))), 4 * (LONG / 10) + 1);
}

#[test]
fn the_code_does_what_the_program_says() {
    for seed in 0..200 {
        let mut generator = Generator { rng: Rng::with_seed(seed), loops: 0 };
        let program = generator.block(4);
        let code = output("three_address", &program.text);
        for _ in 0..5 {
            let start = VARIABLES.map(|name| (name.to_owned(), generator.rng.i64(-3..4)));
            let mut direct = Memory { values: start.clone().into(), stores: Vec::new() };
            let mut machine = Memory { values: start.into(), stores: Vec::new() };
            (program.meaning)(&mut direct);
            execute(&code, &mut machine);
            assert_eq!(machine.stores, direct.stores, "seed {seed}: {}\n{code}", program.text);
        }
    }
}

const VARIABLES: [&str; 3] = ["a", "b", "t1"];

struct Memory {
    values: HashMap<String, i64>,
    /// Every assignment to a variable of the source, in order.
    stores: Vec<(String, i64)>,
}

impl Memory {
    fn load(&self, address: &str) -> i64 {
        address.parse().unwrap_or_else(|_| self.values[address])
    }

    fn store(&mut self, name: &str, value: i64) {
        self.values.insert(name.to_owned(), value);
        if !name.starts_with('_') {
            self.stores.push((name.to_owned(), value));
        }
    }
}

/// Every operator has a result, so that every program has a meaning.
fn operate(left: i64, op: &str, right: i64) -> i64 {
    match op {
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" => left.checked_div(right).unwrap_or(0),
        "<" => (left < right).into(),
        "<=" => (left <= right).into(),
        ">" => (left > right).into(),
        ">=" => (left >= right).into(),
        "==" => (left == right).into(),
        "!=" => (left != right).into(),
        _ => panic!("unknown operator {op}"),
    }
}

fn execute(code: &str, memory: &mut Memory) {
    let lines: Vec<Vec<&str>> = code.lines().map(|line| line.split_whitespace().collect()).collect();
    let place = |label| code.lines().position(|line| line.strip_suffix(':') == Some(label)).unwrap();
    let mut counter = 0;
    for _ in 0..1_000_000 {
        let Some(line) = lines.get(counter) else { return };
        counter += 1;
        match line[..] {
            [label] if label.ends_with(':') => {}
            ["goto", label] => counter = place(label),
            ["if", left, op, right, "goto", label] => {
                if operate(memory.load(left), op, memory.load(right)) != 0 {
                    counter = place(label);
                }
            }
            [name, "=", value] => memory.store(name, memory.load(value)),
            [name, "=", "-", value] => memory.store(name, memory.load(value).wrapping_neg()),
            [name, "=", left, op, right] => memory.store(name, operate(memory.load(left), op, memory.load(right))),
            _ => panic!("unknown instruction {line:?}"),
        }
    }
    panic!("the code does not end:\n{code}");
}

/// A piece of a program, and its direct evaluation.
struct Phrase<T> {
    text: String,
    /// How tightly it holds together. A statement has 0 if an `else` after it would join it.
    level: u8,
    meaning: Box<dyn Fn(&mut Memory) -> T>,
}

fn phrase<T>(text: String, level: u8, meaning: impl Fn(&mut Memory) -> T + 'static) -> Phrase<T> {
    Phrase { text, level, meaning: Box::new(meaning) }
}

impl<T> Phrase<T> {
    /// The text, in brackets only if it is looser than `level`.
    fn at(&self, level: u8) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }
}

struct Generator {
    rng: Rng,
    loops: usize,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn expression(&mut self, depth: u8) -> Phrase<i64> {
        if depth == 0 || self.rng.u8(..3) == 0 {
            let leaf = if self.rng.bool() { self.pick(&VARIABLES) } else { self.pick(&["0", "1", "2"]) };
            return phrase(leaf.into(), 3, move |memory| memory.load(leaf));
        }
        let (left, right) = (self.expression(depth - 1), self.expression(depth - 1));
        let (op, level) = match self.rng.u8(..5) {
            0 => return phrase(format!("-{}", left.at(2)), 2, move |memory| (left.meaning)(memory).wrapping_neg()),
            1 | 2 => (self.pick(&["*", "/"]), 1),
            _ => (self.pick(&["+", "-"]), 0),
        };
        let text = format!("{} {op} {}", left.at(level), right.at(level + 1));
        phrase(text, level, move |memory| operate((left.meaning)(memory), op, (right.meaning)(memory)))
    }

    fn condition(&mut self, depth: u8) -> Phrase<bool> {
        if self.rng.u8(..10) == 0 {
            let truth = self.rng.bool();
            return phrase(truth.to_string(), 3, move |_| truth);
        }
        if depth == 0 || self.rng.u8(..3) == 0 {
            let (left, right) = (self.expression(2), self.expression(2));
            let op = self.pick(&["<", "<=", ">", ">=", "==", "!="]);
            let text = format!("{} {op} {}", left.at(self.rng.u8(..5)), right.text);
            return phrase(text, 3, move |memory| operate((left.meaning)(memory), op, (right.meaning)(memory)) != 0);
        }
        let (left, right) = (self.condition(depth - 1), self.condition(depth - 1));
        match self.rng.u8(..3) {
            0 => phrase(format!("{} || {}", left.at(0), right.at(1)), 0, move |memory| {
                (left.meaning)(memory) || (right.meaning)(memory)
            }),
            1 => phrase(format!("{} && {}", left.at(1), right.at(2)), 1, move |memory| {
                (left.meaning)(memory) && (right.meaning)(memory)
            }),
            _ => phrase(format!("!{}", left.at(self.rng.u8(2..5))), 2, move |memory| !(left.meaning)(memory)),
        }
    }

    fn block(&mut self, depth: u8) -> Phrase<()> {
        let parts: Vec<_> = (0..self.rng.u8(..5)).map(|_| self.statement(depth)).collect();
        let text: String = parts.iter().map(|part| format!("{} ", part.text)).collect();
        phrase(format!("{{ {text}}}"), 1, move |memory| parts.iter().for_each(|part| (part.meaning)(memory)))
    }

    fn statement(&mut self, depth: u8) -> Phrase<()> {
        if depth == 0 || self.rng.u8(..4) == 0 {
            let (name, value) = (self.pick(&VARIABLES), self.expression(3));
            return phrase(format!("{name} = {};", value.text), 1, move |memory| {
                let value = (value.meaning)(memory);
                memory.store(name, value);
            });
        }
        let (test, body) = (self.condition(3), self.statement(depth - 1));
        match self.rng.u8(..4) {
            0 => self.block(depth - 1),
            1 => self.counted_loop(test, body),
            2 => phrase(format!("if ({}) {}", test.text, body.text), 0, move |memory| {
                if (test.meaning)(memory) {
                    (body.meaning)(memory);
                }
            }),
            _ => {
                let other = self.statement(depth - 1);
                let closed = if body.level == 0 { format!("{{ {} }}", body.text) } else { body.text.clone() };
                phrase(format!("if ({}) {closed} else {}", test.text, other.text), other.level, move |memory| {
                    if (test.meaning)(memory) { (body.meaning)(memory) } else { (other.meaning)(memory) }
                })
            }
        }
    }

    /// A `while` with a counter of its own, so that it ends.
    fn counted_loop(&mut self, test: Phrase<bool>, body: Phrase<()>) -> Phrase<()> {
        self.loops += 1;
        let n = format!("n{}", self.loops);
        let text = format!("{{ {n} = 0; while ({n} < 3 && {}) {{ {n} = {n} + 1; {} }} }}", test.at(2), body.text);
        phrase(text, 1, move |memory| {
            memory.store(&n, 0);
            while memory.load(&n) < 3 && (test.meaning)(memory) {
                memory.store(&n, memory.load(&n) + 1);
                (body.meaning)(memory);
            }
        })
    }
}
