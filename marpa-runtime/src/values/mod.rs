//! The bridge to generated code, which runs the user's actions.

mod direct;
mod stack;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem::ManuallyDrop;

pub use direct::{Direct, Token};
pub use stack::ValueStack;

use crate::engine::Sink;
use crate::stack::{DirectRun, Failure, Frame, Semantics, Stop, Top, Units};
use crate::tables::{RuleId, Tables};
use crate::util::{Budget, Content, Extent, Limit, Slice, Span};

/// Implemented by a generated parser for every `A` that implements its `Actions`.
///
/// It lets [`Forest::values`](crate::Forest::values) name the types of a grammar. Only generated
/// code implements it, and only `Value` and `Error` are for users.
///
/// ```
/// use marpa_runtime::{Evaluate, Forest};
///
/// /// The values of all readings whose actions succeed, for any grammar.
/// fn valid<'i, G: Evaluate<'i, A>, A>(forest: &Forest<'i, G>, actions: &mut A) -> Vec<G::Value> {
///     forest.values(actions).filter_map(Result::ok).collect()
/// }
/// ```
pub trait Evaluate<'i, A, P = ()> {
    /// The type of the entry point.
    type Value;
    /// The error of the actions.
    type Error;
    #[doc(hidden)]
    type Values: Values<'i, A, P, Error = Self::Error>;

    #[doc(hidden)]
    fn finish(values: &mut Self::Values) -> Self::Value;
}

/// The values that await their parents: one stack for each type.
#[doc(hidden)]
pub trait Values<'i, A, P>: Default {
    type Error;
    /// The type of the input.
    type Text: Slice + ?Sized + 'i;
    const TABLES: &'static Tables<'static>;

    /// Whether the grammar has direct code.
    const IS_DIRECT: bool = false;

    /// Runs that code from the state with this number, until it stops.
    fn run_directly(
        _parse: &mut Direct<'_, 'i, Self, A, P>,
        _state: u32,
    ) -> Result<Infallible, Stop> {
        Err(Stop::BeforeToken)
    }

    fn shift(&mut self, payload: P);

    fn guard(_actions: &A, _guard: u32, _text: &'i Self::Text) -> bool {
        true
    }

    fn reduce(
        &mut self,
        actions: &mut A,
        input: &'i Self::Text,
        rule: u32,
        top: &mut Top<'_>,
    ) -> Result<(), Self::Error>;
}

/// Takes the value that a finished child left.
#[inline(always)]
pub fn taken<T>(value: Option<T>) -> T {
    match value {
        Some(value) => value,
        None => missing_value(),
    }
}

/// Pushes to a list that an action will get.
///
/// `Vec::push` parks its value in memory, to drop it if growing panics. Reading that back stalls
/// the processor, which costs JSON a tenth of its time. Only a capacity past `isize::MAX` panics.
#[inline(always)]
pub fn append<T>(list: &mut Vec<T>, item: T) {
    let item = ManuallyDrop::new(item);
    while list.len() == list.capacity() {
        list.reserve(1);
    }
    list.push(ManuallyDrop::into_inner(item));
}

/// An empty list with the room that `Vec::push` would make. Allocating is quicker than growing.
#[inline(always)]
pub fn new_list<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 })
}

/// `list` with `item` at its end.
#[inline(always)]
pub fn appended<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    append(&mut list, item);
    list
}

#[cold]
fn missing_value() -> ! {
    unreachable!("every child leaves its value before its parent is reduced")
}

/// The sink of `parse`, which passes each reduction on to generated code.
pub(crate) struct Evaluator<'a, 'i, V: Values<'i, A, P>, A, P> {
    pub values: V,
    actions: &'a mut A,
    input: &'i V::Text,
}

impl<'a, 'i, V: Values<'i, A, P>, A, P> Evaluator<'a, 'i, V, A, P> {
    /// With an outside lexer there is no `text`.
    #[inline]
    pub fn new(actions: &'a mut A, text: Option<Content<'i>>) -> Self {
        Self { values: V::default(), actions, input: Slice::of(text.unwrap_or_default()) }
    }
}

impl<'i, V: Values<'i, A, P>, A, P> Sink<P> for Evaluator<'_, 'i, V, A, P> {
    const RUNS_ACTIONS: bool = true;
}

impl<'i, V: Values<'i, A, P>, A, P> Semantics<P> for Evaluator<'_, 'i, V, A, P> {
    type Error = V::Error;
    const TABLES: Option<&'static Tables<'static>> = Some(V::TABLES);
    const UNITS: Units = Units::OnlyWithEffect;
    const SEES_INSIDE_TEXT: bool = false;
    const OBEYS_GUARDS: bool = V::TABLES.shape.has_guards;

    const IS_DIRECT: bool = V::IS_DIRECT;

    #[inline(always)]
    fn run_directly(
        &mut self,
        frames: &mut [Frame],
        run: &mut DirectRun,
    ) -> Result<Stop, Failure<V::Error>> {
        Direct::run(&mut self.values, self.actions, self.input, frames, run)
            .map_err(|(error, span)| Failure::Action(error, span))
    }

    fn guard(&self, guard: u32, span: Span) -> bool {
        V::guard(self.actions, guard, self.input.part(span))
    }

    #[inline(always)]
    fn shift(&mut self, payload: P, _: Extent, _: &mut Budget) -> Result<(), Limit> {
        self.values.shift(payload);
        Ok(())
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        _: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        _: &mut Budget,
    ) -> Result<(), Failure<V::Error>> {
        let reduced = self.values.reduce(self.actions, self.input, rule.0, top);
        reduced.map_err(|error| Failure::Action(error, top.popped().span()))
    }
}
