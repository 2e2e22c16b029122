//! The parts of Graphviz's DOT language that all the graphs share.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

/// Displays text as a quoted string, escaped so that Graphviz draws it literally.
pub struct Label<'a>(pub &'a str);

impl fmt::Display for Label<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_char('"')?;
        for character in self.0.chars() {
            match character {
                '"' | '\\' => write!(out, "\\{character}")?,
                '\n' => out.write_str("\\n")?,
                // Graphviz reads entities even in a plain label.
                '&' => out.write_str("&amp;")?,
                // SVG is XML, which cannot hold these characters.
                '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => out.write_char('\u{fffd}')?,
                _ => out.write_char(character)?,
            }
        }
        out.write_char('"')
    }
}

/// The attributes of a node that stands for a token.
pub const TOKEN_STYLE: &str = r##"style=filled, fillcolor="#fff3c4""##;

/// Starts a graph, which the caller ends with `}`.
pub fn begin(name: &str, attributes: &str, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph {name} {{")?;
    writeln!(out, "  graph [fontname=Helvetica, fontsize=11, {attributes}];")?;
    writeln!(out, "  node [fontname=Helvetica, fontsize=11, shape=box, height=0.3];")?;
    writeln!(out, "  edge [fontname=Helvetica, fontsize=10, arrowsize=0.7];")
}
