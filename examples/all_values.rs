//! Every value of an expression whose grammar gives no precedence.
//!
//! `cargo run --example all_values -- '2 - 1 * 3 + 4'`

use std::num::ParseFloatError;
use std::process::ExitCode;

#[marpa_derive::grammar]
mod arithmetic {
    rules! {
        skip r"\s+";

        pub expr = digits:r"[0-9]+"                     =>? number
                 | l:expr op:("+" | "-" | "*") r:expr   => apply;
    }
}

/// The count grows exponentially, and the values are lazy, so only these are computed.
const MOST_SHOWN: usize = 20;

struct Bracketed {
    text: String,
    value: f64,
}

struct Eval;

impl<'i> arithmetic::Actions<'i> for Eval {
    type Error = ParseFloatError;
    type Expr = Bracketed;

    fn number(&mut self, digits: &'i str) -> Result<Bracketed, ParseFloatError> {
        Ok(Bracketed { text: digits.to_owned(), value: digits.parse()? })
    }

    fn apply(&mut self, l: Bracketed, op: &'i str, r: Bracketed) -> Bracketed {
        let value = match op {
            "+" => l.value + r.value,
            "-" => l.value - r.value,
            _ => l.value * r.value,
        };
        Bracketed { text: format!("({} {op} {})", l.text, r.text), value }
    }
}

fn report(text: &str) -> Result<String, Box<dyn std::error::Error>> {
    let forest = arithmetic::ExprParser::new().forest(text)?;
    let mut lines = vec![format!("readings: {}", forest.count())];
    for reading in forest.values(&mut Eval).take(MOST_SHOWN) {
        let Bracketed { text, value } = reading?;
        lines.push(format!("{text} = {value}"));
    }
    Ok(lines.join("\n"))
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "2 - 1 * 3 + 4".to_owned());
    match report(&text) {
        Ok(report) => {
            println!("{report}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn gives_each_bracketing_once() {
    assert_eq!(report("2+2*3").unwrap(), "readings: 2\n((2 + 2) * 3) = 12\n(2 + (2 * 3)) = 8");
}

#[test]
fn counts_more_than_it_lists() {
    let report = report(&["1"; 31].join("+")).unwrap();
    assert!(report.starts_with("readings: 3814986502092304\n"), "{report}");
    assert_eq!(report.lines().count(), 1 + MOST_SHOWN);
}
