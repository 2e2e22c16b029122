//! `marpa compile`.

use std::io::Write;
use std::path::PathBuf;

use marpa_build::{Grammar, Warning};

use crate::console::Console;
use crate::failure::{Failure, Status};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  marpa compile calc.marpa > calc.rs")]
pub struct Arguments {
    /// A .marpa or .abnf file
    grammar: PathBuf,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let grammar: Grammar = Grammar::from_file(&arguments.grammar)?;
    grammar.warnings().iter().for_each(|warning: &Warning| console.warn(warning));
    let source: String = grammar.to_rust()?;
    let file: syn::File = syn::parse_file(&source).map_err(|cause: syn::Error| {
        Failure::plain(Status::BadRequest, &format!("the generated code is not Rust: {cause}"))
    })?;
    // A syntax tree keeps no comments, and the first one marks the file as generated.
    for comment in source.lines().take_while(|line: &&str| line.starts_with("// ")) {
        writeln!(console.out, "{comment}")?;
    }
    Ok(console.out.write_all(prettyplease::unparse(&file).as_bytes())?)
}
