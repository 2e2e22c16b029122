//! The answer to an edit: the problems of both texts, and the tree or two readings.
//!
//! It is one line of JSON, padded to a multiple of four bytes, and then the rows of the trees.

use marpa_runtime::__private::Parser;
use marpa_runtime::{Error, ErrorKind, Forest, Span, Tree};
use serde::Serialize;

use super::Answer;
use super::input::Input;
use super::rows::{self, Label, Labels, MOST_ROWS};
use crate::playground::problem::{MOST_PROBLEMS, Problem, Remark};
use crate::playground::question::Question;
use crate::playground::workshop::Loaded;

/// A longer input gets only its first syntax error. Recovery searches at each error, and the text
/// may be in another language altogether.
const RECOVERED_BYTES: usize = 10_000;
/// A count with more digits is rounded.
const EXACT_DIGITS: usize = 18;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Heading<'g> {
    /// The rules to start from, the default first.
    rules: Vec<&'g str>,
    grammar_problems: Vec<Problem>,
    input_problems: Vec<Problem>,
    verdict: Verdict,
    /// The number of readings, if they were counted.
    count: Option<String>,
    labels: Vec<Label>,
    /// The number of rows of each tree.
    tree_sizes: Vec<usize>,
    is_cut_short: bool,
}

#[derive(Clone, Copy, Default, Serialize)]
#[serde(rename_all = "lowercase")]
enum Verdict {
    /// The grammar has no parser, or a limit was passed.
    #[default]
    None,
    Accepted,
    Ambiguous,
    Rejected,
}

pub fn answer(loaded: &Loaded, question: &Question) -> Answer {
    let mut heading = Heading { rules: loaded.grammar.start_names(), ..Heading::default() };
    let mut trees = Vec::new();
    match (loaded.parser(), Input::new(&loaded.grammar, &question.input)) {
        (Err(errors), _) => heading.grammar_problems = errors,
        (_, Err(errors)) => (heading.verdict, heading.input_problems) = (Verdict::Rejected, errors),
        (Ok(parser), Ok(input)) => {
            let mut labels = Labels::default();
            for tree in heading.parse(parser.runtime(), &input, question.compares_readings) {
                trees.push(rows::rows(&tree, &mut labels, &input.offsets));
            }
            heading.labels = labels.all;
        }
    }
    heading.grammar_problems.extend(loaded.places().warnings(&loaded.grammar.warnings()));
    heading.grammar_problems.extend(loaded.rust_warnings());
    if let [first, second] = &mut trees[..] {
        rows::mark_differences(first, second);
    }
    heading.tree_sizes = trees.iter().map(Vec::len).collect();
    heading.is_cut_short = heading.tree_sizes.contains(&MOST_ROWS);

    let mut body = Answer::json(&heading).body;
    body.resize((body.len() + 1).next_multiple_of(4) - 1, b' ');
    body.push(b'\n');
    trees.iter().flatten().for_each(|row| row.write(&mut body));
    Answer { media_type: "application/octet-stream", body }
}

impl Heading<'_> {
    /// Notes the verdict and the problems, and returns the trees to show.
    fn parse<'i>(
        &mut self,
        parser: Parser<'i>,
        input: &'i Input<'_>,
        compares_readings: bool,
    ) -> Vec<Tree<'i>> {
        let error = match parser.tree(input.content()) {
            Ok(tree) => {
                self.verdict = Verdict::Accepted;
                let readings = compares_readings.then(|| self.compare(parser, input, None));
                return readings.filter(|trees| !trees.is_empty()).unwrap_or_else(|| vec![tree]);
            }
            Err(error) => error,
        };
        self.input_problems.push(input.problem(&error));
        match error.kind() {
            ErrorKind::Ambiguity(_) => {
                self.verdict = Verdict::Ambiguous;
                self.compare(parser, input, Some(error.span()))
            }
            ErrorKind::Syntax(_) => {
                self.verdict = Verdict::Rejected;
                self.recover(parser, input).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }

    /// Lists every syntax error, and returns the tree of the repaired input.
    fn recover<'i>(&mut self, parser: Parser<'i>, input: &'i Input<'_>) -> Option<Tree<'i>> {
        let text = Some(input.content()).filter(|text| text.len() <= RECOVERED_BYTES)?;
        let recovered = parser.recover(text).ok().filter(|it| !it.errors.is_empty())?;
        self.input_problems.clear();
        for repaired in recovered.errors.iter().take(MOST_PROBLEMS) {
            let mut problem = input.problem(repaired.error());
            problem.notes.push(Remark::plain(format!("repair: {}", repaired.repair())));
            self.input_problems.push(problem);
        }
        Some(recovered.value)
    }

    /// Counts the readings, and returns the first two.
    fn compare<'i>(
        &mut self,
        parser: Parser<'i>,
        input: &'i Input<'_>,
        ambiguous: Option<Span>,
    ) -> Vec<Tree<'i>> {
        let trees = parser.forest(input.content()).and_then(|forest| {
            self.count = Some(rounded(forest.try_count()?.to_string()));
            two_readings(&forest, ambiguous)
        });
        trees.unwrap_or_else(|error| {
            self.input_problems.push(input.problem(&error));
            Vec::new()
        })
    }
}

/// The preferred reading and another. If it can, the other differs in the span that the message
/// calls `ambiguous`, so that the marks in the input and in the trees agree.
fn two_readings<'i>(forest: &Forest<'i>, ambiguous: Option<Span>) -> Result<Vec<Tree<'i>>, Error> {
    let mut readings = forest.readings();
    let first = readings.next();
    let mut wanted = ambiguous;
    let other =
        forest.choose(|node| usize::from(wanted.take_if(|it| *it == node.span()).is_some()));
    let second = if wanted == ambiguous { readings.next() } else { Some(other) };
    first.iter().chain(&second).map(|reading| reading.try_tree()).collect()
}

fn rounded(count: String) -> String {
    match count.len() {
        ..=EXACT_DIGITS => count,
        digits => format!("about {}.{} × 10^{}", &count[..1], &count[1..3], digits - 1),
    }
}
