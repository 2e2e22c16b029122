//! The grammars that the page offers: that of the command line, and the examples.

use std::path::{Path, PathBuf};

use marpa_build::internal::{Origin, Origins, decode_text, read_bytes};
use marpa_build::{Error, Grammar};
use marpa_runtime::__private::BYTE_ORDER_MARK;
use serde::Serialize;

use super::folder::Folder;
use super::question::Source;
use crate::grammar::ReadingOptions;

/// The most bytes in a file that the page is to show.
const FILE_BYTES: usize = 4 << 20;

/// The title, the notation, the grammar and the input of each example.
const EXAMPLES: [(&str, Source, &str, &str); 8] = [
    (
        "Arithmetic",
        Source::Marpa,
        include_str!("examples/arithmetic.marpa"),
        "2 * (3 + x) ^ 2 - max(1, y)\n",
    ),
    ("JSON", Source::Marpa, include_str!("examples/json.marpa"), include_str!("examples/json.txt")),
    (
        "Ambiguous English",
        Source::Marpa,
        include_str!("examples/english.marpa"),
        "I saw the man with the telescope\n",
    ),
    (
        "Unbounded lookahead",
        Source::Marpa,
        include_str!("examples/lambdas.marpa"),
        include_str!("examples/lambdas.txt"),
    ),
    (
        "Indentation",
        Source::Marpa,
        include_str!("examples/outline.marpa"),
        include_str!("examples/outline.txt"),
    ),
    (
        "Web address (ABNF)",
        Source::Abnf,
        include_str!("examples/address.abnf"),
        "https://example.org:8080/a/b?q=1",
    ),
    ("New grammar", Source::Marpa, "skip r\"\\s+\";\n\npub start = \"hello\"+;\n", "hello hello"),
    ("New ABNF", Source::Abnf, "start = 1*ALPHA\n", "hello"),
];

/// A grammar and an input, as the page first shows them.
#[derive(Serialize)]
pub struct Document {
    title: String,
    source: Source,
    grammar: String,
    input: String,
    start: Option<String>,
}

/// What the command line says of its grammar.
pub struct NamedFiles {
    pub grammar: PathBuf,
    input: Option<PathBuf>,
    options: ReadingOptions,
    start: Option<String>,
    folder: Folder,
}

impl NamedFiles {
    /// Fails if a file cannot be read. Mistakes in the grammar are for the page to show.
    pub fn new(
        grammar: PathBuf,
        input: Option<PathBuf>,
        options: ReadingOptions,
        start: Option<String>,
    ) -> Result<Self, String> {
        let named = Self { folder: Folder::of(&grammar)?, grammar, input, options, start };
        named.document()?;
        named.options.files().try_for_each(|path| read_bytes(path, 1).map(drop))?;
        Ok(named)
    }

    /// Reads the grammar with `text` in place of its file.
    pub fn read_grammar(&self, text: &str) -> Result<Grammar, Error> {
        let origin = |path: &Path| match path {
            _ if path == self.grammar => Origin::Text(text.to_owned()),
            _ if self.options.files().any(|named| named == path) => Origin::Disk,
            _ => self.folder.origin(path),
        };
        self.options.read(&self.grammar, Origins(&origin))
    }

    /// Reads the files as they are now, so that reloading the page shows changes on disk.
    fn document(&self) -> Result<Document, String> {
        let decode = |path: &Path| decode_text(&path.display().to_string(), read_file(path)?);
        let grammar = decode(&self.grammar)?;
        let grammar = grammar.trim_start_matches(BYTE_ORDER_MARK).to_owned();
        let reads_bytes =
            || self.options.bytes || self.read_grammar(&grammar).is_ok_and(|it| it.reads_bytes());
        let input = match &self.input {
            None => String::new(),
            Some(path) if reads_bytes() => read_file(path)?.into_iter().map(char::from).collect(),
            Some(path) => decode(path)?,
        };
        let title = self.grammar.file_name().unwrap_or_default().display().to_string();
        Ok(Document { title, source: Source::File, grammar, input, start: self.start.clone() })
    }
}

/// Lists the document of the command line, if there is one, and then the examples.
pub fn all(named: Option<&NamedFiles>) -> Result<Vec<Document>, String> {
    let examples = EXAMPLES.map(|(title, source, grammar, input)| Document {
        title: title.to_owned(),
        source,
        grammar: grammar.to_owned(),
        input: input.to_owned(),
        start: None,
    });
    Ok(named.map(NamedFiles::document).transpose()?.into_iter().chain(examples).collect())
}

fn read_file(path: &Path) -> Result<Vec<u8>, String> {
    // A pipe would be empty, or block the server, when the page asks for its text.
    if path.exists() && !path.is_file() {
        return Err(format!("cannot read `{}`: it is not a plain file", path.display()));
    }
    let bytes = read_bytes(path, FILE_BYTES as u64 + 1)?;
    if bytes.len() > FILE_BYTES {
        let (name, limit) = (path.display(), FILE_BYTES >> 20);
        return Err(format!("`{name}` passes the playground's limit of {limit} MiB for a file"));
    }
    Ok(bytes)
}
