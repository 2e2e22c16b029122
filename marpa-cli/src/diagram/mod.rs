//! `marpa diagram`.

mod page;
mod rails;

use std::path::PathBuf;
use std::{fs, io};

use marpa_build::Grammar;

use crate::failure::{Failure, Status};
use page::Page;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  marpa diagram calc.marpa --output calc.html")]
pub struct Arguments {
    /// A .marpa or .abnf file
    grammar: PathBuf,
    /// The HTML file to write
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
}

pub fn run(Arguments { grammar: path, output }: &Arguments) -> Result<(), Failure> {
    let grammar: Grammar = Grammar::from_file(path)?;
    let cannot_write = |cause: &str| {
        Failure::plain(Status::BadRequest, &format!("cannot write {}: {cause}", output.display()))
    };
    if let Ok(target) = fs::canonicalize(output)
        && grammar
            .files()
            .iter()
            .any(|file: &PathBuf| fs::canonicalize(file).is_ok_and(|it: PathBuf| it == target))
    {
        return Err(cannot_write("it is a file of the grammar"));
    }
    let title: String = path.file_name().unwrap_or_default().display().to_string();
    let page: String = Page::new(title, grammar.outline()).to_string();
    fs::write(output, page).map_err(|cause: io::Error| cannot_write(&cause.to_string()))
}
