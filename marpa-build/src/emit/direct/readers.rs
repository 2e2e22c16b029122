//! The lexer's guess as direct code.
//!
//! A *reader* passes white space and looks at the first byte of a token. It knows only the bytes that
//! begin a token which its LR state takes. A *scanner* then runs the DFA, with a block for
//! each state. For `[0-9]+(\.[0-9]+)?` after its first digit, those are:
//!
//! ```text
//! whole:     pass digits;  "." => point;  else return NUMBER
//! point:     a digit => fraction;  else return unknown
//! fraction:  pass digits;  return NUMBER
//! ```
//!
//! Only the nearest states get blocks. The tables finish a token that leaves those.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::jumps::{BlockId, Blocks};
use super::number;
use marpa_runtime::__private::{ClassId, DEAD, DfaStateId, FirstStep, RunEnds, Tables};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The most states of the DFA in one scanner.
const SCANNER_STATES: usize = 16;
/// A loop over more ranges of bytes than this is faster in the tables.
const LOOP_RANGES: usize = 3;

pub struct Readers<'a> {
    tables: &'a Tables<'a>,
    /// The bytes that lead to each first step.
    first_bytes: BTreeMap<FirstStep, Vec<u8>>,
    /// The functions so far, by the first steps that each takes, and by its first step.
    readers: HashMap<Vec<FirstStep>, Ident>,
    scanners: HashMap<FirstStep, Ident>,
    pub functions: TokenStream,
    /// The size of those.
    pub arms: usize,
}

impl<'a> Readers<'a> {
    pub fn new(tables: &'a Tables<'a>) -> Self {
        let (readers, scanners, functions) = Default::default();
        let first_bytes = bytes_by(|byte| tables.first_steps.get(byte));
        Self { tables, first_bytes, readers, scanners, functions, arms: 0 }
    }

    /// The name of a function that reads at least the tokens of the `wanted` classes.
    pub fn reader(&mut self, wanted: BTreeSet<ClassId>) -> Ident {
        let steps = self.first_bytes.keys().copied();
        let steps: Vec<_> = steps.filter(|&step| self.may_give(step, &wanted)).collect();
        if let Some(name) = self.readers.get(&steps) {
            return name.clone();
        }
        let arms: Vec<_> = steps.iter().map(|&step| self.first_arm(step)).collect();
        let pass_blanks = self.pass_blanks();
        self.arms += arms.len();
        let name = format_ident!("__read_{}", self.readers.len());
        let shape = self.tables.shape;
        let (end, unknown) = (shape.end_class().0, shape.unknown_class().0);
        self.functions.extend(quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name(
                (__bytes, mut __at): (&[::core::primitive::u8], ::core::primitive::usize),
            ) -> __runtime::Token {
                while let ::core::option::Option::Some(&__byte) = __bytes.get(__at) {
                    #pass_blanks
                    match __byte { #(#arms)* _ => return (#unknown, __at, __at) }
                }
                (#end, __at, __at)
            }
        });
        self.readers.insert(steps, name.clone());
        name
    }

    /// Whether `step` can end in one of the `wanted` classes, on ASCII alone.
    fn may_give(&self, FirstStep(step): FirstStep, wanted: &BTreeSet<ClassId>) -> bool {
        if step >= FirstStep::SETTLED {
            return wanted.contains(&ClassId(step - FirstStep::SETTLED));
        }
        let mut pending = vec![DfaStateId(step % FirstStep::OPENS_RUN)];
        let mut seen = BTreeSet::from([DEAD]);
        while let Some(state) = pending.pop() {
            if wanted.contains(&ClassId(self.tables.dfa_outcome(state))) {
                return true;
            }
            let targets = (0..0x80).map(|byte| self.tables.dfa_step(state, byte));
            pending.extend(targets.filter(|&target| seen.insert(target)));
        }
        false
    }

    /// The code that goes round the reader's loop if the byte is a blank. One test rules most bytes out.
    fn pass_blanks(&self) -> Option<TokenStream> {
        let blanks = self.first_bytes.get(&FirstStep(FirstStep::BLANK))?;
        let (last, all) = (blanks.last()?, pattern(blanks));
        let has_spaces = blanks.contains(&b' ');
        let space = has_spaces.then(|| {
            quote!(if __byte == b' ' {
                __at += 1;
                continue;
            })
        });
        let indent = (has_spaces && blanks.contains(&b'\n')).then(|| {
            quote!(if __byte == b'\n' {
                __at = __runtime::after_spaces(__bytes, __at + 1);
                continue;
            })
        });
        Some(quote! {
            if __byte <= #last {
                #space
                #indent
                __runtime::cold_path();
                if let #all = __byte { __at += 1; continue; }
            }
        })
    }

    fn first_arm(&mut self, step: FirstStep) -> TokenStream {
        let bytes = pattern(&self.first_bytes[&step]);
        if let Some(class) = step.0.checked_sub(FirstStep::SETTLED) {
            return quote!(#bytes => return (#class, __at, __at + 1),);
        }
        let scanner = self.scanner(step);
        quote!(#bytes => { let (__class, __end) = #scanner(__bytes, __at + 1); return (__class, __at, __end); })
    }

    /// The name of a function that gives the outcome and the end of a token that began with `step`.
    fn scanner(&mut self, step: FirstStep) -> Ident {
        if let Some(name) = self.scanners.get(&step) {
            return name.clone();
        }
        let first = BlockId(step.0 % FirstStep::OPENS_RUN);
        let mut blocks = Blocks::starting_with(vec![first]);
        while let Some(block) = blocks.next_wanted() {
            let opens_run = block == first && step.0 >= FirstStep::OPENS_RUN;
            let ends = opens_run.then(|| self.tables.run_ends.get(self.first_bytes[&step][0]));
            let code = self.state(DfaStateId(block.0), ends, &mut blocks);
            blocks.finish(block, code);
        }
        let code = blocks.join(|block| block == first, &quote!(::core::unreachable!()));
        let name = format_ident!("__scan_{}", self.scanners.len());
        self.functions.extend(quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name(
                __bytes: &[::core::primitive::u8],
                mut __at: ::core::primitive::usize,
            ) -> (::core::primitive::u32, ::core::primitive::usize) {
                let mut __block = #first;
                #code
            }
        });
        self.scanners.insert(step, name.clone());
        name
    }

    /// The block for `state`, which is the inside of a run if that has `ends`.
    fn state(
        &mut self,
        state: DfaStateId,
        ends: Option<RunEnds>,
        blocks: &mut Blocks,
    ) -> TokenStream {
        let (number, outcome) = (state.0, self.tables.dfa_outcome(state));
        let in_tables = quote!(return __runtime::scan_on(__TABLES, __bytes, #number, __at));
        let mut bytes = bytes_by(|byte| self.tables.dfa_step(state, byte));
        bytes.remove(&DEAD);
        let own_loop = match ends {
            // This stops at every control character and near the end, so its bytes keep their arm.
            Some(RunEnds { one, other }) => quote! {
                __at = __runtime::after_run(__bytes, __at, __runtime::RunEnds { one: #one, other: #other });
            },
            None => match bytes.remove(&state).map(|bytes| pass_bytes(&bytes)) {
                Some(None) => return in_tables,
                code => code.flatten().unwrap_or_default(),
            },
        };
        let mut arms = Vec::new();
        for (target, bytes) in bytes {
            let target = BlockId(target.0);
            let has_block =
                blocks.is_wanted(target) || bytes[0].is_ascii() && blocks.count() < SCANNER_STATES;
            let jump = has_block.then(|| blocks.jump(target));
            let step = jump.map_or_else(|| in_tables.clone(), |jump| quote!({ __at += 1; #jump }));
            let bytes = pattern(&bytes);
            arms.push(quote!(::core::option::Option::Some(&(#bytes)) => #step,));
        }
        self.arms += arms.len();
        quote!(#own_loop match __bytes.get(__at) { #(#arms)* _ => return (#outcome, __at) })
    }
}

/// The code that passes any number of `bytes`, unless the tables do that faster.
fn pass_bytes(bytes: &[u8]) -> Option<TokenStream> {
    let (first, last, all) = (bytes.first()?, bytes.last()?, pattern(bytes));
    match ranges(bytes).count() {
        1 if last.is_ascii() => {
            Some(quote!(__at = __runtime::after_range(__bytes, __at, #first, #last);))
        }
        ..=LOOP_RANGES => Some(quote! {
            while let ::core::option::Option::Some(&(#all)) = __bytes.get(__at) { __at += 1; }
        }),
        _ => None,
    }
}

/// All bytes, in rising order for each key.
fn bytes_by<K: Ord>(key: impl Fn(u8) -> K) -> BTreeMap<K, Vec<u8>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    (0..=u8::MAX).for_each(|byte| groups.entry(key(byte)).or_default().push(byte));
    groups
}

/// The first and last byte of each run in the rising `bytes`.
fn ranges(bytes: &[u8]) -> impl Iterator<Item = [Literal; 2]> {
    let runs = bytes.chunk_by(|low, high| low + 1 == *high);
    runs.map(|run| [run[0], run[run.len() - 1]].map(|byte| number(byte.into())))
}

fn pattern(bytes: &[u8]) -> TokenStream {
    let ranges = ranges(bytes).map(|[first, last]| quote!(#first..=#last));
    quote!(#(#ranges)|*)
}
