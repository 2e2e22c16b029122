//! Compiles every grammar file under `src/`.

fn main() {
    marpa_build::process_src().unwrap();
}
