//! pest with its `PrattParser`. It cannot avoid building its queue of pairs first.
use super::{div, int};
use pest::pratt_parser::{Assoc::Left, Op, PrattParser};
use pest::{Parser, iterators::Pair};

#[derive(pest_derive::Parser)]
#[grammar = "arithmetic/pest.pest"]
struct Calc;

pub fn parse(src: &str) -> Option<i64> {
    let pratt =
        PrattParser::new()
            .op(Op::infix(Rule::add, Left) | Op::infix(Rule::sub, Left))
            .op(Op::infix(Rule::mul, Left) | Op::infix(Rule::div, Left));
    Calc::parse(Rule::document, src).ok()?.next().map(|root| eval(root, &pratt))
}

fn eval(expr: Pair<Rule>, pratt: &PrattParser<Rule>) -> i64 {
    pratt
        .map_primary(|p| if p.as_rule() == Rule::int { int(p.as_str().as_bytes()) } else { eval(p, pratt) })
        .map_infix(|a, op, b| match op.as_rule() {
            Rule::add => a.wrapping_add(b),
            Rule::sub => a.wrapping_sub(b),
            Rule::mul => a.wrapping_mul(b),
            _ => div(a, b),
        })
        .parse(expr.into_inner())
}
