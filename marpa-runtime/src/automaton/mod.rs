//! Earley sets as the states of an automaton.
//!
//! On a grammar that was written for people, the chart meets the same few situations again and
//! again, and only the origins of its items hide that. But an item needs its origin for just one
//! thing: to find what goes on when its rule is complete. Call that its *future*, and let it stand
//! in for the origin. An item is then a [`Goal`](crate::tables::Goal): a position in a rule, and a
//! future. A future is a set of goals in turn, and so is a whole Earley set.
//!
//! Take `s = ws ws "x"; ws = " "*;`. The chart's set after *n* spaces has an item for each place
//! where the second `ws` may have begun. All of those have the same future:
//!
//! ```text
//! F0 = { s = ws ws •"x" }                     the future of the second ws
//! F1 = { s = ws •ws "x",  s = ws ws •"x" }    the future of the first
//!
//! after one space or more = { ws = ws •" " (F0),  ws = ws •" " (F1),  and the goals of F1 }
//! ```
//!
//! So each further space leads from that set to itself. Each distinct set is stored once and gets a
//! number, and each transition is remembered. A step that has been seen before is one lookup.
//!
//! - `successors` works out one transition.
//! - `built` runs the transitions that the compiler has worked out, which is all that most checks
//!   need. If it cannot accept the input, the rest of this module starts again from the beginning.
//! - `transitions` works them out as they are met, within an `allowance`. The grammar's pool keeps
//!   them for later parses.
//! - `forward` reads the input with those, and `tree` then finds the tree.
//! - `detours` finds what the chart can leave out on its way to a syntax error.
//! - `scout` reads ahead with them, for a stretch of the chart that has a choice open.
//!
//! A future holds the whole stack of open rules, so deep or varied nesting keeps making new states.
//! The automaton then gives up, and the chart goes on. Herman, "Faster general parsing through
//! context-free memoization" (2020), memoizes sets of stacks in a similar way.

mod allowance;
mod built;
mod detours;
mod forward;
mod scout;
mod successors;
mod transitions;
mod tree;

use alloc::boxed::Box;
use alloc::vec::Vec;

use allowance::{Account, Allowance};
pub(crate) use allowance::{Bounds, GaveUp};
pub(crate) use built::accepts;
use forward::Forward;
pub(crate) use scout::Scout;
pub use successors::{Futures, Next, Successors};
use transitions::Transitions;
pub(crate) use tree::FoundTree;
use tree::{Leaf, Preference, Walker};

use crate::chart::Rejection;
use crate::lexer::{Lexer, Position};
use crate::tables::{Entry, SymbolId, Tables};
use crate::util::{Budget, Content};

/// Room for more leaves than this is not kept for the next parse.
const KEPT_LEAVES: usize = 4096;

/// What the automaton is to read: a text, from the top of the LR stack to its end.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub tables: &'a Tables<'a>,
    pub entry: Entry,
    pub text: Content<'a>,
    /// The symbols on the stack, and the position after the last.
    pub frames: &'a [SymbolId],
    pub from: Position,
    pub bounds: Bounds,
}

/// Everything that has been worked out at run time for one grammar.
pub(crate) struct Automaton {
    account: Account,
    for_verdicts: Transitions,
    for_trees: Transitions,
    /// The walks that look inside `#[text]` rules, and those that do not.
    walkers: [Walker; 2],
    /// Scratch space, which is kept so that a short input allocates none.
    leaves: Vec<Leaf>,
}

/// What a run gives, unless it gives up.
type Outcome<T> = Result<Result<T, Rejection>, GaveUp>;

/// The methods of [`Automaton`] that a parse starts from.
#[allow(clippy::type_complexity, reason = "each is the signature of one method")]
pub(crate) struct AutomatonCode {
    pub take: fn(&Tables<'_>) -> Box<Automaton>,
    pub check: fn(&mut Automaton, Job<'_>, &mut dyn Lexer, &mut Budget) -> Outcome<Position>,
    pub tree: for<'a> fn(
        &'a mut Automaton,
        Job<'_>,
        &mut dyn Lexer,
        bool,
        &mut Budget,
    ) -> Outcome<FoundTree<'a>>,
    pub detours: fn(
        &mut Automaton,
        Job<'_>,
        &mut dyn Lexer,
        &mut Budget,
    ) -> Result<Vec<[Position; 2]>, GaveUp>,
}

impl AutomatonCode {
    pub const ALL: Self = Self {
        take: Automaton::take,
        check: Automaton::check,
        tree: Automaton::tree,
        detours: Automaton::detours,
    };
}

impl Automaton {
    /// Takes an automaton from the grammar's pool, or makes an empty one.
    pub fn take(tables: &Tables<'_>) -> Box<Self> {
        tables.automata.take().unwrap_or_else(|| {
            Box::new(Self {
                account: Account::default(),
                for_verdicts: Transitions::new(Futures::Continuations),
                for_trees: Transitions::new(Futures::Parents),
                walkers: Default::default(),
                leaves: Vec::new(),
            })
        })
    }

    /// Puts it back for a later parse, if it takes no more than `bytes`.
    pub fn keep(mut self: Box<Self>, tables: &Tables<'_>, bytes: u64) {
        if self.leaves.capacity() > KEPT_LEAVES {
            self.leaves = Vec::new();
        }
        if self.account.is_worth_keeping(bytes) {
            tables.automata.put(self);
        }
    }

    /// How many transitions it has worked out.
    pub fn transition_count(&self) -> u64 {
        self.for_verdicts.count + self.for_trees.count
    }

    /// Gives the position at which the text is accepted, or its syntax error.
    fn check(
        &mut self,
        job: Job<'_>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Outcome<Position> {
        self.account.spend(job.bounds, *budget, |allowance| {
            Forward::new(job, lexer, &mut self.for_verdicts, allowance, budget).read(|_, _| Ok(()))
        })
    }

    fn detours(
        &mut self,
        job: Job<'_>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<Vec<[Position; 2]>, GaveUp> {
        self.account.spend(job.bounds, *budget, |allowance| {
            Forward::new(job, lexer, &mut self.for_verdicts, allowance, budget).detours()
        })
    }

    /// Finds the tree of the text, or its syntax error.
    fn tree(
        &mut self,
        job: Job<'_>,
        lexer: &mut dyn Lexer,
        ignores_inside_text: bool,
        budget: &mut Budget,
    ) -> Outcome<FoundTree<'_>> {
        let Self { account, for_trees, walkers, leaves, .. } = self;
        account.spend(job.bounds, *budget, |allowance: &mut Allowance| {
            leaves.clear();
            let note = |leaf, budget: &mut Budget| budget.push(leaves, leaf).map(drop);
            if let Err(rejection) =
                Forward::new(job, lexer, for_trees, allowance, budget).read(note)?
            {
                return Ok(Err(rejection));
            }
            let preference = Preference { tables: job.tables, ignores_inside_text };
            let walker = &mut walkers[usize::from(ignores_inside_text)];
            let leaves = (leaves.as_mut_slice(), 1 + job.frames.len());
            walker.find_tree(preference, job.entry, for_trees, leaves, allowance).map(Ok)
        })
    }
}
