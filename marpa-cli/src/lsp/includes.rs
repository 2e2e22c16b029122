//! Which file includes which, and so which grammars a file is part of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use marpa_build::internal::{decode_text, included_files, read_bytes};

use super::documents::Documents;
use super::search::has_extension;

/// The most bytes of a closed file that are searched for includes.
const FILE_BYTES: u64 = 64 << 20;

type Edges = BTreeMap<PathBuf, BTreeSet<PathBuf>>;

#[derive(Default)]
pub struct IncludeGraph {
    /// The files that each file names. Each of those has an entry too, even if it is missing.
    included: Edges,
    includers: Edges,
}

impl IncludeGraph {
    /// Reads `file` and all that it includes, as far as they are new to the graph.
    pub fn add(&mut self, file: &Path, documents: &Documents) {
        let mut pending = vec![file.to_owned()];
        while let Some(file) = pending.pop() {
            if self.included.contains_key(&file) {
                continue;
            }
            let included = read_includes(&file, documents).unwrap_or_default();
            for other in &included {
                self.includers.entry(other.clone()).or_default().insert(file.clone());
            }
            pending.extend(included.iter().cloned());
            self.included.insert(file, included.into_iter().collect());
        }
    }

    /// Reads `file` again.
    pub fn update(&mut self, file: &Path, documents: &Documents) {
        for other in self.included.remove(file).unwrap_or_default() {
            self.includers.entry(other).or_default().remove(file);
        }
        self.add(file, documents);
    }

    /// `root`, and all that it includes at any depth.
    pub fn files_of<'g>(&'g self, root: &'g Path) -> BTreeSet<&'g Path> {
        reachable(&self.included, root)
    }

    /// The grammars that `file` is part of. As in a build, a file is a grammar of its own unless
    /// another includes it, and not the other way round.
    pub fn roots_of(&self, file: &Path) -> Vec<PathBuf> {
        let is_root = |&candidate: &&Path| {
            reachable(&self.includers, candidate).is_subset(&self.files_of(candidate))
        };
        reachable(&self.includers, file).into_iter().filter(is_root).map(Path::to_owned).collect()
    }
}

fn reachable<'g>(edges: &'g Edges, start: &'g Path) -> BTreeSet<&'g Path> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(file) = pending.pop() {
        if seen.insert(file) {
            pending.extend(edges.get(file).into_iter().flatten().map(PathBuf::as_path));
        }
    }
    seen
}

fn read_includes(file: &Path, documents: &Documents) -> Option<Vec<PathBuf>> {
    if has_extension(file, "abnf") || has_extension(file, "txt") {
        return None;
    }
    let text = match documents.get(file) {
        Some(document) => document.text.clone(),
        None if file.is_file() => decode_text("", read_bytes(file, FILE_BYTES).ok()?).ok()?.into(),
        None => return None,
    };
    // Most files include nothing, and need no second parse on each edit.
    text.contains("include").then(|| included_files(documents.path(file), &text))
}
