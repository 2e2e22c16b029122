//! Driving tree-sitter.

use tree_sitter::{Language, Parser, Tree};

pub fn parser(language: impl Into<Language>) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language.into()).expect("matching versions");
    parser
}

/// The tree of `text`, unless tree-sitter had to recover from an error.
pub fn without_errors(parser: &mut Parser, text: &str) -> Option<Tree> {
    parser.parse(text, None).filter(|tree| !tree.root_node().has_error())
}
