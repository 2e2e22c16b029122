//! Carrying on after syntax errors, and completing a prefix.
//!
//! The normal parse runs first. Only if it meets a syntax error is the input read again, on the
//! chart alone. The chart keeps every set, so an edit can be tried at any earlier place: its sets
//! are added, the input is read on to see how far it gets, and the sets are dropped again. For the
//! JSON `[1 2, 3]`, which is stuck at `2`:
//!
//! | Edit | Reads on to |
//! |---|---|
//! | insert `]` before `2` | `2`, so it gains nothing |
//! | insert `,` before `2` | the end, so it is taken |
//!
//! `editor` makes and undoes edits. `search` chooses one for `recover`, after Burke and Fisher, and
//! `markers` for `parse_recovering`, after yacc's `error` token. `report` words the result.
//! The tree comes from the forest of that chart, or from one more parse, of `edited_text`.
//!
//! The editor also serves `every_way`, which settles the gaps that readings disagree on, and `prefix`.

mod completion;
mod edited_text;
mod editor;
mod ending;
mod every_way;
mod markers;
mod prefix;
mod report;
mod search;

use alloc::vec::Vec;

pub use completion::Completion;
use edited_text::{EditedText, PlacedEdit};
use editor::{Editor, Stop};
use report::Reporter;
pub use report::{Recovered, Repair, RepairedError};
use search::Search;

use crate::chart::SetId;
use crate::error::{Error, ErrorKind};
use crate::lexer::{Layout, Text};
use crate::parser::Parser;
use crate::stack::Failure;
use crate::tables::SymbolId;
use crate::tree::Tree;
use crate::util::{Content, Extent, Limit, Offset};
use crate::values::{Evaluate, Evaluator};

/// A change to the input, which the parse takes from one set of the chart.
struct Edit {
    /// The set after which the change is made.
    from: SetId,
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
    fn at(from: SetId) -> Self {
        Self {
            from,
            inserted: Vec::new(),
            skipped: None,
            marker: None,
            layout: None,
            is_final: false,
        }
    }
}

/// A chart that accepts its text, and the changes that it took to get there.
struct Repaired<'t> {
    editor: Editor<'t>,
    edits: Vec<PlacedEdit>,
    errors: Vec<RepairedError>,
}

impl<'t> Parser<'t> {
    pub fn recover(self, text: impl Into<Content<'t>>) -> Result<Recovered<Tree<'t>>, Error> {
        let text = text.into();
        match self.tree(text) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => {
                or_first_error(self.repaired_tree(text), error)
            }
            verdict => verdict.map(Recovered::unchanged),
        }
    }

    pub fn parse_recovering<G: Evaluate<'t, A>, A>(
        self,
        text: impl Into<Content<'t>>,
        actions: &mut A,
    ) -> Result<Recovered<G::Value>, Error<G::Error>> {
        let text = text.into();
        match self.parse_input::<G, A, _>(Text::new(text), actions) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => {
                or_first_error(self.repaired_value::<G, A>(text, actions), error)
            }
            verdict => verdict.map(Recovered::unchanged),
        }
    }

    fn repaired_tree(self, text: Content<'t>) -> Result<Option<Recovered<Tree<'t>>>, Error> {
        // Under `first`, an ordinary parse gives the first tree of the forest without building it.
        let shape = self.tables.shape;
        let needs_forest = !shape.takes_first || shape.overlaps || shape.has_gaps;
        let mut search = Search::default();
        let repaired = self.repair(text, needs_forest, |it, error| search.best_edit(it, error))?;
        let Some(Repaired { mut editor, edits, errors }) = repaired else { return Ok(None) };
        let mut tree = if needs_forest {
            let forest = editor.forest::<()>().map_err(|limit| past_limit(limit, &editor))?;
            drop(editor);
            let Some(reading) = forest.readings().next() else { return Ok(None) };
            reading.try_tree()?
        } else {
            drop(editor);
            self.tree_of_input(EditedText::new(text, &edits))?.with_content(text)
        };
        let skipped = errors.iter().filter_map(|error| error.repair().skipped());
        tree.mark_repairs(skipped.filter(|span| span.start < span.end));
        Ok(Some(Recovered { value: self.finish_tree(tree)?, errors }))
    }

    fn repaired_value<G: Evaluate<'t, A>, A>(
        self,
        text: Content<'t>,
        actions: &mut A,
    ) -> Result<Option<Recovered<G::Value>>, Error<G::Error>> {
        let repaired = self.repair(text, true, markers::nearest_edit)?;
        let Some(Repaired { mut editor, errors, .. }) = repaired else { return Ok(None) };
        if self.tables.shape.has_guards {
            // What the guards leave open is settled as `first` would, since recovery must go on.
            let mut tables = *self.tables;
            tables.shape.takes_first = true;
            let mut evaluator = Evaluator::new(actions, Some(text));
            let sent = editor.hand_over(&tables, &mut evaluator);
            sent.map_err(|failure| Error::from_failure(failure, editor.reached, Some(text)))?;
            return Ok(Some(Recovered { value: G::finish(&mut evaluator.values), errors }));
        }
        let forest = editor.forest::<G>().map_err(|limit| past_limit(limit, &editor))?;
        drop(editor);
        let value = forest.values(actions).next().transpose()?;
        Ok(value.map(|value| Recovered { value, errors }))
    }

    /// Reads all of `text`, and makes at each error the edit that `choose` gives for its place. That
    /// edit must let the parse get past the place. Gives nothing if `choose` does.
    fn repair<E>(
        self,
        text: Content<'t>,
        keeps_sources: bool,
        mut choose: impl FnMut(&mut Editor<'t>, Offset) -> Result<Option<Edit>, Limit>,
    ) -> Result<Option<Repaired<'t>>, Error<E>> {
        let mut editor = Editor::new(self.for_ending_of(text), text);
        let mut reporter = Reporter::default();
        let mut edits: Vec<PlacedEdit> = Vec::new();
        let mut read_all = || {
            editor.seed(keeps_sources)?;
            while let Stop::Stuck(place) = editor.read_on()? {
                let error = reporter.error(&editor, place);
                let Some(edit) = choose(&mut editor, place)? else { return Ok(false) };
                reporter.add(&mut editor, error, &edit)?;
                editor.commit(&edit)?;
                let previous_end = editor.place(edit.from).previous_end;
                editor.budget.push(&mut edits, (previous_end, edit))?;
            }
            Ok(true)
        };
        let is_accepted = read_all().map_err(|limit| past_limit(limit, &editor))?;
        Ok(is_accepted.then_some(Repaired { editor, edits, errors: reporter.errors }))
    }
}

/// The syntax error that started recovery stands if there is no repair, and goes with any limit.
fn or_first_error<T, E>(
    recovery: Result<Option<T>, Error<E>>,
    first_error: Error<E>,
) -> Result<T, Error<E>> {
    match recovery {
        Ok(recovered) => recovered.ok_or(first_error),
        Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => Err(error.after(first_error)),
        Err(error) => Err(error),
    }
}

fn past_limit<E>(limit: Limit, editor: &Editor<'_>) -> Error<E> {
    Error::from_failure(Failure::Limit(limit), editor.reached, Some(editor.text))
}
