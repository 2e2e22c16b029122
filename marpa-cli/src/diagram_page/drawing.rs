//! Draws one rule as an SVG railroad diagram. The `railroad` crate escapes the labels.

use marpa_build::internal::{Body, Definition, DefinitionId, IdVec, Shape};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use crate::terminal::replace_all_controls;

/// A sequence that is wider than this many pixels continues in another row.
const MAX_ROW_WIDTH: i64 = 900;
/// The pixels between two parts of a sequence.
const GAP: i64 = 10;

type Part = Box<dyn Node>;

pub struct Drawer<'a> {
    pub definitions: &'a IdVec<DefinitionId, Definition>,
    pub anchors: &'a IdVec<DefinitionId, String>,
}

impl Drawer<'_> {
    pub fn svg(&self, shape: &Shape) -> String {
        let parts: Vec<Part> = vec![Box::new(SimpleStart), self.part(shape), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(parts));
        // With only a view box, each drawing would be stretched to the width of the page.
        let width = diagram.compute_geometry().width;
        diagram.attr("width".to_owned()).or_insert(width.to_string());
        diagram.to_string()
    }

    fn part(&self, shape: &Shape) -> Part {
        match shape {
            Shape::Text(text) => {
                // A browser would show a run of spaces as one.
                let label = text.replace("  ", "\u{a0}\u{a0}");
                Box::new(Terminal::new(replace_all_controls(&label)))
            }
            Shape::Use(id) => {
                let Definition { name, body, .. } = &self.definitions[*id];
                let label: Part = match body {
                    Body::Rule(_) => Box::new(NonTerminal::new(name.clone())),
                    Body::Token(_) => Box::new(Terminal::new(name.clone())),
                };
                Box::new(Link::new(label, format!("#{}", self.anchors[*id])))
            }
            Shape::Sequence(shapes) if shapes.is_empty() => Box::new(Empty),
            Shape::Sequence(shapes) => self.rows(shapes),
            Shape::Choice(shapes) => {
                Box::new(Choice::new(shapes.iter().map(|it| self.part(it)).collect()))
            }
            Shape::Optional(inner) => Box::new(Optional::new(self.part(inner))),
            Shape::Loop(both) => Box::new(Repeat::new(self.part(&both[0]), self.part(&both[1]))),
            Shape::Noted(inner, note) => {
                Box::new(LabeledBox::new(self.part(inner), Comment::new(note.clone())))
            }
        }
    }

    fn rows(&self, shapes: &[Shape]) -> Part {
        let mut rows = Vec::new();
        let (mut row, mut used) = (Vec::new(), 0);
        for part in shapes.iter().map(|shape| self.part(shape)) {
            let width = part.compute_geometry().width + GAP;
            if used > 0 && used + width > MAX_ROW_WIDTH {
                rows.push(Sequence::new(std::mem::take(&mut row)));
                used = 0;
            }
            used += width;
            row.push(part);
        }
        if rows.is_empty() {
            return Box::new(Sequence::new(row));
        }
        rows.push(Sequence::new(row));
        Box::new(Stack::new(rows))
    }
}
