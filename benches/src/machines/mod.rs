//! Whether speed depends on how a grammar is spelled or on the method, and what each trick buys.

pub mod methods;
mod notation;
mod pair;
pub mod spelling;
mod subjects;
#[cfg(feature = "unreleased")]
pub mod tricks;
