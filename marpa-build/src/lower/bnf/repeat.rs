//! Repetitions as left-recursive rules that push to one `Vec`.
//!
//! A repetition adds no ambiguity of its own. An item is empty only next to a separator that is
//! not, or as padding at the end up to the minimum count.

use marpa_runtime::__private::SymbolId;

use super::builder::{BnfBuilder, Context, ValueUse};
use super::{Argument, Build, Emptiness, Part, Production, Role};
use crate::source::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct List {
    pub item: SymbolId,
    pub separator: Option<SymbolId>,
    pub min: u32,
    pub max: Option<u32>,
    pub may_trail: bool,
    pub has_empty_items: bool,
}

/// The symbols for a list of some number of turns, by how it ends.
#[derive(Clone, Copy, Default)]
struct Prefixes {
    /// In an item that is not empty.
    after_item: Option<SymbolId>,
    /// In an empty item that is the first, or follows a separator.
    after_empty_item: Option<SymbolId>,
    /// In a turn that matches nothing at all.
    after_padding: Option<SymbolId>,
}

struct ListWriter<'a> {
    builder: &'a mut BnfBuilder,
    list: List,
    context: Context,
    /// A production of the whole list, with no parts yet.
    template: Production,
}

impl List {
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
        // Without a maximum, the last count stands for itself and all above it.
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

    fn start(&mut self, first: Prefixes) -> Result<(), Diagnostic> {
        for (lhs, emptiness) in
            [(first.after_item, Emptiness::NotEmpty), (first.after_empty_item, Emptiness::Empty)]
        {
            lhs.map_or(Ok(()), |lhs| self.add(lhs, None, None, Some(emptiness)))?;
        }
        Ok(())
    }

    fn extend(&mut self, from: Prefixes, to: Prefixes) -> Result<(), Diagnostic> {
        use Emptiness::{Any, Empty, NotEmpty};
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

    /// Lets the list end after `count` turns.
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
