//! Listings of the compiled grammar, for `marpa show`: its symbols, its rules and its QDFA.

use marpa_runtime::__private::{DottedId, RuleId, StateId, SymbolId};

use super::views::QdfaState;
use crate::automata::PredictionId;
use crate::lower::bnf::{Emptiness, Part, Symbol};
use crate::tables::Compiled;
use crate::util::Id;

impl Compiled {
    /// The name of a symbol, which for a part of a rule is that part as written.
    pub fn symbol_name(&self, symbol: SymbolId) -> &str {
        &self.chaf.bnf.symbols[symbol].name
    }

    /// The number of the state that holds the predictions of `kernel`. Such states are numbered
    /// after the kernels.
    pub fn prediction_number(&self, kernel: StateId) -> Option<usize> {
        self.qdfa.kernels[kernel].prediction.map(|prediction| self.number_of(prediction))
    }

    fn number_of(&self, prediction: PredictionId) -> usize {
        self.qdfa.kernels.len() + prediction.index()
    }

    /// Writes a dotted rule, such as `e → e · op e`.
    pub fn dotted_rule(&self, dotted: DottedId) -> String {
        let rule = self.chaf.dotted[dotted].rule;
        self.rule_text(rule, Some(dotted.index() - self.chaf.first_dotted[rule].index() + 1))
    }

    /// Writes a CHAF rule, with `[]` after each empty symbol. If `dot` is given, a dot follows that
    /// many symbols that are not empty.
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

    /// Lists each symbol with its kind, and whether it may or must be empty.
    pub fn show_symbols(&self) -> String {
        let (bnf, empties) = (&self.chaf.bnf, &self.chaf.empties);
        let line = |(id, symbol): (SymbolId, &Symbol)| {
            let kind = match bnf.is_token(id) {
                true => "token",
                false if symbol.is_shown => "rule",
                false => "part",
            };
            let emptiness = match id.index() < empties.of_symbol.len() && empties.is_nullable(id) {
                true if self.chaf.rules_of[id].is_empty() => "  nulling",
                true => "  nullable",
                false => "",
            };
            format!("{:>4}  {kind:<5}  {}{emptiness}\n", id.index(), symbol.name)
        };
        bnf.symbols.iter().filter(|&(id, _)| id != bnf.end_of_input()).map(line).collect()
    }

    /// Lists the productions, in which groups and repetitions are symbols, and then the CHAF rules.
    pub fn show_rules(&self) -> String {
        let part = |part: &Part| {
            let mark = match part.emptiness {
                Emptiness::NotEmpty if self.chaf.empties.is_nullable(part.symbol) => "[not empty]",
                Emptiness::Empty => "[]",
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

    /// The states of the QDFA: the kernels, and then the states of predictions.
    pub fn qdfa_states(&self) -> impl Iterator<Item = QdfaState> {
        let kernels = self.qdfa.kernels.ids().map(|id| self.kernel_state(id));
        kernels.chain(self.qdfa.predictions.ids().map(|id| self.predicted_state(id)))
    }

    fn kernel_state(&self, id: StateId) -> QdfaState {
        let kernel = &self.qdfa.kernels[id];
        // The first kernels are the start states, whose dots stand before every symbol.
        let start = self.chaf.starts.get(id.index()).into_iter();
        let start_rules = start.flat_map(|it| it.rule.iter().chain(&it.empty_rule));
        let at_front = start_rules.map(|&rule| self.rule_text(rule, Some(0)));
        QdfaState {
            number: id.index(),
            is_predicted: false,
            rules: at_front.chain(kernel.dotted.iter().map(|&it| self.dotted_rule(it))).collect(),
            predicts: self.prediction_number(id),
            transitions: numbered(&kernel.transitions),
        }
    }

    fn predicted_state(&self, id: PredictionId) -> QdfaState {
        let state = &self.qdfa.predictions[id];
        let rules = state.symbols.iter().flat_map(|&symbol| &self.chaf.rules_of[symbol]);
        QdfaState {
            number: self.number_of(id),
            is_predicted: true,
            rules: rules.map(|&rule| self.rule_text(rule, Some(0))).collect(),
            predicts: None,
            transitions: numbered(&state.transitions),
        }
    }
}

fn numbered(transitions: &[(SymbolId, StateId)]) -> Vec<(SymbolId, usize)> {
    transitions.iter().map(|&(symbol, target)| (symbol, target.index())).collect()
}
