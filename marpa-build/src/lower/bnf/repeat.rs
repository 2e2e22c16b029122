//! Repetitions as left-recursive rules that push to one `Vec`.
//!
//! A repetition adds no ambiguity of its own. An item is empty only next to a separator that is
//! not, or as padding at the end up to the minimum count.

use marpa_runtime::__private::SymbolId;

use super::builder::{BnfBuilder, Fate, Setting};
use super::{Argument, Build, Fill, Part, Production, Role};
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
struct Turns {
    /// In an item that is not empty.
    solid: Option<SymbolId>,
    /// In an empty item that is the first, or follows a separator.
    hollow: Option<SymbolId>,
    /// In a turn that matches nothing at all.
    padded: Option<SymbolId>,
}

struct ListWriter<'a> {
    builder: &'a mut BnfBuilder,
    list: List,
    setting: Setting,
    /// A production of the whole list, with no parts yet.
    blank: Production,
}

impl List {
    pub(super) fn write(
        self,
        builder: &mut BnfBuilder,
        setting: Setting,
        blank: Production,
    ) -> Result<(), Diagnostic> {
        ListWriter { builder, list: self, setting, blank }.write()
    }
}

impl ListWriter<'_> {
    fn write(&mut self) -> Result<(), Diagnostic> {
        let List { min, max, may_trail, has_empty_items, .. } = self.list;
        let whole = self.blank.lhs;
        if min == 0 {
            self.add(whole, None, None, None)?;
        }
        if min <= 1 && max.is_none() && !may_trail && !has_empty_items {
            self.add(whole, None, None, Some(Fill::NotEmpty))?;
            return self.add(
                whole,
                Some((whole, Fill::NotEmpty)),
                Some(Fill::Any),
                Some(Fill::NotEmpty),
            );
        }
        // Without a maximum, the last count stands for itself and all above it.
        let last =
            max.unwrap_or((min + u32::from(has_empty_items)).max(1 + u32::from(has_empty_items)));
        let mut earlier = Turns::default();
        for count in 1..=last {
            let turns = self.symbols(count);
            match count {
                1 => self.start(turns)?,
                _ => self.extend(earlier, turns)?,
            }
            if count == last && max.is_none() {
                self.extend(turns, turns)?;
            }
            if count >= min {
                self.finish(turns, count)?;
            }
            earlier = turns;
        }
        Ok(())
    }

    fn symbols(&mut self, count: u32) -> Turns {
        let List { separator, min, has_empty_items, .. } = self.list;
        let mut symbol = |is_needed: bool, ending| {
            is_needed.then(|| {
                self.builder
                    .add_hidden(format!("{}[{count}{ending}]", self.blank.text), self.setting)
            })
        };
        Turns {
            solid: symbol(true, ""),
            hollow: symbol(has_empty_items && (separator.is_some() || count == 1), ",empty"),
            padded: symbol(has_empty_items && 1 < count && count <= min, ",padded"),
        }
    }

    fn start(&mut self, first: Turns) -> Result<(), Diagnostic> {
        for (lhs, fill) in [(first.solid, Fill::NotEmpty), (first.hollow, Fill::Empty)] {
            lhs.map_or(Ok(()), |lhs| self.add(lhs, None, None, Some(fill)))?;
        }
        Ok(())
    }

    fn extend(&mut self, from: Turns, to: Turns) -> Result<(), Diagnostic> {
        use Fill::{Any, Empty, NotEmpty};
        let steps = [
            (to.solid, from.solid, Any, NotEmpty),
            (to.solid, from.hollow, NotEmpty, NotEmpty),
            (to.hollow, from.solid, NotEmpty, Empty),
            (to.hollow, from.hollow, NotEmpty, Empty),
            (to.padded, from.solid, Empty, Empty),
            (to.padded, from.hollow, Empty, Empty),
            (to.padded, from.padded, Empty, Empty),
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
    fn finish(&mut self, turns: Turns, count: u32) -> Result<(), Diagnostic> {
        let List { min, may_trail, .. } = self.list;
        let may_end_hollow = count == min || (count > 1 && !may_trail);
        for earlier in [turns.solid, turns.hollow.filter(|_| may_end_hollow), turns.padded]
            .into_iter()
            .flatten()
        {
            self.add(self.blank.lhs, Some((earlier, Fill::Any)), None, None)?;
        }
        for earlier in [turns.solid, turns.hollow].into_iter().flatten().filter(|_| may_trail) {
            self.add(self.blank.lhs, Some((earlier, Fill::Any)), Some(Fill::NotEmpty), None)?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        lhs: SymbolId,
        earlier: Option<(SymbolId, Fill)>,
        separator: Option<Fill>,
        item: Option<Fill>,
    ) -> Result<(), Diagnostic> {
        let parts =
            [earlier, self.list.separator.zip(separator), item.map(|fill| (self.list.item, fill))];
        let parts: Vec<Part> =
            parts.into_iter().flatten().map(|(symbol, fill)| Part { symbol, fill }).collect();
        let mut production = Production { lhs, ..self.blank.clone() };
        if earlier.is_some() {
            production.role = Role::ContinuesList;
        }
        if self.setting.fate == Fate::Kept {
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
