//! One crate that does all it can to get in the way of generated code, and edits to its files.

use std::fs;

use crate::user_crate::{UserCrate, dependency};

/// It forbids lints, and passes its grammars through macros.
const PROGRAM: &str = r##"
    //! An awkward crate.
    #![forbid(warnings, dead_code, unused, nonstandard_style, rust_2018_idioms, missing_docs)]
    #![forbid(unreachable_pub, unused_qualifications, unused_lifetimes, single_use_lifetimes)]
    #![forbid(unused_results, missing_debug_implementations, unnameable_types, unsafe_code)]
    #![forbid(trivial_casts, missing_copy_implementations, redundant_lifetimes)]
    #![forbid(clippy::all, clippy::pedantic, clippy::nursery, clippy::unwrap_used, clippy::panic)]
    #![forbid(clippy::indexing_slicing, clippy::arithmetic_side_effects, clippy::as_conversions)]

    parsing::marpa_mod!(sum);
    parsing::marpa_mod!(inner, "/deep/sum.rs");

    macro_rules! with_rules {
        ($(#[$attribute:meta])* $name:ident, $rules:item) => {
            #[marpa_derive::grammar]
            mod $name { $(#[$attribute])* $rules }
        };
    }
    with_rules!(#[cfg(true)] passed, rules! { pub s = r"a"? r"b"* => neverCalled | "c" =>? c; });

    macro_rules! with_module {
        ($module:item) => { #[marpa_derive::grammar] $module };
    }
    with_module!(mod chosen {
        #[cfg(false)]
        rules! { pub s = not_compiled; }
        /// The one that counts.
        #[cfg(true)]
        rules! { #![ast] pub s = "yes" => yes | never:r"n"+ => no; }
    });

    enum Token<'i> { Word(&'i str) }

    #[marpa_derive::grammar]
    mod outside {
        use super::Token;
        rules! { #![ast] #![lexer(extern(Token<'i>))] token W = Token::Word(<&'i str>); pub s = W => s; }
    }

    fn main() {
        let arena = parsing::Arena::new();
        println!("{:?}", sum::SumParser::new().ast("1+2", &arena));
        println!("{:?}", chosen::SParser::new().ast("yes", &arena));
        println!("{:?}", outside::SParser::new().ast([(0, Token::Word("w"), 1)], &arena));
        println!("{} {}", inner::SParser::new().check("x").is_ok(), awkward_2024::works());
    }
"##;

/// Its constants have the names of parameters in the generated code.
const LIBRARY: &str = r#"
    #![allow(dead_code, unused_imports, non_upper_case_globals)]
    macro_rules! constants {
        ($($name:ident)*) => { $(const $name: () = ();)* };
    }
    constants!(limits input actions arena rules prefix f other out parser);
    struct A;

    parsing::marpa_mod!(sum);

    #[marpa_derive::grammar]
    mod names {
        use super::*;
        #[allow(deprecated)]
        rules! { #![ast] pub s = input:r"1" other:r"2"* => s; unused = "3"; }
    }

    pub fn works() -> bool {
        names::SParser::new().check("12").is_ok() && sum::SumParser::new().check("1").is_ok()
    }
"#;

const BUILD_SCRIPT: &str = r#"
    fn main() {
        marpa_build::process_src().unwrap();
        marpa_build::Builder::new().process_file("./src/deep/sum.marpa").unwrap();
    }
"#;

const SUM: &str =
    r#"#![ast] skip r"\s+"; pub sum = n:r"[0-9]+" => digit || l:sum "+" r:sum => add;"#;

const OUTPUT: &str = r#"Ok(Add { l: Digit { n: "1" }, r: Digit { n: "2" } })
Ok(Yes)
Ok(S { w: "w" })
true true"#;

#[test]
fn generated_code_lives_in_any_crate() {
    let runtime = dependency("marpa-runtime")
        .replace("marpa-runtime = {", "parsing = { package = 'marpa-runtime', features = ['ast'],");
    let [derive, build] = ["marpa-derive", "marpa-build"].map(dependency);
    let manifest = format!("{runtime}\n{derive}\n[build-dependencies]\n{build}");
    let user = UserCrate::with_dependencies("awkward", "2024", &manifest);
    user.write("build.rs", BUILD_SCRIPT);
    user.write("src/main.rs", PROGRAM);
    user.write("src/lib.rs", LIBRARY);
    user.write("src/sum.marpa", SUM);
    user.write("src/deep/sum.marpa", r#"pub s = "x";"#);
    assert_eq!(user.run(), OUTPUT);
    user.assert_passes_clippy();

    // The output of a renamed grammar goes with it.
    fs::rename(user.path("src/sum.marpa"), user.path("src/total.marpa")).unwrap();
    let messages = user.refusal();
    assert!(messages.contains("couldn't read") && messages.contains("sum.rs"), "{messages}");
}

#[test]
fn a_missing_feature_is_one_error() {
    let user = UserCrate::new("featureless", "2024", &dependency("marpa-derive"));
    let program = r#"
        fn main() {
            let arena = marpa_runtime::Arena::new();
            let _: sum::ast::Sum<'_> = sum::SumParser::new().ast("1", &arena).unwrap();
        }
    "#;
    let module = format!("#[marpa_derive::grammar] mod sum {{ rules! {{ {SUM} }} }}");
    user.write("src/main.rs", &(module + program));
    let messages = user.refusal();
    assert!(messages.contains("`#![ast]` needs the `ast` feature"), "{messages}");
    assert!(messages.contains("due to 1 previous error"), "{messages}");
}
