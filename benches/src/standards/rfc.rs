//! The whole text of an RFC as a grammar: what it costs to load, and to take a URI apart with it.

use std::hint::black_box;
use std::path::Path;
use std::time::Duration;
use std::{fs, process};

use marpa_build::Grammar;
use marpa_build::internal::Origins;

use super::corpus;
use crate::race::best_times;
use crate::release::export;
use crate::targets::{Bound, Targets};
use crate::{Fallible, files};

const SIP_START: &str = "SIP-message";
/// The text misspells one rule that a message needs, and leaves another to a second RFC.
const SIP_PATCH: &str = "digest-uri-value = Request-URI\ntelephone-subscriber = user\n";
const URI_PARTS: [&str; 5] = ["scheme", "host", "port", "path-abempty", "query"];

pub fn run(corpus: &Path, targets: &mut Targets) -> Fallible<()> {
    let folder = export::target_folder()?.join(format!("rfc-texts-{}", process::id()));
    fs::create_dir(&folder)?;
    let outcome = load_sip(&corpus.join("rfc/rfc3261.txt"), &folder, targets);
    fs::remove_dir_all(folder)?;
    outcome?;
    take_uris_apart(corpus, targets)
}

fn load_sip(whole: &Path, folder: &Path, targets: &mut Targets) -> Fallible<()> {
    let write =
        |name: &str, text: String| fs::write(folder.join(name), text).map(|()| folder.join(name));
    let text = files::read(whole)?;
    let patches = [write("patch.abnf", SIP_PATCH.to_owned())?];
    let patched = |path: &Path| Grammar::from_files(path, &[], &patches, false, Origins::default());
    let plain = write("plain.abnf", patched(whole)?.to_abnf(Some(SIP_START))?.0)?;
    let longer = write("longer.txt", text.repeat(10))?;
    let without_rules = text.replace('=', "is");
    let longer_prose = write("longer-prose.txt", without_rules.repeat(10))?;
    let prose = write("prose.txt", without_rules)?;

    let load = |grammar: Result<Grammar, _>| {
        drop(grammar.and_then(|it| it.parser(SIP_START)).expect("SIP's rules"))
    };
    let read = |path: &Path| drop(patched(path).expect("SIP's rules"));
    let refuse = |path: &Path| drop(Grammar::from_file(path).expect_err("a text with no rules"));
    println!("### Loading RFC 3261\n\n| Work | ms |\n|---|--:|");
    let times = print_best(
        &[
            ("Its plain rules to a parser", &|| load(Grammar::from_file(&plain))),
            ("Its text to a parser", &|| load(patched(whole))),
            ("Reading its text", &|| read(whole)),
            ("Reading ten copies of it", &|| read(&longer)),
            ("Refusing it with no rules left", &|| refuse(&prose)),
            ("Refusing ten copies of that", &|| refuse(&longer_prose)),
        ],
        Duration::from_millis(1),
    );
    targets.add(
        "RFC 3261 to a parser: time ÷ its plain rules",
        Some(times[1] / times[0]),
        Bound::Below(3.0),
    );
    targets.add(
        "RFC 3261: time for 10 times the text",
        Some(times[3] / times[2]),
        Bound::AtMost(12.0),
    );
    targets.add(
        "A text with no rules: time for 10 times as much",
        Some(times[5] / times[4]),
        Bound::AtMost(12.0),
    );
    Ok(())
}

fn take_uris_apart(corpus: &Path, targets: &mut Targets) -> Fallible<()> {
    let parser = Grammar::from_file(corpus.join("rfc/rfc3986.txt"))?.parser("URI")?;
    let text = files::read(&corpus::line_grammar(corpus, "uri").with_extension("txt"))?;
    let uris: Vec<_> = text.lines().collect();
    for uri in &uris {
        let tree = parser.parts(uri, &URI_PARTS)?;
        let host = tree.root().children().find(|part| part.name() == "host").map(|it| it.text());
        let theirs = fluent_uri::Uri::parse(*uri)?.authority().map(|it| it.host());
        assert_eq!(host, theirs, "fluent-uri disagrees on {uri}");
    }
    let each =
        |work: fn(&marpa_build::Parser, &str)| uris.iter().for_each(|uri| work(&parser, uri));
    println!("### The parts of {} URIs\n\n| Parser | ns a URI |\n|---|--:|", uris.len());
    let times = print_best(
        &[
            ("Marpa, `check`", &|| each(|parser, uri| drop(black_box(parser.check(uri))))),
            ("Marpa, `parts`", &|| {
                each(|parser, uri| drop(black_box(parser.parts(uri, &URI_PARTS))))
            }),
            ("fluent-uri", &|| each(|_, uri| _ = black_box(fluent_uri::Uri::parse(uri)))),
            ("url", &|| each(|_, uri| drop(black_box(url::Url::parse(uri))))),
        ],
        Duration::from_nanos(uris.len() as u64),
    );
    targets.add("`parts` of a URI: time ÷ `check`", Some(times[1] / times[0]), Bound::AtMost(4.0));
    Ok(())
}

/// Prints a row for each of `runs`, and returns their best times in multiples of `unit`.
fn print_best(runs: &[(&str, &dyn Fn())], unit: Duration) -> Vec<f64> {
    let times = best_times(&runs.iter().map(|(_, run)| *run).collect::<Vec<_>>());
    let times: Vec<_> = times.iter().map(|time| time.div_duration_f64(unit)).collect();
    runs.iter().zip(&times).for_each(|((name, _), time)| println!("| {name} | {time:.1} |"));
    println!();
    times
}
