//! The lexer's guess as direct code.
//!
//! A *reader* passes white space and looks at the first byte of a token. It knows only the bytes that
//! begin a token which its LR state takes. A *scanner* then runs the DFA, whose states become labelled
//! blocks. For `[0-9]+(\.[0-9]+)?` after its first digit, that is:
//!
//! ```text
//! 'fraction: {
//!     'point: { pass digits; "." => break 'point; else return NUMBER }
//!     a digit => break 'fraction; else return unknown
//! }
//! pass digits; return NUMBER
//! ```
//!
//! A block can be left only forwards, or back to the first state. The tables take any other step, and
//! all that lead beyond ASCII.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use marpa_runtime::__private::{ClassId, DEAD, DfaStateId, FirstStep, RunEnds, Tables};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::number;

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
        let mut arms: Vec<_> = steps.iter().map(|&step| self.first_arm(step)).collect();
        arms.extend(self.blank_arms());
        self.arms += arms.len();
        let name = format_ident!("__read_{}", self.readers.len());
        let shape = self.tables.shape;
        let (end, unknown) = (shape.end_class().0, shape.unknown_class().0);
        self.functions.extend(quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name(__bytes: &[::core::primitive::u8], mut __at: ::core::primitive::usize) -> __runtime::Token {
                while __at < __bytes.len() {
                    match __bytes[__at] { #(#arms)* _ => return (#unknown, __at, __at) }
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
        let states = self.states_from(DfaStateId(step % FirstStep::OPENS_RUN), usize::MAX);
        states.iter().any(|&state| wanted.contains(&ClassId(self.tables.dfa_outcome(state))))
    }

    fn blank_arms(&self) -> Vec<TokenStream> {
        let Some(blanks) = self.first_bytes.get(&FirstStep(FirstStep::BLANK)) else {
            return Vec::new();
        };
        let has_indents = blanks.contains(&b'\n') && blanks.contains(&b' ');
        let indent = has_indents
            .then(|| quote!(b'\n' => __at = __runtime::after_spaces(__bytes, __at + 1),));
        let blanks = pattern(blanks);
        indent.into_iter().chain([quote!(#blanks => __at += 1,)]).collect()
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
        let states = self.states_from(DfaStateId(step.0 % FirstStep::OPENS_RUN), SCANNER_STATES);
        let mut code = TokenStream::new();
        if step.0 >= FirstStep::OPENS_RUN {
            let RunEnds { one, other } = self.tables.run_ends.get(self.first_bytes[&step][0]);
            code = quote!(__at = __runtime::after_run(__bytes, __at, __runtime::RunEnds { one: #one, other: #other }););
        }
        for (index, &state) in states.iter().enumerate() {
            if index > 0 {
                let label = label(state);
                code = quote!(#label: { #code });
            }
            code.extend(self.state(&states, index));
        }
        let (name, first) = (format_ident!("__scan_{}", self.scanners.len()), label(states[0]));
        self.functions.extend(quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #name(
                __bytes: &[::core::primitive::u8],
                mut __at: ::core::primitive::usize,
            ) -> (::core::primitive::u32, ::core::primitive::usize) {
                #first: loop { #code }
            }
        });
        self.scanners.insert(step, name.clone());
        name
    }

    /// The code for the state at `index` of a scanner's `states`.
    fn state(&mut self, states: &[DfaStateId], index: usize) -> TokenStream {
        let (state, number) = (states[index], states[index].0);
        let in_tables = quote!(return __runtime::scan_on(__TABLES, __bytes, #number, __at));
        let mut bytes = bytes_by(|byte| self.tables.dfa_step(state, byte));
        bytes.remove(&DEAD);
        let own_loop = match bytes.remove(&state) {
            Some(bytes) if ranges(&bytes).count() > LOOP_RANGES => return quote!(#in_tables;),
            Some(bytes) => {
                let bytes = pattern(&bytes);
                quote!(while let ::core::option::Option::Some(&(#bytes)) = __bytes.get(__at) { __at += 1; })
            }
            None => quote!(),
        };
        let (mut arms, mut for_tables) = (Vec::new(), Vec::new());
        for (target, bytes) in bytes {
            let (label, pattern) = (label(target), pattern(&bytes));
            let jump = match states.iter().position(|&it| it == target) {
                Some(0) => quote!(continue #label),
                Some(later) if later > index => quote!(break #label),
                _ => {
                    for_tables.extend(bytes);
                    continue;
                }
            };
            arms.push(quote!(::core::option::Option::Some(&(#pattern)) => { __at += 1; #jump }));
        }
        if !for_tables.is_empty() {
            for_tables.sort_unstable();
            let pattern = pattern(&for_tables);
            arms.push(quote!(::core::option::Option::Some(&(#pattern)) => #in_tables,));
        }
        self.arms += arms.len();
        let outcome = self.tables.dfa_outcome(state);
        quote!(#own_loop match __bytes.get(__at) { #(#arms)* _ => return (#outcome, __at) })
    }

    /// The `most` states nearest to `first` on ASCII, so ordered that only a cycle leads backwards.
    fn states_from(&self, first: DfaStateId, most: usize) -> Vec<DfaStateId> {
        let targets = |state| (0..0x80).map(move |byte| self.tables.dfa_step(state, byte));
        let (mut states, mut seen) = (vec![first], BTreeSet::from([first, DEAD]));
        let mut next = 0;
        while let Some(&state) = states.get(next).filter(|_| states.len() < most) {
            states.extend(targets(state).filter(|&target| seen.insert(target)));
            next += 1;
        }
        states.truncate(most);
        if states.len() <= SCANNER_STATES {
            // Each place goes to the nearest state that no later one leads to, if there is one.
            for place in 1..states.len() {
                let later = &states[place..];
                let is_free = |&state| {
                    later.iter().all(|&it| it == state || !targets(it).any(|it| it == state))
                };
                let chosen = later.iter().position(is_free).unwrap_or(0);
                states[place..=place + chosen].rotate_right(1);
            }
        }
        states
    }
}

fn label(state: DfaStateId) -> Lifetime {
    Lifetime::new(&format!("'__state_{}", state.0), Span::call_site())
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
