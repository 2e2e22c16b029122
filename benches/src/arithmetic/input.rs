//! Seeded expressions.

use fastrand::Rng;

const MAX_DEPTH: usize = 12;

pub fn long(bytes: usize) -> String {
    expression(&mut Rng::with_seed(2), bytes, 0)
}

pub fn short(count: usize, bytes: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(3);
    (0..count).map(|_| expression(&mut rng, bytes, 0)).collect()
}

/// An expression that ends within one number of `bytes`.
fn expression(rng: &mut Rng, bytes: usize, depth: usize) -> String {
    let mut text = String::new();
    loop {
        let room = bytes.saturating_sub(text.len()).min(60);
        if room > 8 && depth < MAX_DEPTH && rng.u8(..5) == 0 {
            let inner = rng.usize(4..room - 2);
            text += &format!("({})", expression(rng, inner, depth + 1));
        } else {
            text += &rng.u32(1..1000).to_string();
        }
        if text.len() + 3 >= bytes {
            return text;
        }
        text += [" + ", " - ", " * "][rng.usize(..3)];
    }
}
