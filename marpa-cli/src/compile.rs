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
    let not_rust = |cause| {
        Failure::plain(Status::BadRequest, &format!("the generated code is not Rust: {cause}"))
    };
    let mut file = syn::parse_file(&source).map_err(not_rust)?;
    // `syn` drops comments, so the opening one, which marks the file as generated, is copied here.
    for comment in source.lines().take_while(|line| line.starts_with("// ")) {
        writeln!(console.out, "{comment}")?;
    }
    for item in std::mem::take(&mut file.items) {
        // The formatter does not look inside the call of the macro that keeps lints away.
        if let syn::Item::Macro(call) = &item {
            let path = call.mac.path.segments.iter().map(|segment| format!("::{}", segment.ident));
            let body = prettyplease::unparse(&call.mac.parse_body().map_err(not_rust)?);
            writeln!(console.out, "{}! {{\n{body}}}", path.collect::<String>())?;
        } else {
            file.items = vec![item];
            write!(console.out, "{}", prettyplease::unparse(&file))?;
        }
    }
    Ok(())
}
