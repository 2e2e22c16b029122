//! The bytes that Lua's string literals stand for.

use std::borrow::Cow;

/// Decodes a `STRING` token. The grammar has checked the form of its escapes but not their size, so
/// this gives nothing if one is too large.
pub fn unquote(quoted: &str) -> Option<Cow<'_, [u8]>> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return Some(Cow::Borrowed(rest.as_bytes()));
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.as_bytes());
        rest = &escape[push_escape(escape, &mut bytes)?..];
    }
    bytes.extend(rest.as_bytes());
    Some(Cow::Owned(bytes))
}

/// Decodes a `LONG_STRING` token: every line break becomes `\n`, and one at the start is dropped.
pub fn unbracket(bracketed: &str) -> Cow<'_, [u8]> {
    let bracket = 2 + bracketed[1..].bytes().take_while(|&byte| byte == b'=').count();
    let inside = &bracketed[bracket..bracketed.len() - bracket];
    let mut rest = &inside[line_break_length(inside)..];
    if !rest.contains('\r') {
        return Cow::Borrowed(rest.as_bytes());
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(end) = rest.find(['\r', '\n']) {
        bytes.extend(rest[..end].bytes().chain([b'\n']));
        rest = &rest[end + line_break_length(&rest[end..])..];
    }
    bytes.extend(rest.as_bytes());
    Cow::Owned(bytes)
}

fn line_break_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// Decodes the escape whose backslash came just before `text`, and gives its length there.
fn push_escape(text: &str, bytes: &mut Vec<u8>) -> Option<usize> {
    let (byte, length): (u8, usize) = match text.bytes().next()? {
        b'a' => (0x07, 1),
        b'b' => (0x08, 1),
        b't' => (0x09, 1),
        b'n' => (0x0A, 1),
        b'v' => (0x0B, 1),
        b'f' => (0x0C, 1),
        b'r' => (0x0D, 1),
        b'\r' | b'\n' => (b'\n', line_break_length(text)),
        b'x' => (u8::from_str_radix(&text[1..3], 16).ok()?, 3),
        b'0'..=b'9' => {
            let digits = text.bytes().take(3).take_while(u8::is_ascii_digit).count();
            (text[..digits].parse().ok()?, digits)
        }
        b'z' => {
            let is_space = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
            return Some(1 + text[1..].bytes().take_while(is_space).count());
        }
        b'u' => {
            let end = text.find('}')?;
            push_utf8(i32::from_str_radix(&text["u{".len()..end], 16).ok()?, bytes);
            return Some(end + 1);
        }
        itself => (itself, 1),
    };
    bytes.push(byte);
    Some(length)
}

/// Lua uses UTF-8 as it was first defined, which reaches 2³¹ and so goes beyond `char`.
fn push_utf8(code: i32, bytes: &mut Vec<u8>) {
    if code < 0x80 {
        return bytes.push(code as u8);
    }
    let trailing = (code.ilog2() - 1) / 5;
    bytes.push(!(0x7F >> trailing) | (code >> (6 * trailing)) as u8);
    bytes.extend((0..trailing).rev().map(|place| 0x80 | ((code >> (6 * place)) as u8 & 0x3F)));
}
