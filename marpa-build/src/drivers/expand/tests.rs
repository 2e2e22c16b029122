use super::expand;
use crate::testing::assert_says;

#[test]
fn keeps_the_module_and_names_the_mistake() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("", "fn f() {}", &["belongs on a module", "fn f"]),
        ("", "mod m {}", &["has no grammar"]),
        ("path = \"x\"", "mod m {}", &["the only argument"]),
        ("file = \"gone.marpa\"", "mod m {}", &["cannot read", "gone.marpa"]),
        ("file = \"x\"", "mod m { rules! { s = ; } }", &["already has a grammar"]),
        (
            "",
            "#[a] pub mod m { #![b] struct Kept; /** Moved. */ rules!(s = t;); struct Too; }",
            &["Moved.", "# [a] pub mod m { #! [b] struct Kept ; struct Too ;", "named `t`"],
        ),
    ];
    for (arguments, item, words) in cases {
        assert_says(&expand(arguments.parse().unwrap(), item.parse().unwrap()).to_string(), words);
    }
}
