//! An error in the style of rustc's: the message, the line of the input, and the notes.
//!
//! ```text
//! error: found end of input, expected "," or "]"
//!  --> list.txt:1:6
//!   |
//! 1 | [1, 2
//!   |      ^
//!   |
//!   = note: the `[` at 1:1 is still open
//! ```

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Write};

use super::{Error, ErrorKind, InputKind, Note, SyntaxError};
use crate::util::{Content, Span, line_and_column};

/// A line of more bytes than this is cut down to the part around the error.
const LONGEST_LINE: usize = 130;
/// How many bytes of a cut line are shown on each side of the error's start.
const CONTEXT: usize = 50;

impl<E: Display, L: Display> Error<E, L> {
    /// The message with an excerpt of `input` and the notes, as the `marpa` command prints it. A long
    /// list of expected tokens is shortened, and control characters are replaced.
    ///
    /// ```
    /// # #[marpa_derive::grammar]
    /// # mod list { rules! { skip r"\s+"; pub list = "[" r"[0-9]+"* % "," "]"; } }
    /// # fn main() {
    /// let input = "[1, 2 3]";
    /// let error = list::ListParser::new().check(input).unwrap_err();
    /// assert_eq!(error.render("list.txt", input), r#"error: found "3", expected "," or "]"
    ///  --> list.txt:1:7
    ///   |
    /// 1 | [1, 2 3]
    ///   |       ^
    ///   |
    ///   = note: the `[` at 1:1 is still open"#);
    /// # }
    /// ```
    pub fn render(&self, file_name: impl Display, input: impl AsRef<[u8]>) -> String {
        let bytes = input.as_ref();
        let text = core::str::from_utf8(bytes).ok().filter(|_| self.0.input != InputKind::Bytes);
        let input = text.map_or(Content::Bytes(bytes), Content::Text);
        self.excerpt(&file_name.to_string(), input).to_string()
    }

    /// What [`render`](Self::render) prints, for the `marpa` command to add to.
    #[doc(hidden)]
    pub fn excerpt<'a>(&'a self, file_name: &'a str, input: Content<'a>) -> Excerpt<'a> {
        let (title, span, place, afterword) = match self.syntax_error() {
            Some(first) => {
                let reason = format!("recovery stopped because {}", self.kind());
                (first.title(), first.span(), (first.line(), first.column()), Some(reason))
            }
            None => (self.title(), self.span(), (self.line(), self.column()), None),
        };
        let has_place = !matches!(self.kind(), ErrorKind::UnknownRule(_));
        Excerpt {
            title,
            file_name,
            input,
            span: has_place.then_some(span),
            place: if place.0 == 0 { line_and_column(input, span.start) } else { place },
            notes: self.notes(),
            afterword,
            advice: None,
            is_coloured: false,
        }
    }

    fn title(&self) -> String {
        match self.kind() {
            ErrorKind::Syntax(syntax @ SyntaxError { shortlist: Some(kept), .. }) => {
                let rest = format!("{} more", syntax.listed().len() - kept.len());
                fmt::from_fn(|out| syntax.write(kept, Some(&rest), out)).to_string()
            }
            kind => kind.to_string(),
        }
    }
}

/// An error that is ready to print.
pub struct Excerpt<'a> {
    /// The message.
    pub title: String,
    /// A last line of help.
    pub advice: Option<&'a str>,
    /// Whether it has the escapes for colours on a terminal.
    pub is_coloured: bool,
    file_name: &'a str,
    input: Content<'a>,
    span: Option<Span>,
    place: (usize, usize),
    notes: &'a [Note],
    /// Why recovery stopped, if it did.
    afterword: Option<String>,
}

impl Excerpt<'_> {
    /// The place, the message and the notes, without the input.
    pub fn in_one_line(&self) -> String {
        let Self { file_name, place: (line, column), title, .. } = self;
        let mut text = format!("{file_name}:{line}:{column}: {title}");
        self.notes.iter().for_each(|note| text += &format!("; {note}"));
        printable(&text)
    }

    /// The line of the input up to `span`, in it, and after it.
    fn line_around(&self, span: Span) -> [String; 3] {
        let (input, first) = (self.input, self.input.mark_length());
        let start = input.floor_char_boundary(span.start).max(first);
        let in_line = |byte: &&u8| !matches!(byte, b'\n' | b'\r');
        let (before, after) = input.as_bytes()[first..].split_at(start - first);
        let line_start =
            start - before.iter().rev().take(LONGEST_LINE + 1).take_while(in_line).count();
        let line_end = start + after.iter().take(LONGEST_LINE + 1).take_while(in_line).count();
        let (mut from, mut to) = (line_start, line_end);
        if line_end - line_start > LONGEST_LINE {
            from = input.floor_char_boundary(start.saturating_sub(CONTEXT)).max(line_start);
            to = input.floor_char_boundary(start + CONTEXT).min(line_end);
        }
        let end = input.floor_char_boundary(span.end).clamp(start, to);
        let shown = |range: core::ops::Range<usize>| printable(&input.part(range).shown());
        let ellipsis = |is_cut| String::from(if is_cut { "..." } else { "" });
        [
            ellipsis(from > line_start) + &shown(from..start),
            shown(start..end),
            shown(end..to) + &ellipsis(to < line_end),
        ]
    }
}

impl Display for Excerpt<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, blue, bold, plain] = match self.is_coloured {
            true => ["\x1b[1;91m", "\x1b[1;94m", "\x1b[1m", "\x1b[0m"],
            false => [""; 4],
        };
        write!(out, "{red}error{plain}{bold}:")?;
        for (index, line) in self.title.lines().enumerate() {
            write!(out, "{} {}", if index > 0 { "\n      " } else { "" }, printable(line))?;
        }
        out.write_str(plain)?;
        let Some(span) = self.span else { return Ok(()) };
        let (line, column) = self.place;
        let margin = " ".repeat(line.ilog10() as usize + 1);
        let bar = format!("\n{margin} {blue}|{plain}");
        let [before, marked, after] = self.line_around(span);
        write!(out, "\n{margin}{blue}-->{plain} {}:{line}:{column}", printable(self.file_name))?;
        write!(out, "{bar}\n{blue}{line} |{plain} {before}{marked}{after}")?;
        let (indent, carets) = (" ".repeat(width(&before)), "^".repeat(width(&marked).max(1)));
        write!(out, "{bar} {indent}{red}{carets}{plain}")?;
        let notes = self.notes.iter().map(|note| {
            let place = match note.place {
                (0, _) => line_and_column(self.input, note.span.start),
                known => known,
            };
            Note { place, ..note.clone() }.to_string()
        });
        let notes = notes.chain(self.afterword.clone()).map(|text| ("note", text));
        let advice = self.advice.map(|advice| ("help", advice.into()));
        for (index, (label, text)) in notes.chain(advice).enumerate() {
            out.write_str(if index == 0 { &bar } else { "" })?;
            out.write_char('\n')?;
            write!(out, "{margin} {blue}={plain} {bold}{label}{plain}: {}", printable(&text))?;
        }
        Ok(())
    }
}

/// `text` without the characters that a terminal obeys.
fn printable(text: &str) -> String {
    const CONTROL_PICTURES: u32 = 0x2400;
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\t' => shown.push_str("    "),
            ..' ' => shown.extend(char::from_u32(CONTROL_PICTURES + u32::from(character))),
            // The later ranges change the direction of the text.
            '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                shown.push(char::REPLACEMENT_CHARACTER);
            }
            _ => shown.push(character),
        }
    }
    shown
}

/// How many cells of a terminal `text` takes. It knows the large blocks of combining marks, of East
/// Asian scripts and of emoji, since Unicode's whole table would outweigh the rest of the crate.
fn width(text: &str) -> usize {
    let of_character = |character| match u32::from(character) {
        0x300..=0x36f | 0x200b..=0x200f | 0x20d0..=0x20ff | 0xfe00..=0xfe0f | 0xfeff => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => 2,
        0xfe30..=0xfe6f | 0xff01..=0xff60 | 0x1f300..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    };
    text.chars().map(of_character).sum()
}
