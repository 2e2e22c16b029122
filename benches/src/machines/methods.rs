//! `prefix` against `check`, and `recover` of one error against `tree`.

use marpa_runtime::__private::Parser;

use super::pair::{Pairs, Side};
use super::subjects::{self, Subject};
use crate::Fallible;
use crate::json::input::Document;
use crate::languages::conflicts;
use crate::options::Options;
use crate::release::table::Comparison;
use crate::standards::corpus;
use crate::targets::{Bound, Targets};

/// No token of these grammars begins so.
const JUNK: &str = "\u{1} and more";

pub fn run(
    options: &Options,
    documents: &[Document],
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<()> {
    let mut all =
        vec![subjects::json(documents), subjects::lua(options)?, subjects::python(options)?];
    all.extend(subjects::with_conflicts(&conflicts::JAVA, options.java_files.as_deref())?);
    all.extend(
        subjects::standards(options)?.into_iter().filter(|it| it.name.starts_with(corpus::JSON)),
    );
    let mut pairs = Pairs::new("Other methods against a plain parse", comparison, targets);
    for subject in all {
        let parser = subject.parser()?;
        let (texts, with_error): (Vec<_>, Vec<_>) = (subject.texts.iter())
            .filter_map(|text| Some((text.clone(), without_one_token(parser, text)?)))
            .unzip();
        let with_junk: Vec<_> = texts.iter().map(|text| text.clone() + JUNK).collect();
        let cut: Vec<_> = texts.iter().map(|text| cut_short(text).to_owned()).collect();
        let subject = Subject { texts, is_cold: false, ..subject };
        for (method, input, texts, plain, most) in [
            ("prefix", "before junk", &with_junk, "check", 2.0),
            ("prefix", "of a text cut short", &cut, "check", 2.0),
            ("recover", "of one error", &with_error, "tree", 2.5),
        ] {
            let title = format!("{}, {method} {input}: time ÷ {plain}", subject.name);
            let sides = [Side { texts, ..subject.side(method) }, subject.side(plain)];
            pairs.judge(&title, sides, Bound::AtMost(most));
        }
    }
    Ok(())
}

/// `text` without its last hundredth, so that it is nearly as long as what it is timed against.
fn cut_short(text: &str) -> &str {
    &text[..text.floor_char_boundary(text.len() * 99 / 100)]
}

/// `text` without the first token of its second half that it cannot do without. Where a quote is a
/// token, it stays, since its loss would turn every later string inside out.
fn without_one_token(parser: Parser<'_>, text: &str) -> Option<String> {
    let tree = parser.tree(text).ok()?;
    let tokens = tree.root().descendants().filter(|node| node.is_token() && node.text() != "\"");
    let later = tokens.map(|token| token.span()).filter(|span| span.start >= text.len() / 2);
    let mut damaged = later.map(|span| [&text[..span.start], &text[span.end..]].concat());
    damaged.find(|damaged| parser.check(damaged).is_err())
}
