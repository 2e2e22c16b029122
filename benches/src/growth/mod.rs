//! How our time and memory grow when the input grows tenfold.

pub mod features;
pub mod memory;
pub mod runs;
pub mod scaling;

use marpa_runtime::Limits;

/// Work on an input that can be made in any size.
pub struct Case {
    pub name: &'static str,
    pub size: usize,
    pub input: fn(usize) -> String,
    pub work: fn(&str, Limits),
}

impl Case {
    fn sizes(&self) -> [usize; 2] {
        [self.size, self.size * 10]
    }

    pub fn run(&self, text: &str) {
        (self.work)(text, Limits::new());
    }

    fn inputs(&self) -> [String; 2] {
        self.sizes().map(self.input)
    }
}

/// The cases `check` and `tree` of one parser on one input.
macro_rules! check_and_tree {
    ($name:literal, $parser:ty, $size:expr, $input:expr) => {
        [
            Case {
                name: concat!($name, ", check"),
                size: $size,
                input: $input,
                work: |text, limits| {
                    <$parser>::new().with_limits(limits).check(text).expect("a sentence")
                },
            },
            Case {
                name: concat!($name, ", tree"),
                size: $size,
                input: $input,
                work: |text, limits| {
                    let parser = <$parser>::new().with_limits(limits);
                    std::hint::black_box(parser.tree(text).expect("a sentence"));
                },
            },
        ]
    };
}
use check_and_tree;
