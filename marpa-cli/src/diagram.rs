//! `marpa diagram` writes an HTML page with a railroad diagram of each rule.

use std::fs;
use std::path::PathBuf;

use crate::diagram_page::Page;
use crate::failure::{Failure, Status};
use crate::grammar::GrammarFiles;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  marpa diagram calc.marpa --output calc.html")]
pub struct Arguments {
    #[command(flatten)]
    files: GrammarFiles,
    /// The HTML file to write
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
}

pub fn run(Arguments { files, output }: &Arguments) -> Result<(), Failure> {
    let grammar = files.read()?;
    let cannot_write = |cause: &str| {
        Failure::plain(Status::BadRequest, &format!("cannot write {}: {cause}", output.display()))
    };
    if let Ok(target) = fs::canonicalize(output)
        && grammar.files().iter().any(|file| fs::canonicalize(file).is_ok_and(|it| it == target))
    {
        return Err(cannot_write("it is a file of the grammar"));
    }
    let title = files.grammar.file_name().unwrap_or_default().display().to_string();
    let page = Page::new(title, grammar.outline()).to_string();
    fs::write(output, page).map_err(|cause| cannot_write(&cause.to_string()))
}
