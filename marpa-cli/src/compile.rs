//! `marpa compile` prints the Rust that a grammar compiles to.

use std::io::Write;

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::grammar::GrammarFiles;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  marpa compile calc.marpa > calc.rs")]
pub struct Arguments {
    #[command(flatten)]
    files: GrammarFiles,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let grammar = arguments.files.read()?;
    grammar.warnings().iter().for_each(|warning| console.warn(warning));
    let source = grammar.to_rust()?;
    let file = syn::parse_file(&source).map_err(|cause| {
        Failure::plain(Status::BadRequest, &format!("the generated code is not Rust: {cause}"))
    })?;
    // `syn` drops comments, so the opening one, which marks the file as generated, is copied here.
    for comment in source.lines().take_while(|line| line.starts_with("// ")) {
        writeln!(console.out, "{comment}")?;
    }
    Ok(console.out.write_all(prettyplease::unparse(&file).as_bytes())?)
}
