//! Parses Lua 5.4 to a typed syntax tree, and exits with 0 only if every file is valid.
//!
//! `cargo run --release --example lua -- [--print] FILE…`
//!
//! It checks syntax alone: not that a `goto` has its label, a `break` its loop, a `...` its variadic
//! function, or that a constant is never assigned.

mod brackets;
mod build_tree;
mod report;
mod strings;
mod syntax;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use build_tree::{BuildTree, Mistake};
use marpa_runtime::{Error, ErrorKind, RepairedError};
use report::report;
use syntax::{Chunk, Nodes};

/// How many syntax errors are shown for one file.
const MOST_ERRORS: usize = 100;

#[marpa_derive::grammar(file = "examples/lua/lua.marpa")]
mod lua {
    use crate::brackets::{bracket_comment_end, long_bracket_end};
}

fn parse(source: &str) -> Result<Chunk<'_>, Error<Mistake>> {
    let mut actions = BuildTree { source, nodes: Nodes::default() };
    let body = lua::ChunkParser::new().parse(source, &mut actions)?;
    Ok(Chunk { nodes: actions.nodes, body })
}

/// A report for each mistake in `source`, whose parse ended in `error`.
fn explain(source: &str, error: &Error<Mistake>) -> Vec<String> {
    match error.kind() {
        ErrorKind::Action(mistake @ Mistake::ReadAsCall(bracket)) => {
            vec![report(source, *bracket, mistake)]
        }
        ErrorKind::Syntax(_) if let Ok(recovered) = lua::ChunkParser::new().recover(source) => {
            let explain_one = |repaired: &RepairedError| {
                let (error, repair) = (repaired.error(), repaired.repair());
                report(source, error.span(), format_args!("{}; {repair}", error.kind()))
            };
            recovered.errors.iter().take(MOST_ERRORS).map(explain_one).collect()
        }
        kind => vec![report(source, error.span(), kind)],
    }
}

fn check_file(path: &Path, prints_tree: bool) -> Result<(), Vec<String>> {
    let bytes = std::fs::read(path).map_err(|error| vec![format!(" {error}")])?;
    // Lua allows any bytes in strings and comments.
    let source = String::from_utf8_lossy(&bytes);
    let chunk = parse(&source).map_err(|error| explain(&source, &error))?;
    if prints_tree {
        writeln!(std::io::stdout(), "{chunk:#?}").map_err(|error| vec![format!(" {error}")])?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<OsString>, Vec<OsString>) =
        std::env::args_os().skip(1).partition(|argument| argument == "--print");
    if paths.is_empty() {
        eprintln!("usage: lua [--print] FILE…");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        for message in check_file(path, !flags.is_empty()).err().unwrap_or_default() {
            eprintln!("{}:{message}", path.display());
            status = ExitCode::FAILURE;
        }
    }
    status
}
