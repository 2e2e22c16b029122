//! The same rules, spelled in other ways.

use std::path::Path;
use std::{fs, process};

use super::pair::{Pairs, Side};
use super::{notation, subjects};
use crate::languages::conflicts;
use crate::options::Options;
use crate::release::export;
use crate::release::table::Comparison;
use crate::targets::{Bound, Targets};
use crate::worker::Work;
use crate::{Fallible, files};

/// Its characters tie with Java's names, numbers, marks and white space.
const UNUSED_ABNF: &str = "one = 1*(ALPHA / DIGIT / WSP / VCHAR) CRLF\n";

pub fn run(options: &Options, comparison: &Comparison, targets: &mut Targets) -> Fallible<()> {
    let folder = export::target_folder()?.join(format!("spellings-{}", process::id()));
    fs::create_dir(&folder)?;
    let pairs = &mut Pairs::new("Other spellings of a grammar", comparison, targets);
    let outcome = with_unused_include(options, &folder, pairs)
        .and_then(|()| in_notation(options, &folder, pairs));
    fs::remove_dir_all(folder)?;
    outcome
}

fn with_unused_include(options: &Options, folder: &Path, pairs: &mut Pairs<'_>) -> Fallible<()> {
    let language = &conflicts::JAVA;
    let Some(java) = subjects::with_conflicts(language, options.java_files.as_deref())? else {
        return Ok(());
    };
    let grammar = &folder.join("including.marpa");
    fs::write(folder.join("one.abnf"), UNUSED_ABNF)?;
    fs::write(grammar, files::read(language.grammar())? + "include \"one.abnf\";\n")?;
    for method in ["check", "tree"] {
        let (work, plain) =
            (Work::Loaded { method, grammar, start: language.start }, java.side(method));
        let title = format!("{}, {method} with an unused include: time ÷ without", java.name);
        pairs.judge(&title, [Side { work, ..plain }, plain], Bound::AtMost(1.3));
    }
    Ok(())
}

fn in_notation(options: &Options, folder: &Path, pairs: &mut Pairs<'_>) -> Fallible<()> {
    let grammar = &folder.join("notation.marpa");
    for standard in subjects::standards(options)? {
        let (abnf, start) = standard.grammar.as_ref().expect("a standard has a file");
        let (rules, start) = (notation::rules(&files::read(abnf)?)?, notation::name(start));
        for (spelling, end) in [("in the notation", ""), ("in the notation with `@end`", "@end")] {
            fs::write(
                grammar,
                format!("#![ambiguity(first)]\npub root = {start} {end};\n{rules}"),
            )?;
            for method in ["check", "tree"] {
                let (work, plain) =
                    (Work::Loaded { method, grammar, start: "root" }, standard.side(method));
                let title = format!("{}, {method} {spelling}: time ÷ ABNF", standard.name);
                pairs.judge(&title, [Side { work, ..plain }, plain], Bound::AtMost(1.5));
            }
        }
    }
    Ok(())
}
