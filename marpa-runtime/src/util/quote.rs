//! Input text inside trees and messages.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Write};

use super::Content;

/// Displays text as a JSON string.
pub struct Quoted<'a>(pub &'a str);

impl Quoted<'_> {
    /// Writes what it displays. With a known `out`, that takes no call through a formatter.
    #[inline]
    pub fn write_to(&self, out: &mut impl Write) -> fmt::Result {
        out.write_char('"')?;
        let mut rest = self.0;
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, ..b' ' | b'"' | b'\\')) {
            out.write_str(&rest[..at])?;
            match rest.as_bytes()[at] {
                b'\n' => out.write_str("\\n"),
                b'\r' => out.write_str("\\r"),
                b'\t' => out.write_str("\\t"),
                0x08 => out.write_str("\\b"),
                0x0c => out.write_str("\\f"),
                b'"' => out.write_str("\\\""),
                b'\\' => out.write_str("\\\\"),
                byte => write!(out, "\\u{byte:04x}"),
            }?;
            rest = &rest[at + 1..];
        }
        match *rest.as_bytes() {
            // Most tokens of ABNF are one byte, which needs no call to copy it.
            [byte] if byte.is_ascii() => out.write_char(char::from(byte))?,
            _ => out.write_str(rest)?,
        }
        out.write_char('"')
    }
}

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_to(out)
    }
}

/// Quotes `text`, without its middle if it is long.
pub fn excerpt<'i>(text: impl Into<Content<'i>>) -> String {
    const KEPT_AT_EACH_END: usize = 24;
    let text = text.into();
    if text.len() <= 3 * KEPT_AT_EACH_END {
        return Quoted(&text.shown()).to_string();
    }
    let head = text.part(0..text.floor_char_boundary(KEPT_AT_EACH_END));
    let tail = text.part(text.ceil_char_boundary(text.len() - KEPT_AT_EACH_END)..text.len());
    format!("{}…{}", Quoted(&head.shown()), Quoted(&tail.shown()))
}
