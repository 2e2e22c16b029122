//! Reading the text of one grammar file, within the limit on its size.

use std::path::{Path, PathBuf};

use super::diagnostic::{Place, Severity};
use super::encoding::{self, BYTE_ORDER_MARK};
use super::sources::{Source, SourceFile};
use crate::limits;

/// Why a grammar file could not be read. The caller adds the place that named the file, if any.
pub struct Unreadable {
    pub severity: Severity,
    pub message: String,
}

impl From<String> for Unreadable {
    fn from(message: String) -> Self {
        Self { severity: Severity::Error, message }
    }
}

/// Reads the grammar file at `path`, which messages will call `name`.
pub fn read_file(path: &Path, name: &Path, named_at: Option<Place>) -> Result<Source, Unreadable> {
    let name = name.display().to_string();
    // Reading one byte past the limit shows that a file is too large, even if it has no end.
    let bytes = encoding::read_bytes(path, limits::FILE_BYTES as u64 + 1)?;
    enforce_size_limit(&name, bytes.len())?;
    let text = encoding::decode_text(&path.display().to_string(), bytes)?;
    if let Some(advice) = encoding::unmarked_utf16(&text) {
        return Err(format!("{}:1:1: {advice}", path.display()).into());
    }
    Ok(Source::File(SourceFile {
        path: Some(path.to_owned()),
        named_at,
        ..from_text(name, &text)?
    }))
}

/// Makes a source of a text that messages will call `name`, and drops its byte-order mark.
pub fn from_text(name: String, text: &str) -> Result<SourceFile, Unreadable> {
    enforce_size_limit(&name, text.len())?;
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).to_owned();
    Ok(SourceFile { name, path: None, text, named_at: None })
}

fn enforce_size_limit(name: &str, bytes: usize) -> Result<(), Unreadable> {
    if bytes <= limits::FILE_BYTES {
        return Ok(());
    }
    let limit = limits::FILE_BYTES >> 20;
    let message = format!("`{name}` passes the limit of {limit} MiB for a grammar");
    Err(Unreadable { severity: Severity::Limit, message })
}

/// The canonical path of a file, or `path` itself if no file is there.
pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
