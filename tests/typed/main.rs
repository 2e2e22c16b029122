//! Generated parsers, used as a Rust programmer uses them. One binary keeps the build quick.

mod agreement;
mod allocation;
mod ambiguity;
mod ast;
mod automaton;
mod bytes;
mod counting;
mod depth;
mod direct;
mod drops;
mod errors;
mod forests;
mod gaps;
mod guards;
mod lexing;
mod limits;
mod names;
mod notes;
mod optional_parts;
mod outside;
mod recognizer;
mod rfc;
mod run_time;
mod spans;
mod values;

/// A parser as it comes, and with the LR stack turned off.
macro_rules! both_paths {
    ($parser:ty) => {
        [<$parser>::new(), <$parser>::new().chart_only()]
    };
}
use both_paths;
