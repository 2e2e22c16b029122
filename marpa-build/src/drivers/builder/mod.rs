//! Compiles grammar files from a build script.

mod ledger;

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, io};

use self::ledger::Ledger;
use super::grammar::Grammar;
use super::manifest;
use crate::emit::RuntimeName;
use crate::source::{Diagnostic, Error, Origins, Severity, canonical};

const GRAMMAR_EXTENSIONS: [&str; 2] = ["marpa", "abnf"];

/// The grammar file behind each output that this process has written. A build script may make several
/// calls, with several builders, and those must not overwrite each other's work.
static CLAIMED: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

/// Compiles every grammar file under `src/` to the same relative path under `OUT_DIR`.
///
/// It compiles only those that have changed, and removes the output of any that is gone.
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

    /// Compiles one file, which may also be the text of an RFC. If it lies outside the input folder,
    /// only its name goes into the output's. Two files with one output are an error.
    pub fn process_file(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.compile_all(vec![path.as_ref().to_owned()])
    }

    fn compile_all(&self, paths: Vec<PathBuf>) -> Result<(), Error> {
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir.ok_or_else(|| {
            Error::plain("OUT_DIR is not set: call this from build.rs, or set `out_dir`".into())
        })?;
        // The lock also keeps the threads of one build script from each other's ledger.
        let mut claimed = CLAIMED.lock().unwrap_or_else(PoisonError::into_inner);
        let mut outputs = Outputs {
            ledger: Ledger::open(&out_dir, self.out_dir.is_none())?,
            runtime: runtime_name(),
        };
        let inputs: Vec<_> = paths.into_iter().map(Input::read).collect();
        let mut by_name: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for input in &inputs {
            by_name.entry(self.output_name(&input.path)).or_default().push(input);
        }
        let mut errors = Vec::new();
        for (name, candidates) in &by_name {
            // `uri.marpa` and `uri.abnf` have the same output. That is no clash if one includes the
            // other: only the including file is compiled.
            let all = || candidates.iter().copied();
            let mut candidates = all().filter(|one| !one.is_included_by(all()));
            let Some(input) = candidates.next() else { continue };
            let output = absolute(&out_dir.join(name));
            let earlier =
                claimed.get(&output).filter(|it| it.exists() && !input.files.contains(*it));
            let outcome = match (earlier, candidates.next()) {
                (_, Some(second)) => Err(clash(&input.path, &second.path, &output)),
                (Some(earlier), None) => Err(clash(earlier, &input.path, &output)),
                (None, None) => {
                    claimed.insert(output, input.canonical_path.clone());
                    match input.is_included_by(&inputs) {
                        true => outputs.write_included(input, name),
                        false => {
                            self.report_warnings(input).and_then(|()| outputs.write(input, name))
                        }
                    }
                }
            };
            errors.extend(outcome.err());
        }
        errors.extend(outputs.ledger.save().err());
        errors.into_iter().reduce(Error::join).map_or(Ok(()), Err)
    }

    /// The path of the output below its folder. It is the same however the path of `input` is spelled.
    fn output_name(&self, input: &Path) -> PathBuf {
        let name = Path::new(input.file_name().unwrap_or(input.as_os_str()));
        let input = absolute(input);
        let as_written = input.strip_prefix(absolute(&self.in_dir)).ok();
        let as_written =
            as_written.filter(|it| it.components().all(|it| it != Component::ParentDir));
        let real = canonical(input.parent().unwrap_or(&input)).join(name);
        let inside = as_written.or_else(|| real.strip_prefix(canonical(&self.in_dir)).ok());
        inside.unwrap_or(name).with_extension("rs")
    }

    /// Prints the warnings of `input` for Cargo, or fails with its mistakes.
    fn report_warnings(&self, input: &Input) -> Result<(), Error> {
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
        Ok(())
    }
}

/// The runtime's name in the crate that is being built.
fn runtime_name() -> RuntimeName {
    let Some(folder) = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from) else {
        return RuntimeName::default();
    };
    rerun_if_changed(&folder.join("Cargo.toml"));
    manifest::runtime_name(&folder)
}

/// Writes Rust files into one folder.
struct Outputs {
    ledger: Ledger,
    runtime: RuntimeName,
}

impl Outputs {
    /// Compiles `input` to the file `name`, unless that was made from the same texts.
    fn write(&mut self, input: &Input, name: &Path) -> Result<(), Error> {
        let grammar = input.grammar.as_ref().map_err(Error::clone)?;
        let mut hasher = DefaultHasher::new();
        self.runtime.hash(&mut hasher);
        grammar.sources.files().for_each(|file| (&file.name, &file.text).hash(&mut hasher));
        let fingerprint = Some(hasher.finish());
        if self.ledger.is_current(name, fingerprint) {
            return Ok(());
        }
        self.ledger.write(name, &input.path, fingerprint, &grammar.to_rust_for(&self.runtime)?)
    }

    /// Compiles a file that another grammar includes. If it is no grammar on its own, the output is a
    /// `compile_error!`, and any mistakes in it are reported with the grammar that includes it.
    fn write_included(&mut self, included: &Input, name: &Path) -> Result<(), Error> {
        self.write(included, name).or_else(|_| {
            let message =
                format!("`{}` is a grammar only where it is included", included.path.display());
            let rust = format!("::core::compile_error!({message:?});\n");
            self.ledger.write(name, &included.path, None, &rust)
        })
    }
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
        let grammar = Grammar::from_files(&path, &[], &[], false, Origins::default());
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

/// `path` from the root and without `.`, or as it is if the current folder is unknown.
fn absolute(path: &Path) -> PathBuf {
    let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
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
    fn compiles_only_what_has_changed_and_removes_what_is_gone() {
        let folder = Folder::with(&[
            ("in/a.marpa", r#"include "../part.marpa"; s = t;"#),
            ("in/b.marpa", "s = ;"),
            ("part.marpa", "t = ;"),
            ("out/other.rs", "not ours"),
        ]);
        let path = |name| folder.0.join(name);
        let read = |name| std::fs::read_to_string(path(name)).ok();
        let builder = Builder::new().in_dir(path("in")).out_dir(path("out"));
        builder.process().unwrap();
        // A grammar that is compiled again loses this mark.
        for name in ["out/a.rs", "out/b.rs"] {
            std::fs::write(path(name), "mark").unwrap();
        }
        std::fs::write(path("part.marpa"), r#"t = "x";"#).unwrap();
        builder.process().unwrap();
        assert_says(&read("out/a.rs").unwrap(), &["SParser"]);
        assert_eq!(read("out/b.rs").unwrap(), "mark");

        std::fs::rename(path("in/b.marpa"), path("in/c.marpa")).unwrap();
        std::fs::remove_file(path("out/a.rs")).unwrap();
        builder.process().unwrap();
        let names = ["out/a.rs", "out/b.rs", "out/c.rs", "out/other.rs"];
        assert_eq!(names.map(|name| read(name).is_some()), [true, false, true, true]);
    }

    #[test]
    fn no_spelling_of_a_path_overwrites_another_output() {
        let files = ["in/a/x.marpa", "in/b/x.marpa", "in/x.marpa", "elsewhere/x.marpa"];
        let folder = Folder::with(&files.map(|name| (name, "s = ;")));
        let builder = Builder::new().in_dir(folder.0.join("in")).out_dir(folder.0.join("out"));
        for spelling in
            ["./in/a/x.marpa", "elsewhere/../in/b/x.marpa", "in/x.marpa", "in/a/../x.marpa"]
        {
            builder.process_file(folder.0.join(spelling)).unwrap();
        }
        assert!(
            ["a/x.rs", "b/x.rs", "x.rs"].iter().all(|it| folder.0.join("out").join(it).exists())
        );
        let error = builder.process_file(folder.0.join("in/../elsewhere/x.marpa")).unwrap_err();
        assert_says(&error.to_string(), &["elsewhere", "both compile to"]);
    }

    #[test]
    fn refuses_two_grammars_with_one_output() {
        let message = failure(&[("a.marpa", "s = ;"), ("a.abnf", "s = \"a\"")]);
        assert_says(&message, &["a.abnf", "a.marpa", "both compile to"]);
    }
}
