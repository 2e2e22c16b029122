//! The escapes of Rust's string literals.

use std::ops::Range;
use std::str::Chars;

/// The value of the text between a literal's quotes, or the range of its first bad escape.
/// Unless the literal `is_bytes`, that is UTF-8.
pub fn unescape(spelling: &str, is_bytes: bool) -> Result<Vec<u8>, Range<usize>> {
    let mut value = Vec::with_capacity(spelling.len());
    let mut rest = spelling;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        value.extend(plain.replace("\r\n", "\n").bytes());
        if escaped.starts_with(['\n', '\r']) {
            rest = escaped.trim_start_matches([' ', '\t', '\n', '\r']);
            continue;
        }
        let start = spelling.len() - escaped.len();
        let letter = escaped.chars().next().map_or(0, char::len_utf8);
        let mut characters = escaped.chars();
        match escape(&mut characters)
            .filter(|it| is_bytes || it.is_ascii() || !escaped.starts_with('x'))
        {
            Some(byte) if escaped.starts_with('x') => value.push(byte as u8),
            Some(character) => value.extend(character.to_string().bytes()),
            None => return Err(start - 1..start + letter),
        }
        rest = characters.as_str();
    }
    value.extend(rest.replace("\r\n", "\n").bytes());
    Ok(value)
}

/// Reads what follows a backslash.
fn escape(characters: &mut Chars<'_>) -> Option<char> {
    match characters.next()? {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        same @ ('\\' | '"' | '\'') => Some(same),
        'x' => {
            let (digits, rest) = characters.as_str().split_at_checked(2)?;
            *characters = rest.chars();
            from_hex(digits)
        }
        'u' => {
            let (digits, rest) = characters.as_str().strip_prefix('{')?.split_once('}')?;
            *characters = rest.chars();
            from_hex(&digits.replace('_', ""))
        }
        _ => None,
    }
}

fn from_hex(digits: &str) -> Option<char> {
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    char::from_u32(code)
}
