//! Finding the `.marpa` files on disk, any of which may include an open file.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use marpa_build::internal::canonical;

/// The most entries of folders that one search looks at. A workspace may be a whole home folder.
pub const ENTRIES: usize = 50_000;

#[derive(Default)]
pub struct Found {
    pub files: Vec<PathBuf>,
    /// Whether the search stopped at its limit.
    pub is_partial: bool,
}

/// Searches the `shallow` folders, and then the `deep` ones with all below them, the nearest first.
/// It follows no link to a folder.
pub fn marpa_files(shallow: &[&Path], deep: &[PathBuf]) -> Found {
    let shallow = shallow.iter().map(|&folder| (folder.to_owned(), false));
    let mut pending: VecDeque<_> =
        shallow.chain(deep.iter().map(|it| (it.clone(), true))).collect();
    let (mut files, mut count) = (Vec::new(), 0);
    while let Some((folder, is_deep)) = pending.pop_front() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            count += 1;
            if count > ENTRIES {
                return Found { files, is_partial: true };
            }
            let (name, path) = (entry.file_name(), entry.path());
            if name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                if is_deep && name != "target" && name != "node_modules" {
                    pending.push_back((path, true));
                }
            } else if has_extension(&path, "marpa") {
                files.push(canonical(&path));
            }
        }
    }
    Found { files, is_partial: false }
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}
