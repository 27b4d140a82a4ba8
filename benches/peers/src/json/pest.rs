//! pest with atomic tokens and silent wrapper rules, then a walk over the pairs.
use super::{Value, float, unquote};
use pest::{Parser, iterators::Pair};

#[derive(pest_derive::Parser)]
#[grammar = "json/pest.pest"]
struct Json;

pub fn parse(src: &str) -> Option<Value<'_>> {
    Json::parse(Rule::document, src).ok()?.next().map(build)
}

fn build(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::string => Value::Str(unquote(pair.as_str())),
        Rule::number => Value::Num(float(pair.as_str())),
        Rule::array => Value::Arr(pair.into_inner().map(build).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            let mut members = Vec::with_capacity(inner.len() / 2);
            while let (Some(key), Some(value)) = (inner.next(), inner.next()) {
                members.push((unquote(key.as_str()), build(value)));
            }
            Value::Obj(members)
        }
        Rule::null => Value::Null,
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        _ => unreachable!(),
    }
}
