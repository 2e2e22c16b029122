//! Splitting a grammar file into lexemes, as rustc would split the same text in a macro.

use std::ops::Range;

use unicode_ident::{is_xid_continue, is_xid_start};

use super::escapes::unescape;
use super::lexeme::{Kind, Lexeme};
use crate::source::{Diagnostic, Place, SourceId};
use crate::syntax::scanner::Scanner;
use crate::syntax::tree::Text;

/// Only where the grammar `reads_bytes` is `b"a"` one lexeme. Elsewhere it is a name and a literal.
pub(super) fn lex(
    source: SourceId,
    text: &str,
    reads_bytes: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Lexeme> {
    let mut lexer =
        Lexer { source, reads_bytes, scanner: Scanner::new(text), docs: Vec::new(), diagnostics };
    let mut lexemes = Vec::new();
    loop {
        lexer.scanner.take_while(char::is_whitespace);
        let start = lexer.scanner.offset;
        let Some(first) = lexer.scanner.rest().chars().next() else { break };
        let Some(kind) = lexer.lexeme(first, lexemes.last()) else { continue };
        let place = lexer.place(start..lexer.scanner.offset);
        if let Some(last) = lexemes.last_mut() {
            last.is_joint = last.place.end == place.start;
        }
        let docs = std::mem::take(&mut lexer.docs);
        lexemes.push(Lexeme { kind, place, is_joint: false, docs });
    }
    let end = lexemes.last().map_or(0, |last| last.place.range().end);
    let place = lexer.place(end..end);
    lexemes.push(Lexeme { kind: Kind::End, place, is_joint: false, docs: Vec::new() });
    lexemes
}

struct Lexer<'t> {
    source: SourceId,
    reads_bytes: bool,
    scanner: Scanner<'t>,
    /// The doc comments read since the last lexeme. They belong to the next one.
    docs: Vec<String>,
    diagnostics: &'t mut Vec<Diagnostic>,
}

impl<'t> Lexer<'t> {
    fn place(&self, range: Range<usize>) -> Place {
        Place::new(self.source, range)
    }

    /// Reads the lexeme that starts with `first`. For a comment it returns `None`.
    fn lexeme(&mut self, first: char, previous: Option<&Lexeme>) -> Option<Kind> {
        let rest = self.scanner.rest();
        Some(match first {
            '/' if rest.starts_with("//") => {
                self.line_comment();
                return None;
            }
            '/' if rest.starts_with("/*") => return self.block_comment(),
            '"' => self.literal(""),
            'b' if self.reads_bytes && rest.starts_with("b\"") => self.literal("b"),
            '\'' => self.single_quoted(previous),
            '0'..='9' => self.number(),
            'r' if rest[1..].trim_start_matches('#').starts_with('"') => self.pattern(),
            'r' if rest.strip_prefix("r#").is_some_and(|name| name.starts_with(starts_name)) => {
                self.scanner.offset += 2;
                Kind::RawName(self.scanner.take_while(is_xid_continue).to_owned())
            }
            _ if starts_name(first) => {
                Kind::Name(self.scanner.take_while(is_xid_continue).to_owned())
            }
            _ => {
                self.scanner.offset += first.len_utf8();
                Kind::Punct(first)
            }
        })
    }

    fn line_comment(&mut self) {
        let line = self.scanner.take_while(|character| !matches!(character, '\n' | '\r'));
        if let Some(doc) = line.strip_prefix("///").filter(|doc| !doc.starts_with('/')) {
            self.docs.push(doc.to_owned());
        }
    }

    fn block_comment(&mut self) -> Option<Kind> {
        let rest = self.scanner.rest();
        let (mut length, mut depth) = (2, 1);
        while depth > 0 {
            match rest.as_bytes()[length..] {
                [b'/', b'*', ..] => (length, depth) = (length + 2, depth + 1),
                [b'*', b'/', ..] => (length, depth) = (length + 2, depth - 1),
                [] => return Some(self.unclosed(2, "comment", "*/")),
                _ => length += 1,
            }
        }
        self.scanner.offset += length;
        let inner = &rest[2..length - 2];
        if let Some(doc) = inner.strip_prefix('*').filter(|doc| !doc.starts_with('*')) {
            self.docs.push(doc.replace("\r\n", "\n"));
        }
        None
    }

    /// Reports a literal or a comment that never ends, and skips the rest of the file.
    fn unclosed(&mut self, opener_length: usize, what: &str, closer: &str) -> Kind {
        let place = self.place(self.scanner.offset..self.scanner.offset + opener_length);
        self.diagnostics.push(Diagnostic::error(place, format!("no `{closer}` ends this {what}")));
        self.scanner.offset = self.scanner.text.len();
        Kind::Unclosed
    }

    fn literal(&mut self, prefix: &str) -> Kind {
        let start = self.scanner.offset;
        self.scanner.offset += prefix.len();
        let first = self.scanner.offset + 1;
        let inside = &self.scanner.rest()[1..];
        let Some(length) = closing_quote(inside, b'"') else {
            return self.unclosed(1, "literal", "\"");
        };
        self.scanner.offset += length + 2;
        let spelling = &inside[..length];
        match unescape(spelling, !prefix.is_empty()).map(String::from_utf8) {
            Ok(Ok(value)) => self.text_with_suffix(Text { value, ..self.empty_text(start) }),
            Ok(Err(bytes)) => {
                let value = bytes.into_bytes().into_iter().map(char::from).collect();
                self.text_with_suffix(Text { value, is_bytes: true, ..self.empty_text(start) })
            }
            Err(escape) => {
                let message = format!("`{}` is not a valid escape", &spelling[escape.clone()]);
                let place = self.place(first + escape.start..first + escape.end);
                self.diagnostics.push(Diagnostic::error(place, message).help(format!(
                    "for a pattern write r\"{spelling}\"; in a literal, a backslash is `\\\\`"
                )));
                Kind::Invalid
            }
        }
    }

    fn pattern(&mut self) -> Kind {
        let (start, rest) = (self.scanner.offset, self.scanner.rest());
        let hashes = rest[1..].len() - rest[1..].trim_start_matches('#').len();
        let closer = format!("\"{}", "#".repeat(hashes));
        let opener_length = hashes + 2;
        let Some((spelling, _)) = rest[opener_length..].split_once(&closer) else {
            return self.unclosed(opener_length, "pattern", &closer);
        };
        self.scanner.offset += opener_length + spelling.len() + closer.len();
        let value = spelling.replace("\r\n", "\n");
        let value_start = (value == spelling).then_some((start + opener_length) as u32);
        let (is_bytes, empty) = (self.reads_bytes, self.empty_text(start));
        self.text_with_suffix(Text { value, is_pattern: true, is_bytes, value_start, ..empty })
    }

    /// The empty literal, in the place from `start` to here.
    fn empty_text(&self, start: usize) -> Text {
        let place = self.place(start..self.scanner.offset);
        Text {
            value: String::new(),
            is_pattern: false,
            any_case: false,
            is_bytes: false,
            value_start: None,
            place,
        }
    }

    /// Finishes a literal or a pattern by reading the `i` that may follow its closing quote.
    fn text_with_suffix(&mut self, text: Text) -> Kind {
        let has_suffix = self.scanner.rest().starts_with(starts_name);
        let suffix = if has_suffix { self.scanner.take_while(is_xid_continue) } else { "" };
        if has_suffix && suffix != "i" {
            let place = self.place(self.scanner.offset - suffix.len()..self.scanner.offset);
            self.diagnostics.push(
                Diagnostic::error(place, format!("`{suffix}` is not a suffix"))
                    .help("put a space after the quote; the only suffix is `i`, to ignore case"),
            );
            return Kind::Invalid;
        }
        let place = self.place(text.place.range().start..self.scanner.offset);
        Kind::Text(Text { any_case: has_suffix, place, ..text })
    }

    /// Reads what starts with `'`: a lifetime, a Rust character, or a literal in the wrong quotes.
    fn single_quoted(&mut self, previous: Option<&Lexeme>) -> Kind {
        let start = self.scanner.offset;
        self.scanner.offset += 1;
        let inside = self.scanner.rest();
        let after_name = inside.trim_start_matches(is_xid_continue);
        let is_lifetime = inside.starts_with(starts_name)
            && !after_name.starts_with('\'')
            && previous.is_some_and(|last| matches!(last.kind, Kind::Punct('<' | '&' | ',' | '+')));
        let length =
            closing_quote(inside, b'\'').filter(|&end| !inside[..end].contains(['\n', '\r']));
        match length {
            Some(length) if !is_lifetime => {
                self.scanner.offset += length + 1;
                Kind::SingleQuoted(inside[..length].to_owned())
            }
            _ => {
                self.scanner.take_while(is_xid_continue);
                Kind::Other(self.scanner.text[start..self.scanner.offset].to_owned())
            }
        }
    }

    fn number(&mut self) -> Kind {
        let start = self.scanner.offset;
        loop {
            let part =
                self.scanner.take_while(|digit| digit.is_ascii_alphanumeric() || digit == '_');
            match self.scanner.rest().as_bytes() {
                [b'.', b'0'..=b'9' | b')', ..] => self.scanner.offset += 1,
                [b'+' | b'-', b'0'..=b'9', ..] if part.ends_with(['e', 'E']) => {
                    self.scanner.offset += 1
                }
                _ => return Kind::Number(self.scanner.text[start..self.scanner.offset].to_owned()),
            }
        }
    }
}

fn starts_name(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

/// The offset of the first `quote` that no backslash escapes.
fn closing_quote(inside: &str, quote: u8) -> Option<usize> {
    let mut offset = 0;
    loop {
        match *inside.as_bytes().get(offset)? {
            b'\\' => offset += 2,
            byte if byte == quote => return Some(offset),
            _ => offset += 1,
        }
    }
}
