//! An integer calculator: a grammar in a macro, with precedence and actions that can fail.
//!
//! `cargo run --example calc -- '2 + 2 * 3'`

use std::fmt;
use std::process::ExitCode;

#[marpa_derive::grammar]
mod calc {
    rules! {
        skip r"\s+";
        token NUMBER = r"[0-9]+";

        /// An arithmetic expression. Levels run from tightest to loosest.
        pub expr = digits:NUMBER                =>? number
                 | "(" expr ")"
                || #[right] l:expr "^" r:expr   =>? power
                || "-" e:expr                   =>? negate
                || l:expr "*" r:expr            =>? multiply
                 | l:expr "/" r:expr            =>? divide
                || l:expr "+" r:expr            =>? add
                 | l:expr "-" r:expr            =>? subtract;
    }
}

#[derive(Debug, PartialEq)]
enum ArithmeticError {
    Overflow,
    DivisionByZero,
    NegativeExponent,
}

impl fmt::Display for ArithmeticError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Overflow => "overflow: the value does not fit 64 bits",
            Self::DivisionByZero => "division by zero",
            Self::NegativeExponent => "the exponent is negative",
        })
    }
}

struct Eval;

impl<'i> calc::Actions<'i> for Eval {
    type Error = ArithmeticError;
    type Expr = i64;

    fn number(&mut self, digits: &'i str) -> Result<i64, ArithmeticError> {
        digits.parse().map_err(|_| ArithmeticError::Overflow)
    }

    fn power(&mut self, l: i64, r: i64) -> Result<i64, ArithmeticError> {
        if r < 0 {
            return Err(ArithmeticError::NegativeExponent);
        }
        // Past 64 only 0, 1 and -1 do not overflow, and for them only the parity counts.
        let exponent = r.min(64 + r % 2);
        l.checked_pow(exponent as u32).ok_or(ArithmeticError::Overflow)
    }

    fn negate(&mut self, e: i64) -> Result<i64, ArithmeticError> {
        e.checked_neg().ok_or(ArithmeticError::Overflow)
    }

    fn multiply(&mut self, l: i64, r: i64) -> Result<i64, ArithmeticError> {
        l.checked_mul(r).ok_or(ArithmeticError::Overflow)
    }

    fn divide(&mut self, l: i64, r: i64) -> Result<i64, ArithmeticError> {
        match r {
            0 => Err(ArithmeticError::DivisionByZero),
            _ => l.checked_div(r).ok_or(ArithmeticError::Overflow),
        }
    }

    fn add(&mut self, l: i64, r: i64) -> Result<i64, ArithmeticError> {
        l.checked_add(r).ok_or(ArithmeticError::Overflow)
    }

    fn subtract(&mut self, l: i64, r: i64) -> Result<i64, ArithmeticError> {
        l.checked_sub(r).ok_or(ArithmeticError::Overflow)
    }
}

fn evaluate(text: &str) -> Result<i64, marpa_runtime::Error<ArithmeticError>> {
    calc::ExprParser::new().parse(text, &mut Eval)
}

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args().skip(1).collect();
    if words.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    match evaluate(&words.join(" ")) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn follows_precedence() {
    let cases = [
        ("2 + 2 * 3", 8),
        ("(2 + 2) * 3", 12),
        ("2 ^ 3 ^ 2", 512),
        ("-2 ^ 2", -4),
        ("2 ^ - -3", 8),
        ("9 - 3 - 2", 4),
        ("12 / 2 / 3", 2),
        ("(-1) ^ 9999999999", -1),
    ];
    for (text, value) in cases {
        assert_eq!(evaluate(text), Ok(value), "{text}");
    }
}

#[test]
fn says_what_is_wrong_and_where() {
    let cases = [
        ("1 + 4 / 0", "1:5: division by zero"),
        ("2 ^ 63", "1:1: overflow"),
        ("9223372036854775808", "1:1: overflow"),
        ("(-9223372036854775807 - 1) / -1", "1:1: overflow"),
        ("2 ^ -3", "1:1: the exponent is negative"),
        ("2 + * 3", "1:5: found \"*\", expected "),
    ];
    for (text, start) in cases {
        let message = evaluate(text).unwrap_err().to_string();
        assert!(message.starts_with(start), "{text}: {message}");
    }
}
