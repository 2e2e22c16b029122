//! How far each rule of a text runs.

use super::lines::{Gap, Line, Lines, Survey};
use crate::source::{Diagnostic, Place, SourceId};
use crate::syntax::abnf::layout::comments_above;
use crate::syntax::abnf::lexemes::Kind;
use crate::syntax::abnf::parser::{Definition, Parser};

/// A passage that begins as a rule does.
pub struct Candidate {
    pub definition: Definition,
    pub line: usize,
    /// Candidates with no sentence between them have the same block.
    pub block: usize,
    /// Whether its `=` is set close, as in the examples of a protocol.
    pub is_tight: bool,
    /// What stands after the name.
    pub survey: Survey,
}

/// What a line is to the rule above it.
enum Verdict {
    Continues,
    /// It is taken, though it could be an example.
    MayContinue,
    /// It is the rest of a comment, without its `;`.
    LostComment,
    /// It is left out, though it could be part of the rule.
    MayEnd,
    Ends,
}

/// A rule, as far as it has been read.
struct Reading<'l> {
    head: &'l Line<'l>,
    /// The number of open brackets.
    depth: isize,
    /// Whether it ends in `=` or `/`, or has not come to its `=`.
    wants_element: bool,
    is_in_prose: bool,
    /// The column of the comment on the line before.
    comment: Option<usize>,
}

pub fn candidates(source: SourceId, text: &str, lines: &Lines<'_>) -> Vec<Candidate> {
    // A comment that lost its `;` gets it back in this copy.
    let mut mended = text.to_owned();
    let mut candidates = Vec::new();
    let (mut next, mut block, mut previous_end) = (0, 0, 0);
    while let Some(head) = lines.all.get(next) {
        if !head.is_head {
            block += usize::from(!head.is_comment());
            next += 1;
            continue;
        }
        let (last, doubts) = read_rule(source, lines, next, &mut mended);
        let end = lines.all[last].end();
        let mut definition = Parser::new(source, &mended[..end]).only_definition(head.start);
        definition.text = mended[comments_above(text, previous_end..head.start)..end].to_owned();
        definition.doubts = doubts;
        let (name, rest) = head.split_name();
        let survey = lines.survey(&mended[head.start + name.len()..end]);
        let is_tight = rest
            .strip_prefix('=')
            .is_some_and(|body| !body.starts_with([' ', '\t', '/']) || survey.is_words(1));
        candidates.push(Candidate { definition, line: head.number, block, is_tight, survey });
        (next, previous_end) = (last + 1, end);
    }
    candidates
}

/// Returns the index of the last line of the rule whose head is at `first`, and its doubts.
fn read_rule(
    source: SourceId,
    lines: &Lines<'_>,
    first: usize,
    mended: &mut String,
) -> (usize, Vec<Diagnostic>) {
    let head = &lines.all[first];
    let mut rule =
        Reading { head, depth: 0, wants_element: true, is_in_prose: false, comment: None };
    rule.take(head, &lines.survey(head.text));
    let (name, after_name) = head.split_name();
    rule.wants_element |= after_name.is_empty();
    let (mut last, mut doubts) = (first, Vec::new());
    for (index, line) in lines.all.iter().enumerate().skip(first + 1) {
        let mut doubt = |what: &str| {
            let message = format!("line {} was taken as {what} `{name}`", line.number);
            doubts.push(Diagnostic::warning(Place::new(source, line.start..line.end()), message));
        };
        if line.is_head || rule.is_in_prose && line.gap == Gap::Blank {
            break;
        }
        if rule.is_in_prose {
            if let Some((_, rest)) = line.text.split_once('>') {
                rule.take(line, &lines.survey(rest));
            }
        } else if line.is_comment() {
            rule.comment = Some(line.indent);
            // Any other comment is part of the rule only if more of the rule follows.
            if last + 1 < index || line.indent <= head.indent && line.gap != Gap::None {
                continue;
            }
        } else {
            let survey = lines.survey(line.text);
            match rule.judge(line, &survey) {
                Verdict::Continues => rule.take(line, &survey),
                Verdict::MayContinue => {
                    doubt("part of the rule");
                    rule.take(line, &survey);
                }
                Verdict::LostComment if mended[..line.start].ends_with([' ', '\t']) => {
                    doubt("the rest of a comment in");
                    mended.replace_range(line.start - 1..line.start, ";");
                }
                Verdict::LostComment | Verdict::MayEnd => {
                    doubt("text, and not as part of the rule");
                    break;
                }
                Verdict::Ends => break,
            }
        }
        last = index;
    }
    (last, doubts)
}

impl Reading<'_> {
    fn take(&mut self, line: &Line<'_>, survey: &Survey) {
        self.depth += survey.depth;
        self.wants_element = matches!(survey.last, Some(Kind::Bar | Kind::Equals));
        self.is_in_prose = survey.ends_in_prose;
        self.comment = survey.comment.map(|offset| line.indent + offset);
    }

    fn judge(&self, line: &Line<'_>, survey: &Survey) -> Verdict {
        let is_deeper = line.indent > self.head.indent;
        let is_plain_abnf = !survey.is_foreign && !survey.is_words(1);
        let is_sentence = survey.is_words(if survey.is_foreign { 2 } else { 3 });
        if line.text.starts_with("<CODE ") {
            return Verdict::Ends;
        }
        if let Some(column) = self.comment.filter(|_| is_deeper && line.gap != Gap::Blank)
            && line.text.starts_with(char::is_alphanumeric)
            && (is_sentence
                || survey.is_foreign && survey.is_words(1)
                || line.indent >= column && survey.words >= survey.elements.max(1))
            // At the top of a page, a sentence is more likely a new paragraph.
            && (line.gap == Gap::None || line.indent >= column)
        {
            return Verdict::LostComment;
        }
        if self.depth > 0 || self.wants_element {
            let is_text = line.gap != Gap::None && is_sentence;
            return if is_text { Verdict::Ends } else { Verdict::Continues };
        }
        // The margin of a note or a table is drawn with `|` too.
        let is_alternative = match line.text.as_bytes()[0] {
            b'/' => is_deeper || !survey.is_foreign,
            b'|' => line.gap == Gap::None || !survey.is_foreign && !is_sentence,
            _ => false,
        };
        let is_all_known = is_plain_abnf && survey.unknown == 0;
        match line.gap {
            _ if is_alternative => Verdict::Continues,
            Gap::None if is_deeper && is_sentence => Verdict::MayEnd,
            // A misprint in it then makes the rule a mistake, and does not cut the rule short.
            Gap::None if is_deeper => Verdict::Continues,
            Gap::None if is_all_known => Verdict::MayContinue,
            Gap::Page if is_deeper && is_plain_abnf => Verdict::Continues,
            Gap::Blank if is_deeper && is_plain_abnf => Verdict::MayContinue,
            _ if is_sentence || line.indent < self.head.indent => Verdict::Ends,
            Gap::Blank if survey.is_foreign || !is_deeper && !is_all_known => Verdict::Ends,
            Gap::Page if survey.is_foreign && (!is_deeper || survey.elements == 0) => Verdict::Ends,
            _ => Verdict::MayEnd,
        }
    }
}
