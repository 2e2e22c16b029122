//! Recovery from syntax errors, and completion, through generated parsers.

mod completion;
mod linear_work;
mod lua;
mod markers;
mod repairs;

#[marpa_derive::grammar(file = "examples/json/json.marpa")]
mod json {}
