//! Prints the states of the QDFA, the automaton of dotted rules, as text or as a graph.

use std::io::{self, Write};

use marpa_build::internal::{Compiled, QdfaState};

use super::dot::{self, Label};

pub fn write_text(compiled: &Compiled, out: &mut impl Write) -> io::Result<()> {
    for QdfaState { number, is_predicted, rules, predicts, transitions } in compiled.qdfa_states() {
        writeln!(out, "S{number}{}", if is_predicted { " (predicted)" } else { "" })?;
        for rule in rules {
            writeln!(out, "    {rule}")?;
        }
        if let Some(target) = predicts {
            writeln!(out, "  predicts S{target}")?;
        }
        for (symbol, target) in transitions {
            writeln!(out, "  on {} go to S{target}", compiled.symbol_name(symbol))?;
        }
    }
    Ok(())
}

pub fn write_dot(compiled: &Compiled, out: &mut impl Write) -> io::Result<()> {
    let legend = "solid box: kernel    dashed box: predictions\n\
                        solid arrow: on a symbol    dashed arrow: predicts";
    dot::begin("qdfa", &format!("rankdir=LR, label={}", Label(legend)), out)?;
    for QdfaState { number, is_predicted, rules, predicts, transitions } in compiled.qdfa_states() {
        let label = format!("S{number}\n{}", rules.join("\n"));
        let style = if is_predicted { "dashed" } else { "solid" };
        writeln!(out, "  S{number} [label={}, style={style}];", Label(&label))?;
        if let Some(target) = predicts {
            writeln!(out, "  S{number} -> S{target} [style=dashed];")?;
        }
        for (symbol, target) in transitions {
            let label = Label(compiled.symbol_name(symbol));
            writeln!(out, "  S{number} -> S{target} [label={label}];")?;
        }
    }
    writeln!(out, "}}")
}
