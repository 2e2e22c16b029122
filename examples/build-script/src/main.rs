//! Turns a length of time into seconds, with a parser that build.rs generates.
//!
//! `cargo run -p build-script-example -- 1h 30m`

use std::process::ExitCode;

marpa_runtime::marpa_mod!(duration);

const TOO_LONG: &str = "the duration is too long";

struct Seconds;

impl<'i> duration::Actions<'i> for Seconds {
    type Error = &'static str;
    type Duration = u64;
    type Part = u64;

    fn total(&mut self, parts: Vec<u64>) -> Result<u64, &'static str> {
        parts.into_iter().try_fold(0, u64::checked_add).ok_or(TOO_LONG)
    }

    fn part(&mut self, count: &'i str, unit: &'i str) -> Result<u64, &'static str> {
        let seconds = match unit {
            "d" => 24 * 60 * 60,
            "h" => 60 * 60,
            "m" => 60,
            _ => 1,
        };
        count.parse().ok().and_then(|count: u64| count.checked_mul(seconds)).ok_or(TOO_LONG)
    }
}

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args().skip(1).collect();
    match duration::DurationParser::new().parse(&words.join(" "), &mut Seconds) {
        Ok(seconds) => {
            println!("{seconds}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn adds_up_the_parts() {
    let parse = |text| duration::DurationParser::new().parse(text, &mut Seconds);
    assert_eq!(parse("1d 1h30m 5s"), Ok(91_805));
    assert_eq!(parse("1s 999999999999999d").unwrap_err().to_string(), format!("1:4: {TOO_LONG}"));
    assert_eq!(parse("1h 30").unwrap_err().column(), 6);
}
