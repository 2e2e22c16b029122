//! Numbered blocks of code that jump to each other, in a language without `goto`.
//!
//! The blocks are ordered so that only a cycle leads backwards. A jump forwards is then a `break`,
//! which costs nothing. A jump backwards goes round a loop, whose head looks at `__block`. With 0
//! jumping to 1, and 1 to 0:
//!
//! ```text
//! loop {
//!     'to_1: {
//!     'to_0: { …; __block = 0; break 'to_0 }
//!     continue;
//! }
//! ```

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BlockId(pub u32);

impl BlockId {
    fn label(self) -> Lifetime {
        Lifetime::new(&format!("'__to_{}", self.0), Span::call_site())
    }
}

impl ToTokens for BlockId {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

struct Block {
    code: TokenStream,
    targets: Vec<BlockId>,
}

/// The blocks that have been written, and those that are still wanted.
#[derive(Default)]
pub struct Blocks {
    written: BTreeMap<BlockId, Block>,
    /// Every block that some code jumps to, in the order of the first jumps.
    wanted: Vec<BlockId>,
    /// The targets of the block that is being written.
    targets: Vec<BlockId>,
}

impl Blocks {
    pub fn starting_with(wanted: Vec<BlockId>) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// The block to write next.
    pub fn next_wanted(&self) -> Option<BlockId> {
        self.wanted.get(self.written.len()).copied()
    }

    pub fn is_wanted(&self, block: BlockId) -> bool {
        self.wanted.contains(&block)
    }

    pub fn count(&self) -> usize {
        self.wanted.len()
    }

    /// A jump from the block that is being written.
    pub fn jump(&mut self, target: BlockId) -> TokenStream {
        for list in [&mut self.wanted, &mut self.targets] {
            if !list.contains(&target) {
                list.push(target);
            }
        }
        let label = target.label();
        quote!({ __block = #target; break #label })
    }

    /// Ends the block that is being written. Its `code` must jump or return.
    pub fn finish(&mut self, block: BlockId, code: TokenStream) {
        self.written.insert(block, Block { code, targets: std::mem::take(&mut self.targets) });
    }

    /// One loop that starts at `__block`. It may start at any block that `is_entry`, and runs
    /// `otherwise` for any other number.
    pub fn join(&self, is_entry: impl Fn(BlockId) -> bool, otherwise: &TokenStream) -> TokenStream {
        let (mut seen, mut order) = (BTreeSet::new(), Vec::new());
        self.wanted.iter().for_each(|&block| self.visit(block, &mut seen, &mut order));
        order.reverse();
        let leads_back = |place: usize| {
            let (targets, earlier) = (&self.written[&order[place]].targets, &order[..=place]);
            targets.iter().copied().filter(move |target| earlier.contains(target))
        };
        let heads: BTreeSet<_> =
            (0..order.len()).flat_map(leads_back).chain([self.wanted[0]]).collect();
        let arm = |block: &BlockId| {
            let label = block.label();
            quote!(#block => break #label,)
        };
        let entries = order.iter().filter(|&&it| is_entry(it) && !heads.contains(&it)).map(arm);
        let heads = heads.iter().map(arm);
        // Without the black box, LLVM would make one jump table of both, which is slower for the heads.
        let mut code = quote! {
            match __block {
                #(#heads)*
                _ => match ::core::hint::black_box(__block) { #(#entries)* _ => #otherwise },
            }
        };
        for (place, block) in order.iter().enumerate() {
            let (label, own) = (block.label(), &self.written[block].code);
            let wrap = |own, label| quote!(#label: { #own });
            let own = leads_back(place).map(BlockId::label).fold(own.clone(), wrap);
            let again = leads_back(place).next().map(|_| quote!(continue '__again;));
            code = quote!(#label: { #code } #own; #again);
        }
        quote!('__again: loop { #code })
    }

    /// Lists the blocks that `block` leads to, and then itself.
    fn visit(&self, block: BlockId, seen: &mut BTreeSet<BlockId>, order: &mut Vec<BlockId>) {
        if seen.insert(block) {
            self.written[&block].targets.iter().for_each(|&it| self.visit(it, seen, order));
            order.push(block);
        }
    }
}
