//! Reading real inputs.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Fallible;

/// The files in and below `folder` that have one of these extensions, in the order of their paths.
pub fn below(folder: &Path, extensions: &[&str]) -> Fallible<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            paths.extend(below(&path, extensions)?);
        } else if extensions.iter().any(|wanted| path.extension().is_some_and(|it| it == *wanted)) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

/// A source file may be in another encoding, which seldom matters outside strings and comments.
pub fn read(path: &Path) -> Fallible<String> {
    let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
