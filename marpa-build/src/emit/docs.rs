//! Doc comments for the generated items.

use proc_macro2::TokenStream;
use quote::quote;

/// Doc attributes that hold the user's doc comments, followed by the generated paragraph `ours`.
pub fn documentation(user_docs: &[String], ours: &str) -> TokenStream {
    let gap = (!user_docs.is_empty()).then_some("");
    let ours = format!(" {ours}");
    let lines = user_docs.iter().map(String::as_str).chain(gap).chain([ours.as_str()]);
    quote!(#(#[doc = #lines])*)
}

/// Formats `text` as inline Markdown code, even if it has backticks or control characters.
pub fn code(text: &str) -> String {
    let longest_run = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    let harmless = |letter| match letter {
        '"' | '\'' | '\\' => letter.to_string(),
        _ => letter.escape_debug().to_string(),
    };
    format!("{fence}{gap}{}{gap}{fence}", text.chars().map(harmless).collect::<String>())
}
