//! How our time and memory grow when the input grows tenfold.

pub mod memory;
pub mod runs;
pub mod scaling;

/// Work on an input that can be made in any size.
pub struct Case {
    pub name: &'static str,
    pub size: usize,
    pub input: fn(usize) -> String,
    pub work: fn(&str),
}

impl Case {
    fn sizes(&self) -> [usize; 2] {
        [self.size, self.size * 10]
    }

    fn inputs(&self) -> [String; 2] {
        self.sizes().map(self.input)
    }
}
