//! Hovering over a name: its definition, its docs and, for a rule, a shortest sentence.
//!
//! The sentence needs the grammar's tables, so a worker makes it, and the answer waits for that
//! only so long.

use std::collections::VecDeque;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use lsp_server::{RequestId, Response};
use marpa_build::internal::{Mark, Referent, Role};
use marpa_runtime::__private::Quoted;
use serde_json::{Value, json};

use super::protocol::{PositionParams, Range};
use super::server::Event;
use super::view::View;
use super::worker::{Demand, Worker};
use super::workspace::Workspace;

/// How long an answer waits for its sentence.
const PATIENCE: Duration = Duration::from_secs(3);
/// The most characters that are shown of a definition, and of a sentence.
const DEFINITION_CHARACTERS: usize = 4000;
const SENTENCE_CHARACTERS: usize = 400;

struct Hover {
    range: Range,
    markdown: String,
}

/// A request that waits for its sentence.
struct Waiting {
    id: RequestId,
    hover: Hover,
    deadline: Instant,
    _demand: Demand,
}

pub struct Hovers {
    waiting: VecDeque<Waiting>,
    worker: Worker,
    events: Sender<Event>,
}

impl Hovers {
    pub fn new(events: Sender<Event>) -> Self {
        Self { waiting: VecDeque::new(), worker: Worker::new("sentences"), events }
    }

    /// Returns the result, or `None` if the request now waits for a sentence.
    pub fn begin(
        &mut self,
        workspace: &Workspace,
        id: &RequestId,
        at: &PositionParams,
    ) -> Option<Value> {
        let Some(cursor) = workspace.cursor(at) else { return Some(Value::Null) };
        let Some((mark, referent)) = cursor.name() else { return Some(Value::Null) };
        let view = &cursor.view;
        let Some(markdown) = describe(view, referent) else { return Some(Value::Null) };
        let hover = Hover { range: view.range(mark.place), markdown };
        let Some(&Mark { place, role: Role::Rule, .. }) = view.definition(referent) else {
            return Some(hover.into_json());
        };
        let (documents, root) = (workspace.documents.clone(), view.root.clone());
        let (demand, events, request) = (Demand::default(), self.events.clone(), id.clone());
        self.worker.run(demand.ticket(), move |_| {
            let sentence = documents.grammar(&root).ok().and_then(|it| it.shortest_sentence(place));
            // Nobody listens once the server is on its way out.
            let _ = events.send(Event::Sentence(request, sentence));
        });
        let deadline = Instant::now() + PATIENCE;
        self.waiting.push_back(Waiting { id: id.clone(), hover, deadline, _demand: demand });
        None
    }

    /// The response to the request `id`, unless it has had one.
    pub fn finish(&mut self, id: &RequestId, sentence: Option<&str>) -> Option<Response> {
        let index = self.waiting.iter().position(|it| it.id == *id)?;
        let Waiting { id, mut hover, .. } = self.waiting.remove(index)?;
        match sentence {
            Some("") => hover.markdown += "\n\nIts shortest sentence is empty.",
            Some(sentence) => {
                let mut shown = shortened(sentence, SENTENCE_CHARACTERS);
                // Without quotes, controls and spaces at the ends could not be seen.
                if shown.contains(char::is_control) || shown.trim() != shown {
                    shown = Quoted(&shown).to_string();
                }
                hover.markdown +=
                    &format!("\n\nA shortest sentence:\n{}", code_block("text", &shown));
            }
            None => {}
        }
        Some(Response::new_ok(id, hover.into_json()))
    }

    /// When the oldest request must be answered.
    pub fn deadline(&self) -> Option<Instant> {
        self.waiting.front().map(|it| it.deadline)
    }

    /// The response to the oldest request, without a sentence.
    pub fn give_up(&mut self) -> Option<Response> {
        let id = self.waiting.front()?.id.clone();
        self.finish(&id, None)
    }
}

impl Hover {
    fn into_json(self) -> Value {
        json!({"range": self.range, "contents": {"kind": "markdown", "value": self.markdown}})
    }
}

fn describe(view: &View, referent: &Referent) -> Option<String> {
    if let Referent::Core(name, body) = referent {
        let rule = code_block("abnf", &format!("{name} = {body}"));
        return Some(format!("{rule}\n\nA core rule of ABNF (RFC 5234)."));
    }
    let name = view.definition(referent)?;
    let is_addition = |it: &&Mark| {
        it.role == Role::Addition
            && it.place != name.place
            && it.referent.as_ref() == Some(referent)
    };
    let heads = [name].into_iter().chain(view.index.marks.iter().filter(is_addition));
    let declarations = heads.filter_map(|head| view.declaration_before(head.place));
    let texts: Vec<_> = declarations.map(|it| without_blank_lines(view.text(it.place))).collect();
    let language = if view.index.files[name.place.source].is_abnf { "abnf" } else { "marpa" };
    let code = code_block(language, &shortened(&texts.join("\n"), DEFINITION_CHARACTERS));
    let words = match name.role {
        Role::Parameter => format!("`{}` is a parameter of this rule.", view.text(name.place)),
        Role::Level => format!("`{}` is a precedence level of this rule.", view.text(name.place)),
        _ => docs(view, name),
    };
    Some(format!("{code}\n\n{words}").trim_end().to_owned())
}

/// The doc comment of the definition that `name` stands in.
pub fn docs(view: &View, name: &Mark) -> String {
    let lines = view.declaration_before(name.place).into_iter().flat_map(|it| &it.docs);
    Vec::from_iter(lines.map(|line| line.strip_prefix(' ').unwrap_or(line))).join("\n")
}

/// The lines of `text` that hold anything, each ended by LF but the last.
fn without_blank_lines(text: &str) -> String {
    let lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    Vec::from_iter(lines).join("\n")
}

fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The fence is longer than any run of backticks in `code`, so that the user's text stays text.
fn code_block(language: &str, code: &str) -> String {
    let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}
