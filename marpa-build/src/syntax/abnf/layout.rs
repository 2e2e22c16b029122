//! Removing what an RFC prints between the lines of a grammar.

use std::ops::Range;

/// Replaces each CR that ends a line by itself with an LF, so that offsets do not change.
pub fn with_line_feeds(text: &str) -> String {
    let lines: Vec<_> = text.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
    lines.join("\r\n")
}

/// Replaces page footers, page headers and headings by spaces, so that offsets do not change.
pub fn blank_page_breaks(text: &str) -> String {
    let mut blanked = String::with_capacity(text.len());
    let mut is_top_of_page = false;
    for line in text.split_inclusive('\n') {
        is_top_of_page |= line.contains('\u{c}');
        let words = line.trim();
        if is_footer(words) || is_top_of_page && is_header(words) || is_heading(line.trim_end()) {
            blanked.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        } else {
            blanked.push_str(line);
        }
        if !words.is_empty() {
            is_top_of_page = is_footer(words);
        }
    }
    blanked
}

/// Whether `line` may be one of those that [`blank_page_breaks`] removes.
pub fn is_furniture(line: &str) -> bool {
    is_footer(line.trim()) || is_header(line.trim()) || is_heading(line)
}

/// Where the text of a rule begins, if its name is at the end of `before`: at the start of its line,
/// or of the comments right above that are indented no deeper than it is.
pub fn comments_above(text: &str, before: Range<usize>) -> usize {
    let mut lines = text[before.clone()].rsplit('\n');
    let margin = lines.next().filter(|margin| margin.trim().is_empty()).unwrap_or("");
    let is_above = |line: &&str| {
        line.split_once(';').is_some_and(|(it, _)| it.trim().is_empty() && it.len() <= margin.len())
    };
    let starts_line = text[..before.end - margin.len()].ends_with('\n');
    let comments = lines.take_while(|line| starts_line && is_above(line));
    before.end - margin.len() - comments.map(|line| line.len() + 1).sum::<usize>()
}

/// Recognizes `Author    Standards Track    [Page 12]`, but not a rule whose comment cites a page.
fn is_footer(line: &str) -> bool {
    let parts = line.strip_suffix(']').and_then(|rest| rest.rsplit_once("[Page "));
    parts.is_some_and(|(before, number)| {
        !before.contains([';', '=']) && number.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// Recognizes `RFC 3986    Title    January 2005`.
fn is_header(line: &str) -> bool {
    (line.starts_with("RFC ") || line.starts_with("Internet-Draft ")) && !line.contains(" = ")
}

/// Recognizes a heading such as `Durations:` at the left margin.
fn is_heading(line: &str) -> bool {
    line.starts_with(char::is_uppercase)
        && line.strip_suffix(':').is_some_and(|words| {
            words.chars().all(|letter| letter.is_alphabetic() || letter == ' ')
        })
}
