//! The minimal crate with LALRPOP.

use super::UserCrate;

const DEPENDENCIES: &str = r#"[dependencies]
lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }

[build-dependencies]
lalrpop = "0.23"
"#;

const BUILD: &str = "fn main() { lalrpop::process_src().unwrap(); }";

const GRAMMAR: &str = r#"grammar;
pub Sum: i64 = { Number, <l:Sum> "+" <r:Number> => l + r };
Number: i64 = r"[0-9]+" => <>.parse().unwrap();
"#;

const MAIN: &str = r#"lalrpop_util::lalrpop_mod!(sum);

fn main() {
    let text = std::env::args().nth(1).unwrap();
    println!("{}", sum::SumParser::new().parse(&text).unwrap());
}
"#;

pub(super) fn user_crate() -> UserCrate {
    UserCrate {
        dependencies: DEPENDENCIES.to_owned(),
        files: &[("build.rs", BUILD), ("src/sum.lalrpop", GRAMMAR), ("src/main.rs", MAIN)],
    }
}
