//! Which files a grammar from the page may include.

use std::path::{Path, PathBuf};

use marpa_build::internal::Origin;

/// The folder of the grammar that the command line names, as a canonical path.
pub struct Folder(PathBuf);

impl Folder {
    pub fn of(grammar: &Path) -> Result<Self, String> {
        let parent = grammar.parent().filter(|parent| !parent.as_os_str().is_empty());
        let folder = parent.unwrap_or(Path::new(".")).canonicalize();
        folder.map(Self).map_err(|cause| format!("cannot read `{}`: {cause}", grammar.display()))
    }

    /// Allows a plain file in the folder or below it, once `..` and links have been followed.
    /// Reading a pipe or a device might never end.
    pub fn origin(&self, path: &Path) -> Origin {
        match path.canonicalize() {
            Ok(file) if file.starts_with(&self.0) && file.is_file() => Origin::Disk,
            // There is one message, so that it does not tell which files exist elsewhere.
            _ => Origin::Refused(format!(
                "`{}` is not a file in the grammar's folder, and the playground reads no others",
                path.display()
            )),
        }
    }
}
