//! The rules that every ABNF grammar may use (RFC 5234, appendix B.1).

use super::parser::{Definition, Parser};
use crate::syntax::tree::Name;

const CORE_RULES: [(&str, &str); 16] = [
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
    CORE_RULES.iter().any(|(core, _)| core.eq_ignore_ascii_case(name))
}

/// The core rule called `name`, if any. Messages about it will point at this use of the name.
pub fn core_rule(name: &Name) -> Option<Definition> {
    let (core, body) = CORE_RULES.iter().find(|(core, _)| core.eq_ignore_ascii_case(&name.text))?;
    let text = format!("{core} = {body}");
    let definition = Parser::with_fixed_place(name.place, &text).definition().ok()?;
    Some(Definition { text, ..definition })
}
