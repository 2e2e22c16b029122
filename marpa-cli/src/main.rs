//! The `marpa` command.

fn main() {}
