//! Finding the rules in the whole text of an RFC.
//!
//! ```text
//!    A stamp is written as follows:
//!
//!       stamp = day "T"        ; a line that begins with `name =` is a head
//!               hour           ; deeper, and made of names that the text defines: it goes on
//!
//!               Note that the "T" may be in lower case.      <- words end the rule
//!
//!       hour=noon                                            <- an example, since there is also
//!       hour  = 2DIGIT
//! ```
//!
//! `lines` says what each line looks like, and `extent` how far the rule of each head runs. That
//! gives *candidates*, of which `choice` keeps one for each name. Where either could have decided
//! otherwise, the definition carries a *doubt*, which `marpa check` and `marpa abnf` print. A
//! candidate that is not valid ABNF keeps its mistake, for the start rules that reach it.

mod choice;
mod extent;
mod lines;
#[cfg(test)]
mod tests;

use super::layout;
use super::lexemes::{Kind, significant};
use super::parser::Definition;
use crate::source::{Diagnostic, Place, SourceId};

/// The definitions in `text`, which is `printed` with its page breaks blanked out.
pub fn definitions(
    source: SourceId,
    printed: &str,
    text: &str,
) -> Result<Vec<Definition>, Diagnostic> {
    let lines = lines::Lines::new(printed, text);
    let definitions = choice::choose(extent::candidates(source, text, &lines));
    if definitions.iter().all(|definition| definition.body.is_err()) {
        let help = "a rule begins a line with `name = `, and is written in ABNF (RFC 5234)";
        let message = "no rules were found in this text";
        return Err(Diagnostic::error(Place::new(source, 0..0), message).help(help));
    }
    Ok(definitions)
}

/// Whether `text` begins as no file of rules can, in ABNF or in the notation.
pub fn opens_with_words(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).map(str::trim_end).filter(|line| !line.is_empty());
    lines.next().is_some_and(|line| is_words(line, 2) && !layout::is_furniture(line))
}

/// Whether some line of `text` reads as part of a sentence.
pub fn has_sentences(text: &str) -> bool {
    text.split(['\n', '\r']).any(|line| {
        is_words(line, 3) && significant(line).any(|(_, it)| matches!(it, "." | "," | ":"))
    })
}

fn is_words(line: &str, least: usize) -> bool {
    let mut names = significant(line).filter(|(kind, _)| *kind == Kind::Name);
    line.trim_start().starts_with(char::is_alphanumeric)
        && !line.contains(['=', '"', ';', '<', '/'])
        && names.next().is_some_and(|(_, it)| !matches!(it, "pub" | "token" | "skip" | "include"))
        && names.count() + 1 >= least
}
