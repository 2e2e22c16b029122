//! Merging the options of all the files. They hold for the whole grammar, and so must agree.

use super::grammar::LexerMode;
use super::rust::rust;
use super::tokens::needs_text;
use crate::source::{Diagnostic, Place, RustCode, Sources};
use crate::syntax::{GrammarOption, Loaded};

pub struct Options {
    pub lexer: LexerMode,
    pub takes_first: bool,
    pub reads_bytes: bool,
    pub ast: Option<Place>,
    pub deterministic: Option<Place>,
    /// Whether the grammar has `#![lexer(extern(…))]`, even if a mistake in the type leaves
    /// `outside_token` empty.
    pub has_outside_lexer: bool,
    pub outside_token: Option<RustCode>,
}

pub fn merge(loaded: &Loaded, out: &mut Vec<Diagnostic>) -> Options {
    let mut options = Options {
        lexer: LexerMode::Longest,
        takes_first: false,
        reads_bytes: false,
        ast: None,
        deterministic: None,
        has_outside_lexer: false,
        outside_token: None,
    };
    let mut lexer_choice: Option<(GrammarOption, Place)> = None;
    for &(option, place) in loaded.files.iter().flat_map(|file| &file.options) {
        match (option, lexer_choice) {
            (GrammarOption::TakeFirst, _) => options.takes_first = true,
            (GrammarOption::Bytes, _) => options.reads_bytes = true,
            (GrammarOption::Ast, _) => options.ast = Some(place),
            (GrammarOption::Deterministic, _) => options.deterministic = Some(place),
            (_, Some((first, _))) if agree(first, option, &loaded.sources) => {}
            (_, Some((_, first))) => out.push(
                Diagnostic::error(place, "a grammar has only one lexer")
                    .related(first, "another is chosen here"),
            ),
            (GrammarOption::Lexer(mode), None) => options.lexer = mode,
            (GrammarOption::OutsideLexer(name), None) => {
                options.has_outside_lexer = true;
                options.outside_token = rust::<syn::Type>(&loaded.sources, name, "type", out);
            }
        }
        if matches!(option, GrammarOption::Lexer(_) | GrammarOption::OutsideLexer(_)) {
            lexer_choice.get_or_insert((option, place));
        }
    }
    if let Some((_, place)) =
        lexer_choice.filter(|_| options.reads_bytes && options.has_outside_lexer)
    {
        out.push(
            needs_text(place, "`#![input(bytes)]`")
                .help("leave it out: your lexer reads the input"),
        );
    }
    options
}

fn agree(first: GrammarOption, second: GrammarOption, sources: &Sources) -> bool {
    let spelling = |place| Some(sources.rust(place, None)?.to_string().replace(' ', ""));
    match (first, second) {
        (GrammarOption::OutsideLexer(first), GrammarOption::OutsideLexer(second)) => {
            spelling(first) == spelling(second)
        }
        _ => first == second,
    }
}
