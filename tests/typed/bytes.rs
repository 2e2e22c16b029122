//! Every method of a parser under `#![input(bytes)]`.

use marpa_runtime::Span;

use crate::both_paths;

#[marpa_derive::grammar]
mod frames {
    /// The byte after the mark says how many more there are.
    fn counted(opening: &[u8], _rest: &[u8]) -> Option<usize> {
        Some(opening[1].into())
    }

    rules! {
        #![input(bytes)]
        #[extend(counted)] token BLOCK = r"(?-u)\xFF[\x00-\xFF]";
        pub frames = frame* b"\xFE";
        frame = BLOCK => block | #[when(is_padding)] high => padding | high => high;
        #[text] high = r"(?-u)[\x80-\x8F]" r"(?-u)[\x80-\x8F]";
    }
}

struct Kinds;

impl<'i> frames::Actions<'i> for Kinds {
    type Frame = (char, &'i [u8]);

    fn block(&mut self, block: &'i [u8]) -> Self::Frame {
        ('b', &block[2..])
    }

    fn padding(&mut self, bytes: &'i [u8]) -> Self::Frame {
        ('p', bytes)
    }

    fn high(&mut self, bytes: &'i [u8]) -> Self::Frame {
        ('h', bytes)
    }

    fn is_padding(&self, bytes: &'i [u8]) -> bool {
        bytes == b"\x80\x80"
    }
}

#[test]
fn actions_guards_and_extensions_get_bytes() {
    for parser in both_paths!(frames::FramesParser) {
        let frames = parser.parse(b"\xFF\x02\xFE\xC0\x80\x80\x81\x82\xFE", &mut Kinds).unwrap();
        assert_eq!(frames, [('b', &b"\xFE\xC0"[..]), ('p', b"\x80\x80"), ('h', b"\x81\x82")]);
    }
}

#[test]
fn nodes_have_bytes() {
    let (parser, input) = (frames::FramesParser::new(), b"\xFF\x01\xE9\xFE");
    let tree = parser.tree(input).unwrap();
    assert_eq!(tree.find("frame").unwrap().bytes(), b"\xFF\x01\xE9");
    assert_eq!(tree.to_string(), r#"(frames (frame "ÿ\u0001é") "þ")"#);
    let parts = parser.parts(input, &["frame"]).unwrap();
    assert_eq!(parts.to_string(), r#"(frames (frame "ÿ\u0001é"))"#);
    assert_eq!(parser.forest(input).unwrap().root().bytes(), input);
}

#[test]
fn columns_count_bytes() {
    let error = frames::FramesParser::new().check(b"\xFF\x02\xC3\xA9\xE9").unwrap_err();
    assert_eq!((error.line(), error.column(), error.span()), (1, 5, Span::from(4..5)));
}

#[test]
fn prefixes_completion_and_recovery_take_bytes() {
    let parser = frames::FramesParser::new();
    assert_eq!(parser.prefix(b"\xFF\x00\xFE\xC0"), Ok(&b"\xFF\x00\xFE"[..]));
    assert_eq!(parser.complete(b"\x80").unwrap().expected(), [r#"r"(?-u)[\x80-\x8F]""#]);
    let recovered = parser.recover(b"\xFF\x00\xC0\xFE").unwrap();
    assert_eq!(recovered.errors[0].repair().skipped(), Some(Span::from(2..3)));
}

#[test]
fn the_recognizer_lexes_bytes() {
    let (mut recognizer, input) = (frames::FramesParser::new().recognizer(), b"\xFE");
    let (token, span) = recognizer.lex(input, 0)[0];
    assert_eq!(token.name(), r#"b"\xfe""#);
    recognizer.offer(token, 1, span).unwrap();
    recognizer.advance().unwrap();
    assert_eq!(recognizer.forest(input).unwrap().root().bytes(), input);
}
