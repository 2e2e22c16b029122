//! Semantic tokens. They cover all of a file, since no editor has a syntax of its own for it.

use std::path::Path;

use marpa_build::internal::{Mark, Referent, Role};
use serde_json::{Value, json};

use super::protocol::{Position, Range};
use super::view::View;
use super::workspace::Workspace;

/// The protocol's standard types, each with the roles that are shown as it.
const TYPES: [(&str, &[Role]); 15] = [
    ("function", &[Role::Rule, Role::Addition, Role::Level]),
    ("enumMember", &[Role::Token, Role::Skip]),
    ("parameter", &[Role::Parameter]),
    ("namespace", &[Role::Namespace]),
    ("variable", &[Role::Use]),
    ("property", &[Role::Label]),
    ("method", &[Role::Method]),
    ("keyword", &[Role::Keyword]),
    ("decorator", &[Role::Attribute]),
    ("macro", &[Role::Condition]),
    ("string", &[Role::Literal, Role::Path, Role::Prose]),
    ("regexp", &[Role::Pattern]),
    ("number", &[Role::Number]),
    ("comment", &[Role::Comment]),
    ("operator", &[Role::Operator]),
];

pub fn legend() -> Value {
    json!({"tokenTypes": TYPES.map(|(name, _)| name), "tokenModifiers": ["declaration", "defaultLibrary"]})
}

/// The index of the mark's type, and the bits of its modifiers. A use looks like its definition.
fn classify(view: &View, mark: &Mark) -> Option<[u32; 2]> {
    let (role, is_core) = match &mark.referent {
        Some(Referent::Core(..)) => (Role::Rule, true),
        Some(referent) => (view.definition(referent).map_or(mark.role, |it| it.role), false),
        None => (mark.role, false),
    };
    let index = TYPES.iter().position(|(_, roles)| roles.contains(&role))?;
    Some([index as u32, u32::from(mark.role.defines()) | u32::from(is_core) << 1])
}

pub fn tokens(workspace: &Workspace, file: &Path) -> Option<Value> {
    let view = workspace.views(file).next()?;
    let source = view.source_of(file)?;
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for mark in view.marks_of(source) {
        let Some([kind, modifiers]) = classify(&view, mark) else { continue };
        let mut offset = mark.place.range().start;
        // Not every editor takes a token that spans lines.
        for piece in view.text(mark.place).split(['\n', '\r']) {
            if !piece.is_empty() {
                let Range { start, end } = view.lines[source].range(offset..offset + piece.len());
                let origin = if start.line == previous.line { previous.character } else { 0 };
                data.extend([start.line - previous.line, start.character - origin]);
                data.extend([end.character - start.character, kind, modifiers]);
                previous = start;
            }
            offset += piece.len() + 1;
        }
    }
    Some(json!({"data": data}))
}
