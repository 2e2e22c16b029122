//! The worker's side of the pipe.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::io::{self, BufRead};
use std::path::Path;

use marpa_runtime::__private::Parser;
use marpa_runtime::{Error, ErrorKind, Tree};

use crate::growth::scaling;
use crate::languages::{lua, python};
use crate::race::time;
use crate::{Fallible, ambiguous, arithmetic, heap, json, statements};

/// Serves the work that `arguments` name until standard input ends.
pub fn run(arguments: &[String]) -> Fallible<()> {
    match arguments {
        [name] => generated(name),
        [method, name] if name == "lua" => serve_method(lua::PARSER, method),
        [method, grammar, start] => serve_method(load(Path::new(grammar), start)?, method),
        _ => Err("a worker needs a name, or a method, a grammar and a start rule".into()),
    }
}

fn generated(name: &str) -> Fallible<()> {
    match name {
        "json" => serve_infallible(json::ours::parse),
        "json-chart" => serve_infallible(json::ours::parse_on_chart),
        "json-forest" => serve_infallible(json::ours::build_forest),
        "arithmetic" => serve_infallible(arithmetic::ours::parse),
        "arithmetic-chart" => serve_infallible(arithmetic::ours::parse_on_chart),
        "arithmetic-forest" => serve_infallible(arithmetic::ours::build_forest),
        "statements" => serve_infallible(statements::ours::parse),
        "statements-chart" => serve_infallible(statements::ours::parse_on_chart),
        "ambiguous-check" => serve_infallible(ambiguous::ours::check),
        "ambiguous-count" => serve_infallible(ambiguous::ours::count),
        "python" => serve(|text| python::tree(text).map(HashedTree)),
        _ => scaling::case(name).and_then(|case| serve_infallible(|text| case.run(text))),
    }
}

/// Trees borrow from the tables, so those are kept until the process ends.
pub fn load(grammar: &Path, start: &str) -> Fallible<Parser<'static>> {
    let compiled = marpa_build::Grammar::from_file(grammar)?.compile(Some(start))?;
    Ok(Parser::new(Box::leak(Box::new(Box::leak(Box::new(compiled)).tables())), 0))
}

fn serve_method(parser: Parser<'static>, method: &str) -> Fallible<()> {
    #[cfg(feature = "unreleased")]
    let (method, parser) = {
        let (method, policy) = crate::machines::tricks::policy_of(method);
        (method, parser.with_policy(policy))
    };
    match method.split(' ').collect::<Vec<_>>()[..] {
        ["check"] => serve(|text| parser.check(text)),
        ["tree"] => serve(|text| parser.tree(text).map(HashedTree)),
        ["parts", ref rules @ ..] => serve(|text| parser.parts(text, rules).map(HashedTree)),
        ["failing", "check"] => serve(|text| syntax_error_offset(parser.check(text))),
        ["failing", "tree"] => serve(|text| syntax_error_offset(parser.tree(text))),
        // A text that is cut short may have no prefix in the language.
        ["prefix"] => serve(|text| match parser.prefix(text) {
            Ok(prefix) => Ok(prefix.len()),
            failure => syntax_error_offset(failure),
        }),
        ["recover"] => {
            serve(|text| parser.recover(text).map(|it| (it.errors.len(), HashedTree(it.value))))
        }
        _ => Err(format!("there is no method `{method}`").into()),
    }
}

/// Turns the syntax error of a bad input into the expected result. Any other error stays one.
fn syntax_error_offset<V>(outcome: Result<V, Error>) -> Result<usize, Error> {
    match outcome {
        Ok(_) => panic!("a bad input was accepted"),
        Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => Ok(error.span().start),
        Err(error) => Err(error),
    }
}

struct HashedTree<'i>(Tree<'i>);

impl Hash for HashedTree<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for node in self.0.root().descendants() {
            (node.name(), node.span().start, node.span().end).hash(hasher);
        }
    }
}

fn serve_infallible<V: Hash>(work: impl Fn(&'static str) -> V) -> Fallible<()> {
    serve(|text| Ok(work(text)))
}

fn serve<V: Hash>(work: impl Fn(&'static str) -> Result<V, Error>) -> Fallible<()> {
    let mut input = io::stdin().lock();
    let mut texts = Vec::new();
    loop {
        let answer = match read_line(&mut input)?.as_str() {
            "" => return Ok(()),
            "time" => time_run(&texts, &work),
            "inspect" => inspect_run(&texts, &work),
            request => {
                let count = request.strip_prefix("load ").ok_or("an unknown request")?.parse()?;
                texts =
                    (0..count).map(|_: usize| read_text(&mut input)).collect::<Fallible<_>>()?;
                Ok("ok".to_owned())
            }
        };
        match answer {
            Ok(line) => println!("{line}"),
            // What follows a semicolon is advice to the user.
            Err(error) => {
                let message = error.kind().to_string();
                println!("failed {}", message.split([';', '\n']).next().unwrap_or_default());
            }
        }
    }
}

/// Each result is freed before the next text is read. Freeing the last one is not timed.
fn time_run<V>(
    texts: &[&'static str],
    work: impl Fn(&'static str) -> Result<V, Error>,
) -> Result<String, Error> {
    let (last, others) = texts.split_last().expect("a text was loaded");
    let mut failure = None;
    let elapsed = time(|| {
        let others = others.iter().try_for_each(|text| black_box(work(text)).map(drop));
        others.and_then(|()| work(last)).map_err(|error| failure = Some(error))
    });
    failure.map_or_else(|| Ok(format!("ok {}", elapsed.as_nanos())), Err)
}

fn inspect_run<V: Hash>(
    texts: &[&'static str],
    work: impl Fn(&'static str) -> Result<V, Error>,
) -> Result<String, Error> {
    let mut hasher = DefaultHasher::new();
    let (outcome, peak_bytes) = heap::with_peak(|| {
        texts.iter().try_for_each(|text| work(text).map(|value| value.hash(&mut hasher)))
    });
    outcome.map(|()| format!("ok {} {peak_bytes}", hasher.finish()))
}

fn read_line(input: &mut impl BufRead) -> Fallible<String> {
    Ok(input.lines().next().transpose()?.unwrap_or_default())
}

/// The text is leaked, so that the type of a result that borrows from it has no lifetime.
fn read_text(input: &mut impl BufRead) -> Fallible<&'static str> {
    let mut bytes = vec![0; read_line(input)?.parse()?];
    input.read_exact(&mut bytes)?;
    Ok(String::from_utf8(bytes)?.leak())
}
