//! The flags that limit the work and the memory of a parse.

use marpa_runtime::Limits;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArguments {
    /// Give up after this many steps; K, M and G are powers of 1000
    #[arg(long, value_name = "STEPS", value_parser = |text: &str| amount(text, 1000))]
    max_work: Option<u64>,
    /// Give up past this many bytes; K, M and G are powers of 1024
    #[arg(long, value_name = "BYTES", value_parser = |text: &str| amount(text, 1024))]
    max_memory: Option<u64>,
}

impl LimitArguments {
    pub fn limits(&self) -> Limits {
        self.limits_or(Limits::new())
    }

    /// The limits of the flags, and those of `defaults` where a flag is absent.
    pub fn limits_or(&self, defaults: Limits) -> Limits {
        let limits = self.max_work.map_or(defaults, |steps| defaults.work(steps));
        self.max_memory.map_or(limits, |bytes| limits.memory(bytes))
    }
}

/// Reads a whole number, whose suffix stands for a power of `kilo`.
fn amount(text: &str, kilo: u64) -> Result<u64, &'static str> {
    const MALFORMED: &str = "expected a whole number, perhaps with K, M or G after it, as in 512M";
    let digits = text.trim_end_matches(|character: char| !character.is_ascii_digit());
    let power = match &text[digits.len()..] {
        "" => 0,
        "K" | "k" => 1,
        "M" | "m" => 2,
        "G" | "g" => 3,
        _ => return Err(MALFORMED),
    };
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(MALFORMED);
    }
    let number = digits.parse().ok();
    number
        .and_then(|number: u64| number.checked_mul(kilo.pow(power)))
        .ok_or("the number is too large")
}

#[cfg(test)]
mod tests {
    use super::amount;

    #[test]
    fn reads_suffixes_and_refuses_the_rest() {
        assert_eq!(amount("12", 1024), Ok(12));
        assert_eq!(amount("2k", 1000), Ok(2000));
        assert_eq!(amount("3G", 1024), Ok(3 << 30));
        for bad in ["", "M", "1.5G", "-1", "1T", "1é", "99999999999999G"] {
            assert!(amount(bad, 1024).is_err(), "{bad}");
        }
    }
}
