//! The real grammars and inputs that the options give.

use std::path::{Path, PathBuf};

use marpa_runtime::__private::Parser;

use super::pair::Side;
use crate::json::input::Document;
use crate::languages::{conflicts, lua, postgres, python};
use crate::options::Options;
use crate::standards::corpus::{self, Standard};
use crate::worker::{Work, serve};
use crate::{Fallible, files};

/// A grammar with some valid texts.
pub struct Subject {
    pub name: String,
    /// Its file and start rule. Lua has none, since its long strings need the example's Rust code.
    pub grammar: Option<(PathBuf, &'static str)>,
    pub texts: Vec<String>,
    /// Whether its plain rows are timed in a new process.
    pub is_cold: bool,
}

impl Subject {
    fn new(name: &str, grammar: &Path, start: &'static str, texts: Vec<String>) -> Self {
        let grammar = Some((grammar.to_owned(), start));
        Self { name: name.to_owned(), grammar, texts, is_cold: false }
    }

    pub fn side<'a>(&'a self, method: &'a str) -> Side<'a> {
        let work = match &self.grammar {
            Some((grammar, start)) => Work::Loaded { method, grammar, start },
            None => Work::Lua { method },
        };
        Side { work, texts: &self.texts, is_cold: self.is_cold }
    }

    pub fn parser(&self) -> Fallible<Parser<'static>> {
        self.grammar.as_ref().map_or(Ok(lua::PARSER), |(path, start)| serve::load(path, start))
    }
}

pub fn json(documents: &[Document]) -> Subject {
    let grammar = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src/json/ours.marpa"));
    Subject::new("JSON", grammar, "value", documents.iter().map(|it| it.text.clone()).collect())
}

pub fn lua(options: &Options) -> Fallible<Subject> {
    let texts = lua::inputs(options.lua_files.as_deref())?;
    Ok(Subject { name: "Lua".to_owned(), grammar: None, texts, is_cold: false })
}

pub fn python(options: &Options) -> Fallible<Subject> {
    let texts = python::inputs(options.python_files.as_deref())?;
    Ok(Subject::new("Python", Path::new(python::GRAMMAR), "file", texts))
}

pub fn with_conflicts(
    language: &conflicts::Standard,
    folder: Option<&Path>,
) -> Fallible<Option<Subject>> {
    let Some(folder) = folder else {
        eprintln!("leaving out {}: give a folder of its files", language.name);
        return Ok(None);
    };
    let (_, texts) = language.inputs(folder)?;
    let subject = Subject::new(language.name, language.grammar(), language.start, texts);
    Ok(Some(Subject { is_cold: true, ..subject }))
}

#[cfg_attr(not(feature = "unreleased"), allow(dead_code))]
pub fn postgres(options: &Options) -> Fallible<Option<Subject>> {
    let Some(grammar) = options.corpus.as_deref().map(postgres::grammar) else { return Ok(None) };
    let texts = vec![files::read(&grammar.with_file_name("statements.sql"))?];
    Ok(Some(Subject { is_cold: true, ..Subject::new("PostgreSQL", &grammar, "statements", texts) }))
}

pub fn standards(options: &Options) -> Fallible<Vec<Subject>> {
    let Some(folder) = &options.corpus else {
        eprintln!("leaving out the standards' grammars: give --corpus their folder");
        return Ok(Vec::new());
    };
    let subject = |it: Standard| Subject::new(&it.title, &it.grammar, it.start, vec![it.text]);
    Ok(corpus::load(folder)?.into_iter().map(subject).collect())
}
