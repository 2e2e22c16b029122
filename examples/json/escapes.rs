//! The text that a JSON string stands for.

use std::borrow::Cow;

/// Decodes a `STRING` token, whose escapes the grammar has checked. RFC 8259 allows half a
/// surrogate pair, which a `str` cannot hold, so that becomes U+FFFD.
pub fn unquote(quoted: &str) -> Cow<'_, str> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return Cow::Borrowed(rest);
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let units = std::iter::from_fn(|| take_escape(&mut rest));
        text.extend(char::decode_utf16(units).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)));
    }
    text.push_str(rest);
    Cow::Owned(text)
}

/// Takes an escape off the front of `rest`, and gives its UTF-16 code unit.
fn take_escape(rest: &mut &str) -> Option<u16> {
    let (unit, length) = match rest.strip_prefix('\\')?.as_bytes()[0] {
        b'u' => (u16::from_str_radix(&rest[2..6], 16).expect("the grammar asks for hex"), 6),
        b'b' => (0x08, 2),
        b't' => (0x09, 2),
        b'n' => (0x0A, 2),
        b'f' => (0x0C, 2),
        b'r' => (0x0D, 2),
        itself => (itself.into(), 2),
    };
    *rest = &rest[length..];
    Some(unit)
}
