//! The compiler's view of a grammar, for `marpa show`.

use marpa_runtime::__private::{DottedId, RuleId, StateId, SymbolId};

use super::Compiled;
use super::automata::PredictionId;
use super::bnf::{Fill, Part};
use crate::ids::Id;

/// One state of the QDFA, ready to print.
struct ShownState {
    number: usize,
    is_predicted: bool,
    rules: Vec<String>,
    /// The label is `None` on the edge from a kernel to its predictions.
    edges: Vec<(Option<SymbolId>, usize)>,
}

impl Compiled {
    /// The name of a symbol, which for a part of a rule is that part as written.
    pub fn symbol_name(&self, symbol: SymbolId) -> &str {
        &self.chaf.bnf.symbols[symbol].name
    }

    /// The number of the state with the predictions of `kernel`. They follow the kernels' numbers.
    pub fn prediction_number(&self, kernel: StateId) -> Option<u32> {
        self.qdfa.kernels[kernel].prediction.map(|prediction| self.number_of(prediction) as u32)
    }

    fn number_of(&self, prediction: PredictionId) -> usize {
        self.qdfa.kernels.len() + prediction.index()
    }

    /// As `e → e · op e`.
    pub fn dotted_rule(&self, dotted: DottedId) -> String {
        let rule: RuleId = self.chaf.dotted[dotted].rule;
        self.rule_text(rule, Some(dotted.index() - self.chaf.first_dotted[rule].index() + 1))
    }

    /// An empty symbol is marked `[]`, and the dot stands after `dot` symbols that are not.
    fn rule_text(&self, rule: RuleId, mut dot: Option<usize>) -> String {
        let rule = &self.chaf.rules[rule];
        let mut text = format!("{} →", self.symbol_name(rule.lhs));
        for part in &rule.parts {
            if !part.is_empty {
                text += if dot == Some(0) { " ·" } else { "" };
                dot = dot.and_then(|dot| dot.checked_sub(1));
            }
            text += &format!(
                " {}{}",
                self.symbol_name(part.symbol),
                if part.is_empty { "[]" } else { "" }
            );
        }
        text + if dot.is_some() { " ·" } else { "" }
    }

    /// Each symbol with its kind, and whether it may or must be empty.
    pub fn show_symbols(&self) -> String {
        let (bnf, empties) = (&self.chaf.bnf, &self.chaf.empties);
        let line = |(id, symbol): (SymbolId, &super::bnf::Symbol)| {
            let kind: &str = match bnf.is_token(id) {
                true => "token",
                false if symbol.is_shown => "rule",
                false => "part",
            };
            let emptiness: &str =
                match id.index() < empties.of_symbol.len() && empties.is_nullable(id) {
                    true if self.chaf.rules_of[id].is_empty() => "  nulling",
                    true => "  nullable",
                    false => "",
                };
            format!("{:>4}  {kind:<5}  {}{emptiness}\n", id.index(), symbol.name)
        };
        bnf.symbols.iter().filter(|&(id, _)| id != bnf.end_of_input()).map(line).collect()
    }

    /// The rules as written, with groups and repetitions as symbols, and after CHAF.
    pub fn show_rules(&self) -> String {
        let part = |part: &Part| {
            let mark: &str = match part.fill {
                Fill::NotEmpty if self.chaf.empties.is_nullable(part.symbol) => "[not empty]",
                Fill::Empty => "[]",
                _ => "",
            };
            format!(" {}{mark}", self.symbol_name(part.symbol))
        };
        let mut text = "As written:\n".to_owned();
        for (id, production) in self.chaf.bnf.productions.iter() {
            let parts: String = production.parts.iter().map(part).collect();
            text += &format!("{:>4}  {} →{parts}\n", id.index(), self.symbol_name(production.lhs));
        }
        text += "\nAfter CHAF (`x[]` is an `x` that matches nothing):\n";
        for (id, rule) in self.chaf.rules.iter() {
            text += &format!(
                "{:>4}  {}  (from {})\n",
                id.index(),
                self.rule_text(id, None),
                rule.production.index()
            );
        }
        text
    }

    fn shown_states(&self) -> Vec<ShownState> {
        let edge = |&(symbol, target): &(SymbolId, StateId)| (Some(symbol), target.index());
        let at_front = |&rule: &RuleId| self.rule_text(rule, Some(0));
        let kernels = self.qdfa.kernels.iter().map(|(id, kernel)| {
            let start = self
                .chaf
                .starts
                .get(id.index())
                .into_iter()
                .flat_map(|it| it.rule.iter().chain(&it.empty_rule));
            let predicted = kernel.prediction.map(|prediction| (None, self.number_of(prediction)));
            ShownState {
                number: id.index(),
                is_predicted: false,
                rules: start
                    .map(at_front)
                    .chain(kernel.dotted.iter().map(|&it| self.dotted_rule(it)))
                    .collect(),
                edges: predicted.into_iter().chain(kernel.transitions.iter().map(edge)).collect(),
            }
        });
        let predictions = self.qdfa.predictions.iter().map(|(id, state)| ShownState {
            number: self.number_of(id),
            is_predicted: true,
            rules: state
                .symbols
                .iter()
                .flat_map(|&symbol| &self.chaf.rules_of[symbol])
                .map(at_front)
                .collect(),
            edges: state.transitions.iter().map(edge).collect(),
        });
        kernels.chain(predictions).collect()
    }

    /// Each state with its dotted rules and its transitions.
    pub fn show_qdfa(&self) -> String {
        let mut text = String::new();
        for ShownState { number, is_predicted, rules, edges } in self.shown_states() {
            text += &format!("S{number}{}\n", if is_predicted { " (predicted)" } else { "" });
            text.extend(rules.iter().map(|rule| format!("    {rule}\n")));
            text.extend(edges.iter().map(|&(symbol, target)| match symbol {
                Some(symbol) => format!("  on {} go to S{target}\n", self.symbol_name(symbol)),
                None => format!("  predicts S{target}\n"),
            }));
        }
        text
    }

    /// The same for Graphviz.
    pub fn show_qdfa_dot(&self) -> String {
        let mut text = "digraph qdfa {\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n".to_owned();
        for ShownState { number, is_predicted, rules, edges } in self.shown_states() {
            let lines: String = rules.iter().map(|rule| dot_text(rule) + "\\l").collect();
            let style: &str = if is_predicted { "dashed" } else { "solid" };
            text += &format!("  S{number} [style={style}, label=\"S{number}\\n{lines}\"];\n");
            text.extend(edges.iter().map(|&(symbol, target)| match symbol {
                Some(symbol) => format!(
                    "  S{number} -> S{target} [label=\"{}\"];\n",
                    dot_text(self.symbol_name(symbol))
                ),
                None => format!("  S{number} -> S{target} [style=dashed];\n"),
            }));
        }
        text + "}\n"
    }
}

/// `text` as it must stand between the quotes of a DOT label.
fn dot_text(text: &str) -> String {
    let escape = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        '&' => "&amp;".to_owned(),
        _ if letter.is_control() => letter.escape_debug().to_string().replace('\\', "\\\\"),
        _ => letter.to_string(),
    };
    text.chars().map(escape).collect()
}
