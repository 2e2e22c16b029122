//! The names and words that may stand at the cursor. The editor filters them as the user types.

use std::collections::BTreeMap;

use marpa_build::internal::{
    ATTRIBUTES, CORE_RULES, Mark, OPTIONS, Place, Referent, Role, items_with_at_sign,
};
use serde_json::{Value, json};

use super::hover::docs;
use super::protocol::PositionParams;
use super::view::{Cursor, View};
use super::workspace::Workspace;

/// The characters after which the editor should ask without being told to.
pub const TRIGGERS: [&str; 3] = ["@", "[", ":"];

const KEYWORDS: [&str; 4] = ["pub", "token", "skip", "include"];

/// The protocol's `CompletionItemKind`.
#[derive(Clone, Copy)]
enum Kind {
    Function = 3,
    Variable = 6,
    Module = 9,
    Keyword = 14,
    Constant = 21,
}

struct Item {
    kind: Kind,
    detail: &'static str,
    docs: String,
}

type Items = BTreeMap<String, Item>;

pub fn complete(workspace: &Workspace, at: &PositionParams) -> Option<Value> {
    let cursor = workspace.cursor(at)?;
    let Cursor { view, place } = &cursor;
    let is_abnf = view.index.files[place.source].is_abnf;
    let so_far = view.text(Place { start: 0, ..*place });
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_' || is_abnf && it == '-';
    let mut word = &so_far[so_far.trim_end_matches(is_in_name).len()..];
    if is_abnf {
        // The digits in `2DIGIT` are a count.
        word = word.trim_start_matches(|it: char| it.is_ascii_digit());
    }
    let word = Place { start: place.end - word.len() as u32, ..*place };
    let items = match is_abnf {
        _ if is_in_text(&cursor) => Items::new(),
        true => in_abnf(view),
        false => in_notation(view, word),
    };
    let range = view.range(word);
    let items = items.into_iter().map(|(label, Item { kind, detail, docs })| {
        let edit = json!({"range": range, "newText": label});
        let mut item =
            json!({"label": label, "kind": kind as u8, "detail": detail, "textEdit": edit});
        if !docs.is_empty() {
            item["documentation"] = json!({"kind": "markdown", "value": docs});
        }
        item
    });
    Some(items.collect())
}

/// Whether the cursor is inside a comment, a literal or a pattern.
fn is_in_text(cursor: &Cursor) -> bool {
    let offset = cursor.place.start;
    cursor.marks().filter(|mark| mark.place.start < offset).any(|mark| match mark.role {
        Role::Comment => offset < mark.place.end || !cursor.view.text(mark.place).ends_with("*/"),
        Role::Literal | Role::Pattern | Role::Path | Role::Unclosed => offset < mark.place.end,
        _ => false,
    })
}

fn in_abnf(view: &View) -> Items {
    let core = CORE_RULES.map(|(name, body)| (name, Referent::Core(name, body)));
    let core = core.iter().filter_map(|(name, it)| Some(((*name).to_owned(), item(view, it)?)));
    let is_usable = |it: &&Mark| matches!(it.role, Role::Rule | Role::Token | Role::Level);
    let defined = view.index.marks.iter().filter(is_usable).filter_map(|mark| {
        let name = view.text(mark.place).trim_start_matches("r#");
        let is_abnf = view.index.files[mark.place.source].is_abnf;
        let name = if is_abnf { name.to_owned() } else { name.replace('_', "-") };
        Some((name, item(view, mark.referent.as_ref()?)?))
    });
    core.chain(defined).collect()
}

fn in_notation(view: &View, word: Place) -> Items {
    let before = view.marks_in(Place { start: 0, end: word.start, ..word });
    let before = before.iter().rev().filter(|mark| mark.role != Role::Comment);
    let last: Vec<_> = before.clone().take(3).map(|mark| view.text(mark.place)).collect();
    match last[..] {
        ["@", ..] => return words(items_with_at_sign().iter().map(|it| &it[1..]), "item"),
        ["[", "#", ..] => return words(ATTRIBUTES.iter().copied(), "attribute"),
        ["[", "!", "#"] => return words(OPTIONS.iter().copied(), "option"),
        [":", ":", namespace] => return names(view, &format!("{namespace}::"), |_| true),
        // The name of an action is the user's to invent.
        [">", "=", ..] | ["?", ">", "="] | ["[", ..] => return Items::new(),
        _ => {}
    }
    let mut declaration = before.take_while(|mark| view.text(mark.place) != ";");
    let is_attribute_edge =
        |mark: &&Mark| mark.role == Role::Attribute || view.text(mark.place) == "]";
    match declaration.clone().find(is_attribute_edge).map(|mark| view.text(mark.place)) {
        Some("skips") => {
            let mut items = names(view, "", |role| matches!(role, Role::Skip | Role::Token));
            items.extend(words(["default"], "keyword"));
            return items;
        }
        Some("]") | None => {}
        Some(_) => return Items::new(),
    }
    let parameters = declaration.clone().filter(|mark| mark.role == Role::Parameter);
    let parameters = parameters.filter_map(|mark| {
        Some((view.text(mark.place).to_owned(), item(view, mark.referent.as_ref()?)?))
    });
    if !declaration.any(|mark| view.text(mark.place) == "=") {
        return words(KEYWORDS, "keyword");
    }
    let mut items = names(view, "", |role| role != Role::Skip);
    items.extend(parameters);
    items
}

fn words<'w>(words: impl IntoIterator<Item = &'w str>, detail: &'static str) -> Items {
    let item = || Item { kind: Kind::Keyword, detail, docs: String::new() };
    words.into_iter().map(|word| (word.to_owned(), item())).collect()
}

/// The names that may follow `prefix`, and whose definitions have a role that `is_wanted`.
fn names(view: &View, prefix: &str, is_wanted: impl Fn(Role) -> bool) -> Items {
    let wanted = view.index.names.iter().filter_map(|(name, referent)| {
        let name = name.strip_prefix(prefix)?.trim_end_matches("::");
        let role = view.definition(referent).map_or(Role::Rule, |mark| mark.role);
        let item = (!name.is_empty() && !name.contains("::") && is_wanted(role))
            .then(|| item(view, referent))??;
        Some((if role == Role::Namespace { format!("{name}::") } else { name.to_owned() }, item))
    });
    wanted.collect()
}

fn item(view: &View, referent: &Referent) -> Option<Item> {
    if let Referent::Core(_, body) = referent {
        return Some(Item { kind: Kind::Constant, detail: "core rule", docs: format!("`{body}`") });
    }
    let name = view.definition(referent)?;
    let (kind, detail, docs) = match name.role {
        Role::Token => (Kind::Constant, "token", docs(view, name)),
        Role::Skip => (Kind::Constant, "skip", docs(view, name)),
        Role::Namespace => (Kind::Module, "namespace", docs(view, name)),
        Role::Level => (Kind::Function, "level", String::new()),
        Role::Parameter => (Kind::Variable, "parameter", String::new()),
        _ => (Kind::Function, "rule", docs(view, name)),
    };
    Some(Item { kind, detail, docs })
}
