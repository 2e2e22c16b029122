//! One rule as an SVG drawing. The `railroad` crate escapes the labels.

use marpa_build::internal::{Body, Definition, DefinitionId, IdVec, Shape};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use crate::terminal::printable;

/// A longer sequence goes on in another row. In pixels.
const WIDEST_ROW: i64 = 900;
const GAP: i64 = 10;

type Part = Box<dyn Node>;

pub struct Rails<'a> {
    pub definitions: &'a IdVec<DefinitionId, Definition>,
    pub anchors: &'a IdVec<DefinitionId, String>,
}

impl Rails<'_> {
    pub fn svg(&self, shape: &Shape) -> String {
        let parts: Vec<Part> = vec![Box::new(SimpleStart), self.part(shape), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(parts));
        // With only a view box, each drawing would be stretched to the width of the page.
        let width: i64 = diagram.compute_geometry().width;
        diagram.attr("width".to_owned()).or_insert(width.to_string());
        diagram.to_string()
    }

    fn part(&self, shape: &Shape) -> Part {
        match shape {
            Shape::Text(text) => {
                // A browser would show a run of spaces as one.
                let label: String = text.replace("  ", "\u{a0}\u{a0}");
                Box::new(Terminal::new(printable(&label)))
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
                Box::new(Choice::new(shapes.iter().map(|it: &Shape| self.part(it)).collect()))
            }
            Shape::Optional(inner) => Box::new(Optional::new(self.part(inner))),
            Shape::Loop(both) => Box::new(Repeat::new(self.part(&both[0]), self.part(&both[1]))),
            Shape::Noted(inner, note) => {
                Box::new(LabeledBox::new(self.part(inner), Comment::new(note.clone())))
            }
        }
    }

    fn rows(&self, shapes: &[Shape]) -> Part {
        let mut rows: Vec<Sequence<Part>> = Vec::new();
        let (mut row, mut used): (Vec<Part>, i64) = (Vec::new(), 0);
        for part in shapes.iter().map(|shape: &Shape| self.part(shape)) {
            let width: i64 = part.compute_geometry().width + GAP;
            if used > 0 && used + width > WIDEST_ROW {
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
