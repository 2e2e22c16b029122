//! The longest start of a text that is in the language.

use super::editor::Editor;
use super::past_limit;
use crate::chart::SetId;
use crate::error::Error;
use crate::parser::Parser;
use crate::util::{Content, Extent, Limit, Offset, Slice};

impl<'t> Parser<'t> {
    pub fn prefix<T: Slice + ?Sized>(self, text: &'t T) -> Result<&'t T, Error> {
        self.for_prefix(text.content()).map(|(_, prefix)| T::of(prefix))
    }

    /// The prefix, and a parser for it whose last conditions still see the rest of `text`.
    pub fn for_prefix(self, text: Content<'t>) -> Result<(Self, Content<'t>), Error> {
        let mut longest: Option<(Offset, Self)> = None;
        for ending in self.endings() {
            let mut editor = Editor::new(ending, text);
            if let Some(end) = last_cut(&mut editor).map_err(|limit| past_limit(limit, &editor))?
                && longest.is_none_or(|(known, _)| end > known)
            {
                longest = Some((end, ending));
            }
        }
        match longest {
            Some((end, ending)) => Ok((ending.for_cut(self), text.part(0..end as usize))),
            None => self.check(text).map(|()| (self, text)),
        }
    }
}

/// The end of the last token after which the input could end.
fn last_cut(editor: &mut Editor<'_>) -> Result<Option<Offset>, Limit> {
    let mut last = None;
    editor.seed(false)?;
    editor.read_every_way(|editor, set| {
        if could_end(editor, set)? {
            last = Some(editor.place(set).resume);
        }
        Ok(())
    })?;
    Ok(last)
}

/// Whether the input is accepted if it is cut at `set`, which is the newest.
fn could_end(editor: &mut Editor<'_>, mut set: SetId) -> Result<bool, Limit> {
    let (tables, mark, at) = (editor.tables, editor.mark(), editor.place(set).resume);
    let is_accepted = loop {
        let Some(due) = editor.due_at_cut(set)? else {
            break editor.chart().takes(tables, tables.shape.end_token());
        };
        let is_due =
            |&it: &_| tables.terminals.get(it).role == due.role && editor.chart().takes(tables, it);
        let Some(token) = tables.layout_terminals.iter().find(is_due) else { break false };
        let scanned = editor.add_lexeme(set, token, Extent { start: at, end: at })?;
        set = editor.add_set(&[scanned], due.taken)?;
    };
    editor.take_back(mark);
    Ok(is_accepted && editor.may_be_cut(at)?)
}
