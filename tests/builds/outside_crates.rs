//! The macro and build.rs, from crates that deny warnings, in both editions.

use crate::user_crate::{UserCrate, dependency};

const GRAMMAR: &str = r#"
    include "parts/tokens.marpa";

    /// An arithmetic expression.
    pub expr = n:NUMBER =>? number
             | "(" expr ")"
            || l:expr "*" r:expr => mul
            || l:expr "+" r:expr => add;
"#;

const TOKENS: &str = r#"skip " "; token NUMBER = r"[0-9]+";"#;

const PROGRAM: &str = r#"
    struct Eval;

    impl<'i> calc::Actions<'i> for Eval {
        type Error = std::num::ParseIntError;
        type Expr = i64;
        fn number(&mut self, n: &'i str) -> Result<i64, Self::Error> { n.parse() }
        fn mul(&mut self, l: i64, r: i64) -> i64 { l * r }
        fn add(&mut self, l: i64, r: i64) -> i64 { l + r }
    }

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let parser = calc::ExprParser::new();
        println!("{} {}", parser.parse("2 + 2 * 3", &mut Eval)?, parser.check("1\t").is_ok());
        Ok(())
    }
"#;

const BUILD_SCRIPT: &str = "fn main() { marpa_build::process_src().unwrap(); }";

/// `modules` declares the module `calc`.
fn calculator(name: &str, edition: &str, manifest: &str, modules: &str) -> UserCrate {
    let user = UserCrate::new(name, edition, manifest);
    let lints = "#![deny(warnings, missing_docs, rust_2018_idioms)]\n#![forbid(unsafe_code)]";
    user.write("src/main.rs", &format!("//! A calculator.\n{lints}\n{modules}\n{PROGRAM}"));
    user.write("src/calc.marpa", GRAMMAR);
    user.write("src/parts/tokens.marpa", TOKENS);
    user
}

fn assert_follows_edits(user: &UserCrate) {
    assert_eq!(user.run(), "8 false");
    user.write("src/calc.marpa", &GRAMMAR.replace(r#"|| l:expr "+""#, r#"| l:expr "+""#));
    assert_eq!(user.run(), "12 false");
    user.write("src/parts/tokens.marpa", &TOKENS.replace(r#"" ""#, r#"r"\s+""#));
    assert_eq!(user.run(), "12 true");

    user.write("src/calc.marpa", &GRAMMAR.replace("n:NUMBER", "n:NUMBRE"));
    let messages = user.refusal();
    for words in ["calc.marpa:5:18", "pub expr = n:NUMBRE", "mean `NUMBER`"] {
        assert!(messages.contains(words), "no {words:?} in {messages}");
    }
}

#[test]
fn the_macro_follows_its_grammar_files() {
    // The second parser has no actions and is never used, which is no cause for a warning.
    let modules = r#"
        /// The parser.
        #[marpa_derive::grammar(file = "src/calc.marpa")]
        pub mod calc {}

        #[marpa_derive::grammar]
        mod unused { rules! { pub list = "[" r"[0-9]+"* % "," "]"; } }
    "#;
    let user = |edition| calculator("macro", edition, &dependency("marpa-derive"), modules);
    assert_eq!(user("2021").run(), "8 false");
    assert_follows_edits(&user("2024"));
}

#[test]
fn a_build_script_follows_its_grammar_files() {
    let manifest = format!("[build-dependencies]\n{}", dependency("marpa-build"));
    let modules = r#"
        marpa_runtime::marpa_mod!(pub calc);
        marpa_runtime::marpa_mod!(unused, "/deep/list.rs");
    "#;
    let user = |edition| {
        let user = calculator("script", edition, &manifest, modules);
        user.write("build.rs", BUILD_SCRIPT);
        user.write("src/deep/list.marpa", r#"pub list = "[" r"[0-9]+"* % "," "]";"#);
        user
    };
    assert_eq!(user("2021").run(), "8 false");
    assert_follows_edits(&user("2024"));
}

#[test]
fn the_macro_of_lalrpop_includes_our_output() {
    let lalrpop = r#"lalrpop-util = { version = "0.23", default-features = false }"#;
    let manifest = format!("{lalrpop}\n[build-dependencies]\n{}", dependency("marpa-build"));
    let user = calculator("lalrpop", "2024", &manifest, "lalrpop_util::lalrpop_mod!(calc);");
    user.write("build.rs", BUILD_SCRIPT);
    assert_eq!(user.run(), "8 false");
}
