//! What an RFC prints between the lines of a grammar.

/// The text with spaces for page footers, page headers and headings, so that offsets stay true.
pub fn blank_page_breaks(text: &str) -> String {
    let mut blanked = String::with_capacity(text.len());
    let mut is_top_of_page: bool = false;
    for line in text.split_inclusive('\n') {
        is_top_of_page |= line.contains('\u{c}');
        let words: &str = line.trim();
        if is_footer(words) || is_top_of_page && is_header(words) || is_heading(line.trim_end()) {
            blanked.extend(line.bytes().map(|byte: u8| if byte == b'\n' { '\n' } else { ' ' }));
        } else {
            blanked.push_str(line);
        }
        if !words.is_empty() {
            is_top_of_page = is_footer(words);
        }
    }
    blanked
}

/// `Author    Standards Track    [Page 12]`, but not a rule whose comment cites a page.
fn is_footer(line: &str) -> bool {
    let parts: Option<(&str, &str)> =
        line.strip_suffix(']').and_then(|rest: &str| rest.rsplit_once("[Page "));
    parts.is_some_and(|(before, number): (&str, &str)| {
        !before.contains([';', '=']) && number.bytes().all(|byte: u8| byte.is_ascii_digit())
    })
}

/// `RFC 3986    Title    January 2005`.
fn is_header(line: &str) -> bool {
    (line.starts_with("RFC ") || line.starts_with("Internet-Draft ")) && !line.contains(" = ")
}

/// `Durations:`, at the left margin.
fn is_heading(line: &str) -> bool {
    line.starts_with(char::is_uppercase)
        && line.strip_suffix(':').is_some_and(|words: &str| {
            words.chars().all(|letter: char| letter.is_alphabetic() || letter == ' ')
        })
}
