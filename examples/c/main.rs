//! Parses preprocessed C11, and lists the names that each file declares.
//!
//! `cc -E -std=c11 main.c > main.i; cargo run --release --example c -- main.i`
//!
//! It knows no extensions, so headers that use `__attribute__` or `__asm__` need those defined away.

mod scopes;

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

#[test]
fn scopes_decide_what_is_a_declaration() {
    // Each `T * x` that is a declaration adds its `x` to the names.
    for (source, expected) in [
        ("typedef int T; void f(void) { T * a; }", "T f a"),
        ("int T; void f(void) { T * a; T(b); }", "T f"),
        ("typedef int T; void f(void) { { unsigned T; T * a; } T * b; T(c); }", "T f T b c"),
        ("typedef int T; void f(int T) { T * a; } void g(void) { T * b; }", "T f g b"),
        ("typedef int T; void f(int (T)) { T * a; }", "T f a"),
        ("typedef int T; void f(void) { for (int T;;) T * a; T * b; }", "T f T b"),
        ("typedef int T; void f(void) { enum { T }; T * a; }", "T f"),
        ("typedef int T; void f(void) { struct { int T; } s; T: ; T * a; }", "T f s a"),
        ("typedef int T; void f(void) { T T = sizeof(T), a = (T) - 1; T * b; }", "T f T a"),
        ("typedef int T; int f(a, b) T a, b; { if (a) if (b) ; else return (T) &a; }", "T f a b"),
    ] {
        let names: Vec<_> = declarations(source).unwrap().iter().map(|(name, _)| *name).collect();
        assert_eq!(names.join(" "), expected, "{source}");
    }
}
