//! The editor's buffers, which win over the files that they stand for.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use marpa_build::internal::{Index, Origin, Origins, canonical};
use marpa_build::{Error, Grammar};

use super::lines::{Encoding, Lines};
use super::protocol::{Change, DocumentItem};
use super::uri;

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone)]
pub struct Document {
    pub uri: String,
    /// The path as the editor gives it. Includes are relative to this one.
    pub path: PathBuf,
    pub version: Option<i64>,
    pub text: Arc<str>,
}

/// The open documents. A clone shares their texts, and serves a worker as a snapshot.
///
/// Everywhere in the server, a `file` is a canonical path.
#[derive(Clone, Default)]
pub struct Documents {
    pub encoding: Encoding,
    by_file: BTreeMap<PathBuf, Document>,
}

impl Documents {
    /// Returns the document's file. A buffer that has none, such as `untitled:1`, is taken to lie in
    /// `folder`, under a name that tells the compiler its language.
    pub fn open(&mut self, item: DocumentItem, folder: &Path) -> PathBuf {
        let DocumentItem { uri, language_id, version, text } = item;
        let path = uri::to_path(&uri).unwrap_or_else(|| {
            let is_abnf = language_id == "abnf" || uri.ends_with(".abnf");
            let name = uri::encode(uri.as_bytes()).replace('/', "%2F");
            folder.join(format!("{name}.{}", if is_abnf { "abnf" } else { "marpa" }))
        });
        let file = canonical(&path);
        self.by_file.insert(file.clone(), Document { uri, path, version, text: text.into() });
        file
    }

    pub fn change(&mut self, file: &Path, version: Option<i64>, changes: Vec<Change>) {
        let Some(document) = self.by_file.get_mut(file) else { return };
        document.version = version;
        for Change { range, mut text } in changes {
            if let Some(range) = range {
                let (old, lines) = (&document.text, Lines::new(&document.text, self.encoding, 0));
                let (start, end) = (lines.offset(range.start), lines.offset(range.end));
                text = [&old[..start.min(end)], &text, &old[start.max(end)..]].concat();
            }
            document.text = text.into();
        }
    }

    pub fn close(&mut self, file: &Path) {
        self.by_file.remove(file);
    }

    /// Gives `file` another text, whether or not it is open. It is for trials on a clone.
    pub fn replace(&mut self, file: &Path, text: &str) {
        let mark = if self.has_mark(file) { BYTE_ORDER_MARK.to_string() } else { String::new() };
        let (uri, path) = (self.uri(file), self.path(file).to_owned());
        let document = Document { uri, path, version: None, text: (mark + text).into() };
        self.by_file.insert(file.to_owned(), document);
    }

    pub fn get(&self, file: &Path) -> Option<&Document> {
        self.by_file.get(file)
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.by_file.keys()
    }

    /// The file that `uri` names, open or not.
    pub fn file_of(&self, uri: &str) -> Option<PathBuf> {
        let open = self.by_file.iter().find(|(_, document)| document.uri == uri);
        open.map(|(file, _)| file.clone()).or_else(|| Some(canonical(&uri::to_path(uri)?)))
    }

    /// An open file keeps the editor's own spelling of its URI.
    pub fn uri(&self, file: &Path) -> String {
        self.get(file).map_or_else(|| uri::from_path(file), |document| document.uri.clone())
    }

    pub fn path<'a>(&'a self, file: &'a Path) -> &'a Path {
        self.get(file).map_or(file, |document| &document.path)
    }

    fn has_mark(&self, file: &Path) -> bool {
        self.get(file).is_some_and(|document| document.text.starts_with(BYTE_ORDER_MARK))
    }

    /// The lines of `text`, which the compiler has read from `file`.
    pub fn lines(&self, file: &Path, text: &str) -> Lines {
        let margin = if self.has_mark(file) { self.encoding.width(BYTE_ORDER_MARK) } else { 0 };
        Lines::new(text, self.encoding, margin)
    }

    fn origin(&self, path: &Path) -> Origin {
        match self.get(&canonical(path)) {
            Some(document) => Origin::Text(document.text.to_string()),
            // A pipe may never end, and standard input holds the editor's messages.
            None if path.exists() && !path.is_file() => {
                Origin::Refused(format!("cannot read `{}`: it is no regular file", path.display()))
            }
            None => Origin::Disk,
        }
    }

    pub fn grammar(&self, root: &Path) -> Result<Grammar, Error> {
        Grammar::from_files(self.path(root), &[], &[], false, Origins(&|path| self.origin(path)))
    }

    pub fn index(&self, root: &Path) -> Option<Index> {
        Index::new(self.path(root), Origins(&|path| self.origin(path)))
    }
}
