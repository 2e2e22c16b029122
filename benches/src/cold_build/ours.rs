//! The minimal crate with Marpa's macro.

use std::path::Path;

use super::UserCrate;

pub(super) const MAIN: &str = r#"#[marpa_derive::grammar]
mod sum {
    rules! {
        skip r"\s+";
        pub sum = number | sum "+" number => add;
        number = r"[0-9]+" => number;
    }
}

struct Evaluate;

impl<'i> sum::Actions<'i> for Evaluate {
    type Sum = i64;
    fn add(&mut self, l: i64, r: i64) -> i64 { l + r }
    fn number(&mut self, digits: &'i str) -> i64 { digits.parse().unwrap() }
}

fn main() {
    let text = std::env::args().nth(1).unwrap();
    println!("{}", sum::SumParser::new().parse(&text, &mut Evaluate).unwrap());
}
"#;

pub(super) fn user_crate() -> UserCrate {
    let root = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    UserCrate { dependencies: dependencies(root), files: &[("src/main.rs", MAIN)] }
}

/// The end of the manifest of a crate that uses the Marpa whose sources are in `root`.
pub(super) fn dependencies(root: &Path) -> String {
    let root = root.display();
    format!(
        "[dependencies]\n\
         marpa-derive = {{ path = '{root}/marpa-derive' }}\n\
         marpa-runtime = {{ path = '{root}/marpa-runtime' }}\n"
    )
}
