//! The concrete syntax tree.

mod build;
mod insertion;
mod kept;
mod repairs;
mod trivia;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

pub(crate) use build::{PartsBuilder, TreeBuilder};
pub(crate) use kept::kept_rules;
pub(crate) use trivia::{TriviaPass, add_trivia};

use crate::tables::{ERROR_MARKER, SymbolId, Tables, ids};
use crate::util::{Content, Extent, Kept, Quoted, Span};

ids! {
    /// A node of a tree.
    TreeNodeId(u32);
}

/// A packed [`Next`]. The tree is *threaded*: the last child links back to its parent, so a walk
/// needs no stack.
#[derive(Clone, Copy)]
struct Thread(u32);

#[derive(Clone, Copy)]
enum Next {
    Child(TreeNodeId),
    Parent(TreeNodeId),
}

impl Thread {
    const TO_PARENT: u32 = 1 << 31;

    #[inline]
    fn to(next: Next) -> Self {
        match next {
            Next::Child(child) => Self(child.0),
            Next::Parent(parent) => Self(Self::TO_PARENT | parent.0),
        }
    }

    #[inline]
    fn next(self) -> Next {
        let node = TreeNodeId(self.0 & !Self::TO_PARENT);
        if self.0 < Self::TO_PARENT { Next::Child(node) } else { Next::Parent(node) }
    }
}

#[derive(Clone, Copy)]
struct TreeNode {
    symbol: SymbolId,
    extent: Extent,
    /// Its first child, or the node itself as a parent if it has none.
    inside: Thread,
    /// Its next sibling, or its parent if it is the last child.
    after: Thread,
}

/// A concrete syntax tree: a node for each rule and each token. Groups, repetitions and precedence
/// levels add none. It displays as an S-expression.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod pair { rules! { pub pair = key "=" value; key = r"[a-z]+"; value = r"[0-9]+"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // pair = key "=" value;
/// let tree = pair::PairParser::new().tree("port=80")?;
/// assert_eq!(tree.to_string(), r#"(pair (key "port") "=" (value "80"))"#);
/// assert_eq!(tree.find("value").map(|node| node.text()), Some("80"));
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct Tree<'i> {
    tables: &'i Tables<'i>,
    pub(crate) text: Option<Content<'i>>,
    nodes: Kept<Vec<TreeNode>>,
    root: TreeNodeId,
    log_weight: f64,
    /// Whether its empty tokens come from recovery.
    is_repaired: bool,
    /// Whether it comes from `parts`, and so has no tokens.
    has_only_parts: bool,
}

/// A rule or a token in a [`Tree`].
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod pair { rules! { pub pair = key "=" value; key = r"[a-z]+"; value = r"[0-9]+"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // pair = key "=" value;
/// let tree = pair::PairParser::new().tree("port=80")?;
/// let rules = tree.root().children().filter(|child| !child.is_token());
/// let parts: Vec<_> = rules.map(|rule| (rule.name(), rule.text())).collect();
/// assert_eq!(parts, [("key", "port"), ("value", "80")]);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy)]
pub struct Node<'a, 'i> {
    tree: &'a Tree<'i>,
    id: TreeNodeId,
}

/// One step of [`Node::walk`].
///
/// ```
/// use marpa_runtime::Visit;
/// # #[marpa_derive::grammar]
/// # mod nest { rules! { pub nest = "(" nest* ")"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
///
/// // nest = "(" nest* ")";
/// let tree = nest::NestParser::new().tree("(()(()))")?;
/// let (mut depth, mut deepest) = (0, 0);
/// for visit in tree.root().walk() {
///     match visit {
///         Visit::Enter(node) if !node.is_token() => depth += 1,
///         Visit::Leave(node) if !node.is_token() => depth -= 1,
///         _ => {}
///     }
///     deepest = deepest.max(depth);
/// }
/// assert_eq!(deepest, 3);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Visit<'a, 'i> {
    /// Before the node's children.
    Enter(Node<'a, 'i>),
    /// After them.
    Leave(Node<'a, 'i>),
}

impl<'i> Tree<'i> {
    /// The node of the entry point.
    pub fn root(&self) -> Node<'_, 'i> {
        Node { tree: self, id: self.root }
    }

    /// The first node of the rule or token `name`. See [`Node::find`].
    pub fn find(&self, name: &str) -> Option<Node<'_, 'i>> {
        self.root().find(name)
    }

    /// The natural logarithm of the product of the weights of its alternatives.
    pub fn log_weight(&self) -> f64 {
        self.log_weight
    }

    /// Supplies the text that an outside lexer read, for [`Node::text`].
    #[must_use]
    pub fn with_text(self, text: &'i str) -> Self {
        Self { text: Some(text.into()), ..self }
    }
}

impl<'a, 'i> Node<'a, 'i> {
    #[inline]
    fn row(self) -> &'a TreeNode {
        &self.tree.nodes[usize::from(self.id)]
    }

    fn child_at(self, thread: Thread) -> Option<Self> {
        if let Next::Child(id) = thread.next() { Some(Self { id, ..self }) } else { None }
    }

    /// The name of the rule, or the token as the grammar writes it: `NUMBER`, `"+"`.
    #[inline]
    pub fn name(self) -> &'i str {
        match self.row().symbol {
            _ if self.is_skipped() => ERROR_MARKER,
            _ if self.is_trivia() => self.trivia_name(),
            symbol => self.tree.tables.name(symbol),
        }
    }

    /// Its row in the tables, for the `marpa` command.
    #[doc(hidden)]
    #[inline]
    pub fn symbol(self) -> SymbolId {
        self.row().symbol
    }

    /// Whether it is a token and not a rule.
    #[inline]
    pub fn is_token(self) -> bool {
        // As signed numbers, the symbols of trivia lie below those of the tokens.
        self.row().symbol.0.cast_signed() < self.tree.tables.shape.tokens.cast_signed()
    }

    /// Where it lies in the input.
    #[inline]
    pub fn span(self) -> Span {
        self.row().extent.span()
    }

    /// The text that it matched. With an outside lexer it is empty until [`Tree::with_text`].
    /// Where the input is bytes, it is empty unless they are UTF-8.
    #[inline]
    pub fn text(self) -> &'i str {
        self.content().as_str()
    }

    /// The bytes that it matched.
    #[inline]
    pub fn bytes(self) -> &'i [u8] {
        self.content().as_bytes()
    }

    /// What it matched, for the `marpa` command.
    #[doc(hidden)]
    #[inline]
    pub fn content(self) -> Content<'i> {
        self.tree.text.unwrap_or_default().part(self.span())
    }

    /// The text that is printed in place of children, for a leaf of `parts`.
    #[doc(hidden)]
    #[inline]
    pub fn shown_text(self) -> Option<Content<'i>> {
        let is_leaf = self.tree.has_only_parts
            && !self.is_token()
            && self.child_at(self.row().inside).is_none();
        is_leaf.then(|| self.content()).filter(|text| !text.is_empty())
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl Iterator<Item = Self> + use<'a, 'i> {
        core::iter::successors(self.child_at(self.row().inside), |child| {
            child.child_at(child.row().after)
        })
    }

    /// Enters and leaves this node and all below it, in the order of the input. It needs no
    /// stack, so any depth is safe.
    #[inline]
    pub fn walk(self) -> impl Iterator<Item = Visit<'a, 'i>> + use<'a, 'i> {
        // The state is one word, so that it stays in a register.
        let mut thread = Some(Thread::to(Next::Child(self.id)));
        core::iter::from_fn(move || match thread?.next() {
            Next::Child(id) => {
                let node = Self { id, ..self };
                thread = Some(node.row().inside);
                Some(Visit::Enter(node))
            }
            Next::Parent(id) => {
                let node = Self { id, ..self };
                thread = (id != self.id).then(|| node.row().after);
                Some(Visit::Leave(node))
            }
        })
    }

    /// This node and all below it, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Self> + use<'a, 'i> {
        self.walk()
            .filter_map(|visit| if let Visit::Enter(node) = visit { Some(node) } else { None })
    }

    /// The first of the [`descendants`](Self::descendants) that is called `name`.
    pub fn find(self, name: &str) -> Option<Self> {
        self.descendants().find(|node| node.name() == name)
    }
}

impl fmt::Display for Node<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A call to the formatter costs more than a node does, so the text goes to it in chunks.
        const CHUNK: usize = 8 << 10;
        let mut chunk = String::with_capacity(128);
        for visit in self.walk() {
            match visit {
                Visit::Enter(node) => {
                    if node.id != self.id {
                        chunk.push(' ');
                    }
                    match (node.is_token(), self.tree.text) {
                        (false, _) => {
                            chunk.push('(');
                            chunk.push_str(node.name());
                            if let Some(text) = node.shown_text() {
                                write!(chunk, " {}", Quoted(&text.shown()))?;
                            }
                        }
                        _ if node.is_inserted() => write!(chunk, "(!inserted {})", node.name())?,
                        _ if node.is_skipped() => {
                            write!(chunk, "(!skipped {})", Quoted(&node.content().shown()))?
                        }
                        _ if node.is_trivia() => {
                            write!(chunk, "(!{} {})", node.name(), Quoted(&node.content().shown()))?
                        }
                        (true, Some(_)) => Quoted(&node.content().shown()).write_to(&mut chunk)?,
                        (true, None) => chunk.push_str(node.name()),
                    }
                }
                Visit::Leave(node) if node.is_token() => {}
                Visit::Leave(_) => chunk.push(')'),
            }
            if chunk.len() >= CHUNK {
                out.write_str(&chunk)?;
                chunk.clear();
            }
        }
        out.write_str(&chunk)
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), out)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
