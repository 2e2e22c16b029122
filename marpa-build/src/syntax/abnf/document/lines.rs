//! The lines of a text that are not blank, and what each looks like.

use std::collections::HashSet;

use crate::syntax::abnf::core_rules::is_core;
use crate::syntax::abnf::lexemes::{Kind, is_in_name, lexemes};

/// What stands between a line and the one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Blank,
    /// A page break, which hides whether there was a blank line.
    Page,
}

pub struct Line<'t> {
    /// The line without the white space around it.
    pub text: &'t str,
    /// The offset of `text` in the file.
    pub start: usize,
    pub number: usize,
    /// The column of `text`, from 0.
    pub indent: usize,
    pub gap: Gap,
    /// Whether a rule seems to begin here.
    pub is_head: bool,
}

impl Line<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_comment(&self) -> bool {
        self.text.starts_with(';')
    }

    /// The name that begins the line, and the rest.
    pub fn split_name(&self) -> (&str, &str) {
        self.text.split_at(self.text.find(|next| !is_in_name(next)).unwrap_or(self.text.len()))
    }
}

pub struct Lines<'t> {
    pub all: Vec<Line<'t>>,
    /// The names of the heads, in lower case.
    names: HashSet<String>,
}

/// What a piece of text is made of, if it is read as ABNF.
#[derive(Default)]
pub struct Survey {
    /// Whether it has something that ABNF cannot have.
    pub is_foreign: bool,
    /// Its strings, numbers and names of rules.
    pub elements: usize,
    /// Its other names that could be words of a sentence.
    pub words: usize,
    /// All its names that no head defines.
    pub unknown: usize,
    /// The brackets that it opens, less those that it closes.
    pub depth: isize,
    /// The kind of its last lexeme before any comment.
    pub last: Option<Kind>,
    pub ends_in_prose: bool,
    /// The offset of its comment.
    pub comment: Option<usize>,
}

impl Survey {
    /// Whether it has at least `least` words, and they outnumber its elements.
    pub fn is_words(&self, least: usize) -> bool {
        self.words >= least && self.words > self.elements
    }
}

impl<'t> Lines<'t> {
    pub fn new(printed: &str, text: &'t str) -> Self {
        let mut all = Vec::new();
        let (mut offset, mut gap) = (0, Gap::Blank);
        for (index, whole) in text.split_inclusive('\n').enumerate() {
            let text = whole.trim();
            if text.is_empty() {
                let before = &printed.as_bytes()[offset..offset + whole.len()];
                let is_break = before != whole.as_bytes() || whole.contains('\u{c}');
                gap = gap.max(if is_break { Gap::Page } else { Gap::Blank });
            } else {
                let margin = &whole[..whole.len() - whole.trim_start().len()];
                let (start, indent) = (offset + margin.len(), width(margin));
                all.push(Line { text, start, number: index + 1, indent, gap, is_head: false });
                gap = Gap::None;
            }
            offset += whole.len();
        }
        let mut names = HashSet::new();
        for index in 0..all.len() {
            let (name, rest) = all[index].split_name();
            // A long name may have its `=` on the next line.
            let rest = match all.get(index + 1) {
                Some(next) if rest.is_empty() && next.gap == Gap::None => next.text,
                _ => rest.trim_start(),
            };
            if name.starts_with(|first: char| first.is_ascii_alphabetic())
                && rest.strip_prefix('=').is_some_and(|body| !body.starts_with(['=', '>']))
            {
                names.insert(name.to_ascii_lowercase());
                all[index].is_head = true;
            }
        }
        Self { all, names }
    }

    pub fn survey(&self, text: &str) -> Survey {
        let mut survey = Survey::default();
        let mut offset = 0;
        for (kind, lexeme) in lexemes(text) {
            match kind {
                Kind::Name if is_core(lexeme) || self.defines(lexeme) => survey.elements += 1,
                Kind::Name => {
                    survey.unknown += 1;
                    survey.words += usize::from(lexeme.bytes().all(|it| it.is_ascii_alphabetic()));
                }
                Kind::Value => survey.elements += 1,
                Kind::Prose => survey.ends_in_prose = !lexeme.ends_with('>'),
                Kind::Open => survey.depth += 1,
                Kind::Close => survey.depth -= 1,
                Kind::Comment => survey.comment = Some(offset),
                Kind::Other => survey.is_foreign = true,
                Kind::Space | Kind::Count | Kind::Bar | Kind::Equals => {}
            }
            if !matches!(kind, Kind::Space | Kind::Comment) {
                survey.last = Some(kind);
            }
            offset += lexeme.len();
        }
        survey.is_foreign |= survey.last == Some(Kind::Count);
        survey
    }

    fn defines(&self, name: &str) -> bool {
        self.names.contains(&name.to_ascii_lowercase())
    }
}

fn width(margin: &str) -> usize {
    margin.chars().fold(0, |column, space| match space {
        '\t' => column / 8 * 8 + 8,
        '\u{c}' => column,
        _ => column + 1,
    })
}
