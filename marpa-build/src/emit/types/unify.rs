//! Types with holes, and making two of them one.

use crate::limits;
use crate::util::{IdVec, id};

id! {
    /// A type that may still be open.
    TypeId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Text,
    Span,
    /// The payload of an outside token, as written.
    Payload(String),
    Option,
    List,
    Tuple,
}

#[derive(Clone)]
enum Slot {
    Open,
    Same(TypeId),
    Known(Constructor, Vec<TypeId>),
}

/// A type after inference.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The user's to choose.
    Open(TypeId),
    Known(Constructor, Vec<Type>),
}

#[derive(Default)]
pub struct Unifier {
    slots: IdVec<TypeId, Slot>,
}

impl Unifier {
    pub fn open(&mut self) -> TypeId {
        self.slots.push(Slot::Open)
    }

    pub fn known(&mut self, constructor: Constructor, arguments: Vec<TypeId>) -> TypeId {
        self.slots.push(Slot::Known(constructor, arguments))
    }

    pub fn root(&self, mut id: TypeId) -> TypeId {
        while let Slot::Same(next) = self.slots[id] {
            id = next;
        }
        id
    }

    /// Makes the types of each pair one, or changes nothing and says no.
    pub fn unify(&mut self, mut pairs: Vec<(TypeId, TypeId)>) -> bool {
        let mut undo = Vec::new();
        while let Some((a, b)) = pairs.pop() {
            let (a, b) = (self.root(a), self.root(b));
            let (from, to) = match (&self.slots[a], &self.slots[b]) {
                _ if a == b => continue,
                (Slot::Open, _) => (a, b),
                (_, Slot::Open) => (b, a),
                (Slot::Known(x, xs), Slot::Known(y, ys)) if x == y && xs.len() == ys.len() => {
                    pairs.extend(xs.iter().copied().zip(ys.iter().copied()));
                    (b, a)
                }
                _ => {
                    undo.into_iter().for_each(|(id, slot)| self.slots[id] = slot);
                    return false;
                }
            };
            undo.push((from, std::mem::replace(&mut self.slots[from], Slot::Same(to))));
        }
        true
    }

    pub fn resolve(&self, id: TypeId) -> Result<Type, Unwritable> {
        self.resolve_below(id, &mut Vec::new(), &mut 0)
    }

    fn resolve_below(
        &self,
        id: TypeId,
        above: &mut Vec<TypeId>,
        parts: &mut usize,
    ) -> Result<Type, Unwritable> {
        let id = self.root(id);
        *parts += 1;
        let Slot::Known(constructor, arguments) = &self.slots[id] else {
            return Ok(Type::Open(id));
        };
        if above.contains(&id) {
            return Err(Unwritable::ContainsItself(id));
        }
        if above.len() > limits::TYPE_DEPTH || *parts > limits::TYPE_PARTS {
            return Err(Unwritable::TooLarge);
        }
        above.push(id);
        let arguments =
            arguments.iter().map(|&argument| self.resolve_below(argument, above, parts));
        let arguments = arguments.collect::<Result<_, _>>()?;
        above.pop();
        Ok(Type::Known(constructor.clone(), arguments))
    }
}

/// Why a type cannot be written in Rust.
#[derive(PartialEq, Eq)]
pub enum Unwritable {
    ContainsItself(TypeId),
    TooLarge,
}
