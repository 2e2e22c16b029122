//! What the unit tests share: files on disk, and a resolved grammar written as one line.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::resolve::{Alternative, Grammar, Label, Term};

/// A temporary folder that is removed when dropped.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name =
            format!("marpa-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let folder = std::env::temp_dir().join(name);
        for (name, text) in files {
            let path = folder.join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        Self(folder)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // A folder left behind is no reason to fail a test.
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

/// Reads the first of `files`, which may include the others.
pub fn read(files: &[(&str, &str)]) -> Result<crate::Grammar, crate::Error> {
    crate::Grammar::from_file(Folder::with(files).0.join(files[0].0))
}

#[track_caller]
pub fn assert_says(message: &str, words: &[&str]) {
    for word in words {
        assert!(message.contains(word), "no {word:?} in:\n{message}");
    }
}

/// Asserts that the grammar is refused with exactly one message, which has all the `words`.
#[track_caller]
pub fn assert_one_mistake(files: &[(&str, &str)], words: &[&str]) -> crate::Error {
    let Err(error) = read(files) else { panic!("accepted: {files:?}") };
    let message = error.to_string();
    assert_eq!(message.lines().filter(|line| line.starts_with("error")).count(), 1, "{message}");
    assert_says(&message, words);
    error
}

pub fn one_line(grammar: &Grammar) -> String {
    let rules = grammar.rules.iter().map(|(id, rule)| {
        let public = if grammar.entries.contains(&id) { "pub " } else { "" };
        let text = if rule.is_text { "#[text] " } else { "" };
        let body = alternatives(grammar, &rule.alternatives);
        format!("{text}{public}{} = {body};", grammar.rule_text(id))
    });
    rules.collect::<Vec<_>>().join(" ")
}

fn alternatives(grammar: &Grammar, all: &[Alternative]) -> String {
    let mut words = Vec::new();
    for (index, alternative) in all.iter().enumerate() {
        if index > 0 {
            words
                .push(if alternative.level > all[index - 1].level { "||" } else { "|" }.to_owned());
        }
        words.extend((alternative.rank != 0).then(|| format!("#[rank({})]", alternative.rank)));
        words.extend(alternative.weight.map(|weight| format!("#[weight({weight})]")));
        words.extend(alternative.items.iter().map(|item| match &item.label {
            Label::None => term(grammar, &item.term),
            Label::Named(label) => format!("{label}:{}", term(grammar, &item.term)),
            Label::Dropped => format!("_:{}", term(grammar, &item.term)),
        }));
        if let Some(action) = &alternative.action {
            words.push(format!("=>{} {}", if action.can_fail { "?" } else { "" }, action.name));
        }
    }
    words.join(" ")
}

fn term(grammar: &Grammar, shown: &Term) -> String {
    match shown {
        Term::Rule(id) => grammar.rule_text(*id),
        Term::Token(id) | Term::Literal(id) => grammar.tokens[*id].name.clone(),
        Term::Span | Term::Level(..) | Term::Condition(_) => grammar.term_text(shown),
        Term::Group(all) => format!("({})", alternatives(grammar, all)),
        Term::Optional(inner) => format!("{}?", term(grammar, inner)),
        Term::Repeat(repeat) => {
            let max = repeat.max.map(|max| max.to_string()).unwrap_or_default();
            let operator = if repeat.may_trail { "%%" } else { "%" };
            let separator = repeat.separator.as_ref().map(|one| term(grammar, one));
            let separator = separator.map(|one| format!(" {operator} {one}")).unwrap_or_default();
            format!("{}{{{},{max}}}{separator}", term(grammar, &repeat.term), repeat.min)
        }
    }
}
