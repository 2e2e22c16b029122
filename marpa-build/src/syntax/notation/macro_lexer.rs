//! Turns a macro's tokens into the lexemes that the same grammar would have in a file.

use proc_macro2::{Delimiter, Literal, Spacing, TokenTree};

use super::file_lexer;
use super::lexeme::{Kind, Lexeme};
use crate::source::{Diagnostic, MacroToken, Place, SourceId};
use crate::syntax::tree::Text;

pub(super) fn lex(
    source: SourceId,
    tokens: &[MacroToken],
    reads_bytes: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Lexeme> {
    let mut lexemes = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let place = Place::new(source, index..index + 1);
        let kind = match token {
            MacroToken::Open(delimiter, _) => Kind::Punct(brackets(*delimiter).0),
            MacroToken::Close(delimiter, _) => Kind::Punct(brackets(*delimiter).1),
            MacroToken::Leaf(TokenTree::Punct(punct)) => Kind::Punct(punct.as_char()),
            MacroToken::Leaf(TokenTree::Literal(token)) => {
                literal(token, place, reads_bytes, diagnostics)
            }
            MacroToken::Leaf(name) => {
                let name = name.to_string();
                match name.strip_prefix("r#") {
                    Some(bare) => Kind::RawName(bare.to_owned()),
                    None => Kind::Name(name),
                }
            }
        };
        let is_joint = matches!(
            token,
            MacroToken::Leaf(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint
        );
        lexemes.push(Lexeme { kind, place, is_joint, docs: Vec::new() });
    }
    let place = Place::new(source, tokens.len()..tokens.len());
    lexemes.push(Lexeme { kind: Kind::End, place, is_joint: false, docs: Vec::new() });
    fold_docs(lexemes)
}

fn brackets(delimiter: Delimiter) -> (char, char) {
    match delimiter {
        Delimiter::Brace => ('{', '}'),
        Delimiter::Bracket => ('[', ']'),
        Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
    }
}

/// Reads a literal token. A macro sees only its spelling, so the file lexer is run to find its
/// value.
fn literal(
    token: &Literal,
    place: Place,
    reads_bytes: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Kind {
    let spelling = token.to_string();
    // Another macro may have made a negative number into a single token.
    if spelling.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
        return Kind::Number(spelling);
    }
    let mut mistakes = Vec::new();
    let lexemes = file_lexer::lex(place.source, &spelling, reads_bytes, &mut mistakes);
    let Ok([only, _end]) = <[Lexeme; 2]>::try_from(lexemes) else { return Kind::Other(spelling) };
    diagnostics.extend(mistakes.into_iter().map(|mistake| Diagnostic { place, ..mistake }));
    match only.kind {
        Kind::Text(text) => Kind::Text(Text { value_start: None, place, ..text }),
        other => other,
    }
}

/// Removes each `#[doc = "…"]`, which is how rustc passes a doc comment, and attaches its text to
/// the next lexeme.
fn fold_docs(lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    let mut folded = Vec::with_capacity(lexemes.len());
    let mut docs = Vec::new();
    let mut rest = lexemes.into_iter();
    loop {
        if let Some((length, doc)) = doc_attribute(rest.as_slice()) {
            docs.extend(doc);
            rest.nth(length - 1);
            continue;
        }
        let Some(lexeme) = rest.next() else { return folded };
        folded.push(Lexeme { docs: std::mem::take(&mut docs), ..lexeme });
    }
}

/// If `lexemes` start with a doc attribute, returns the number of its lexemes, and its text unless
/// it is an inner one.
fn doc_attribute(lexemes: &[Lexeme]) -> Option<(usize, Option<String>)> {
    use Kind::Punct;
    if lexemes.first()?.kind != Punct('#') {
        return None;
    }
    let is_inner = lexemes.get(1)?.kind == Punct('!');
    let start = 1 + usize::from(is_inner);
    match lexemes.get(start..)?.first_chunk::<5>()?.each_ref().map(|lexeme| &lexeme.kind) {
        [Punct('['), Kind::Name(name), Punct('='), Kind::Text(doc), Punct(']')]
            if name == "doc" =>
        {
            Some((start + 5, (!is_inner).then(|| doc.value.clone())))
        }
        _ => None,
    }
}
