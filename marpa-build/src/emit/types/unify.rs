//! Types with variables in them, and their unification.
//!
//! The types form a union-find forest. Unification has no occurs check: a type that contains itself
//! is found later, when it is resolved.

use crate::limits;
use crate::util::{IdVec, id};

id! {
    /// A type during inference, which may still be a variable.
    TypeId
}

/// The outermost part of a known type. `Option`, `List` and `Tuple` take other types as arguments.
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
    /// Nothing is known about the type yet.
    Open,
    /// The type has been unified with this other one.
    Same(TypeId),
    Known(Constructor, Vec<TypeId>),
}

/// A type after inference.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A type that stayed a variable, and so is for the user to choose.
    Open(TypeId),
    Known(Constructor, Vec<Type>),
}

#[derive(Default)]
pub struct Unifier {
    slots: IdVec<TypeId, Slot>,
}

impl Unifier {
    /// Makes a new type variable.
    pub fn open(&mut self) -> TypeId {
        self.slots.push(Slot::Open)
    }

    pub fn known(&mut self, constructor: Constructor, arguments: Vec<TypeId>) -> TypeId {
        self.slots.push(Slot::Known(constructor, arguments))
    }

    /// The representative of all the types that have been unified with `id`.
    pub fn root(&self, mut id: TypeId) -> TypeId {
        while let Slot::Same(next) = self.slots[id] {
            id = next;
        }
        id
    }

    /// Unifies the two types of each pair. If any pair cannot be unified, it changes nothing and
    /// returns false.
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

    /// Writes a type out in full, unless it contains itself or is too large.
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
