//! The minimal crate with `#![ast]`, which also builds the arena's crate.

use super::{UserCrate, ours};

const MAIN: &str = r#"#[marpa_derive::grammar]
mod sum {
    rules! {
        #![ast]
        skip r"\s+";
        pub sum = number | left:sum "+" right:number => add;
        number = digits:r"[0-9]+" => number;
    }
}

use sum::ast::Sum;

fn evaluate(sum: &Sum<'_>) -> i64 {
    match sum {
        Sum::Add { left, right } => evaluate(left) + evaluate(right),
        Sum::Number { digits } => digits.parse().unwrap(),
    }
}

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let arena = marpa_runtime::Arena::new();
    println!("{}", evaluate(&sum::SumParser::new().ast(&text, &arena).unwrap()));
}
"#;

pub(super) fn user_crate() -> UserCrate {
    let plain = ours::user_crate().dependencies;
    let dependencies = plain.replace("/marpa-runtime' }", "/marpa-runtime', features = ['ast'] }");
    UserCrate { dependencies, files: &[("src/main.rs", MAIN)] }
}
