//! Lowering repetitions to left-recursive productions that push to one `Vec`.
//!
//! A plain list needs one symbol. `x* % ","` becomes:
//!
//! ```text
//! list →
//! list → x
//! list → list "," x        where `list` is not empty
//! ```
//!
//! With counts, there is a symbol for each length of the list so far. `x{2,3}` becomes:
//!
//! ```text
//! list[1] → x              list → list[2]
//! list[2] → list[1] x      list → list[3]
//! list[3] → list[2] x
//! ```
//!
//! A repetition must add no ambiguity of its own, even if `x` can be empty. So an item may be empty
//! only next to a separator that is not, or as padding at the end up to the minimum count. To
//! enforce that, each length has up to three symbols: see [`Prefixes`].

use marpa_runtime::__private::SymbolId;

use super::builder::{BnfBuilder, Context, ValueUse};
use super::{Argument, Build, Emptiness, Part, Production, Role};
use crate::source::Diagnostic;

/// A repetition whose item and separator have been lowered to symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct List {
    pub item: SymbolId,
    pub separator: Option<SymbolId>,
    pub min: u32,
    pub max: Option<u32>,
    pub may_trail: bool,
    pub has_empty_items: bool,
}

/// The symbols for the first so many items of a list, one for each way in which those can end.
#[derive(Clone, Copy, Default)]
struct Prefixes {
    /// The last item is not empty.
    after_item: Option<SymbolId>,
    /// The last item is empty, and is the first item or follows a separator that is not empty.
    after_empty_item: Option<SymbolId>,
    /// The last item and the separator before it are both empty. Only more padding can follow.
    after_padding: Option<SymbolId>,
}

struct ListWriter<'a> {
    builder: &'a mut BnfBuilder,
    list: List,
    context: Context,
    /// A production of the list's own symbol, with no parts. Each new production starts as a copy
    /// of it.
    template: Production,
}

impl List {
    /// Adds the productions for this list, whose symbol is the left-hand side of `template`.
    pub(super) fn write(
        self,
        builder: &mut BnfBuilder,
        context: Context,
        template: Production,
    ) -> Result<(), Diagnostic> {
        ListWriter { builder, list: self, context, template }.write()
    }
}

impl ListWriter<'_> {
    fn write(&mut self) -> Result<(), Diagnostic> {
        let List { min, max, may_trail, has_empty_items, .. } = self.list;
        let list_symbol = self.template.lhs;
        if min == 0 {
            self.add(list_symbol, None, None, None)?;
        }
        if min <= 1 && max.is_none() && !may_trail && !has_empty_items {
            self.add(list_symbol, None, None, Some(Emptiness::NotEmpty))?;
            return self.add(
                list_symbol,
                Some((list_symbol, Emptiness::NotEmpty)),
                Some(Emptiness::Any),
                Some(Emptiness::NotEmpty),
            );
        }
        // Without a maximum, the symbols of the last count loop, and so stand for all greater
        // counts too.
        let last =
            max.unwrap_or((min + u32::from(has_empty_items)).max(1 + u32::from(has_empty_items)));
        let mut earlier = Prefixes::default();
        for count in 1..=last {
            let prefixes = self.symbols(count);
            match count {
                1 => self.start(prefixes)?,
                _ => self.extend(earlier, prefixes)?,
            }
            if count == last && max.is_none() {
                self.extend(prefixes, prefixes)?;
            }
            if count >= min {
                self.finish(prefixes, count)?;
            }
            earlier = prefixes;
        }
        Ok(())
    }

    /// Makes the symbols that a prefix of `count` items needs.
    fn symbols(&mut self, count: u32) -> Prefixes {
        let List { separator, min, has_empty_items, .. } = self.list;
        let mut symbol = |is_needed: bool, ending| {
            is_needed.then(|| {
                self.builder
                    .add_hidden(format!("{}[{count}{ending}]", self.template.text), self.context)
            })
        };
        Prefixes {
            after_item: symbol(true, ""),
            after_empty_item: symbol(
                has_empty_items && (separator.is_some() || count == 1),
                ",empty",
            ),
            after_padding: symbol(has_empty_items && 1 < count && count <= min, ",padded"),
        }
    }

    /// Adds the productions for the first item.
    fn start(&mut self, first: Prefixes) -> Result<(), Diagnostic> {
        for (lhs, emptiness) in
            [(first.after_item, Emptiness::NotEmpty), (first.after_empty_item, Emptiness::Empty)]
        {
            lhs.map_or(Ok(()), |lhs| self.add(lhs, None, None, Some(emptiness)))?;
        }
        Ok(())
    }

    /// Adds the productions that make the prefixes `to` from the prefixes `from` and one more item.
    fn extend(&mut self, from: Prefixes, to: Prefixes) -> Result<(), Diagnostic> {
        use Emptiness::{Any, Empty, NotEmpty};
        // Each row has the longer prefix, the shorter one, and the emptiness of separator and item.
        let steps = [
            (to.after_item, from.after_item, Any, NotEmpty),
            (to.after_item, from.after_empty_item, NotEmpty, NotEmpty),
            (to.after_empty_item, from.after_item, NotEmpty, Empty),
            (to.after_empty_item, from.after_empty_item, NotEmpty, Empty),
            (to.after_padding, from.after_item, Empty, Empty),
            (to.after_padding, from.after_empty_item, Empty, Empty),
            (to.after_padding, from.after_padding, Empty, Empty),
        ];
        for (lhs, earlier, separator, item) in steps {
            if let (Some(lhs), Some(earlier)) = (lhs, earlier)
                && (separator != NotEmpty || self.list.separator.is_some())
            {
                self.add(lhs, Some((earlier, Any)), Some(separator), Some(item))?;
            }
        }
        Ok(())
    }

    /// Adds the productions that let the list end after `count` items.
    fn finish(&mut self, prefixes: Prefixes, count: u32) -> Result<(), Diagnostic> {
        let List { min, may_trail, .. } = self.list;
        let may_end_in_empty_item = count == min || (count > 1 && !may_trail);
        for earlier in [
            prefixes.after_item,
            prefixes.after_empty_item.filter(|_| may_end_in_empty_item),
            prefixes.after_padding,
        ]
        .into_iter()
        .flatten()
        {
            self.add(self.template.lhs, Some((earlier, Emptiness::Any)), None, None)?;
        }
        for earlier in [prefixes.after_item, prefixes.after_empty_item]
            .into_iter()
            .flatten()
            .filter(|_| may_trail)
        {
            self.add(
                self.template.lhs,
                Some((earlier, Emptiness::Any)),
                Some(Emptiness::NotEmpty),
                None,
            )?;
        }
        Ok(())
    }

    /// Adds `lhs → earlier separator item`, without the parts that are `None`.
    fn add(
        &mut self,
        lhs: SymbolId,
        earlier: Option<(SymbolId, Emptiness)>,
        separator: Option<Emptiness>,
        item: Option<Emptiness>,
    ) -> Result<(), Diagnostic> {
        let parts = [
            earlier,
            self.list.separator.zip(separator),
            item.map(|emptiness| (self.list.item, emptiness)),
        ];
        let parts: Vec<_> = parts
            .into_iter()
            .flatten()
            .map(|(symbol, emptiness)| Part { symbol, emptiness })
            .collect();
        let mut production = Production { lhs, ..self.template.clone() };
        if earlier.is_some() {
            production.role = Role::ContinuesList;
        }
        if self.context.value_use == ValueUse::Kept {
            let arguments = [earlier.map(|_| 0), item.map(|_| parts.len() - 1)];
            production.arguments = arguments.into_iter().flatten().map(Argument::of_part).collect();
            production.build = match (earlier, item) {
                (None, _) => Build::NewList,
                (Some(_), None) => Build::Pass,
                (Some(_), Some(_)) => Build::Push,
            };
        }
        self.builder.add(Production { parts, ..production }).map(drop)
    }
}
