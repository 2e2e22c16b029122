//! Parsers whose trees hold what was skipped.

use super::Parser;
use crate::error::{Error, ErrorKind};
use crate::tree::{Tree, TriviaPass, add_trivia};
use crate::util::{BitSet, Budget, Content, Limit, Span};

/// The code for trivia. A parser holds it by reference, so that a program that never calls
/// `with_trivia` does not link it.
pub(crate) struct Trivia {
    pub add: TriviaPass,
    pub parts: for<'t> fn(Parser<'t>, Content<'t>, &BitSet) -> Result<Tree<'t>, Error>,
}

impl<'t> Parser<'t> {
    pub const fn with_trivia(self) -> Self {
        Self { trivia: Some(&Trivia { add: add_trivia, parts }), ..self }
    }

    /// Adds the trivia to `tree`, if this parser keeps them.
    #[inline]
    pub(crate) fn finish_tree<E, L>(self, mut tree: Tree<'t>) -> Result<Tree<'t>, Error<E, L>> {
        if let Some(trivia) = self.trivia {
            (trivia.add)(&mut tree, self.entry(), &mut Budget::new(self.limits))
                .map_err(|limit| past_limit(limit, &tree))?;
        }
        Ok(tree)
    }
}

/// Only the tokens tell where the gaps are, so the parts are taken from a whole tree.
fn parts<'t>(parser: Parser<'t>, text: Content<'t>, kept: &BitSet) -> Result<Tree<'t>, Error> {
    let tree = parser.tree(text)?;
    tree.only_parts(kept, &mut Budget::new(parser.limits)).map_err(|limit| past_limit(limit, &tree))
}

#[cold]
fn past_limit<E, L>(limit: Limit, tree: &Tree<'_>) -> Error<E, L> {
    let end = tree.root().span().end;
    Error::new(ErrorKind::Limit(limit), Span { start: end, end }, tree.text)
}
