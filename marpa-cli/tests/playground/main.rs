//! The server of `marpa playground`, asked by a plain client. `.ci/browser` tests its page.

mod answers;
mod client;
mod files;
mod requests;
