//! Writing the LR states of a small grammar as *direct code*.
//!
//! A table costs two or three loads in a row before each branch, so a wrong guess of the processor
//! is found out late. Code branches on the input's byte itself. For `sum = N | sum "+" N`, the state
//! after `"+"` becomes roughly:
//!
//! ```text
//! read the next token, and look only for N
//! N   => shift; read the next token
//!        "+" or the end => reduce `sum = sum "+" N`; go to the block for `sum`
//! any other => stop, and let the tables go on
//! ```
//!
//! The code is numbered *blocks* that jump to each other, so it does not recurse. A block starts after a shift,
//! or after a reduction whose goto depends on the frames. Where it is cheap, the next block is written
//! in place of a jump to it. The states below are then known, and so are the gotos from them.
//!
//! Every step is read from the finished tables, so the code cannot disagree with them.

mod jumps;
mod readers;

use std::collections::BTreeMap;

use marpa_runtime::__private::{ClassId, LrCell, LrStateId, PackedAction, SymbolId, Tables};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use self::jumps::{BlockId, Blocks};
use self::readers::Readers;
use crate::automata::Lalr;
use crate::limits;
use crate::lower::chaf::Chaf;
use crate::tables::Compiled;
use crate::util::Id;

/// The most shifts in a row that go on in place. More make JSON and arithmetic no faster.
const SHIFTS_IN_PLACE: usize = 2;

/// The body of `Values::run_directly`, and the functions that it calls.
pub struct DirectCode {
    pub body: TokenStream,
    pub functions: TokenStream,
}

impl DirectCode {
    /// Returns `None` if the grammar gets no direct code, or if that would be too long.
    pub fn new(compiled: &Compiled) -> Option<Self> {
        let (lalr, tables) = (compiled.lalr.as_ref()?, compiled.tables());
        let write = |shifts_in_place| {
            let readers = Readers::new(&tables);
            let starts = tables.entries.iter().map(|entry| BlockId(entry.lr_start.0.into()));
            let (chaf, blocks) = (&compiled.chaf, Blocks::starting_with(starts.collect()));
            BlockWriter { tables: &tables, chaf, lalr, readers, blocks, shifts_in_place, arms: 0 }
                .write()
        };
        (0..=SHIFTS_IN_PLACE).rev().find_map(write)
    }
}

/// What is known where some code is written.
#[derive(Clone, Default)]
struct Known {
    /// The states below the topmost frames, lowest first.
    below: Vec<LrStateId>,
    /// How many shifts lie between here and the start of the block.
    shifts: usize,
}

struct BlockWriter<'a> {
    tables: &'a Tables<'a>,
    chaf: &'a Chaf,
    lalr: &'a Lalr,
    readers: Readers<'a>,
    /// The block that reads the token after a state has that state's number, so the tables can enter
    /// there. The blocks for the gotos over each symbol come after those.
    blocks: Blocks,
    /// How many shifts in a row may go on in place.
    shifts_in_place: usize,
    /// The size of the code so far.
    arms: usize,
}

impl BlockWriter<'_> {
    fn write(mut self) -> Option<DirectCode> {
        let states = self.lalr.states.len() as u32;
        while let Some(block) = self.blocks.next_wanted() {
            let code = match block.0.checked_sub(states) {
                None => self.read(LrStateId(block.0 as u16), &Known::default()),
                Some(symbol) => self.goto_from_any(SymbolId(symbol)),
            };
            self.blocks.finish(block, code);
            if self.arms + self.readers.arms > limits::DIRECT_ARMS {
                return None;
            }
        }
        let stop = quote!(return ::core::result::Result::Err(__runtime::Stop::BeforeToken));
        let body = self.blocks.join(|block| block.0 < states, &stop);
        Some(DirectCode { body, functions: self.readers.functions })
    }

    fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.tables.shape.classes).map(ClassId)
    }

    /// The code that reads the token after `state`, and acts on it.
    fn read(&mut self, state: LrStateId, known: &Known) -> TokenStream {
        let cells =
            self.classes().map(|class| (class, self.tables.dense_cell(state.into(), class)));
        let cells: Vec<_> = cells.filter(|(_, cell)| cell.action.is_plain()).collect();
        let reader = self.readers.reader(cells.iter().map(|&(class, _)| class).collect());
        let (act, state) = (self.act(&cells, known, &quote!(BeforeToken)), number(state.index()));
        quote!({ __parse.read(#state, #reader(__parse.place())); #act })
    }

    /// The code that takes the step in the cell of the next token, or else stops.
    fn act(
        &mut self,
        cells: &[(ClassId, LrCell)],
        known: &Known,
        stop: &TokenStream,
    ) -> TokenStream {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for &(class, LrCell { state, action }) in cells {
            groups.entry((action, action.shift().map(|_| state))).or_default().push(class);
        }
        let mut arms = Vec::new();
        for ((action, state), classes) in groups {
            let step = match state.zip(action.shift()) {
                Some((state, target)) => Some(self.shift(state, target, known)),
                None => self.reduce(action, &classes, known),
            };
            let classes = classes.iter().map(|class| number(class.index()));
            arms.extend(step.map(|step| quote!(#(#classes)|* => #step,)));
        }
        self.arms += arms.len();
        quote! {
            match __parse.class() {
                #(#arms)*
                _ => return ::core::result::Result::Err(__runtime::Stop::#stop),
            }
        }
    }

    fn shift(&mut self, state: LrStateId, target: LrStateId, known: &Known) -> TokenStream {
        let next = if known.shifts < self.shifts_in_place && self.is_cheap(target) {
            let below = [&known.below[..], &[state]].concat();
            self.read(target, &Known { below, shifts: known.shifts + 1 })
        } else {
            self.blocks.jump(BlockId(target.0.into()))
        };
        let state = number(state.index());
        quote!({ __parse.shift(#state)?; #next })
    }

    /// Whether `state` has at most one thing to do.
    fn is_cheap(&self, state: LrStateId) -> bool {
        let state = &self.lalr.states[state];
        state.shifts(self.chaf).len() + state.reductions.len() <= 1
    }

    /// The code for `action` before one of `classes`, if it is a reduction.
    fn reduce(
        &mut self,
        action: PackedAction,
        classes: &[ClassId],
        known: &Known,
    ) -> Option<TokenStream> {
        let rule = action.reduction()?;
        let (symbol, length) =
            (self.chaf.rules[rule].lhs, self.tables.reductions.get(rule).length as usize);
        let next = match known.below.len().checked_sub(length) {
            Some(first) => {
                let below = known.below[..=first].to_vec();
                self.goto(known.below[first], symbol, classes, &Known { below, ..*known })
            }
            None => self.blocks.jump(BlockId(self.lalr.states.len() as u32 + symbol.0)),
        };
        let (rule, length) = (number(rule.index()), number(length));
        Some(quote!({ __parse.reduce(#rule, #length)?; #next }))
    }

    /// The code that goes from `below` over `symbol`, and acts on one of `classes`.
    fn goto(
        &mut self,
        below: LrStateId,
        symbol: SymbolId,
        classes: &[ClassId],
        known: &Known,
    ) -> TokenStream {
        let column = self.tables.goto_columns.get(symbol);
        let cells: Vec<_> =
            classes.iter().map(|&it| (it, self.tables.dense_goto(below, column, it))).collect();
        self.act(&cells, known, &quote!(AfterReduction(#column)))
    }

    /// The code for the goto over `symbol` from whichever state is below it.
    fn goto_from_any(&mut self, symbol: SymbolId) -> TokenStream {
        let column = self.tables.goto_columns.get(symbol) as usize;
        let mut by_row = BTreeMap::<_, Vec<_>>::new();
        for (below, state) in self.lalr.states.iter() {
            if state.gotos(self.chaf).iter().any(|&(it, _)| it == symbol) {
                by_row
                    .entry(self.tables.gotos.get(column + below.index()))
                    .or_default()
                    .push(below);
            }
        }
        let (classes, last) = (self.classes().collect::<Vec<_>>(), by_row.len() - 1);
        let arms = by_row.values().enumerate().map(|(index, states)| {
            let below = if states.len() == 1 { states.clone() } else { Vec::new() };
            let code = self.goto(states[0], symbol, &classes, &Known { below, shifts: 0 });
            let states = states.iter().map(|state| number(state.index()));
            if index == last { quote!(_ => #code,) } else { quote!(#(#states)|* => #code,) }
        });
        quote!(match __parse.below() { #(#arms)* })
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
