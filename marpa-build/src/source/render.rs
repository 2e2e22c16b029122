//! Messages in the style of rustc's: the file, line and column, and the source line beneath.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::diagnostic::{Diagnostic, Severity};
use super::encoding::{BYTE_ORDER_MARK, line_and_column};
use super::sources::Sources;
use crate::limits;

/// A line of more bytes than this is cut down to the part around the place.
const LONGEST_LINE: usize = 130;
/// How many bytes of a cut line are shown on each side of the place's start.
const CONTEXT: usize = 50;

/// A message rendered twice: as plain text, and with colours for a terminal.
#[derive(Clone, Default)]
pub struct Rendered {
    pub plain: String,
    pub coloured: String,
}

impl Rendered {
    fn new(group: Group<'_>) -> Self {
        let report = [group];
        let plain = Renderer::plain().render(&report);
        let coloured = Renderer::styled().render(&report);
        // A line that was cut gets its heading from an `Origin`. The renderer then adds a second,
        // empty heading, which is removed here.
        let lines = plain.lines().zip(coloured.lines()).filter(|(line, _)| line.trim() != ":::");
        let (plain, coloured): (Vec<_>, Vec<_>) = lines.unzip();
        Self { plain: plain.join("\n"), coloured: coloured.join("\n") }
    }

    /// An error with no place.
    pub fn message(message: &str) -> Self {
        Self::new(Group::with_title(Level::ERROR.primary_title(message)))
    }

    /// Adds another message after an empty line.
    pub fn append(&mut self, other: &Self) {
        let gap = if self.plain.is_empty() { "" } else { "\n\n" };
        self.plain.extend([gap, &other.plain]);
        self.coloured.extend([gap, &other.coloured]);
    }
}

/// Renders the first [`limits::MESSAGES`] diagnostics, and counts the rest.
pub fn render_all<T>(sources: &Sources<T>, diagnostics: &[Diagnostic]) -> Vec<Rendered> {
    let (shown, rest) = diagnostics.split_at(diagnostics.len().min(limits::MESSAGES));
    let mut all: Vec<_> = shown.iter().map(|diagnostic| render(sources, diagnostic)).collect();
    if !rest.is_empty() {
        let note = not_shown(rest.len());
        all.push(Rendered::new(Group::with_title(Level::NOTE.primary_title(note))));
    }
    all
}

/// The note that stands for the diagnostics past [`limits::MESSAGES`].
pub fn not_shown(count: usize) -> String {
    format!("{count} more messages are not shown")
}

/// Renders a diagnostic. Its places in a macro are left out, since only rustc can show those.
pub fn render<T>(sources: &Sources<T>, diagnostic: &Diagnostic) -> Rendered {
    let level = match diagnostic.severity {
        Severity::Warning => Level::WARNING,
        Severity::Error | Severity::Limit => Level::ERROR,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    let related = diagnostic.related.iter().map(|(place, role)| (*place, Some(role.as_str())));
    let mut excerpts: Vec<Excerpt<'_>> = Vec::new();
    for (place, role) in [(diagnostic.place, None)].into_iter().chain(related) {
        let Some(file) = sources.file(place.source) else { continue };
        let excerpt = Excerpt::new(&file.name, &file.text, place.range(), role);
        match excerpts.iter_mut().find(|other| other.shows_same_text(&excerpt)) {
            Some(same) => same.marks.extend(excerpt.marks),
            None => excerpts.push(excerpt),
        }
    }
    for excerpt in excerpts {
        group = excerpt.add_to(group);
    }
    Rendered::new(group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help))))
}

/// One line of a file, or part of a long one, with marks under it.
struct Excerpt<'t> {
    name: &'t str,
    line: usize,
    /// The true column of the first mark, if the start of the line is cut off.
    column: Option<usize>,
    text: String,
    /// The ranges of `text` to underline, each with its label. The main range has no label.
    marks: Vec<(Range<usize>, Option<&'t str>)>,
}

impl<'t> Excerpt<'t> {
    fn new(name: &'t str, file: &str, range: Range<usize>, role: Option<&'t str>) -> Self {
        let first = file.len() - file.strip_prefix(BYTE_ORDER_MARK).unwrap_or(file).len();
        let start = file.floor_char_boundary(range.start).max(first);
        let (line, column) = line_and_column(file, start);
        let line_start = file[..start].rfind(['\r', '\n']).map_or(first, |newline| newline + 1);
        let line_end = file[start..].find(['\r', '\n']).map_or(file.len(), |end| start + end);
        let (mut from, mut to) = (line_start, line_end);
        if line_end - line_start > LONGEST_LINE {
            from = file.floor_char_boundary(start.saturating_sub(CONTEXT)).max(line_start);
            to = file.floor_char_boundary(start + CONTEXT).min(line_end);
        }
        let ellipsis = |is_cut| if is_cut { "..." } else { "" };
        let (before, after) = (ellipsis(from > line_start), ellipsis(to < line_end));
        let end = file.floor_char_boundary(range.end).clamp(start, to);
        let mark = start - from + before.len()..end - from + before.len();
        // An empty excerpt would not be drawn at all.
        let shown = if from == to { " " } else { &file[from..to] };
        Self {
            name,
            line,
            column: (from > line_start).then_some(column),
            text: format!("{before}{shown}{after}"),
            marks: vec![(mark, role)],
        }
    }

    fn shows_same_text(&self, other: &Self) -> bool {
        (self.name, self.line, &self.text) == (other.name, other.line, &other.text)
    }

    fn add_to(self, group: Group<'t>) -> Group<'t> {
        let marks = self.marks.into_iter().map(|(range, role)| match role {
            Some(role) => AnnotationKind::Context.span(range).label(role),
            None => AnnotationKind::Primary.span(range),
        });
        let snippet = Snippet::source(self.text).line_start(self.line).annotations(marks);
        match self.column {
            None => group.element(snippet.path(self.name)),
            Some(column) => group
                .element(Origin::path(self.name).line(self.line).char_column(column))
                .element(snippet),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Grammar;

    #[test]
    fn shows_a_short_part_of_a_long_line_at_its_true_column() {
        let text = format!("\u{feff}s = \"{0}\" t \"{0}\";", "é".repeat(100_000));
        let message = Grammar::from_text(&text).unwrap_err().to_string();
        let expected = format!(" --> <grammar>:1:100008\n  |\n1 | ...{}\" t", "é".repeat(24));
        assert!(message.contains(&expected) && message.len() < 400, "{message}");
    }
}
