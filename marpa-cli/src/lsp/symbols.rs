//! The outline of a file: its rules with their levels, its tokens, skips and namespaces.

use std::path::Path;

use marpa_build::internal::{Mark, Role};
use serde_json::{Value, json};

use super::workspace::Workspace;

/// The protocol's `SymbolKind`.
#[derive(Clone, Copy)]
enum Kind {
    Namespace = 3,
    Function = 12,
    Constant = 14,
    EnumMember = 22,
}

fn kind(mark: &Mark) -> Option<Kind> {
    match mark.role {
        Role::Rule | Role::Addition => Some(Kind::Function),
        Role::Token | Role::Skip => Some(Kind::Constant),
        Role::Level => Some(Kind::EnumMember),
        Role::Namespace => Some(Kind::Namespace),
        _ => None,
    }
}

/// The symbols as a tree if the client takes that, and else as a list.
pub fn symbols(workspace: &Workspace, file: &Path, as_tree: bool) -> Option<Value> {
    let view = workspace.views(file).next()?;
    let source = view.source_of(file)?;
    let mut symbols = Vec::new();
    for declaration in view.index.declarations.iter().filter(|it| it.place.source == source) {
        let (marks, start) = (view.marks_in(declaration.place), declaration.place.range().start);
        let start = view.lines[source].position(start);
        let mut named = marks.iter().filter_map(|mark| Some((mark.place, kind(mark)? as u8)));
        let Some((head, kind)) = named.next() else { continue };
        let (name, selection) = (view.text(head), view.location(head));
        // The positions are asked for in order, which is the cheap way in a long line.
        let levels: Vec<_> =
            named.map(|(place, kind)| (view.text(place), kind, view.location(place))).collect();
        let end = view.lines[source].position(declaration.place.range().end);
        let range = json!({"start": start, "end": end});
        if as_tree {
            let children: Value = levels.iter().map(|(name, kind, at)| {
                json!({"name": name, "kind": kind, "range": at.range, "selectionRange": at.range})
            }).collect();
            symbols.push(json!({
                "name": name, "kind": kind, "range": range, "selectionRange": selection.range,
                "children": children,
            }));
        } else {
            let location = json!({"uri": selection.uri, "range": range});
            symbols.push(json!({"name": name, "kind": kind, "location": location}));
            symbols.extend(levels.iter().map(|(level, kind, at)| {
                json!({"name": level, "kind": kind, "location": at, "containerName": name})
            }));
        }
    }
    Some(symbols.into())
}
