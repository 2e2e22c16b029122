//! The public types of the check for ambiguity: the bounds on its search, and what it finds.

use std::fmt;
use std::time::Duration;

use marpa_runtime::{Ambiguity, Span};

use crate::source::Warning;

/// How many chart places a verdict prints.
const PRINTED_PLACES: usize = 20;

/// How far to search each entry point that cannot be proved unambiguous.
///
/// ```
/// use std::time::Duration;
/// use marpa_build::{Grammar, Search};
///
/// let grammar = Grammar::from_text(r#"e = e "+" e | "n";"#)?;
/// let search = Search::new().max_tokens(5).max_time(Duration::from_secs(30));
/// assert!(grammar.check_with(Some("e"), search)?.is_ambiguous());
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Search {
    pub(crate) tokens: u32,
    pub(crate) time: Duration,
}

impl Default for Search {
    fn default() -> Self {
        Self::new()
    }
}

impl Search {
    /// The default bounds.
    pub const fn new() -> Self {
        Self { tokens: 8, time: Duration::from_secs(5) }
    }

    /// Tries every input of up to this many tokens, as time allows. The default is 8. The search
    /// from the conflicts goes further.
    #[must_use]
    pub const fn max_tokens(self, tokens: u32) -> Self {
        Self { tokens, ..self }
    }

    /// Stops after this time. The default is five seconds.
    #[must_use]
    pub const fn max_time(self, time: Duration) -> Self {
        Self { time, ..self }
    }
}

/// What [`Grammar::check`](crate::Grammar::check) found. `Display` gives the verdicts, without the
/// warnings.
///
/// ```
/// let grammar = marpa_build::Grammar::from_text(r#"s = "a" | "b" | "a";"#)?;
/// let report = grammar.check()?;
/// assert!(report.is_ambiguous());
/// assert!(report.warnings[0].to_string().contains("duplicate alternative"));
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// One finding for each rule that was checked.
    pub findings: Vec<Finding>,
    /// The warnings of [`Grammar::warnings`](crate::Grammar::warnings), followed by those about
    /// cycles, duplicate alternatives, tokens that can never win, rules that can be empty in ways
    /// that run different actions, and notation that does not do what it seems to say.
    pub warnings: Vec<Warning>,
}

/// The verdict on one rule.
///
/// ```
/// let grammar = marpa_build::Grammar::from_text(r#"pub one = "a"; pub many = "a"+;"#)?;
/// let report = grammar.check()?;
/// let rules: Vec<_> = report.findings.iter().map(|finding| &finding.rule).collect();
/// assert_eq!(rules, ["one", "many"]);
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The name of the rule.
    pub rule: String,
    /// Whether it is ambiguous.
    pub verdict: Verdict,
    /// An input on which `#![ambiguity(first)]` chooses. At most one finding of a report has it.
    pub choice_of_first: Option<Witness>,
}

/// Whether some input has two readings that the grammar does not settle.
///
/// ```
/// use marpa_build::{Grammar, Verdict};
///
/// let grammar = Grammar::from_text(r#"e = e "+" e | "n";"#)?;
/// assert!(matches!(grammar.check()?.findings[0].verdict, Verdict::Ambiguous(_)));
///
/// let grammar = Grammar::from_text(r#"e = "n" || e "+" e;"#)?;
/// assert!(matches!(grammar.check()?.findings[0].verdict, Verdict::Proved(_)));
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// No input has two readings, for this reason.
    Proved(Proof),
    /// This input has two readings.
    Ambiguous(Witness),
    /// There is no proof, and the search found no input with two readings.
    NoneFound(Unproved),
}

/// Why no input is ambiguous.
///
/// ```
/// use marpa_build::{Grammar, Proof, Verdict};
///
/// let report = Grammar::from_text(r#"list = "x"+ % ",";"#)?.check()?;
/// assert!(matches!(report.findings[0].verdict, Verdict::Proved(Proof::Deterministic)));
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// The LALR(1) automaton has no conflict, and no tokens that tie give it a choice.
    Deterministic,
    /// The grammar settles every choice as `#![ambiguity(first)]` does.
    TakesFirst,
}

/// The shortest ambiguous input that was found. The parser has confirmed it.
///
/// ```
/// use marpa_build::{Grammar, Verdict};
///
/// let grammar = Grammar::from_text(r#"e = e "+" e | "n";"#)?;
/// let report = grammar.check()?;
/// let Verdict::Ambiguous(witness) = &report.findings[0].verdict else { panic!("{report}") };
/// assert_eq!(witness.input, "n+n+n");
/// assert_eq!(witness.ambiguity.rule(), "e");
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The ambiguous input. For an outside lexer it is the names of the tokens. Where the input is
    /// bytes, the character U+00NN stands for the byte NN.
    pub input: String,
    /// The part of the input that has two readings.
    pub span: Span,
    /// The rule, both readings and what would settle them.
    pub ambiguity: Ambiguity,
}

/// A search that found nothing.
///
/// ```
/// use marpa_build::{Grammar, Search, Verdict};
///
/// // Palindromes are unambiguous, but no LR parser can find the middle of one.
/// let grammar = Grammar::from_text(r#"p = "a" p "a" | "a";"#)?;
/// let report = grammar.check_with(None, Search::new().max_tokens(5))?;
/// let Verdict::NoneFound(unproved) = &report.findings[0].verdict else { panic!("{report}") };
/// assert_eq!(unproved.tokens, 5);
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unproved {
    /// Every input of up to this many tokens was tried, with one text for each set of tokens that tie.
    pub tokens: u32,
    /// How long the search took.
    pub time: Duration,
    /// Where the parser leaves its stack for the chart. Only there can an ambiguity start.
    pub chart_places: Vec<ChartPlace>,
}

/// A choice that one token of lookahead does not decide. `Display` puts it into words.
///
/// ```
/// use marpa_build::{Grammar, Search, Verdict};
///
/// // Palindromes are unambiguous, but no LR parser can find the middle of one.
/// let grammar = Grammar::from_text(r#"p = "a" p "a" | "a";"#)?;
/// let report = grammar.check_with(None, Search::new().max_tokens(5))?;
/// let Verdict::NoneFound(unproved) = &report.findings[0].verdict else { panic!("{report}") };
/// let place = &unproved.chart_places[0];
/// assert_eq!(place.rules(), ["p", "p"]);
/// assert!(place.to_string().starts_with(r#"before "a""#));
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ChartPlace {
    pub(crate) rules: [String; 2],
    pub(crate) description: String,
}

impl ChartPlace {
    /// The two rules that compete, which may be the same.
    pub fn rules(&self) -> [&str; 2] {
        [&self.rules[0], &self.rules[1]]
    }
}

impl Report {
    /// Whether an ambiguous input was found.
    pub fn is_ambiguous(&self) -> bool {
        self.findings.iter().any(|it| matches!(it.verdict, Verdict::Ambiguous(_)))
    }

    /// Whether every verdict is a proof.
    pub fn is_proved(&self) -> bool {
        self.findings.iter().all(|it| matches!(it.verdict, Verdict::Proved(_)))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Finding { rule, verdict, choice_of_first } in &self.findings {
            writeln!(out, "`{rule}`: {verdict}")?;
            if let Some(witness) = choice_of_first {
                out.write_str("  here is an input where `first` chooses:\n")?;
                witness.write(["takes", "over"], out)?;
                writeln!(out)?;
            }
        }
        Ok(())
    }
}

impl Witness {
    /// Writes the input, and each reading after its label.
    fn write(&self, [one, other]: [&str; 2], out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { input, span, ambiguity } = self;
        let (part, [first, second]) = (&input[span.start..span.end], ambiguity.readings());
        let [input, part] = [input, part].map(marpa_runtime::__private::Quoted);
        writeln!(out, "  input  {input}\n  `{}` has two readings of {part}", ambiguity.rule())?;
        write!(out, "  {one:6} {first}\n  {other:6} {second}")
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Proved(Proof::Deterministic) => out.write_str(
                "proved unambiguous: no LALR(1) conflict, and no tied tokens that matter",
            ),
            Self::Proved(Proof::TakesFirst) => {
                out.write_str("proved unambiguous: `ambiguity(first)` settles every choice")
            }
            Self::Ambiguous(witness) => {
                out.write_str("ambiguous\n")?;
                witness.write(["either", "or"], out)?;
                write!(out, "\n  {}", witness.ambiguity.remedy())
            }
            Self::NoneFound(Unproved { tokens, time, chart_places }) => {
                let seconds = time.as_secs_f64();
                writeln!(out, "no ambiguity found in {seconds:.1} s, which is no proof")?;
                writeln!(
                    out,
                    "  tried all inputs of up to {tokens} tokens, and searched from each conflict"
                )?;
                out.write_str("  these places run on the chart:")?;
                for place in chart_places.iter().take(PRINTED_PLACES) {
                    write!(out, "\n    {place}")?;
                }
                match chart_places.len().saturating_sub(PRINTED_PLACES) {
                    0 => Ok(()),
                    more => write!(out, "\n    and {more} more"),
                }
            }
        }
    }
}

impl fmt::Display for ChartPlace {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.description)
    }
}
