//! Marpa.

use std::hint::black_box;

use super::Value;

#[marpa_derive::grammar(file = "src/json/ours.marpa")]
mod grammar {}

pub fn parse(text: &str) -> Value<'_> {
    grammar::ValueParser::new().parse(text, &mut Build).expect("valid JSON")
}

#[cfg(feature = "unreleased")]
pub fn parse_with<'i>(
    policy: &'static marpa_runtime::__private::Policy,
    text: &'i str,
) -> Value<'i> {
    let parser = <grammar::ValueParser as marpa_runtime::EntryPoint>::PARSER.with_policy(policy);
    let input = marpa_runtime::__private::Text::new(text);
    parser.parse_input::<grammar::ValueParser, _, _>(input, &mut Build).expect("valid JSON")
}

pub fn parse_on_chart(text: &str) -> Value<'_> {
    grammar::ValueParser::new().chart_only().parse(text, &mut Build).expect("valid JSON")
}

pub fn check(text: &str) {
    grammar::ValueParser::new().check(text).expect("valid JSON");
}

pub fn build_forest(text: &str) {
    black_box(grammar::ValueParser::new().forest(text).expect("valid JSON"));
}

struct Build;

impl<'i> grammar::Actions<'i> for Build {
    type Value = Value<'i>;

    fn null(&mut self) -> Value<'i> {
        Value::Null
    }

    fn yes(&mut self) -> Value<'i> {
        Value::Bool(true)
    }

    fn no(&mut self) -> Value<'i> {
        Value::Bool(false)
    }

    fn number(&mut self, text: &'i str) -> Value<'i> {
        Value::Number(text)
    }

    fn string(&mut self, text: &'i str) -> Value<'i> {
        Value::String(text)
    }

    fn array(&mut self, items: Vec<Value<'i>>) -> Value<'i> {
        Value::Array(items)
    }

    fn object(&mut self, members: Vec<(&'i str, Value<'i>)>) -> Value<'i> {
        Value::Object(members)
    }
}
