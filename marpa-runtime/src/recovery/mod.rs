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
use crate::engine::{Engine, Halt};
use crate::error::{Error, ErrorKind};
use crate::lexer::{EditedText, Input, Layout, Lexer, Position, Text, Ways};
use crate::parser::Parser;
use crate::tables::SymbolId;
use crate::tree::{Tree, TreeBuilder};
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

enum Repaired {
    /// The next error has its repair at this position.
    At(Position),
    /// It has none.
    No,
    /// No error is left.
    Already,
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
        let mut lexer = Text::new(text);
        let parser = self.begin(&mut lexer)?;
        let (mut engine, mut builder) =
            (parser.engine(lexer.start()), parser.tree_builder(Some(text)));
        let error = match parser.drive(&mut engine, &mut lexer, &mut builder) {
            Ok(()) => return parser.finish_tree(builder.finish()).map(Recovered::unchanged),
            Err(Halt::Syntax(rejection)) => rejection.position,
            Err(Halt::Failed(failure)) => {
                return Err(Error::from_failure(failure, engine.reached(), Some(text)));
            }
            // An ambiguity is the error only if no syntax error comes later.
            Err(_) => match parser.tree(text) {
                Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => {
                    Position::first(error.span().start as Offset)
                }
                verdict => return verdict.map(Recovered::unchanged),
            },
        };
        let mut recovery = Recovery::new(parser, lexer, Keep::UsefulItems);
        let tree = recovery.tree(error, (engine, builder));
        recovery.finish(tree)
    }

    pub fn parse_recovering<G: Evaluate<'t, A>, A>(
        self,
        text: impl Into<Content<'t>>,
        actions: &mut A,
    ) -> Result<Recovered<G::Value>, Error<G::Error>> {
        let text = text.into();
        let mut lexer = Text::new(text);
        let parser = self.begin(&mut lexer)?;
        match parser.parse_input::<G, A, _>(Text::new(text), actions) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => {}
            verdict => return verdict.map(Recovered::unchanged),
        }
        let mut recovery = Recovery::new(parser, lexer, Keep::AllItems);
        let value = recovery.value::<G, A>(actions);
        recovery.finish(value)
    }
}

impl<'t> Recovery<'t> {
    fn new(parser: Parser<'t>, lexer: Text<'t>, keep: Keep) -> Self {
        let mut reporter = Reporter::default();
        // Where readings disagree on gaps, `check` reads in more ways than the editor does.
        if !lexer.has_no_disputes() {
            let error = parser.check(lexer.text().unwrap_or_default()).err();
            reporter.unrepaired = error.filter(|it| matches!(it.kind(), ErrorKind::Syntax(_)));
        }
        Self { parser, editor: Editor::new(parser, lexer, keep), reporter }
    }

    /// The tree of the repaired text. The parse that has been `begun` found an error at `error`.
    fn tree(
        &mut self,
        mut error: Position,
        begun: (Engine<'t>, TreeBuilder<'t>),
    ) -> Result<Option<Tree<'t>>, Error> {
        let (parser, text) = (self.parser.without_trivia(), self.editor.text);
        let (mut search, (mut engine, mut builder)) = (Search::default(), begun);
        let (mut near, mut goes_on) = (Some(error.at), true);
        let mut tree = loop {
            goes_on &= engine.is_stuck_intact() && self.editor.lexer.has_no_disputes();
            let repaired = self.repair(&mut search, near.take());
            match repaired.map_err(|limit| self.past_limit(limit))? {
                Repaired::No => return Ok(None),
                // Most repairs lie at their error, so the parse that is stuck there can go on.
                Repaired::At(from) if goes_on && from == error => {}
                Repaired::At(_) => {
                    goes_on = false;
                    continue;
                }
                Repaired::Already => {
                    (engine, builder) =
                        (parser.engine(self.editor.lexer.start()), parser.tree_builder(Some(text)))
                }
            }
            self.editor.lexer.follow(Ways::Undecided);
            match parser.drive(&mut engine, &mut self.edited_text(), &mut builder) {
                Ok(()) => break builder.finish(),
                Err(Halt::Syntax(rejection)) if goes_on => {
                    (error, near) = (rejection.position, Some(rejection.position.at))
                }
                Err(Halt::Failed(failure)) => {
                    return Err(Error::from_failure(failure, engine.reached(), Some(text)));
                }
                Err(_) if goes_on => goes_on = false,
                Err(_) => {
                    match parser.forest_of_input::<(), _>(self.edited_text())?.readings().next() {
                        Some(first) => break first.try_tree()?,
                        None => return Ok(None),
                    }
                }
            }
        };
        let skipped = self.reporter.errors.iter().filter_map(|error| error.repair().skipped());
        tree.mark_repairs(skipped.filter(|span| span.start < span.end));
        self.parser.finish_tree(tree).map(Some)
    }

    /// Repairs the next error, which may be known to lie `near` some offset.
    fn repair(&mut self, search: &mut Search, near: Option<Offset>) -> Result<Repaired, Limit> {
        let Self { editor, reporter, .. } = self;
        if !editor.find_error(near)? {
            return Ok(Repaired::Already);
        }
        let error = reporter.error(editor).span().start as Offset;
        let Some(edit) = search.best_edit(editor, error)? else { return Ok(Repaired::No) };
        editor.go_back(edit.distance)?;
        reporter.add(editor, &edit)?;
        editor.commit(&edit).map(|()| Repaired::At(edit.from))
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
            let parser = parser.with_tables(&tables);
            return parser.parse_input::<G, A, _>(self.edited_text(), actions).map(Some);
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
    fn finish<T, E>(self, outcome: Result<Option<T>, Error<E>>) -> Result<Recovered<T>, Error<E>> {
        let Reporter { errors, unrepaired, .. } = self.reporter;
        let first_error = || {
            let first = errors.first().map(RepairedError::error).cloned().or(unrepaired);
            first.or_else(|| self.parser.check(self.editor.text).err()).map(Error::widened)
        };
        match outcome {
            Ok(Some(value)) => Ok(Recovered { value, errors }),
            Ok(None) => Err(first_error().expect("recovery gives up only at an error")),
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => {
                Err(first_error().into_iter().fold(error, Error::after))
            }
            // No one plan for the gaps fits the edits.
            Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => {
                Err(first_error().unwrap_or(error))
            }
            Err(error) => Err(error),
        }
    }

    fn past_limit<E>(&self, limit: Limit) -> Error<E> {
        let Editor { engine, text, .. } = &self.editor;
        Error::from_failure(limit.into(), engine.reached(), Some(*text))
    }
}
