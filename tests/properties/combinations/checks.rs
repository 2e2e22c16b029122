//! The comparisons that can be made on one input.

use std::cell::OnceCell;
use std::fmt::Debug;

use marpa_runtime::__private::Content;
use marpa_runtime::Limits;

use super::laws::Law;
use super::machines::{Machines, Setting};
use super::methods::{Answer, METHODS, Method, is_limit};
use super::sketch::Sketch;
use super::vocabulary::NOT_UTF8;
use super::{gap_oracle, panics, plain_oracle};

/// An input that takes the chart more work than this is hopelessly ambiguous, and is left out.
const AFFORDABLE_STEPS: u64 = 3000;
const AFFORDABLE_STEPS_PER_BYTE: u64 = 40;
/// No machine should need this much for any other input.
const AMPLE: Limits = Limits::new().work(4_000_000);

/// The `Err` shows what disagreed.
pub type Outcome = Result<(), String>;

pub fn require(holds: bool, evidence: &impl Debug) -> Outcome {
    if holds { Ok(()) } else { Err(format!("{evidence:?}")) }
}

/// Compares two values that each have a label. Of long ones it shows where they begin to differ.
pub fn same<T: PartialEq + Debug>(left: (&str, &T), right: (&str, &T)) -> Outcome {
    if left.1 == right.1 {
        return Ok(());
    }
    let [one, other] = [left.1, right.1].map(|it| format!("{it:?}").replace("\\\"", "'"));
    let shared = one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    let from =
        |text: String| String::from_iter(text.chars().skip(shared.saturating_sub(100)).take(300));
    Err(format!("{}: {}\n{}: {}", left.0, from(one), right.0, from(other)))
}

#[derive(Clone, Copy)]
pub enum Check {
    /// The method gives what it gives on the chart alone.
    Machine(Method, Setting),
    /// It gives that, or says that it passed one of these limits.
    Limited(Method, Setting, Limits),
    Law(&'static Law, Setting),
    /// The chart gives what brute force does.
    Oracle,
}

pub struct Finding {
    /// Findings with one cause tend to have the same kind.
    pub kind: String,
    pub evidence: String,
}

impl Check {
    /// The word for it in `MARPA_COMPARE`.
    pub fn family(self) -> &'static str {
        match self {
            Self::Machine(..) => "machines",
            Self::Limited(..) => "limits",
            Self::Law(..) => "methods",
            Self::Oracle => "oracles",
        }
    }

    pub fn method(self) -> Method {
        match self {
            Self::Machine(method, _) | Self::Limited(method, ..) => method,
            Self::Law(law, _) => law.method,
            Self::Oracle => Method::Forest,
        }
    }

    pub fn setting(self) -> Setting {
        match self {
            Self::Machine(_, setting) | Self::Limited(_, setting, _) | Self::Law(_, setting) => {
                setting
            }
            Self::Oracle => Setting::Chart,
        }
    }

    fn kind(self) -> String {
        match self {
            Self::Machine(method, _) => format!("{method:?} depends on the machine"),
            Self::Limited(method, ..) => format!("{method:?} changes under a limit"),
            Self::Law(law, _) => format!("broken: {}", law.name),
            Self::Oracle => "the chart is not brute force".to_owned(),
        }
    }
}

/// One input to one grammar.
pub struct Case<'a> {
    sketch: &'a Sketch,
    machines: &'a Machines,
    text: &'a str,
    bytes: Vec<u8>,
    /// Whether a forest is affordable, and whether recovery is.
    is_affordable: [OnceCell<bool>; 2],
    /// What the chart gives for each method.
    right_answers: [OnceCell<Answer>; METHODS.len()],
}

impl<'a> Case<'a> {
    pub fn new(sketch: &'a Sketch, machines: &'a Machines, text: &'a str) -> Self {
        let bytes =
            |it: char| if it == NOT_UTF8 { vec![0xFF] } else { it.to_string().into_bytes() };
        let bytes = text.chars().filter(|_| machines.reads_bytes).flat_map(bytes).collect();
        Self {
            sketch,
            machines,
            text,
            bytes,
            is_affordable: Default::default(),
            right_answers: Default::default(),
        }
    }

    pub fn input(&self) -> Content<'_> {
        if self.machines.reads_bytes {
            Content::Bytes(&self.bytes)
        } else {
            Content::Text(self.text)
        }
    }

    pub fn answer(&self, method: Method, setting: Setting, limits: Limits) -> Answer {
        self.machines.with_parser(setting, |it| method.answer(it.with_limits(limits), self.input()))
    }

    pub fn affordable(&self) -> Limits {
        Limits::new().work(AFFORDABLE_STEPS + AFFORDABLE_STEPS_PER_BYTE * self.text.len() as u64)
    }

    pub fn is_accepted(&self) -> bool {
        let accepts =
            || self.answer(Method::Check, Setting::Chart, self.affordable()).value.is_ok();
        panics::catch(accepts).unwrap_or(false)
    }

    fn is_affordable(&self, method: Method) -> bool {
        let recovers = method == Method::Recover;
        *self.is_affordable[usize::from(recovers)].get_or_init(|| {
            let error = self.machines.with_parser(Setting::Chart, |parser| match recovers {
                true => parser.with_limits(self.affordable()).recover(self.input()).err(),
                false => parser.with_limits(self.affordable()).forest(self.input()).err(),
            });
            !error.as_ref().is_some_and(is_limit)
        })
    }

    fn right_answer(&self, method: Method) -> &Answer {
        self.right_answers[method as usize]
            .get_or_init(|| self.answer(method, Setting::Chart, AMPLE))
    }

    /// Tells whether the check could be made.
    pub fn run(&self, check: Check) -> Result<bool, Finding> {
        let finding = |evidence| {
            let verdict = if self.is_accepted() { "valid" } else { "invalid" };
            Finding { kind: format!("{}, on {verdict} input", check.kind()), evidence }
        };
        panics::catch(|| self.compare(check))?.map_err(finding)
    }

    fn compare(&self, check: Check) -> Result<bool, String> {
        let (method, setting) = (check.method(), check.setting());
        if !self.is_affordable(method) {
            return Ok(false);
        }
        match check {
            Check::Machine(..) => {
                let answer = self.answer(method, setting, AMPLE);
                same((&format!("{setting:?}"), &answer), ("Chart", self.right_answer(method)))
                    .map(|()| true)
            }
            Check::Limited(.., limits) => {
                let (limited, right) =
                    (self.answer(method, setting, limits), self.right_answer(method));
                if limited.is_limit() || limited == *right {
                    return Ok(limited.is_limit());
                }
                // A difference between the machines is another check's finding.
                let ample = self.answer(method, setting, AMPLE).without_notes();
                let label = format!("{setting:?} with {limits:?}");
                same((&label, &limited.without_notes()), ("ample", &ample)).map(|()| true)
            }
            Check::Law(law, _) => self.machines.with_parser(setting, |parser| {
                let outcome = (law.test)(self.machines, parser.with_limits(AMPLE), self.input());
                outcome.map(|()| true).map_err(|evidence| format!("{setting:?}: {evidence}"))
            }),
            Check::Oracle => Ok(self.machines.with_parser(setting, |chart| {
                plain_oracle::judge(self.sketch, chart, self.text)
                    || gap_oracle::judge(self.sketch, chart, self.text)
            })),
        }
    }
}
