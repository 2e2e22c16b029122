//! Compiles grammar files from a build script.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use super::grammar::Grammar;
use crate::source::{Diagnostic, Error, Severity, canonical};

const GRAMMAR_EXTENSIONS: [&str; 2] = ["marpa", "abnf"];

/// Compiles every grammar file under `src/` to the same relative path under `OUT_DIR`.
///
/// ```no_run
/// // In the `main` of build.rs:
/// marpa_build::process_src().unwrap();
/// ```
pub fn process_src() -> Result<(), Error> {
    Builder::new().process()
}

/// [`process_src`] with other folders and options.
///
/// ```
/// # let root = std::env::temp_dir().join(format!("marpa-builder-{}", std::process::id()));
/// let (grammars, out) = (root.join("grammars"), root.join("out"));
/// std::fs::create_dir_all(&grammars)?;
/// std::fs::write(grammars.join("list.marpa"), r#"pub list = "x"+ % ",";"#)?;
///
/// // A build script can leave out `out_dir`, which is Cargo's `OUT_DIR` by default.
/// let builder = marpa_build::Builder::new().in_dir(grammars).out_dir(&out);
/// builder.warnings_as_errors(true).process()?;
/// assert!(std::fs::read_to_string(out.join("list.rs"))?.contains("ListParser"));
/// # std::fs::remove_dir_all(root)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    in_dir: PathBuf,
    out_dir: Option<PathBuf>,
    warnings_as_errors: bool,
}

impl Default for Builder {
    fn default() -> Self {
        Self { in_dir: PathBuf::from("src"), out_dir: None, warnings_as_errors: false }
    }
}

impl Builder {
    /// A builder that reads `src/` and writes to `OUT_DIR`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the folder that is searched for `.marpa` and `.abnf` files.
    #[must_use]
    pub fn in_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { in_dir: folder.into(), ..self }
    }

    /// Sets the folder that receives the `.rs` files.
    #[must_use]
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: Some(folder.into()), ..self }
    }

    /// Makes a warning about a grammar fail the build.
    #[must_use]
    pub fn warnings_as_errors(self, warnings_as_errors: bool) -> Self {
        Self { warnings_as_errors, ..self }
    }

    /// Compiles every grammar file under the input folder, and reports the mistakes of all.
    ///
    /// A file that another grammar includes need not be a grammar on its own.
    pub fn process(&self) -> Result<(), Error> {
        rerun_if_changed(&self.in_dir);
        self.compile_all(grammar_files(&self.in_dir)?)
    }

    /// Compiles one file, which may also be the text of an RFC. If it lies outside the input folder, only its name goes into the output's.
    pub fn process_file(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.compile_all(vec![path.as_ref().to_owned()])
    }

    fn compile_all(&self, paths: Vec<PathBuf>) -> Result<(), Error> {
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir.ok_or_else(|| {
            Error::plain("OUT_DIR is not set: call this from build.rs, or set `out_dir`".into())
        })?;
        let inputs: Vec<_> = paths.into_iter().map(Input::read).collect();
        let mut by_output: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for input in &inputs {
            by_output.entry(out_dir.join(self.output_name(&input.path))).or_default().push(input);
        }
        let mut errors = Vec::new();
        for (output, candidates) in &by_output {
            // `uri.marpa` and `uri.abnf` have the same output. That is no clash if one includes the
            // other: only the including file is compiled.
            let all = || candidates.iter().copied();
            let mut candidates = all().filter(|one| !one.is_included_by(all()));
            let outcome = match (candidates.next(), candidates.next()) {
                (Some(first), Some(second)) => Err(clash(&first.path, &second.path, output)),
                (Some(included), None) if included.is_included_by(&inputs) => {
                    compile_included(included, output)
                }
                (Some(input), None) => self.compile(input, output),
                (None, _) => Ok(()),
            };
            errors.extend(outcome.err());
        }
        errors.into_iter().reduce(Error::join).map_or(Ok(()), Err)
    }

    fn output_name(&self, input: &Path) -> PathBuf {
        let inside = input.strip_prefix(&self.in_dir).ok();
        inside.or(input.file_name().map(Path::new)).unwrap_or(input).with_extension("rs")
    }

    fn compile(&self, input: &Input, output: &Path) -> Result<(), Error> {
        let grammar = input.grammar.as_ref().map_err(Error::clone)?;
        if self.warnings_as_errors && !grammar.warnings.is_empty() {
            let as_error = |warning| Diagnostic { severity: Severity::Error, ..warning };
            let errors: Vec<_> = grammar.warnings.iter().cloned().map(as_error).collect();
            return Err(grammar.error(&errors));
        }
        for warning in grammar.warnings() {
            // Cargo takes one line at a time, and says "warning" itself.
            for line in warning.to_string().trim_start_matches("warning: ").lines() {
                println!("cargo::warning={line}");
            }
        }
        write_if_changed(output, &grammar.to_rust()?)
    }
}

/// Compiles a file that another grammar includes. If it is no grammar on its own, the output is a
/// `compile_error!`, and any mistakes in it are reported with the grammar that includes it.
fn compile_included(included: &Input, output: &Path) -> Result<(), Error> {
    let rust = included.grammar.as_ref().ok().and_then(|grammar| grammar.to_rust().ok());
    let rust = rust.unwrap_or_else(|| {
        let message =
            format!("`{}` is a grammar only where it is included", included.path.display());
        format!("::core::compile_error!({message:?});\n")
    });
    write_if_changed(output, &rust)
}

/// A grammar file, and the result of reading it.
struct Input {
    path: PathBuf,
    canonical_path: PathBuf,
    grammar: Result<Grammar, Error>,
    /// The canonical paths of the file and of all that it includes.
    files: BTreeSet<PathBuf>,
}

impl Input {
    fn read(path: PathBuf) -> Self {
        let grammar = Grammar::from_files(&path, &[], &[], false);
        let files = grammar.as_ref().map_or_else(|error| error.files.clone(), Grammar::files);
        rerun_if_changed(&path);
        files.iter().skip(1).for_each(|included| rerun_if_changed(included));
        let files: BTreeSet<_> = files.iter().map(|file| canonical(file)).collect();
        Self { canonical_path: canonical(&path), path, grammar, files }
    }

    /// Whether one of `others` includes this file, and not the other way round.
    fn is_included_by<'i>(&self, others: impl IntoIterator<Item = &'i Self>) -> bool {
        others.into_iter().any(|other| {
            other.files.contains(&self.canonical_path)
                && !self.files.contains(&other.canonical_path)
        })
    }
}

fn rerun_if_changed(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

fn clash(first: &Path, second: &Path, output: &Path) -> Error {
    let [first, second, output] = [first, second, output].map(Path::display);
    Error::plain(format!("`{first}` and `{second}` would both compile to `{output}`; rename one"))
}

/// The grammar files under `root`, in a fixed order. Hidden files are left out, since editors keep
/// their scratch copies in such files.
fn grammar_files(root: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    let mut folders = vec![root.to_owned()];
    // A symbolic link may lead back to a folder above it.
    let mut seen = BTreeSet::from([canonical(root)]);
    while let Some(folder) = folders.pop() {
        let entries = fs::read_dir(&folder).and_then(Iterator::collect);
        let mut entries: Vec<fs::DirEntry> =
            entries.map_err(|cause| failure("read the folder", &folder, &cause))?;
        entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_key(fs::DirEntry::file_name);
        for path in entries.iter().map(fs::DirEntry::path) {
            let extension = path.extension().unwrap_or_default();
            if path.is_dir() {
                folders.extend(seen.insert(canonical(&path)).then_some(path));
            } else if GRAMMAR_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
                files.push(path);
            }
        }
    }
    Ok(files)
}

/// Writes a file unless it already holds `text`. A newer date would make Cargo rebuild the crate.
fn write_if_changed(path: &Path, text: &str) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(path, text)).map_err(|cause| failure("write", path, &cause))
}

fn failure(verb: &str, path: &Path, cause: &io::Error) -> Error {
    Error::plain(format!("cannot {verb} `{}`: {cause}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::Builder;
    use crate::testing::{Folder, assert_says};

    fn failure(files: &[(&str, &str)]) -> String {
        let folder = Folder::with(files);
        let builder = Builder::new().in_dir(&folder.0).out_dir(folder.0.join("out"));
        builder.warnings_as_errors(true).process().unwrap_err().to_string()
    }

    #[test]
    fn reports_each_mistake_once() {
        let message = failure(&[
            ("a.marpa", r#"include "sub/part.marpa"; s = t;"#),
            ("sub/part.marpa", "t = s? gone;"),
            ("b.marpa", "s = ; spare = ;"),
        ]);
        assert_says(&message, &["named `gone`", "error: rule `spare` is never used"]);
        assert_eq!(message.matches("error:").count(), 2, "{message}");
    }

    #[test]
    fn refuses_two_grammars_with_one_output() {
        let message = failure(&[("a.marpa", "s = ;"), ("a.abnf", "s = \"a\"")]);
        assert_says(&message, &["a.abnf", "a.marpa", "both compile to"]);
    }
}
