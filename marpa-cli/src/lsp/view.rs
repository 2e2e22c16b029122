//! One grammar as the editor sees it: the compiler's index, with URIs, lines and columns.
//!
//! Each request makes its own, so none is ever out of date.

use std::path::{Path, PathBuf};

use marpa_build::internal::{Declaration, IdVec, Index, Mark, Place, Referent, Role, SourceId};

use super::documents::Documents;
use super::lines::Lines;
use super::protocol::{Location, Position, Range};

pub struct View {
    pub root: PathBuf,
    pub index: Index,
    pub lines: IdVec<SourceId, Lines>,
    uris: IdVec<SourceId, String>,
}

impl View {
    pub fn new(documents: &Documents, root: &Path) -> Option<Self> {
        let mut index = documents.index(root)?;
        if let Some(place) = stray_opener(&index) {
            let file = &index.files[place.source];
            let (mut text, mut mended) = (file.text.clone(), documents.clone());
            text.replace_range(place.range(), &" ".repeat(place.range().len()));
            mended.replace(&file.path, &text);
            index = Index { is_incomplete: true, ..mended.index(root)? };
        }
        let lines = index.files.map(|file| documents.lines(&file.path, &file.text));
        let uris = index.files.map(|file| documents.uri(&file.path));
        Some(Self { root: root.to_owned(), index, lines, uris })
    }

    pub fn source_of(&self, file: &Path) -> Option<SourceId> {
        self.index.files.iter().find(|(_, it)| it.path == file).map(|(source, _)| source)
    }

    pub fn file_of(&self, place: Place) -> &Path {
        &self.index.files[place.source].path
    }

    pub fn text(&self, place: Place) -> &str {
        &self.lines[place.source].text()[place.range()]
    }

    pub fn range(&self, place: Place) -> Range {
        self.lines[place.source].range(place.range())
    }

    pub fn location(&self, place: Place) -> Location {
        Location { uri: self.uris[place.source].clone(), range: self.range(place) }
    }

    pub fn marks_of(&self, source: SourceId) -> &[Mark] {
        self.marks_in(Place { source, start: 0, end: u32::MAX })
    }

    /// The marks that start in `place`.
    pub fn marks_in(&self, Place { source, start, end }: Place) -> &[Mark] {
        let marks = &self.index.marks;
        let before =
            |at| marks.partition_point(|it| (it.place.source, it.place.start) < (source, at));
        &marks[before(start)..before(end)]
    }

    /// The name in the definition that `referent` means.
    pub fn definition(&self, referent: &Referent) -> Option<&Mark> {
        match referent {
            Referent::Defined(place) => self.marks_in(*place).first(),
            _ => None,
        }
    }

    /// The last declaration of its file that starts at or before `place`.
    pub fn declaration_before(&self, place: Place) -> Option<&Declaration> {
        let all = &self.index.declarations;
        let count = all
            .partition_point(|it| (it.place.source, it.place.start) <= (place.source, place.start));
        all[..count].last().filter(|it| it.place.source == place.source)
    }
}

/// The quote or the `/*` that has most likely been left open, if one swallows the rest of a file.
///
/// An open quote pairs with the next one, and so on to the end of the file. Few literals span lines,
/// so the first that does is taken to be where it began. Without it, the later rules are read again.
fn stray_opener(index: &Index) -> Option<Place> {
    let unclosed = index.marks.iter().find(|mark| mark.role == Role::Unclosed)?.place;
    let text = &index.files[unclosed.source].text;
    let mut places =
        index.marks.iter().map(|it| it.place).filter(|it| it.source == unclosed.source);
    let spans_lines =
        |it: &Place| text[it.range()].starts_with('"') && text[it.range()].contains(['\n', '\r']);
    let place = places.find(spans_lines).unwrap_or(unclosed);
    let opener = text[place.range()].find(['"', '*'])? + 1;
    Some(Place { end: place.start + opener as u32, ..place })
}

/// A position in a view.
pub struct Cursor {
    pub view: View,
    /// It is empty.
    pub place: Place,
}

impl Cursor {
    pub fn new(view: View, file: &Path, position: Position) -> Option<Self> {
        let source = view.source_of(file)?;
        let offset = view.lines[source].offset(position);
        Some(Self { view, place: Place::new(source, offset..offset) })
    }

    /// The marks that the cursor is in or next to, the later one first.
    pub fn marks(&self) -> impl Iterator<Item = &Mark> {
        let so_far = self.view.marks_in(Place { start: 0, end: self.place.end + 1, ..self.place });
        so_far.iter().rev().take_while(|mark| mark.place.end >= self.place.start)
    }

    /// The name or the path at the cursor, and what it means.
    pub fn name(&self) -> Option<(&Mark, &Referent)> {
        self.marks().find_map(|mark| Some((mark, mark.referent.as_ref()?)))
    }
}
