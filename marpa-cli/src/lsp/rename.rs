//! Renaming a rule, token, skip, level, parameter or namespace.
//!
//! A new name can go wrong in many ways: it may be taken, be hidden by a parameter, differ from an
//! ABNF rule only in case, or be a word of the notation. So the edits are first tried on a copy, and
//! are refused unless every name in every grammar still means what it did.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::discriminant;
use std::path::Path;

use lsp_server::ErrorCode;
use marpa_build::internal::{Mark, Place, Referent, Role};
use serde_json::{Map, Value, json};

use super::documents::Documents;
use super::lines::Lines;
use super::navigation::Mentions;
use super::protocol::{Answer, PositionParams, Refusal, RenameParams};
use super::view::{Cursor, View};
use super::workspace::Workspace;

/// The changes to one file.
struct Edits<'v> {
    lines: &'v Lines,
    /// The start and the end of each mention.
    extents: BTreeSet<(usize, usize)>,
    spelling: String,
}

fn refuse(reason: impl Into<String>) -> Refusal {
    Refusal::new(ErrorCode::RequestFailed, reason)
}

pub fn prepare(workspace: &Workspace, at: &PositionParams) -> Answer {
    let (cursor, place, _) = renamable(workspace, at)?;
    Ok(json!({"range": cursor.view.range(place), "placeholder": cursor.view.text(place)}))
}

pub fn rename(workspace: &Workspace, RenameParams { at, new_name }: &RenameParams) -> Answer {
    let (cursor, place, mentions) = renamable(workspace, at)?;
    let is_typed_in_abnf = cursor.view.index.files[place.source].is_abnf;
    let is_defined_in_abnf = mentions
        .marks()
        .any(|(view, mark)| mark.role == Role::Rule && view.index.files[mark.place.source].is_abnf);
    let mut by_file = BTreeMap::<&Path, Edits<'_>>::new();
    for (view, &Mark { place, .. }) in mentions.marks() {
        let spelling = match view.index.files[place.source].is_abnf {
            true if is_typed_in_abnf => abnf_name(new_name.clone())?,
            true => abnf_name(new_name.trim_start_matches("r#").replace('_', "-"))?,
            false if is_typed_in_abnf || is_defined_in_abnf => {
                identifier(new_name.replace('-', "_"))?
            }
            false => identifier(new_name.clone())?,
        };
        let edits = Edits { lines: &view.lines[place.source], extents: BTreeSet::new(), spelling };
        let edits = by_file.entry(view.file_of(place)).or_insert(edits);
        edits.extents.insert((place.range().start, place.range().end));
    }
    let mut trial = workspace.documents.clone();
    by_file.iter().for_each(|(file, edits)| trial.replace(file, &edits.apply()));
    mentions.views.iter().try_for_each(|view| compare(view, &trial, new_name))?;
    let changes =
        by_file.iter().map(|(file, edits)| (workspace.documents.uri(file), edits.to_json()));
    Ok(json!({"changes": Map::from_iter(changes)}))
}

/// The name at the cursor and its mentions, unless no new name could be safe.
fn renamable(
    workspace: &Workspace,
    at: &PositionParams,
) -> Result<(Cursor, Place, Mentions), Refusal> {
    let no_name =
        || refuse("only a rule, token, skip, level, parameter or namespace can be renamed");
    let cursor = workspace.cursor(at).ok_or_else(no_name)?;
    let (mark, _) =
        cursor.name().filter(|(mark, _)| mark.role != Role::Path).ok_or_else(no_name)?;
    let (place, name) = (mark.place, cursor.view.text(mark.place));
    let mentions = Mentions::new(workspace, &cursor.view, mark);
    for (view, mark) in mentions.marks() {
        let file = || file_name(view, mark.place);
        let reason = match mark.referent {
            _ if view.index.is_incomplete => {
                "part of the grammar cannot be read, and may use it; mend that first".to_owned()
            }
            Some(Referent::Core(..)) => "it is a core rule of ABNF".to_owned(),
            Some(Referent::Ambiguous(_)) => {
                format!("two files define it, and `{}` does not say which it means", file())
            }
            _ if view.index.files[mark.place.source].is_document => {
                format!("it stands in `{}`, a whole text whose sentences use it too", file())
            }
            _ => continue,
        };
        return Err(refuse(format!("`{name}` cannot be renamed: {reason}")));
    }
    if !mentions.marks().any(|(_, mark)| mark.role.defines()) {
        return Err(refuse(format!("`{name}` cannot be renamed: nothing defines it")));
    }
    Ok((cursor, place, mentions))
}

fn file_name(view: &View, place: Place) -> String {
    view.file_of(place).file_name().unwrap_or_default().display().to_string()
}

fn abnf_name(name: String) -> Result<String, Refusal> {
    let is_valid = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '-' | '_'));
    match is_valid {
        true => Ok(name),
        false => Err(refuse(format!(
            "`{name}` is no name in ABNF: a letter, then letters, digits and `-`"
        ))),
    }
}

fn identifier(name: String) -> Result<String, Refusal> {
    // The trial catches the few letters that Rust's names do not have.
    let bare = name.strip_prefix("r#").unwrap_or(&name);
    let starts_well = bare.starts_with(|first: char| first == '_' || first.is_alphabetic());
    match starts_well && bare != "_" && bare.chars().all(|it| it == '_' || it.is_alphanumeric()) {
        true => Ok(name),
        false => {
            Err(refuse(format!("`{name}` is no name in the notation, whose names are Rust's")))
        }
    }
}

impl Edits<'_> {
    fn apply(&self) -> String {
        let (text, mut edited, mut copied) = (self.lines.text(), String::new(), 0);
        for &(start, end) in &self.extents {
            edited.extend([&text[copied..start], &self.spelling]);
            copied = end;
        }
        edited + &text[copied..]
    }

    fn to_json(&self) -> Value {
        let edit = |&(start, end)| json!({"range": self.lines.range(start..end), "newText": self.spelling});
        self.extents.iter().map(edit).collect()
    }
}

/// Fails unless the grammar of `before` has the same marks in `trial`, with the same meanings.
fn compare(before: &View, trial: &Documents, new_name: &str) -> Result<(), Refusal> {
    let misread =
        || refuse(format!("with the name `{new_name}`, the grammar would be read differently"));
    let after = View::new(trial, &before.root).ok_or_else(misread)?;
    let (old_marks, new_marks) = (&before.index.marks, &after.index.marks);
    if !old_marks.iter().map(|mark| mark.role).eq(new_marks.iter().map(|mark| mark.role)) {
        return Err(misread());
    }
    let number = |marks: &[Mark], place| marks.binary_search_by_key(place, |it| it.place).ok();
    for (old, new) in old_marks.iter().zip(new_marks) {
        let is_same = match (&old.referent, &new.referent) {
            (Some(Referent::Defined(old)), Some(Referent::Defined(new))) => {
                number(old_marks, old) == number(new_marks, new)
            }
            // A use that nothing defined may be the very reason for the new name.
            (None | Some(Referent::Unresolved(_)), _) => true,
            (Some(old), new) => new.as_ref().map(discriminant) == Some(discriminant(old)),
        };
        if !is_same {
            let (name, file) = (before.text(old.place), file_name(before, old.place));
            let line = before.range(old.place).start.line + 1;
            return Err(refuse(format!(
                "the name `{new_name}` is taken: `{name}` on line {line} of `{file}` would change its meaning"
            )));
        }
    }
    if after.index.mistake_count > before.index.mistake_count { Err(misread()) } else { Ok(()) }
}
