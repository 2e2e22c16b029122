//! TOML from its published ABNF, one character at a time, beside the `toml` crate.

use std::hint::black_box;
use std::path::Path;

use marpa_runtime::__private::Parser;

use crate::Fallible;
use crate::names::OURS;
use crate::race::{Race, best_times};
use crate::targets::{Bound, Targets};

pub const BYTES: usize = 1_000_000;
const TOML_CRATE: &str = "toml crate";

/// The grammar is not ours to include, so it is compiled as the `marpa` command would compile it.
pub fn run(grammar: &Path, targets: &mut Targets) -> Fallible<()> {
    let compiled = marpa_build::Grammar::from_file(grammar)?.compile(Some("toml"))?;
    let tables = compiled.tables();
    let check = |text| Parser::new(&tables, 0).check(text).expect("valid TOML");
    let [short, long] = [BYTES, 10 * BYTES].map(document);

    let mut race = Race::new("TOML check, 1 MB, a token a character", short.len());
    race.enter(OURS, || check(&short));
    race.enter(TOML_CRATE, || drop(black_box(short.parse::<toml::Table>().expect("valid TOML"))));
    let ratio = race.run().time_ratio(OURS, &[TOML_CRATE]);
    targets.add("TOML check, 1 MB: time ÷ the toml crate", ratio, Bound::AtMost(10.0));

    // Runs of one length meet the same noise.
    let times = best_times(&[&|| check(&long), &|| (0..10).for_each(|_| check(&short))]);
    let growth = 10.0 * times[0].div_duration_f64(times[1]);
    targets.add("TOML check: time for 10 times the input", Some(growth), Bound::AtMost(12.0));
    Ok(())
}

pub fn document(bytes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(6);
    let (mut text, mut table) = (String::new(), 0_u32);
    while text.len() < bytes {
        table += 1;
        text += &format!("\n# Settings of service number {table}.\n[services.s{table}]\n");
        for key in 0..random.u8(3..12) {
            let number = random.u32(..100_000);
            let value = match random.u8(..8) {
                0 => number.to_string(),
                1 => format!("{number}.25e-3"),
                2 => random.bool().to_string(),
                3 => format!("2024-05-{:02}T07:32:00Z", 1 + number % 28),
                4 => format!("[\n  \"alpha\",\n  \"beta {number}\",\n]"),
                5 => format!("{{ port = {number}, path = '/srv/data' }}"),
                _ => format!("\"a line of text about item {number}\\n\""),
            };
            text += &format!("setting_{key} = {value}\n");
        }
    }
    text
}
