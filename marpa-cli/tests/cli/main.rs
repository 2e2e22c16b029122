//! The `marpa` command, run as a user runs it.

mod abnf;
mod analysis;
mod cases;
mod command;
mod compile;
mod files;
mod limits;
mod linear_work;
mod parse;
mod printing;
mod profile;
mod show;
