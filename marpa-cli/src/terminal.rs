//! Decides on colour, and keeps control characters in the input from reaching a terminal.

use std::env;
use std::io::{self, IsTerminal};

/// Whether messages on standard error have colour.
pub fn is_coloured() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Replaces U+007F to U+009F, the control characters that quoting and the message renderer do not
/// escape. Some terminals obey them.
pub fn replace_unescaped_controls(text: &str) -> String {
    text.replace(|character| matches!(character, '\u{7f}'..='\u{9f}'), "\u{fffd}")
}

/// Replaces every control character, including line ends. It is for text that is printed unquoted.
pub fn replace_all_controls(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
