//! From the resolved grammar to plain rules, and from those to rules that are never empty.

pub mod bnf;
pub mod chaf;
