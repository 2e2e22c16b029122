//! Reading the text of one grammar file, within the limit on its size.

use std::path::{Component, Path, PathBuf};

use super::diagnostic::{Place, Severity};
use super::encoding::{self, BYTE_ORDER_MARK};
use super::sources::{Source, SourceFile};
use crate::limits;

/// How many components at the end of a path may be missing. Each costs a call to the file system.
const MISSING_COMPONENTS: usize = 32;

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

/// Where the text of a grammar file comes from.
pub enum Origin {
    /// The file itself.
    Disk,
    /// A text that stands in for the file, such as an editor's unsaved buffer.
    Text(String),
    /// The file may not be read, for this reason.
    Refused(String),
}

/// Tells the origin of each file that a grammar names. The path need not be canonical.
#[derive(Clone, Copy)]
pub struct Origins<'o>(pub &'o dyn Fn(&Path) -> Origin);

impl Default for Origins<'_> {
    fn default() -> Self {
        Self(&|_| Origin::Disk)
    }
}

impl Origins<'_> {
    /// Reads the grammar file at `path`, which messages will call `name`.
    pub(crate) fn read(
        self,
        path: &Path,
        name: &Path,
        named_at: Option<Place>,
    ) -> Result<Source, Unreadable> {
        let name = name.display().to_string();
        let text = match (self.0)(path) {
            Origin::Disk => read_from_disk(path, &name)?,
            Origin::Text(text) => text,
            Origin::Refused(reason) => return Err(reason.into()),
        };
        let path = Some(path.to_owned());
        Ok(Source::File(SourceFile { path, named_at, ..from_text(name, &text)? }))
    }
}

fn read_from_disk(path: &Path, name: &str) -> Result<String, Unreadable> {
    // Reading one byte past the limit shows that a file is too large, even if it has no end.
    let bytes = encoding::read_bytes(path, limits::FILE_BYTES as u64 + 1)?;
    enforce_size_limit(name, bytes.len())?;
    let text = encoding::decode_text(&path.display().to_string(), bytes)?;
    match encoding::unmarked_utf16(&text) {
        Some(advice) => Err(format!("{}:1:1: {advice}", path.display()).into()),
        None => Ok(text),
    }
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

/// The canonical path of a file. An unsaved buffer needs one too, so the part of `path` that does
/// not exist is taken as it is written.
pub fn canonical(path: &Path) -> PathBuf {
    let existing = path
        .ancestors()
        .take(MISSING_COMPONENTS)
        .find_map(|it| Some((it.canonicalize().ok()?, it)));
    let Some((mut whole, ancestor)) = existing else { return path.to_owned() };
    for component in path.components().skip(ancestor.components().count()) {
        match component {
            Component::ParentDir => drop(whole.pop()),
            _ => whole.push(component),
        }
    }
    whole
}
