//! Carrying on after syntax errors, and completing a prefix.
//!
//! The normal parse runs first. Only when it meets a syntax error is the input read again, on the
//! chart alone, where any earlier set can be the start of a trial.

mod closing;
mod completion;
mod markers;
mod reader;
mod report;
mod search;

use alloc::vec::Vec;

pub use completion::Completion;
use reader::{Reader, Stop};
use report::Reporter;
pub use report::{Recovered, Repair, RepairedError};
use search::Search;

use crate::chart::SetId;
use crate::error::{Error, ErrorKind};
use crate::forest::Forest;
use crate::lexer::Text;
use crate::limits::Limit;
use crate::parser::Parser;
use crate::span::{Extent, Offset};
use crate::stack::Failure;
use crate::tables::SymbolId;
use crate::tree::Tree;
use crate::values::Evaluate;

/// A change to the input, which the parse takes from one set of the chart.
struct Edit {
    from: SetId,
    /// Empty tokens, which come before the skipped text.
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
            self.repair(text, |reader, error| search.best_edit(reader, error))?;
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
        mut choose: impl FnMut(&mut Reader<'t>, Offset) -> Result<Option<Edit>, Limit>,
    ) -> Result<Option<Repaired<'t, G>>, Error<E>> {
        let mut reader = Reader::new(self, text);
        let mut reporter = Reporter::default();
        let mut read_all = || {
            reader.seed(true)?;
            while let Stop::Stuck(place) = reader.read_on()? {
                let error = reporter.error(&mut reader, place)?;
                let Some(edit) = choose(&mut reader, place)? else { return Ok(None) };
                reporter.add(&mut reader, error, &edit)?;
                reader.commit(&edit)?;
            }
            reader.forest().map(Some)
        };
        match read_all() {
            Ok(forest) => Ok(forest.map(|value| Recovered { value, errors: reporter.errors })),
            Err(limit) => Err(past_limit(limit, &reader)),
        }
    }
}

fn past_limit<E>(limit: Limit, reader: &Reader<'_>) -> Error<E> {
    Failure::Limit(limit).into_error(reader.reached, Some(reader.text))
}
