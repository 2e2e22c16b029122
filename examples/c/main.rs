//! Parses preprocessed C11, and lists the names that each file declares.
//!
//! `cc -E -std=c11 main.c > main.i; cargo run --release --example c -- main.i`
//!
//! It knows no extensions, so headers that use `__attribute__` or `__asm__` need those defined away.

mod scopes;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use marpa_runtime::Error;
use scopes::Scopes;

#[marpa_derive::grammar(file = "examples/c/c.marpa")]
mod c {}

/// Each name that `source` declares, and whether it is a type.
fn declarations(source: &str) -> Result<Vec<(&str, bool)>, Error> {
    let mut scopes = Scopes::new();
    c::UnitParser::new().parse(source, &mut scopes)?;
    Ok(scopes.declared)
}

fn list(path: &Path) -> Result<(), String> {
    let bytes = std::fs::read(path).map_err(|error| format!(" {error}"))?;
    let source = String::from_utf8_lossy(&bytes);
    for (name, is_type) in declarations(&source).map_err(|error| error.to_string())? {
        let kind = if is_type { "type " } else { "value" };
        writeln!(std::io::stdout(), "{kind} {name}").map_err(|error| format!(" {error}"))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: c FILE…");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        if let Err(message) = list(path) {
            eprintln!("{}:{message}", path.display());
            status = ExitCode::FAILURE;
        }
    }
    status
}
