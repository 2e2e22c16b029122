//! Splitting any text as if it were ABNF, with nothing lost and no mistake possible.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Space,
    Comment,
    Name,
    /// A string, or a number after `%`.
    Value,
    /// What stands before an element to repeat it: `2`, `1*`, `#`.
    Count,
    /// `<…>`, or all the rest of the text if no `>` comes.
    Prose,
    Open,
    Close,
    /// `/` or `|`.
    Bar,
    Equals,
    /// Anything that ABNF has no use for.
    Other,
}

/// The lexemes of `text`, which together spell it.
pub fn lexemes(mut text: &str) -> impl Iterator<Item = (Kind, &str)> {
    std::iter::from_fn(move || {
        let (kind, length) = first_lexeme(text)?;
        let (lexeme, rest) = text.split_at(length);
        text = rest;
        Some((kind, lexeme))
    })
}

/// The lexemes of `text` that are neither white space nor comments.
pub fn significant(text: &str) -> impl Iterator<Item = (Kind, &str)> {
    lexemes(text).filter(|(kind, _)| !matches!(kind, Kind::Space | Kind::Comment))
}

/// The standard has no `_` in names, but published grammars do.
pub fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_')
}

/// Prose on one line, with single spaces.
pub fn unwrapped(prose: &str) -> String {
    prose.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn first_lexeme(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let run = |from: usize, is_in: fn(char) -> bool| {
        text[from..].find(|next| !is_in(next)).map_or(text.len(), |length| from + length)
    };
    let string = |from| match run(from, |next| !matches!(next, '"' | '\n')) {
        end if text[end..].starts_with('"') => (Kind::Value, end + 1),
        end => (Kind::Other, end),
    };
    Some(match text.as_bytes() {
        [b';', ..] => (Kind::Comment, run(0, |next| next != '\n')),
        [b'a'..=b'z' | b'A'..=b'Z', ..] => (Kind::Name, run(0, is_in_name)),
        [b'"', ..] => string(1),
        [b'%', b's' | b'S' | b'i' | b'I', b'"', ..] => string(3),
        [b'%', b'x' | b'X' | b'd' | b'D' | b'b' | b'B', digit, ..] if digit.is_ascii_hexdigit() => {
            (Kind::Value, run(2, |next| next.is_ascii_hexdigit() || matches!(next, '-' | '.')))
        }
        [b'0'..=b'9' | b'*' | b'#', ..] => {
            (Kind::Count, run(0, |next| matches!(next, '0'..='9' | '*' | '#')))
        }
        [b'<', ..] => (Kind::Prose, text.find('>').map_or(text.len(), |end| end + 1)),
        [b'(' | b'[', ..] => (Kind::Open, 1),
        [b')' | b']', ..] => (Kind::Close, 1),
        [b'/' | b'|', ..] => (Kind::Bar, 1),
        [b'=', ..] => (Kind::Equals, 1),
        _ if first.is_whitespace() => (Kind::Space, run(0, char::is_whitespace)),
        _ => (Kind::Other, first.len_utf8()),
    })
}
