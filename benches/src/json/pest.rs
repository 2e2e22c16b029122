//! pest, with silent rules wherever the value needs no pair.

use pest::{Parser, iterators::Pair};

use super::Value;

#[derive(pest_derive::Parser)]
#[grammar = "json/pest.pest"]
struct Json;

pub fn parse(text: &str) -> Value<'_> {
    let mut pairs = Json::parse(Rule::document, text).expect("valid JSON");
    value(pairs.next().expect("a document holds a value"))
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::null => Value::Null,
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        Rule::number => Value::Number(pair.as_str()),
        Rule::string => Value::String(pair.as_str()),
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut pairs = pair.into_inner();
            let mut members = Vec::with_capacity(pairs.len() / 2);
            while let (Some(key), Some(item)) = (pairs.next(), pairs.next()) {
                members.push((key.as_str(), value(item)));
            }
            Value::Object(members)
        }
        rule => unreachable!("{rule:?} is no value"),
    }
}
