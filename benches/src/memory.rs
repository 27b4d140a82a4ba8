//! The peak resident size of translating a long right-recursive list, each in a process of its own.

use anyhow::{Context, Result, ensure};
use std::{collections::VecDeque, env, fs, process::Command};

const ITEMS: usize = 1_000_000;

fn cons(first: i64, mut rest: VecDeque<i64>) -> VecDeque<i64> {
    rest.push_front(first);
    rest
}

sdt::translator! {
    grammar Lists;

    skip r"\s+";
    token num -> i64 = r"[0-9]+" { num.text.parse()? };
    N -> i64 = num;

    pub Differences -> (list: VecDeque<i64>) = N "#" { L.elem = N.val } L { Differences.list = L.list };
    L(elem: i64) -> (list: VecDeque<i64>)
        = N ";" { L1.elem = L.elem } L1 { L.list = cons(N.val - L.elem, L1.list) }
        | N                             { L.list = cons(N.val - L.elem, VecDeque::new()) };

    pub Sum(before: i64) -> i64
        = N ";" { Sum1.before = Sum.before + N.val } Sum1 { Sum1.val }
        | N                                               { Sum.before + N.val };
}

#[derive(Clone, Copy, clap::Subcommand)]
pub enum List {
    /// The differences list, which needs a frame for each item.
    Differences,
    /// A sum in an inherited attribute, which can run as a loop.
    Sum,
}

/// Prints a row for each list.
pub fn run() -> Result<()> {
    println!("| a million items | peak MB before | peak MB after |");
    println!("| --------------- | -------------: | ------------: |");
    for list in ["differences", "sum"] {
        let status = Command::new(env::current_exe()?).args(["memory", list]).status()?;
        ensure!(status.success(), "measuring {list} ended with {status}");
    }
    Ok(())
}

/// Prints the peak size of this process before and after it translates `list`.
pub fn measure(list: List) -> Result<()> {
    let items = "9; ".repeat(ITEMS - 1) + "9";
    let headed = format!("4 # {items}");
    let before = peak_megabytes()?;
    let (name, right) = match list {
        List::Differences => {
            let differences = Lists::parse_differences(&headed)?;
            ("differences", differences.len() == ITEMS && differences.iter().all(|&difference| difference == 5))
        }
        List::Sum => ("sum", Lists::parse_sum(&items, 0)? == 9 * ITEMS as i64),
    };
    ensure!(right, "{name} gives a wrong result");
    println!("| {name:<15} | {before:14.1} | {:13.1} |", peak_megabytes()?);
    Ok(())
}

pub fn peak_megabytes() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status").context("measuring memory needs Linux's /proc")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("/proc gives no peak size")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}
