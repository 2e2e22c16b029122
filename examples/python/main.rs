//! Parses Python 3.12, and exits with 0 only if every file is valid.
//!
//! `cargo run --release --example python -- [--print] FILE…`
//!
//! The grammar needs no Rust, so `marpa parse examples/python/python.marpa FILE…` does the same for
//! files in UTF-8. The grammar's first lines say what it leaves to later passes.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

#[marpa_derive::grammar(file = "examples/python/python.marpa")]
mod python {}

fn check_file(path: &Path, prints_tree: bool) -> Result<(), String> {
    let bytes = std::fs::read(path).map_err(|error| format!(" {error}"))?;
    // A file may declare another encoding, which seldom matters outside strings and comments.
    let source = String::from_utf8_lossy(&bytes);
    let tree = python::FileParser::new().tree(&source).map_err(|error| error.to_string())?;
    if prints_tree {
        writeln!(std::io::stdout(), "{tree}").map_err(|error| format!(" {error}"))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) =
        std::env::args_os().skip(1).partition(|argument| argument == "--print");
    if paths.is_empty() {
        eprintln!("usage: python [--print] FILE…");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        if let Err(message) = check_file(path, !flags.is_empty()) {
            eprintln!("{}:{message}", path.display());
            status = ExitCode::FAILURE;
        }
    }
    status
}

#[test]
fn reads_what_is_hard_in_python() {
    for source in [
        "match = type = case = 1\nmatch (x):\n  case [a, *_] | {'k': B(c=-1+2j)} if a: pass\n",
        "type Pair[T: int, *U] = tuple[T, *U]\n",
        r#"f"{x!r:>{width}} {{#}} {"a" + f'{y=}'} \N{DASH}\{z}" rf'\N{x}' """a "b" """"#,
        r"f'{x:\N{EM DASH}>9}'",
        "match *a, b:\r\n\tcase _: pass\r\n\x0c\r\nc = \\\r\n1",
        "x = f'''{\n  a # comment\n}'s\n'''",
        "with (a as b, c,): pass\nwith (a, b) as c: pass\n",
        "if a:\n\tb = (1,\n2) + \\\n3\n\n  # comment\nelse: c = 1if d else 0x_f",
    ] {
        python::FileParser::new().tree(source).unwrap_or_else(|error| panic!("{source}: {error}"));
    }
    for source in [
        "if a:\nb",
        "if a:\n    b\n  c",
        "a = (b]",
        "a = 1 +\n2",
        "f'{a'",
        "a == not b",
        "match *a:\n  case _: b",
    ] {
        assert!(python::FileParser::new().check(source).is_err(), "{source}");
    }
}
