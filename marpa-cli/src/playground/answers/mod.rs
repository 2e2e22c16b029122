//! The questions that the page can ask, and their answers.

mod check;
mod input;
mod parse;
mod profile;
mod rows;

use serde::Serialize;
use serde_json::json;

use super::problem::Problem;
use super::question::Question;
use super::workshop::{Loaded, Workshop};
use crate::diagram_page::Page;

const SENTENCE_TOKENS: u32 = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Parse,
    Check,
    Profile,
    Diagrams,
    Sentence,
}

pub struct Answer {
    pub media_type: &'static str,
    pub body: Vec<u8>,
}

/// An answer, or the problems that leave the question without one.
type Outcome = Result<Answer, Vec<Problem>>;

impl Topic {
    pub fn at(path: &str) -> Option<Self> {
        Some(match path {
            "/parse" => Self::Parse,
            "/check" => Self::Check,
            "/profile" => Self::Profile,
            "/diagrams" => Self::Diagrams,
            "/sentence" => Self::Sentence,
            _ => return None,
        })
    }

    pub fn answer(self, workshop: &Workshop, question: &Question) -> Answer {
        let outcome = workshop.load(question).and_then(|loaded| match self {
            Self::Parse => Ok(parse::answer(&loaded, question)),
            Self::Check => check::answer(&loaded),
            Self::Profile => profile::answer(&loaded, &question.input),
            Self::Diagrams => Ok(diagrams(&loaded)),
            Self::Sentence => sentence(&loaded, question.seed),
        });
        outcome.unwrap_or_else(|errors| Answer::json(&json!({ "errors": errors })))
    }
}

impl Answer {
    pub fn json(value: &impl Serialize) -> Self {
        let body =
            serde_json::to_vec(value).expect("an answer has no map with other keys than text");
        Self { media_type: "application/json", body }
    }
}

fn diagrams(loaded: &Loaded) -> Answer {
    let page = Page::new(String::new(), loaded.grammar.outline());
    Answer::json(&json!({ "html": page.contents().to_string() }))
}

fn sentence(loaded: &Loaded, seed: u64) -> Outcome {
    let sentences = loaded.grammar.sentences(loaded.start.as_deref(), seed);
    let sentences = sentences.map_err(|error| loaded.places().errors(&error))?;
    match sentences.max_tokens(SENTENCE_TOKENS).next() {
        Some(sentence) => Ok(Answer::json(&json!({ "sentence": sentence }))),
        None => Err(vec![Problem::plain(crate::grammar::NO_SENTENCE)]),
    }
}
