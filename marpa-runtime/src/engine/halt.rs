//! Why a parse stopped before the end of its input.

use alloc::boxed::Box;
use core::convert::Infallible;

use crate::bocage::NodeId;
use crate::chart::Rejection;
use crate::stack::Failure;
use crate::util::Limit;

pub(crate) enum Halt<E> {
    /// The input is not in the language.
    Syntax(Box<Rejection>),
    /// A stretch has two readings. The engine can go on from there with another sink.
    Ambiguous,
    /// This node of the stretch's bocage has two readings, even after the guards.
    Unsettled(NodeId),
    Failed(Failure<E>),
}

impl<E> From<Limit> for Halt<E> {
    fn from(limit: Limit) -> Self {
        Self::Failed(limit.into())
    }
}

impl<E> From<Failure<E>> for Halt<E> {
    #[cold]
    fn from(failure: Failure<E>) -> Self {
        Self::Failed(failure)
    }
}

impl Halt<Infallible> {
    /// The same halt in a parse whose actions can fail.
    pub fn with_action_error<E>(self) -> Halt<E> {
        match self {
            Self::Syntax(rejection) => Halt::Syntax(rejection),
            Self::Ambiguous => Halt::Ambiguous,
            Self::Unsettled(node) => Halt::Unsettled(node),
            Self::Failed(failure) => failure.into_limit().into(),
        }
    }
}
