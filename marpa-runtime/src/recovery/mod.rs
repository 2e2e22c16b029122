//! Carrying on after syntax errors.
//!
//! The normal parse runs first. If it meets a syntax error, a verdict on the same machines goes to
//! that error, and tries edits there: it reads on as if one were made, sees how far it gets, and goes
//! back. For the JSON `[1 2, 3]`, which is stuck at `2`:
//!
//! | Edit | Reads on to |
//! |---|---|
//! | insert `]` before `2` | `2`, so it gains nothing |
//! | insert `,` before `2` | the end, so it is taken |
//!
//! `editor` makes and undoes edits. `search` chooses one for `recover`, after Burke and Fisher, and
//! `markers` for `parse_recovering`, after yacc's `error` token. `report` words the result. The tree
//! or the value comes from a normal parse of the edited text.

mod editor;
mod ending;
mod markers;
mod report;
mod search;

use alloc::vec::Vec;

use editor::Editor;
use report::Reporter;
pub use report::{Recovered, Repair, RepairedError};
use search::Search;

use crate::chart::Keep;
use crate::error::{Error, ErrorKind};
use crate::lexer::{EditedText, Layout, Position, Text, Ways};
use crate::parser::Parser;
use crate::stack::Failure;
use crate::tables::SymbolId;
use crate::tree::Tree;
use crate::util::{Content, Extent, Limit, Offset};
use crate::values::Evaluate;

/// A change to the input.
struct Edit {
    /// The position after which the change is made, and how many tokens before the error that is.
    from: Position,
    distance: usize,
    /// The tokens to insert. They have no text, and come before the skipped text.
    inserted: Vec<SymbolId>,
    skipped: Option<Extent>,
    /// The error marker, if it stands for the skipped text.
    marker: Option<SymbolId>,
    /// The state of indentation afterwards, if it does not follow from the rest.
    layout: Option<Layout>,
    /// Whether it leaves no token of the text, and finishes the input.
    is_final: bool,
}

impl Edit {
    /// The edit that changes nothing.
    fn at(from: Position) -> Self {
        let (distance, inserted, skipped, marker, layout, is_final) = Default::default();
        Self { from, distance, inserted, skipped, marker, layout, is_final }
    }
}

/// A recovery from the first error of a text on.
struct Recovery<'t> {
    /// The parser for the text's ending.
    parser: Parser<'t>,
    editor: Editor<'t>,
    reporter: Reporter,
}

impl<'t> Parser<'t> {
    pub fn recover(self, text: impl Into<Content<'t>>) -> Result<Recovered<Tree<'t>>, Error> {
        let text = text.into();
        let parser = self.begin(&mut Text::new(text))?;
        let first_error = match parser.without_notes().tree(text) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => error,
            verdict => return verdict.map(Recovered::unchanged),
        };
        let mut recovery = Recovery::new(parser, text, Keep::UsefulItems);
        let tree = recovery.tree(first_error.span().start as Offset);
        recovery.finish(tree, first_error)
    }

    pub fn parse_recovering<G: Evaluate<'t, A>, A>(
        self,
        text: impl Into<Content<'t>>,
        actions: &mut A,
    ) -> Result<Recovered<G::Value>, Error<G::Error>> {
        let text = text.into();
        let parser = self.begin(&mut Text::new(text))?;
        let first_error =
            match parser.without_notes().parse_input::<G, A, _>(Text::new(text), actions) {
                Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => error,
                verdict => return verdict.map(Recovered::unchanged),
            };
        let mut recovery = Recovery::new(parser, text, Keep::AllItems);
        let value = recovery.value::<G, A>(actions);
        recovery.finish(value, first_error)
    }
}

impl<'t> Recovery<'t> {
    fn new(parser: Parser<'t>, text: Content<'t>, keep: Keep) -> Self {
        Self { parser, editor: Editor::new(parser, text, keep), reporter: Reporter::default() }
    }

    /// The tree of the repaired text, whose first error is at `first_error`.
    fn tree(&mut self, first_error: Offset) -> Result<Option<Tree<'t>>, Error> {
        let (parser, mut search) =
            (self.parser.without_notes().without_trivia(), Search::default());
        let (mut next_error, mut most_repairs) = (first_error, 1);
        // Most texts have one error, so the tree is tried before any verdict on the rest.
        let mut tree = loop {
            let repaired = self.repair(&mut search, next_error, most_repairs);
            if !repaired.map_err(|limit| self.past_limit(limit))? {
                return Ok(None);
            }
            let mut tree = parser.tree_of_input(self.edited_text());
            if tree.as_ref().is_err_and(|error| matches!(error.kind(), ErrorKind::Ambiguity(_))) {
                let forest = parser.forest_of_input::<(), _>(self.edited_text())?;
                let Some(first) = forest.readings().next() else { return Ok(None) };
                tree = first.try_tree();
            }
            match tree {
                Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) && most_repairs == 1 => {
                    (next_error, most_repairs) = (error.span().start as Offset, usize::MAX);
                    self.editor.lexer.follow(Ways::Every);
                }
                tree => break tree?,
            }
        };
        let skipped = self.reporter.errors.iter().filter_map(|error| error.repair().skipped());
        tree.mark_repairs(skipped.filter(|span| span.start < span.end));
        self.parser.finish_tree(tree).map(Some)
    }

    /// Repairs at most `most` errors, from the one at `first` on. It is `false` if one has no repair.
    fn repair(&mut self, search: &mut Search, first: Offset, most: usize) -> Result<bool, Limit> {
        let Self { editor, reporter, .. } = self;
        for count in 0..most {
            if !editor.find_error((count == 0).then_some(first))? {
                break;
            }
            let error = reporter.error(editor).span().start as Offset;
            let Some(edit) = search.best_edit(editor, error)? else { return Ok(false) };
            editor.go_back(edit.distance)?;
            reporter.add(editor, &edit)?;
            editor.commit(&edit)?;
        }
        Ok(true)
    }

    /// The value of the text, with an error marker in place of each broken part.
    fn value<G: Evaluate<'t, A>, A>(
        &mut self,
        actions: &mut A,
    ) -> Result<Option<G::Value>, Error<G::Error>> {
        if !self.place_markers().map_err(|limit| self.past_limit(limit))? {
            return Ok(None);
        }
        let parser = self.parser.without_trivia();
        if parser.tables.shape.has_guards {
            // What the guards leave open is settled as `first` would, since recovery must go on.
            let mut tables = *parser.tables;
            tables.shape.takes_first = true;
            return parser
                .with_tables(&tables)
                .parse_input::<G, A, _>(self.edited_text(), actions)
                .map(Some);
        }
        let forest = parser.forest_of_input::<G, _>(self.edited_text()).map_err(Error::widened)?;
        forest.values(actions).next().transpose()
    }

    /// It is `false` if no marker fits some error.
    fn place_markers(&mut self) -> Result<bool, Limit> {
        let Self { editor, reporter, .. } = self;
        while editor.read_on()? {
            reporter.error(editor);
            let Some((set, edit)) = markers::nearest_edit(editor)? else { return Ok(false) };
            reporter.add(editor, &edit)?;
            editor.engine.go_back_to_set(set);
            editor.commit(&edit)?;
        }
        Ok(true)
    }

    fn edited_text(&mut self) -> EditedText<'_, 't> {
        EditedText::new(&mut self.editor.lexer, &self.editor.splices)
    }

    /// The syntax error that started recovery stands if there is no repair, and goes with any limit.
    /// `without_notes` stands for it if recovery did not get there.
    fn finish<T, E>(
        self,
        outcome: Result<Option<T>, Error<E>>,
        without_notes: Error<E>,
    ) -> Result<Recovered<T>, Error<E>> {
        let Reporter { errors, unrepaired, .. } = self.reporter;
        let first_error = || {
            let first = errors.first().map(RepairedError::error).or(unrepaired.as_ref());
            first.map_or(without_notes, |error| error.clone().widened())
        };
        match outcome {
            Ok(Some(value)) => Ok(Recovered { value, errors }),
            Ok(None) => Err(first_error()),
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => {
                Err(error.after(first_error()))
            }
            Err(error) => Err(error),
        }
    }

    fn past_limit<E>(&self, limit: Limit) -> Error<E> {
        Error::from_failure(
            Failure::Limit(limit),
            self.editor.engine.reached(),
            Some(self.editor.text),
        )
    }
}
