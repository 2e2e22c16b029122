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

mod completion;
mod editor;
mod ending;
mod markers;
mod report;
mod search;

use alloc::vec::Vec;

pub use completion::Completion;
use editor::{Editor, Stop};
use report::Reporter;
pub use report::{Recovered, Repair, RepairedError};
use search::Search;

use crate::chart::SetId;
use crate::error::{Error, ErrorKind};
use crate::forest::Forest;
use crate::lexer::Text;
use crate::parser::Parser;
use crate::stack::Failure;
use crate::tables::SymbolId;
use crate::tree::Tree;
use crate::util::{Extent, Limit, Offset};
use crate::values::Evaluate;

/// A change to the input, which the parse takes from one set of the chart.
struct Edit {
    /// The set after which the change is made.
    from: SetId,
    /// The tokens to insert. They have no text, and come before the skipped text.
    inserted: Vec<SymbolId>,
    skipped: Option<Extent>,
    /// The error marker, if it stands for the skipped text.
    marker: Option<SymbolId>,
}

/// Every reading of a repaired input.
type Repaired<'t, G> = Recovered<Forest<'t, G>>;

impl<'t> Parser<'t> {
    pub fn recover(self, text: &'t str) -> Result<Recovered<Tree<'t>>, Error> {
        let first_error = match self.tree(text) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => error,
            verdict => return verdict.map(Recovered::unchanged),
        };
        let mut search = Search::default();
        let repaired: Option<Repaired<'t, ()>> =
            self.repair(text, |editor, error| search.best_edit(editor, error))?;
        let Some(Recovered { value: forest, errors }) = repaired else { return Err(first_error) };
        let mut tree = forest.readings().next().ok_or(first_error)?.try_tree()?;
        tree.mark_repairs(errors.iter().filter_map(|error| error.repair().skipped()));
        Ok(Recovered { value: tree, errors })
    }

    pub fn parse_recovering<G: Evaluate<'t, A>, A>(
        self,
        text: &'t str,
        actions: &mut A,
    ) -> Result<Recovered<G::Value>, Error<G::Error>> {
        let first_error = match self.parse_input::<G, A, _>(Text::new(text), actions) {
            Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => error,
            verdict => return verdict.map(Recovered::unchanged),
        };
        let repaired: Option<Repaired<'t, G>> = self.repair(text, markers::nearest_edit)?;
        let Some(Recovered { value: forest, errors }) = repaired else { return Err(first_error) };
        let value = forest.values(actions).next().ok_or(first_error)??;
        Ok(Recovered { value, errors })
    }

    /// Reads all of `text`, and makes at each error the edit that `choose` gives for its place. That
    /// edit must let the parse get past the place. Gives nothing if `choose` does.
    fn repair<G, E>(
        self,
        text: &'t str,
        mut choose: impl FnMut(&mut Editor<'t>, Offset) -> Result<Option<Edit>, Limit>,
    ) -> Result<Option<Repaired<'t, G>>, Error<E>> {
        let mut editor = Editor::new(self, text);
        let mut reporter = Reporter::default();
        let mut read_all = || {
            editor.seed(true)?;
            while let Stop::Stuck(place) = editor.read_on()? {
                let error = reporter.error(&editor, place);
                let Some(edit) = choose(&mut editor, place)? else { return Ok(None) };
                reporter.add(&mut editor, error, &edit)?;
                editor.commit(&edit)?;
            }
            editor.forest().map(Some)
        };
        match read_all() {
            Ok(forest) => Ok(forest.map(|value| Recovered { value, errors: reporter.errors })),
            Err(limit) => Err(past_limit(limit, &editor)),
        }
    }
}

fn past_limit<E>(limit: Limit, editor: &Editor<'_>) -> Error<E> {
    Error::from_failure(Failure::Limit(limit), editor.reached, Some(editor.text))
}
