//! What may be sent to a terminal.

use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal};

/// Whether messages on standard error have colour.
pub fn is_coloured() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value: OsString| value.is_empty())
        && env::var_os("TERM").is_none_or(|name: OsString| name != "dumb")
}

/// Replaces the control characters that quoting and the message renderer let through. Some
/// terminals obey those from U+0080 to U+009F.
pub fn harmless(text: &str) -> String {
    text.replace(|character: char| matches!(character, '\u{7f}'..='\u{9f}'), "\u{fffd}")
}

/// Replaces every control character, line ends too, in a name or a label that nothing quotes.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
