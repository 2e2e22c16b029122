//! The root package owns `tests/` and `examples/`, and runs the manual's examples as doctests.

#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/abnf.md")]
    mod abnf {}
    #[doc = include_str!("../docs/analysis.md")]
    mod analysis {}
    #[doc = include_str!("../docs/actions.md")]
    mod actions {}
    #[doc = include_str!("../docs/ambiguity.md")]
    mod ambiguity {}
    #[doc = include_str!("../docs/ast.md")]
    mod ast {}
    #[doc = include_str!("../docs/building.md")]
    mod building {}
    #[doc = include_str!("../docs/errors.md")]
    mod errors {}
    #[doc = include_str!("../docs/gaps.md")]
    mod gaps {}
    #[doc = include_str!("../docs/lexing.md")]
    mod lexing {}
    #[doc = include_str!("../docs/limits.md")]
    mod limits {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/notation.md")]
    mod notation {}
    #[doc = include_str!("../docs/recognizer.md")]
    mod recognizer {}
    #[doc = include_str!("../docs/recovery.md")]
    mod recovery {}
    #[doc = include_str!("../docs/trivia.md")]
    mod trivia {}
}

#[test]
fn every_page_with_a_rust_example_is_a_doctest() -> std::io::Result<()> {
    for page in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs"))? {
        let page = page?;
        let is_markdown = page.path().extension().is_some_and(|it| it == "md");
        if is_markdown && std::fs::read_to_string(page.path())?.contains("```rust") {
            let path = format!("\"../docs/{}\"", page.file_name().display());
            assert!(include_str!("lib.rs").contains(&path), "add {path} to src/lib.rs");
        }
    }
    Ok(())
}
