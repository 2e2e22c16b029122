//! Goes through the seeds: draws a grammar and its inputs, runs checks, and keeps what they find.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use marpa_runtime::Limits;

use super::checks::{Case, Check, Finding};
use super::laws::LAWS;
use super::machines::{Machines, SETTINGS, Setting};
use super::methods::METHODS;
use super::shrink::Witness;
use super::sketch::Sketch;
use super::{coverage, draw, inputs, panics};

/// How many findings of each kind are shrunk and shown.
const SHOWN: usize = 3;

pub struct Search<'a> {
    is_wanted: &'a dyn Fn(Check) -> bool,
    /// How often each feature, machine and kind of input was met.
    pub tally: BTreeMap<String, u64>,
    /// For each kind of finding, the seeds that showed it and the first few witnesses.
    findings: BTreeMap<String, (Vec<u64>, Vec<Witness>)>,
}

impl<'a> Search<'a> {
    pub fn new(is_wanted: &'a dyn Fn(Check) -> bool) -> Self {
        Self { is_wanted, tally: BTreeMap::new(), findings: BTreeMap::new() }
    }

    fn count(&mut self, what: &str) {
        match self.tally.get_mut(what) {
            Some(count) => *count += 1,
            None => drop(self.tally.insert(what.to_owned(), 1)),
        }
    }

    /// Tries the first grammar from this seed that the compiler takes.
    pub fn try_seed(&mut self, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        loop {
            let (sketch, features) = draw::grammar(rng);
            match panics::catch(|| Machines::compile(sketch.to_string(), &sketch.abnf_text())) {
                Ok(Ok(machines)) => {
                    features.iter().for_each(|feature| self.count(&format!("{feature:?}")));
                    self.count("grammars");
                    return self.try_grammar(seed, rng, &sketch, &machines);
                }
                Ok(Err(_)) => self.count("refused grammars"),
                Err(panic) => {
                    return self.keep(seed, &sketch, &[String::new()], Check::Oracle, panic);
                }
            }
        }
    }

    fn try_grammar(&mut self, seed: u64, rng: &mut Rng, sketch: &Sketch, machines: &Machines) {
        let accepts = |text: &str| Case::new(sketch, machines, text).is_accepted();
        let inputs = inputs::draw(rng, sketch, accepts);
        for (index, input) in inputs.iter().enumerate() {
            let case = Case::new(sketch, machines, input);
            self.count("inputs");
            let mut checks = draw_checks(rng);
            checks.retain(|&it| (self.is_wanted)(it));
            for check in checks {
                match case.run(check) {
                    Ok(true) => self.count(check.family()),
                    Ok(false) => {}
                    // Most of what else this grammar would show has the same cause.
                    Err(finding) => {
                        return self.keep(seed, sketch, &inputs[..=index], check, finding);
                    }
                }
            }
            if index % 4 == 0 || index + 1 == inputs.len() {
                let met = panics::catch(|| coverage::machines_met(machines, case.input()));
                met.into_iter().flatten().for_each(|it| self.count(it));
            }
        }
    }

    fn keep(
        &mut self,
        seed: u64,
        sketch: &Sketch,
        inputs: &[String],
        check: Check,
        finding: Finding,
    ) {
        let (seeds, witnesses) = self.findings.entry(finding.kind.clone()).or_default();
        seeds.push(seed);
        if witnesses.len() < SHOWN {
            let mut witness =
                Witness { sketch: sketch.clone(), inputs: inputs.to_vec(), check, finding };
            witness.shrink();
            witnesses.push(witness);
        }
    }

    /// The findings by kind. It is empty if there are none.
    pub fn report(&self) -> String {
        let mut report = String::new();
        for (kind, (seeds, witnesses)) in &self.findings {
            let first = &seeds[..seeds.len().min(10)];
            writeln!(report, "=== {kind}: {} grammars, first {first:?}", seeds.len()).unwrap();
            for (seed, witness) in seeds.iter().zip(witnesses) {
                writeln!(report, "--- MARPA_SEED={seed}\n{witness}").unwrap();
            }
        }
        report
    }
}

/// All checks would take too long on every input. Each method runs as a user has it and in one other
/// setting, and some run under a limit.
fn draw_checks(rng: &mut Rng) -> Vec<Check> {
    let mut checks = vec![Check::Oracle];
    for method in METHODS {
        checks.push(Check::Machine(method, Setting::Warm));
        checks.push(Check::Machine(method, rng.choice(SETTINGS[2..].iter().copied()).unwrap()));
        if rng.bool() {
            checks.push(Check::Limited(method, rng.choice(SETTINGS).unwrap(), draw_limits(rng)));
        }
    }
    for law in LAWS {
        if rng.bool() {
            checks.push(Check::Law(law, rng.choice([Setting::Chart, Setting::Warm]).unwrap()));
        }
    }
    checks
}

fn draw_limits(rng: &mut Rng) -> Limits {
    let most = 4 << rng.u8(..10);
    let size = rng.u64(..most);
    if rng.u8(..3) == 0 { Limits::new().memory(64 * size) } else { Limits::new().work(size) }
}
