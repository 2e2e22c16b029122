//! All the files that the server knows of: the editor's buffers, and the grammars on disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::documents::Documents;
use super::includes::IncludeGraph;
use super::protocol::PositionParams;
use super::search;
use super::view::{Cursor, View};

#[derive(Default)]
pub struct Workspace {
    pub folders: Vec<PathBuf>,
    pub documents: Documents,
    pub graph: IncludeGraph,
    /// Whether the folders were too large to search to the end.
    pub is_partial: bool,
}

impl Workspace {
    /// Searches the disk again for the files that include the open ones.
    pub fn refresh(&mut self) {
        let beside: BTreeSet<_> = self.documents.files().filter_map(|file| file.parent()).collect();
        let found = search::marpa_files(&Vec::from_iter(beside), &self.folders);
        (self.graph, self.is_partial) = (IncludeGraph::default(), found.is_partial);
        for file in self.documents.files().chain(&found.files) {
            self.graph.add(file, &self.documents);
        }
    }

    /// The view of each grammar that `file` is part of, the open ones first.
    pub fn views(&self, file: &Path) -> impl Iterator<Item = View> {
        let mut roots = self.graph.roots_of(file);
        roots.sort_by_key(|root| (root != file, self.documents.get(root).is_none()));
        let views = roots.into_iter().filter_map(|root| View::new(&self.documents, &root));
        let mut views = views.filter(|view| view.source_of(file).is_some()).peekable();
        // A mistake in an `include` may keep the compiler from reading the file.
        let alone = views.peek().is_none().then(|| View::new(&self.documents, file)).flatten();
        views.chain(alone)
    }

    /// The position in the first grammar that it is part of.
    pub fn cursor(&self, at: &PositionParams) -> Option<Cursor> {
        let file = self.documents.file_of(&at.text_document.uri)?;
        Cursor::new(self.views(&file).next()?, &file, at.position)
    }
}
