#[marpa_derive::grammar]
mod sum {
    rules! {
        pub sum = digits:r"[0-9]+" => number
               || l:sum "+" r:sum => add;
    }
}

struct Eval;

impl<'i> sum::Actions<'i> for Eval {
    type Sum = u32;

    fn number(&mut self, digits: String) -> u32 {
        digits.len() as u32
    }

    fn add(&mut self, l: u32) -> u32 {
        l
    }
}

fn main() {}
