//! Times each workload at two sizes. Linear work takes ten times as long on ten times the input.

use crate::grammars::{Json, JsonTwoPass, Layered, LayeredTwoPass, Precedence, Statements, StatementsTwoPass};
use crate::race::{Job, race};
use crate::{Options, inputs};
use anyhow::{Result, ensure};
use std::hint::black_box;

/// The smaller size, in bytes.
const SIZE: usize = 400_000;

/// One fewer than ends recovery.
const MISTAKES: usize = 99;

sdt::translator! {
    /// On a run of `a`, every token is tried as `long` up to the end of the input, and falls back.
    grammar Fallbacks;
    token long = r"a+b";
    pub Count -> usize = { Count.val = 0 } (("a" | long) { Count.val += 1 })*;
}

sdt::translator! {
    /// On `((.)b)b`, the first trial fails at every level, after the whole of the inside.
    grammar Trials;
    #![max_depth = 1_000_000]
    #[backtrack]
    pub S -> usize = P "a" { P.val } | Q "b" { Q.val } | "." { 0 };
    P -> usize = "(" S ")" { S.val };
    Q -> usize = "(" S ")" { S.val + 1 };
}

sdt::translator! {
    grammar Recovery;
    skip r"\s+";
    token id = r"[a-z]+";
    pub Program = Stmt*;
    Stmt = id "=" id ";" | error ";";
}

struct Workload {
    /// Makes an input of about this many bytes.
    input: fn(usize) -> String,
    /// Gives the timed work, or `None` if its result is wrong.
    job: fn(&[String]) -> Option<Job<'_>>,
}

/// A job for `work` on each of `inputs`, if its results pass `check`.
fn checked<'a, T: 'a>(inputs: &'a [String], work: fn(&'a str) -> T, check: fn(&T, &str) -> bool) -> Option<Job<'a>> {
    let all = move || inputs.iter().map(|input| work(black_box(input))).collect::<Vec<_>>();
    inputs.iter().all(|input| check(&work(input), input)).then(|| Job::new(all))
}

fn accepted<T>(result: &Result<T, sdt::Error>, _input: &str) -> bool {
    result.is_ok()
}

fn workloads() -> Vec<(&'static str, Workload)> {
    let workload = |name, input, job| (name, Workload { input, job });
    vec![
        workload("json", inputs::json, |texts| checked(texts, Json::parse_value, accepted)),
        workload("json, two_pass", inputs::json, |texts| checked(texts, JsonTwoPass::parse_value, accepted)),
        workload("arithmetic", inputs::arithmetic, |texts| checked(texts, Layered::parse_e, accepted)),
        workload("arithmetic, precedence", inputs::arithmetic, |texts| checked(texts, Precedence::parse_e, accepted)),
        workload("arithmetic, two_pass", inputs::arithmetic, |texts| checked(texts, LayeredTwoPass::parse_e, accepted)),
        workload("statements", inputs::statements, |texts| checked(texts, Statements::parse_program, accepted)),
        workload("statements, two_pass", inputs::statements, |texts| {
            checked(texts, StatementsTwoPass::parse_program, accepted)
        }),
        workload("long fallbacks", run_of_a, |texts| {
            checked(texts, Fallbacks::parse_count, |count, input| {
                count.as_ref().is_ok_and(|&count| count == input.len())
            })
        }),
        workload("nested trials", nested_brackets, |texts| {
            checked(texts, Trials::parse_s, |depth, input| depth.as_ref().is_ok_and(|&depth| depth == input.len() / 3))
        }),
        workload("recovery", faulty_program, |texts| {
            checked(texts, Recovery::recover_program, |result, _| {
                result.value.is_some() && result.errors.len() == MISTAKES
            })
        }),
    ]
}

fn run_of_a(size: usize) -> String {
    "a".repeat(size)
}

/// A level for every 400 bytes of `size`, since a level costs far more than a byte.
fn nested_brackets(size: usize) -> String {
    let depth = size / 400;
    format!("{}.{}", "(".repeat(depth), ")b".repeat(depth))
}

/// Half good statements, and half tokens and bad characters to drop after a mistake.
fn faulty_program(size: usize) -> String {
    let lines = size / MISTAKES / 14;
    format!("{}a = = {};\n", "a = b;\n".repeat(lines), "c ? d \n".repeat(lines)).repeat(MISTAKES)
}

/// Prints a row for each workload.
pub fn run(options: &Options) -> Result<()> {
    let workloads = options.select(workloads())?;
    println!("| workload               |   bytes |      ms | ms at 10 x | ratio |");
    println!("| ---------------------- | ------: | ------: | ---------: | ----: |");
    for (name, workload) in workloads {
        // Ten small inputs, or the small size would gain from a warm cache and from fewer interruptions.
        let inputs = [vec![(workload.input)(SIZE); 10], vec![(workload.input)(10 * SIZE)]];
        let jobs: Vec<Job> = inputs.iter().filter_map(|texts| (workload.job)(texts)).collect();
        ensure!(jobs.len() == inputs.len(), "{name} gives a wrong result");
        let times = race(&jobs, options.rounds);
        let (bytes, small, large) = (inputs[0][0].len(), times[0] / 10.0 * 1e3, times[1] * 1e3);
        println!("| {name:<22} | {bytes:7} | {small:7.3} | {large:10.3} | {:5.1} |", large / small);
    }
    Ok(())
}
