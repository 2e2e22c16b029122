//! Reads and compiles the grammar of a question. The last one is kept, so that typing in the input
//! costs only a parse.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::SystemTime;

use marpa_build::internal::{Origin, Origins};
use marpa_build::{Error, Grammar, Parser};
use marpa_runtime::Limits;

use super::documents::NamedFiles;
use super::offsets::Offsets;
use super::problem::{GrammarPlaces, Problem};
use super::question::{Question, Source};
use crate::grammar::ReadingOptions;

const NO_INCLUDES: &str =
    "only a grammar that is named on the command line can include files in the playground";

pub struct Workshop {
    pub named: Option<NamedFiles>,
    limits: Limits,
    last: Mutex<Option<Arc<Loaded>>>,
}

/// A grammar without mistakes, and a rule to start from.
pub struct Loaded {
    pub grammar: Grammar,
    pub start: Option<String>,
    source: Source,
    text: String,
    path: PathBuf,
    /// The other files that were read, each as it was then.
    stamps: Vec<(PathBuf, Stamp)>,
    limits: Limits,
    parser: OnceLock<Result<Parser, Error>>,
}

/// The length of a file and the time of its last change.
type Stamp = Option<(u64, SystemTime)>;

impl Workshop {
    pub fn new(named: Option<NamedFiles>, limits: Limits) -> Self {
        Self { named, limits, last: Mutex::new(None) }
    }

    pub fn load(&self, question: &Question) -> Result<Arc<Loaded>, Vec<Problem>> {
        let last = self.last().clone();
        if let Some(last) = last.filter(|last| last.serves(question)) {
            return Ok(last);
        }
        let Question { source, grammar: text, start, .. } = question;
        let without_file = |name| (Path::new(name), read_alone(Path::new(name), text));
        let (path, grammar) = match (source, &self.named) {
            (Source::File, Some(named)) => (named.grammar.as_path(), named.read_grammar(text)),
            (Source::File, None) => {
                return Err(vec![Problem::plain("the command line names no grammar")]);
            }
            (Source::Marpa, _) => without_file("grammar.marpa"),
            (Source::Abnf, _) => without_file("grammar.abnf"),
        };
        let grammar = grammar.map_err(|error| places(path, text).errors(&error))?;
        let others = grammar.files().into_iter().filter(|file| file != path);
        let loaded = Arc::new(Loaded {
            stamps: others.map(|file| (file.clone(), stamp(&file))).collect(),
            grammar,
            start: start.clone(),
            source: *source,
            text: text.clone(),
            path: path.to_owned(),
            limits: self.limits,
            parser: OnceLock::new(),
        });
        *self.last() = Some(Arc::clone(&loaded));
        Ok(loaded)
    }

    fn last(&self) -> MutexGuard<'_, Option<Arc<Loaded>>> {
        self.last.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loaded {
    pub fn places(&self) -> GrammarPlaces<'_> {
        places(&self.path, &self.text)
    }

    /// The parser, which is compiled when it is first needed.
    pub fn parser(&self) -> Result<&Parser, Vec<Problem>> {
        let compile = || {
            self.grammar.check_without_rust()?;
            let compiled = self.grammar.compile_with(self.start.as_deref(), 0)?;
            Ok(Parser::new(compiled).with_limits(self.limits))
        };
        self.parser.get_or_init(compile).as_ref().map_err(|error| self.places().errors(error))
    }

    /// The warnings about the parts that need Rust code, which no parse here can call.
    pub fn rust_warnings(&self) -> Vec<Problem> {
        self.places().warnings(&self.grammar.check_without_rust().unwrap_or_default())
    }

    fn serves(&self, question: &Question) -> bool {
        (self.source, &self.start, &self.text)
            == (question.source, &question.start, &question.grammar)
            && self.stamps.iter().all(|(file, then)| stamp(file) == *then)
    }
}

/// Reads a grammar that has no file, and so no folder to include from.
fn read_alone(name: &Path, text: &str) -> Result<Grammar, Error> {
    let origin = |path: &Path| match path == name {
        true => Origin::Text(text.to_owned()),
        false => Origin::Refused(NO_INCLUDES.to_owned()),
    };
    ReadingOptions::default().read(name, Origins(&origin))
}

fn places<'a>(path: &'a Path, text: &str) -> GrammarPlaces<'a> {
    GrammarPlaces { path, offsets: Offsets::of_grammar(text) }
}

fn stamp(file: &Path) -> Stamp {
    let metadata = file.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}
