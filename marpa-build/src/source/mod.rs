//! The text of a grammar, and the messages that point into it.
//!
//! `read` and `encoding` turn a file into text, and `sources` keeps each text or the tokens of a
//! macro. The passes report a mistake as a [`Diagnostic`] with a [`Place`] in one of those.
//! `render` draws it with its source line, and `error` holds the result for the crate's callers,
//! and `message` the same as data.

mod budget;
mod diagnostic;
mod encoding;
mod error;
mod message;
mod read;
mod render;
mod sources;

pub use budget::Budget;
pub use diagnostic::{Diagnostic, Place, Severity, SourceId};
pub use encoding::{decode_text, read_bytes, unmarked_utf16};
pub use error::{Error, Warning};
pub use message::Message;
pub use read::{Origin, Origins, canonical, from_text};
pub use render::render;
pub use sources::{Files, MacroToken, RustCode, Source, SourceFile, Sources};
