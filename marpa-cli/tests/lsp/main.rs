//! `marpa lsp`, driven by a plain client. `.ci/editor` drives it from Neovim.

mod assistance;
mod client;
mod diagnostics;
mod navigation;
mod protocol;
mod rename;
