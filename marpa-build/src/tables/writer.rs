//! Filling the runtime's tables, with each list and each name stored once.

use std::collections::HashMap;

use marpa_runtime::__private::{List, Name, Record, Sections};

use crate::util::BitSet;

#[derive(Default)]
pub struct Writer {
    pub sections: Sections,
    /// All the names, one after another.
    pub names: String,
    /// The offset in the pool of each list that has been stored, by its bytes.
    known_lists: HashMap<Vec<u8>, u32>,
    known_names: HashMap<String, Name>,
}

impl Writer {
    /// Stores a list in the shared pool, unless an equal one is there, and returns its range.
    pub fn list<T: Record>(&mut self, items: impl IntoIterator<Item = T>) -> List<T> {
        let mut bytes = Vec::new();
        items.into_iter().for_each(|item| item.write(&mut bytes));
        let length = bytes.len() as u32;
        let pool = &mut self.sections.pool;
        let start = *self.known_lists.entry(bytes).or_insert_with_key(|bytes| {
            pool.extend_from_slice(bytes);
            pool.len() as u32 - length
        });
        List::new(start..start + length)
    }

    pub fn bits(&mut self, bits: &BitSet) -> List<u32> {
        self.list(bits.words().iter().copied())
    }

    /// Stores a name, unless it is there already, and returns its range.
    pub fn name(&mut self, text: &str) -> Name {
        *self.known_names.entry(text.to_owned()).or_insert_with(|| {
            let start = self.names.len() as u32;
            self.names.push_str(text);
            Name { start, end: self.names.len() as u32 }
        })
    }
}
