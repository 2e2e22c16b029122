//! A JSON value that is safe to walk and to drop at any depth.

use std::borrow::Cow;

pub type Member<'i> = (Cow<'i, str>, Value<'i>);

/// Strings without escapes are borrowed from the input. The derived `Debug` and `PartialEq` recurse,
/// so they are for the tests alone.
#[cfg_attr(test, derive(Debug, PartialEq))]
pub enum Value<'i> {
    Null,
    Boolean(bool),
    Number(f64),
    String(Cow<'i, str>),
    Array(Vec<Value<'i>>),
    /// The members are in the order of the input, and a name may repeat.
    Object(Vec<Member<'i>>),
}

impl Value<'_> {
    /// This value and all inside it, each with the number of arrays and objects around it.
    pub fn descendants(&self) -> impl Iterator<Item = (usize, &Self)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, value) = pending.pop()?;
            match value {
                Self::Array(items) => pending.extend(items.iter().map(|item| (depth + 1, item))),
                Self::Object(members) => {
                    pending.extend(members.iter().map(|(_, item)| (depth + 1, item)));
                }
                _ => {}
            }
            Some((depth, value))
        })
    }

    fn move_children_to(&mut self, pending: &mut Vec<Self>) {
        match self {
            Self::Array(items) => pending.append(items),
            Self::Object(members) => pending.extend(members.drain(..).map(|(_, item)| item)),
            _ => {}
        }
    }
}

/// The parser accepts any depth of nesting, on which the default, recursive drop would
/// overflow the stack.
impl Drop for Value<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.move_children_to(&mut pending);
        while let Some(mut value) = pending.pop() {
            value.move_children_to(&mut pending);
        }
    }
}
