//! The contenders, as the tables and the targets call them.

pub const OURS: &str = "Marpa";
pub const RELEASE: &str = "the release";
pub const OURS_CHART: &str = "Marpa, chart alone";
pub const HAND_WRITTEN: &str = "hand-written";
pub const LALRPOP: &str = "LALRPOP";
pub const LALRPOP_TABLE: &str = "LALRPOP + logos";
pub const LALRPOP_ASCENT: &str = "LALRPOP ascent + logos";
pub const LAZY_DFA: &str = "regex-automata, lazy DFA";
pub const DENSE_DFA: &str = "regex-automata, dense DFA";
pub const PEST: &str = "pest";
pub const GEARLEY: &str = "gearley + logos";
