//! Measures each workload at two sizes. Linear work takes ten times the time and memory on ten times the input.

use crate::grammars::{Json, JsonTwoPass, Layered, LayeredTwoPass, Precedence, Statements, StatementsTwoPass};
use crate::memory::peak_megabytes;
use crate::oberon0::{self, Oberon};
use crate::race::{Job, race};
use crate::searches::{self, Chains, Dangling, Hopeless, Nested, Runs, Searched, Words};
use crate::{Options, forward, inputs};
use anyhow::{Context, Result, ensure};
use std::{env, hint::black_box, process::Command};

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

sdt::translator! {
    /// On a run of `(*`, recovery meets one comment after another that is looked through to the end of the input.
    grammar Comments;
    #[scan(rest_of_comment)] skip "(*";
    pub Program = Stmt*;
    Stmt = "a" ";" | error ";";
}

fn rest_of_comment(_: &str, rest: &str) -> Result<usize, &'static str> {
    let end = rest.as_bytes().windows(2).position(|pair| pair == b"*)");
    end.map(|end| end + 2).ok_or("this comment is never closed")
}

sdt::translator! {
    /// On a run of `a`, every item is tried as a `Run` up to the end of the input.
    grammar Repetitions;
    pub Program = Item*;
    #[backtrack]
    Item = Run "b" | "a";
    Run = "a"+;
}

sdt::translator! {
    /// On `n^n^n. end`, every `^` leaves a level that looks past the `.` and the blanks.
    grammar Peeks;
    skip r" +";
    precedence E { right "^"; postfix "."; }
    pub S = E "." "end";
    E = E1 "^" E2 | E1 "." "f" | "n";
}

sdt::translator! {
    /// Each item of the list is a frame deeper, so in a long list the calls of one item's loop all start on a new
    /// segment.
    grammar Boundary;
    pub List -> usize = Item List1 { Item.val + List1.val } | () { 0 };
    Item -> usize = "[" { Item.val = 0 } (Item1 { Item.val += Item1.val })* "]" | "1" { 1 };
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

fn has_code(code: &Option<Vec<forward::Op>>, _input: &str) -> bool {
    code.as_ref().is_some_and(|code| !code.is_empty())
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
        workload("scopes, multi_pass", inputs::scopes, |texts| checked(texts, forward::scopes_in_visits, has_code)),
        workload("scopes, tree and walks", inputs::scopes, |texts| checked(texts, forward::scopes_in_walks, has_code)),
        workload("labels, multi_pass", inputs::labels, |texts| checked(texts, forward::labels_in_visits, has_code)),
        workload("labels, tree and walks", inputs::labels, |texts| checked(texts, forward::labels_in_walks, has_code)),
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
        workload("unclosed comments", unclosed_comments, |texts| {
            checked(texts, Comments::recover_program, |result, _| result.errors.len() == 1)
        }),
        workload(
            "repair, 99 errors",
            |size| oberon0::with_mistakes(size * 5 / 2, MISTAKES),
            |texts| {
                checked(texts, Oberon::recover_module, |result, _| {
                    result.value.is_some() && result.errors.len() == MISTAKES
                })
            },
        ),
        workload(
            "repair, 100 errors",
            |size| oberon0::with_mistakes(size * 5 / 2, MISTAKES + 1),
            |texts| checked(texts, Oberon::recover_module, |result, _| result.errors.len() == MISTAKES + 1),
        ),
        workload(
            "repair, random bytes",
            |size| oberon0::random_bytes(size * 5 / 2),
            |texts| checked(texts, Oberon::recover_module, |result, _| !result.errors.is_empty()),
        ),
        workload(
            "repair, open brackets",
            |size| oberon0::unclosed_brackets(size / 4),
            |texts| checked(texts, Oberon::recover_module, |result, _| result.errors.len() == 1),
        ),
        workload("repetition in a trial", short_run_of_a, |texts| checked(texts, Repetitions::parse_program, accepted)),
        workload("repeated lookahead", powers_before_blanks, |texts| checked(texts, Peeks::parse_s, accepted)),
        workload("loop at a stack limit", wide_items, |texts| checked(texts, Boundary::parse_list, accepted)),
        workload("search, statements", inputs::paths, |texts| checked(texts, Searched::parse_program, accepted)),
        workload("search, nested", searches::nested, |texts| {
            checked(texts, Nested::parse_assign, |depth, input| depth.as_ref().is_ok_and(|&it| it == input.len() / 4))
        }),
        workload("search, chain", searches::chain, |texts| checked(texts, Chains::parse_s, accepted)),
        workload("search, past a chain", searches::chain_in_brackets, |texts| {
            checked(texts, Chains::parse_s, accepted)
        }),
        workload("search, nested ifs", searches::nested_ifs, |texts| checked(texts, Dangling::parse_inner, accepted)),
        workload("search, else if", searches::else_ifs, |texts| checked(texts, Dangling::parse_outer, accepted)),
        workload("search, repetition", searches::run, |texts| checked(texts, Runs::parse_program, accepted)),
        workload("search, hopeless", searches::hopeless, |texts| {
            checked(texts, Hopeless::parse_s, |result, _| {
                result.as_ref().err().is_none_or(|error| matches!(error.kind(), sdt::ErrorKind::TooAmbiguous))
            })
        }),
        workload("search, at its limit", searches::words, |texts| checked(texts, Words::parse_s, accepted)),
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

/// A twentieth of `size`, since each byte is read some hundred times.
fn unclosed_comments(size: usize) -> String {
    "(*".repeat(size / 40)
}

/// A hundredth of `size`, so that quadratic work would still come to an end.
fn short_run_of_a(size: usize) -> String {
    run_of_a(size / 100)
}

/// A level and a blank for every 400 bytes of `size`, as for brackets.
fn powers_before_blanks(size: usize) -> String {
    let levels = size / 400;
    format!("{}n.{}end", "n^".repeat(levels), " ".repeat(levels))
}

/// At the smaller size the list stays on its caller's stack, and at the larger one it does not.
fn wide_items(size: usize) -> String {
    const WIDTH: usize = 4_000;
    format!("[{}]", "1".repeat(WIDTH - 2)).repeat(size / WIDTH)
}

/// Prints a row for each workload.
pub fn run(options: &Options) -> Result<()> {
    let workloads = options.select(workloads())?;
    // glibc keeps freed blocks for reuse up to the largest that it has seen, 32 MiB at most. Without this one, only the
    // larger size would pay for fresh pages in each round.
    drop(black_box(Vec::<u8>::with_capacity(31 << 20)));
    println!("| workload               |   bytes |      ms | ms at 10 x | ratio |     MB | MB at 10 x | ratio |");
    println!("| ---------------------- | ------: | ------: | ---------: | ----: | -----: | ---------: | ----: |");
    for (name, workload) in workloads {
        // Ten small inputs, or the small size would gain from a warm cache and from fewer interruptions.
        let inputs = [vec![(workload.input)(SIZE); 10], vec![(workload.input)(10 * SIZE)]];
        let jobs: Vec<Job> = inputs.iter().filter_map(|texts| (workload.job)(texts)).collect();
        ensure!(jobs.len() == inputs.len(), "{name} gives a wrong result");
        let times = race(&jobs, options.rounds);
        let (bytes, small, large) = (inputs[0][0].len(), times[0] / 10.0 * 1e3, times[1] * 1e3);
        print!("| {name:<22} | {bytes:7} | {small:7.3} | {large:10.3} | {:5.1} |", large / small);
        let (small, large) = (peak(name, SIZE)?, peak(name, 10 * SIZE)?);
        // The peak is only known to some pages.
        let ratio = if large < 1.0 { String::new() } else { format!("{:.1}", large / small) };
        println!(" {small:6.1} | {large:10.1} | {ratio:>5} |");
    }
    Ok(())
}

/// The megabytes that a workload takes, in a process of its own.
fn peak(name: &str, size: usize) -> Result<f64> {
    let output = Command::new(env::current_exe()?).args(["peak", name, &size.to_string()]).output()?;
    ensure!(output.status.success(), "measuring {name} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}

/// Prints what one run of a workload adds to the peak size of this process.
pub fn print_peak(name: &str, size: usize) -> Result<()> {
    let (_, workload) = workloads().into_iter().find(|(it, _)| *it == name).context("no such workload")?;
    let input = [(workload.input)(size)];
    let before = peak_megabytes()?;
    // Making the job runs it once, to check its result.
    (workload.job)(&input).context("the result is wrong")?;
    println!("{}", peak_megabytes()? - before);
    Ok(())
}
