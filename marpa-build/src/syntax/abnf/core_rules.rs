//! The rules that every ABNF grammar may use (RFC 5234, appendix B.1).

use super::parser::{Definition, Parser};
use crate::syntax::markup::Referent;
use crate::syntax::tree::Name;

/// The name and the body of each.
pub const CORE_RULES: [(&str, &str); 16] = [
    ("ALPHA", "%d65-90 / %d97-122"),
    ("BIT", "%d48 / %d49"),
    ("CHAR", "%d1-127"),
    ("CR", "%d13"),
    ("CRLF", "CR LF"),
    ("CTL", "%d0-31 / %d127"),
    ("DIGIT", "%d48-57"),
    ("DQUOTE", "%d34"),
    ("HEXDIG", r#"DIGIT / "A" / "B" / "C" / "D" / "E" / "F""#),
    ("HTAB", "%d9"),
    ("LF", "%d10"),
    ("LWSP", "*(WSP / CRLF WSP)"),
    ("OCTET", "%d0-255"),
    ("SP", "%d32"),
    ("VCHAR", "%d33-126"),
    ("WSP", "SP / HTAB"),
];

pub fn is_core(name: &str) -> bool {
    find(name).is_some()
}

fn find(name: &str) -> Option<(&'static str, &'static str)> {
    CORE_RULES.into_iter().find(|(core, _)| core.eq_ignore_ascii_case(name))
}

pub fn core_referent(name: &str) -> Option<Referent> {
    find(name).map(|(core, body)| Referent::Core(core, body))
}

/// The core rule called `name`, if any. Messages about it will point at this use of the name.
pub fn core_rule(name: &Name) -> Option<Definition> {
    let (core, body) = find(&name.text)?;
    let text = format!("{core} = {body}");
    let definition = Parser::with_fixed_place(name.place, &text).definition().ok()?;
    Some(Definition { text, ..definition })
}
