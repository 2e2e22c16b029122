//! Values that mirror the tree, and the order in which actions made them.

use marpa_runtime::{Node, Span, Tree, Visit};

/// A rule with its span and children, as text.
#[derive(Debug, PartialEq)]
pub struct Value(String);

/// Anything that an action receives, flattened as the tree flattens it.
pub trait Child {
    fn write(&self, out: &mut String);
}

impl Child for Value {
    fn write(&self, out: &mut String) {
        self.0.as_str().write(out);
    }
}

impl Child for &str {
    fn write(&self, out: &mut String) {
        out.extend([" ", self]);
    }
}

impl<T: Child> Child for Option<T> {
    fn write(&self, out: &mut String) {
        self.iter().for_each(|child| child.write(out));
    }
}

impl<T: Child> Child for Vec<T> {
    fn write(&self, out: &mut String) {
        self.iter().for_each(|child| child.write(out));
    }
}

impl<A: Child, B: Child> Child for (A, B) {
    fn write(&self, out: &mut String) {
        self.0.write(out);
        self.1.write(out);
    }
}

fn rule_value(rule: &str, Span { start, end }: Span, children: &[&dyn Child]) -> Value {
    let mut text = format!("({rule}@{start}..{end}");
    // A tree shows nothing inside a rule that matched nothing.
    children.iter().filter(|_| start < end).for_each(|child| child.write(&mut text));
    Value(text + ")")
}

/// What the actions should have made of `node`.
pub fn value_of(node: Node<'_, '_>) -> Value {
    if node.is_token() {
        return Value(node.text().to_owned());
    }
    rule_value(node.name(), node.span(), &[&node.children().map(value_of).collect::<Vec<_>>()])
}

/// The rule and span of each action that ran.
#[derive(Debug, Default, PartialEq)]
pub struct Trace(Vec<(&'static str, Span)>);

impl Trace {
    pub fn record(&mut self, rule: &'static str, span: Span, children: &[&dyn Child]) -> Value {
        self.0.push((rule, span));
        rule_value(rule, span, children)
    }

    /// Non-empty rules ran children first and left to right, and nothing ran that the tree lacks.
    /// No empty rule of these grammars has a rule inside it.
    pub fn assert_follows(&self, tree: &Tree<'_>, text: &str) {
        let left = tree.root().walk().filter_map(|visit| match visit {
            Visit::Leave(node) if !node.is_token() => Some((node.name(), node.span())),
            _ => None,
        });
        let [ran, wanted] = [self.0.clone(), left.collect()].map(|rules| {
            let (mut empty, full): (Vec<_>, Vec<_>) =
                rules.into_iter().partition(|(_, span)| span.start == span.end);
            empty.sort();
            (empty, full)
        });
        assert_eq!(ran, wanted, "{text:?}");
    }
}
